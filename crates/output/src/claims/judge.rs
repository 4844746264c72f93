//! One comparison of sets, within a larger check.

use ctd_poly::{Context, Piece, Result, Ring};
use ctd_verify::Method;

use crate::body::Witness;

/// The first fault of a claim, if it has one.
pub(super) type Finding = Result<Option<Witness>>;

#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub(super) ring: &'a Ring,
    pub(super) method: Method,
    pub(super) cx: &'a Context,
}

impl Judge<'_> {
    /// The points in which the two unions differ, with this reason.
    pub(super) fn compare(self, right: &[Piece], claimed: &[Piece], reason: impl Into<String>) -> Finding {
        let verdict = ctd_verify::verify_set(self.ring, right, claimed, self.method, self.cx)?;
        Ok(Witness::of(&verdict).map(|witness| Witness { reason: Some(reason.into()), ..witness }))
    }
}
