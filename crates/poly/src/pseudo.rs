//! Pseudo-division.

use crate::{Context, Error, Poly, Result, Var};

impl Poly {
    /// `(q, r)` with `c^k * self = q * divisor + r` and `r` of lower degree in `v` than the divisor.
    ///
    /// Here `c` is the divisor's leading coefficient in `v`, and `k` is one more than the difference of the
    /// degrees, or 0 if that is negative. Fails as [`Error::Invalid`] if the divisor is 0.
    pub fn pseudo_divide(&self, divisor: &Self, v: Var, cx: &Context) -> Result<(Self, Self)> {
        let divisor = self.dense_divisor(divisor, v)?;
        let (mut quotient, rest) = long_division(self.to_dense(v), &divisor, true, cx)?;
        let mut scale = Self::one(self.field());
        for coefficient in quotient.iter_mut().skip(1) {
            scale = scale.mul(&divisor[divisor.len() - 1], cx)?;
            *coefficient = coefficient.mul(&scale, cx)?;
        }
        Ok((Self::from_dense(self.field(), v, &quotient), Self::from_dense(self.field(), v, &rest)))
    }

    /// The remainder of [`pseudo_divide`](Self::pseudo_divide).
    pub fn pseudo_remainder(&self, divisor: &Self, v: Var, cx: &Context) -> Result<Self> {
        let divisor = self.dense_divisor(divisor, v)?;
        Ok(Self::from_dense(self.field(), v, &long_division(self.to_dense(v), &divisor, false, cx)?.1))
    }

    /// A pseudo-remainder by `divisor` in its main variable, scaled by the initial only where a step needs it.
    #[doc(hidden)]
    pub fn sparse_remainder(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        let Some(v) = divisor.main_variable() else { return Ok(Self::zero(self.field())) };
        if self.degree(v) < divisor.degree(v) {
            return Ok(self.clone());
        }
        if divisor.term_count() == 1 && divisor.degree(v) == 1 {
            return Ok(self.coefficient(v, 0));
        }
        let divisor = self.dense_divisor(divisor, v)?;
        let (lead, low) = (&divisor[divisor.len() - 1], &divisor[..divisor.len() - 1]);
        let (mut rest, mut scale) = (self.to_dense(v), Self::one(self.field()));
        while rest.len() > low.len() {
            cx.check()?;
            let Some(mut top) = rest.pop() else { break };
            let shift = rest.len() - low.len();
            if !rest[shift].is_zero() {
                rest[shift] = rest[shift].mul(&scale, cx)?;
            }
            if top.is_zero() {
                continue;
            }
            if let Some(quotient) = top.divide(lead, cx)? {
                top = quotient;
            } else {
                scale = scale.mul(lead, cx)?;
                for coefficient in &mut rest[shift..] {
                    *coefficient = coefficient.mul(lead, cx)?;
                }
            }
            subtract_multiple(&mut rest[shift..], &top, low, cx)?;
        }
        Ok(Self::from_dense(self.field(), v, &rest))
    }

    fn dense_divisor(&self, divisor: &Self, v: Var) -> Result<Vec<Self>> {
        let dense = self.operand(divisor).to_dense(v);
        if dense.is_empty() { Err(Error::Invalid("pseudo-division by zero".into())) } else { Ok(dense) }
    }
}

fn subtract_multiple(rest: &mut [Poly], factor: &Poly, divisor: &[Poly], cx: &Context) -> Result<()> {
    for (coefficient, term) in rest.iter_mut().zip(divisor).filter(|(_, term)| !term.is_zero()) {
        *coefficient = &*coefficient - &factor.mul(term, cx)?;
    }
    Ok(())
}

/// The leading coefficients met on the way, lowest first, if they are to be kept, and the pseudo-remainder.
///
/// The divisor is not 0. A coefficient is scaled only when that reaches it, so a long dividend costs linear time.
pub(crate) fn long_division(
    mut rest: Vec<Poly>,
    divisor: &[Poly],
    keep: bool,
    cx: &Context,
) -> Result<(Vec<Poly>, Vec<Poly>)> {
    let (lead, low) = (&divisor[divisor.len() - 1], &divisor[..divisor.len() - 1]);
    let (mut tops, mut scale) = (Vec::new(), Poly::one(lead.field()));
    while rest.len() > low.len() {
        cx.check()?;
        let shift = rest.len() - divisor.len();
        rest[shift] = rest[shift].mul(&scale, cx)?;
        let Some(top) = rest.pop() else { break };
        for coefficient in rest[shift..].iter_mut().filter(|c| !c.is_zero()) {
            *coefficient = coefficient.mul(lead, cx)?;
        }
        if !top.is_zero() {
            subtract_multiple(&mut rest[shift..], &top, low, cx)?;
        }
        if shift > 0 {
            scale = scale.mul(lead, cx)?;
        }
        tops.extend(keep.then_some(top));
    }
    tops.reverse();
    trim(&mut rest);
    Ok((tops, rest))
}

pub(crate) fn trim(dense: &mut Vec<Poly>) {
    dense.truncate(dense.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
}
