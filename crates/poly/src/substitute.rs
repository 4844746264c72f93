//! Putting values and other variables in the place of variables.

use num_rational::BigRational;
use smallvec::SmallVec;

use crate::builder::Builder;
use crate::{Context, Error, Int, Poly, Result, Var};

impl Poly {
    /// The polynomial with each variable `v` replaced by `rename(v)`; [undefined](Self::is_undefined) unless that is
    /// one to one on those that occur.
    pub(crate) fn rename(&self, rename: impl Fn(Var) -> Var) -> Self {
        let (mut variables, mut degree, mut changes) = (0, 0, false);
        for (v, own) in self.degrees() {
            let new = rename(v);
            (variables, degree, changes) = (variables.max(new + 1), degree.max(own), changes || new != v);
        }
        if !changes {
            return self.clone();
        }
        let mut images: SmallVec<[Var; 16]> = self.degrees().map(|(v, _)| rename(v)).collect();
        images.sort_unstable();
        if images.windows(2).any(|pair| pair[0] == pair[1]) {
            return Self::undefined();
        }
        let mut builder = Builder::new(self.field(), variables, degree);
        builder.reserve(self.term_count());
        for term in self.terms() {
            builder.push(term.exponents().map(|(v, e)| (rename(v), e)), term.coefficient().clone());
        }
        builder.finish()
    }

    /// The polynomial with `value` in the place of `v`.
    pub fn substitute(&self, v: Var, value: &Self, cx: &Context) -> Result<Self> {
        self.substitute_fraction(v, value, &Self::one(self.field()), cx)
    }

    /// The polynomial at `v = numerator / denominator`, times `denominator` to its degree in `v`.
    pub(crate) fn substitute_fraction(
        &self,
        v: Var,
        numerator: &Self,
        denominator: &Self,
        cx: &Context,
    ) -> Result<Self> {
        horner(&mut self.coefficients(v).into_iter(), self.operand(numerator)?, self.operand(denominator)?, cx)
    }

    /// The polynomial at the given values of some variables, times a non-zero constant that clears denominators.
    ///
    /// Fails as [`Error::Invalid`] if the characteristic divides a denominator.
    pub fn specialize(&self, values: &[(Var, BigRational)], cx: &Context) -> Result<Self> {
        values.iter().try_fold(self.clone(), |p, (v, value)| {
            let [numerator, denominator] =
                [value.numer(), value.denom()].map(|n| Self::constant(self.field(), Int::from(n.clone())));
            if denominator.is_zero() {
                return Err(Error::Invalid(format!("the characteristic divides the denominator of {value}")));
            }
            p.substitute_fraction(*v, &numerator, &denominator, cx)
        })
    }
}

/// The sum of coefficients times falling powers of a fraction, times `denominator` to the first exponent.
pub(crate) fn horner(
    terms: &mut dyn Iterator<Item = (u32, Poly)>,
    numerator: &Poly,
    denominator: &Poly,
    cx: &Context,
) -> Result<Poly> {
    let Some((mut degree, mut sum)) = terms.next() else { return Ok(Poly::zero(numerator.field())) };
    let mut scale = Poly::one(sum.field());
    for (exponent, coefficient) in terms {
        cx.charge(100 + 30 * (sum.term_count() + coefficient.term_count()))?;
        scale = scale.mul(&denominator.pow(degree - exponent, cx)?, cx)?;
        sum = &sum.mul(&numerator.pow(degree - exponent, cx)?, cx)? + &coefficient.mul(&scale, cx)?;
        degree = exponent;
    }
    sum.mul(&numerator.pow(degree, cx)?, cx)
}
