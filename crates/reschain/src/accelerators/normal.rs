//! The normal form of an equation over a chain: reduced, primitive, and with an initial in the free variables.
//!
//! It depends only on the roots of the equation, not on the eliminations that led to it. So it is small when they
//! are simple, and its initial vanishes only where it must.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result, Var};

use crate::accelerators::bounds::within_bounds;
use crate::accelerators::modular::Answer;
use crate::accelerators::remainders::Remainders;
use crate::accelerators::sampler::Question;
use crate::{RegularChain, Search};

/// A normal form that takes more evaluations than this for each term of a polynomial is not the smaller one.
const EVALUATIONS_PER_TERM: usize = 10;

impl RegularChain {
    /// The normal form of `p`, unless it takes more than about `effort` evaluations to find.
    ///
    /// The main variable of `p` is above the chain, and its initial is regular. At every zero of the chain where
    /// neither initial vanishes, the two have the same roots.
    pub(crate) fn normal_form(&self, p: &Poly, effort: usize, cx: &Context) -> Result<Option<Poly>> {
        let free = self.support(p, p.main_variable().unwrap_or(0)).map_or(0, |(_, free)| free.len());
        let terms = cx.policy().exact_terms * 3_usize.pow(free.min(6) as u32);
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
        if p.term_count() < cx.policy().short_terms {
            return Ok(p.clone());
        }
        let normal = self.normal_form(p, EVALUATIONS_PER_TERM * p.term_count(), cx)?;
        Ok(normal.filter(|normal| normal.term_count() < p.term_count()).unwrap_or_else(|| p.clone()))
    }
}

/// A polynomial whose product with `c`, which has a lower degree in `v`, is free of `v` modulo `modulus`.
fn cofactor(c: &Poly, modulus: &Poly, v: Var, search: &Search, cx: &Context) -> Result<Poly> {
    let mut rows = Remainders::new([modulus.clone(), Poly::zero(c.field())], [c.clone(), Poly::one(c.field())], v);
    while rows.current()[0].degree(v) > 0 {
        rows.current().iter().try_for_each(|p| search.admit(p))?;
        rows.advance(cx)?;
    }
    match rows.current() {
        [rest, _] if rest.is_zero() => Err(Error::Internal("an initial is not regular")),
        [_, cofactor] => cofactor.primitive_part(v, cx),
    }
}

#[cfg(test)]
mod tests {
    use ctd_poly::{Field, Ring};

    use super::*;

    /// The polynomial is too large for exact arithmetic to be tried first, so that it is sampled.
    #[test]
    fn the_normal_form_undoes_any_regular_multiplier() {
        for (characteristic, lower, normal, multiplier) in [
            (
                0,
                "y^3 - a*y - b",
                "(a - b^2)*x^2 + 123456789012345678901*a*y^2*x - y + 7",
                "(y^2 + a*y + 2*b + a + 1)^6",
            ),
            (0, "y^4 - a^2*y^2 - b^4", "(a^2 - 3*b^2)*x - y^3 + b^2*y", "(y^2 + a^2 + 5*b^2)^14"),
            ((1 << 31) - 1, "a*y^2 - b", "x^3 - (a + b)*y*x + 1", "(y + a + b + 1)^9"),
        ] {
            let (cx, ring) =
                (Context::new(), Ring::new(["x", "y", "a", "b"], Field::new(characteristic).unwrap()).unwrap());
            let multiple = ring.parse(&format!("({normal})*{multiplier}")).unwrap();
            let chain = RegularChain::new([ring.parse(lower).unwrap()], &cx).unwrap();
            let found = chain.normal_form(&multiple, 100_000, &cx).unwrap();
            assert_eq!(found, Some(ring.parse(normal).unwrap().normalized()));
        }
    }
}
