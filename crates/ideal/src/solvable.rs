//! Whether equations and inequations have a common solution.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Piece, Poly, Result};

use crate::Ideal;
use crate::matrix::SCOUT;
use crate::operations::{inverses, unused_variable};
use crate::space::check_field;
use crate::staircase::Staircase;
use crate::work::spend;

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
    let (mut ideal, mut may_lift) = (None, field == Field::RATIONALS);
    cx.take_turns(|turn| {
        let is_alone = inverses.is_empty() && !may_lift;
        if let Some(whole) = cx.attempt(if is_alone { u64::MAX } else { turn }, |cx| zero.extend(&system, cx))? {
            return Ok(Some(!whole.is_unit()));
        }
        if may_lift && let Some(lifts) = cx.attempt(turn, |cx| lifts_from_prime(&system, cx))? {
            if lifts {
                return Ok(Some(true));
            }
            may_lift = false;
        }
        if ideal.is_none() && !inverses.is_empty() {
            ideal = cx.attempt(turn, |cx| zero.extend(&piece.equations, cx))?;
        }
        let Some(ideal) = &ideal else { return Ok(None) };
        if let Some(vanishes) = cx.attempt(turn, |cx| ideal.kills(&piece.inequations, cx))? {
            return Ok(Some(!vanishes));
        }
        Ok(cx.attempt(turn, |cx| ideal.saturate(&piece.inequations, cx))?.map(|rest| !rest.is_unit()))
    })
}

/// Whether integer equations have zeros modulo a prime, of as high a codimension as there are equations.
///
/// Then they have complex zeros: by Krull's theorem, a component over the integers has at most that
/// codimension, and one that lay within the fibre of the prime would have one more.
fn lifts_from_prime(equations: &[Poly], cx: &Context) -> Result<bool> {
    let field = Field::new(SCOUT.get())?;
    let images: Vec<Poly> = equations.iter().filter(|p| !p.is_zero()).map(|p| p.in_field(field)).collect();
    if images.len() > unused_variable(&images) {
        return Ok(false);
    }
    let cover = Staircase::of_basis(Ideal::zero(field).extend(&images, cx)?.basis()).cover(cx)?;
    Ok(cover.is_some_and(|cover| cover.len() == images.len()))
}

impl Ideal {
    /// Whether a power of `p` is in the ideal: whether `p` vanishes on all its zeros over the algebraic closure.
    pub fn radical_contains(&self, p: &Poly, cx: &Context) -> Result<bool> {
        check_field(self.field(), [p])?;
        self.kills(std::slice::from_ref(p), cx)
    }

    /// Whether the product of `factors` is in the radical.
    fn kills(&self, factors: &[Poly], cx: &Context) -> Result<bool> {
        let mut product = Poly::one(self.field());
        for factor in factors {
            spend(product.term_count().saturating_mul(8 * factor.term_count()), cx)?;
            product = self.normal_form(&product.mul(factor, cx)?, cx)?.0;
        }
        if product.is_constant() {
            return Ok(product.is_zero() || self.is_unit());
        }
        let t = unused_variable(self.basis().iter().chain([&product]));
        Ok(self.extend(&inverses(&[product], t, cx)?, cx)?.is_unit())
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
            lifts_from_prime(&equations, &Context::new()).unwrap()
        };
        assert!(lifts(["x*y - 1", "x + y"]));
        assert!(!lifts(["x*y - 1", &format!("x*y - 1 - {}", SCOUT.get())]));
    }
}
