//! One step of the incremental decomposition.
//!
//! The scheme is that of Chen and Moreno Maza, "Algorithms for computing triangular decompositions of polynomial
//! systems" (2011): an equation is projected down the chain by resultants, and the chain is rebuilt upwards
//! with gcds read from the same subresultants. Inequations are carried along, so that each step is an exact
//! partition, and every argument holds point by point. The pending relation with the least variable goes first.

use ctd_poly::{Context, Error, Poly, Result, Var};

use crate::branch::{Branch, Lift, LiftKind};
use crate::image::Evidence;
use crate::modular::Answer;
use crate::probe::Probe;
use crate::sampler::Question;
use crate::{Chart, Search};

/// Inequations are rewritten modulo the chain up to this many terms; larger ones are only evaluated.
const REWRITTEN_TERMS: usize = 40;

pub(crate) enum Step {
    /// A partition of the branch; it may have one part, or none.
    Parts(Vec<Branch>),
    Next(Branch),
    Finished(Chart),
    /// The branch lies beyond the bounds of the search.
    Deferred(Branch),
}

const EMPTY: Result<Step> = Ok(Step::Parts(Vec::new()));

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

    /// Makes the inequations below `bound` regular, from `place` on, by dropping the components where one vanishes.
    fn regularize_inequations(mut self, mut place: usize, bound: Var, search: &Search, cx: &Context) -> Result<Step> {
        while let Some(h) = self.inequations.get(place).filter(|h| h.poly.main_variable() < Some(bound)) {
            if h.regular {
                place += 1;
                continue;
            }
            let h = h.poly.clone();
            if let Some(rewritten) = self.rewritten(&h, cx)? {
                if rewritten.is_zero() {
                    return EMPTY;
                }
                self.inequations.remove(place);
                self.exclude(&rewritten, false, cx)?;
                place = 0;
                continue;
            }
            match self.chain.probe(&h, search, cx)? {
                Probe::Zero => return EMPTY,
                Probe::Regular => self.inequations[place].regular = true,
                Probe::Split(factor) => return self.split(&factor, cx).map(Step::Parts),
            }
        }
        Ok(Step::Next(self))
    }

    /// The remainder of an inequation, if it is small enough to be the better form.
    fn rewritten(&self, h: &Poly, cx: &Context) -> Result<Option<Poly>> {
        if self.chain.is_reduced(h) {
            return Ok(None);
        }
        let mut rest = h.clone();
        for level in self.chain.levels.iter().rev() {
            let excess = (rest.degree(level.variable) + 1).saturating_sub(level.degree);
            if excess > 0 {
                let growth = (level.poly.term_count() - 1).saturating_pow(excess);
                if growth > 1 && growth.saturating_mul(rest.term_count()) > 10 * REWRITTEN_TERMS {
                    return Ok(None);
                }
                rest = rest.sparse_remainder(&level.poly, cx)?;
            }
        }
        Ok((rest.term_count() <= REWRITTEN_TERMS.max(h.term_count())).then_some(rest))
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
        let cofactor = equation.pseudo_divide(&factor, v, cx)?.0;
        other.replace(v, lower.smaller_form(&cofactor, cx)?, LiftKind::New);
        other.exclude(&factor, false, cx)?;
        self.replace(v, factor, LiftKind::New);
        // With the initial urgent, the equation must leave the chain, or the same split would be found again.
        undefined.replace(v, equation, LiftKind::Factored);
        Ok(vec![self, other, undefined])
    }

    /// Works the equation `p` into the chain, which is complete up to its main variable.
    fn intersect(mut self, p: Poly, search: &Search, cx: &Context) -> Result<Step> {
        if p.is_constant() {
            return if p.is_zero() { Ok(Step::Next(self)) } else { EMPTY };
        }
        search.admit(&p)?;
        if self.chain.support(&p, Var::MAX).1.is_empty() {
            return match self.chain.probe(&p, search, cx)? {
                Probe::Zero => Ok(Step::Next(self)),
                Probe::Regular => EMPTY,
                Probe::Split(factor) => {
                    self.require(p);
                    self.split(&factor, cx).map(Step::Parts)
                }
            };
        }
        if search.is_full(&self) && self.chain.evidence(&p, cx)? == Evidence::Regular {
            self.require(p);
            return Ok(Step::Deferred(self));
        }
        if self.chain.saturation_contains(&p, cx)? {
            return Ok(Step::Next(self));
        }
        let factors = self.open_factors(&p, cx)?;
        let [p] = &factors[..] else {
            return Ok(self.for_each_factor(factors, Self::require));
        };
        let v = p.main_variable().ok_or(Error::Internal("a factor is constant"))?;
        let simpler = match self.chain.equation(v).filter(|equation| equation.degree(v) <= p.degree(v)) {
            Some(equation) => search.admit(equation).and_then(|()| p.sparse_remainder(equation, cx))?.normalized(),
            None if self.chain.saturation_contains(&p.initial(), cx)? => p.tail().normalized(),
            None => self.chain.shrink(p, cx)?,
        };
        if simpler != *p {
            self.require(simpler);
            return Ok(Step::Next(self));
        }
        let better = if v < search.reorder_below { self.better_variable(p, cx)? } else { None };
        if let (Some(equation), None) = (self.chain.equation(v).cloned(), better) {
            search.admit_pair(&equation, p)?;
            tracing::trace!(v, degrees = ?(equation.main_degree(), p.main_degree()), terms = ?(equation.term_count(), p.term_count()), "subresultants");
            let subresultants = equation.subresultants(p, v, cx)?;
            self.require(subresultants.resultant().normalized());
            let candidates = subresultants.regular().iter().filter(|s| s.degree(v) > 0).chain([p]).cloned().collect();
            self.replace(v, equation, LiftKind::Gcd { candidates, next: 0 });
            return Ok(Step::Next(self));
        }
        let v = better.unwrap_or(v);
        let initial = p.coefficient(v, p.degree(v));
        let mut degenerate = self.split_off_zeros(&initial, cx)?;
        if let Some(branch) = &mut degenerate {
            let head = initial.mul(&Poly::variable(p.field(), v).pow(p.degree(v), cx)?, cx)?;
            branch.require((p - &head).normalized());
        }
        match better {
            Some(v) => self.lift_at(v, p, cx)?,
            None => self.replace(v, p.clone(), LiftKind::Factored),
        }
        Ok(self.and(degenerate))
    }

    /// One part for each factor, which keeps away from the zeros of the factors before it.
    fn for_each_factor(mut self, factors: Vec<Poly>, impose: impl Fn(&mut Self, Poly)) -> Step {
        let parts = factors.into_iter().map(|f| {
            let mut part = self.clone();
            self.exclude_factor(&f, false);
            impose(&mut part, f);
            part
        });
        Step::Parts(parts.collect())
    }

    /// Keeps the points where `c`, which is not 0, does not vanish, and returns the others unless plainly none.
    fn split_off_zeros(&mut self, c: &Poly, cx: &Context) -> Result<Option<Self>> {
        let factors = self.open_factors(c, cx)?;
        if factors.is_empty() {
            return Ok(None);
        }
        let mut zeros = self.clone();
        zeros.require(if let [factor] = &factors[..] { factor.clone() } else { c.normalized() });
        factors.iter().for_each(|f| self.exclude_factor(f, false));
        Ok(Some(zeros))
    }

    fn and(self, other: Option<Self>) -> Step {
        match other {
            None => Step::Next(self),
            Some(other) => Step::Parts(vec![self, other]),
        }
    }

    /// Gives the least variable that waits for its equation that equation.
    fn lift(mut self, lift: Lift, search: &Search, cx: &Context) -> Result<Step> {
        let Lift { variable: v, poly, kind } = lift;
        match kind {
            LiftKind::Gcd { candidates, next } => {
                // Past the last candidate, the other polynomial vanishes identically.
                let Some(gcd) = candidates.get(next).cloned() else {
                    self.replace(v, poly, LiftKind::Factored);
                    return Ok(Step::Next(self));
                };
                let later = LiftKind::Gcd { candidates, next: next + 1 };
                let principal = gcd.initial();
                search.admit(&principal)?;
                if self.chain.saturation_contains(&principal, cx)? {
                    self.replace(v, poly, later);
                    return Ok(Step::Next(self));
                }
                let mut degenerate = self.split_off_zeros(&principal, cx)?;
                degenerate.iter_mut().for_each(|branch| branch.replace(v, poly.clone(), later.clone()));
                self.replace(v, gcd, LiftKind::New);
                Ok(self.and(degenerate))
            }
            LiftKind::Factored if self.chain.is_reduced(&poly) && poly.initial().is_constant() => {
                self.attach_square_free(poly, search, cx)
            }
            LiftKind::Factored => {
                search.admit(&poly)?;
                let mut simpler = self.chain.shrink(&poly, cx)?;
                let is_normal = self.chain.is_reduced(&simpler) && simpler.initial().is_constant();
                if !is_normal && self.chain.support(&simpler, v).1.is_empty() {
                    match self.chain.answer(Question::Monic, &simpler, search.evaluations(), cx)? {
                        Some(Answer::Normal(normal)) => simpler = normal,
                        Some(Answer::Factor(factor)) => {
                            self.replace(v, simpler, LiftKind::New);
                            return self.split(&factor, cx).map(Step::Parts);
                        }
                        _ => {}
                    }
                }
                if simpler == poly {
                    return self.attach_square_free(poly, search, cx);
                }
                self.replace(v, simpler, LiftKind::New);
                Ok(Step::Next(self))
            }
            LiftKind::New => {
                search.admit(&poly)?;
                let mut factors = self.open_factors(&poly, cx)?;
                factors.retain(|f| f.main_variable() == Some(v));
                for f in &factors {
                    self.exclude(&f.initial(), true, cx)?;
                }
                if let [factor] = &factors[..] {
                    self.replace(v, factor.clone(), LiftKind::Factored);
                    return Ok(Step::Next(self));
                }
                Ok(self.for_each_factor(factors, |part, f| part.replace(v, f, LiftKind::Factored)))
            }
        }
    }

    fn attach_square_free(mut self, p: Poly, search: &Search, cx: &Context) -> Result<Step> {
        // Above linear equations the coefficients are rational functions, over which `p` has no repeated factor.
        let doubtful = p.main_degree() > 1 && self.chain.levels.iter().any(|level| p.degree(level.variable) > 0);
        let separant = p.main_variable().filter(|_| doubtful).map(|v| p.derivative(v));
        self.attach(p);
        match separant.map(|separant| self.chain.probe(&separant, search, cx)).transpose()? {
            Some(Probe::Split(factor)) => self.split(&factor, cx).map(Step::Parts),
            _ => Ok(Step::Next(self)),
        }
    }
}
