//! Puts numbers in place of some variables, and closes up the others.

use ctd_formula::{RealPiece, RealSystem};
use ctd_input::Statement;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Int, Piece, Poly, Ring, System, Var};

use super::problem::{Domain, Problem};
use super::values::Values;
use crate::error::Result;
use crate::polynomial::{Polynomial, power};

pub(crate) struct Substitution {
    /// The variables that are left.
    pub(crate) ring: Ring,
    /// By rising variable of the ring before.
    pub(crate) values: Vec<(Var, BigRational)>,
}

impl Substitution {
    pub(crate) fn new(values: &Values, ring: &Ring, cx: &Context) -> Result<Self> {
        let values = values.of_some(ring, cx)?;
        let left = (0..ring.variable_count()).rev().filter(|v| !values.contains_key(v)).map(|v| ring.name(v));
        Ok(Self { ring: Ring::new(left, ring.field())?, values: values.into_iter().collect() })
    }

    /// The one that gives these values, greatest first, to the smallest variables.
    pub(crate) fn of_smallest(values: &[BigRational], ring: &Ring) -> Result<Self> {
        let left = Ring::new(ring.names().take(ring.variable_count() - values.len()), ring.field())?;
        Ok(Self { ring: left, values: values.iter().rev().cloned().enumerate().collect() })
    }

    /// The number of variables below `v` that are left.
    fn place(&self, v: Var) -> Var {
        v - self.values.partition_point(|&(fixed, _)| fixed < v)
    }

    /// `p` at the values, times the power of each one's denominator that clears it.
    fn poly(&self, p: &Poly, cx: &Context) -> ctd_poly::Result<Poly> {
        let own: Vec<_> = self.values.iter().filter(|&&(v, _)| p.degree(v) > 0).cloned().collect();
        Ok(p.specialize(&own, cx)?.rename(|v| self.place(v)))
    }

    pub(crate) fn piece(&self, piece: &Piece, cx: &Context) -> Result<Piece> {
        Ok(piece.map(|p| self.poly(p, cx))?)
    }

    pub(crate) fn system(&self, system: &System, cx: &Context) -> ctd_poly::Result<System> {
        System::new(
            self.ring.clone(),
            self.place(system.parameter_count()),
            system.relations().map(|p| self.poly(p, cx))?,
        )
    }

    pub(crate) fn real_piece(&self, piece: &RealPiece, cx: &Context) -> ctd_poly::Result<RealPiece> {
        piece.map(|p| self.poly(p, cx))
    }

    pub(crate) fn real_system(&self, system: &RealSystem, cx: &Context) -> ctd_poly::Result<RealSystem> {
        RealSystem::new(
            self.ring.clone(),
            self.place(system.parameter_count()),
            self.real_piece(system.relations(), cx)?,
        )
    }

    pub(crate) fn problem(&self, problem: &Problem, cx: &Context) -> Result<Problem> {
        Ok(match &problem.domain {
            Domain::Complex(system) => self.system(system, cx)?.into(),
            Domain::Real(system) => self.real_system(system, cx)?.into(),
        })
    }

    /// The bound variables keep their numbers.
    pub(crate) fn statement(&self, statement: &Statement, cx: &Context) -> ctd_poly::Result<Statement> {
        let end = statement.ring().variable_count();
        let place = |v| if v < end { self.place(v) } else { v };
        statement.map(self.ring.clone(), |p| Ok(p.specialize(&self.values, cx)?.rename(place)))
    }

    /// The exact value of `p / denominator`, which is a polynomial in the ring of `system`.
    pub(crate) fn polynomial(&self, system: &System, p: &Poly, denominator: &Int, cx: &Context) -> Result<Polynomial> {
        let (mut p, mut denominator) = (p.clone(), denominator.clone());
        for value @ (v, number) in &self.values {
            denominator = &denominator * &power(number.denom().clone().into(), p.degree(*v), cx)?;
            p = p.specialize(std::slice::from_ref(value), cx)?;
        }
        let parameters = self.place(system.parameter_count());
        Polynomial::integral(&self.ring, parameters, &p.rename(|v| self.place(v))).over(&denominator, cx)
    }
}
