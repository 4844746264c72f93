//! Tries the ways to an answer in turn, under rising bounds. No rule foretells which of them stays small.

use ctd_poly::{Context, Error, Result, System};
use ctd_reschain::internal::{Bound, rising_bounds, within_bounds};

use crate::coefficients::General;
use crate::order::other_orders;
use crate::problem::{Problem, Question};

/// The least bound on terms. The `ctd2007` rows that take a few milliseconds stay within it.
const SMALLEST_BOUND: usize = 300;

/// A question about a system, with what finds its answer.
pub(crate) trait Task {
    type Answer;

    fn question(&self) -> Question;

    /// The answer from regular chains.
    fn by_chains(&self, problem: Problem<'_>, cx: &Context) -> Result<Self::Answer>;

    /// The answer by a method of the question's own, if it has one. A Gröbner basis may take this much `work`.
    fn without_chains(&self, _: Problem<'_>, _work: u64, _: &Context) -> Result<Option<Self::Answer>> {
        Ok(None)
    }

    /// The answer for the given system, from that for the general one.
    fn restore(&self, answer: Self::Answer, general: &General<'_>, cx: &Context) -> Result<Self::Answer>;
}

/// The answer by the first way that stays in bounds, or else directly and without any.
pub(crate) fn answer<T: Task>(task: &T, system: &System, cx: &Context) -> Result<T::Answer> {
    let (question, general) = (task.question(), General::new(system, cx)?);
    // Only chains depend on the order of the unknowns.
    let is_free = question != Question::Chains && system.parameter_count() > 0;
    let bounds = rising_bounds(SMALLEST_BOUND, system.relations().polynomials());
    for bound in bounds.into_iter().filter(|_| is_free || general.is_some()) {
        if let Some(answer) = round(task, system, general.as_ref(), bound, cx)? {
            return Ok(answer);
        }
        tracing::debug!(bound.terms, "every way outgrown");
    }
    task.by_chains(Problem::new(system, question), cx)
}

/// Each way once, within one bound.
fn round<T: Task>(
    task: &T,
    system: &System,
    general: Option<&General<'_>>,
    bound: Bound,
    cx: &Context,
) -> Result<Option<T::Answer>> {
    let problem = Problem::new(system, task.question()).within(bound.terms);
    let by_chains = |system: &System| attempt(task.by_chains(Problem { system, ..problem }, cx));
    let directly = || match attempt(task.without_chains(problem, bound.work, cx))?.flatten() {
        None => by_chains(system),
        found => Ok(found),
    };
    let by_general = || {
        let Some(general) = general else { return Ok(None) };
        let larger = Problem::new(general.system(), problem.question).within(bound.terms);
        attempt(task.by_chains(larger, cx).and_then(|answer| task.restore(answer, &general.within(problem), cx)))
    };
    let mut ways: [&dyn Fn() -> _; 2] = [&directly, &by_general];
    if general.is_some_and(|general| general.products_exceed(bound.terms)) {
        ways.reverse();
    }
    if let Some(found) = ways.iter().find_map(|way| way().transpose()) {
        return found.map(Some);
    }
    if problem.question == Question::Chains {
        return Ok(None);
    }
    other_orders(system)?.iter().find_map(|other| by_chains(other).transpose()).transpose()
}

/// `None` for an attempt that outgrew its bounds or was refused. Which of the two comes first can depend on the
/// threads, and another way need not meet an inseparable equation, so only the last attempt may refuse.
fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    if let Err(Error::Unsupported(_)) = result { Ok(None) } else { within_bounds(result) }
}
