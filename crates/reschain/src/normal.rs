//! The normal form of an equation over a chain: reduced, primitive, and with an initial in the free variables.
//!
//! It depends only on the roots of the equation, not on the eliminations that led to it. So it is small when they
//! are simple, and its initial vanishes only where it must.

use ctd_poly::{Context, Error, Poly, Result, Var};

use crate::bounds::within_bounds;
use crate::modular::Answer;
use crate::sampler::Question;
use crate::{RegularChain, Search};

/// Pseudo-division is used up to this many terms, and three times as many for each free variable, since sampling
/// is dense. Set on the `ctd2007` systems.
const EXACT_TERMS: usize = 15;
/// A polynomial with fewer terms is not worth a search for a smaller form.
const SHORT_ENOUGH: usize = 10;
/// A normal form that takes more evaluations than this for each term of a polynomial is not the smaller one.
const EVALUATIONS_PER_TERM: usize = 10;

impl RegularChain {
    /// The normal form of `p`, unless it takes more than about `effort` evaluations to find.
    ///
    /// The main variable of `p` is above the chain, and its initial is regular. At every zero of the chain where
    /// neither initial vanishes, the two have the same roots.
    #[doc(hidden)]
    pub fn normal_form(&self, p: &Poly, effort: usize, cx: &Context) -> Result<Option<Poly>> {
        let free = self.support(p, p.main_variable().unwrap_or(0)).map_or(0, |(_, free)| free.len());
        let terms = EXACT_TERMS * 3_usize.pow(free.min(6) as u32);
        if let Some(normal) = within_bounds(self.exact_normal_form(p, &Search::bounded(terms), cx))? {
            return Ok(Some(normal));
        }
        Ok(match self.answer(Question::Monic, p, effort, cx)? {
            Some(Answer::Normal(normal)) => Some(normal),
            _ => None,
        })
    }

    /// The normal form by pseudo-division, which is quicker than sampling for small polynomials.
    fn exact_normal_form(&self, p: &Poly, search: &Search, cx: &Context) -> Result<Poly> {
        let (Some(v), mut p) = (p.main_variable(), p.clone()) else { return Ok(p.clone()) };
        for level in self.levels.iter().rev() {
            let lower = self.below(level.variable);
            let simplify = |p: &Poly| -> Result<Poly> {
                search.admit(p)?;
                search.admit(&level.poly)?;
                let rest = lower.shrink(&p.sparse_remainder(&level.poly, cx)?, cx)?;
                search.admit(&rest)?;
                rest.primitive_part(v, cx)
            };
            if p.degree(level.variable) >= level.degree {
                p = simplify(&p)?;
            }
            let initial = p.initial();
            if initial.degree(level.variable) > 0 {
                let initial = initial.primitive_part(level.variable, cx)?;
                p = simplify(&p.mul(&cofactor(&initial, &level.poly, level.variable, search, cx)?, cx)?)?;
            }
        }
        Ok(p)
    }

    /// `p` or its normal form, whichever is smaller.
    pub(crate) fn smaller_form(&self, p: &Poly, cx: &Context) -> Result<Poly> {
        if p.term_count() < SHORT_ENOUGH {
            return Ok(p.clone());
        }
        let normal = self.normal_form(p, EVALUATIONS_PER_TERM * p.term_count(), cx)?;
        Ok(normal.filter(|normal| normal.term_count() < p.term_count()).unwrap_or_else(|| p.clone()))
    }
}

/// A polynomial whose product with `c` is free of `v` modulo `modulus`, by Collins's subresultant sequence.
fn cofactor(c: &Poly, modulus: &Poly, v: Var, search: &Search, cx: &Context) -> Result<Poly> {
    let one = Poly::one(c.field());
    let (mut previous, mut current) = ((modulus.clone(), Poly::zero(c.field())), (c.clone(), one.clone()));
    let (mut lead, mut principal) = (one.clone(), one);
    loop {
        let degree = current.0.degree(v);
        search.admit(&current.0)?;
        search.admit(&current.1)?;
        let (gap, pivot) = (previous.0.degree(v) - degree, current.0.coefficient(v, degree));
        let (quotient, rest) = previous.0.pseudo_divide(&current.0, v, cx)?;
        let cofactor = &previous.1.mul(&pivot.pow(gap + 1, cx)?, cx)? - &quotient.mul(&current.1, cx)?;
        let divisor = lead.mul(&principal.pow(gap, cx)?, cx)?;
        let cofactor = cofactor.divide_exactly(&divisor, cx)?;
        match rest.degree(v) {
            0 if rest.is_zero() => return Err(Error::Internal("an initial is not regular")),
            0 => return cofactor.primitive_part(v, cx),
            _ => previous = std::mem::replace(&mut current, (rest.divide_exactly(&divisor, cx)?, cofactor)),
        }
        principal = pivot.pow(gap, cx)?.divide_exactly(&principal.pow(gap - 1, cx)?, cx)?;
        lead = pivot;
    }
}
