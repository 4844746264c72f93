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

/// The chain, and the factors of the discriminant. Fails as unsupported unless the smallest unknown tells the generic
/// solutions apart, and they are simple and finitely many.
pub(super) fn chain(basis: &Basis, problem: Problem<'_>, cx: &Context) -> Result<(RegularSystem, Vec<Poly>)> {
    let refusal = || Error::Unsupported("the smallest unknown does not tell the solutions apart".into());
    let (space, z, top) = (&basis.space, problem.floor(), problem.system.ring().variable_count());
    if !basis.is_finite() || z == top {
        return Err(refusal());
    }
    let mut quotient = Quotient::new(basis, super::LARGEST, cx)?;
    let variables: Vec<Monomial> = (z + 1..top).map(|v| space.variable(v)).collect();
    let (falling, traces) = quotient.characteristic(&space.variable(z), &variables, cx)?;
    let in_z = |falling: &[Poly]| Poly::from_dense(space.field, z, &falling.iter().rev().cloned().collect::<Vec<_>>());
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
    let equations = [vec![f.normalized()], cx.map(z + 1..top, equation)?].concat();
    let start = cx.work();
    // A polynomial in a power of `z` has a multiple root where it has one in that power, or has the root 0.
    let (stride, mut factors) = (f.exponent_gcd(z), Vec::new());
    let base = f.deflated(z, stride);
    let discriminant = cx.stage("discriminant", || base.resultant(&base.derivative(z), z, cx))?;
    let patience = cx.work().saturating_sub(start) + cx.policy().first_work;
    for p in [discriminant].into_iter().chain((stride > 1).then(|| f.coefficient(z, 0))) {
        factors.extend(quotient.open_factors(&p, patience, cx)?);
    }
    let chain = RegularChain::new(equations, cx)?;
    Ok((RegularSystem::new(chain, &problem.upper_inequations(cx)?, cx)?, factors))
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
