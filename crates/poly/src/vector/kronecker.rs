//! Kronecker's substitution, which makes two polynomials and their product or quotient univariate.

use super::transform::Transform;
use crate::builder::Builder;
use crate::kernel::Job;
use crate::layout::Layout;
use crate::progression::Progression;
use crate::{Context, Field, Int, Poly, Result};

/// An exponent is a digit of the key: its number of steps from the least one.
pub(super) struct Kronecker {
    digits: Vec<Digit>,
}

struct Digit {
    exponents: Progression,
    weight: usize,
    base: usize,
    /// The least exponent of the result, and its greatest digit.
    result: (u32, usize),
}

impl Kronecker {
    /// `None` if the keys are too long for a transform, or the degrees rule out a quotient.
    pub(super) fn new(job: Job<'_>) -> Option<Self> {
        let (a, b) = job.operands();
        let (mut digits, mut weight) = (Vec::new(), 1_usize);
        for exponents in Progression::of(a, b) {
            let ([first, second], [own, other]) = (exponents.least, exponents.steps);
            let (greatest, result) = match job {
                Job::Product(..) => (own + other, (first + second, (own + other) as usize)),
                Job::Quotient(..) => (own, (first.checked_sub(second)?, own.checked_sub(other)? as usize)),
            };
            let base = greatest as usize + 1;
            digits.push(Digit { exponents, weight, base, result });
            weight = weight.checked_mul(base).filter(|&span| span as u64 <= 2 * Transform::LONGEST)?;
        }
        Some(Self { digits })
    }

    /// The keys of the first or the second operand, falling.
    pub(super) fn keys<'a>(&'a self, p: &'a Poly, operand: usize) -> impl Iterator<Item = usize> + 'a {
        p.terms().map(move |t| self.digits.iter().map(|d| d.exponents.step(t, operand) as usize * d.weight).sum())
    }

    /// Whether the result can have this key.
    pub(super) fn admits(&self, key: usize) -> bool {
        self.digits.iter().all(|d| key as u32 / d.weight as u32 % d.base as u32 <= d.result.1 as u32)
    }

    /// The result with the coefficient `coefficients[key]` at each key.
    pub(super) fn decode(&self, coefficients: Vec<Int>, field: Field, layout: Layout, cx: &Context) -> Result<Poly> {
        let mut builder = Builder::with_layout(field, layout);
        builder.reserve(coefficients.iter().filter(|c| !c.is_zero()).count());
        for (key, c) in coefficients.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let mut rest = key as u32;
            let exponents = self.digits.iter().map(|d| {
                let digit = rest % d.base as u32;
                rest /= d.base as u32;
                (d.exponents.variable, d.result.0 + digit * d.exponents.stride)
            });
            builder.push(exponents, c);
            cx.charge(16)?;
        }
        Ok(builder.finish())
    }
}
