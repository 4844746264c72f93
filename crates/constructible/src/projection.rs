//! Where a regular system specializes well, and projection by Algorithm 4 (PCTD) of Chen et al. (2007).
//!
//! The variables less than `floor` are the parameters. A locus is a list of polynomials in them that all vanish.

use ctd_poly::{Context, Poly, Result, Var};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Branch, Search};
use rayon::prelude::*;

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
pub fn obstructions(system: &RegularSystem, polys: &[Poly], floor: Var, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let norms = polys.par_iter().map(|h| system.chain().norm_factors(h, floor, cx)).collect::<Result<Vec<_>>>()?;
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
    pub open: Vec<RegularSystem>,
    /// The others.
    pub special: Vec<RegularSystem>,
}

/// Cuts `base` by each of the loci in turn.
pub fn stratify(base: &RegularSystem, loci: &[Vec<Poly>], search: &Search, cx: &Context) -> Result<Stratification> {
    let (mut open, mut special) = (vec![base.clone()], Vec::new());
    for locus in loci {
        let sides = open.par_iter().map(|system| cut(system, locus, &[], search, cx)).collect::<Result<Vec<_>>>()?;
        open.clear();
        for side in sides {
            open.extend(side.outside);
            special.extend(side.inside);
        }
    }
    Ok(Stratification { open, special: search.run(special, cx)?.systems })
}

/// The points of `base` on none of the loci.
pub fn outside_all(base: &RegularSystem, loci: &[Vec<Poly>], cx: &Context) -> Result<Vec<RegularSystem>> {
    let (single, several): (Vec<_>, Vec<_>) = loci.iter().cloned().partition(|locus| locus.len() == 1);
    let branch = single.iter().flatten().try_fold(Branch::from(base), |branch, h| branch.with_inequation(h, cx))?;
    let mut open = Vec::new();
    for system in Search::default().systems(branch, cx)? {
        open.extend(stratify(&system, &several, &Search::default(), cx)?.open);
    }
    Ok(open)
}

/// Regular systems whose union is the projection of `systems` to the variables less than `floor`.
///
/// Where a system specializes well it has solutions. What lies above the other values has a lower dimension.
pub(crate) fn project(mut systems: Vec<RegularSystem>, floor: Var, cx: &Context) -> Result<Vec<RegularSystem>> {
    let mut image: Vec<RegularSystem> = Vec::new();
    while !systems.is_empty() {
        systems.sort_by_key(|system| std::cmp::Reverse(system.chain().height_below(floor)));
        let Some(system) = systems.pop() else { break };
        let base = system.below(floor);
        let known: Vec<&RegularSystem> = image.iter().collect();
        if ctd_reschain::internal::is_covered(&base, &known, &Search::default(), cx)? {
            continue;
        }
        let loci = obstructions(&system, &system.inequations()[base.inequations().len()..], floor, cx)?;
        let Stratification { open, special } = stratify(&base, &loci, &Search::default(), cx)?;
        image.extend(open);
        let above = special.iter().map(|part| Branch::from(part).with_piece(&system.to_piece(), cx));
        systems.extend(Search::default().run(above.collect::<Result<Vec<_>>>()?, cx)?.systems);
    }
    Ok(image)
}
