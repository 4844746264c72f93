//! Drops the regular systems that others cover.

use ctd_poly::internal::deep;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result};

use crate::accelerators::bounds::within_bounds;
use crate::{Chart, Search};

/// Whether the `cover` is seen to hold all of `chart`, but for what the search defers. A `false` proves nothing.
pub fn is_covered(chart: &Chart, cover: &[&Piece], search: &Search, cx: &Context) -> Result<bool> {
    for (i, holder) in cover.iter().enumerate() {
        if !chart.lies_mostly_in(holder, cx)? {
            continue;
        }
        let (others, mut inside) = ([&cover[..i], &cover[i + 1..]].concat(), chart.branch());
        for h in holder.inequations.iter().filter(|h| !chart.piece().inequations.contains(h)) {
            let is_held = |part: &Chart| deep(|| is_covered(part, &others, search, cx));
            let edge = search.all(inside.clone().with_equation(h), is_held, cx);
            if within_bounds(edge)?.flatten().is_none() {
                return Ok(false);
            }
            inside = inside.with_inequation(h, cx)?;
        }
        return Ok(true);
    }
    Ok(false)
}

/// Whether `chart`, which keeps the given order, is seen to lie in the closure of one piece of the `cover`.
pub(crate) fn is_in_closure(chart: &Chart, cover: &[&Piece], cx: &Context) -> Result<bool> {
    'cover: for holder in cover {
        if chart.lies_mostly_in(holder, cx)? {
            for h in &holder.inequations {
                if !chart.system().chain().is_regular(h, cx)? {
                    continue 'cover;
                }
            }
            return Ok(true);
        }
    }
    Ok(false)
}

/// Fewer and simpler charts for a partition of the solutions of some equations and these `inequations`.
///
/// The equations vanish on the closure of each part, so a part may drop every inequation but the given ones and
/// its initials. That often takes in parts of lower dimension, which `covered` is asked about.
pub fn irredundant(
    mut parts: Vec<Chart>,
    inequations: &[Poly],
    covered: impl Fn(&Chart, &[&Piece], &Search, &Context) -> Result<bool> + Sync,
    cx: &Context,
) -> Result<Vec<Chart>> {
    parts.sort_by_cached_key(|part| (part.height(), std::cmp::Reverse(part.system().chain.rank())));
    let (search, mut kept) = (Search::bounded(cx.policy().proof_terms), Vec::new());
    for layer in parts.chunk_by(|a, b| a.height() == b.height()) {
        let cover: Vec<&Piece> = kept.iter().map(Chart::piece).collect();
        let widened = cx.map_if(false, layer, |part, cx| {
            // A redundant chain is no fault, and a slow answer is one.
            if !cover.is_empty() && cx.prove(|cx| covered(part, &cover, &search, cx))? == Some(true) {
                return Ok(None);
            }
            part.widened(part.system().chain.clone(), inequations, cx).map(Some)
        })?;
        kept.extend(widened.into_iter().flatten());
    }
    Ok(kept)
}
