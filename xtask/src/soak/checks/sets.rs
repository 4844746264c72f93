//! The commands that take sets.

use ctd::{BigRational, ConstructibleSet, Piece, Poly};
use ctd_constructible::RationalMap;
use ctd_output::Answer;
use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;

use super::{are_regular, everything};
use crate::soak::judge::{Checked, Fault, Judge, ensure, join, meet};

fn set(union: &[Piece], judge: &Judge) -> Checked<ConstructibleSet> {
    Ok(ConstructibleSet::new(judge.ring, union, judge.cx)?)
}

fn shown(set: &ConstructibleSet, judge: &Judge) -> Checked<Vec<Piece>> {
    judge.read_back(&Answer::set(set, judge.cx)?)
}

pub(super) fn boolean(left: &[Piece], right: &[Piece], judge: &Judge) -> Checked {
    let (a, b, cx) = (set(left, judge)?, set(right, judge)?, judge.cx);
    judge.same(&shown(&a.union(&b, cx)?, judge)?, &join(left, right), "the union is right")?;
    judge.same(&shown(&a.intersection(&b, cx)?, judge)?, &meet(left, right), "the intersection is right")?;
    judge.difference(&shown(&a.difference(&b, cx)?, judge)?, left, right, "the difference")?;
    judge.difference(&shown(&a.complement(cx)?, judge)?, &everything(), left, "the complement")
}

/// The questions with the answer yes or no. Finitely many points cannot prove a yes.
pub(super) fn compare(left: &[Piece], right: &[Piece], choice: u64, judge: &Judge) -> Checked {
    let (a, b, cx) = (set(left, judge)?, set(right, judge)?, judge.cx);
    ensure(a.is_empty() == judge.are_equal(left, &[])?, "emptiness is decided rightly")?;
    ensure(a.is_subset(&b, cx)? == judge.are_equal(&join(left, right), right)?, "inclusion is decided rightly")?;
    ensure(a.equals(&b, cx)? == judge.are_equal(left, right)?, "equality is decided rightly")?;
    let rebuilt = a.difference(&b, cx)?.union(&a.intersection(&b, cx)?, cx)?;
    ensure(rebuilt.equals(&a, cx)? && rebuilt.dimension(cx)? == a.dimension(cx)?, "a set equals its two halves")?;
    judge.printed(&Answer::comparison(&a.difference(&b, cx)?, &b.difference(&a, cx)?, "they differ", cx)?)?;

    let mut random = Random::new(choice);
    let mut point: Vec<_> =
        judge.ring.names().map(|_| BigRational::from_integer((random.below(3) as i64 - 1).into())).collect();
    let found = a.contains(&point, cx)?;
    point.reverse();
    let inside = left.iter().map(|piece| piece.contains(&point, cx)).collect::<Result<Vec<_>, _>>()?;
    ensure(found == inside.contains(&true), "membership is decided rightly")
}

/// MPD of the first set, and SMPD of all.
pub(super) fn refine(unions: &[Vec<Piece>], judge: &Judge) -> Checked {
    let (sets, cx) = (unions.iter().map(|union| set(union, judge)).collect::<Checked<Vec<_>>>()?, judge.cx);
    let systems = sets[0].disjoint(cx)?;
    are_regular(&systems, cx)?;
    judge.read_back(&Answer::systems(judge.ring, &systems)?)?;
    let singles: Vec<_> = systems.iter().map(|system| vec![system.to_piece()]).collect();
    judge.partition(&singles, &unions[0], "the disjoint systems")?;

    let parts = ConstructibleSet::refine(&sets, cx)?;
    judge.printed(&Answer::refinement(judge.ring, &parts, cx)?)?;
    let regions = parts.iter().map(|part| part.set().pieces(cx)).collect::<Result<Vec<_>, _>>()?;
    judge.partition(&regions, &unions.concat(), "the parts")?;
    for (i, union) in unions.iter().enumerate() {
        let own = parts.iter().zip(&regions).filter(|(part, _)| part.inputs().contains(&i));
        let own: Vec<_> = own.flat_map(|(_, region)| region.clone()).collect();
        judge.same(&own, union, "the parts that name a set make it up")?;
    }
    Ok(())
}

/// The map that replaces the greatest variable by the first equation of `fraction` over its first inequation.
pub(super) fn map(union: &[Piece], fraction: &Piece, judge: &Judge) -> Checked {
    let (ring, cx, one) = (judge.ring, judge.cx, Poly::one(judge.ring.field()));
    let [numerator, denominator] = [&fraction.equations, &fraction.inequations]
        .map(|polys| polys.first().filter(|p| !p.is_zero() && p.total_degree() <= 2).unwrap_or(&one).clone());
    let top = ring.variable_count() - 1;
    let others = (0..top).rev().map(|v| (Poly::variable(ring.field(), v), one.clone()));
    let map = RationalMap::new(ring, ring, [(numerator.clone(), denominator.clone())].into_iter().chain(others))?;
    let domain = [Piece::new(vec![], vec![denominator.clone()])];
    let pulled = |union: &[Piece]| -> Checked<Vec<Piece>> {
        let pull = |piece: &Piece| piece.map(|p| p.substitute_fraction(top, &numerator, &denominator, cx));
        Ok(meet(&union.iter().map(pull).collect::<Result<Vec<_>, _>>()?, &domain))
    };
    let given = set(union, judge)?;
    let preimage = map.preimage(&given, cx)?;
    judge.same(&preimage.pieces(cx)?, &pulled(union)?, "the preimage is the set after substitution")?;
    let image = map.image(&given, cx)?.pieces(cx)?;
    judge.within(&meet(union, &domain), &pulled(&image)?, "the image holds every value")?;
    judge.within(&map.image(&preimage, cx)?.pieces(cx)?, union, "the image of the preimage lies in the set")
}

pub(super) fn canonical(union: &[Piece], judge: &Judge) -> Checked {
    let (ring, cx) = (judge.ring, judge.cx);
    let answer = Answer::canonical(ring, union, true, cx)?;
    judge.same(&judge.read_back(&answer)?, union, "the levels rebuild the set")?;
    let mut rewritten: Vec<_> = set(union, judge)?.disjoint(cx)?.iter().map(|system| system.to_piece()).collect();
    rewritten.reverse();
    ensure(Answer::canonical(ring, &rewritten, true, cx)? == answer, "the set rewritten has the same form")?;

    let levels = ctd_canonical::levels(ring, union, cx)?;
    let dimensions = levels.iter().map(|level| level.top().dimension(ring.variable_count(), cx));
    let dimensions = dimensions.collect::<Result<Vec<_>, _>>()?;
    ensure(dimensions.is_sorted_by(|a, b| a > b), "the levels fall in dimension")?;
    ensure(dimensions.first().copied().flatten() == set(union, judge)?.dimension(cx)?, "the dimensions agree")?;

    let closure = judge.read_back(&Answer::closure(ring, union, cx)?)?;
    let dense = ctd_verify::verify_closure(ring, union, &closure, ctd_verify::Method::Groebner, cx);
    ensure(dense.map_err(Fault::of_verifier)?.holds(), "the set is dense in its closure")
}
