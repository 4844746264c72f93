//! Checks a comprehensive Gröbner system.
//!
//! Each region is split until one basis of the system specializes throughout a part (Kapur, Sun and Wang, 2010).
//! There the claimed polynomials must reduce to 0, and have its leading monomials among theirs.

use std::slice::from_ref;

use ctd_ideal::{Ideal, MonomialOrder, groebner_basis};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, System, Var};

use crate::cells::verify_cells;
use crate::engine::{Engine, Method};
use crate::pieces::{factors, off_zeros, on_zeros, part_at};
use crate::verdict::{Fault, Finding, Verdict};

/// A cell of a claimed comprehensive Gröbner system.
#[derive(Clone, Copy, Debug)]
pub struct BasisCell<'a> {
    /// Pieces in the parameters, whose union is the cell.
    pub region: &'a [Piece],
    /// What should specialize to a Gröbner basis.
    pub basis: &'a [Poly],
    /// The dimension of its zeros; `None` where there are none.
    pub dimension: Option<usize>,
}

/// Whether at every value of each cell its basis specializes to a Gröbner basis of the equations, saturated by the
/// inequations, of the stated dimension. The order is lexicographic if `lex`, and else graded reverse lexicographic.
pub fn verify_bases(
    system: &System,
    lex: bool,
    cells: &[BasisCell],
    unsolved: &[Piece],
    method: Method,
    cx: &Context,
) -> Result<Verdict> {
    let (ring, floor, relations) = (system.ring(), system.parameter_count(), system.relations());
    ring.check(cells.iter().flat_map(|cell| cell.basis))?;
    let (field, top) = (ring.field(), ring.variable_count());
    let order = MonomialOrder::Blocks(if lex { (floor..=top).collect() } else { vec![floor, top] });
    let mut generators = relations.equations.clone();
    for (v, h) in (top..).zip(&relations.inequations) {
        generators.push(&Poly::variable(field, v).mul(h, cx)? - &Poly::one(field));
    }
    let regions: Vec<&[Piece]> = cells.iter().map(|cell| cell.region).collect();
    let check = |place: usize, region: &Piece, engine: &dyn Engine| {
        Check { cell: cells[place], place, floor, top, order: &order, engine }.region(region, &generators)
    };
    verify_cells(system, &regions, unsolved, "bases", check, method, cx)
}

/// A monomial in the unknowns, with its coefficient in the parameters.
struct Term {
    monomial: Poly,
    coefficient: Poly,
}

struct Check<'a> {
    cell: BasisCell<'a>,
    place: usize,
    floor: Var,
    /// The variables from here up are the inverses of the inequations.
    top: Var,
    order: &'a MonomialOrder,
    engine: &'a dyn Engine,
}

