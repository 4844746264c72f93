//! The loci in a stratum where the solutions above its generic point stop telling the truth.
//!
//! A locus is a list of polynomials in the parameters that all vanish.

use ctd_constructible::internal::{obstructions, subtract};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{ChainExt, Chart, Search, irredundant};

use super::fibre::Fibre;
use crate::problem::{Problem, Question, Size};

type Loci = Vec<Vec<Poly>>;

impl Problem<'_> {
    /// The loci in the stratum off which the answer to the question is the generic one.
    pub(crate) fn loci(&self, fibre: &mut Fibre, cx: &Context) -> Result<Loci> {
        self.loci_down_to(self.floor(), fibre, cx)
    }

    /// The same, but loci of a greater codimension than `exact` may be larger than they need be. With 0, so may all.
    pub(super) fn loci_down_to(&self, exact: usize, fibre: &mut Fibre, cx: &Context) -> Result<Loci> {
        let infinite = self.size(&fibre.chains) == Size::Infinite;
        let one_suffices = match self.question {
            Question::Existence => !fibre.chains.is_empty(),
            Question::Finiteness | Question::Number => infinite,
            Question::Chains | Question::Basis(_) => false,
        };
        if one_suffices {
            fibre.chains.truncate(1);
            fibre.rest.clear();
        }
        let is_rough = exact == 0 && self.floor() > 0;
        if is_rough {
            // Where a covered chain stops being covered is dearer to find than where it stops being a chain.
            let dominant = Search { base_height: Some((0, self.floor())), ..self.search };
            let search = Search { height: (!infinite).then(|| self.height_bound(&fibre.base)), ..dominant };
            let found = search.run(std::mem::take(&mut fibre.rest), cx)?;
            let inequations = &self.system.relations().inequations;
            fibre.chains.extend(irredundant(found.charts, inequations, |_, _, _, _| Ok(false), cx)?);
            fibre.rest = found.deferred;
        }
        // Without parameters an initial has no locus, and many points are shortest in the form that they came in.
        let points =
            |chain: &Chart| chain.system().chain().equations().map(|t| f64::from(t.main_degree())).product::<f64>();
        let may_shorten = |chain: &&mut Chart| self.floor() > 0 || points(chain) < cx.policy().many_points as f64;
        for chain in fibre.chains.iter_mut().filter(|_| !infinite && !is_rough).filter(may_shorten) {
            *chain = chain.simplest(&self.system.relations().inequations, self.floor(), &self.search, cx)?;
        }
        let (mut loci, chains) = (Loci::new(), fibre.chains.iter().map(Chart::system).collect::<Vec<_>>());
        for chain in &chains {
            let is_new = |h: &&Poly| fibre.base.system().inequations().binary_search(h).is_err();
            let inequations: Vec<Poly> = chain.inequations().iter().filter(is_new).cloned().collect();
            loci.extend(self.obstructions(chain, &inequations, cx)?);
        }
        if self.question == Question::Number && !infinite {
            loci.extend(self.meeting_loci(&chains, cx)?);
        }
        loci.iter_mut().flatten().for_each(|p| *p = fibre.base.global(p));
        loci.sort_by_cached_key(|locus| (locus.iter().map(Poly::term_count).sum::<usize>(), locus.clone()));
        loci.dedup();
        self.add_vertical_loci(fibre, infinite, exact, &mut loci, cx)?;
        Ok(loci)
    }

    /// Where one of `polys` is not regular modulo the chain.
    pub(crate) fn obstructions(&self, chain: &RegularSystem, polys: &[Poly], cx: &Context) -> Result<Loci> {
        if self.floor() == 0 {
            return Ok(Loci::new());
        }
        polys.iter().chain(chain.chain().equations()).try_for_each(|p| self.search.admit(p))?;
        obstructions(chain, polys, self.floor(), &self.search, cx)
    }

    /// Where a chain has a multiple solution, or two chains share one.
    fn meeting_loci(&self, chains: &[&RegularSystem], cx: &Context) -> Result<Loci> {
        let (floor, mut loci) = (self.floor(), Vec::new());
        for (i, system) in chains.iter().enumerate() {
            let mut polys = Vec::new();
            for t in system.chain().equations().filter(|t| t.main_degree() > 1) {
                let Some(v) = t.main_variable().filter(|&v| v >= floor) else { continue };
                if !system.chain().is_regular(&t.derivative(v), cx)? {
                    return Err(Error::Unsupported(format!(
                        "solutions cannot be counted here: in characteristic {}, an equation for `{}` is inseparable",
                        t.field().characteristic(),
                        self.system.ring().name(v)
                    )));
                }
                polys.push(t.derivative(v));
            }
            for other in &chains[..i] {
                polys.push(separator(system, other, cx)?);
            }
            loci.extend(self.obstructions(system, &polys, cx)?);
        }
        Ok(loci)
    }

    /// Adds loci that hold the projection of every solution that the chains lack, the largest first.
    ///
    /// Above values where chains with finitely many solutions specialize well, they hold their whole closures.
    /// Then only other components can be lacking, and Krull's bound applies.
    fn add_vertical_loci(
        &self,
        fibre: &mut Fibre,
        infinite: bool,
        exact: usize,
        loci: &mut Loci,
        cx: &Context,
    ) -> Result<()> {
        let (floor, height) = (self.floor(), (!infinite).then(|| self.height_bound(&fibre.base)));
        let cover: Vec<&Piece> = fibre.chains.iter().map(Chart::piece).collect();
        let (mut pending, mut lacking) = (std::mem::take(&mut fibre.rest), Vec::<Chart>::new());
        for base_height in fibre.base.height() + 1..=exact {
            let mut branches = Vec::new();
            for branch in pending {
                if !is_on_any(loci, &branch.outline(), cx)? {
                    let mut hypersurfaces = loci.iter().filter(|locus| locus.len() == 1).flatten();
                    branches.push(hypersurfaces.try_fold(branch, |b, h| b.with_inequation(h, cx))?);
                }
            }
            let found = Search { height, base_height: Some((base_height, floor)), ..self.search }.run(branches, cx)?;
            pending = found.deferred;
            for chart in found.charts {
                if !is_on_any(loci, &chart, cx)? {
                    lacking.extend(subtract(&chart, &cover, &self.search, cx)?);
                }
            }
            for chart in lacking.extract_if(.., |chart| chart.system().chain().height_below(floor) <= base_height) {
                if !is_on_any(loci, &chart, cx)? {
                    let mut locus = Vec::new();
                    for p in chart.piece().equations.iter().rev().take(chart.system().chain().height_below(floor)) {
                        if !fibre.base.vanishes(p, cx)? {
                            locus.push(p.clone());
                        }
                    }
                    loci.push(locus);
                }
            }
        }
        // What is left has an equation in the parameters, or else lies beyond Krull's bound.
        for branch in pending.into_iter().chain(lacking.iter().map(Chart::branch)).filter(|_| exact < floor) {
            let equations = branch.equations_below(floor);
            if !equations.is_empty() && !is_on_any(loci, &branch.outline(), cx)? {
                loci.push(equations);
            }
        }
        Ok(())
    }
}

fn is_on_any(loci: &Loci, chart: &Chart, cx: &Context) -> Result<bool> {
    for locus in loci {
        if chart.lies_on(locus, cx)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A polynomial that vanishes on `other` and is regular modulo `system`. The two have no component in common.
fn separator(system: &RegularSystem, other: &RegularSystem, cx: &Context) -> Result<Poly> {
    for t in other.chain().equations().rev() {
        if !system.chain().saturation_contains(t, cx)? && system.chain().is_regular(t, cx)? {
            return Ok(t.clone());
        }
    }
    // On each component, only finitely many weights make the combination vanish.
    for weight in 1..1000 {
        let weight = ctd_poly::Int::from(weight);
        let sum = other.chain().equations().cloned().reduce(|sum, t| &sum.scale(&weight) + &t);
        if let Some(sum) = sum.filter(|sum| !sum.is_zero())
            && system.chain().is_regular(&sum, cx)?
        {
            return Ok(sum);
        }
    }
    Err(Error::Unsupported("solutions cannot be counted here: the field is too small to tell two chains apart".into()))
}
