//! Splits parameter space from the generic values down.
//!
//! The system is solved above the generic point of a stratum. The answer holds off some loci, and the parts of
//! the stratum on them are the strata of the next round, of lower dimension. So the regions are disjoint as they
//! are made, and each is solved from the small input rather than from swollen chains.

mod fibre;
pub(crate) mod generic;
mod loci;
mod merge;
mod start;

use ctd_constructible::internal::stratify;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result};
use ctd_reschain::internal::{Branch, Chart, Found, Search};

use self::fibre::{Fibre, Generic};
use crate::cells::{Above, Cell, Cells};
use crate::internal::Snapshot;
use crate::problem::{Problem, Question};
use crate::region::Region;

/// A region on which the answer to the question is that of its generic point.
#[derive(Clone)]
pub(crate) struct Stratum {
    pub(crate) region: Vec<Chart>,
    /// The dominant chains, those of greatest dimension first, with equations in the parameters.
    pub(crate) chains: Vec<Chart>,
}

/// A partition of the values that were asked for, into those that are done, to be done, and too deep.
#[derive(Clone, Default)]
pub(crate) struct State {
    pub(crate) strata: Vec<Stratum>,
    done: Cells,
    bases: Vec<Chart>,
    rounds: usize,
}

/// What is computed above the generic point of a stratum.
#[derive(Clone, Copy)]
pub(crate) enum Method {
    Chains,
    /// A Gröbner basis, which does not notice when two solutions share a coordinate.
    Algebra,
}

/// A descent that goes on from its last whole round, after it was stopped.
#[derive(Default)]
pub(crate) struct Descent {
    state: Option<State>,
    /// The weight of the strata that the first round left.
    pub(crate) outlook: Option<usize>,
}

impl Descent {
    pub(crate) fn cells(&mut self, method: Method, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        self.run(method, problem, cx)?.cells(problem, true, cx)
    }

    pub(crate) fn run(&mut self, method: Method, problem: Problem<'_>, cx: &Context) -> Result<&State> {
        let state = match &mut self.state {
            Some(state) => state,
            empty => {
                let mut state = State::default();
                state.take_in(start::charts(problem, cx)?, problem);
                cx.charge(0)?;
                empty.insert(state)
            }
        };
        while !state.bases.is_empty() {
            tracing::debug!(strata = state.bases.len(), "round");
            let next = match method {
                Method::Chains => by_chains(&state.bases, problem, cx)?,
                Method::Algebra => by_algebra(&state.bases, problem, cx)?,
            };
            // How far work gets past its budget depends on the threads, so none of that may be kept.
            cx.charge(0)?;
            state.strata.extend(next.strata);
            state.done.extend(next.done);
            (state.bases, state.rounds) = (next.bases, state.rounds + 1);
            let weights = state.bases.iter().flat_map(|base| &base.piece().equations).map(Search::weight);
            self.outlook = self.outlook.or_else(|| Some(weights.sum()));
            if let Some(watch) = problem.watch {
                watch(Snapshot { system: problem.system.clone(), question: problem.question, state: state.clone() });
            }
        }
        state.strata.sort_by_key(|stratum| stratum.region.iter().map(Chart::height).min());
        Ok(state)
    }
}

/// One round, in the three stages of the paper.
fn by_chains(bases: &[Chart], problem: Problem<'_>, cx: &Context) -> Result<State> {
    let (mut next, mut fibres) = (State::default(), Vec::<Fibre>::new());
    for answer in cx.stage("triangularize", || cx.map(bases, |base, cx| problem.generic(base, cx)))? {
        match answer {
            Generic::Fibre(fibre) => fibres.push(fibre),
            Generic::Split(charts) => next.take_in(Found { charts, deferred: Vec::new() }, problem),
        }
    }
    let loci = cx.stage("pctd", || cx.map(&mut fibres, |fibre, cx| problem.loci(fibre, cx)))?;
    let cut = |(fibre, loci): (&Fibre, &Vec<_>), cx: &Context| {
        let cut = stratify(&fibre.base, loci, &problem.search, cx)?;
        Ok((cut.open, problem.down_to_depth().run(cut.special, cx)?))
    };
    let cuts = cx.stage("smpd", || cx.map(fibres.iter().zip(&loci), cut))?;
    for (fibre, (region, special)) in fibres.into_iter().zip(cuts) {
        next.take_in(special, problem);
        if !region.is_empty() {
            next.strata.push(Stratum { region, chains: fibre.chains });
        }
    }
    Ok(next)
}

fn by_algebra(bases: &[Chart], problem: Problem<'_>, cx: &Context) -> Result<State> {
    let settle = |base: &Chart, cx: &Context| {
        let basis = crate::algebra::Basis::above(base, problem, cx)?;
        let loci: Vec<_> = basis.exceptions().iter().map(|h| vec![base.global(h)]).collect();
        let cut = stratify(base, &loci, &problem.search, cx)?;
        Ok((basis.cells(base, cut.open, problem, cx)?, problem.down_to_depth().run(cut.special, cx)?))
    };
    let mut next = State::default();
    for (cells, special) in cx.stage("bases", || cx.map(bases, settle))? {
        next.done.extend(cells);
        next.take_in(special, problem);
    }
    Ok(next)
}

impl State {
    /// The state of an answer that holds off hypersurfaces.
    pub(crate) fn generic(done: Cells) -> Self {
        Self { done, rounds: 1, ..Self::default() }
    }

    fn take_in(&mut self, found: Found, problem: Problem<'_>) {
        self.done.unsolved.extend(found.deferred.iter().map(Branch::to_piece));
        for chart in found.charts {
            match problem.depth {
                Some(depth) if chart.height() > depth => self.done.unsolved.push(chart.piece().clone()),
                _ => self.bases.push(chart),
            }
        }
    }

    pub(crate) fn finished(&self) -> usize {
        self.strata.len() + self.done.cells.len()
    }

    pub(crate) fn pending(&self) -> usize {
        self.bases.len() + self.done.unsolved.len()
    }

    /// Of two states, the one that is greater in this says more.
    pub(crate) fn reach(&self) -> (usize, usize) {
        (self.rounds, self.finished())
    }

    /// The answer so far. If `joined`, strata share their chains where that is proven right.
    pub(crate) fn cells(&self, problem: Problem<'_>, joined: bool, cx: &Context) -> Result<Cells> {
        let mut cells = Cells::default();
        if problem.question == Question::Chains && joined {
            let merged = cx.stage("smpd", || merge::merge(self.strata.clone(), problem, cx))?.into_iter();
            cells
                .cells
                .extend(merged.map(|m| Cell { region: Region::of_charts(m.region), above: Above::Chains(m.chains) }));
        } else {
            for Stratum { region, chains } in &self.strata {
                let above = problem.above_chains(chains, cx)?;
                cells.cells.extend(above.map(|above| Cell { region: Region::of_charts(region.clone()), above }));
            }
        }
        cells.extend(self.done.clone());
        cells.unsolved.extend(self.bases.iter().map(Chart::piece).map(Piece::clone));
        Ok(cells)
    }
}
