//! The step that keeps the inequations of a branch regular, and ends the branch when one vanishes.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result, Var};

use crate::triade::regularize::Probe;
use crate::triade::step::{EMPTY, Step};
use crate::{Branch, Search};

impl Branch {
    /// Makes the inequations below `bound` regular, from `place` on, by dropping the components where one vanishes.
    pub(crate) fn regularize_inequations(
        mut self,
        mut place: usize,
        bound: Var,
        search: &Search,
        cx: &Context,
    ) -> Result<Step> {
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
        let (mut rest, most) = (h.clone(), cx.policy().small_terms);
        for level in self.chain.levels.iter().rev() {
            let excess = (rest.degree(level.variable) + 1).saturating_sub(level.degree);
            if excess > 0 {
                let growth = (level.poly.term_count() - 1).saturating_pow(excess);
                if growth > 1 && growth.saturating_mul(rest.term_count()) > 10 * most {
                    return Ok(None);
                }
                rest = rest.sparse_remainder(&level.poly, cx)?;
            }
        }
        Ok((rest.term_count() <= most.max(h.term_count())).then_some(rest))
    }
}
