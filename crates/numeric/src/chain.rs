//! Zero-dimensional regular chains, and elimination through them.

use std::ops::Range;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Field, Poly, Result, Var};

/// The equation at the place `v` has the main variable `v`.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Chain(Vec<Poly>);

pub(crate) fn not_regular() -> Error {
    Error::Invalid("a chain is not regular: an initial vanishes at a solution of the equations below it".into())
}

impl Chain {
    /// The chain of these equations, greatest first, with `variables` renumbered from 0.
    pub(crate) fn new(equations: &[Poly], variables: &Range<Var>, field: Field) -> Result<Self> {
        let mains = equations.iter().rev().map(Poly::main_variable);
        let fits = |p: &Poly| p.field() == field && p.degrees().all(|(v, _)| variables.contains(&v));
        if !mains.eq(variables.clone().map(Some)) || !equations.iter().all(fits) {
            let rule =
                "a chain needs one equation for each variable, greatest first, in one field and no other variable";
            return Err(Error::Invalid(rule.into()));
        }
        Ok(Self(equations.iter().rev().map(|p| p.rename(|v| v - variables.start).normalized()).collect()))
    }

    pub(crate) fn equations(&self) -> &[Poly] {
        &self.0
    }

    /// The part where `v` is a root of `factor`, which divides its equation and has no other variable.
    ///
    /// A `value`, the root of a linear factor, is put into the equations above.
    pub(crate) fn restrict(&self, v: Var, factor: Poly, value: Option<&BigRational>, cx: &Context) -> Result<Self> {
        let mut equations = self.0.clone();
        equations[v] = factor;
        let Some(value) = value else { return Ok(Self(equations)) };
        for p in equations[v + 1..].iter_mut().filter(|p| p.degree(v) > 0) {
            let special = p.specialize(&[(v, value.clone())], cx)?;
            if (special.main_variable(), special.main_degree()) != (p.main_variable(), p.main_degree()) {
                return Err(not_regular());
            }
            *p = special.normalized();
        }
        Ok(Self(equations))
    }

    /// The iterated resultant of `p` by the equations below the variable `end`, up to a constant.
    ///
    /// That is the product of powers of `p` at all their solutions.
    pub(crate) fn eliminate(&self, p: &Poly, end: Var, cx: &Context) -> Result<Poly> {
        let mut p = p.clone();
        for v in (0..end).rev() {
            if p.degree(v) == 0 {
                continue;
            }
            for (w, equation) in self.0[..=v].iter().enumerate().rev() {
                if p.degree(w) >= equation.main_degree() {
                    p = p.pseudo_remainder(equation, w, cx)?.normalized();
                }
            }
            if p.degree(v) > 0 {
                p = p.resultant(&self.0[v], v, cx)?.normalized();
            }
        }
        Ok(p)
    }

    /// Fails unless the initial of the equation of `v` vanishes at no solution of the equations below.
    pub(crate) fn check_initial(&self, v: Var, cx: &Context) -> Result<()> {
        if self.eliminate(&self.0[v].initial(), v, cx)?.is_zero() { Err(not_regular()) } else { Ok(()) }
    }
}
