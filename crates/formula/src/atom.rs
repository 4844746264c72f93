//! One polynomial, and the signs that it may have.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, Mul, Neg, Not};

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, BigRational, Context, Error, Field, Poly, Result};

/// A set of signs. `!` is the complement, `-` mirrors, and `*` gives the signs of a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signs(u8);

impl Signs {
    /// No sign.
    pub const NONE: Self = Self(0);
    /// `< 0`.
    pub const NEGATIVE: Self = Self(1);
    /// `= 0`.
    pub const ZERO: Self = Self(2);
    /// `<= 0`.
    pub const NONPOSITIVE: Self = Self(3);
    /// `> 0`.
    pub const POSITIVE: Self = Self(4);
    /// `!= 0`.
    pub const NONZERO: Self = Self(5);
    /// `>= 0`.
    pub const NONNEGATIVE: Self = Self(6);
    /// Every sign.
    pub const ANY: Self = Self(7);

    /// Whether a number with this order with respect to 0 has one of the signs.
    pub fn contains(self, sign: Ordering) -> bool {
        Self::from(sign).is_within(self)
    }

    /// Whether all these signs are among the others.
    pub fn is_within(self, other: Self) -> bool {
        self & other == self
    }

    /// The signs, rising.
    pub fn iter(self) -> impl Iterator<Item = Ordering> {
        [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().filter(move |&sign| self.contains(sign))
    }
}

impl From<Ordering> for Signs {
    fn from(sign: Ordering) -> Self {
        Self(1 << (sign as i8 + 1))
    }
}

impl Not for Signs {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 7)
    }
}

impl Neg for Signs {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0 & 2 | (self.0 & 1) << 2 | self.0 >> 2)
    }
}

impl BitAnd for Signs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Mul for Signs {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let times = |sign| match sign {
            Ordering::Less => -other,
            Ordering::Equal if other != Self::NONE => Self::ZERO,
            _ => other,
        };
        self.iter().map(times).fold(Self::NONE, BitOr::bitor)
    }
}

/// A condition on the sign of a polynomial, which is [`normalized`](Poly::normalized).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    polynomial: Poly,
    signs: Signs,
}

impl Atom {
    /// The condition that `p` has one of the signs.
    pub fn new(p: &Poly, signs: Signs) -> Self {
        let signs = if p.leading_coefficient().is_negative() { -signs } else { signs };
        Self { polynomial: p.normalized(), signs }
    }

    /// The polynomial.
    pub fn polynomial(&self) -> &Poly {
        &self.polynomial
    }

    /// Its allowed signs.
    pub fn signs(&self) -> Signs {
        self.signs
    }

    /// The same polynomial with other signs.
    #[must_use]
    pub fn with(&self, signs: Signs) -> Self {
        Self { polynomial: self.polynomial.clone(), signs }
    }

    /// The truth, if the polynomial is a constant, or all signs or none are allowed.
    pub fn truth(&self) -> Option<bool> {
        match self.signs {
            Signs::NONE => Some(false),
            Signs::ANY => Some(true),
            _ if self.polynomial.is_undefined() => None,
            signs if self.polynomial.is_zero() => Some(signs.contains(Ordering::Equal)),
            signs => self.polynomial.is_constant().then(|| signs.contains(Ordering::Greater)),
        }
    }

    /// The truth where the variable `v` is `point[v]`.
    ///
    /// Fails as [`Error::Invalid`] over a prime field, or if a coordinate is missing or has the denominator 0.
    pub fn holds(&self, point: &[BigRational], cx: &Context) -> Result<bool> {
        let mut value = self.polynomial.clone();
        if value.field() != Field::RATIONALS || value.is_undefined() {
            return Err(Error::Invalid("signs need polynomials over the rationals".into()));
        }
        while let Some(v) = value.main_variable() {
            let x = point.get(v).filter(|x| *x.denom() != BigInt::ZERO);
            let x = x.ok_or_else(|| Error::Invalid("a variable has no value".into()))?;
            let sign = if *x.denom() < BigInt::ZERO { -1 } else { 1 };
            let [top, bottom] = [x.numer(), x.denom()].map(|n| Poly::constant(Field::RATIONALS, n * sign));
            value = value.substitute_fraction(v, &top, &bottom, cx)?;
        }
        Ok(Self::new(&value, self.signs).truth() == Some(true))
    }
}

impl Not for Atom {
    type Output = Self;
    fn not(self) -> Self {
        Self { signs: !self.signs, ..self }
    }
}
