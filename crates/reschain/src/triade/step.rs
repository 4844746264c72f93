//! One step of the incremental decomposition.
//!
//! The scheme is that of Chen and Moreno Maza, "Algorithms for computing triangular decompositions of polynomial
//! systems" (2011): an equation is projected down the chain by resultants, and the chain is rebuilt upwards
//! with gcds read from the same subresultants. Inequations are carried along, so that each step is an exact
//! partition, and every argument holds point by point. The pending relation with the least variable goes first.

use ctd_poly::{Context, Error, Poly, Result, Var};

use crate::triade::branch::{Branch, LiftKind};
use crate::{Chart, Search};

pub(crate) enum Step {
    /// A partition of the branch; it may have one part, or none.
    Parts(Vec<Branch>),
    Next(Branch),
    Finished(Chart),
    /// The branch lies beyond the bounds of the search.
    Deferred(Branch),
}

pub(crate) const EMPTY: Result<Step> = Ok(Step::Parts(Vec::new()));

impl Branch {
    pub(crate) fn step(mut self, search: &Search, cx: &Context) -> Result<Step> {
        if search.defers(&self) {
            return Ok(Step::Deferred(self));
        }
        let lift = self.lifts.last().map_or(Var::MAX, |lift| lift.variable);
        let ready = |p: &Poly| p.main_variable() < Some(lift);
        if let Some(place) = self.inequations.iter().take_while(|h| ready(&h.poly)).position(|h| !h.regular) {
            self.regularize_inequations(place, lift, search, cx)
        } else if let Some(p) = self.urgent.pop_if(|p| ready(p)) {
            self.intersect(p, search, cx)
        } else if let Some(lift) = self.lifts.pop() {
            self.lift(lift, search, cx)
        } else if let Some(p) = self.next_waiting(cx)? {
            self.intersect(p, search, cx)
        } else {
            Ok(Step::Finished(self.into_chart()))
        }
    }

    /// The parts where an equation of the chain becomes `factor` or its cofactor, and where neither is defined.
    pub(crate) fn split(mut self, factor: &Poly, cx: &Context) -> Result<Vec<Self>> {
        let found = factor.main_variable().and_then(|v| Some((v, self.chain.equation(v)?.clone())));
        let (v, equation) = found.ok_or(Error::Internal("a factor has no equation"))?;
        let lower = self.chain.below(v);
        let factor = lower.smaller_form(&lower.shrink(factor, cx)?.primitive_part(v, cx)?, cx)?;
        let mut undefined = self.clone();
        undefined.require(factor.initial());
        self.exclude(&factor.initial(), false, cx)?;
        let mut other = self.clone();
        other.exclude(&factor, false, cx)?;
        let cofactor = lower.quotient(&equation, &factor, cx)?;
        // The smaller form may have an initial that vanishes where the cofactor's does not.
        let smaller = lower.smaller_form(&cofactor, cx)?;
        let mut edge = if smaller == cofactor { None } else { other.split_off_zeros(&smaller.initial(), cx)? };
        edge.iter_mut().for_each(|branch| branch.replace(v, cofactor.clone(), LiftKind::New));
        other.replace(v, smaller, LiftKind::New);
        self.replace(v, factor, LiftKind::New);
        // With the initial urgent, the equation must leave the chain, or the same split would be found again.
        undefined.replace(v, equation, LiftKind::Factored);
        Ok([self, other, undefined].into_iter().chain(edge).collect())
    }

    /// One part for each factor, which keeps away from the zeros of the factors before it.
    pub(crate) fn for_each_factor(mut self, factors: Vec<Poly>, impose: impl Fn(&mut Self, Poly)) -> Step {
        let parts = factors.into_iter().map(|f| {
            let mut part = self.clone();
            self.exclude_factor(&f, false);
            impose(&mut part, f);
            part
        });
        Step::Parts(parts.collect())
    }

    /// Keeps the points where `c`, which is not 0, does not vanish, and returns the others unless plainly none.
    pub(crate) fn split_off_zeros(&mut self, c: &Poly, cx: &Context) -> Result<Option<Self>> {
        let factors = self.open_factors(c, cx)?;
        if factors.is_empty() {
            return Ok(None);
        }
        let mut zeros = self.clone();
        zeros.require(if let [factor] = &factors[..] { factor.clone() } else { c.normalized() });
        factors.iter().for_each(|f| self.exclude_factor(f, false));
        Ok(Some(zeros))
    }

    pub(crate) fn and(self, other: Option<Self>) -> Step {
        match other {
            None => Step::Next(self),
            Some(other) => Step::Parts(vec![self, other]),
        }
    }
}
