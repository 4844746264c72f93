//! Which factors of a univariate image over a finite field belong together (Lecerf, 2006).
//!
//! On a random line through the point, an irreducible polynomial almost surely stays irreducible (Bertini).
//! There the local factors lift to power series in `t`. For a true factor `g`, `a * g' / g` has no higher degree
//! in `t` than `a`, which is a linear condition on the 0-1 vector of `g`.

use super::series::lift;
use crate::dense::univariate::{derivative, evaluate, mul_low, product, scaled};
use crate::dense::{Grid, Plane, Wide, plane};
use crate::modular::images::image;
use crate::modular::{Attempt, Failure, INTERPOLATED_DEGREE};
use crate::random::Random;
use crate::{Context, Error, Poly, Var};

/// `a` with every variable but `x` on a random line that passes `point` at `t = 0`.
pub(super) fn restrict<F: Wide>(
    f: F,
    a: &Poly,
    x: Var,
    point: &[u64],
    random: &mut Random,
    cx: &Context,
) -> Attempt<Plane> {
    let degree = a.terms().map(|term| term.total_degree() - u64::from(term.exponent(x))).max().unwrap_or(0);
    if degree > INTERPOLATED_DEGREE.into() {
        return Err(Error::TooLarge.into());
    }
    let grid = Grid::new(f, degree as usize + 1, 2, random, cx)?.ok_or(Failure::Unlucky)?;
    let direction: Vec<u64> = point.iter().map(|_| f.pick(random)).collect();
    let at = |index| {
        let moved: Vec<u64> =
            point.iter().zip(&direction).map(|(&p, &d)| f.add(p, f.mul(d, grid.point(index)))).collect();
        cx.check().and_then(|()| image(f, a, &moved, x, cx))
    };
    let values = (0..grid.len()).map(at).collect::<Result<Plane, _>>()?;
    Ok(plane::map_rows(plane::transposed(&values), cx, |row| grid.interpolate(&row))?)
}

/// Products of the factors of `a` at `t = 0`, each within a true factor and almost surely all of one.
///
/// A small characteristic can need more conditions, so their number doubles with the failures.
pub(super) fn combine<F: Wide>(
    f: F,
    a: &Plane,
    factors: &[Vec<u64>],
    failures: u32,
    random: &mut Random,
    cx: &Context,
) -> Attempt<Plane> {
    let (width, r, effort) = (plane::width(a), factors.len(), 1 << failures.min(24));
    let precision = width + (2 * effort).min(2 * a.len() * width);
    let grid = Grid::new(f, a.len(), a.len(), random, cx)?.ok_or(Failure::Unlucky)?;
    let (lifted, slices) = (lift(f, a, factors, precision, &grid, cx)?, plane::transposed(a));
    let mut conditions = Echelon { f, rows: Vec::new() };
    for _ in 0..((r + 1) * effort).min(a.len() + 1) {
        let c = f.pick(random);
        let at_c = |series: &[Vec<u64>]| series.iter().map(|slice| evaluate(f, slice, c)).collect::<Vec<_>>();
        let (whole, mut tails) = (at_c(&slices), Vec::new());
        if whole[0] == 0 {
            continue;
        }
        for series in &lifted {
            cx.check()?;
            let slope: Plane = series.iter().map(|slice| derivative(f, slice)).collect();
            tails.push(divide_series(f, mul_low(f, &whole, &at_c(&slope), precision), at_c(series)).split_off(width));
        }
        (0..precision - width).for_each(|k| conditions.insert(tails.iter().map(|tail| tail[k]).collect()));
        if conditions.rows.len() + 1 == r {
            break;
        }
    }
    let groups = conditions.partition(r).ok_or(Failure::Unlucky)?;
    Ok(groups.iter().map(|group| product(f, group.iter().map(|&i| &factors[i]))).collect())
}

/// The quotient of two power series, to the length of `b`.
fn divide_series<F: Wide>(f: F, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
    let (inverse, last) = (f.invert(b[0]), b.len() - 1);
    a.resize(b.len(), 0);
    b.reverse();
    for k in 0..a.len() {
        a[k] = f.mul(f.sub(a[k], f.dot(&a[..k], &b[last - k..])), inverse);
    }
    a
}

/// Linear equations in reduced echelon form, each after its pivot.
struct Echelon<F> {
    f: F,
    rows: Vec<(usize, Vec<u64>)>,
}

impl<F: Wide> Echelon<F> {
    fn insert(&mut self, mut row: Vec<u64>) {
        let f = self.f;
        let clear = |row: &mut [u64], pivot: usize, by: &[u64]| {
            let factor = row[pivot];
            row.iter_mut().zip(by).for_each(|(a, &b)| *a = f.sub(*a, f.mul(factor, b)));
        };
        self.rows.iter().for_each(|(pivot, by)| clear(&mut row, *pivot, by));
        if let Some(pivot) = row.iter().position(|&c| c != 0) {
            let inverse = f.invert(row[pivot]);
            let row = scaled(f, row, inverse);
            self.rows.iter_mut().for_each(|(_, other)| clear(other, pivot, &row));
            self.rows.push((pivot, row));
        }
    }

    /// The classes of `count` unknowns, if the equations say just that those in a class are equal.
    fn partition(&self, count: usize) -> Option<Vec<Vec<usize>>> {
        let mut groups: Vec<Vec<usize>> = (0..count).map(|i| vec![i]).collect();
        for (pivot, row) in &self.rows {
            let mut others = (0..count).filter(|i| i != pivot && row[*i] != 0);
            let free = others.next().filter(|&i| row[i] == self.f.neg(1) && others.next().is_none())?;
            groups[*pivot].clear();
            groups[free].push(*pivot);
        }
        groups.retain(|group| !group.is_empty());
        Some(groups)
    }
}
