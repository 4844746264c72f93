//! Sets with pieces that are only shown to have a point, since decomposing them would cost far more.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result, Ring};
use ctd_reschain::internal::{Chart, Search, decompose};

use crate::ConstructibleSet;

/// A piece with few terms is decomposed, and so can be simplified, if the degrees of its equations multiply to no more
/// than this.
const SMALL_DEGREE: u64 = 8;

/// The union of pieces that belong to `ring`, and are known to have a point. The large ones stay as they are.
pub fn lazy_set(ring: &Ring, pieces: &[Piece], cx: &Context) -> Result<ConstructibleSet> {
    ring.check(pieces.iter().flat_map(Piece::polynomials))?;
    let mut set = ConstructibleSet::empty(ring);
    for (piece, charts) in pieces.iter().zip(cx.map(pieces, small_charts)?) {
        match charts {
            Some(charts) => set.charts.extend(charts),
            None => set.unsolved.push(piece.clone()),
        }
    }
    Ok(set)
}

/// Charts whose union is the piece, if it is small and they stay so.
pub fn small_charts(piece: &Piece, cx: &Context) -> Result<Option<Vec<Chart>>> {
    let terms = cx.policy().small_terms;
    let degrees = piece.equations.iter().fold(1_u64, |product, p| product.saturating_mul(p.total_degree().max(1)));
    if degrees > SMALL_DEGREE || piece.polynomials().any(|p| p.term_count() > terms) {
        return Ok(None);
    }
    cx.prove(|cx| decompose(piece, Search::bounded(terms), cx))
}
