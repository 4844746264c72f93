//! Polynomials in one variable whose coefficients are known exactly or to any accuracy, and their values.

use std::sync::Arc;

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Modulus, add_product, length};
use ctd_poly::{BigInt, Context, Error, Int, Poly, Result};
use num_traits::{Signed, Zero};

use crate::ball::Ball;
use crate::dyadic::Dyadic;
use crate::float::Float;

/// The greatest degree of a polynomial that is written out.
const MOST_DEGREE: u32 = 1 << 20;
/// A value that is not 0 modulo this prime is not 0.
const WITNESS: Modulus = Modulus::new((1 << 61) - 1);

/// The coefficients, lowest first, in units of `2^-accuracy` and each within one unit. `None` stands for exact integers.
#[derive(Debug)]
pub(crate) struct Dense {
    pub(crate) coefficients: Vec<BigInt>,
    pub(crate) accuracy: Option<i64>,
}

/// A real polynomial whose leading coefficient is not 0.
pub(crate) trait Function {
    fn degree(&self) -> usize;

    /// Its coefficients to at least this accuracy.
    fn coefficients(&mut self, accuracy: i64, cx: &Context) -> Result<Arc<Dense>>;

    fn vanishes_at(&mut self, x: &Dyadic, cx: &Context) -> Result<bool>;

    /// The value, with an error below `2^floor`.
    fn value(&mut self, x: &Dyadic, floor: i64, cx: &Context) -> Result<Ball> {
        let degree = self.degree() as f64;
        let spread = (degree * x.ball().float().log2().max(0.0) + (degree + 1.0).log2()) as i64 + 3;
        let dense = self.coefficients(spread - floor, cx)?;
        let unit = dense.accuracy.unwrap_or(0);
        let value = horner(&dense.coefficients, x, floor + unit - 1, cx)?;
        Ok(Ball { exponent: value.exponent - unit, radius: Float::two_to(floor), ..value })
    }
}

impl Dense {
    /// A polynomial over the rationals with at most one variable.
    pub(crate) fn of(p: &Poly) -> Result<Arc<Self>> {
        if p.main_degree() > MOST_DEGREE {
            return Err(Error::TooLarge);
        }
        let mut coefficients = vec![BigInt::ZERO; p.main_degree() as usize + 1];
        p.terms().for_each(|term| coefficients[term.total_degree() as usize] = term.coefficient().to_bigint());
        Ok(Arc::new(Self { coefficients, accuracy: None }))
    }

    /// An exponent of 2 above the size of the derivative of an exact polynomial, wherever the argument is this small.
    pub(crate) fn slope_bound(&self, size: Float) -> i64 {
        let (size, count) = (size.up().log2() + 1e-9, self.coefficients.len() as f64);
        let terms = self.coefficients.iter().skip(1).zip(0..).filter(|(c, _)| !c.is_zero());
        let term = |(c, i): (&BigInt, u32)| c.bits() as f64 + if i == 0 { 0.0 } else { f64::from(i) * size };
        (terms.map(term).fold(-1e15, f64::max) + 2.0 * count.log2()) as i64 + 2
    }
}

impl Function for Arc<Dense> {
    fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    fn coefficients(&mut self, _: i64, _: &Context) -> Result<Arc<Dense>> {
        Ok(self.clone())
    }

    fn vanishes_at(&mut self, x: &Dyadic, cx: &Context) -> Result<bool> {
        let residue = |n: &BigInt| {
            let size = ctd_poly::internal::residue(n.iter_u64_digits(), WITNESS);
            if n.is_negative() { WITNESS.neg(size) } else { size }
        };
        cx.charge(self.coefficients.iter().map(|c| 10 + c.bits() as usize / 32).sum())?;
        let point = WITNESS.mul(residue(&x.mantissa), 1 << x.exponent.rem_euclid(61));
        if self.coefficients.iter().rfold(0, |sum, c| WITNESS.add(WITNESS.mul(sum, point), residue(c))) != 0 {
            return Ok(false);
        }
        // A value that is not 0 is at least the last place of the leading power.
        let floor = -(x.rational().denom().bits() as i64 - 1) * self.degree() as i64 - 2;
        Ok(!horner(&self.coefficients, x, floor, cx)?.excludes_zero())
    }
}

