//! The paper's algorithms, which visit every subset of the segments: the reference for the walk over primes.

use ctd_canonical::{Ideal, LocallyClosed};
use ctd_poly::{Context, Result};

use crate::Q;

/// A top and a hole.
pub(crate) type Crep = (Ideal, Ideal);

/// `None` for the empty set.
fn crep(top: &Ideal, hole: &Ideal, cx: &Context) -> Result<Option<Crep>> {
    let set = LocallyClosed::new(top, hole, cx)?;
    Ok((!set.top().is_unit()).then(|| (set.top().clone(), set.hole().clone())))
}

fn intersection<'a>(mut ideals: impl Iterator<Item = &'a Ideal>, cx: &Context) -> Result<Ideal> {
    ideals.try_fold(Ideal::unit(Q), |common, ideal| common.intersection(ideal, cx))
}

/// The ideal of the closure, and the segments of the complement in it, by formula (3.2).
fn first_level(segments: &[Crep], cx: &Context) -> Result<(Ideal, Vec<Crep>)> {
    let mut complement = Vec::new();
    for subset in 1..1u64 << segments.len() {
        let chosen = |wanted| segments.iter().enumerate().filter(move |(j, _)| subset >> j & 1 == wanted).map(|s| s.1);
        let holes = chosen(1).try_fold(Ideal::zero(Q), |sum, segment| sum.sum(&segment.1, cx))?;
        if !holes.is_unit() {
            complement.extend(crep(&holes, &intersection(chosen(0).map(|segment| &segment.0), cx)?, cx)?);
        }
    }
    Ok((intersection(segments.iter().map(|segment| &segment.0), cx)?, simplify_union(complement, cx)?))
}

/// Joins `[a, b]` and `[b, c]` into `[a, c]`, and all closed segments into one.
fn simplify_union(mut segments: Vec<Crep>, cx: &Context) -> Result<Vec<Crep>> {
    let link = |s: &[Crep]| (0..s.len()).find_map(|i| Some((i, s.iter().position(|next| next.0 == s[i].1)?)));
    while let Some((i, j)) = link(&segments) {
        segments[i].1 = segments[j].1.clone();
        segments.remove(j);
    }
    let (closed, mut rest): (Vec<_>, Vec<_>) = segments.into_iter().partition(|segment| segment.1.is_unit());
    if !closed.is_empty() {
        rest.push((intersection(closed.iter().map(|segment| &segment.0), cx)?, Ideal::unit(Q)));
    }
    Ok(rest)
}

/// The tops of all levels.
pub(crate) fn cons_levels(given: &[Crep], cx: &Context) -> Result<Vec<Ideal>> {
    let (mut segments, mut tops) = (Vec::new(), Vec::new());
    for (top, hole) in given {
        segments.extend(crep(top, hole, cx)?);
    }
    while !segments.is_empty() {
        let (top, complement) = first_level(&segments, cx)?;
        tops.push(top);
        segments = complement;
    }
    Ok(tops)
}
