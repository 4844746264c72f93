//! The ways to an answer, which take turns under rising budgets.

mod bases;
mod coefficients;
mod conditions;
mod linear;
mod pivots;
mod quadratic;
mod roots;
#[cfg(test)]
mod tests;

use ctd_poly::internal::Round;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Result, System};
use ctd_reschain::internal::least_terms;

use self::coefficients::General;
use crate::cells::Cells;
use crate::order::other_orders;
use crate::problem::{Problem, Question};
use crate::strata::{Descent, Method, generic};

/// The other orders of the unknowns that are tried for an answer that does not depend on them.
const OTHER_ORDERS: usize = 4;
/// The turns that traces get for one, once the descent by chains is stuck.
const STUCK_FAVOUR: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Way {
    /// Chains above the generic point of each stratum.
    Chains,
    /// The same in another order of the unknowns.
    Reordered(usize),
    /// A Gröbner basis above the generic point of each stratum.
    Algebra,
    /// Gröbner bases in the unknowns and the parameters together, on regular systems.
    Bases,
    /// The same on plain conditions.
    Conditions,
    /// Subresultants of one equation.
    Roots,
    /// Minors of a linear system.
    Linear,
    /// Subresultants of the minors of two quadratic equations.
    Quadratic,
    /// New parameters for long coefficients.
    General,
    /// Row operations, and a change of parameters after each.
    Pivots,
}

/// The ways for one system, with what each has finished. So a race that was stopped can go on.
#[derive(Default)]
pub(crate) struct Ways {
    chains: Descent,
    algebra: Descent,
    others: Option<Vec<(System, Descent)>>,
}

impl Ways {
    /// The answer by the first way that stays within its budget.
    pub(crate) fn answer(&mut self, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        // Without parameters there is one way, which a budget would only make start again.
        if problem.floor() == 0 && !matches!(problem.question, Question::Basis(_)) {
            return by_chains(&mut self.chains, Problem { may_doubt: false, ..problem }, cx);
        }
        let general = General::new(problem.system, cx)?;
        cx.race(least_terms(problem.system.relations().polynomials()), |round| {
            let (mut tried, mut is_stuck) = (Vec::new(), false);
            loop {
                is_stuck |= self.chains.is_stuck(cx);
                let ways = lineup(problem, general.as_ref(), round, is_stuck);
                let Some(way) = ways.into_iter().find(|way| !tried.contains(way)) else { return Ok(None) };
                tried.push(way);
                // An answer with a region in doubt is not wanted while a plain one may be near.
                let may_doubt = problem.may_doubt && (round.number() > 0 || is_stuck || way == Way::Roots);
                tracing::debug!(?way, round = round.number(), work = cx.work(), "turn");
                if let Some(cells) = self.turn(way, Problem { may_doubt, ..problem }, general.as_ref(), round, cx)? {
                    return Ok(Some(cells));
                }
            }
        })
    }

    /// The less this is, the sooner the descent by chains is likely to end.
    pub(crate) fn outlook(&self) -> Option<usize> {
        self.chains.outlook
    }

