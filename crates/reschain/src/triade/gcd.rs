//! GCD, the step that builds the chain up again: a gcd is chosen, factored, simplified and made square-free.

use std::sync::Arc;

use ctd_poly::{Context, Poly, Result, Var};

use crate::accelerators::image::Evidence;
use crate::accelerators::modular::Answer;
use crate::accelerators::sampler::Question;
use crate::triade::branch::{Lift, LiftKind};
use crate::triade::regularize::Probe;
use crate::triade::step::Step;
use crate::{Branch, Search};

impl Branch {
    /// Brings the least variable that waits for its equation one step nearer to it.
    pub(crate) fn lift(self, lift: Lift, search: &Search, cx: &Context) -> Result<Step> {
        let Lift { variable: v, poly, kind } = lift;
        search.admit(&poly)?;
        match kind {
            LiftKind::Gcd { candidates, next } => self.choose_gcd(v, poly, (candidates, next), search, cx),
            LiftKind::New => self.factor(v, &poly, cx),
            LiftKind::Factored => self.simplify(v, poly, search, cx),
        }
    }

    /// The next candidate is the gcd where its initial does not vanish, and a later one where it does.
    fn choose_gcd(
        mut self,
        v: Var,
        equation: Poly,
        (candidates, next): (Arc<[Poly]>, usize),
        search: &Search,
        cx: &Context,
    ) -> Result<Step> {
        // Past the last candidate, the other polynomial vanishes identically.
        let Some(gcd) = candidates.get(next).cloned() else {
            return Ok(self.continue_with(v, equation, LiftKind::Factored));
        };
        let (principal, later) = (gcd.initial(), LiftKind::Gcd { candidates, next: next + 1 });
        search.admit(&principal)?;
        if self.vanishes(&principal, cx)? {
            return Ok(self.continue_with(v, equation, later));
        }
        let mut degenerate = self.split_off_zeros(&principal, cx)?;
        degenerate.iter_mut().for_each(|branch| branch.replace(v, equation.clone(), later.clone()));
        self.replace(v, gcd, LiftKind::New);
        Ok(self.and(degenerate))
    }

    /// The factors free of `v` divide the initial, and so do the initials of the others: none of them vanishes.
    fn factor(mut self, v: Var, p: &Poly, cx: &Context) -> Result<Step> {
        let mut factors = self.open_factors(p, cx)?;
        factors.retain(|f| f.main_variable() == Some(v));
        for f in &factors {
            self.exclude(&f.initial(), true, cx)?;
        }
        if let [factor] = &factors[..] {
            return Ok(self.continue_with(v, factor.clone(), LiftKind::Factored));
        }
        Ok(self.for_each_factor(factors, |part, f| part.replace(v, f, LiftKind::Factored)))
    }

    /// Where that pays, reduces `p`, and over finitely many points makes its initial a number.
    fn simplify(mut self, v: Var, p: Poly, search: &Search, cx: &Context) -> Result<Step> {
        if let Some(rest) = self.without_vanishing_coefficients(&p, v, cx)? {
            return Ok(self.continue_with(v, rest, LiftKind::New));
        }
        let mut simpler = self.chain.shrink(&p, cx)?;
        let is_normal = self.chain.is_reduced(&simpler) && simpler.initial().is_constant();
        if !is_normal && self.chain.is_finite(&simpler, v) {
            match self.chain.answer(Question::Monic, &simpler, search.evaluations(), cx)? {
                Some(Answer::Normal(normal)) => simpler = normal,
                Some(Answer::Factor(factor)) => {
                    self.replace(v, simpler, LiftKind::New);
                    return self.split(&factor, cx).map(Step::Parts);
                }
                _ => {}
            }
        }
        if simpler == p {
            self.attach_square_free(v, p, search, cx)
        } else {
            Ok(self.continue_with(v, simpler, LiftKind::New))
        }
    }

    /// What is left of `p`, if some of its coefficients vanish on a non-linear chain. That may have factors, which a
    /// remainder would hide in an algebraic extension.
    fn without_vanishing_coefficients(&self, p: &Poly, v: Var, cx: &Context) -> Result<Option<Poly>> {
        if p.degree(v) < 3 || self.chain.degree() == 1 || self.chain.is_reduced(p) {
            return Ok(None);
        }
        let (mut rest, x) = (None, Poly::variable(p.field(), v));
        for (exponent, c) in p.coefficients(v).into_iter().filter(|&(exponent, _)| exponent < p.degree(v)) {
            if self.chain.evidence(&c, cx)? == Evidence::Vanishes && self.vanishes(&c, cx)? {
                rest = Some(rest.as_ref().unwrap_or(p) - &c.mul(&x.pow(exponent, cx)?, cx)?);
            }
        }
        Ok(rest)
    }

    fn attach_square_free(mut self, v: Var, p: Poly, search: &Search, cx: &Context) -> Result<Step> {
        // Factoring has left no repeated factor over the rational functions of the free variables.
        let doubtful = p.degree(v) > 1 && !self.chain.is_free(&p);
        let separant = doubtful.then(|| p.derivative(v));
        self.attach(p);
        match separant.map(|separant| self.chain.probe(&separant, search, cx)).transpose()? {
            Some(Probe::Split(factor)) => self.split(&factor, cx).map(Step::Parts),
            _ => Ok(Step::Next(self)),
        }
    }

    fn continue_with(mut self, v: Var, p: Poly, kind: LiftKind) -> Step {
        self.replace(v, p, kind);
        Step::Next(self)
    }
}
