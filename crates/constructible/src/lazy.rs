//! Sets with pieces that are only shown to have a point, since decomposing them would cost far more.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result, Ring};
use ctd_reschain::internal::{Chart, Search, decompose};

use crate::ConstructibleSet;
use crate::points::has_point;

/// A piece with few terms is decomposed, and so can be simplified, if the degrees of its equations multiply to no more
/// than this.
const SMALL_DEGREE: u64 = 8;

/// The union of pieces that belong to `ring`. Of the large ones, it finds only whether they are empty.
pub fn lazy_set(ring: &Ring, pieces: &[Piece], cx: &Context) -> Result<ConstructibleSet> {
    ring.check(pieces.iter().flat_map(Piece::polynomials))?;
    let (mut set, parts) = (
        ConstructibleSet::empty(ring),
        cx.map(pieces, |piece, cx| match small_charts(piece, cx)? {
            Some(charts) => Ok((charts, None)),
            None => Ok((Vec::new(), has_point(piece, cx)?.then(|| piece.clone()))),
        })?,
    );
    for (charts, piece) in parts {
        set.charts.extend(charts);
        set.unsolved.extend(piece);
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
