//! A classification as an answer, in which the assumptions are part of every region.

use ctd::Solutions;
use ctd_classify::{Cell, Classification, Question};
use ctd_formula::{Atom, Formula, RealPiece, RealSystem, Signs};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

use super::points::rational_point;
use super::{RealCases, RealCell, RealSet, Scope};
use crate::answer::Answer;
use crate::body::Body;

/// The question that a real answer is to.
pub fn real_question(answer: &Answer) -> Option<Question> {
    match &answer.body {
        Body::RealCases(cases) => Some(if cases.has_chains { Question::Chains } else { Question::Number }),
        Body::RealSet(_) => Some(Question::Existence),
        _ => None,
    }
}

/// The answer of what was `found` for this question.
pub fn classified(question: Question, found: &Classification, cx: &Context) -> Result<Answer> {
    assemble(question, &found.system, &found.cells, &found.unsolved, cx)
}

/// The partial answer that says only that there is no solution outside the assumptions.
pub fn nothing_solved(question: Question, system: &RealSystem, cx: &Context) -> Result<Answer> {
    assemble(question, system, &[], &[RealPiece::default()], cx)
}

fn assemble(
    question: Question,
    system: &RealSystem,
    found: &[Cell],
    unsolved: &[RealPiece],
    cx: &Context,
) -> Result<Answer> {
    let (ring, parameters) = (system.ring(), system.parameter_count());
    let assumptions: RealPiece = system.assumptions().atoms().collect();
    let within = |pieces: &[RealPiece]| pieces.iter().map(|piece| piece.meet(&assumptions)).collect::<Vec<_>>();
    let scope = Scope { assumptions: assumptions.clone(), unsolved: within(unsolved) };
    let cell = |cell: &Cell| RealCell {
        region: within(&cell.region),
        solutions: cell.solutions,
        chains: cell.chains.clone(),
        sample: cell.sample.as_ref().map(|sample| sample.iter().take(parameters).rev().cloned().collect()),
        may_be_empty: cell.may_be_empty,
    };
    let mut cells: Vec<RealCell> = found.iter().map(cell).collect();
    if question == Question::Existence {
        let solvable = cells.into_iter().filter(|cell| cell.solutions != Solutions::Finite(0));
        let set = RealSet { pieces: solvable.flat_map(|cell| cell.region).collect(), scope };
        return Ok(Answer::plain(&ring.smallest(parameters), Body::RealSet(set)));
    }
    if let Some(outside) = outside(&assumptions, parameters, cx)? {
        match cells.iter_mut().find(|cell| cell.solutions == Solutions::Finite(0)) {
            Some(none) => none.join(outside),
            None => cells.push(outside),
        }
    }
    let cases = RealCases::new(cells, question == Question::Chains, scope);
    Ok(Answer { parameters, ..Answer::plain(ring, Body::RealCases(cases)) })
}

impl RealCell {
    /// Adds the values of a cell that says the same.
    pub(super) fn join(&mut self, other: Self) {
        self.region.extend(other.region);
        self.sample = self.sample.take().or(other.sample);
        self.may_be_empty &= other.may_be_empty;
    }
}

/// The cell of the values that break an assumption, unless there are none.
fn outside(assumptions: &RealPiece, parameters: usize, cx: &Context) -> Result<Option<RealCell>> {
    let (region, chains) = Default::default();
    let mut cell = RealCell { region, solutions: Solutions::Finite(0), chains, sample: None, may_be_empty: true };
    for broken in assumptions.atoms().map(|atom| !atom) {
        let open = broken.with(broken.signs() & Signs::NONZERO);
        let search = |atom: &Atom, cx: &Context| {
            let formula = Formula::from(atom.clone());
            let found = ctd_cad::satisfy(&formula, cx)?;
            found.map(|mut witness| rational_point(&mut witness, &formula, parameters, cx)).transpose()
        };
        match cx.prove(|cx| search(&open, cx)?.map_or_else(|| search(&broken, cx), |found| Ok(Some(found))))? {
            Some(None) => continue,
            Some(Some(sample)) => (cell.sample, cell.may_be_empty) = (cell.sample.take().or(sample), false),
            None => {}
        }
        cell.region.push(RealPiece::from_iter([broken]));
    }
    Ok((!cell.region.is_empty()).then_some(cell))
}
