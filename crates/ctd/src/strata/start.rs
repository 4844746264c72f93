//! The first strata of a descent: all of parameter space, or a partition of the values that are asked for.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result};
use ctd_reschain::internal::{Branch, Chart, Found};

use crate::problem::Problem;

pub(super) fn charts(problem: Problem<'_>, cx: &Context) -> Result<Found> {
    let Some(pieces) = problem.within else {
        return Ok(Found { charts: vec![Chart::default()], deferred: Vec::new() });
    };
    let (search, mut all) = (problem.down_to_depth(), Found::default());
    let own = |(place, piece): (usize, &Piece), cx: &Context| {
        let mut found = search.run([Branch::default().with_piece(piece, cx)?], cx)?;
        for earlier in pieces[..place].iter().filter(|earlier| !exclude_each_other(earlier, piece)) {
            let (mut branches, mut kept) = (Vec::new(), Vec::new());
            for chart in found.charts {
                if exclude_each_other(earlier, chart.piece()) {
                    kept.push(chart);
                } else {
                    branches.extend(outside(chart.branch(), earlier, cx)?);
                }
            }
            for branch in found.deferred {
                branches.extend(outside(branch, earlier, cx)?);
            }
            found = search.run(branches, cx)?;
            found.charts.extend(kept);
        }
        Ok(found)
    };
    for found in cx.map(pieces.iter().enumerate(), own)? {
        all.charts.extend(found.charts);
        all.deferred.extend(found.deferred);
    }
    Ok(all)
}

fn exclude_each_other(a: &Piece, b: &Piece) -> bool {
    [(a, b), (b, a)].iter().any(|(a, b)| a.equations.iter().any(|p| b.inequations.contains(p)))
}

/// A partition of the points of a branch that are not in the piece.
fn outside(mut branch: Branch, piece: &Piece, cx: &Context) -> Result<Vec<Branch>> {
    let mut parts = Vec::new();
    for p in piece.equations.iter().rev() {
        parts.push(branch.clone().with_inequation(p, cx)?);
        branch = branch.with_equation(p);
    }
    for h in &piece.inequations {
        parts.push(branch.clone().with_equation(h));
        branch = branch.with_inequation(h, cx)?;
    }
    Ok(parts)
}
