//! The ways to an answer, which take turns under rising budgets.

mod bases;
mod coefficients;
mod conditions;
mod gcd;
mod linear;
mod lineup;
mod pivots;
mod quadratic;
mod redundant;
mod roots;
mod slices;
#[cfg(test)]
mod tests;
mod tree;

use std::cmp::Ordering;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Result, System};
use ctd_reschain::internal::least_terms;

use self::coefficients::General;
use self::lineup::{Lineup, Way};
use self::slices::Slices;
use crate::algebra::Generic;
use crate::cells::Cells;
use crate::internal::Snapshot;
use crate::order::other_orders;
use crate::problem::{Problem, Question, Watch};
use crate::strata::{Descent, Method, generic};

/// The turns that chains get to replace an answer that is in doubt.
const LAST_CHANCE: u64 = 150;
/// The turns for the discriminant of a generic chain that is known. Any other way has a resultant as long before it.
const FINISH: u64 = 200;

/// The ways for one system, with what each has finished. So a race that was stopped can go on.
#[derive(Default)]
pub(crate) struct Ways {
    /// The round that is under way, and the ways that have had their whole turn in it.
    round: u32,
    tried: Vec<Way>,
    chains: Descent,
    algebra: Descent,
    generic: Generic,
    /// Looked for after the first round.
    slices: Option<Option<Slices>>,
    others: Option<Vec<(System, Descent)>>,
}

impl Ways {
    /// The answer by the first way that stays within its budget.
    pub(crate) fn answer(&mut self, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        // Without parameters there is one way, which a budget would only make start again.
        if problem.floor() == 0 && !matches!(problem.question, Question::Basis(_)) {
            return by_chains(&mut self.chains, Problem { may_doubt: false, ..problem }, cx);
        }
        let is_overdetermined = problem.system.relations().equations.len() > problem.unknowns();
        if is_overdetermined && let Some(system) = redundant::without_redundant(problem.system, cx)? {
            let given = problem.watch.map(|watch| move |own| watch(Snapshot { system: problem.system.clone(), ..own }));
            let watch = given.as_ref().map(|watch| watch as Watch<'_>);
            return self.race(Problem { system: &system, watch, ..problem }, cx);
        }
        self.race(problem, cx)
    }

    fn race(&mut self, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        let general = General::new(problem.system, cx)?;
        cx.race(least_terms(problem.system.relations().polynomials()), |round| {
            match round.number().cmp(&self.round) {
                Ordering::Less => return Ok(None),
                Ordering::Equal => {}
                Ordering::Greater => (self.round, self.tried) = (round.number(), Vec::new()),
            }
            if self.slices.is_none() && round.number() > 0 && Lineup::wants_slices(problem) {
                let slices = Slices::new(problem, |v| self.chains.waiting_degree(v), cx)?;
                self.slices = cx.charge(0).map(|()| Some(slices))?;
            }
            let slices = self.slices.iter().flatten().next().map(|slices| slices.is_promising);
            let mut lineup = Lineup { problem, general: general.as_ref(), round, is_stuck: false, slices };
            loop {
                lineup.is_stuck |= self.chains.is_stuck(cx);
                let Some(way) = lineup.ways().into_iter().find(|way| !self.tried.contains(way)) else {
                    return Ok(None);
                };
                tracing::debug!(?way, round = round.number(), work = cx.work(), "turn");
                // The refusal of the plain way, once it has no bound on terms, ends the race.
                let is_plain =
                    way == Way::Chains || way == Way::Conditions && matches!(problem.question, Question::Basis(_));
                let found = if is_plain && round.is_late() {
                    round.favour(cx, |_, cx| self.take(way, &lineup, cx))?
                } else {
                    round.attempt_times(lineup.turns(way), cx, |cx| self.take(way, &lineup, cx))?
                };
                let found = match found {
                    None if way == Way::Algebra && self.generic.is_near() => {
                        round.attempt_times(FINISH, cx, |cx| self.take(way, &lineup, cx))?
                    }
                    found => found,
                };
                let Some(cells) = found else {
                    self.tried.push(way);
                    continue;
                };
                // A quick answer with a case that may be empty waits for one long turn of chains, which leave no doubt.
                let may_wait = round.number() == 0
                    && matches!(way, Way::Algebra | Way::Pivots)
                    && problem.question == Question::Number
                    && !problem.is_inner;
                if may_wait && cells.clone().grouped().cells.iter().any(|cell| cell.region.may_be_empty()) {
                    let certain =
                        round.attempt_times(LAST_CHANCE, cx, |cx| by_chains(&mut self.chains, problem, cx))?;
                    return Ok(certain.or(Some(cells)));
                }
                return Ok(Some(cells));
            }
        })
    }

    /// The less this is, the sooner a way is likely to end. It is 0 if only a last step is left.
    pub(crate) fn outlook(&self) -> Option<usize> {
        if self.generic.is_near() { Some(0) } else { self.chains.outlook }
    }

    fn take(&mut self, way: Way, lineup: &Lineup<'_>, cx: &Context) -> Result<Cells> {
        let Lineup { problem, general, round, is_stuck, .. } = *lineup;
        // An answer with a region in doubt is not wanted while a plain one may be near.
        let may_doubt = problem.may_doubt && (round.number() > 0 || is_stuck || way == Way::Roots);
        let problem = Problem { may_doubt, ..problem };
        let (bounded, absent) =
            (problem.within_terms(round.terms()), || Error::Unsupported("there is no such way".into()));
        let everywhere = match way {
            Way::Chains => {
                // A bound on terms only serves to give a likely rival its turn sooner.
                let has_rival = !problem.is_generic() && (problem.question != Question::Chains || general.is_some());
                return by_chains(&mut self.chains, if has_rival && !round.is_late() { bounded } else { problem }, cx);
            }
            Way::Reordered(place) => {
                if self.others.is_none() {
                    let others = other_orders(problem.system)?.into_iter();
                    self.others = Some(others.map(|system| (system, Descent::default())).collect());
                }
                let (system, descent) = self.others.iter_mut().flatten().nth(place).ok_or_else(absent)?;
                return by_chains(descent, Problem { system, watch: None, ..bounded }, cx);
            }
            Way::Algebra if problem.is_generic() => return self.generic.cells(problem, cx),
            Way::Algebra => return self.algebra.cells(Method::Algebra, problem, cx),
            Way::Bases => bases::cells(bounded, cx),
            Way::Conditions => conditions::cells(problem, cx),
            Way::Roots => roots::cells(problem, cx),
            Way::Linear => linear::cells(problem, cx),
            Way::Slices => self.slices.iter_mut().flatten().next().ok_or_else(absent)?.cells(problem, cx),
            Way::Gcd => gcd::cells(problem, cx),
            Way::Quadratic => quadratic::cells(problem, cx),
            Way::General => general.ok_or_else(absent)?.cells(bounded, cx),
            Way::Pivots => pivots::cells(problem, cx),
        };
        Ok(Cells { replaces: problem.within.is_some(), ..everywhere? })
    }
}

fn by_chains(descent: &mut Descent, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    if problem.is_generic() { generic::by_chains(problem, cx) } else { descent.cells(Method::Chains, problem, cx) }
}
