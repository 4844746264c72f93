//! Checks real cases and real sets. A fault is a point of a formula, which `ctd_cad::satisfy` finds or rules out.
//!
//! No short formula says that there are exactly n solutions, so numbers are compared with a new classification.

use ctd::Solutions;
use ctd_classify::{Question, Request};
use ctd_formula::{Formula, RealPiece, RealSystem};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Result, Ring};

use super::judge::Finding;
use crate::answer::Answer;
use crate::body::{Body, Witness};
use crate::real::{RealCases, RealCell, RealSet, Scope, classified, listed, specialize};

/// The work of one check of an answer that the solver has just given again: about a second.
const SECOND_OPINION: u64 = 1_000_000_000;

/// The system is in the answer's order.
struct Check<'a> {
    system: &'a RealSystem,
    /// Whether the solver gives this very answer, so that a check that grows long is left out.
    is_own: bool,
    cx: &'a Context,
}

/// Returns the fault, if there is one.
macro_rules! refute {
    ($finding:expr) => {
        if let Some(fault) = $finding? {
            return Ok(Some(fault));
        }
    };
}

pub(super) fn wrong_cases(answer: &Answer, claim: &RealCases, system: &RealSystem, cx: &Context) -> Finding {
    refute!(wrong_samples(claim, system, cx));
    let question = if claim.has_chains { Question::Chains } else { Question::Number };
    let right = solved_again(answer, &claim.scope, question, system, cx)?;
    let Body::RealCases(right) = &right.body else { return Err(Error::Internal("a classification has no cases")) };
    let (check, parameters) = (Check { system, is_own: right == claim, cx }, system.parameter_count());
    refute!(check.assumptions(&claim.scope));
    let mut earlier = Formula::union(&claim.scope.unsolved);
    for (number, cell) in (1..).zip(&claim.cells) {
        let region = Formula::union(&cell.region);
        let reason = format!("case {number} meets an earlier case or what is unsolved");
        refute!(check.extra(Formula::all([region.clone(), earlier.clone()]), parameters, &reason));
        refute!(check.cell(number, cell, claim, right));
        earlier = Formula::any([earlier, region]);
    }
    check.missing(!earlier, parameters, "no case holds these values")
}

/// A set of the values of the parameters with a solution, or, if it has all variables, of the solutions.
pub(super) fn wrong_set(answer: &Answer, claim: &RealSet, system: &RealSystem, cx: &Context) -> Finding {
    let right = solved_again(answer, &claim.scope, Question::Existence, system, cx)?;
    let Body::RealSet(right) = &right.body else { return Err(Error::Internal("a projection is no set")) };
    let (check, parameters) = (Check { system, is_own: right == claim, cx }, system.parameter_count());
    refute!(check.assumptions(&claim.scope));
    let (inside, solved) = (Formula::union(&claim.pieces), !Formula::union(&claim.scope.unsolved));
    let (solvable, lacking) = (Formula::union(&right.pieces), Formula::all([solved, !inside.clone()]));
    let [missing, extra] = [Formula::all([solvable.clone(), lacking.clone()]), Formula::all([inside, !solvable])];
    refute!(check.none([&missing, &extra], parameters, "the set is not that of the values with a solution"));
    if !check.is_own {
        return Ok(None);
    }
    let solutions = Formula::all([system.relations().formula(), lacking]);
    check.missing(solutions, system.ring().variable_count(), "there is a solution outside the set")
}

/// The solver's own answer, to the least depth at which it covers all that a claim says.
fn solved_again(
    claim: &Answer,
    scope: &Scope,
    question: Question,
    system: &RealSystem,
    cx: &Context,
) -> Result<Answer> {
    let mut request = Request::new(question);
    request.depth = (!scope.unsolved.is_empty()).then_some(0);
    loop {
        let right = classified(question, &ctd_classify::classify(system, &request, cx)?, cx)?;
        let left = right.body.scope().map_or(&[][..], |own| &own.unsolved);
        let lacking = Formula::all([Formula::union(left), !Formula::union(&scope.unsolved)]);
        if right.body == claim.body || ctd_cad::satisfy(&lacking, cx)?.is_none() {
            return Ok(right);
        }
        let depth = request.depth.ok_or(Error::Internal("a whole classification is partial"))?;
        request.depth = Some(depth + 1).filter(|&depth| depth < system.parameter_count());
    }
}

