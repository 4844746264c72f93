//! The algorithm of Kapur, Sun and Wang (2010) on regions that stay plain conditions.
//!
//! Unlike [`bases`](super::bases) it decomposes no region, and only asks whether one has a point.

use ctd_constructible::internal::has_point;
use ctd_ideal::groebner_basis;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result};

use super::bases::Leads;
use crate::cells::{Cell, Cells};
use crate::problem::Problem;
use crate::region::{Region, tidy};

/// A partition of parameter space by the leading monomials of a basis.
pub(super) fn cells(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let generators = problem.generators(cx)?;
    let mut cells = cx.stage("bases", || descend(&Piece::default(), &generators, 0, problem, cx))?;
    cells.sort_by_key(|&(depth, _)| depth);
    Ok(Cells::whole(cells.into_iter().map(|(_, cell)| cell).collect()))
}

/// The cells in a region that has a point, each with its depth in the tree. The `generators` hold the region's equations.
fn descend(
    region: &Piece,
    generators: &[Poly],
    depth: usize,
    problem: Problem<'_>,
    cx: &Context,
) -> Result<Vec<(usize, Cell)>> {
    let basis = groebner_basis(generators, &problem.monomial_order(), cx)?;
    let (lower, upper) = basis.split_at(basis.partition_point(|g| g.main_variable() < Some(problem.floor())));
    let off = |equations: &[Poly], more: &[Poly]| Piece::new(equations.to_vec(), [&region.inequations, more].concat());
    let mut cells = Vec::new();
    let mut add = |pieces: &[Piece], above| {
        if let Some(above) = above {
            cells.push((depth, Cell { region: Region::of_conditions(pieces, problem.patience(cx), cx)?, above }));
        }
        Ok::<_, ctd_poly::Error>(())
    };
    let unsolvable = lower.iter().filter(|g| !region.equations.contains(g));
    add(&unsolvable.map(|g| off(&region.equations, std::slice::from_ref(g))).collect::<Vec<_>>(), problem.nothing())?;
    if lower.first().is_some_and(Poly::is_constant) {
        return Ok(cells);
    }

    let mut leads = Leads::of(upper, problem, cx)?;
    let mut factors: Vec<Poly> = Vec::new();
    for lead in leads.keep_simplest(&region.inequations, cx)? {
        factors.extend(lead.split(cx)?.distinct().filter(|f| !region.inequations.contains(f)).cloned());
    }
    factors.sort_by_cached_key(|f| (f.term_count(), f.total_degree(), f.clone()));
    factors.dedup();
    add(&[off(lower, &factors)], leads.above(problem, cx)?)?;

    let special = cx.map(0..factors.len(), |place, cx| {
        let zeros = off(&[lower, &factors[place..=place]].concat(), &factors[..place]);
        // An empty region would only cost time, so that a doubt about it is not worth much.
        let Some(tidied) = tidy(&zeros, cx)? else { return Ok(Vec::new()) };
        if cx.prove(|cx| has_point(&tidied, cx))? == Some(false) {
            return Ok(Vec::new());
        }
        descend(&tidied, &[&basis[..], &factors[place..=place], &tidied.equations].concat(), depth + 1, problem, cx)
    })?;
    cells.extend(special.into_iter().flatten());
    Ok(cells)
}
