//! Counts work, and stops it at a budget.
//!
//! The count is that of one thread without caches: parallel tasks are added up in their order, and a remembered
//! result costs what it cost to find. So whether work fits a budget depends on the work alone.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Context;
use crate::{Error, Result};

/// The work between two looks at the clock and the flags.
const LOOK_INTERVAL: u64 = 1 << 16;

/// The count of one task. Only that task writes to it, so plain loads and stores are enough.
pub(super) struct Meter {
    spent: AtomicU64,
    /// The part of it that lies off the longest path of dependent work.
    beside: AtomicU64,
    next_look: AtomicU64,
    limit: u64,
}

/// What some work took: all of it, and the part off its longest path.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    pub(super) work: u64,
    pub(super) beside: u64,
}

impl Cost {
    pub(super) fn path(self) -> u64 {
        self.work.saturating_sub(self.beside)
    }
}

impl Meter {
    fn new(Cost { work, beside }: Cost, next_look: u64, limit: u64) -> Self {
        Self { spent: work.into(), beside: beside.into(), next_look: next_look.min(limit).into(), limit }
    }

    pub(super) fn reading(&self) -> Cost {
        Cost { work: self.spent.load(Relaxed), beside: self.beside.load(Relaxed) }
    }

    /// The cost of what was done since an earlier reading.
    pub(super) fn since(&self, earlier: Cost) -> Cost {
        let now = self.reading();
        Cost { work: now.work.saturating_sub(earlier.work), beside: now.beside.saturating_sub(earlier.beside) }
    }

    pub(super) fn add(&self, cost: Cost) {
        self.spent.store(self.spent.load(Relaxed).saturating_add(cost.work), Relaxed);
        self.beside.store(self.beside.load(Relaxed).saturating_add(cost.beside), Relaxed);
    }

    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.spent.load(Relaxed) > self.limit
    }

    /// Makes the next charge look at the clock.
    pub(super) fn wake(&self) {
        self.next_look.store(0, Relaxed);
    }

    fn within(&self, limit: u64) -> Self {
        Self::new(self.reading(), self.next_look.load(Relaxed), limit)
    }
}

impl Default for Meter {
    fn default() -> Self {
        Self::new(Cost::default(), 0, u64::MAX)
    }
}

impl Clone for Meter {
    fn clone(&self) -> Self {
        self.within(self.limit)
    }
}

impl Context {
    /// This context, with operations failing as [`Error::OverBudget`] once they have done this much more
    /// [`work`](Self::work). This replaces any earlier budget.
    ///
    /// Unlike a deadline, a budget ends the same operations in every run and on any number of threads.
    #[must_use]
    pub fn with_budget(mut self, work: u64) -> Self {
        let done = Cost { work: self.work(), ..self.meter.reading() };
        self.meter = Meter::new(done, 0, done.work.saturating_add(work));
        self
    }

    /// The work done with this value, and with the one that it was cloned from until then.
    ///
    /// The unit is roughly a nanosecond of one thread, and may change between releases.
    pub fn work(&self) -> u64 {
        self.meter.reading().work.min(self.meter.limit)
    }

    pub(crate) fn longest_path(&self) -> u64 {
        self.meter.reading().path()
    }

    #[inline]
    pub(crate) fn charge(&self, work: usize) -> Result<()> {
        let spent = self.meter.spent.load(Relaxed).saturating_add(work as u64);
        self.meter.spent.store(spent, Relaxed);
        if spent > self.meter.next_look.load(Relaxed) || self.shared.cancelled.load(Relaxed) {
            self.look()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn look(&self) -> Result<()> {
        self.check()?;
        self.meter.next_look.store(self.work().saturating_add(LOOK_INTERVAL).min(self.meter.limit), Relaxed);
        Ok(())
    }

    /// Charges work that was done on another meter.
    pub(super) fn pay(&self, cost: Cost) -> Result<()> {
        self.meter.add(cost);
        self.charge(0)
    }

    /// Runs `work` on a meter of its own, which stops after `budget` at the latest.
    ///
    /// How far past its limit parallel work gets depends on the threads, so that the excess is not counted. The rest
    /// has the same share off its longest path as all that was done.
    pub(super) fn metered<T>(&self, budget: u64, work: impl FnOnce(&Self) -> Result<T>) -> (Result<T>, Cost) {
        let start = self.meter.reading();
        let limit = self.meter.limit.min(start.work.saturating_add(budget));
        let own = Self { meter: self.meter.within(limit), ..self.clone() };
        let result = work(&own);
        match result {
            Err(Error::Cancelled | Error::TimedOut) => (result, own.meter.since(start)),
            _ if own.meter.is_spent() => {
                let (done, work) = (own.meter.since(start), limit.saturating_sub(start.work) + 1);
                let beside = u128::from(done.beside) * u128::from(work) / u128::from(done.work.max(work));
                (Err(Error::OverBudget), Cost { work, beside: beside as u64 })
            }
            _ => (result, own.meter.since(start)),
        }
    }

    pub(crate) fn attempt<T>(&self, budget: u64, work: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        let (result, cost) = self.metered(budget, work);
        self.pay(cost)?;
        match result {
            Err(Error::OverBudget) => Ok(None),
            other => other.map(Some),
        }
    }

    pub(crate) fn unmetered(&self) -> Self {
        Self { meter: Meter::default(), ..self.clone() }
    }
}
