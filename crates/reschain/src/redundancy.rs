//! Drops the regular systems that others cover.

use ctd_poly::{Context, Piece, Poly, Result};
use rayon::prelude::*;

use crate::bounds::within_bounds;
use crate::{Chart, RegularSystem, Search};

/// Proofs of redundancy give up at this many terms: a redundant chain is no fault, and a slow answer is one.
const PROOF_TERMS: usize = 300;

/// Whether the `cover` is seen to hold all of `chart`, but for what the search defers. A `false` proves nothing.
pub fn is_covered(chart: &Chart, cover: &[&Piece], search: &Search, cx: &Context) -> Result<bool> {
    for (i, holder) in cover.iter().enumerate() {
        if !chart.lies_mostly_in(holder, cx)? {
            continue;
        }
        let (others, mut inside) = ([&cover[..i], &cover[i + 1..]].concat(), chart.branch());
        for h in holder.inequations.iter().filter(|h| !chart.piece().inequations.contains(h)) {
            let edge = search.all(inside.clone().with_equation(h), |part| is_covered(part, &others, search, cx), cx);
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
    covered: impl Fn(&Chart, &[&Piece], &Search) -> Result<bool> + Sync,
    cx: &Context,
) -> Result<Vec<Chart>> {
    parts.sort_by_cached_key(|part| (part.height(), std::cmp::Reverse(part.system().chain.rank())));
    let (search, mut kept) = (Search::bounded(PROOF_TERMS), Vec::new());
    for layer in parts.chunk_by(|a, b| a.height() == b.height()) {
        let cover: Vec<&Piece> = kept.iter().map(Chart::piece).collect();
        let widen = |part: &Chart| {
            if covered(part, &cover, &search)? {
                return Ok(None);
            }
            let inequations: Vec<Poly> = inequations.iter().map(|h| part.local(h)).collect();
            Ok(Some(part.with_system(RegularSystem::from_regular(part.system().chain.clone(), &inequations, cx)?)))
        };
        let widened = layer.par_iter().map(widen).collect::<Result<Vec<_>>>()?;
        kept.extend(widened.into_iter().flatten());
    }
    Ok(kept)
}