/// Each sample must lie in its cell, and have the cell's number of solutions.
pub(super) fn wrong_samples(claim: &RealCases, system: &RealSystem, cx: &Context) -> Finding {
    let (ring, parameters) = (system.ring(), system.parameter_count());
    let unknowns = Ring::new(ring.names().take(ring.variable_count() - parameters), Field::RATIONALS)?;
    for (number, cell) in (1..).zip(&claim.cells) {
        let Some(sample) = &cell.sample else { continue };
        let fault = |reason| Ok(Some(Witness { point: Some((sample.clone(), false)), ..Witness::saying(reason) }));
        if !Formula::union(&cell.region).holds(&sample.iter().rev().cloned().collect::<Vec<_>>(), cx)? {
            return fault(format!("the sample of case {number} lies outside it"));
        }
        let special = specialize(system.relations(), sample, cx)?.map(|p| Ok(p.rename(|v| v - parameters)))?;
        let found = listed(&[special], &unknowns, 1, cx)?;
        let found = found.map_or(Solutions::Infinite, |(points, _)| Solutions::Finite(points.len() as u64));
        if found != cell.solutions {
            return fault(wrong_number(number, found, cell.solutions));
        }
    }
    Ok(None)
}

fn wrong_number(case: usize, right: Solutions, claimed: Solutions) -> String {
    let [right, claimed] = [right, claimed].map(|number| match number {
        Solutions::Finite(n) => n.to_string(),
        Solutions::Infinite => "infinite".into(),
    });
    format!("in case {case} the number of real solutions is {right}, not {claimed}")
}

impl Check<'_> {
    /// The missing and the extra points, in the smallest `variables`, must be none.
    fn none(&self, sets: [&Formula; 2], variables: usize, reason: &str) -> Finding {
        let is_empty = |cx: &Context| Ok(ctd_cad::satisfy(&Formula::any(sets.map(Formula::clone)), cx)?.is_none());
        if self.is_own && self.cx.attempt(SECOND_OPINION, is_empty)? != Some(false) {
            return Ok(None);
        }
        Witness::of_real(sets, variables, reason, self.cx)
    }

    fn missing(&self, points: Formula, variables: usize, reason: &str) -> Finding {
        self.none([&points, &Formula::constant(false)], variables, reason)
    }

    fn extra(&self, points: Formula, variables: usize, reason: &str) -> Finding {
        self.none([&Formula::constant(false), &points], variables, reason)
    }

    fn assumptions(&self, scope: &Scope) -> Finding {
        let outside = Formula::all([self.system.relations().formula(), !scope.assumptions.formula()]);
        self.missing(outside, self.system.ring().variable_count(), "there is a solution outside the assumptions")
    }

    fn cell(&self, number: usize, cell: &RealCell, claim: &RealCases, right: &RealCases) -> Finding {
        let (region, variables) = (Formula::union(&cell.region), self.system.ring().variable_count());
        if cell.sample.is_none() && !cell.may_be_empty && !self.is_own && ctd_cad::satisfy(&region, self.cx)?.is_none()
        {
            return Ok(Some(Witness::saying(format!("case {number} is empty"))));
        }
        let is_same = |own: &&RealCell| own.region == cell.region && own.solutions == cell.solutions;
        let same = right.cells.iter().find(is_same);
        for other in right.cells.iter().filter(|other| same.is_none() && other.solutions != cell.solutions) {
            let both = Formula::all([region.clone(), Formula::union(&other.region)]);
            refute!(self.extra(
                both,
                self.system.parameter_count(),
                &wrong_number(number, other.solutions, cell.solutions)
            ));
        }
        if !claim.has_chains && cell.solutions != Solutions::Finite(0) {
            return Ok(None);
        }
        // Without chains, the number 0 is already compared, and this is a second opinion.
        let check = Self { is_own: !claim.has_chains || same.is_some_and(|own| own.chains == cell.chains), ..*self };
        let (solutions, chains) =
            (self.system.relations().formula(), Formula::any(cell.chains.iter().map(RealPiece::formula)));
        let missing = Formula::all([region.clone(), solutions.clone(), !chains.clone()]);
        let extra = Formula::all([region, !solutions, chains]);
        check.none([&missing, &extra], variables, &format!("the chains of case {number} do not give the solutions"))
    }
}
