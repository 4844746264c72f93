//! Each command: what it reads, and which library calls answer it.

use std::path::PathBuf;

use ctd::{ConstructibleSet, Context, System};
use ctd_output::{Answer, Style};
use ctd_poly::internal::prelude::*;

use crate::arguments::{Cases, Command, Method, OneFile, Order, Reading, Values};
use crate::failure::{Failure, Outcome};
use crate::sources::{Claim, Source};

/// What is left to do once the inputs are read.
pub(crate) type Work<'a> = Box<dyn FnOnce() -> Outcome<Answer> + 'a>;

type Question<T> = fn(&System, &Context) -> ctd::Result<T>;

/// Reads all inputs, so that a fault in them is reported before any long work.
pub(crate) fn prepare<'a>(command: &'a Command, cx: &'a Context) -> Outcome<Work<'a>> {
    match command {
        Command::Solve(cases) => {
            by_cases(cases, cx, |system, cx| Answer::decomposition(system, &ctd::solve(system, cx)?, cx))
        }
        Command::Count(cases) => by_cases(cases, cx, |system, cx| Answer::count(system, &ctd::count(system, cx)?, cx)),
        Command::Project(values) => parameter_values(values, cx, ctd::project),
        Command::Discriminant(values) => parameter_values(values, cx, ctd::discriminant),
        Command::Triangularize { input, kalkbrener, verify } => triangularize(input, *kalkbrener, *verify, cx),
        Command::Set(operation) => crate::sets::prepare(operation, cx),
        Command::Canonical { input, prime } => {
            let (ring, pieces) = input.source()?.set(&input.reading.options(), cx)?;
            Ok(Box::new(move || Ok(Answer::canonical(&ring, &pieces, *prime, cx)?)))
        }
        Command::Verify { files, reading, method, kalkbrener } => verify(files, reading, *method, *kalkbrener, cx),
        Command::Show { file, point } => {
            let answer = Source::load(file)?.answer(cx)?;
            Ok(Box::new(move || point.apply(answer, cx)))
        }
        Command::Completions { .. } => Err(Failure::bug("a completion script is no answer")),
    }
}

fn read_system(input: &OneFile, cx: &Context) -> Outcome<System> {
    input.source()?.system(&input.reading.options(), cx)
}

/// The system in the order that `--order` asks for.
pub(crate) fn ordered(system: System, reading: &Reading, cx: &Context) -> ctd::Result<System> {
    if reading.order == Order::Auto { ctd::choose_order(&system, cx) } else { Ok(system) }
}

/// As [`read_system`]. A field that has no canonical form is refused now, and not after solving.
fn read_parametric(values: &Values, cx: &Context) -> Outcome<System> {
    let system = read_system(&values.input, cx)?;
    if values.canonical {
        Answer::canonical(system.ring(), &[], false, cx)?;
    }
    Ok(system)
}

fn in_form(answer: Answer, values: &Values, cx: &Context) -> ctd::Result<Answer> {
    if values.canonical { answer.with_levels(cx) } else { Ok(answer) }
}

fn by_cases<'a>(cases: &'a Cases, cx: &'a Context, question: Question<Answer>) -> Outcome<Work<'a>> {
    let Cases { values, verify, point } = cases;
    let system = read_parametric(values, cx)?;
    point.values(&system.ring().smallest(system.parameter_count()), cx)?;
    Ok(Box::new(move || {
        let system = ordered(system, &values.input.reading, cx)?;
        let answer = in_form(question(&system, cx)?, values, cx)?;
        if *verify {
            confirm(&answer, &system, cx)?;
        }
        point.apply(answer, cx)
    }))
}

fn parameter_values<'a>(
    values: &'a Values,
    cx: &'a Context,
    question: Question<ConstructibleSet>,
) -> Outcome<Work<'a>> {
    let system = read_parametric(values, cx)?;
    Ok(Box::new(move || {
        let set = question(&ordered(system, &values.input.reading, cx)?, cx)?;
        Ok(in_form(Answer::set(&set, cx)?, values, cx)?)
    }))
}

fn triangularize<'a>(input: &'a OneFile, kalkbrener: bool, verify: bool, cx: &'a Context) -> Outcome<Work<'a>> {
    let system = read_system(input, cx)?;
    Ok(Box::new(move || {
        let system = ordered(system, &input.reading, cx)?;
        let answer = if kalkbrener {
            Answer::kalkbrener(system.ring(), &ctd::triangularize_kalkbrener(system.relations(), cx)?)?
        } else {
            Answer::triangular(system.ring(), &ctd::triangularize(system.relations(), cx)?)?
        };
        if verify {
            confirm(&answer, &system, cx)?;
        }
        Ok(answer)
    }))
}

/// Fails unless the solver's own answer is proven.
fn confirm(answer: &Answer, system: &System, cx: &Context) -> Outcome<()> {
    let verdict = cx.stage("verify", || answer.verify(system, ctd_verify::Method::default(), cx))?;
    if verdict.holds() == Some(true) {
        return Ok(());
    }
    let witness = verdict.to_text(&Style::default(), cx)?;
    Err(Failure { status: Failure::NO, ..Failure::bug(format!("the answer failed its check\n{}", witness.trim_end())) })
}

fn verify<'a>(
    files: &[PathBuf],
    reading: &Reading,
    method: Method,
    closures: bool,
    cx: &'a Context,
) -> Outcome<Work<'a>> {
    let [given, claimed] = reading.exactly(files, "a system and a claim")?;
    let method = match method {
        Method::Difference => ctd_verify::Method::Difference,
        Method::Groebner => ctd_verify::Method::Groebner,
    };
    // Two decompositions may be compared, so the first input need only be a set, unless the claim has cells.
    let (ring, solutions) = given.set(&reading.options(), cx)?;
    let pieces = match claimed.claim(&ring, cx)? {
        Claim::Answer(answer) if !closures => {
            let system = answer.parameters().map(|_| given.system(&reading.options(), cx)).transpose()?;
            return Ok(Box::new(move || {
                let verdict = match system {
                    Some(system) => answer.verify(&system, method, cx),
                    None => answer.verify_set(&ring, &solutions, method, cx),
                };
                verdict.map_err(|error| claimed.blame(error))
            }));
        }
        Claim::Answer(answer) => {
            let pieces = answer.pieces().map_err(|error| claimed.refusal(error))?;
            ring.renaming_from(answer.ring()).map_err(|error| claimed.refusal(error))?;
            claimed.moved(&pieces, answer.ring(), &ring)?
        }
        Claim::Pieces(pieces) => pieces,
    };
    let compare = if closures { ctd_verify::verify_closure } else { ctd_verify::verify_set };
    Ok(Box::new(move || Ok(Answer::verdict(&ring, &compare(&ring, &solutions, &pieces, method, cx)?)?)))
}
