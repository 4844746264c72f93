//! Each command: what it reads, and which question of the solver answers it.

use std::path::PathBuf;

use ctd_solver::{Answer, Evaluation, Polynomial, Problem, Set, Solver};

use crate::arguments::{Cases, Command, OneFile, Values};
use crate::failure::{Failure, Outcome};
use crate::options::{Point, Reading};
use crate::sources::load;
use crate::work::{Work, later};

type Question<T> = fn(&Solver, &Problem) -> ctd_solver::Result<T>;
type QuestionAt = fn(&Solver, &Problem, ctd_solver::Values) -> ctd_solver::Result<Evaluation>;

/// Reads all inputs, so that a fault in them is reported before any long work.
pub(crate) fn prepare(command: &Command, solver: Solver) -> Outcome<Work> {
    match command {
        Command::Solve(cases) => by_cases(cases, solver, Solver::solve, Solver::solve_at),
        Command::Count(cases) => by_cases(cases, solver, Solver::count, Solver::count_at),
        Command::Project(values) => parameter_values(values, solver, Solver::project),
        Command::Discriminant(values) => parameter_values(values, solver, Solver::discriminant),
        Command::Triangularize { input, kalkbrener, verify } => {
            let question = if *kalkbrener { Solver::triangularize_kalkbrener } else { Solver::triangularize };
            let (problem, solver) = read_problem(input, solver.with_check(*verify))?;
            later(move || question(&solver, &problem))
        }
        Command::Set(operation) => crate::sets::prepare(operation, solver),
        Command::Canonical { input, prime } => {
            let (set, question) =
                (solver.read_set(&input.load()?)?, if *prime { Solver::components } else { Solver::canonical });
            later(move || question(&solver, &set))
        }
        Command::Verify { files, reading, method, kalkbrener } => {
            verify(files, reading, *kalkbrener, solver.with_method((*method).into()))
        }
        Command::Factor(input) => {
            let [p] = read_polynomials(input, "one polynomial", &solver)?;
            later(move || solver.factor(&p))
        }
        Command::Resultant { input, eliminate } => resultant(input, eliminate.as_deref(), solver),
        Command::Show { file, point } => {
            let answer = solver.read_answer(&load(file)?)?;
            show(answer, point, with_digits(solver, point))
        }
        Command::Completions { .. } => Err(Failure::bug("a completion script is no answer")),
    }
}

/// The problem, and the solver with the order that is asked for it.
fn read_problem(input: &OneFile, solver: Solver) -> Outcome<(Problem, Solver)> {
    Ok((solver.read_problem(&input.load()?)?, solver.with_order(input.reading.order.into())))
}

fn read_polynomials<const N: usize>(input: &OneFile, wanted: &str, solver: &Solver) -> Outcome<[Polynomial; N]> {
    let polynomials = solver.read_polynomials(&input.load()?)?;
    polynomials.try_into().map_err(|all: Vec<_>| Failure::miscount(wanted, all.len()))
}

fn with_digits(solver: Solver, point: &Point) -> Solver {
    point.digits.into_iter().fold(solver, Solver::with_digits)
}

fn by_cases(cases: &Cases, solver: Solver, whole: Question<ctd_solver::Cases>, at: QuestionAt) -> Outcome<Work> {
    let Cases { values, verify, point } = cases;
    let solver = with_digits(solver, point).with_canonical(values.canonical).with_check(*verify);
    let (problem, solver) = read_problem(&values.input, solver)?;
    match point.values() {
        Some(values) => later(move || at(&solver, &problem, values)),
        None => later(move || whole(&solver, &problem)),
    }
}

fn parameter_values(values: &Values, solver: Solver, question: Question<Set>) -> Outcome<Work> {
    let (problem, solver) = read_problem(&values.input, solver.with_canonical(values.canonical))?;
    later(move || question(&solver, &problem))
}

fn verify(files: &[PathBuf], reading: &Reading, closures: bool, solver: Solver) -> Outcome<Work> {
    let mut given = reading.inputs(files, 2..=if closures { 2 } else { usize::MAX }, "a system and a claim")?;
    let claimed = given.remove(given.len() - 1);
    // Two decompositions may be compared, so the first input need only be a set, unless the claim has cases.
    let sets = given.iter().map(|input| solver.read_set(input)).collect::<Result<Vec<_>, _>>()?;
    let claim = solver.read_claim(&claimed, &sets[0])?;
    match claim.kind() {
        "refinement" if sets.len() > 1 => later(move || solver.verify_refinement(&sets, &claim)),
        _ if sets.len() > 1 => Err(Failure::miscount("a system and a claim", sets.len() + 1)
            .advise("only a refinement in JSON is checked against several sets")),
        _ if closures => later(move || solver.verify_closure(&sets[0], &claim)),
        _ if ctd_solver::Cases::try_from(claim.clone()).is_ok() => {
            let problem = solver.read_problem(&given[0])?;
            later(move || solver.verify(&problem, &claim))
        }
        _ => later(move || solver.verify_set(&sets[0], &claim)),
    }
}

fn resultant(input: &OneFile, eliminate: Option<&str>, solver: Solver) -> Outcome<Work> {
    let [f, g] = read_polynomials(input, "two polynomials", &solver)?;
    let variable = match (eliminate, &f.unknowns()[..]) {
        (Some(name), _) | (None, &[name]) => name.to_owned(),
        _ => {
            return Err(Failure::usage("there is not just one unknown to eliminate").advise("name it with --eliminate"));
        }
    };
    later(move || solver.resultant(&f, &g, &variable))
}

fn show(answer: Answer, point: &Point, solver: Solver) -> Outcome<Work> {
    let Some(values) = point.values() else { return later(|| Ok(answer)) };
    match ctd_solver::Cases::try_from(answer.clone()) {
        Ok(cases) => later(move || solver.at(&cases, values)),
        Err(_) => later(move || solver.contains(&answer.try_into()?, values)),
    }
}
