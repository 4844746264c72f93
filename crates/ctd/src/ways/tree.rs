//! Cases by the degrees of polynomials in one unknown, on regions that stay plain conditions.

use ctd_constructible::internal::has_point;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, Var};
use ctd_reschain::{RegularChain, RegularSystem};

use crate::cells::{Above, Cell};
use crate::problem::Problem;
use crate::region::{Region, tidy, zeros};

/// A system without inequations, after the unknowns that it gives outright are put in.
pub(super) struct Tree<'a> {
    problem: Problem<'a>,
    /// The unknowns that are left, the greatest first.
    pub(super) unknowns: Vec<Var>,
    /// The smallest of them.
    pub(super) z: Var,
    pub(super) equations: Vec<Poly>,
    /// The equations that give the other unknowns.
    solved: Vec<Poly>,
}

impl<'a> Tree<'a> {
    /// Fails as unsupported on an inequation, or unless so many unknowns are left.
    pub(super) fn new(problem: Problem<'a>, count: usize, cx: &Context) -> Result<Self> {
        let refusal = || Error::Unsupported("the system has no cases by degrees".into());
        let (relations, mut solved) = (problem.system.relations(), Vec::new());
        if !relations.inequations.is_empty() {
            return Err(refusal());
        }
        let mut equations = relations.equations.clone();
        let is_solved =
            |p: &Poly| p.main_variable() >= Some(problem.floor()) && p.main_degree() == 1 && p.initial().is_constant();
        while let Some(place) = equations.iter().position(is_solved) {
            let own = equations.remove(place);
            equations = equations.iter().map(|p| p.sparse_remainder(&own, cx)).collect::<Result<_>>()?;
            solved.push(own);
        }
        let all = (problem.floor()..problem.system.ring().variable_count()).rev();
        let unknowns: Vec<Var> = all.filter(|&v| solved.iter().all(|p| p.main_variable() != Some(v))).collect();
        let &z = unknowns.last().filter(|_| unknowns.len() == count).ok_or_else(refusal)?;
        Ok(Self { problem, unknowns, z, equations, solved })
    }

    /// The region, unless it is proven empty.
    fn possible(&self, region: &Piece, cx: &Context) -> Result<Option<Piece>> {
        let Some(region) = tidy(region, cx)? else { return Ok(None) };
        let patience = self.problem.patience(cx).unwrap_or(u64::MAX);
        Ok((cx.attempt(patience, |cx| has_point(&region, cx))? != Some(false)).then_some(region))
    }

    /// The parts of a region where the leading coefficient of `p` does not vanish, and where it does.
    pub(super) fn sides(&self, region: &Piece, p: &Poly, cx: &Context) -> Result<[Option<Piece>; 2]> {
        let c = p.coefficient(self.z, p.degree(self.z));
        let sides = [Piece::new(Vec::new(), vec![c.clone()]), zeros(&c)];
        let mut found = cx.map_if(false, sides, |side, cx| self.possible(&region.meet(&side), cx))?.into_iter();
        Ok([found.next().flatten(), found.next().flatten()])
    }

    /// `p` without its powers of `z` from `length` on.
    pub(super) fn truncated(&self, p: &Poly, length: u32) -> Result<Poly> {
        let dense = p.to_dense(self.z)?;
        Ok(Poly::from_dense(p.field(), self.z, &dense[..dense.len().min(length as usize)]))
    }

    /// A partition of a region by the degree of `p`, each part with `p` up to that degree.
    pub(super) fn degrees(&self, p: &Poly, region: Piece, cx: &Context) -> Result<Vec<(Piece, Poly)>> {
        let (mut parts, mut rest, mut p) = (Vec::new(), Some(region), p.clone());
        while let Some(region) = rest.take() {
            if p.is_zero() {
                parts.push((region, p));
                break;
            }
            let [off, on] = self.sides(&region, &p, cx)?;
            parts.extend(off.map(|off| (off, p.clone())));
            (rest, p) = (on, self.truncated(&p, p.degree(self.z))?);
        }
        Ok(parts)
    }

    /// Where `p` keeps its degree, its gcd with `q` is the first of these that does too, or else `p`.
    pub(super) fn candidates(&self, p: &Poly, q: &Poly, cx: &Context) -> Result<Vec<Poly>> {
        let (z, mut candidates) = (self.z, Vec::new());
        if !q.is_zero() && p.degree(z) > 0 {
            candidates.extend(if q.degree(z) > 0 { p.subresultants(q, z, cx)?.regular().to_vec() } else { Vec::new() });
            candidates.extend((q.degree(z) < p.degree(z)).then(|| q.clone()));
        }
        Ok(candidates)
    }

    /// The cell of chains for the greatest of the unknowns that are left. `None` if the region is empty, as it is if one
    /// of them is a regular chain nowhere.
    pub(super) fn cell(&self, region: &Piece, chains: Vec<Vec<Poly>>, cx: &Context) -> Result<Option<Cell>> {
        let mut systems = Vec::new();
        for chain in chains {
            if !chain.iter().zip(&self.unknowns).all(|(t, &v)| t.main_variable() == Some(v)) {
                return Ok(None);
            }
            let own = chain.iter().map(|t| self.problem.primitive(t, cx)).collect::<Result<Vec<_>>>()?;
            let equations = own.into_iter().chain(self.solved.iter().map(Poly::normalized));
            match RegularChain::new(equations, cx).and_then(|chain| RegularSystem::new(chain, &[], cx)) {
                Err(Error::Invalid(_)) => return Ok(None),
                system => systems.push(system?),
            }
        }
        let region = Region::of_conditions(std::slice::from_ref(region), self.problem.patience(cx), cx)?;
        Ok(Some(Cell { region, above: Above::Chains(systems) }))
    }
}
