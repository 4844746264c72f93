//! The seam to the other crates of the workspace, which pin this one's exact version.
//!
//! It is not part of the public interface and may change in any release. Nothing in it builds an invalid value.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Piece, Result, Ring};
use ctd_reschain::internal::Chart;

use crate::ConstructibleSet;
pub use crate::difference::{Sides, cut, subtract};
pub use crate::lazy::{lazy_set, small_charts};
pub use crate::points::has_point;
pub use crate::projection::{Stratification, defining_parts, obstructions, stratify, vanishing_locus};

/// The union of charts. Fails unless their polynomials belong to `ring`.
pub fn set_of_charts(ring: &Ring, charts: Vec<Chart>) -> Result<ConstructibleSet> {
    ring.check(charts.iter().flat_map(|chart| chart.piece().polynomials()))?;
    Ok(ConstructibleSet::from_charts(ring, charts))
}

/// The pieces of a set as it is stored, without simplification.
pub fn stored_pieces(set: &ConstructibleSet) -> Vec<Piece> {
    set.stored_pieces()
}
