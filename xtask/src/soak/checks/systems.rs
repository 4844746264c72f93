//! The commands that take a system.

use std::slice::from_ref;

use ctd::{ConstructibleSet, Error, Piece, Poly, RegularSystem, Solutions, System};
use ctd_output::Answer;
use ctd_poly::internal::Random;
use ctd_verify::{Method, verify_set};

use super::{are_regular, everything};
use crate::soak::judge::{Checked, Fault, Judge, ensure};

/// The region and the dimension of each cell, once the decomposition is proven.
pub(super) fn solve(system: &System, judge: &Judge) -> Checked<Vec<(Vec<Piece>, Option<usize>)>> {
    let decomposition = ctd::solve(system, judge.cx)?;
    let answer = Answer::decomposition(system, &decomposition, judge.cx)?;
    judge.printed(&answer)?;
    let cells = decomposition.cells().iter().map(|cell| Ok((cell.region().pieces(judge.cx)?, cell.dimension())));
    let cells = cells.collect::<Checked<Vec<_>>>()?;
    ensure(cells.iter().all(|(region, _)| !region.is_empty()), "every cell has a piece")?;
    if judge.space.is_some() {
        let regions: Vec<_> = cells.iter().map(|(region, _)| region.clone()).collect();
        judge.partition(&regions, &everything(), "the cells")?;
        judge.same(&answer.pieces()?, from_ref(system.relations()), "the chains of the cells are the solutions")?;
    }
    judge.proven(&answer, system)?;
    Ok(cells)
}

pub(super) fn count(system: &System, judge: &Judge) -> Checked {
    let cells = match ctd::count(system, judge.cx) {
        Err(Error::Unsupported(_)) if judge.space.is_some() => return Err(Fault::Refused),
        cells => cells?,
    };
    let answer = Answer::count(system, &cells, judge.cx)?;
    judge.printed(&answer)?;
    if let Some(space) = &judge.space {
        let regions = cells.iter().map(|(_, set)| set.pieces(judge.cx)).collect::<Result<Vec<_>, _>>()?;
        judge.partition(&regions, &everything(), "the cells")?;
        // Solutions may lie in a larger field, so the points give only a lower bound.
        let (solutions, values) = (space.members(from_ref(system.relations())), space.size(system.parameter_count()));
        for ((number, _), region) in cells.iter().zip(&regions) {
            let inside = space.members(region);
            for value in (0..values).filter(|&value| inside[value]) {
                let found = solutions[value..].iter().step_by(values).filter(|&&solves| solves).count();
                ensure(Solutions::Finite(found as u64) <= *number, "the count is at least the number of points")?;
            }
        }
    }
    judge.proven(&answer, system)
}

fn values_where(system: &System, wanted: fn(Option<usize>) -> bool, judge: &Judge) -> Checked<Vec<Piece>> {
    let cells = solve(system, judge)?.into_iter();
    Ok(cells.filter(|&(_, dimension)| wanted(dimension)).flat_map(|(region, _)| region).collect())
}

pub(super) fn project(system: &System, judge: &Judge) -> Checked {
    let cx = judge.cx;
    let values = judge.read_back(&Answer::set(&ctd::project(system, cx)?, cx)?)?;
    let solutions = ConstructibleSet::new(judge.ring, from_ref(system.relations()), cx)?;
    let shadow = solutions.project(system.parameter_count(), cx)?.pieces(cx)?;
    judge.same(&shadow, &values, "the projection of the set is that of the system")?;
    judge.same(&values, &values_where(system, |d| d.is_some(), judge)?, "the projection is the cells with solutions")
}

pub(super) fn discriminant(system: &System, judge: &Judge) -> Checked {
    let values = judge.read_back(&Answer::set(&ctd::discriminant(system, judge.cx)?, judge.cx)?)?;
    let cells = values_where(system, |dimension| dimension != Some(0), judge)?;
    judge.same(&values, &cells, "the discriminant set is the cells that are empty or infinite")
}

pub(super) fn triangularize(system: &System, judge: &Judge) -> Checked {
    let chains = ctd::triangularize(system.relations(), judge.cx)?;
    are_regular(&chains, judge.cx)?;
    let answer = Answer::triangular(judge.ring, &chains)?;
    let pieces = judge.read_back(&answer)?;
    if judge.space.is_some() {
        judge.same(&pieces, from_ref(system.relations()), "the chains are the solutions")?;
    }
    judge.proven(&answer, system)
}

pub(super) fn kalkbrener(system: &System, judge: &Judge) -> Checked {
    let chains = ctd::triangularize_kalkbrener(system.relations(), judge.cx)?;
    are_regular(&chains, judge.cx)?;
    let answer = Answer::kalkbrener(judge.ring, &chains)?;
    judge.within(&judge.read_back(&answer)?, from_ref(system.relations()), "the chains are solutions")?;
    judge.proven(&answer, system)
}

/// Both verifiers on a decomposition that may have been spoilt: they agree, and their witnesses are exact.
pub(super) fn verify(system: &System, choice: u64, judge: &Judge) -> Checked {
    let (ring, cx, solutions) = (judge.ring, judge.cx, from_ref(system.relations()));
    let mut claim: Vec<_> = ctd::triangularize(system.relations(), cx)?.iter().map(RegularSystem::to_piece).collect();
    spoil(&mut claim, &mut Random::new(choice));
    let mut verdicts = Vec::new();
    for method in [Method::Difference, Method::Groebner] {
        let verdict = verify_set(ring, solutions, &claim, method, cx)?;
        judge.printed(&Answer::verdict(ring, &verdict)?)?;
        let (missing, extra) = verdict.refutation().map(|r| (r.missing(), r.extra())).unwrap_or_default();
        judge.difference(missing, solutions, &claim, &format!("the missing points by {method:?}"))?;
        judge.difference(extra, &claim, solutions, &format!("the extra points by {method:?}"))?;
        if let Some((point, refutation)) = verdict.refutation().and_then(|r| Some((r.point()?, r))) {
            let point: Vec<_> = point.iter().rev().cloned().collect();
            let claimed = claim.iter().map(|piece| piece.contains(&point, cx)).collect::<Result<Vec<_>, _>>()?;
            let (solves, missed) = (system.relations().contains(&point, cx)?, refutation.point_is_missing());
            ensure(solves == missed && claimed.contains(&true) != missed, "the point is a witness")?;
        }
        verdicts.push([verdict.holds(), ctd_verify::verify_closure(ring, solutions, &claim, method, cx)?.holds()]);
    }
    ensure(verdicts[0] == verdicts[1], "the two verifiers agree")
}

/// Drops a chain or a relation, changes a coefficient, or does nothing.
fn spoil(claim: &mut Vec<Piece>, random: &mut Random) {
    let place = random.below(claim.len() as u64) as usize;
    let Some(piece) = claim.get_mut(place) else { return };
    match (random.below(5), piece.equations.first_mut()) {
        (0, _) => drop(claim.remove(place)),
        (1, _) => drop(piece.inequations.pop()),
        (2, _) => drop(piece.equations.pop()),
        (3, Some(p)) => *p = &*p + &Poly::one(p.field()),
        _ => {}
    }
}
