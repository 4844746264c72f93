//! Products and quotients of integers so long that num-bigint would be slow, and could not be stopped.

use num_bigint::BigInt;
use num_traits::One;

use crate::kernel::pair_cost;
use crate::layout::Layout;
use crate::vector::Product;
use crate::{Context, Field, Int, Poly, Result};

/// From this many bits in both factors on, transforms beat num-bigint.
const LONG: u64 = 1 << 16;
/// The nanoseconds of the longest operation that is left to num-bigint.
const UNINTERRUPTED: f64 = 1e7;

impl Int {
    /// The product, for factors of any length.
    #[inline]
    pub(crate) fn times(&self, other: &Self, cx: &Context) -> Result<Self> {
        if self.bits() < LONG && other.bits() < LONG { Ok(self * other) } else { long_product(self, other, cx) }
    }

    /// The same as [`divide`](Self::divide), for numbers of any length.
    #[inline]
    pub(crate) fn over(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        let bits = self.bits().saturating_sub(divisor.bits());
        if divisor.bits() < LONG / 16 || bits < LONG / 16 || 4.0 * pair_cost(bits, divisor.bits()) < UNINTERRUPTED {
            return Ok(self.divide(divisor));
        }
        long_quotient(self, divisor, cx)
    }
}

fn long_product(a: &Int, b: &Int, cx: &Context) -> Result<Int> {
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    if short.bits() >= LONG {
        let [a, b] = [a, b].map(|n| Poly::constant(Field::RATIONALS, n.clone()));
        if let Some(product) = Product::worthwhile(&a, &b) {
            return Ok(product.run(Layout::fitting(0, 0), cx)?.leading_coefficient().clone());
        }
    }
    if short.bits() <= 64 || pair_cost(a.bits(), b.bits()) < UNINTERRUPTED {
        cx.charge(pair_cost(a.bits(), b.bits()) as usize)?;
        return Ok(a * b);
    }
    let half = long.bits() / 2;
    let [high, low] = [&*long.big() >> half, lowest(&long.big(), half)].map(|part| short.times(&part.into(), cx));
    Ok(((&*high?.big() << half) + &*low?.big()).into())
}

/// The residue modulo `2^bits`.
fn lowest(n: &BigInt, bits: u64) -> BigInt {
    n & ((BigInt::one() << bits) - 1)
}

/// An exact quotient follows from its low end, by Newton's iteration for an inverse modulo a power of 2.
fn long_quotient(a: &Int, b: &Int, cx: &Context) -> Result<Option<Int>> {
    let times = |a: BigInt, b: BigInt| Ok::<_, crate::Error>(Int::from(a).times(&b.into(), cx)?.to_bigint());
    let (twos, bits) = (b.big().trailing_zeros().unwrap_or(0), a.bits() - b.bits() + 1);
    let [dividend, odd] = [a, b].map(|n| &*n.abs().big() >> twos);
    let mut inverse = BigInt::one();
    for shift in (0..=bits.ilog2()).rev() {
        let known = bits.div_ceil(1 << shift);
        let correction = 2 - times(lowest(&odd, known), inverse.clone())?;
        inverse = lowest(&times(inverse, lowest(&correction, known))?, known);
    }
    let size = lowest(&times(lowest(&dividend, bits), inverse)?, bits);
    let quotient = Int::from(if a.is_negative() == b.is_negative() { size } else { -size });
    Ok((quotient.times(b, cx)? == *a).then_some(quotient))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_products_and_quotients_are_those_of_num_bigint() {
        let cx = Context::new();
        let power = |base: i32, exponent: u32| Int::from(BigInt::from(base).pow(exponent));
        for (a, b) in [(power(-3, 60_001), power(10, 30_000)), (power(7, 1), power(-2, 99)), (power(5, 55), Int::ONE)] {
            let product = long_product(&a, &b, &cx).unwrap();
            assert!(product == &a * &b);
            assert!(long_quotient(&product, &b, &cx).unwrap() == Some(a.clone()));
            assert!(long_quotient(&product, &a, &cx).unwrap() == Some(b));
            assert!(long_quotient(&(&product + &Int::ONE), &a, &cx).unwrap().is_none());
        }
    }
}
