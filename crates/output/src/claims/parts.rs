//! Checks the parts of a refinement, and the inputs that are said to hold each.

use std::collections::BTreeSet;

use ctd_poly::Piece;

use super::judge::{Finding, Judge};
use ctd_poly::internal::prelude::*;

use crate::body::{Part, Witness};

/// The parts must have points, be disjoint and differ in their inputs, and fit the `sets` if those are known.
pub(super) fn wrong_parts(parts: &[Part], sets: Option<&[Vec<Piece>]>, judge: Judge) -> Finding {
    let mut seen = BTreeSet::new();
    for (place, (pieces, inputs)) in parts.iter().enumerate() {
        let (number, inputs) = (place + 1, BTreeSet::from_iter(inputs));
        if inputs.is_empty() {
            return Ok(Some(Witness::saying(format!("part {number} is in no input"))));
        }
        if !seen.insert(inputs) {
            return Ok(Some(Witness::saying(format!("part {number} has the inputs of an earlier part"))));
        }
        if judge.compare(&[], pieces, "")?.is_none() {
            return Ok(Some(Witness::saying(format!("part {number} is empty"))));
        }
        let earlier = parts[..place].iter().flat_map(|(pieces, _)| pieces);
        let common: Vec<Piece> = earlier.flat_map(|a| pieces.iter().map(move |b| a.meet(b))).collect();
        if let Some(fault) = judge.compare(&[], &common, format!("part {number} meets an earlier part"))? {
            return Ok(Some(fault));
        }
    }
    sets.map_or(Ok(None), |sets| wrong_inputs(parts, sets, judge))
}

/// Each set must be the union of the parts that name it.
pub(super) fn wrong_inputs(parts: &[Part], sets: &[Vec<Piece>], judge: Judge) -> Finding {
    if let Some(place) = parts.iter().flat_map(|(_, inputs)| inputs).find(|&&place| place >= sets.len()) {
        return Ok(Some(Witness::saying(format!("a part names input {}, and there is none", place + 1))));
    }
    for (place, set) in sets.iter().enumerate() {
        let own = parts.iter().filter(|(_, inputs)| inputs.contains(&place));
        let claimed: Vec<Piece> = own.flat_map(|(pieces, _)| pieces.clone()).collect();
        let reason = format!("the parts that name input {} do not make it up", place + 1);
        if let Some(fault) = judge.compare(set, &claimed, reason)? {
            return Ok(Some(fault));
        }
    }
    Ok(None)
}
