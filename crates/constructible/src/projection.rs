//! Where a regular system specializes well, and projection by Algorithm 4 (PCTD) of Chen et al. (2007).
//!
//! The variables less than `floor` are the parameters. A locus is a list of polynomials in them that all vanish.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Var};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Branch, ChainExt, Chart, Search, is_covered};

use crate::difference::cut;

/// The locus where `p` vanishes for all values of the variables from `floor` up; `None` if it is plainly empty.
pub fn vanishing_locus(p: &Poly, floor: Var) -> Option<Vec<Poly>> {
    let (mut pending, mut locus) = (vec![p.clone()], Vec::new());
    while let Some(p) = pending.pop() {
        match p.main_variable() {
            None if p.is_zero() => {}
            None => return None,
            Some(v) if v < floor => locus.push(p.normalized()),
            Some(v) => pending.extend(p.coefficients(v).into_iter().map(|(_, c)| c)),
        }
    }
    locus.sort();
    locus.dedup();
    Some(locus)
}

/// The loci on which one of `polys` stops being regular modulo the equations of `system` from `floor` up,
/// provided that those still are a regular chain. The empty locus is everything.
pub fn obstructions(
    system: &RegularSystem,
    polys: &[Poly],
    floor: Var,
    search: &Search,
    cx: &Context,
) -> Result<Vec<Vec<Poly>>> {
    let chain = system.chain();
    // What depends on no free parameter is regular at all of finitely many values, or else is not regular.
    let norms = cx.map(polys, |h, cx| {
        let is_settled = chain.is_finite_below(h, Var::MAX, floor) && chain.is_regular(h, cx)?;
        if is_settled { Ok(Some(Vec::new())) } else { chain.norm_factors(h, floor, search, cx) }
    })?;
    let mut loci = Vec::new();
    for factors in norms {
        match factors {
            None => loci.push(Vec::new()),
            Some(factors) => loci.extend(factors.iter().filter_map(|f| vanishing_locus(f, floor))),
        }
    }
    loci.sort();
    loci.dedup();
    Ok(loci)
}

/// A partition of a regular system by some loci.
#[derive(Debug, Default)]
pub struct Stratification {
    /// The points on none of the loci.
    pub open: Vec<Chart>,
    /// The others, as branches that are not yet solved.
    pub special: Vec<Branch>,
}

/// Cuts `base` by each of the loci in turn.
pub fn stratify(base: &Chart, loci: &[Vec<Poly>], search: &Search, cx: &Context) -> Result<Stratification> {
    // Hypersurfaces are taken away without solving anything, so that the parts on them can be solved together.
    let (single, several): (Vec<_>, Vec<_>) = loci.iter().partition(|locus| locus.len() == 1);
    let (mut rest, mut special) = (base.branch(), Vec::new());
    for h in single.into_iter().flatten() {
        special.push(rest.clone().with_equation(h));
        rest = rest.with_inequation(h, cx)?;
    }
    let mut open = search.run([rest], cx)?.charts;
    for locus in several {
        let piece = Piece::new(locus.iter().rev().cloned().collect(), Vec::new());
        let sides = cx.map(&open, |chart, cx| cut(chart, &piece, search, cx))?;
        open.clear();
        for side in sides {
            open.extend(side.outside);
            special.extend(side.inside);
        }
    }
    Ok(Stratification { open, special })
}

/// The values of the variables less than `floor`, cut by whether `system` specializes well at them.
pub fn defining_parts(system: &Chart, floor: Var, cx: &Context) -> Result<Stratification> {
    let (whole, base) = (system.system(), system.system().below(floor));
    let mut loci =
        obstructions(whole, &whole.inequations()[base.inequations().len()..], floor, &Search::default(), cx)?;
    loci.iter_mut().flatten().for_each(|p| *p = system.global(p));
    stratify(&system.with_system(base), &loci, &Search::any_order(), cx)
}

/// Charts whose union is the projection of the pieces to the variables less than `floor`.
///
/// Where a system specializes well it has solutions. What lies above the other values has a lower dimension.
pub(crate) fn project(pieces: &[Piece], floor: Var, cx: &Context) -> Result<Vec<Chart>> {
    let search = Search { reorder_below: floor, ..Search::default() };
    let systems = cx.map(pieces, |piece, cx| ctd_reschain::internal::decompose(piece, search, cx))?;
    let (mut pending, mut image) = (systems.concat(), Vec::<Chart>::new());
    loop {
        pending.sort_by_key(|chart| std::cmp::Reverse(chart.system().chain().height_below(floor)));
        let Some(chart) = pending.pop() else { return Ok(image) };
        let known: Vec<&Piece> = image.iter().map(Chart::piece).collect();
        if is_covered(&chart.with_system(chart.system().below(floor)), &known, &Search::any_order(), cx)? {
            continue;
        }
        let Stratification { open, special } = defining_parts(&chart, floor, cx)?;
        image.extend(open);
        let special = Search::any_order().run(special, cx)?.charts;
        let above = special.iter().map(|part| part.branch().with_piece(chart.piece(), cx));
        pending.extend(search.run(above.collect::<Result<Vec<_>>>()?, cx)?.charts);
    }
}
