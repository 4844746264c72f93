//! Real answers taken as claims about a real system.

use ctd::Solutions;
use ctd_formula::{RealPiece, RealSystem};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Result, System};
use ctd_verify::Method;

use super::classified::{wrong_cases, wrong_samples, wrong_set};
use super::judge::{Finding, Judge};
use super::{at, in_order_of, points};
use crate::answer::Answer;
use crate::body::Body;
use crate::real::{RealCases, RealCell, is_plain};

/// The verdict on real cases, or on the real set of the parameter values with a solution.
///
/// Fails as [`Error::Invalid`] for another kind, or as [`real_in_order_of`] does.
pub fn verify_real(claim: &Answer, system: &RealSystem, method: Method, cx: &Context) -> Result<Answer> {
    let (system, judge) = (&real_in_order_of(claim, system)?, Judge { ring: &claim.ring, method, cx });
    let mut fault = match &claim.body {
        Body::RealSet(set) => wrong_set(claim, set, system, cx)?,
        Body::RealCases(cases) => match wrong_points(cases, system, judge) {
            None | Some(Err(Error::Unsupported(_) | Error::Invalid(_))) => wrong_cases(claim, cases, system, cx)?,
            Some(finding) => finding?,
        },
        body => return Err(Error::Invalid(format!("an answer of kind `{}` is not real", body.kind()))),
    };
    if let Some(claimed) = claim.at.as_ref().filter(|_| fault.is_none()) {
        fault = at::wrong_values(claim, claimed, &outline(system)?, judge)?;
    }
    Ok(claim.judged(fault))
}

/// Whether the samples of real cases have the numbers of solutions that are claimed. Any other kind has no samples.
pub fn seems_right_at_samples(claim: &Answer, system: &RealSystem, cx: &Context) -> Result<bool> {
    let Body::RealCases(cases) = &claim.body else { return Ok(true) };
    Ok(wrong_samples(cases, &real_in_order_of(claim, system)?, cx)?.is_none())
}

/// As [`in_order_of`], for a real system.
pub fn real_in_order_of(answer: &Answer, system: &RealSystem) -> Result<RealSystem> {
    let ring = in_order_of(answer, &outline(system)?)?.ring().clone();
    let places = ring.renaming_from(system.ring())?;
    RealSystem::new(ring, system.parameter_count(), system.relations().map(|p| Ok(p.rename(|v| places[v])))?)
}

/// The variables of a system, without its relations.
fn outline(system: &RealSystem) -> Result<System> {
    System::new(system.ring().clone(), system.parameter_count(), Piece::default())
}

/// The check that needs no decomposition of real space, if the claim and the system have no parameter and no inequality.
fn wrong_points(claim: &RealCases, system: &RealSystem, judge: Judge) -> Option<Finding> {
    let [RealCell { region, solutions: Solutions::Finite(number), chains, .. }] = &claim.cells[..] else { return None };
    let (relations, variables) = (system.relations(), system.ring().variable_count());
    let is_whole = region[..] == [RealPiece::default()] && claim.scope == Default::default();
    let has_signs = !relations.positive.is_empty() || !relations.nonnegative.is_empty();
    if system.parameter_count() > 0 || !claim.has_chains || !is_whole || has_signs || !is_plain(chains, variables) {
        return None;
    }
    let complex = |piece: &RealPiece| Piece::new(piece.equations.clone(), piece.inequations.clone());
    let chains: Vec<Piece> = chains.iter().map(complex).collect();
    let system = System::new(system.ring().clone(), 0, complex(relations));
    Some(system.and_then(|system| points::wrong_solutions(&chains, *number, &system, judge)))
}
