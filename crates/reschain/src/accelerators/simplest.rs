//! Chooses, for each equation of a dominant chain, the form whose initial vanishes on the fewest loci.
//!
//! Eliminations leave initials that vanish where nothing happens to the solutions, and each such locus would be a
//! stratum of high degree. The normal form has none of them, but is longer.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result, Var};

use crate::{Chart, RegularChain, Search};

/// The evaluations allowed to a normal form above a stratum with only linear equations.
const RATIONAL_EFFORT: usize = 100_000;
/// Above other strata the normal form has needless loci of its own, and gets this many evaluations a term.
const ALGEBRAIC_EFFORT: usize = 10;
/// The loci of an initial are computed for comparison while its terms times those below it are at most this many.
const CHEAP_NORM: usize = 400;

impl Chart {
    /// A chart with the same saturated ideal, and only its initials and these `inequations`, which must be regular.
    /// The variables less than `floor` are the parameters.
    pub fn simplest(&self, inequations: &[Poly], floor: Var, search: &Search, cx: &Context) -> Result<Self> {
        let given = self.system().chain();
        let mut chain = given.below(floor);
        let rational = chain.equations().all(|t| t.main_degree() == 1);
        let mut avoided: Vec<Poly> = Vec::new();
        for t in given.equations().rev().skip(chain.height()) {
            search.admit(t)?;
            let initial = t.initial();
            let is_plain = initial.degrees().all(|(v, _)| chain.equation(v).is_none());
            let below =
                chain.equations().filter(|e| e.main_variable() >= Some(floor)).map(Poly::term_count).sum::<usize>();
            let is_cheap = is_plain || rational && initial.term_count() * below <= CHEAP_NORM;
            let loci = if is_cheap { chain.norm_factors(&initial, floor, search, cx)? } else { None };
            let has_only = |known: &[Poly]| loci.as_ref().is_some_and(|loci| loci.iter().all(|f| known.contains(f)));
            let mut best = t.clone();
            if !is_plain && !has_only(&avoided) {
                let effort = if rational { RATIONAL_EFFORT } else { ALGEBRAIC_EFFORT * t.term_count() };
                let pays =
                    |normal: &Poly| rational || normal.initial().total_degree() < norm_degree(&initial, &chain, floor);
                if let Some(normal) = chain.normal_form(t, effort.min(search.evaluations()), cx)?.filter(pays) {
                    avoided.extend(normal.initial().split(cx)?.distinct().cloned());
                    if !has_only(&avoided) || normal.term_count() < t.term_count() {
                        best = normal;
                    }
                }
            }
            if best == *t {
                avoided.extend(loci.into_iter().flatten());
            }
            chain.push(best);
        }
        self.widened(chain, inequations, cx)
    }
}

/// About the degree that `p` has once the unknowns are eliminated from it.
fn norm_degree(p: &Poly, chain: &RegularChain, floor: Var) -> u64 {
    let degrees =
        p.degrees().filter(|&(v, _)| v >= floor).filter_map(|(v, _)| chain.equation(v)).map(Poly::main_degree);
    degrees.fold(p.total_degree(), |product, degree| product.saturating_mul(degree.into()))
}
