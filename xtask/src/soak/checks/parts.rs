//! The questions about the parameters, as the front door answers them: whole, in part, resumed, and at one value.

use std::slice::from_ref;

use ctd::{Piece, Solutions, System};
use ctd_ideal::{Ideal, MonomialOrder as Terms};
use ctd_output::internal::{self, Body};
use ctd_poly::internal::Random;
use ctd_solver::{Answer, Cases, ErrorKind, Format, MonomialOrder, Order, Problem, Solver};

use super::everything;
use crate::soak::case::Command;
use crate::soak::judge::{Checked, Fault, Judge, ensure, meet};

/// One question, with the options that `choice` picks.
pub(super) fn check(system: &System, command: Command, choice: u64, judge: &Judge) -> Checked {
    let mut random = Random::new(choice);
    let depth = [None, None, Some(0), Some(0), Some(1), Some(2)][random.below(6) as usize];
    let order = if random.below(3) == 0 { Order::Auto } else { Order::Given };
    let terms = if random.below(2) == 0 { MonomialOrder::Lex } else { MonomialOrder::Grevlex };
    let solver = Solver::new().with_context(judge.cx.clone()).with_order(order).with_depth(depth);
    let (problem, asked) = (&Problem::from(system.clone()), Asked { system, command, judge });
    let snapshots = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let kept = snapshots.clone();
    let watched = match random.below(3) {
        0 => solver
            .clone()
            .with_watcher(move |snapshot| kept.lock().into_iter().for_each(|mut all| all.push(snapshot.clone()))),
        _ => solver.clone(),
    };
    let mut answer = asked.given(match command {
        Command::Count => watched.count(problem).map(Answer::from),
        Command::Project => watched.project(problem).map(Answer::from),
        Command::Discriminant => watched.discriminant(problem).map(Answer::from),
        Command::Groebner => watched.groebner(problem, terms).map(Answer::from),
        _ => watched.solve(problem).map(Answer::from),
    })?;
    asked.judge(&answer, depth)?;
    let snapshots = snapshots.lock().map(|all| all.clone()).unwrap_or_default();
    if let Some(snapshot) = snapshots.get(random.below(snapshots.len() as u64) as usize) {
        answer = snapshot.answer(judge.cx)?;
        asked.judge(&answer, Some(0))?;
    }
    if let Some(cases) = Cases::try_from(answer.clone()).ok().filter(|_| answer.is_partial() && random.below(2) == 0) {
        let values: Vec<_> = problem.parameters().into_iter().map(|name| (name, random.below(2))).collect();
        let at = asked.given(solver.clone().with_depth(0).resume_at(problem, &cases, values).map(Answer::from))?;
        asked.judge(&at, Some(0))?;
    }
    for further in [depth.filter(|_| random.below(2) == 0).map(|depth| depth + 1), None] {
        if answer.is_partial() {
            let saved = solver.read_answer(&ctd_solver::Input::new(solver.print(&answer, Format::Json)?))?;
            answer = asked.given(solver.clone().with_depth(further).resume(problem, &saved))?;
            asked.judge(&answer, further)?;
        }
    }
    Ok(())
}

struct Asked<'a> {
    system: &'a System,
    command: Command,
    judge: &'a Judge<'a>,
}

