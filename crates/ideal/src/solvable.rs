//! Whether equations and inequations have a common solution.

use ctd_poly::{Context, Field, Piece, Poly, Result};

use crate::Ideal;
use crate::basis::FIRST_TURN;
use crate::matrix::SCOUT;
use crate::meter::{Meter, Run, unlimited};
use crate::operations::{inverses, unused_variable};
use crate::space::check_field;
use crate::staircase::Staircase;

/// Whether some point over the algebraic closure satisfies the equations and the inequations of `piece`.
///
/// Fails as [`Error::Invalid`](ctd_poly::Error::Invalid) if the polynomials have different fields.
///
/// ```
/// use ctd_ideal::has_solution;
/// use ctd_poly::{Context, Field, Piece, Ring};
///
/// let ring = Ring::new(["x", "y"], Field::RATIONALS)?;
/// let piece = Piece::new(vec![ring.parse("x^2*y")?], vec![ring.parse("x")?, ring.parse("y")?]);
/// assert!(!has_solution(&piece, &Context::new())?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn has_solution(piece: &Piece, cx: &Context) -> Result<bool> {
    let Some(field) = piece.polynomials().next().map(Poly::field) else { return Ok(true) };
    check_field(field, piece.polynomials())?;
    let inverses = inverses(&piece.inequations, unused_variable(piece.polynomials()), cx)?;
    let (zero, system) = (Ideal::zero(field), [&piece.equations[..], &inverses].concat());
    // Each way is by far the fastest on some of the benchmark systems, so they get growing turns.
    unlimited(cx, |meter| {
        let (mut turn, mut ideal, mut may_lift) = (FIRST_TURN, None, field == Field::RATIONALS);
        loop {
            let is_alone = inverses.is_empty() && !may_lift;
            if let Some(whole) = meter.allowing(if is_alone { u64::MAX } else { turn }, |m| zero.plus(&system, m))? {
                return Ok(!whole.is_unit());
            }
            if may_lift && let Some(lifts) = meter.allowing(turn, |meter| lifts_from_prime(&system, meter))? {
                if lifts {
                    return Ok(true);
                }
                may_lift = false;
            }
            if ideal.is_none() && !inverses.is_empty() {
                ideal = meter.allowing(turn, |meter| zero.plus(&piece.equations, meter))?;
            }
            if let Some(ideal) = &ideal {
                if let Some(vanishes) = meter.allowing(turn, |meter| ideal.kills(&piece.inequations, meter))? {
                    return Ok(!vanishes);
                }
                if let Some(rest) = meter.allowing(turn, |meter| ideal.without(&piece.inequations, meter))? {
                    return Ok(!rest.is_unit());
                }
            }
            turn = turn.saturating_mul(4);
        }
    })
}

/// Whether integer equations have zeros modulo a prime, of as high a codimension as there are equations.
///
/// Then they have complex zeros: by Krull's theorem, a component over the integers has at most that
/// codimension, and one that lay within the fibre of the prime would have one more.
fn lifts_from_prime(equations: &[Poly], meter: &mut Meter<'_>) -> Run<bool> {
    let field = Field::of_prime(SCOUT);
    let images: Vec<Poly> = equations.iter().filter(|p| !p.is_zero()).map(|p| p.in_field(field)).collect();
    if images.len() > unused_variable(&images) {
        return Ok(false);
    }
    let cover = Staircase::of_basis(Ideal::zero(field).plus(&images, meter)?.basis()).cover(meter)?;
    Ok(cover.is_some_and(|cover| cover.len() == images.len()))
}

impl Ideal {
    /// Whether a power of `p` is in the ideal: whether `p` vanishes on all its zeros over the algebraic closure.
    pub fn radical_contains(&self, p: &Poly, cx: &Context) -> Result<bool> {
        check_field(self.field(), [p])?;
        unlimited(cx, |meter| self.kills(std::slice::from_ref(p), meter))
    }

    /// Whether the product of `factors` is in the radical.
    fn kills(&self, factors: &[Poly], meter: &mut Meter<'_>) -> Run<bool> {
        let mut product = Poly::one(self.field());
        for factor in factors {
            meter.charge(product.term_count().saturating_mul(8 * factor.term_count()))?;
            product = self.remainder(&product.mul(factor, meter.context())?, meter)?.0;
        }
        if product.is_constant() {
            return Ok(product.is_zero() || self.is_unit());
        }
        let t = unused_variable(self.basis().iter().chain([&product]));
        Ok(self.plus(&inverses(&[product], t, meter.context())?, meter)?.is_unit())
    }
}

#[cfg(test)]
mod tests {
    use ctd_poly::Ring;

    use super::*;

    #[test]
    fn only_zeros_of_the_expected_dimension_lift() {
        let ring = Ring::new(["x", "y"], Field::RATIONALS).unwrap();
        let lifts = |texts: [&str; 2]| {
            let equations = texts.map(|text| ring.parse(text).unwrap());
            unlimited(&Context::new(), |meter| lifts_from_prime(&equations, meter)).unwrap()
        };
        assert!(lifts(["x*y - 1", "x + y"]));
        assert!(!lifts(["x*y - 1", &format!("x*y - 1 - {}", SCOUT.get())]));
    }
}