    fn turn(
        &mut self,
        way: Way,
        problem: Problem<'_>,
        general: Option<&General<'_>>,
        round: &Round,
        cx: &Context,
    ) -> Result<Option<Cells>> {
        let bounded = problem.within_terms(round.terms());
        let everywhere =
            |cells: Option<Cells>| cells.map(|cells| Cells { replaces: problem.within.is_some(), ..cells });
        match way {
            Way::Chains if self.chains.is_stuck(cx) && problem.question != Question::Chains && !round.is_late() => {
                round.attempt(cx, |cx| by_chains(&mut self.chains, bounded, cx))
            }
            Way::Chains => round.favour(cx, |terms, cx| {
                // A bound on terms only serves to give a likely rival its turn sooner.
                let has_rival = !problem.is_generic() && (problem.question != Question::Chains || general.is_some());
                by_chains(&mut self.chains, if terms.is_some() && has_rival { bounded } else { problem }, cx)
            }),
            Way::Reordered(place) => {
                if self.others.is_none() {
                    let others = other_orders(problem.system)?.into_iter();
                    self.others = Some(others.map(|system| (system, Descent::default())).collect());
                }
                let Some((system, descent)) = self.others.iter_mut().flatten().nth(place) else { return Ok(None) };
                round.attempt(cx, |cx| by_chains(descent, Problem { system, watch: None, ..bounded }, cx))
            }
            Way::Algebra if problem.is_generic() => round.back(cx, |cx| crate::algebra::generic(problem, cx)),
            // Nothing else counts past a long discriminant, so that there is little use in stopping for the others.
            Way::Algebra if problem.question == Question::Number && self.chains.is_stuck(cx) => {
                let budget = round.work().saturating_mul(STUCK_FAVOUR);
                match cx.attempt(budget, |cx| self.algebra.cells(Method::Algebra, problem, cx)) {
                    Err(Error::Unsupported(_) | Error::TooLarge) => Ok(None),
                    other => other,
                }
            }
            Way::Algebra if round.number() == 0 => {
                round.attempt(cx, |cx| self.algebra.cells(Method::Algebra, problem, cx))
            }
            Way::Algebra => round.back(cx, |cx| self.algebra.cells(Method::Algebra, problem, cx)),
            Way::Bases => round.attempt(cx, |cx| bases::cells(bounded, cx)).map(everywhere),
            Way::Conditions if round.number() == 0 => {
                round.attempt(cx, |cx| conditions::cells(problem, cx)).map(everywhere)
            }
            Way::Conditions if matches!(problem.question, Question::Basis(_)) => {
                round.favour(cx, |_, cx| conditions::cells(problem, cx)).map(everywhere)
            }
            Way::Conditions => round.back(cx, |cx| conditions::cells(problem, cx)).map(everywhere),
            // Every other way needs the same discriminant, so that this one is never stopped for them.
            Way::Roots => match roots::cells(problem, cx) {
                Err(Error::Unsupported(_)) => Ok(None),
                other => other.map(Some).map(everywhere),
            },
            Way::Quadratic => round.back(cx, |cx| quadratic::cells(problem, cx)).map(everywhere),
            Way::Linear => round.back(cx, |cx| linear::cells(problem, cx)).map(everywhere),
            Way::General => {
                let Some(general) = general else { return Ok(None) };
                round.attempt(cx, |cx| general.cells(bounded, cx)).map(everywhere)
            }
            // A simpler system is better by every way, so that it gets the work of all.
            Way::Pivots if round.number() > 0 => match pivots::cells(problem, cx) {
                Err(Error::Unsupported(_) | Error::TooLarge) => Ok(None),
                other => other.map(Some).map(everywhere),
            },
            Way::Pivots => round.back(cx, |cx| pivots::cells(problem, cx)).map(everywhere),
        }
    }
}

fn by_chains(descent: &mut Descent, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    if problem.is_generic() { generic::by_chains(problem, cx) } else { descent.cells(Method::Chains, problem, cx) }
}

/// The ways of one round, the likeliest first. Among them is the one that the round favours.
fn lineup(problem: Problem<'_>, general: Option<&General<'_>>, round: &Round, is_stuck: bool) -> Vec<Way> {
    let (question, number) = (problem.question, round.number());
    let is_basis = matches!(question, Question::Basis(_));
    if problem.floor() == 0 {
        return vec![Way::Conditions];
    }
    let mut ways = match question {
        Question::Chains => vec![Way::Chains, Way::General, Way::Linear, Way::Pivots, Way::Quadratic, Way::Algebra],
        Question::Number => vec![Way::Roots, Way::Chains, Way::General, Way::Linear, Way::Pivots, Way::Algebra],
        Question::Existence | Question::Finiteness => {
            vec![Way::Bases, Way::Chains, Way::General, Way::Linear, Way::Conditions, Way::Pivots, Way::Algebra]
        }
        Question::Basis(_) => vec![Way::Bases, Way::Conditions, Way::Linear, Way::Pivots, Way::Algebra, Way::General],
    };
    let mut promote = |way, is_due: bool| ways.sort_by_key(|&other| !(is_due && other == way));
    promote(Way::Algebra, is_stuck || number > 1 || is_basis && (problem.depth.is_some() || problem.within.is_some()));
    promote(Way::Quadratic, is_stuck);
    promote(Way::Pivots, is_stuck || number > 0);
    promote(Way::General, general.is_some_and(|general| general.products_exceed(round.terms())));
    promote(Way::Roots, true);
    promote(Way::Linear, number > 0 || linear::is_mostly_general(problem.system));
    if !question.depends_on_order() {
        let place = ways.iter().position(|&way| way == Way::Chains).map_or(0, |place| place + 1);
        ways.splice(place..place, (0..OTHER_ORDERS).map(Way::Reordered));
    }
    let may_leave_region = problem.within.is_none() || problem.may_replace && number > 0;
    // A whole answer serves in place of a part, but is seldom the quicker.
    let may_give_all = may_leave_region && problem.depth.is_none_or(|depth| number > usize::from(depth == 0) as u32);
    ways.retain(|way| match way {
        Way::Chains | Way::Reordered(_) => true,
        Way::Algebra if problem.is_generic() || is_basis => true,
        Way::Algebra => question != Question::Chains && (number > 0 || is_stuck || question != Question::Number),
        Way::General if problem.is_generic() => !problem.is_inner,
        Way::Pivots => !problem.is_inner && (problem.within.is_none() || may_leave_region && problem.depth.is_none()),
        Way::General => may_give_all && !problem.is_inner,
        Way::Quadratic => may_give_all && number > 0,
        Way::Bases | Way::Conditions | Way::Roots | Way::Linear => may_give_all,
    });
    ways
}
