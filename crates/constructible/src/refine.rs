//! MPD and SMPD: disjoint descriptions of one set, and the common refinement of several.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::Search;

use crate::difference::subtract_all;
use crate::{ConstructibleSet, difference_lr};

/// The points that lie in some of the refined sets and in no other.
#[derive(Clone, Debug)]
pub struct Part {
    set: ConstructibleSet,
    inputs: Vec<usize>,
}

impl Part {
    /// The points; there are some.
    pub fn set(&self) -> &ConstructibleSet {
        &self.set
    }

    /// The places of the sets that hold them, rising.
    pub fn inputs(&self) -> &[usize] {
        &self.inputs
    }
}

impl ConstructibleSet {
    /// Pairwise disjoint regular systems whose union is the set (MPD).
    ///
    /// ```
    /// # use {ctd_constructible::ConstructibleSet, ctd_poly::{Context, Field, Piece, Ring}};
    /// let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
    /// let cross = ConstructibleSet::new(&ring, &[Piece::new(vec![ring.parse("x*y")?], vec![])], &cx)?;
    /// let disjoint = cross.disjoint(&cx)?;
    /// assert_eq!(disjoint[1].inequations().len(), 1); // the second axis lacks the origin
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn disjoint(&self, cx: &Context) -> Result<Vec<RegularSystem>> {
        let mut systems = self.systems(cx)?;
        systems.sort_by_key(|system| system.chain().height());
        // Each difference is disjoint already, so that the paper's recursion is not needed.
        let rest = |i, cx: &Context| difference_lr(&systems[i..=i], &systems[..i], cx);
        Ok(cx.stage("mpd", || cx.map(0..systems.len(), rest))?.concat())
    }

    /// The coarsest partition of the sets' union in which each of them is a union of parts (SMPD).
    ///
    /// ```
    /// # use {ctd_constructible::ConstructibleSet, ctd_poly::{Context, Field, Piece, Ring}};
    /// let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
    /// let zeros = |p| ConstructibleSet::new(&ring, &[Piece::new(vec![ring.parse(p).unwrap()], vec![])], &cx);
    /// let parts = ConstructibleSet::refine(&[zeros("x")?, zeros("y")?], &cx)?;
    /// assert_eq!(parts.iter().map(|part| part.inputs()).collect::<Vec<_>>(), [&[0][..], &[0, 1], &[1]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn refine(sets: &[Self], cx: &Context) -> Result<Vec<Part>> {
        let Some(first) = sets.first() else { return Ok(Vec::new()) };
        let sets = sets.iter().map(|set| set.in_ring(first.ring(), cx)).collect::<Result<Vec<_>>>()?;
        let (mut parts, mut earlier) = (Vec::<Part>::new(), Vec::new());
        for (i, set) in sets.iter().enumerate() {
            // The first task finds the points that no earlier set holds.
            let halve = |part: Option<&Part>, cx: &Context| {
                let Some(part) = part else {
                    let fresh = subtract_all(&set.all_charts(cx)?, &earlier, &Search::any_order(), cx)?;
                    return Ok(vec![Part { set: Self::from_charts(set.ring(), fresh), inputs: vec![i] }]);
                };
                let inside = part.set.intersection(set, cx)?;
                let outside = if inside.is_empty() { part.set.clone() } else { part.set.difference(set, cx)? };
                let inputs = [&part.inputs[..], &[i]].concat();
                Ok(vec![Part { set: outside, inputs: part.inputs.clone() }, Part { set: inside, inputs }])
            };
            parts = cx.stage("smpd", || cx.map([None].into_iter().chain(parts.iter().map(Some)), halve))?.concat();
            parts.retain(|part| !part.set.is_empty());
            earlier.extend(set.stored_pieces());
        }
        parts.sort_by(|a, b| a.inputs.cmp(&b.inputs));
        Ok(parts)
    }
}