impl Check<'_> {
    fn region(&self, region: &Piece, generators: &[Poly]) -> Finding {
        let (engine, cx) = (self.engine, self.engine.context());
        let mut pending = vec![(region.clone(), generators.to_vec())];
        while let Some((region, generators)) = pending.pop() {
            let basis = groebner_basis(&[&generators[..], &region.equations].concat(), self.order, cx)?;
            let (lower, upper) = part_at(&basis, self.floor);
            for g in &lower {
                for part in engine.inhabited(vec![off_zeros(&region, g)])? {
                    if let Some(fault) = self.part(&part, &[self.led(&Poly::one(g.field()))?])? {
                        return Ok(Some(fault));
                    }
                }
            }
            let mut open = on_zeros(&region, &lower);
            if engine.is_empty(&open)? {
                continue;
            }
            // The basis rises, so a leading monomial comes after those that divide it.
            let mut minimal: Vec<(Term, Poly)> = Vec::new();
            for g in &upper {
                let (lead, g) = self.led(g)?;
                if !minimal.iter().any(|(known, _)| divides(&known.monomial, &lead.monomial)) {
                    minimal.push((lead, g));
                }
            }
            for f in factors(minimal.iter().map(|(lead, _)| &lead.coefficient), cx)? {
                let special = engine.inhabited(vec![on_zeros(&open, from_ref(&f))])?;
                pending.extend(special.into_iter().map(|part| (part, basis.clone())));
                open = off_zeros(&open, &f);
            }
            minimal.retain(|(_, g)| g.main_variable() < Some(self.top));
            if !engine.is_empty(&open)?
                && let Some(fault) = self.part(&open, &minimal)?
            {
                return Ok(Some(fault));
            }
        }
        Ok(None)
    }

    /// What is wrong on a part that has a point, throughout which `right` is a minimal basis with these leading terms.
    fn part(&self, part: &Piece, right: &[(Term, Poly)]) -> Finding {
        let (cell, cx) = (self.place + 1, self.engine.context());
        for (i, g) in self.cell.basis.iter().enumerate() {
            if let Some(bad) = self.outside_ideal(g, part, right)? {
                let reason = || format!("polynomial {} of the basis of cell {cell} is not in the ideal", i + 1);
                return Ok(Fault::on(vec![bad], self.floor, reason));
            }
        }
        let claimed = self.cell.basis.iter().map(|g| self.terms(g)).collect::<Result<Vec<_>>>()?;
        for (lead, _) in right {
            let leading = |terms: &Vec<Term>| {
                let place = terms.iter().position(|term| term.monomial == lead.monomial)?;
                let greater = terms[..place].iter().map(|term| term.coefficient.clone()).collect();
                Some(Piece::new(greater, vec![terms[place].coefficient.clone()]))
            };
            let mut bad = vec![part.clone()];
            for led in claimed.iter().filter_map(leading) {
                let failing = led.equations.iter().map(|c| Piece::new(Vec::new(), vec![c.clone()]));
                let failing: Vec<Piece> = failing.chain([Piece::new(led.inequations.clone(), Vec::new())]).collect();
                bad = self.engine.inhabited(bad.iter().flat_map(|a| failing.iter().map(|b| a.meet(b))).collect())?;
            }
            if !bad.is_empty() {
                let reason = || format!("the basis of cell {cell} lacks a leading monomial of the ideal");
                return Ok(Fault::on(bad, self.floor, reason));
            }
        }
        let leads: Vec<Poly> = right.iter().map(|(lead, _)| lead.monomial.clone()).collect();
        let dimension = match leads.first() {
            Some(lead) => Ideal::new(lead.field(), &leads, cx)?.dimension(self.top, cx)?,
            None => Some(self.top),
        };
        let actual = dimension.map(|d| d - self.floor);
        if actual == self.cell.dimension {
            return Ok(None);
        }
        let [actual, claimed] = [actual, self.cell.dimension].map(|d| d.map_or("-1".into(), |d| d.to_string()));
        let reason = || format!("the solutions above cell {cell} have dimension {actual}, not {claimed}");
        Ok(Fault::on(vec![part.clone()], self.floor, reason))
    }

    /// Values in `part` at which `g` does not reduce to 0, if there are any.
    fn outside_ideal(&self, g: &Poly, part: &Piece, right: &[(Term, Poly)]) -> Result<Option<Piece>> {
        let (cx, mut rest) = (self.engine.context(), g.clone());
        while !rest.is_zero() {
            let (Term { monomial, coefficient }, _) = self.led(&rest)?;
            let Some((lead, reducer)) = right.iter().find(|(lead, _)| divides(&lead.monomial, &monomial)) else {
                let bad = off_zeros(part, &coefficient);
                if !self.engine.is_empty(&bad)? {
                    return Ok(Some(bad));
                }
                rest = &rest - &monomial.mul(&coefficient, cx)?;
                continue;
            };
            let common = coefficient.gcd(&lead.coefficient, cx)?;
            let shift =
                monomial.divide_exactly(&lead.monomial, cx)?.mul(&coefficient.divide_exactly(&common, cx)?, cx)?;
            rest = &rest.mul(&lead.coefficient.divide_exactly(&common, cx)?, cx)? - &reducer.mul(&shift, cx)?;
            rest = rest.normalized();
        }
        Ok(None)
    }

    /// `p`, which is not 0, after its leading term.
    fn led(&self, p: &Poly) -> Result<(Term, Poly)> {
        Ok((self.terms(p)?.into_iter().next().ok_or(Error::Internal("0 has no leading term"))?, p.clone()))
    }

    /// The terms of `p`, falling.
    fn terms(&self, p: &Poly) -> Result<Vec<Term>> {
        let (cx, field) = (self.engine.context(), p.field());
        let (mut pending, mut terms) = (vec![(Poly::one(field), p.clone())], Vec::new());
        while let Some((monomial, coefficient)) = pending.pop() {
            let Some(v) = coefficient.main_variable().filter(|&v| v >= self.floor) else {
                terms.extend((!coefficient.is_zero()).then_some(Term { monomial, coefficient }));
                continue;
            };
            for (exponent, c) in coefficient.coefficients(v) {
                pending.push((monomial.mul(&Poly::variable(field, v).pow(exponent, cx)?, cx)?, c));
            }
        }
        terms.sort_by(|a, b| self.order.compare(b.monomial.term(0), a.monomial.term(0)));
        Ok(terms)
    }
}

fn divides(monomial: &Poly, multiple: &Poly) -> bool {
    monomial.degrees().all(|(v, exponent)| exponent <= multiple.degree(v))
}
