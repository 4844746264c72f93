//! Counts work, to stop at a budget and to look at the context now and then.

use ctd_poly::{Context, Error, Result};

/// Units of work between two looks at the context: well under a millisecond.
const CHECK_INTERVAL: u64 = 1 << 16;

/// Why a run ends early.
pub(crate) enum Stop {
    Spent,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The result of metered work.
pub(crate) type Run<T> = Result<T, Stop>;

/// `None` if the budget was spent.
pub(crate) fn within<T>(run: Run<T>) -> Result<Option<T>> {
    match run {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Spent) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// Runs `work` with no budget.
pub(crate) fn unlimited<T>(cx: &Context, work: impl FnOnce(&mut Meter<'_>) -> Run<T>) -> Result<T> {
    within(work(&mut Meter::new(cx, u64::MAX)))?.ok_or(Error::TooLarge)
}

/// The unit is one multiplication of coefficient words; other work is charged at about its cost in those.
pub(crate) struct Meter<'a> {
    cx: &'a Context,
    spent: u64,
    limit: u64,
    next_check: u64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(cx: &'a Context, limit: u64) -> Self {
        Self { cx, spent: 0, limit, next_check: 0 }
    }

    pub(crate) fn context(&self) -> &'a Context {
        self.cx
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    #[inline]
    pub(crate) fn charge(&mut self, work: usize) -> Run<()> {
        self.spent = self.spent.saturating_add(work as u64);
        if self.spent >= self.next_check {
            self.next_check = self.spent.saturating_add(CHECK_INTERVAL);
            self.cx.check()?;
        }
        if self.spent > self.limit { Err(Stop::Spent) } else { Ok(()) }
    }

    /// Runs `work` on a part of the budget; `None` if that part is spent and the whole is not.
    pub(crate) fn allowing<T>(&mut self, part: u64, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<Option<T>> {
        let whole = self.limit;
        self.limit = whole.min(self.spent.saturating_add(part));
        let result = work(self);
        self.limit = whole;
        match within(result)? {
            None if self.spent > whole => Err(Stop::Spent),
            result => Ok(result),
        }
    }
}
