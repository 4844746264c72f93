//! The operations that are linear in the coefficients: sums, scaling, content and change of field.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use crate::builder::Builder;
use crate::poly::{Monomials, Scalars};
use crate::{Error, Field, Int, Poly, Result, layout};

impl Poly {
    /// The image in another field. Residues of a prime field are read as the integers in `0..p`.
    pub fn in_field(&self, field: Field) -> Self {
        if field == self.field() || self.is_undefined() {
            return self.clone();
        }
        let mut builder = Builder::with_layout(field, self.layout());
        self.terms().for_each(|term| builder.push(term.exponents(), term.coefficient().clone()));
        builder.finish()
    }

    /// `other`, if it can be the second operand of an operation on this polynomial.
    #[inline]
    pub(crate) fn operand<'a>(&self, other: &'a Self) -> Result<&'a Self> {
        if self.matches(other) {
            Ok(other)
        } else {
            Err(Error::Invalid("the polynomials have different fields".into()))
        }
    }

    #[inline]
    fn matches(&self, other: &Self) -> bool {
        other.field() == self.field() && !self.is_undefined()
    }

    /// Whether this came from a sum or a difference of polynomials over different fields.
    ///
    /// Such a value equals no polynomial, prints as `undefined`, stays undefined in arithmetic, and is refused as
    /// [`Error::Invalid`]. To change the field on purpose, use [`in_field`](Self::in_field).
    #[inline]
    pub fn is_undefined(&self) -> bool {
        self.field() == Field::MIXED
    }

    pub(crate) fn undefined() -> Self {
        Self::one(Field::MIXED)
    }

    /// The product with a constant.
    pub fn scale(&self, factor: &Int) -> Self {
        let field = self.field();
        match field.reduce(factor.clone()) {
            factor if factor.is_zero() => Self::zero(field),
            factor if factor.is_one() => self.clone(),
            factor => self.with_coefficients(self.scalars().iter().map(|c| field.mul(c, &factor)).collect()),
        }
    }

    /// The quotient by a constant, if that is not 0 and the division is exact.
    pub(crate) fn unscale(&self, divisor: &Int) -> Option<Self> {
        if divisor.is_one() {
            return Some(self.clone());
        }
        let (divide, mut quotients) = (self.field().divider(divisor), Scalars::with_capacity(self.term_count()));
        for c in self.scalars() {
            quotients.push(divide(c)?);
        }
        Some(self.with_coefficients(quotients))
    }

    /// The constant that [`normalized`](Self::normalized) divides by; 0 for 0.
    pub fn unit(&self) -> Int {
        let lead = self.leading_coefficient();
        if self.field().modulus().is_some() || lead.bits() <= 1 {
            return lead.clone();
        }
        let mut gcd = self.scalars().iter().min_by_key(|c| c.bits()).map_or(Int::ZERO, Int::abs);
        for c in self.scalars() {
            if gcd.is_one() {
                break;
            }
            gcd = gcd.gcd(c);
        }
        if lead.is_negative() { -&gcd } else { gcd }
    }

    /// The one constant multiple with coprime coefficients, the first positive; over a prime field, the monic one.
    pub fn normalized(&self) -> Self {
        self.unscale(&self.unit()).unwrap_or_else(|| self.clone())
    }

    fn merge(&self, other: &Self, subtract: bool) -> Self {
        let field = self.field();
        if !self.matches(other) {
            return Self::undefined();
        }
        if other.is_zero() {
            return self.clone();
        }
        let layout = self.layout().join(other.layout());
        let (left, right) = (self.monomials_in(layout), other.monomials_in(layout));
        let (words, left, right) = (layout.words, &*left, &*right);
        let (a, b) = (self.scalars(), other.scalars());
        let signed = |c: &Int| if subtract { field.reduce(-c) } else { c.clone() };
        let mut monomials = Monomials::with_capacity(left.len() + right.len() + words);
        let mut coefficients = Scalars::with_capacity(a.len() + b.len());
        let (mut i, mut j) = (0, 0);
        while i < a.len() && j < b.len() {
            let (x, y) = (&left[i * words..][..words], &right[j * words..][..words]);
            let order = if words == 1 { x[0].cmp(&y[0]) } else { layout::compare(x, y) };
            let (monomial, sum) = match order {
                Ordering::Greater => (x, a[i].clone()),
                Ordering::Less => (y, signed(&b[j])),
                Ordering::Equal if subtract => (x, field.reduce(&a[i] - &b[j])),
                Ordering::Equal => (x, field.add(&a[i], &b[j])),
            };
            i += usize::from(order.is_ge());
            j += usize::from(order.is_le());
            if !sum.is_zero() {
                monomial.iter().for_each(|&word| monomials.push(word));
                coefficients.push(sum);
            }
        }
        monomials.extend_from_slice(&left[i * words..]);
        monomials.extend_from_slice(&right[j * words..]);
        coefficients.extend(a[i..].iter().cloned());
        coefficients.extend(b[j..].iter().map(signed));
        Self::from_sorted(field, layout, monomials, coefficients)
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: &Poly) -> Poly {
        if self.is_zero() && self.matches(other) { other.clone() } else { self.merge(other, false) }
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: &Poly) -> Poly {
        self.merge(other, true)
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        self.with_coefficients(self.scalars().iter().map(|c| self.field().reduce(-c)).collect())
    }
}
