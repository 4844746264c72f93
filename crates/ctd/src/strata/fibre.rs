//! The solutions above the generic point of a stratum.
//!
//! A stratum is a regular system in the parameters. A system of solutions above it is dominant if it has no more
//! equations in the parameters than the stratum, and vertical otherwise.

use ctd_poly::{Context, Piece, Result};
use ctd_reschain::internal::{Branch, Chart, Search, irredundant, is_covered};

use crate::problem::Problem;

pub(crate) enum Generic {
    Fibre(Fibre),
    /// The components of the stratum behave differently: these parts are to be solved in its place.
    Split(Vec<Chart>),
}

#[derive(Clone)]
pub(crate) struct Fibre {
    pub(crate) base: Chart,
    /// The dominant chains, each with the equations of `base` below it.
    pub(crate) chains: Vec<Chart>,
    /// All the solutions that the chains may lack.
    pub(crate) rest: Vec<Branch>,
}

impl Problem<'_> {
    /// Solves the system above the generic point of `base`.
    pub(crate) fn generic(&self, base: &Chart, cx: &Context) -> Result<Generic> {
        let (relations, floor) = (self.system.relations(), self.floor());
        let dominant = Search { base_height: Some((base.height(), floor)), ..self.search };
        let search = Search { height: Some(self.height_bound(base)), ..dominant };
        let found = search.solve(base, relations, cx)?;
        for chart in &found.charts {
            if let Some(parts) = self.split_below(base, chart, cx)? {
                return Ok(Generic::Split(parts));
            }
        }
        let covered = |part: &Chart, cover: &[&Piece], proof: &Search, cx: &Context| {
            is_covered(part, cover, &Search { terms: proof.terms, ..dominant }, cx)
        };
        let chains = irredundant(found.charts.clone(), &relations.inequations, covered, cx)?;
        let is_dropped = |part: &&Chart| chains.iter().all(|kept| kept.system().chain() != part.system().chain());
        let rest =
            found.deferred.into_iter().chain(found.charts.iter().filter(is_dropped).map(Chart::branch)).collect();
        Ok(Generic::Fibre(Fibre { base: base.clone(), chains, rest }))
    }

    /// A partition of `base`, if a dominant chart lies above only some of its components.
    fn split_below(&self, base: &Chart, chart: &Chart, cx: &Context) -> Result<Option<Vec<Chart>>> {
        let mut pairs = chart.system().chain().equations().rev().zip(base.system().chain().equations().rev());
        let Some((factor, _)) = pairs.find(|(own, given)| own.main_degree() != given.main_degree()) else {
            return Ok(None);
        };
        let factor = chart.global(factor);
        let sides = [base.branch().with_equation(&factor), base.branch().with_inequation(&factor, cx)?];
        Ok(Some(self.search.run(sides, cx)?.charts))
    }
}
