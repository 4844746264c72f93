//! Regularize: whether a polynomial is zero or regular modulo a chain, or else a place where the chain splits.

use ctd_poly::internal::deep;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result, Var};

use crate::accelerators::image::Evidence;
use crate::accelerators::modular::Answer;
use crate::accelerators::sampler::Question;
use crate::values::chain::size;
use crate::{RegularChain, Search};

/// Sampling may take one evaluation for this much of the sizes of two polynomials times the main degree.
const SIZE_PER_EVALUATION: usize = 10;

pub(crate) enum Probe {
    Zero,
    Regular,
    /// A proper factor, with a regular initial, of the chain's equation in the same main variable. It divides
    /// that equation at every zero of the equations below where its own initial does not vanish.
    Split(Poly),
}

impl RegularChain {
    pub(crate) fn probe(&self, p: &Poly, search: &Search, cx: &Context) -> Result<Probe> {
        deep(|| self.probe_top(p, search, cx))
    }

    fn probe_top(&self, p: &Poly, search: &Search, cx: &Context) -> Result<Probe> {
        let evidence = self.evidence(p, cx)?;
        if evidence == Evidence::Regular {
            return Ok(Probe::Regular);
        }
        search.admit(p)?;
        if evidence == Evidence::Vanishes && self.saturation_contains(p, cx)? {
            return Ok(Probe::Zero);
        }
        let Some((v, equation)) = p.main_variable().and_then(|v| Some((v, self.equation(v)?))) else {
            return match self.probe(&p.initial(), search, cx)? {
                Probe::Zero => self.probe(&p.tail(), search, cx),
                other => Ok(other),
            };
        };
        let size = size(p) * size(equation) * equation.degree(v) as usize;
        let finite = self.is_finite(p, Var::MAX);
        if finite || size > cx.policy().sampled_size {
            let budget =
                if finite { search.evaluations() } else { search.evaluations().min(size / SIZE_PER_EVALUATION) };
            match self.answer(Question::Unit, p, budget, cx)? {
                Some(Answer::Zero) => return Ok(Probe::Zero),
                Some(Answer::Unit) => return Ok(Probe::Regular),
                Some(Answer::Factor(factor)) => return Ok(Probe::Split(factor)),
                Some(Answer::Normal(_)) | None => {}
            }
        }
        if p.degree(v) >= equation.degree(v) {
            return self.probe(&self.shrink(&p.sparse_remainder(equation, cx)?, cx)?, search, cx);
        }
        // Resultants raise every content and repeated factor to a power, level after level.
        let factors = p.split(cx)?;
        if !matches!(factors.factors(), [(factor, 1)] if factor == p) {
            for factor in factors.distinct() {
                match self.probe(factor, search, cx)? {
                    Probe::Regular => {}
                    other => return Ok(other),
                }
            }
            return Ok(Probe::Regular);
        }
        search.admit_pair(equation, p)?;
        for gcd in equation.subresultants(p, v, cx)?.regular().iter().chain([p]) {
            match self.probe(&gcd.coefficient(v, gcd.degree(v)), search, cx)? {
                Probe::Zero => {}
                Probe::Regular if gcd.degree(v) > 0 => return Ok(Probe::Split(gcd.clone())),
                other => return Ok(other),
            }
        }
        // The gcd has a higher degree than `p`, whose coefficients therefore vanish wherever the chain does.
        self.probe(&p.tail(), search, cx)
    }
}
