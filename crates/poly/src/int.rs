//! Integers that live in a word until they outgrow it.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::modulus::Modulus;
use crate::{int_gcd, natural};

/// An integer of any size: the coefficient of a [`Poly`](crate::Poly).
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` holds only what does not fit `Small`, so equal numbers are stored alike.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
}
use Repr::{Big, Small};

impl Int {
    /// 0.
    pub const ZERO: Self = Self(Small(0));
    /// 1.
    pub const ONE: Self = Self(Small(1));

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(n) => *n < 0,
            Big(n) => n.is_negative(),
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The value, if it fits a word.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(n) => Some(n),
            Big(_) => None,
        }
    }

    /// The value as num-bigint's type.
    pub fn to_bigint(&self) -> BigInt {
        self.big().into_owned()
    }

    /// The length of the absolute value in binary.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Big(n) => n.bits(),
        }
    }

    /// The words of the absolute value, as a measure of work.
    #[inline]
    pub(crate) fn words(&self) -> usize {
        match &self.0 {
            Small(_) => 1,
            Big(n) => n.iter_u64_digits().len(),
        }
    }

    /// The quotient, if `divisor` is not 0 and divides this number.
    #[inline]
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        match (&self.0, &divisor.0) {
            (_, Small(0)) => None,
            (_, Small(1)) => Some(self.clone()),
            (_, Small(-1)) => Some(-self),
            (Small(a), Small(b)) => (a % b == 0).then(|| Self(Small(a / b))),
            _ => {
                let (quotient, rest) = self.big().div_rem(&divisor.big());
                rest.is_zero().then(|| quotient.into())
            }
        }
    }

    /// The greatest common divisor, never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => int_gcd::words(a.unsigned_abs(), b.unsigned_abs()).into(),
            _ => BigInt::from(int_gcd::long(self.big().magnitude(), other.big().magnitude())).into(),
        }
    }

    /// This number over `denominator`, in lowest terms; `None` if that is 0.
    ///
    /// `BigRational::new` takes a binary gcd, which needs minutes for a million digits, even against 1.
    pub(crate) fn ratio(&self, denominator: &Self) -> Option<BigRational> {
        let gcd = Some(self.gcd(denominator)).filter(|_| !denominator.is_zero())?;
        let gcd = if denominator.is_negative() { -&gcd } else { gcd };
        Some(BigRational::new_raw(self.divide(&gcd)?.to_bigint(), denominator.divide(&gcd)?.to_bigint()))
    }

    /// The residue in `0..modulus`.
    #[inline]
    pub(crate) fn residue(&self, modulus: Modulus) -> u64 {
        match &self.0 {
            Small(n) if n.unsigned_abs() < modulus.get() => (*n as u64).wrapping_add(modulus.get() & (n >> 63) as u64),
            Small(n) => modulus.reduce_signed(i128::from(*n)),
            Big(n) => {
                let rest = natural::residue(n.iter_u64_digits(), modulus);
                if n.is_negative() { modulus.neg(rest) } else { rest }
            }
        }
    }

    /// An upper bound, tight but for rounding, on the absolute value over `2^scale`, which it does not exceed.
    pub(crate) fn scaled_size(&self, scale: u64) -> f64 {
        let (head, dropped) = match &self.0 {
            Small(n) => (n.unsigned_abs() as f64, 0),
            Big(n) => ((n.magnitude() >> (n.bits() - 53)).to_f64().unwrap_or(f64::MAX) + 1.0, n.bits() - 53),
        };
        head * 0.5_f64.powi((scale - dropped).min(200) as i32)
    }

    /// The value as a [`BigInt`], borrowed where it is stored as one.
    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    /// Appends the words of the absolute value, lowest first and at least one.
    pub(crate) fn push_limbs(&self, limbs: &mut Vec<u64>) {
        match &self.0 {
            Small(n) => limbs.push(n.unsigned_abs()),
            Big(n) => limbs.extend(n.iter_u64_digits()),
        }
    }

    /// The number of this sign whose absolute value has these words, lowest first.
    pub(crate) fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        match limbs.iter().rposition(|&limb| limb != 0) {
            None => Self::ZERO,
            Some(0) => (if negative { -i128::from(limbs[0]) } else { i128::from(limbs[0]) }).into(),
            Some(1) => {
                let size = BigInt::from(u128::from(limbs[1]) << 64 | u128::from(limbs[0]));
                Self(Big(Arc::new(if negative { -size } else { size })))
            }
            Some(top) => {
                let sign = if negative { Sign::Minus } else { Sign::Plus };
                Self(Big(Arc::new(BigInt::from_biguint(sign, natural::to_big(&limbs[..=top])))))
            }
        }
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(n: i64) -> Self {
        Self(Small(n))
    }
}

impl From<i32> for Int {
    fn from(n: i32) -> Self {
        Self(Small(n.into()))
    }
}

impl From<u32> for Int {
    fn from(n: u32) -> Self {
        Self(Small(n.into()))
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(n: u64) -> Self {
        i128::from(n).into()
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(n: i128) -> Self {
        Self(i64::try_from(n).map_or_else(|_| Big(Arc::new(n.into())), Small))
    }
}

impl From<BigInt> for Int {
    fn from(n: BigInt) -> Self {
        Self(n.to_i64().map_or_else(|| Big(Arc::new(n)), Small))
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl $trait for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                match (&self.0, &other.0) {
                    (Small(a), Small(b)) => i128::from(*a).$method(i128::from(*b)).into(),
                    (Small(a), Big(b)) => a.$method(&**b).into(),
                    (Big(a), Small(b)) => (&**a).$method(b).into(),
                    (Big(a), Big(b)) => (&**a).$method(&**b).into(),
                }
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        match &self.0 {
            Small(n) => (-i128::from(*n)).into(),
            Big(n) => (-&**n).into(),
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(n) => n.fmt(f),
            Big(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
