//! Splits parameter space from the generic values down.
//!
//! The system is solved above the generic point of a stratum. The answer holds off some loci, and the parts of
//! the stratum on them are the strata of the next round, of lower dimension. So the regions are disjoint as they
//! are made, and each is solved from the small input rather than from swollen chains.

use ctd_constructible::internal::stratify;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};
use ctd_reschain::internal::Chart;

use crate::fibre::{Fibre, Generic};
use crate::problem::Problem;

/// A region on which the answer to the question is that of its generic point.
pub(crate) struct Stratum {
    pub(crate) region: Vec<Chart>,
    /// The dominant chains, those of greatest dimension first, with equations in the parameters.
    pub(crate) chains: Vec<Chart>,
}

/// A partition of parameter space, the more generic strata first.
pub(crate) fn strata(problem: Problem<'_>, cx: &Context) -> Result<Vec<Stratum>> {
    let (mut strata, mut bases) = (Vec::new(), vec![Chart::default()]);
    while !bases.is_empty() {
        tracing::debug!(strata = bases.len(), "round");
        let generic = cx.stage("triangularize", || cx.map(&bases, |base, cx| problem.generic(base, cx)))?;
        let mut fibres: Vec<Fibre> = Vec::new();
        bases.clear();
        for answer in generic {
            match answer {
                Generic::Fibre(fibre) => fibres.push(fibre),
                Generic::Split(parts) => bases.extend(parts),
            }
        }
        let loci = cx.stage("pctd", || cx.map(&mut fibres, |fibre, cx| problem.loci(fibre, cx)))?;
        let cut = |(fibre, loci): (&Fibre, &Vec<_>), cx: &Context| {
            let cut = stratify(&fibre.base, loci, &problem.search, cx)?;
            Ok((cut.open, problem.search.run(cut.special, cx)?.charts))
        };
        let cuts = cx.stage("smpd", || cx.map(fibres.iter().zip(&loci), cut))?;
        for (fibre, (region, special)) in fibres.into_iter().zip(cuts) {
            bases.extend(special);
            if !region.is_empty() {
                strata.push(Stratum { region, chains: fibre.chains });
            }
        }
    }
    strata.sort_by_key(|stratum| stratum.region.iter().map(Chart::height).min());
    Ok(strata)
}
