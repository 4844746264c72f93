//! Complex ball arithmetic: every result holds the results for all points of the operands.

use ctd_poly::BigInt;
use num_traits::{Signed, Zero};

use crate::float::Float;

/// A precision at which sums and products are exact.
pub const EXACT: u64 = 1 << 50;

/// The disk of this radius around `(re + im i) * 2^exponent`. Precisions count the bits of the larger part.
#[derive(Clone, Debug)]
pub struct Ball {
    /// The real part of the centre, in last places.
    pub re: BigInt,
    /// The imaginary part.
    pub im: BigInt,
    /// The exponent of the last place.
    pub exponent: i64,
    /// Real, and not negative.
    pub radius: Float,
}

/// `n * 2^-shift`, which is below 2^64 in size, with an error below 1 before rounding to a double.
fn leading(n: &BigInt, shift: u64) -> f64 {
    let mut words = n.iter_u64_digits().skip((shift / 64) as usize);
    let (low, high) = (words.next().unwrap_or(0), words.next().unwrap_or(0));
    let size = ((u128::from(high) << 64 | u128::from(low)) >> (shift % 64)) as u64 as f64;
    if n.is_negative() { -size } else { size }
}

impl From<BigInt> for Ball {
    fn from(re: BigInt) -> Self {
        Self { re, im: BigInt::ZERO, exponent: 0, radius: Float::ZERO }
    }
}

impl From<Float> for Ball {
    fn from(z: Float) -> Self {
        let [re, im] = [z.re, z.im].map(|part| BigInt::from((part * (1_u64 << 52) as f64) as i64));
        Self { re, im, exponent: if z.is_zero() { 0 } else { z.exponent - 52 }, radius: Float::ZERO }
    }
}

#[allow(clippy::should_implement_trait)]
impl Ball {
    /// Exactly 0.
    pub const ZERO: Self = Self { re: BigInt::ZERO, im: BigInt::ZERO, exponent: 0, radius: Float::ZERO };

    /// The nanoseconds of a product and a sum at this precision, about.
    pub fn cost(precision: u64) -> usize {
        let words = precision.min(1 << 30) as usize / 64;
        300 + words * words.min(200)
    }

    /// The length of the centre.
    pub fn bits(&self) -> u64 {
        self.re.bits().max(self.im.bits())
    }

    /// The centre in double precision.
    pub fn float(&self) -> Float {
        let shift = self.bits().saturating_sub(64);
        Float::new(leading(&self.re, shift), leading(&self.im, shift), self.exponent + shift as i64)
    }

    /// The ball of radius 0 at the centre.
    pub fn centre(&self) -> Self {
        Self { radius: Float::ZERO, ..self.clone() }
    }

    /// The sizes of the centre's real and imaginary parts, each to double precision.
    pub fn part_sizes(&self) -> [Float; 2] {
        [&self.re, &self.im].map(|part| {
            let shift = part.bits().saturating_sub(64);
            Float::new(leading(part, shift).abs(), 0.0, self.exponent + shift as i64)
        })
    }

    /// Whether the radius is at most `2^-bits` of `size`.
    pub fn is_within(&self, size: Float, bits: u64) -> bool {
        self.radius.is_zero() || (self.radius * Float::two_to(bits as i64)).up().below(size)
    }

    /// Whether the ball proves that its number is not 0.
    pub fn excludes_zero(&self) -> bool {
        self.bits() > 0 && self.is_within(self.float().abs(), 1)
    }

    /// The ball with a radius greater by `error`.
    pub fn widened(mut self, error: Float) -> Self {
        self.radius = (self.radius + error).up();
        self
    }

    /// The mirror image in the real axis.
    pub fn conjugate(self) -> Self {
        Self { im: -self.im, ..self }
    }

    /// The same ball with its centre in units of `2^exponent`, widened if bits are lost.
    fn rescaled(mut self, exponent: i64) -> Self {
        let shift = exponent - std::mem::replace(&mut self.exponent, exponent);
        if shift <= 0 {
            return Self { re: self.re << -shift, im: self.im << -shift, ..self };
        }
        let exact = [&self.re, &self.im].iter().all(|part| part.trailing_zeros().is_none_or(|n| n >= shift as u64));
        let cut = Self { re: self.re >> shift, im: self.im >> shift, ..self };
        if exact { cut } else { cut.widened(Float::two_to(exponent + 1)) }
    }

    /// The ball with a centre of at most so many bits.
    pub fn rounded(self, precision: u64) -> Self {
        let exponent = self.exponent + self.bits().saturating_sub(precision) as i64;
        self.rescaled(exponent)
    }

