//! Complex numbers of double precision whose exponent cannot overflow.
//!
//! Each operation errs by less than `2^-50` of the modulus of its result, or for a sum, of its larger operand.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// `(re + im i) * 2^exponent`. The larger part is from 1 to 2 in size, unless both are 0.
#[derive(Clone, Copy, Debug)]
pub struct Float {
    pub(crate) re: f64,
    pub(crate) im: f64,
    pub(crate) exponent: i64,
}

/// `2^exponent` for an exponent up to 1023, and 0 where that would lose precision.
#[inline]
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).max(0) as u64) << 52)
}

impl Float {
    /// Its exponent is below every other, and can be doubled.
    pub const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: i64::MIN / 4 };
    /// Exactly 1.
    pub const ONE: Self = Self::two_to(0);

    /// `(re + im i) * 2^exponent`, for finite parts.
    #[inline]
    pub fn new(re: f64, im: f64, exponent: i64) -> Self {
        let field = (re.abs().max(im.abs()).to_bits() >> 52) as i64;
        if field == 0 {
            return Self::ZERO;
        }
        let scale = power_of_two(1023 - field);
        Self { re: re * scale, im: im * scale, exponent: exponent + field - 1023 }
    }

    /// `2^exponent`.
    pub const fn two_to(exponent: i64) -> Self {
        Self { re: 1.0, im: 0.0, exponent }
    }

    /// The number of modulus `2^log2` at this angle.
    pub fn polar(log2: f64, angle: f64) -> Self {
        let modulus = (log2 - log2.floor()).exp2();
        Self::new(modulus * angle.cos(), modulus * angle.sin(), log2.floor() as i64)
    }

    /// The binary logarithm of the larger part, rounded down; far below every other for 0.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.exponent == Self::ZERO.exponent
    }

    /// The modulus.
    #[inline]
    pub fn abs(self) -> Self {
        Self::new((self.re * self.re + self.im * self.im).sqrt(), 0.0, self.exponent)
    }

    /// A bound on the true value of a non-negative result of up to 32 operations.
    #[inline]
    pub fn up(self) -> Self {
        self.times(1.0 + power_of_two(-44))
    }

    /// The product with a finite double.
    #[inline]
    pub fn times(self, factor: f64) -> Self {
        Self::new(self.re * factor, self.im * factor, self.exponent)
    }

    /// The inverse; 0 for 0.
    #[inline]
    pub fn inverse(self) -> Self {
        if self.is_zero() {
            return self;
        }
        let scale = 1.0 / (self.re * self.re + self.im * self.im);
        Self::new(self.re * scale, -self.im * scale, -self.exponent)
    }

    /// The binary logarithm of the modulus.
    pub fn log2(self) -> f64 {
        self.re.hypot(self.im).log2() + self.exponent as f64
    }

    /// Whether this is less than `other`. Both are real and not negative.
    #[inline]
    pub fn below(self, other: Self) -> bool {
        (self.exponent, self.re) < (other.exponent, other.re)
    }

    /// The lesser of two real numbers that are not negative.
    pub fn min(self, other: Self) -> Self {
        if self.below(other) { self } else { other }
    }
}

impl Add for Float {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent < other.exponent { (other, self) } else { (self, other) };
        let scale = power_of_two(small.exponent - large.exponent);
        Self::new(large.re + small.re * scale, large.im + small.im * scale, large.exponent)
    }
}

impl Neg for Float {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im, ..self }
    }
}

impl Sub for Float {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Float {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (re, im) = (self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re);
        Self::new(re, im, self.exponent + other.exponent)
    }
}

impl Div for Float {
    type Output = Self;

    #[inline]
    #[allow(clippy::suspicious_arithmetic_impl)]
    fn div(self, other: Self) -> Self {
        self * other.inverse()
    }
}
