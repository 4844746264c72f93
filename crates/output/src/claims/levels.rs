//! Checks the levels of an answer, and their prime components.

use std::collections::BTreeSet;

use ctd_canonical::Ideal;
use ctd_poly::{Piece, Result};

use super::judge::{Finding, Judge};
use crate::answer::Answer;
use crate::body::{Basis, Body, Level, Witness};

/// Text shows the levels in place of the pieces, so they are part of the claim.
pub(super) fn wrong_levels(answer: &Answer, judge: Judge) -> Finding {
    let judge = Judge { ring: &answer.region_ring(), ..judge };
    if let Body::Canonical(levels) = &answer.body {
        return wrong_components(levels, judge);
    }
    for (place, region) in answer.body.regions().into_iter().enumerate() {
        let Some(levels) = &region.levels else { continue };
        let reason = format!("the levels of region {} differ from its pieces", place + 1);
        if let Some(fault) = judge.compare(&region.pieces, &Level::union(levels), reason)? {
            return Ok(Some(fault));
        }
        if let Some(fault) = wrong_components(levels, judge)? {
            return Ok(Some(fault));
        }
    }
    Ok(None)
}

/// The components must make up their level. That they are prime and minimal is seen by finding them again: the
/// canonical form is unique.
fn wrong_components(levels: &[Level], judge: Judge) -> Finding {
    if levels.iter().all(|level| level.components.is_empty()) {
        return Ok(None);
    }
    for (number, level) in (1..).zip(levels) {
        let whole = outside(&level.top, std::slice::from_ref(&level.hole), judge)?;
        let parts = level.components.iter().map(|(top, holes)| outside(top, holes, judge));
        let reason = format!("the components of level {number} do not make it up");
        if let Some(fault) = judge.compare(&whole, &parts.collect::<Result<Vec<_>>>()?.concat(), reason)? {
            return Ok(Some(fault));
        }
    }
    let right = crate::levels::levels(judge.ring, &Level::union(levels), true, judge.cx)?;
    if right.len() != levels.len() {
        return Ok(Some(Witness::saying(format!("the number of levels is {}, not {}", right.len(), levels.len()))));
    }
    let ideal = |basis: &Basis| Ideal::new(judge.ring.field(), basis, judge.cx);
    let outline = |level: &Level| -> Result<_> { Ok((level.in_set, ideal(&level.top)?, ideal(&level.hole)?)) };
    let primes = |level: &Level| {
        let component = |(top, holes): &(Basis, Vec<Basis>)| {
            Ok((ideal(top)?, holes.iter().map(ideal).collect::<Result<BTreeSet<_>>>()?))
        };
        level.components.iter().map(component).collect::<Result<BTreeSet<_>>>()
    };
    for (number, (claimed, right)) in (1..).zip(levels.iter().zip(&right)) {
        if outline(claimed)? != outline(right)? {
            return Ok(Some(Witness::saying(format!("level {number} is not that of the canonical form"))));
        }
        if claimed.components.len() != right.components.len() || primes(claimed)? != primes(right)? {
            return Ok(Some(Witness::saying(format!("the components of level {number} are not its minimal primes"))));
        }
    }
    Ok(None)
}

/// The zeros of `top` outside those of every hole. The holes are cut out as one, by the intersection of their ideals.
fn outside(top: &Basis, holes: &[Basis], judge: Judge) -> Result<Vec<Piece>> {
    let (field, cx) = (judge.ring.field(), judge.cx);
    let hole =
        holes.iter().try_fold(Ideal::unit(field), |all, hole| all.intersection(&Ideal::new(field, hole, cx)?, cx))?;
    Ok(hole.basis().iter().map(|h| Piece::new(top.clone(), vec![h.clone()])).collect())
}
