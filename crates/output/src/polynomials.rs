//! Single polynomials: for people, and as answers.

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Int, Poly, Result, Ring};

use crate::answer::Answer;
use crate::body::Body;
use crate::notation::Notation;

/// `p / denominator` as people write it: the `parameters` smallest variables are coefficients, and come first. A
/// variable that the ring lacks is `?`.
pub fn quotient_text(ring: &Ring, parameters: usize, p: &Poly, denominator: &Int) -> String {
    let notation = Notation::new(ring, parameters, false);
    if denominator.is_one() { notation.poly(p) } else { notation.scaled(p, denominator) }
}

/// The answer that a resultant is `p / denominator`.
pub fn resultant(ring: &Ring, parameters: usize, p: &Poly, denominator: &Int) -> Result<Answer> {
    check(ring, parameters, p)?;
    check_denominator(ring, denominator)?;
    let body = Body::Resultant { numerator: p.clone(), denominator: denominator.clone() };
    Ok(Answer { parameters, ..Answer::plain(ring, body) })
}

/// The irreducible factors of `p / denominator`. Fails as [`Poly::factor`] does.
pub fn factorization(ring: &Ring, parameters: usize, p: &Poly, denominator: &Int, cx: &Context) -> Result<Answer> {
    check(ring, parameters, p)?;
    check_denominator(ring, denominator)?;
    let found = p.factor(cx)?;
    let unit = BigRational::new(ring.field().balanced(found.unit()).to_bigint(), denominator.to_bigint());
    let body = Body::Factorization { unit, factors: found.factors().to_vec() };
    Ok(Answer { parameters, ..Answer::plain(ring, body) })
}

fn check_denominator(ring: &Ring, denominator: &Int) -> Result<()> {
    if denominator.is_one() || *denominator > Int::ZERO && ring.field().characteristic() == 0 {
        return Ok(());
    }
    Err(Error::Invalid("a denominator must be positive, and 1 over a prime field".into()))
}

fn check(ring: &Ring, parameters: usize, p: &Poly) -> Result<()> {
    if parameters > ring.variable_count() {
        return Err(Error::Invalid("there are more parameters than variables".into()));
    }
    ring.check([p])
}
