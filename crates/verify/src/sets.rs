//! Compares two unions of pieces, or their closures.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result, Ring};

use crate::verdict::{Fault, conclude};
use crate::{Method, Verdict};

/// Whether the union of the pieces of `claim` is exactly that of `solutions`: a system, or another decomposition.
///
/// Pieces need not be regular or triangular, and may overlap or be empty. A refutation has all the missing and all
/// the extra points. Fails as [`Error::Invalid`](ctd_poly::Error::Invalid) unless the polynomials belong to `ring`.
/// The crate's page has an example.
pub fn verify_set(ring: &Ring, solutions: &[Piece], claim: &[Piece], method: Method, cx: &Context) -> Result<Verdict> {
    ring.check(solutions.iter().chain(claim).flat_map(Piece::polynomials))?;
    let engine = method.engine(ring, cx);
    let extra = cx.stage("extra", || engine.difference(claim, solutions))?;
    let missing = cx.stage("missing", || engine.difference(solutions, claim))?;
    conclude(mismatch("the claim", missing, extra, ring), ring, &*engine)
}

/// As [`verify_set`] for the closures of the two unions: whether `claim` is right in the sense of Kalkbrener.
///
/// The missing pieces are dense in the solutions outside the closure of the claim, and the extra ones likewise.
/// Where points of one side may be limits of the other, both methods compute the closure by a Gröbner basis.
///
/// ```
/// use ctd_poly::{Context, Field, Piece, Ring};
/// use ctd_verify::{Method, quasi_component, verify_closure, verify_set};
///
/// let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
/// let curve = vec![ring.parse("y*x^2 - x + y")?];
/// let (system, claim) = ([Piece::new(curve.clone(), vec![])], [quasi_component(curve)]);
/// assert!(!verify_set(&ring, &system, &claim, Method::Difference, &cx)?.holds()); // the origin is missing
/// assert!(verify_closure(&ring, &system, &claim, Method::Difference, &cx)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify_closure(
    ring: &Ring,
    solutions: &[Piece],
    claim: &[Piece],
    method: Method,
    cx: &Context,
) -> Result<Verdict> {
    ring.check(solutions.iter().chain(claim).flat_map(Piece::polynomials))?;
    let engine = method.engine(ring, cx);
    let extra = cx.stage("extra", || engine.outside_closure(claim, solutions))?;
    let missing = cx.stage("missing", || engine.outside_closure(solutions, claim))?;
    conclude(mismatch("the closure of the claim", missing, extra, ring), ring, &*engine)
}

/// The fault of a `subject` that should be the set of solutions, if it has one.
pub(crate) fn mismatch(subject: &str, missing: Vec<Piece>, extra: Vec<Piece>, ring: &Ring) -> Option<Fault> {
    let what = match (missing.is_empty(), extra.is_empty()) {
        (true, true) => return None,
        (false, true) => "misses solutions",
        (true, false) => "holds points that are no solutions",
        (false, false) => "misses solutions, and holds points that are no solutions",
    };
    Some(Fault { reason: format!("{subject} {what}"), variables: ring.variable_count(), missing, extra })
}
