//! Products and powers.

use crate::kernel::Job;
use crate::layout::{Layout, MAX_DEGREE};
use crate::poly::{Monomials, Scalars};
use crate::vector::Product;
use crate::{Context, Error, Field, Poly, Result, tiny};

impl Poly {
    /// The product. Fails as [`Error::TooLarge`] if a degree reaches 2^31.
    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.operand(other)?;
        let (short, long) = if self.term_count() <= other.term_count() { (self, other) } else { (other, self) };
        if short.is_zero() || long.is_one() {
            return Ok(short.clone());
        }
        if short.is_one() {
            return Ok(long.clone());
        }
        let (field, layout) = (self.field(), product_layout(short, long)?);
        cx.charge(100 + 10 * long.term_count() * short.term_count().min(4))?;
        if short.term_count() > 1 {
            if let Some(product) = tiny::product(short, long) {
                return Ok(product);
            }
            return match Product::worthwhile(short, long) {
                Some(product) => product.run(layout, cx),
                None => Job::Product(short, long).run(layout, cx)?.ok_or(Error::Internal("a product was lost")),
            };
        }
        let factor = short.leading_coefficient();
        let mut coefficients = Scalars::with_capacity(long.term_count());
        for c in long.scalars() {
            coefficients.push(match field.modulus() {
                _ if factor.is_one() => c.clone(),
                None => c.times(factor, cx)?,
                Some(_) => field.mul(c, factor),
            });
            cx.charge(2 * c.words() * factor.words())?;
        }
        if short.is_constant() {
            return Ok(long.with_coefficients(coefficients));
        }
        let mut monomials = Monomials::with_capacity((long.term_count() + 1) * layout.words);
        monomials.extend(
            long.monomials_in(layout).iter().zip(short.monomials_in(layout).iter().cycle()).map(|(a, b)| a + b),
        );
        Ok(Self::from_sorted(field, layout, monomials, coefficients))
    }

    /// The power; `0^0` is 1. Fails as [`Error::TooLarge`] if a degree reaches 2^31.
    pub fn pow(&self, exponent: u32, cx: &Context) -> Result<Self> {
        self.operand(self)?;
        if exponent == 0 {
            return Ok(Self::one(self.field()));
        }
        if self.degrees().any(|(_, degree)| u64::from(degree) * u64::from(exponent) > u64::from(MAX_DEGREE)) {
            return Err(Error::TooLarge);
        }
        let mut power = self.clone();
        // In several variables the terms multiply so fast that squaring costs more than it saves (Fateman, 1974).
        if self.term_count() > 2 && self.degrees().count() > 1 && self.field().modulus().is_none() {
            return (1..exponent).try_fold(power, |power, _| cx.check().and_then(|()| power.mul(self, cx)));
        }
        for bit in (0..exponent.ilog2()).rev() {
            cx.check()?;
            power = power.mul(&power, cx)?;
            if exponent >> bit & 1 == 1 {
                power = power.mul(self, cx)?;
            }
        }
        Ok(power)
    }

    /// The product of all the factors; 1 if there is none.
    pub fn product<'a>(field: Field, factors: impl IntoIterator<Item = &'a Self>, cx: &Context) -> Result<Self> {
        factors.into_iter().try_fold(Self::one(field), |product, factor| product.mul(factor, cx))
    }
}

fn product_layout(a: &Poly, b: &Poly) -> Result<Layout> {
    let layout = a.layout().join(b.layout());
    let overflows = if a.layout().guards() == b.layout().guards() {
        a.bound().iter().zip(b.bound()).any(|(x, y)| (x + y) & layout.guards() != 0)
    } else {
        let limit = 1 << layout.guards().trailing_zeros();
        a.degrees().any(|(v, degree)| degree + b.degree(v) >= limit)
    };
    if overflows { layout.widened().ok_or(Error::TooLarge) } else { Ok(layout) }
}
