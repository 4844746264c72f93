//! A formula with the names of its variables.

use std::collections::BTreeMap;

use ctd_formula::{Formula, Signs};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Error, Poly, Result, Ring, Var};

/// A formula with the names of its variables.
///
/// The free variables are those of its ring. Each bound one has a greater number, which no other quantifier uses for
/// another variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    ring: Ring,
    formula: Formula,
    bound: BTreeMap<Var, String>,
    is_real: bool,
}

impl Statement {
    /// Fails as [`Error::Invalid`] if a free variable is not of the ring, a bound one is, a variable has no name, or
    /// the signs or the field do not fit the domain.
    pub fn new(ring: Ring, formula: Formula, bound: BTreeMap<Var, String>, is_real: bool) -> Result<Self> {
        let count = ring.variable_count();
        let is_named =
            |p: &Poly| p.field() == ring.field() && p.degrees().all(|(v, _)| v < count || bound.contains_key(&v));
        if formula.free_variables().last() >= Some(&count) || bound.keys().next().is_some_and(|&v| v < count) {
            return Err(Error::Invalid("the free variables of a formula are not those of its ring".into()));
        }
        if !formula.polynomials().iter().all(is_named) || is_real && ring.field().characteristic() > 0 {
            return Err(Error::Invalid("a formula has another field than its ring, or a variable with no name".into()));
        }
        if !is_real {
            formula.map_atoms(|atom| match atom.signs() {
                Signs::ZERO => Ok(Formula::constant(true)),
                _ => Err(Error::Invalid("complex numbers have no order".into())),
            })?;
        }
        Ok(Self { ring, formula, bound, is_real })
    }

    /// The ring of the free variables.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The formula.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The bound variables, rising.
    pub fn bound_variables(&self) -> impl DoubleEndedIterator<Item = Var> {
        self.bound.keys().copied()
    }

    /// The name of a bound variable, unless it is empty. Two may have the same.
    pub fn bound_name(&self, v: Var) -> Option<&str> {
        self.bound.get(&v).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// Whether the variables are real numbers, rather than elements of an algebraic closure.
    pub fn is_real(&self) -> bool {
        self.is_real
    }

    /// The statement in a ring that is no larger, with `change` applied to every polynomial. That must keep signs and
    /// bound variables. Fails as [`new`](Self::new) does.
    pub fn map(&self, ring: Ring, mut change: impl FnMut(&Poly) -> Result<Poly>) -> Result<Self> {
        let formula = self.formula.map_atoms(|atom| Ok(Formula::atom(&change(atom.polynomial())?, atom.signs())))?;
        Self::new(ring, formula, self.bound.clone(), self.is_real)
    }

    /// The statement with only the free variables that `is_kept` picks. The others must not occur.
    pub(crate) fn narrowed(&self, is_kept: impl Fn(Var) -> bool) -> Result<Self> {
        let count = self.ring.variable_count();
        let kept: Vec<Var> = (0..count).filter(|&v| is_kept(v)).collect();
        let ring = Ring::new(kept.iter().rev().map(|&v| self.ring.name(v)), self.ring.field())?;
        self.map(ring, |p| Ok(p.rename(|v| kept.binary_search(&v).unwrap_or(v))))
    }
}
