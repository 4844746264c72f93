//! Exact division.

use crate::kernel::Job;
use crate::poly::{Monomials, Scalars};
use crate::vector::Division;
use crate::{Context, Error, Poly, Result};

impl Poly {
    /// The quotient, if `divisor` is not 0 and divides this polynomial: over the integers, or in the prime field.
    pub fn divide(&self, divisor: &Self, cx: &Context) -> Result<Option<Self>> {
        self.operand(divisor)?;
        if divisor.is_zero() {
            return Ok(None);
        }
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        let (last, own_last) = (divisor.term(divisor.term_count() - 1), self.term(self.term_count() - 1));
        if divisor.degrees().any(|(v, degree)| degree > self.degree(v))
            || last.exponents().any(|(v, exponent)| exponent > own_last.exponent(v))
        {
            return Ok(None);
        }
        let layout = self.layout();
        cx.charge(100 + 10 * self.term_count())?;
        if divisor.term_count() > 1 {
            // The first and the last term of a product are those of its factors multiplied.
            let (first, own_first) = (divisor.term(0), self.term(0));
            if self.term_count() == 1 || first.exponents().any(|(v, exponent)| exponent > own_first.exponent(v)) {
                return Ok(None);
            }
            return match Division::worthwhile(self, divisor) {
                Some(division) => division.run(cx),
                None => Job::Quotient(self, divisor).run(layout, cx),
            };
        }
        let shift = divisor.monomials_in(layout);
        let mut monomials = Monomials::with_capacity((self.term_count() + 1) * layout.words);
        monomials.extend(self.monomials().iter().zip(shift.iter().cycle()).map(|(a, b)| a.wrapping_sub(*b)));
        if monomials.iter().any(|word| word & layout.guards() != 0) {
            return Ok(None);
        }
        let lead = divisor.leading_coefficient();
        let (divide, mut coefficients) =
            (self.field().long_divider(lead, cx), Scalars::with_capacity(self.term_count()));
        for c in self.scalars() {
            let Some(quotient) = divide(c)? else { return Ok(None) };
            coefficients.push(quotient);
            cx.charge(2 * c.words() * lead.words())?;
        }
        Ok(Some(Self::from_sorted(self.field(), layout, monomials, coefficients)))
    }

    /// The quotient of a division that theory says is exact.
    pub(crate) fn divide_exactly(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        self.divide(divisor, cx)?.ok_or(Error::Internal("a division was not exact"))
    }
}
