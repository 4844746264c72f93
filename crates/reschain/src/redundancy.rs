//! Drops the regular systems that others cover.

use ctd_poly::{Context, Poly, Result};
use rayon::prelude::*;

use crate::search::within_bounds;
use crate::{Branch, RegularSystem, Search};

/// Proofs of redundancy give up at this many terms: a redundant chain is no fault, and a slow answer is one.
const PROOF_TERMS: usize = 300;

impl RegularSystem {
    /// Whether the equations of this system vanish on `other`, and none of its inequations does everywhere.
    #[doc(hidden)]
    pub fn holds_generic_point(&self, other: &Self, cx: &Context) -> Result<bool> {
        // The free variables of `other` are independent on it, and each equation binds one more variable.
        let fits = self.chain.levels.iter().enumerate().all(|(i, t)| other.chain.height_below(t.variable + 1) > i);
        if !fits {
            return Ok(false);
        }
        for t in self.chain.equations().rev() {
            if other.chain.is_seen_nonzero(t, cx)? {
                return Ok(false);
            }
        }
        for h in &self.inequations {
            if !other.chain.is_seen_nonzero(h, cx)? && other.chain.saturation_contains(h, cx)? {
                return Ok(false);
            }
        }
        for t in self.chain.equations().rev() {
            if !other.chain.saturation_contains(t, cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Whether the `cover` is seen to hold all of `system`. A `false` proves nothing.
pub fn is_covered(system: &RegularSystem, cover: &[&RegularSystem], search: &Search, cx: &Context) -> Result<bool> {
    for (i, holder) in cover.iter().enumerate() {
        if !holder.holds_generic_point(system, cx)? {
            continue;
        }
        let others = [&cover[..i], &cover[i + 1..]].concat();
        let mut inside = Branch::from(system);
        for h in holder.inequations.iter().filter(|h| !system.inequations.contains(h)) {
            let Some(edge) = within_bounds(search.systems(inside.clone().with_equation(h), cx))? else {
                return Ok(false);
            };
            for part in &edge {
                if !is_covered(part, &others, search, cx)? {
                    return Ok(false);
                }
            }
            inside.exclude_factor(h, false);
        }
        return Ok(true);
    }
    Ok(false)
}

/// Fewer and simpler systems for a partition of the solutions of some equations and these `inequations`.
///
/// The equations vanish on the closure of each part, so a part may drop every inequation but the given ones and
/// its initials. That often takes in other parts. `bound` turns a chain into its system.
pub fn irredundant(
    mut parts: Vec<RegularSystem>,
    inequations: &[Poly],
    covered: impl Fn(&RegularSystem, &[&RegularSystem], &Search) -> Result<bool> + Sync,
    cx: &Context,
) -> Result<Vec<RegularSystem>> {
    parts.sort_by_cached_key(|part| (part.chain.height(), std::cmp::Reverse(part.chain.rank())));
    let (search, mut kept) = (Search::bounded(PROOF_TERMS), Vec::new());
    for layer in parts.chunk_by(|a, b| a.chain.height() == b.chain.height()) {
        let cover: Vec<&RegularSystem> = kept.iter().collect();
        let widen = |part: &RegularSystem| match covered(part, &cover, &search)? {
            true => Ok(None),
            false => RegularSystem::from_regular(part.chain.clone(), inequations, cx).map(Some),
        };
        let widened = layer.par_iter().map(widen).collect::<Result<Vec<_>>>()?;
        kept.extend(widened.into_iter().flatten());
    }
    Ok(kept)
}
