//! A simpler point beside a given one, that no polynomial of a list tells from it.

use ctd_poly::{Context, Poly, Result};

use crate::ball::Ball;
use crate::dyadic::Dyadic;
use crate::evaluate::evaluate;
use crate::float::Float;
use crate::point::{Point, refine};
use crate::root::Root;

/// The search ends at boxes of this many bits.
const MOST_BITS: u64 = 256;

/// A point with rational coordinates, but for the last if it must stay on `surface`. A path joins the two on which none
/// of the `others` vanishes, and which lies in the smooth part of that surface. `None` if none is found soon.
pub fn nearby(point: &mut Point, surface: Option<&Poly>, others: &[&Poly], cx: &Context) -> Result<Option<Point>> {
    let Some(last) = point.dimension().checked_sub(1) else { return Ok(None) };
    let mut bits = 8;
    while bits <= MOST_BITS {
        let mut balls = Vec::new();
        for v in 0..=last {
            // The base must move so little that the root stays in its interval.
            refine(&mut point.0[..=v], if surface.is_some() { 2 * bits } else { bits }, cx)?;
            balls.push(point.0[v].place.ball().rounded(2 * bits + 4));
        }
        let is_definite = |p: &Poly, balls: &[Ball]| Ok(evaluate(p, balls, 2 * bits + 64, cx)?.excludes_zero());
        let middle = balls[last].centre();
        let reach = middle.float().exponent().max(-(bits as i64)) - bits as i64;
        let mut is_clear = true;
        if let Some(p) = surface {
            for end in ends(&middle, reach) {
                balls[last] = end.ball();
                is_clear = is_clear && is_definite(p, &balls)?;
            }
            balls[last] = middle.clone().widened(Float::two_to(reach));
            let [low, high] = ends(&middle, reach);
            let [own_low, own_high] = point.0[last].place.ends();
            is_clear = is_clear && low.order(&own_low).is_le() && own_high.order(&high).is_le();
            is_clear = is_clear && is_definite(&p.derivative(last), &balls)?;
        }
        if others.iter().try_fold(is_clear, |all, p| Ok::<_, ctd_poly::Error>(all && is_definite(p, &balls)?))? {
            let mut moved = Point::default();
            for (own, ball) in point.0.iter().zip(&balls).take(last + usize::from(surface.is_none())) {
                moved = moved.extended(
                    own.value.clone().unwrap_or_else(|| Dyadic::new(ball.re.clone(), ball.exponent).rational()),
                );
            }
            return surface.map_or(Ok(Some(moved.clone())), |p| root_between(moved, p, ends(&middle, reach), cx));
        }
        bits *= 2;
    }
    Ok(None)
}

fn ends(middle: &Ball, reach: i64) -> [Dyadic; 2] {
    [-1, 1].map(|side| {
        let end = middle.clone().add(Dyadic::new(side, reach).ball(), crate::ball::EXACT);
        Dyadic::new(end.re, end.exponent)
    })
}

fn root_between(mut base: Point, p: &Poly, [low, high]: [Dyadic; 2], cx: &Context) -> Result<Option<Point>> {
    let [mut low, mut high] = [low, high].map(|end| Root::rational(&base, end.rational()));
    for mut root in Root::all(&mut base, p, cx)?.into_iter().flatten() {
        if root.compare(&mut low, &mut base, cx)?.is_gt() && root.compare(&mut high, &mut base, cx)?.is_lt() {
            return root.point(&base, cx).map(Some);
        }
    }
    Ok(None)
}
