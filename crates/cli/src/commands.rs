//! Each command: what it reads, and which library calls answer it.

use ctd::{ConstructibleSet, Context, System};
use ctd_output::Answer;

use crate::arguments::{Cases, Command, OneFile, Reading, SetCommand, TwoFiles, Values};
use crate::failure::{Failure, Outcome};
use crate::sources::Source;

/// What is left to do once the inputs are read.
pub(crate) type Work<'a> = Box<dyn FnOnce() -> Outcome<Answer> + 'a>;

/// Reads all inputs, so that a fault in them is reported before any long work.
pub(crate) fn prepare<'a>(command: &'a Command, cx: &'a Context) -> Outcome<Work<'a>> {
    match command {
        Command::Solve(cases) => {
            by_cases(cases, cx, |system, cx| Answer::decomposition(system, &ctd::solve(system, cx)?, cx))
        }
        Command::Count(cases) => by_cases(cases, cx, |system, cx| Answer::count(system, &ctd::count(system, cx)?, cx)),
        Command::Project(values) => parameter_values(values, cx, ctd::project),
        Command::Discriminant(values) => parameter_values(values, cx, ctd::discriminant),
        Command::Triangularize { input, kalkbrener, .. } => {
            let system = read_system(input, cx)?;
            Ok(Box::new(move || {
                Ok(if *kalkbrener {
                    Answer::kalkbrener(system.ring(), &ctd::triangularize_kalkbrener(system.relations(), cx)?)
                } else {
                    Answer::triangular(system.ring(), &ctd::triangularize(system.relations(), cx)?)
                })
            }))
        }
        Command::Set(operation) => set(operation, cx),
        Command::Show { file, .. } => {
            let answer = Source::load(file)?.answer(cx)?;
            Ok(Box::new(move || Ok(answer)))
        }
        _ => Err(Failure::usage("this command is not available yet")),
    }
}

fn read_system(input: &OneFile, cx: &Context) -> Outcome<System> {
    input.source()?.system(&input.reading.options(), cx)
}

type Question<T> = fn(&System, &Context) -> ctd::Result<T>;

fn by_cases<'a>(cases: &'a Cases, cx: &'a Context, question: Question<Answer>) -> Outcome<Work<'a>> {
    let system = read_system(&cases.values.input, cx)?;
    Ok(Box::new(move || Ok(question(&system, cx)?)))
}

fn parameter_values<'a>(
    values: &'a Values,
    cx: &'a Context,
    question: Question<ConstructibleSet>,
) -> Outcome<Work<'a>> {
    let system = read_system(&values.input, cx)?;
    Ok(Box::new(move || Ok(Answer::set(&question(&system, cx)?, cx)?)))
}

fn set<'a>(operation: &'a SetCommand, cx: &'a Context) -> Outcome<Work<'a>> {
    use SetCommand::*;
    let two = |TwoFiles { files, reading }: &'a TwoFiles| reading.exactly::<2>(files, "two sets").map(Vec::from);
    let (sources, reading): (Vec<Source>, &Reading) = match operation {
        Union(input) | Intersection(input) | Difference(input) | Equal(input) | Subset(input) => {
            (two(input)?, &input.reading)
        }
        Complement(input) | Closure(input) | Disjoint(input) | Empty(input) => (vec![input.source()?], &input.reading),
        Refine { files, reading } => (reading.sources(files)?, reading),
    };
    let read = sources.iter().map(|source| source.set(&reading.options(), cx)).collect::<Outcome<Vec<_>>>()?;
    let Some((ring, _)) = read.first().cloned() else { return Err(Failure::usage("this command takes sets")) };
    let mut unions = Vec::new();
    for ((own, pieces), source) in read.iter().zip(&sources) {
        let places = ring.renaming_from(own).map_err(|error| source.refusal(error))?;
        let moved = pieces.iter().map(|piece| piece.map(|p| Ok(p.rename(|v| places[v]))));
        unions.push(moved.collect::<ctd::Result<Vec<_>>>()?);
    }
    Ok(Box::new(move || {
        let sets = unions.iter().map(|pieces| ConstructibleSet::new(&ring, pieces, cx));
        let (sets, nothing) = (sets.collect::<ctd::Result<Vec<_>>>()?, ConstructibleSet::empty(&ring));
        let (a, b) = (&sets[0], &sets[sets.len() - 1]);
        Ok(match operation {
            Union(_) => Answer::set(&a.union(b, cx)?, cx)?,
            Intersection(_) => Answer::set(&a.intersection(b, cx)?, cx)?,
            Difference(_) => Answer::set(&a.difference(b, cx)?, cx)?,
            Complement(_) => Answer::set(&a.complement(cx)?, cx)?,
            Closure(_) => return Err(Failure::usage("this command is not available yet")),
            Disjoint(_) => Answer::systems(a.ring(), &a.disjoint(cx)?),
            Refine { .. } => Answer::refinement(&ring, &ConstructibleSet::refine(&sets, cx)?, cx)?,
            Equal(_) => {
                let reason = "the second set differs from the first";
                Answer::verdict(&a.difference(b, cx)?, &b.difference(a, cx)?, reason, cx)?
            }
            Subset(_) => {
                Answer::verdict(&a.difference(b, cx)?, &nothing, "the second set lacks points of the first", cx)?
            }
            Empty(_) => Answer::verdict(&nothing, a, "the set has points", cx)?,
        })
    }))
}
