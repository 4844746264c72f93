//! The number of distinct solutions from one unknown whose powers span the algebra.
//!
//! They do where their determinant does not vanish. There the solutions are as many as the roots of the characteristic
//! polynomial, so that each number takes one principal subresultant coefficient, and not a minor for each staircase.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result, Var};
use ctd_reschain::internal::Chart;

use super::Basis;
use super::determinant::determinant;
use super::hermite::Minors;
use super::quotient::{Fractions, Quotient};

/// Each unknown gets this many first rounds of work for its determinant.
const TURNS: u64 = 4;

/// An unknown whose powers span the algebra off a few short hypersurfaces, and those.
pub(super) fn find(basis: &Basis, base: &Chart, cx: &Context) -> Result<Option<(Var, Vec<Poly>)>> {
    let (space, policy) = (&basis.space, cx.policy());
    let factors = |v: Var, cx: &Context| {
        let mut quotient = Quotient::without_traces(basis, super::LARGEST)?;
        let (size, mut rows) = (quotient.monomials.len() as i64, Vec::new());
        for exponent in 0..size {
            let form = quotient.form(&space.monomial(|w| if w == v { exponent } else { 0 }), cx)?;
            rows.push(form.numerators.iter().map(|c| Fractions::whole(space.field, vec![c.clone()])).collect());
        }
        let rows: Vec<Vec<&Fractions>> = rows.iter().map(|row: &Vec<_>| row.iter().collect()).collect();
        basis.minor(&determinant(&rows, space.field, cx)?, base, u64::MAX, cx)
    };
    cx.find_first(space.variables(), |v, cx| {
        let found = cx.attempt(TURNS * policy.first_work, |cx| factors(v, cx))?.flatten();
        let is_short = |factors: &Vec<Poly>| factors.iter().all(|f| f.term_count() < policy.short_terms);
        Ok(found.filter(is_short).map(|factors| (v, factors.iter().map(|f| base.local(f)).collect())))
    })
}

/// The falling numbers of solutions where the powers of `z` span the algebra, each with its one minor.
pub(super) fn minors(
    basis: &Basis,
    z: Var,
    base: &Chart,
    cx: &Context,
) -> Result<impl FnMut(&Context) -> Result<Minors>> {
    let (falling, _) = Quotient::new(basis, super::LARGEST, cx)?.characteristic(&basis.space.variable(z), &[], cx)?;
    let rising: Vec<Poly> = falling.numerators.into_iter().rev().collect();
    let (f, start) = (Poly::from_dense(basis.space.field, z, &rising), cx.work());
    let gcds = if f.degree(z) > 1 { f.subresultants(&f.derivative(z), z, cx)?.regular().to_vec() } else { Vec::new() };
    let patience = cx.work().saturating_sub(start) / f.degree(z) as u64 + cx.policy().first_work;
    let mut gcds = gcds.into_iter();
    Ok(move |cx: &Context| {
        let Some(gcd) = gcds.next() else { return Ok((1, vec![Vec::new()])) };
        let minor = basis.minor(&gcd.coefficient(z, gcd.degree(z)), base, patience, cx)?;
        Ok(((f.degree(z) - gcd.degree(z)) as usize, Vec::from_iter(minor)))
    })
}
