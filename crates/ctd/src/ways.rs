//! Tries the ways to an answer in turn, under rising bounds. No rule foretells which of them stays small.

use ctd_poly::internal::Round;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result, System};
use ctd_reschain::internal::least_terms;

use crate::coefficients::General;
use crate::order::other_orders;
use crate::problem::{Problem, Question};

/// A question about a system, with what finds its answer.
pub(crate) trait Task: Sync {
    type Answer: Send;

    fn question(&self) -> Question;

    /// The answer from regular chains.
    fn by_chains(&self, problem: Problem<'_>, cx: &Context) -> Result<Self::Answer>;

    /// The answer by a method of the question's own, if it has one.
    fn without_chains(&self, _: Problem<'_>, _: &Context) -> Result<Option<Self::Answer>> {
        Ok(None)
    }

    /// The answer for the given system, from that for the general one.
    fn restore(&self, answer: Self::Answer, general: &General<'_>, cx: &Context) -> Result<Self::Answer>;
}

/// The answer by the first way that stays within its budget.
pub(crate) fn answer<T: Task>(task: &T, system: &System, cx: &Context) -> Result<T::Answer> {
    cx.run(|cx| {
        let (question, general) = (task.question(), General::new(system, cx)?);
        // Only chains depend on the order of the unknowns.
        let is_free = question != Question::Chains && system.parameter_count() > 0;
        if !is_free && general.is_none() {
            return task.by_chains(Problem::new(system, question), cx);
        }
        cx.race(least_terms(system.relations().polynomials()), |round| turns(task, system, general.as_ref(), round, cx))
    })
}

/// Each way once.
fn turns<T: Task>(
    task: &T,
    system: &System,
    general: Option<&General<'_>>,
    round: &Round,
    cx: &Context,
) -> Result<Option<T::Answer>> {
    let unbounded = Problem::new(system, task.question());
    let problem = unbounded.within(round.terms());
    let directly = || match round.attempt(cx, |cx| task.without_chains(problem, cx))?.flatten() {
        None => round.favour(cx, |terms, cx| task.by_chains(if terms.is_some() { problem } else { unbounded }, cx)),
        found => Ok(found),
    };
    let by_general = || {
        let Some(general) = general else { return Ok(None) };
        let larger = Problem::new(general.system(), problem.question).within(round.terms());
        round.attempt(cx, |cx| task.restore(task.by_chains(larger, cx)?, &general.within(problem), cx))
    };
    let mut ways: [&dyn Fn() -> _; 2] = [&directly, &by_general];
    if general.is_some_and(|general| general.products_exceed(round.terms())) {
        ways.reverse();
    }
    if let Some(found) = ways.iter().find_map(|way| way().transpose()) {
        return found.map(Some);
    }
    if problem.question == Question::Chains {
        return Ok(None);
    }
    let by_chains = |system| round.attempt(cx, |cx| task.by_chains(Problem { system, ..problem }, cx));
    other_orders(system)?.iter().find_map(|other| by_chains(other).transpose()).transpose()
}
