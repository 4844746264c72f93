//! The coefficient field.

use std::fmt;

use crate::modulus::{Modulus, is_prime};
use crate::{Context, Error, Int, Result};

/// The rationals, computed fraction-free over the integers, or a prime field.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Field(Kind);

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Kind {
    #[default]
    Rationals,
    Prime(Modulus),
    /// That of an undefined polynomial.
    Mixed,
}

impl Field {
    /// The rationals. Polynomials over them have integer coefficients.
    pub const RATIONALS: Self = Self(Kind::Rationals);

    pub(crate) const MIXED: Self = Self(Kind::Mixed);

    /// The field of this characteristic. Fails as [`Error::Invalid`] unless that is 0 or a prime below 2^63.
    pub fn new(characteristic: u64) -> Result<Self> {
        match characteristic {
            0 => Ok(Self::RATIONALS),
            p if is_prime(p) => Ok(Self::of_prime(Modulus::new(p))),
            n => Err(Error::Invalid(format!("the characteristic must be 0 or a prime below 2^63, and {n} is not"))),
        }
    }

    /// 0 or the prime.
    pub fn characteristic(self) -> u64 {
        self.modulus().map_or(0, Modulus::get)
    }

    /// The field of a modulus that is known to be prime.
    pub(crate) const fn of_prime(prime: Modulus) -> Self {
        Self(Kind::Prime(prime))
    }

    /// The word arithmetic of a prime field.
    #[inline]
    pub(crate) fn modulus(self) -> Option<Modulus> {
        if let Kind::Prime(modulus) = self.0 { Some(modulus) } else { None }
    }

    /// Over a prime field, the representative of a residue that has the least absolute value.
    pub(crate) fn balanced(self, c: &Int) -> Int {
        match (c.to_i64(), self.characteristic() as i64) {
            (Some(c), prime) if prime > 0 && c > prime / 2 => Int::from(c - prime),
            _ => c.clone(),
        }
    }

    /// The stored form of a coefficient: itself, or its residue in `0..p`.
    #[inline]
    pub(crate) fn reduce(self, c: Int) -> Int {
        match self.modulus() {
            None => c,
            Some(modulus) => Int::from(c.residue(modulus) as i64),
        }
    }

    /// The stored form of a double word.
    #[inline]
    pub(crate) fn reduce_double(self, c: i128) -> Int {
        self.modulus().map_or_else(|| c.into(), |modulus| Int::from(modulus.reduce_signed(c) as i64))
    }

    #[inline]
    pub(crate) fn mul(self, a: &Int, b: &Int) -> Int {
        match self.modulus() {
            None => a * b,
            Some(modulus) => Int::from(modulus.mul(a.residue(modulus), b.residue(modulus)) as i64),
        }
    }

    #[inline]
    pub(crate) fn add(self, a: &Int, b: &Int) -> Int {
        match self.modulus() {
            None => a + b,
            Some(modulus) => Int::from(modulus.add(a.residue(modulus), b.residue(modulus)) as i64),
        }
    }

    /// Exact division by `divisor`, prepared once for many dividends.
    pub(crate) fn divider(self, divisor: &Int) -> impl Fn(&Int) -> Option<Int> {
        let inverse = self.modulus().map(|modulus| modulus.inverse(divisor.residue(modulus)).map(Int::from));
        move |c| match &inverse {
            None => c.divide(divisor),
            Some(inverse) => Some(self.mul(c, inverse.as_ref()?)),
        }
    }

    /// The same as [`divider`](Self::divider), but it can be stopped within a long division.
    pub(crate) fn long_divider(self, divisor: &Int, cx: &Context) -> impl Fn(&Int) -> Result<Option<Int>> {
        let divide = self.divider(divisor);
        move |c| if self.modulus().is_none() { c.over(divisor, cx) } else { Ok(divide(c)) }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").field("characteristic", &self.characteristic()).finish()
    }
}