/// The value of a polynomial with an error below `2^floor`, by Horner's rule on words.
///
/// The sum that is still to be multiplied by `x^i` keeps only the words that count after that.
fn horner(coefficients: &[BigInt], x: &Dyadic, floor: i64, cx: &Context) -> Result<Ball> {
    if x.mantissa.is_zero() {
        return Ok(Ball::from(coefficients[0].clone()).widened(Float::two_to(floor - 1)));
    }
    let twos = x.mantissa.trailing_zeros().unwrap_or(0);
    let (exponent, size) = (x.exponent + twos as i64, x.ball().float().log2() + 1e-9);
    let factor = (x.mantissa.magnitude() >> twos << exponent.rem_euclid(64)).to_u64_digits();
    // A step drops less than one unit of the word above its lowest for each row of the product, and two more.
    let each = floor - i64::from((coefficients.len() * (factor.len() + 2)).ilog2()) - 2;
    // The size and the sign of the sum, and the place of its lowest word.
    let (mut sum, mut is_negative, mut low, mut next) = (Vec::new(), false, 0_i64, Vec::new());
    for (i, c) in coefficients.iter().enumerate().rev() {
        cx.charge(30 + sum.len() * (factor.len() + 2))?;
        let exact = low + exponent.div_euclid(64);
        let wanted = (each - (i as f64 * size).ceil() as i64).div_euclid(64) - 1;
        low = wanted.max(if sum.is_empty() { 0 } else { exact.min(0) });
        let digits = c.iter_u64_digits().len() as i64;
        let top = if sum.is_empty() { digits } else { digits.max(exact + (sum.len() + factor.len()) as i64) };
        next.clear();
        next.resize((top - low).max(0) as usize + 1, 0);
        for (row, word) in factor.iter().enumerate() {
            let offset = exact + row as i64 - low;
            if let Some(kept) = sum.get((-offset).max(0) as usize..).filter(|kept| !kept.is_empty()) {
                add_product(&mut next[offset.max(0) as usize..], &[*word], kept);
            }
        }
        is_negative ^= x.mantissa.is_negative();
        if !c.is_zero() {
            let words = c.iter_u64_digits().skip(low.max(0) as usize);
            is_negative ^= add(&mut next, (-low).max(0) as usize, words, c.is_negative() != is_negative);
        }
        next.truncate(length(&next));
        std::mem::swap(&mut sum, &mut next);
    }
    Ok(Ball {
        exponent: 64 * low,
        radius: Float::two_to(floor),
        ..Int::from_limbs(is_negative, &sum).to_bigint().into()
    })
}

/// Adds or subtracts words from the place `start` on, and leaves the size of the result. Tells if that is negative.
fn add(sum: &mut [u64], start: usize, mut words: impl Iterator<Item = u64>, subtracts: bool) -> bool {
    // A difference is the sum with the complement and 1.
    let (mask, mut carry) = (if subtracts { u64::MAX } else { 0 }, subtracts);
    for word in &mut sum[start..] {
        (*word, carry) = word.carrying_add(words.next().unwrap_or(0) ^ mask, carry);
    }
    let is_negative = subtracts && !carry;
    if is_negative {
        carry = true;
        sum.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
    }
    is_negative
}

#[cfg(test)]
mod tests {
    use ctd_poly::BigRational;
    use ctd_poly::internal::Random;

    use super::*;

    #[test]
    fn values_are_within_their_error_of_the_exact_ones() {
        let (cx, mut random) = (Context::new(), Random::new(1));
        for _ in 0..3000 {
            let mut draw = |most: u64| {
                let n =
                    (0..random.below(most)).fold(BigInt::ZERO, |n, _| (n << 64) + random.word()) >> random.below(64);
                if random.below(2) == 0 { n } else { -n }
            };
            let (coefficients, mantissa) = ([(); 6].map(|()| draw(6)), draw(4));
            let (x, floor) = (Dyadic::new(mantissa, random.below(330) as i64 - 260), random.below(1200) as i64 - 700);
            let exact = coefficients.iter().rfold(BigRational::zero(), |sum, c| sum * x.rational() + c);
            let found = horner(&coefficients, &x, floor, &cx).unwrap();
            assert!(
                (Dyadic::new(found.re, found.exponent).rational() - exact).abs() < Dyadic::new(1, floor).rational()
            );
        }
    }
}
