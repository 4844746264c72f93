//! The generic solutions in Kronecker's form, from traces.
//!
//! The characteristic polynomial `f` of the smallest unknown `z` follows from traces. Where the
//! discriminant of `f` does not vanish, `z` takes as many values as the algebra has dimensions. Then every solution is
//! simple and has its own `z`, and each other unknown is a polynomial in traces over `f'(z)`. This form is much shorter
//! than the one with initials in the parameters alone, and needs no proof by reduction.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result, Var};
use ctd_reschain::{RegularChain, RegularSystem};

use super::Basis;
use super::element::Monomial;
use super::quotient::{Fractions, Quotient};
use crate::problem::Problem;

/// A discriminant is within reach if its degrees allow no more terms than this.
const NEAR_TERMS: u64 = 1 << 20;

/// The equations, that for the smallest unknown first.
pub(super) struct Form(Vec<Poly>);

impl Form {
    /// Fails as unsupported unless the smallest unknown tells the generic solutions apart, and they are simple and
    /// finitely many.
    pub(super) fn new(basis: &Basis, problem: Problem<'_>, cx: &Context) -> Result<Self> {
        let refusal = || Error::Unsupported("the smallest unknown does not tell the solutions apart".into());
        let (space, z, top) = (&basis.space, problem.floor(), problem.system.ring().variable_count());
        if !basis.is_finite() || z == top {
            return Err(refusal());
        }
        let mut quotient = Quotient::new(basis, super::LARGEST, cx)?;
        let variables: Vec<Monomial> = (z + 1..top).map(|v| space.variable(v)).collect();
        let (falling, traces) = quotient.characteristic(&space.variable(z), &variables, cx)?;
        let in_z =
            |falling: &[Poly]| Poly::from_dense(space.field, z, &falling.iter().rev().cloned().collect::<Vec<_>>());
        let (f, slope) = (in_z(&falling.numerators), in_z(&falling.numerators).derivative(z));
        if !RegularChain::new([f.clone()], cx)?.is_regular(&slope, cx)? {
            return Err(refusal());
        }

        let equation = |x: Var, cx: &Context| {
            if let Some(solved) = already_solved(basis, x, cx)? {
                return Ok(solved);
            }
            let own: Vec<Fractions> = traces.iter().map(|all| all[x - z - 1].clone()).collect();
            let own = Fractions::join(&own, space.field, cx)?;
            let common = own.denominator.gcd(&falling.denominator, cx)?;
            let initial = slope.mul(&own.denominator.divide_exactly(&common, cx)?, cx)?;
            let numerator = in_z(&own.numerators).mul(&falling.denominator.divide_exactly(&common, cx)?, cx)?;
            (&initial.mul(&Poly::variable(space.field, x), cx)? - &numerator).primitive_part(x, cx)
        };
        Ok(Self([vec![f.normalized()], cx.map(z + 1..top, equation)?].concat()))
    }

    pub(super) fn is_near(&self) -> bool {
        let (f, rows) = (&self.0[0], 2 * u64::from(self.0[0].main_degree()));
        let degrees = f.degrees().filter(|&(v, _)| Some(v) != f.main_variable());
        degrees.fold(1_u64, |terms, (_, degree)| terms.saturating_mul(rows * u64::from(degree))) <= NEAR_TERMS
    }

    /// The factors of the discriminant.
    pub(super) fn exceptions(&self, basis: &Basis, cx: &Context) -> Result<Vec<Poly>> {
        let (f, start) = (&self.0[0], cx.work());
        let z = f.main_variable().ok_or(Error::Internal("an algebra is 0"))?;
        // A polynomial in a power of `z` has a multiple root where it has one in that power, or has the root 0.
        let (stride, mut factors) = (f.exponent_gcd(z), Vec::new());
        let base = f.deflated(z, stride);
        let discriminant = base.resultant(&base.derivative(z), z, cx)?;
        let patience = cx.work().saturating_sub(start) + cx.policy().first_work;
        for p in [discriminant].into_iter().chain((stride > 1).then(|| f.coefficient(z, 0))) {
            factors.extend(basis.open_factors(&p, patience, cx)?);
        }
        Ok(factors)
    }

    pub(super) fn chain(&self, problem: Problem<'_>, cx: &Context) -> Result<RegularSystem> {
        RegularSystem::new(RegularChain::new(self.0.clone(), cx)?, &problem.upper_inequations(cx)?, cx)
    }
}

/// The element of the basis that gives `x` in smaller unknowns, if there is one.
fn already_solved(basis: &Basis, x: Var, cx: &Context) -> Result<Option<Poly>> {
    let found = basis.elements.iter().find(|g| *g.lead() == basis.space.variable(x));
    Ok(found
        .map(|g| g.to_poly(&basis.space, cx))
        .transpose()?
        .filter(|g| g.main_variable() == Some(x))
        .map(|g| g.normalized()))
}
