//! Intersect, the step that takes an equation down the chain.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result, Var};

use crate::accelerators::image::Evidence;
use crate::triade::branch::LiftKind;
use crate::triade::regularize::Probe;
use crate::triade::step::{EMPTY, Step};
use crate::{Branch, Search};

impl Branch {
    /// Works the equation `p` into the chain, which is complete up to its main variable.
    pub(crate) fn intersect(mut self, p: Poly, search: &Search, cx: &Context) -> Result<Step> {
        if p.is_constant() {
            return if p.is_zero() { Ok(Step::Next(self)) } else { EMPTY };
        }
        search.admit(&p)?;
        if self.vanishes(&p, cx)? {
            return Ok(Step::Next(self));
        }
        if self.chain.is_finite(&p, Var::MAX) {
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

        let factors = self.open_factors(&p, cx)?;
        let [p] = &factors[..] else {
            return Ok(self.for_each_factor(factors, Self::require));
        };
        let v = p.main_variable().ok_or(Error::Internal("a factor is constant"))?;
        if p.term_count() >= cx.policy().worth_factoring && !self.zeros.contains(p) {
            self.zeros.push(p.clone());
        }
        let simpler = match self.chain.equation(v).filter(|equation| equation.degree(v) <= p.degree(v)) {
            Some(equation) => search.admit(equation).and_then(|()| p.sparse_remainder(equation, cx))?.normalized(),
            None if self.vanishes(&p.initial(), cx)? => p.tail().normalized(),
            None => self.chain.shrink(p, cx)?,
        };
        if simpler != *p {
            self.require(simpler);
            return Ok(Step::Next(self));
        }
        self.eliminate(p, v, search, cx)
    }

    /// Takes in `p`, which cannot be simplified further: by a resultant if its main variable `v` has an equation,
    /// and otherwise as the equation for it.
    fn eliminate(mut self, p: &Poly, v: Var, search: &Search, cx: &Context) -> Result<Step> {
        let better = if v < search.reorder_below { self.better_variable(p, cx)? } else { None };
        if let (Some(equation), None) = (self.chain.equation(v).cloned(), better) {
            search.admit_pair(&equation, p)?;
            tracing::trace!(degrees = ?(equation.main_degree(), p.main_degree()), "subresultants");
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
}
