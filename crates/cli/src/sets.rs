//! The `set` commands.

use ctd::{ConstructibleSet, Context, Piece, Ring, System};
use ctd_output::Answer;
use ctd_poly::internal::prelude::*;

use crate::arguments::{Order, Reading, SetCommand};
use crate::commands::{Work, ordered};
use crate::failure::{Failure, Outcome};
use crate::sources::Source;

pub(crate) fn prepare<'a>(operation: &'a SetCommand, cx: &'a Context) -> Outcome<Work<'a>> {
    use SetCommand::*;
    let (sources, reading) = match operation {
        Union(input) | Intersection(input) | Difference(input) | Equal(input) | Subset(input) => {
            (input.reading.exactly::<2>(&input.files, "two sets")?.into(), &input.reading)
        }
        Complement(input) | Closure(input) | Disjoint(input) | Empty(input) => (vec![input.source()?], &input.reading),
        Refine { files, reading } => (reading.sources(files)?, reading),
    };
    let (ring, unions) = read(&sources, reading, cx)?;
    Ok(Box::new(move || {
        let set = |i: usize| ConstructibleSet::new(&ring, &unions[i], cx);
        let nothing = ConstructibleSet::empty(&ring);
        Ok(match operation {
            Union(_) => Answer::set(&set(0)?.union(&set(1)?, cx)?, cx),
            Intersection(_) => Answer::set(&set(0)?.intersection(&set(1)?, cx)?, cx),
            Difference(_) => Answer::set(&set(0)?.difference(&set(1)?, cx)?, cx),
            Complement(_) => Answer::set(&set(0)?.complement(cx)?, cx),
            Closure(_) => Answer::closure(&ring, &unions[0], cx),
            Disjoint(_) => Answer::systems(&ring, &set(0)?.disjoint(cx)?),
            Refine { .. } => {
                let sets = (0..unions.len()).map(set).collect::<ctd::Result<Vec<_>>>()?;
                Answer::refinement(&ring, &ConstructibleSet::refine(&sets, cx)?, cx)
            }
            Equal(_) => {
                let (a, b) = (set(0)?, set(1)?);
                let (missing, extra) = (a.difference(&b, cx)?, b.difference(&a, cx)?);
                Answer::comparison(&missing, &extra, "the second set differs from the first", cx)
            }
            Subset(_) => {
                let missing = set(0)?.difference(&set(1)?, cx)?;
                Answer::comparison(&missing, &nothing, "the second set lacks points of the first", cx)
            }
            Empty(_) => Answer::comparison(&nothing, &set(0)?, "the set has points", cx),
        }?)
    }))
}

/// The pieces of each set, in one ring: that of the first, unless an order is to be chosen.
fn read(sources: &[Source], reading: &Reading, cx: &Context) -> Outcome<(Ring, Vec<Vec<Piece>>)> {
    let sets = sources.iter().map(|source| source.set(&reading.options(), cx)).collect::<Outcome<Vec<_>>>()?;
    let Some((first, pieces)) = sets.first() else {
        return Err(Failure::usage("this command takes one set or more, and was given 0"));
    };
    for ((own, _), source) in sets.iter().zip(sources) {
        first.renaming_from(own).map_err(|error| {
            let failure = source.refusal(error);
            if own.field() == first.field() {
                failure.advise("name all the variables with --variables")
            } else {
                failure
            }
        })?;
    }
    let mut ring = first.clone();
    if reading.order == Order::Auto {
        let all = Piece::new(pieces.iter().flat_map(Piece::polynomials).cloned().collect(), Vec::new());
        ring = ordered(System::new(ring, 0, all)?, reading, cx)?.ring().clone();
    }
    let moved = sets.iter().zip(sources).map(|((own, pieces), source)| source.moved(pieces, own, &ring));
    let unions = moved.collect::<Outcome<_>>()?;
    Ok((ring, unions))
}
