//! Collins's subresultant sequence, with the multiples of the first two polynomials that make up each remainder.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result, Var};

/// The last two rows of a sequence. A row is a polynomial, and others that undergo the same operations.
///
/// The remainder after one of degree `k` is the subresultant of index `k - 1`. If the other entries start as the rows
/// of a unit matrix, they are determinants too, so that every division is exact.
pub struct Remainders<const N: usize> {
    v: Var,
    previous: [Poly; N],
    current: [Poly; N],
    lead: Poly,
    principal: Poly,
}

impl<const N: usize> Remainders<N> {
    /// The sequence in `v` that starts with these rows, of which the second has no greater degree.
    pub fn new(previous: [Poly; N], current: [Poly; N], v: Var) -> Self {
        let one = Poly::one(current[0].field());
        Self { v, previous, current, lead: one.clone(), principal: one }
    }

    /// The last row.
    pub fn current(&self) -> &[Poly; N] {
        &self.current
    }

    /// Goes on to the next row. Fails as [`Error::Invalid`] if the last polynomial is 0.
    pub fn advance(&mut self, cx: &Context) -> Result<()> {
        let Self { v, previous, current, lead, principal } = &*self;
        let degree = current[0].degree(*v);
        let (gap, pivot) = (previous[0].degree(*v).saturating_sub(degree), current[0].coefficient(*v, degree));
        let (quotient, rest) = previous[0].pseudo_divide(&current[0], *v, cx)?;
        let (scale, divisor) = (pivot.pow(gap + 1, cx)?, lead.mul(&principal.pow(gap, cx)?, cx)?);
        let next = cx.map_if(false, 0..N, |i, cx| match i {
            0 => rest.divide_exactly(&divisor, cx),
            _ => (&previous[i].mul(&scale, cx)? - &quotient.mul(&current[i], cx)?).divide_exactly(&divisor, cx),
        })?;
        if gap > 0 {
            self.principal = pivot.pow(gap, cx)?.divide_exactly(&principal.pow(gap - 1, cx)?, cx)?;
        }
        let next = next.try_into().map_err(|_| Error::Internal("a row lost an entry"))?;
        (self.previous, self.lead) = (std::mem::replace(&mut self.current, next), pivot);
        Ok(())
    }
}
