//! Difference and DifferenceLR: Algorithms 1 and 2 of Chen et al., "Comprehensive Triangular Decomposition" (2007).

use ctd_poly::{Context, Poly, Result};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Branch, Search};
use rayon::prelude::*;

/// Disjoint regular systems whose union is exactly `Z(left) \ Z(right)`.
///
/// No result has a higher rank than `left`. The results are not unique.
pub fn difference(left: &RegularSystem, right: &RegularSystem, cx: &Context) -> Result<Vec<RegularSystem>> {
    difference_lr(std::slice::from_ref(left), std::slice::from_ref(right), cx)
}

/// Regular systems whose union is exactly the union of `left` without the union of `right`.
///
/// They are disjoint if those of `left` are.
pub fn difference_lr(left: &[RegularSystem], right: &[RegularSystem], cx: &Context) -> Result<Vec<RegularSystem>> {
    let mut right: Vec<&RegularSystem> = right.iter().collect();
    right.sort_by_key(|system| system.chain().height());
    let rests = left.par_iter().map(|system| subtract(system, &right, &Search::default(), cx));
    Ok(rests.collect::<Result<Vec<_>>>()?.concat())
}

/// `left` without all of `right`, within the bounds of a search.
pub fn subtract(
    left: &RegularSystem,
    right: &[&RegularSystem],
    search: &Search,
    cx: &Context,
) -> Result<Vec<RegularSystem>> {
    let (mut outside, mut pending) = (Vec::new(), vec![(left.clone(), right.to_vec())]);
    while let Some((left, mut right)) = pending.pop() {
        cx.check()?;
        // A system that holds the generic point leaves only less dimensions, where any other leaves fragments.
        let mut holder = None;
        for (i, candidate) in right.iter().enumerate() {
            if candidate.holds_generic_point(&left, cx)? {
                holder = Some(i);
                break;
            }
        }
        if right.is_empty() {
            outside.push(left);
            continue;
        }
        let chosen = right.remove(holder.unwrap_or(0));
        let equations: Vec<Poly> = chosen.chain().equations().rev().cloned().collect();
        let sides = cut(&left, &equations, chosen.inequations(), search, cx)?;
        pending.extend(sides.outside.into_iter().rev().map(|part| (part, right.clone())));
    }
    Ok(outside)
}

/// A partition of a regular system by a piece.
#[derive(Debug, Default)]
pub struct Sides {
    /// The points in the piece, as branches that are not yet solved.
    pub inside: Vec<Branch>,
    /// The others.
    pub outside: Vec<RegularSystem>,
}

/// Cuts `left` by the piece of these equations, smallest first, and inequations.
///
/// This follows the two chains upwards to the first variable where their saturated ideals part. If only the
/// piece has an equation there, it is regular on `left`, which splits into where it vanishes and where not. If
/// both have one, the same split is made by their gcd. If only `left` has one, nothing is to do: the piece's
/// later equations are reduced by it. Once the ideals agree, `left` keeps only the zeros of the inequations.
pub fn cut(
    left: &RegularSystem,
    equations: &[Poly],
    inequations: &[Poly],
    search: &Search,
    cx: &Context,
) -> Result<Sides> {
    let untouched = || Ok(Sides { inside: Vec::new(), outside: vec![left.clone()] });
    let excludes = |system: &RegularSystem, p: &Poly| system.inequations().binary_search(p).is_ok();
    if equations.iter().any(|p| excludes(left, p)) || left.chain().equations().any(|t| inequations.contains(t)) {
        return untouched();
    }
    let (mut inside, mut outside) = (vec![left.clone()], Vec::new());
    for p in equations {
        let mut zeros = Vec::new();
        for system in std::mem::take(&mut inside) {
            search.admit(p)?;
            if system.chain().saturation_contains(p, cx)? {
                inside.push(system);
            } else {
                zeros.push(Branch::from(&system).with_equation(p));
                outside.push((Branch::from(&system), Some(p)));
            }
        }
        inside.extend(search.run(zeros, cx)?.systems);
    }
    let (mut rest, mut meets) = (Vec::new(), false);
    for system in &inside {
        let mut branch = Branch::from(system);
        for h in inequations.iter().filter(|h| !excludes(system, h)) {
            outside.push((branch.clone().with_equation(h), None));
            branch = branch.with_inequation(h, cx)?;
        }
        meets = meets || !search.is_empty(branch.clone(), cx)?;
        rest.push(branch);
    }
    if !meets {
        return untouched();
    }
    let outside =
        outside.into_iter().map(|(branch, h)| h.into_iter().try_fold(branch, |b, h| b.with_inequation(h, cx)));
    Ok(Sides { inside: rest, outside: search.run(outside.collect::<Result<Vec<_>>>()?, cx)?.systems })
}
