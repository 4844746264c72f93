//! Difference and DifferenceLR: Algorithms 1 and 2 of Chen et al., "Comprehensive Triangular Decomposition" (2007).

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Branch, Chart, Search, SystemExt, check_field};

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
    check_field(left.iter().chain(right).flat_map(RegularSystem::polynomials))?;
    let charts = |systems: &[RegularSystem]| systems.iter().cloned().map(Chart::from).collect::<Vec<_>>();
    let rest = subtract_all(&charts(left), charts(right).iter().map(Chart::piece), &Search::default(), cx)?;
    Ok(Chart::systems(&rest))
}

/// Each of `left` without all of `right`.
pub(crate) fn subtract_all<'a>(
    left: &[Chart],
    right: impl IntoIterator<Item = &'a Piece>,
    search: &Search,
    cx: &Context,
) -> Result<Vec<Chart>> {
    let mut right: Vec<&Piece> = right.into_iter().collect();
    right.sort_by_key(|piece| piece.equations.len());
    Ok(cx.run(|cx| cx.map(left, |chart, cx| subtract(chart, &right, search, cx)))?.concat())
}

/// `left` without all of `right`, within the bounds of a search.
pub fn subtract(left: &Chart, right: &[&Piece], search: &Search, cx: &Context) -> Result<Vec<Chart>> {
    let (mut outside, mut pending) = (Vec::new(), vec![(left.clone(), right.to_vec())]);
    while let Some((left, mut right)) = pending.pop() {
        cx.charge(200 + 100 * right.len())?;
        if right.is_empty() {
            outside.push(left);
            continue;
        }
        // A piece that holds the generic point leaves only less dimensions, where any other leaves fragments.
        let mut holder = 0;
        for (i, candidate) in right.iter().enumerate() {
            if left.lies_mostly_in(candidate, cx)? {
                holder = i;
                break;
            }
        }
        let sides = cut(&left, right.remove(holder), search, cx)?;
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
    pub outside: Vec<Chart>,
}

/// Cuts `left` by a piece, whose last equation is the smallest.
///
/// This follows the two chains upwards to the first variable where their saturated ideals part. If only the
/// piece has an equation there, it is regular on `left`, which splits into where it vanishes and where not. If
/// both have one, the same split is made by their gcd. If only `left` has one, nothing is to do: the piece's
/// later equations are reduced by it. Once the ideals agree, `left` keeps only the zeros of the inequations.
pub fn cut(left: &Chart, piece: &Piece, search: &Search, cx: &Context) -> Result<Sides> {
    let untouched = || Ok(Sides { inside: Vec::new(), outside: vec![left.clone()] });
    let excludes = |chart: &Chart, p: &Poly| chart.piece().inequations.contains(p);
    if piece.equations.iter().any(|p| excludes(left, p))
        || left.piece().equations.iter().any(|t| piece.inequations.contains(t))
    {
        return untouched();
    }
    let (mut inside, mut outside) = (vec![left.clone()], Vec::new());
    for p in piece.equations.iter().rev() {
        let mut zeros = Vec::new();
        for chart in std::mem::take(&mut inside) {
            search.admit(p)?;
            if chart.vanishes(p, cx)? {
                inside.push(chart);
            } else {
                zeros.push(chart.branch().with_equation(p));
                outside.push(chart.branch().with_inequation(p, cx)?);
            }
        }
        inside.extend(search.run(zeros, cx)?.charts);
    }
    let (mut rest, mut meets) = (Vec::new(), false);
    for chart in &inside {
        let mut branch = chart.branch();
        for h in piece.inequations.iter().filter(|h| !excludes(chart, h)) {
            outside.push(branch.clone().with_equation(h));
            branch = branch.with_inequation(h, cx)?;
        }
        meets = meets || !search.is_empty(branch.clone(), cx)?;
        rest.push(branch);
    }
    if meets { Ok(Sides { inside: rest, outside: search.run(outside, cx)?.charts }) } else { untouched() }
}
