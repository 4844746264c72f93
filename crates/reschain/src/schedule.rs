//! Which equation a branch takes next.

use ctd_poly::{Context, Poly, Result};

use crate::Branch;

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

    /// Takes the most promising equation, after rewriting all by the simplest equations of the chain.
    pub(crate) fn next_waiting(&mut self, cx: &Context) -> Result<Option<Poly>> {
        if self.waiting.len() < 2 {
            return Ok(self.waiting.pop());
        }
        let longest = if self.schedule == Schedule::Terms { 2 } else { SHORT_EQUATION };
        for level in
            self.chain.levels.iter().rev().filter(|level| level.degree == 1 && level.poly.term_count() <= longest)
        {
            let is_cheap = |p: &Poly| {
                level.poly.term_count() <= 2 || p.degree(level.variable) == 1 && p.term_count() < SHORT_TARGET
            };
            for p in self.waiting.iter_mut().filter(|p| p.degree(level.variable) > 0 && is_cheap(p)) {
                *p = p.sparse_remainder(&level.poly, cx)?.normalized();
            }
        }
        self.waiting.retain(|p| !p.is_zero());
        let keys: Vec<_> = self.waiting.iter().map(|p| self.schedule.key(p)).collect();
        let least = keys.iter().min();
        let tie_break = |&i: &usize| {
            let initial = self.waiting[i].initial();
            (4 * initial.term_count() as u64 + initial.total_degree(), self.waiting[i].term_count())
        };
        let best = (0..keys.len()).filter(|&i| Some(&keys[i]) == least).min_by_key(tie_break);
        Ok(best.map(|i| self.waiting.remove(i)))
    }
}
