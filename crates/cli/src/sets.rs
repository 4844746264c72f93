//! The `set` commands.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use ctd_solver::{Answer, Result, Set, Solver};

use crate::arguments::{MapAndSet, OneFile, SetCommand, TwoFiles};
use crate::failure::Outcome;
use crate::options::Reading;
use crate::work::{Work, later};

pub(crate) fn prepare(operation: &SetCommand, solver: Solver) -> Outcome<Work> {
    match operation {
        SetCommand::Union(input) => on_two(input, solver, Solver::union),
        SetCommand::Intersection(input) => on_two(input, solver, Solver::intersection),
        SetCommand::Difference(input) => on_two(input, solver, Solver::difference),
        SetCommand::Equal(input) => on_two(input, solver, Solver::equal),
        SetCommand::Subset(input) => on_two(input, solver, Solver::subset),
        SetCommand::Complement(input) => on_one(input, solver, Solver::complement),
        SetCommand::Closure(input) => on_one(input, solver, Solver::closure),
        SetCommand::Disjoint(input) => on_one(input, solver, Solver::disjoint),
        SetCommand::Empty(input) => on_one(input, solver, Solver::empty),
        SetCommand::Refine { files, reading } => {
            let (sets, solver) = read(files, reading, 1..=usize::MAX, "one set or more", solver)?;
            later(move || solver.refine(&sets))
        }
        SetCommand::Image(input) => image(input, solver),
        SetCommand::Preimage(input) => preimage(input, solver),
    }
}

/// The sets, and the solver with the order that is asked for them.
fn read(
    files: &[PathBuf],
    reading: &Reading,
    count: RangeInclusive<usize>,
    wanted: &str,
    solver: Solver,
) -> Outcome<(Vec<Set>, Solver)> {
    let sets =
        reading.inputs(files, count, wanted)?.iter().map(|input| solver.read_set(input)).collect::<Result<_>>()?;
    Ok((sets, solver.with_order(reading.order.into())))
}

fn on_one<T: Into<Answer> + 'static>(
    input: &OneFile,
    solver: Solver,
    ask: fn(&Solver, &Set) -> Result<T>,
) -> Outcome<Work> {
    let (sets, solver) = read(input.file.as_slice(), &input.reading, 1..=1, "one input", solver)?;
    later(move || ask(&solver, &sets[0]))
}

fn on_two<T: Into<Answer> + 'static>(
    input: &TwoFiles,
    solver: Solver,
    ask: fn(&Solver, &Set, &Set) -> Result<T>,
) -> Outcome<Work> {
    let (sets, solver) = read(&input.files, &input.reading, 2..=2, "two sets", solver)?;
    later(move || ask(&solver, &sets[0], &sets[1]))
}

/// The lists of variables are those of the map's source, where the set lies too.
fn image(MapAndSet { files, reading }: &MapAndSet, solver: Solver) -> Outcome<Work> {
    let texts = reading.texts(files, 1..=2, "a map and perhaps a set")?;
    let map = solver.read_map(&reading.apply(texts[0].clone()))?;
    let set =
        texts.get(1).map(|text| solver.read_set(&reading.with_lists(reading.with_field(text.clone())))).transpose()?;
    later(move || solver.image(&map, set.as_ref().unwrap_or(map.domain())))
}

/// The set lies in the map's target, of which the lists of variables say nothing.
fn preimage(MapAndSet { files, reading }: &MapAndSet, solver: Solver) -> Outcome<Work> {
    let texts = reading.texts(files, 2..=2, "a map and a set")?;
    let map = solver.read_map(&reading.apply(texts[0].clone()))?;
    let set = solver.read_set(&reading.with_field(texts[1].clone()))?;
    later(move || solver.preimage(&map, &set))
}
