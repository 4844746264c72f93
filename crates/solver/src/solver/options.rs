//! How questions are answered.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, System};
use ctd_verify::Method;

use crate::answers::Answer;
use crate::error::{Error, Result};

/// As many as a double holds.
const DEFAULT_DIGITS: usize = 15;

/// Reads, answers and prints, with these options and within the limits of its [`Context`].
///
/// The context remembers factors and resultants, so related questions are cheaper on one solver. Clones share it.
///
/// ```
/// use std::time::Duration;
///
/// use ctd_solver::{Context, Order, Problem, Solutions, Solver};
///
/// let limits = Context::new().with_threads(2).with_timeout(Duration::from_secs(60));
/// let solver = Solver::new().with_context(limits).with_order(Order::Auto).with_check(true);
/// let answer = solver.count(&Problem::new(["x^3 + p*x + q"], ["x"])?)?;
/// assert_eq!(solver.at(&answer, "p = -3, q = 2")?.count(), Some(Solutions::Finite(2)));
/// # Ok::<(), ctd_solver::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    cx: Context,
    pub(super) order: Order,
    pub(super) canonical: bool,
    pub(super) check: bool,
    pub(super) method: Method,
    pub(super) digits: usize,
    pub(super) colour: bool,
}

/// The order of the variables, which can change the time a thousandfold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// As they are listed.
    #[default]
    Given,
    /// One that is likely to be fast, and the same in every run. The answer states it.
    Auto,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// A solver on all cores and with no limits.
    pub fn new() -> Self {
        let (order, method) = Default::default();
        Self {
            cx: Context::new(),
            order,
            canonical: false,
            check: false,
            method,
            digits: DEFAULT_DIGITS,
            colour: false,
        }
    }

    /// This solver with the threads, the deadline and the budget of `cx`. A clone of that can cancel the work.
    #[must_use]
    pub fn with_context(self, cx: Context) -> Self {
        Self { cx, ..self }
    }

    /// This solver with that order. Canonical forms, maps and the checks of claims keep the given one.
    #[must_use]
    pub fn with_order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Whether sets of parameter values come in canonical form, which needs characteristic 0. By default they do not.
    #[must_use]
    pub fn with_canonical(self, canonical: bool) -> Self {
        Self { canonical, ..self }
    }

    /// Whether a decomposition or a count is [verified](Self::verify) before it is returned. By default it is not.
    #[must_use]
    pub fn with_check(self, check: bool) -> Self {
        Self { check, ..self }
    }

    /// This solver, verifying by that method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// This solver, giving so many correct digits of a solution that is not rational: from 1 to
    /// [`MAX_DIGITS`](crate::MAX_DIGITS), and 15 by default.
    #[must_use]
    pub fn with_digits(self, digits: usize) -> Self {
        Self { digits, ..self }
    }

    /// Whether [printed](Self::print) text has a terminal's colours. By default it has none.
    #[must_use]
    pub fn with_colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Does the work of one entry on the context's own threads and stacks.
    pub(super) fn run<T: Send>(&self, work: impl FnOnce(&Context) -> Result<T> + Send) -> Result<T> {
        self.cx.run(|cx| Ok(cx.check().map_err(Error::from).and_then(|()| work(cx))))?
    }

    /// As [`run`](Self::run), for work that gives an answer of the type `T`.
    pub(super) fn answer<T: TryFrom<Answer, Error = Error>>(
        &self,
        work: impl FnOnce(&Context) -> Result<ctd_output::Answer> + Send,
    ) -> Result<T> {
        Answer { is_reordered: self.order == Order::Auto, ..Answer::new(self.run(work)?) }.try_into()
    }

    /// The system in the order that is asked for.
    pub(super) fn ordered(&self, system: &System, cx: &Context) -> Result<System> {
        Ok(if self.order == Order::Auto { ctd::choose_order(system, cx)? } else { system.clone() })
    }
}
