//! Segments given by a triangular set, as the pieces of regular systems are.

use ctd_ideal::{Ideal, MonomialOrder, groebner_basis};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Poly, Result};

use crate::variety::any;

/// Equations with distinct main variables, smallest first, whose initials vanish nowhere on a segment.
pub(crate) struct Triangular(Vec<Poly>);

impl Triangular {
    /// `None` unless the `equations` have that shape where none of `nonzero` vanishes.
    pub(crate) fn new(equations: &[Poly], nonzero: &[Poly], cx: &Context) -> Result<Option<Self>> {
        let mut equations = equations.to_vec();
        equations.sort_by_key(Poly::main_variable);
        let is_tied = equations.windows(2).any(|pair| pair[0].main_variable() == pair[1].main_variable());
        if equations.len() < 2 || equations[0].is_constant() || is_tied {
            return Ok(None);
        }
        let may_vanish = |f: &Poly| Ok(!any(nonzero, |h| Ok(h.divide(f, cx)?.is_some()))?);
        let is_loose = |t: &Poly| any(t.initial().factor(cx)?.factors(), |(f, _)| may_vanish(f));
        Ok((!any(&equations, is_loose)?).then_some(Self(equations)))
    }

    /// Whether pseudo-division shows that all of `ideal` vanishes on the segment. A `false` proves nothing.
    pub(crate) fn lies_in(&self, ideal: &Ideal, cx: &Context) -> Result<bool> {
        let remainder = |g: &Poly| self.0.iter().rev().try_fold(g.clone(), |rest, t| rest.sparse_remainder(t, cx));
        Ok(!any(ideal.basis(), |g| Ok(!remainder(g)?.is_zero()))?)
    }

    /// An ideal with the same zeros where no initial vanishes.
    ///
    /// The equations alone have many more zeros, and a far larger basis: each initial is inverted as it comes in.
    pub(crate) fn saturation(&self, cx: &Context) -> Result<Ideal> {
        let field = Field::RATIONALS;
        let (mut ideal, mut waiting) = (Ideal::zero(field), Vec::new());
        for equation in &self.0 {
            waiting.push(equation.clone());
            let initial = equation.initial();
            if initial.is_constant() {
                continue;
            }
            let t = equation.main_variable().map_or(0, |v| v + 1);
            for ((factor, _), inverse) in initial.factor(cx)?.factors().iter().zip(t..) {
                waiting.push(&factor.mul(&Poly::variable(field, inverse), cx)? - &Poly::one(field));
            }
            let mut basis = groebner_basis(&[ideal.basis(), &waiting].concat(), &MonomialOrder::Blocks(vec![t]), cx)?;
            basis.retain(|g| g.main_variable() < Some(t));
            ideal = Ideal::new(field, &basis, cx)?;
            waiting.clear();
        }
        ideal.extend(&waiting, cx)
    }
}
