//! Which equation a branch takes next.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result};

use crate::Branch;
use crate::accelerators::image::Evidence;

/// Waiting equations are rewritten by linear equations of the chain with up to this many terms.
const SHORT_EQUATION: usize = 8;
/// Beyond this many terms, they are rewritten by binomials only.
const SHORT_TARGET: usize = 100;

/// What makes an equation go first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Schedule {
    /// The least rank, then the simplest initial.
    #[default]
    Rank,
    /// The least total degree.
    Degree,
    /// The least rank, then the fewest terms, with no rewriting but by binomials.
    Terms,
    /// The greatest main variable.
    Top,
}

impl Schedule {
    /// All but the default.
    pub(crate) const OTHERS: [Self; 3] = [Self::Degree, Self::Terms, Self::Top];

    fn key(self, p: &Poly) -> [usize; 3] {
        let (level, degree) = (p.main_variable().map_or(0, |v| v + 1), p.main_degree() as usize);
        match self {
            // A monomial only splits the branch, and simplifies every part.
            _ if p.term_count() == 1 => [0, 0, p.total_degree() as usize],
            Self::Rank => [level, degree, 0],
            Self::Degree => [p.total_degree() as usize, level, 0],
            Self::Terms => [level, degree, p.term_count()],
            Self::Top => [usize::MAX - level, degree, 0],
        }
    }
}

impl Branch {
    pub(crate) fn with_schedule(self, schedule: Schedule) -> Self {
        Self { schedule, ..self }
    }

    /// Takes the most promising equation; `None` once only hints are left.
    pub(crate) fn next_waiting(&mut self, cx: &Context) -> Result<Option<Poly>> {
        if self.waiting.len() < 2 {
            return Ok(self.waiting.pop().filter(|last| !last.is_hint).map(|last| last.poly));
        }
        self.rewrite_waiting(cx)?;
        while self.waiting.iter().any(|waiting| !waiting.is_hint) {
            let keys: Vec<_> = self.waiting.iter().map(|waiting| self.schedule.key(&waiting.poly)).collect();
            let least = keys.iter().min();
            let tied = (0..keys.len()).filter(|&i| Some(&keys[i]) == least);
            let best = self.waiting.remove(tied.min_by_key(|&i| tie_break(&self.waiting[i].poly)).unwrap_or(0));
            // A hint that seems to hold already is not worth its proof.
            if !best.is_hint || self.chain.evidence(&best.poly, cx)? != Evidence::Vanishes {
                return Ok(Some(best.poly));
            }
        }
        Ok(None)
    }

    /// Reduces the waiting equations by the simplest equations of the chain.
    fn rewrite_waiting(&mut self, cx: &Context) -> Result<()> {
        let longest = if self.schedule == Schedule::Terms { 2 } else { SHORT_EQUATION };
        let linear = self.chain.levels.iter().rev().filter(|level| level.degree == 1);
        for level in linear.filter(|level| level.poly.term_count() <= longest) {
            for p in self.waiting.iter_mut().map(|waiting| &mut waiting.poly) {
                let degree = p.degree(level.variable);
                if degree > 0 && (level.poly.term_count() <= 2 || degree == 1 && p.term_count() < SHORT_TARGET) {
                    *p = p.sparse_remainder(&level.poly, cx)?.normalized();
                }
            }
        }
        self.waiting.retain(|waiting| !waiting.poly.is_zero());
        Ok(())
    }
}

/// The simplest initial goes first, with a term weighed as four degrees, and then the fewest terms.
fn tie_break(p: &Poly) -> (u64, usize) {
    let initial = p.initial();
    (4 * initial.term_count() as u64 + initial.total_degree(), p.term_count())
}
