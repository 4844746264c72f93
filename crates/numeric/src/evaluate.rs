//! Values and multiplicities of polynomials in one variable, on balls.

use std::cell::Cell;

use ctd_poly::{BigInt, Context, Poly, Result};
use ctd_real::internal::Ball;

/// Bits beyond those asked for with which an evaluation is first tried.
const SPARE_BITS: u64 = 32;

/// An integer polynomial in one variable.
pub(crate) struct Univariate {
    /// The non-zero terms, highest first.
    pub(crate) terms: Vec<(u32, BigInt)>,
    /// The bits that cancelled in the last evaluation: neighbouring points lose about as many.
    lost: Cell<u64>,
}

impl Univariate {
    pub(crate) fn new(p: &Poly) -> Self {
        let terms = p.terms().map(|term| (term.total_degree() as u32, term.coefficient().to_bigint()));
        Self { terms: terms.collect(), lost: Cell::new(0) }
    }

    pub(crate) fn degree(&self) -> usize {
        self.terms.first().map_or(0, |term| term.0 as usize)
    }

    /// The derivative over `order`. Taken for the orders 1, 2, ... in turn, it gives Taylor's coefficients.
    pub(crate) fn derivative(&self, order: usize) -> Self {
        let terms = self.terms.iter().filter(|term| term.0 > 0).map(|(e, c)| (e - 1, c * e / order));
        Self { terms: terms.collect(), lost: Cell::new(0) }
    }

    /// The value at an exact point, to this many bits of its own size. A 0 is exact.
    pub(crate) fn value(&self, z: &Ball, bits: u64, cx: &Context) -> Result<Ball> {
        let mut precision = bits + self.lost.get() + SPARE_BITS;
        loop {
            let (mut sum, mut exponent) = (Ball::ZERO, self.degree() as u32);
            for (e, c) in &self.terms {
                cx.check()?;
                sum = sum.mul_power(z, exponent - e, precision).add(c.clone().into(), precision);
                exponent = *e;
            }
            let sum = sum.mul_power(z, exponent, precision);
            let size = sum.float().abs();
            if sum.radius.is_zero() {
                return Ok(sum);
            } else if sum.excludes_zero() {
                let accuracy = (size.exponent() - sum.radius.exponent()) as u64;
                self.lost.set(precision.saturating_sub(accuracy));
                if sum.is_within(size, bits) {
                    return Ok(sum);
                }
                precision += bits.saturating_sub(accuracy) + SPARE_BITS;
            } else {
                precision *= 2;
            }
        }
    }
}

/// A bound on the multiplicity of `z` as a root: the first Taylor coefficient there that is proven not to be 0.
///
/// The coefficients are given highest first. If none is proven, the bound is above the degree.
pub(crate) fn multiplicity_bound(coefficients: &[Ball], z: &Ball, precision: u64, cx: &Context) -> Result<usize> {
    let mut quotient = coefficients.to_vec();
    for order in 0..coefficients.len() {
        for i in 1..quotient.len() {
            cx.check()?;
            let next = std::mem::replace(&mut quotient[i], Ball::ZERO);
            quotient[i] = quotient[i - 1].mul(z, precision).add(next, precision);
        }
        if quotient.pop().is_some_and(|value| value.excludes_zero()) {
            return Ok(order);
        }
    }
    Ok(coefficients.len())
}
