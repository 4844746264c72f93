//! Checks what an answer says at given values, once its cells are proven.

use std::collections::BTreeSet;

use ctd::Solutions;
use ctd_formula::{Formula, RealPiece};
use ctd_numeric::MAX_DIGITS;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Error, Piece, Poly, Result, Ring, System};

use super::decimals::{Decimal, digits};
use super::judge::{Finding, Judge};
use crate::answer::Answer;
use crate::at::{is_unsolved_at, specialize};
use crate::body::{At, Coordinate, Point, Witness};

/// Digits computed past those that are checked, so that their own rounding is well within a hundredth of a place.
const GUARD_DIGITS: usize = 4;

/// `system` is in the answer's ring. For a real answer its relations play no part.
pub(super) fn wrong_values(answer: &Answer, claimed: &At, system: &System, judge: Judge) -> Finding {
    let fault = |what: String| Ok(Some(Witness::saying(format!("at the given values, {what}"))));
    let again = |digits| {
        let at = answer.clone().at(&claimed.values, digits, judge.cx)?.at;
        at.ok_or(Error::Internal("an answer with cells has no values"))
    };
    let coordinates = claimed.points.iter().flatten().flat_map(|point| &point.coordinates);
    let decimals = coordinates.flat_map(|c| if let Coordinate::Decimal(parts) = c { &parts[..] } else { &[] });
    let shown = decimals.map(|text| digits(text)).fold(1, usize::max);
    if is_unsolved_at(answer, &claimed.values, judge.cx)? {
        return fault("the answer is said to be unsolved".into());
    }
    let right = again(shown)?;
    if claimed.cell != right.cell {
        return fault(format!("the case is {}, not {}", right.cell + 1, claimed.cell + 1));
    }
    // The reduced basis is unique, up to the order and the constant factors of its elements.
    let elements = |basis: &Vec<Poly>| basis.iter().map(Poly::normalized).collect::<BTreeSet<_>>();
    if claimed.basis.is_some() && claimed.basis.as_ref().map(elements) != right.basis.as_ref().map(elements) {
        return fault("the reduced basis is wrong".into());
    }
    let values: Vec<_> = claimed.values.iter().rev().cloned().enumerate().collect();
    let special = specialize(system.relations(), &values, judge.cx)?;
    if let Some(chains) = claimed.chains.as_ref().filter(|_| claimed.chains != right.chains) {
        let reason = "at the given values, the chains do not give the solutions";
        let witness = judge.compare(std::slice::from_ref(&special), chains, reason)?;
        if witness.is_some() {
            return Ok(witness);
        }
    }
    if let Some(chains) = claimed.real_chains.as_ref().filter(|_| claimed.real_chains != right.real_chains) {
        let special = |own: &RealPiece| crate::real::specialize(own, &claimed.values, judge.cx);
        let own = Formula::union(&chains.iter().map(special).collect::<Result<Vec<_>>>()?);
        let right = Formula::union(right.real_chains.iter().flatten());
        let [missing, extra] = [Formula::all([right.clone(), !own.clone()]), Formula::all([own, !right])];
        let reason = "at the given values, the chains do not give the solutions";
        if let Some(witness) = Witness::of_real([&missing, &extra], judge.ring.variable_count(), reason, judge.cx)? {
            return Ok(Some(witness));
        }
    }
    if let Some(number) = claimed.number.filter(|_| claimed.number != right.number)
        && (right.number.is_some() || !has_number(answer, &special, number, judge)?)
    {
        return fault("the number of solutions is wrong".into());
    }
    let Some(points) = claimed.points.as_ref().filter(|_| claimed.points != right.points) else { return Ok(None) };
    let Some(found) = again((shown + GUARD_DIGITS).min(MAX_DIGITS))?.points else {
        return if points.is_empty() && right.number == Some(Solutions::Finite(0)) {
            Ok(None)
        } else {
            fault("there are no points to list".into())
        };
    };
    if found.len() != points.len() {
        return fault(format!("the number of points to list is {}, not {}", found.len(), points.len()));
    }
    match unmatched(points, &found, judge)? {
        Some(place) => fault(format!("point {} is no solution, or is listed twice", place + 1)),
        None => Ok(None),
    }
}

/// Whether relations in the unknowns alone have this number of solutions.
fn has_number(answer: &Answer, relations: &Piece, number: Solutions, judge: Judge) -> Result<bool> {
    let (ring, floor) = (judge.ring, answer.parameters);
    let unknowns = Ring::new(ring.names().take(ring.variable_count() - floor), ring.field())?;
    let relations = relations.map(|p| unknowns.convert(p, ring))?;
    let cells = [(number, vec![Piece::default()])];
    Ok(ctd_verify::verify_count(&System::new(unknowns, 0, relations)?, &cells, judge.method, judge.cx)?.holds())
}

/// The first claimed point that cannot be given a solution of its own. In a cluster one may fit several, so this
/// looks for augmenting paths.
fn unmatched(claimed: &[Point], found: &[Point], judge: Judge) -> Result<Option<usize>> {
    let (mut owners, mut owned) = (vec![None; found.len()], vec![None; claimed.len()]);
    for start in 0..claimed.len() {
        let (mut pending, mut reached_from, mut free) = (vec![start], vec![None; found.len()], None);
        'search: while let Some(i) = pending.pop() {
            // Both lists are most likely in the same order.
            for j in (i..found.len()).chain(0..i) {
                judge.cx.check()?;
                if reached_from[j].is_none() && fits(&claimed[i], &found[j], judge.ring) {
                    reached_from[j] = Some(i);
                    let Some(owner) = owners[j] else {
                        free = Some(j);
                        break 'search;
                    };
                    pending.push(owner);
                }
            }
        }
        if free.is_none() {
            return Ok(Some(start));
        }
        while let Some((j, i)) = free.and_then(|j| Some((j, reached_from[j]?))) {
            owners[j] = Some(i);
            free = owned[i].replace(j);
        }
    }
    Ok(None)
}

fn fits(claimed: &Point, found: &Point, ring: &Ring) -> bool {
    let is_zero = |n: &ctd_poly::BigInt| Poly::constant(ring.field(), n.clone()).is_zero();
    let rounds = |text: &String, value: Option<BigRational>| {
        Decimal::read(text).zip(value).is_some_and(|(decimal, value)| decimal.rounds(&value))
    };
    let agree = |pair: (&Coordinate, &Coordinate)| match pair {
        (Coordinate::Exact(a), Coordinate::Exact(b)) => !is_zero(a.denom()) && is_zero((a - b).numer()),
        (Coordinate::Decimal([re, im]), Coordinate::Exact(value)) => {
            let is_rational = ring.field().characteristic() == 0;
            is_rational && rounds(re, Some(value.clone())) && rounds(im, Some(BigRational::default()))
        }
        (Coordinate::Decimal(parts), Coordinate::Decimal(finer)) => {
            parts.iter().zip(finer).all(|(part, fine)| rounds(part, Decimal::read(fine).map(|fine| fine.value())))
        }
        (Coordinate::Exact(_), Coordinate::Decimal(_)) => false,
    };
    claimed.real == found.real && claimed.coordinates.iter().zip(&found.coordinates).all(agree)
}
