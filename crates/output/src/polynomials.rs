//! Single polynomials: for people, and as answers.

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Int, Poly, Result, Ring};

use crate::answer::Answer;
use crate::body::{Body, Rest};
use crate::notation::Notation;

/// A polynomial of `ring` as people write it: the `parameters` smallest variables are coefficients, and come first.
///
/// Fails as [`Error::Invalid`] unless the ring holds the polynomial, and has so many variables.
///
/// ```
/// let ring = ctd::Ring::new(["x", "a", "b", "c"], ctd::Field::RATIONALS)?;
/// let p = ring.parse("a*x^2 + b*x + c")?;
/// assert_eq!(ctd_output::polynomial_text(&ring, 3, &p)?, "a*x^2 + b*x + c");
/// assert_eq!(ring.display(&p).to_string(), "x^2*a + x*b + c");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn polynomial_text(ring: &Ring, parameters: usize, p: &Poly) -> Result<String> {
    check(ring, parameters, p)?;
    Ok(Notation::new(ring, parameters, false).poly(p))
}

/// As [`polynomial_text`], for `p / denominator`. A variable that the ring lacks is `?`.
pub fn quotient_text(ring: &Ring, parameters: usize, p: &Poly, denominator: &Int) -> String {
    let notation = Notation::new(ring, parameters, false);
    if denominator.is_one() { notation.poly(p) } else { notation.scaled(p, denominator) }
}

/// The answer that a resultant is `p / denominator`.
pub fn resultant(ring: &Ring, parameters: usize, p: &Poly, denominator: &Int) -> Result<Answer> {
    check(ring, parameters, p)?;
    check_denominator(ring, denominator)?;
    let body = Body::Resultant { numerator: p.clone(), denominator: denominator.clone() };
    Ok(Answer { ring: ring.clone(), parameters, body, at: None, rest: Rest::default() })
}

/// The irreducible factors of `p / denominator`. Fails as [`Poly::factor`] does.
pub fn factorization(ring: &Ring, parameters: usize, p: &Poly, denominator: &Int, cx: &Context) -> Result<Answer> {
    check(ring, parameters, p)?;
    check_denominator(ring, denominator)?;
    let found = p.factor(cx)?;
    let unit = BigRational::new(ring.field().balanced(found.unit()).to_bigint(), denominator.to_bigint());
    let body = Body::Factorization { unit, factors: found.factors().to_vec() };
    Ok(Answer { ring: ring.clone(), parameters, body, at: None, rest: Rest::default() })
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