    /// The sum.
    pub fn add(self, other: Self, precision: u64) -> Self {
        if self.bits() == 0 || other.bits() == 0 {
            return if self.bits() == 0 { other.widened(self.radius) } else { self.widened(other.radius) };
        }
        let top = (self.exponent + self.bits() as i64).max(other.exponent + other.bits() as i64);
        let exponent = self.exponent.min(other.exponent).max(top - precision as i64);
        let (a, b) = (self.rescaled(exponent), other.rescaled(exponent));
        Self { re: a.re + b.re, im: a.im + b.im, ..a }.widened(b.radius)
    }

    /// The difference.
    pub fn sub(self, other: Self, precision: u64) -> Self {
        self.add(Self { re: -other.re, im: -other.im, ..other }, precision)
    }

    /// The product.
    pub fn mul(&self, other: &Self, precision: u64) -> Self {
        let (re, im) = if self.im.is_zero() {
            (&self.re * &other.re, &self.re * &other.im)
        } else {
            (&self.re * &other.re - &self.im * &other.im, &self.re * &other.im + &self.im * &other.re)
        };
        let spread = |a: &Self, b: &Self| if a.radius.is_zero() { Float::ZERO } else { a.radius * b.float().abs() };
        let radius = (spread(self, other) + spread(other, self) + self.radius * other.radius).up();
        Self { re, im, exponent: self.exponent + other.exponent, radius }.rounded(precision)
    }

    /// `self * base^exponent`.
    pub fn mul_power(self, base: &Self, exponent: u32, precision: u64) -> Self {
        if exponent < 2 {
            return if exponent == 0 { self } else { self.mul(base, precision) };
        }
        let power = (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
            power.mul(&power, precision).mul_power(base, exponent >> bit & 1, precision)
        });
        self.mul(&power, precision)
    }

    /// The quotient, if the divisor excludes 0.
    pub fn div(&self, divisor: &Self, precision: u64) -> Option<Self> {
        let c = Some(divisor.clone().rounded(precision)).filter(Self::excludes_zero)?;
        let (norm, shift) = (&c.re * &c.re + &c.im * &c.im, precision + c.bits());
        let exponent = -c.exponent - shift as i64;
        // For |z - c| <= r <= |c|/2, |1/z - 1/c| <= 2r/|c|^2.
        let size = c.float().abs();
        let radius = (c.radius.times(2.0) / (size * size) + Float::two_to(exponent + 1)).up();
        let inverse = Self { re: (c.re << shift) / &norm, im: (-c.im << shift) / &norm, exponent, radius };
        Some(self.mul(&inverse, precision))
    }
}

#[cfg(test)]
mod tests {
    use ctd_poly::BigRational;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    type Point = [BigRational; 2];

    fn centre(ball: &Ball) -> Point {
        let unit = BigRational::from_integer(2.into()).pow(ball.exponent as i32);
        [&ball.re, &ball.im].map(|part| &unit * part)
    }

    fn holds(ball: &Ball, [re, im]: &Point) -> bool {
        let ([a, b], [radius, _]) = (centre(ball), centre(&ball.radius.into()));
        (a - re).pow(2) + (b - im).pow(2) <= radius.pow(2)
    }

    fn product([a, b]: &Point, [c, d]: &Point) -> Point {
        [a * c - b * d, a * d + b * c]
    }

    /// A point, and a ball that it was rounded to.
    fn operand() -> impl Strategy<Value = (Point, Ball)> {
        (any::<[i128; 2]>(), [0..128, 0..128], -90..90_i64, 2..140_u64).prop_map(|(parts, shifts, exponent, bits)| {
            let [re, im] = [0, 1].map(|i| BigInt::from(parts[i] >> shifts[i]));
            let exact = Ball { re, im, exponent, radius: Float::ZERO };
            (centre(&exact), exact.rounded(bits))
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn results_hold_the_exact_results((p, a) in operand(), (q, b) in operand(), precision in 4..200_u64) {
            prop_assert!(holds(&a.clone().sub(b.clone(), precision), &[&p[0] - &q[0], &p[1] - &q[1]]));
            prop_assert!(holds(&a.mul(&b, precision), &product(&p, &q)));
            let power = (0..3).fold(p.clone(), |power, _| product(&power, &q));
            prop_assert!(holds(&a.clone().mul_power(&b, 3, precision), &power));
            if let Some(quotient) = a.div(&b, precision) {
                let norm = q[0].pow(2) + q[1].pow(2);
                prop_assert!(holds(&quotient, &product(&p, &[&q[0] / &norm, -&q[1] / &norm])));
            }
        }
    }
}