impl Asked<'_> {
    fn given(&self, answer: ctd_solver::Result<Answer>) -> Checked<Answer> {
        let may_refuse = self.command == Command::Count && self.judge.space.is_some();
        answer.map_err(
            |error| if may_refuse && error.kind() == ErrorKind::Unsupported { Fault::Refused } else { error.into() },
        )
    }

    /// All that the answer says is right, and it leaves nothing of codimension up to `depth`.
    fn judge(&self, answer: &Answer, depth: Option<usize>) -> Checked {
        let cx = self.judge.cx;
        let json = Solver::new().with_context(cx.clone()).print(answer, Format::Json)?;
        let answer = &ctd_output::Answer::from_json(&json, cx).map_err(|error| self.judge.unreadable(&error))?;
        let system = &internal::in_order_of(answer, self.system)?;
        let (judge, floor, unsolved) =
            (&Judge::new(system.ring(), cx), system.parameter_count(), internal::unsolved(answer));
        judge.printed(answer)?;
        ensure(depth.is_some() || unsolved.is_empty(), "the answer is whole")?;
        for piece in unsolved {
            let closure = Ideal::new(system.ring().field(), &piece.equations, cx)?.saturate(&piece.inequations, cx)?;
            let codimension = closure.dimension(floor, cx)?.map(|dimension| floor - dimension);
            ensure(codimension.is_none() || codimension > depth, "what is left lies below the depth")?;
        }
        let body = internal::body(answer);
        for region in body.regions().into_iter().filter(|region| body.is_parametric() && !region.may_be_empty) {
            let mut pieces = region.pieces.iter();
            let has_point = pieces.try_fold(false, |found, piece| Ok(found || ctd_ideal::has_solution(piece, cx)?));
            ensure(has_point.map_err(Fault::of_verifier)?, "a case has a point unless it says otherwise")?;
        }
        if judge.space.is_some() {
            by_points(body, unsolved, system, judge)?;
        }
        if let (Body::Groebner { lex, cells }, 0) = (body, floor) {
            let (Piece { equations, inequations }, order) =
                (system.relations(), if *lex { Terms::Lex } else { Terms::Grevlex });
            let ideal = Ideal::new(system.ring().field(), equations, cx)?.saturate(inequations, cx)?;
            ensure(cells[0].1.basis == ideal.basis_in(&order, cx)?, "without parameters the basis is the reduced one")?;
        }
        let question = match self.command {
            Command::Project => Some(ctd::internal::Question::Existence),
            Command::Discriminant => Some(ctd::internal::Question::Finiteness),
            _ => None,
        };
        judge.holds(internal::verify_as(answer, question, system, ctd_verify::Method::Groebner, cx))
    }
}

/// What the points over a small field show of the cells, with no help from the verifier.
fn by_points(body: &Body, unsolved: &[Piece], system: &System, judge: &Judge) -> Checked {
    let mut parts: Vec<Vec<Piece>> = body.regions().into_iter().map(|region| region.pieces.clone()).collect();
    parts.push(unsolved.to_vec());
    let solutions = from_ref(system.relations());
    match body {
        Body::Ctd { chains, cells } => cells.iter().try_for_each(|(region, fibre)| {
            let own: Vec<Piece> = fibre.chains.iter().map(|&i| chains[i].clone()).collect();
            judge.same(&meet(&region.pieces, &own), &meet(&region.pieces, solutions), "the chains are the solutions")
        })?,
        Body::Groebner { cells, .. } => cells.iter().try_for_each(|(region, own)| {
            let zeros = [Piece::new(own.basis.clone(), system.relations().inequations.clone())];
            judge.same(&meet(&region.pieces, &zeros), &meet(&region.pieces, solutions), "the basis has the solutions")
        })?,
        Body::Count(cells) => {
            let Some(space) = &judge.space else { return Ok(()) };
            // Solutions may lie in a larger field, so the points give only a lower bound.
            let (solutions, values) = (space.members(solutions), space.size(system.parameter_count()));
            for (region, number) in cells {
                let inside = space.members(&region.pieces);
                for value in (0..values).filter(|&value| inside[value]) {
                    let found = solutions[value..].iter().step_by(values).filter(|&&solves| solves).count();
                    ensure(Solutions::Finite(found as u64) <= *number, "the count is at least the number of points")?;
                }
            }
        }
        _ => return judge.partition(&parts, &parts.concat(), "the set and the unsolved values"),
    }
    judge.partition(&parts, &everything(), "the cells and the unsolved values")
}
