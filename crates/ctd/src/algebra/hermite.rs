//! The number of distinct solutions, as the rank of Hermite's matrix of traces.
//!
//! At each value that matrix is `V^T D V`, where `V` holds the standard monomials at the distinct solutions and `D`
//! their multiplicities. The standard monomials of the radical are among them, are closed under division, and make
//! `V` invertible. So the rank is the size of the largest such staircase whose principal minor does not vanish, and no
//! other minor is needed.

use std::collections::{BTreeMap, BTreeSet};

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result};
use ctd_reschain::internal::Chart;

use super::determinant::{blocks, determinant};
use super::element::Monomial;
use super::quotient::{Fractions, Quotient};
use crate::Solutions;
use crate::cells::{Above, Cell, Cells};
use crate::problem::Problem;
use crate::region::Region;

/// With more staircases of one size, the conditions are too many to be of use.
const MOST_STAIRCASES: usize = 40;
/// The generic stratum has the patience of so many pieces, and another that of one.
const PATIENT_PIECES: u64 = 8;

/// Places of standard monomials, rising.
type Staircase = Vec<usize>;

/// A minor as its factors that may vanish; `None` if it is 0 on the stratum.
type Minor = Option<Vec<Poly>>;

/// A number of solutions, with minors as their factors. There are so many where one does not vanish, and all those of
/// the greater numbers do.
pub(super) type Minors = (usize, Vec<Vec<Poly>>);

struct Hermite<'a> {
    quotient: &'a Quotient<'a>,
    base: &'a Chart,
    traces: BTreeMap<Monomial, Fractions>,
    /// The minors on the sets of places that no trace links to others.
    blocks: BTreeMap<Vec<usize>, Minor>,
    /// The staircases of the size that is next, from the whole one down.
    staircases: Vec<Staircase>,
}

/// The generic number of solutions, and factors off whose zeros it holds.
pub(super) fn generic(quotient: &Quotient<'_>, cx: &Context) -> Result<(usize, Vec<Poly>)> {
    let base = Chart::default();
    let mut hermite = Hermite::new(quotient, &base, cx)?;
    loop {
        let (size, minors) = hermite.next_minors(cx)?;
        if let Some(minor) = minors.into_iter().next() {
            return Ok((size, minor));
        }
    }
}

/// The falling numbers of solutions on a stratum, each with its minors.
pub(super) fn minors<'a>(
    quotient: &'a Quotient<'a>,
    base: &'a Chart,
    cx: &Context,
) -> Result<impl FnMut(&Context) -> Result<Minors>> {
    let mut hermite = Hermite::new(quotient, base, cx)?;
    Ok(move |cx: &Context| hermite.next_minors(cx))
}

/// The cells of the `open` part of a stratum.
pub(super) fn cells(
    mut next_minors: impl FnMut(&Context) -> Result<Minors>,
    base: &Chart,
    open: Vec<Chart>,
    problem: Problem<'_>,
    cx: &Context,
) -> Result<Cells> {
    let field = problem.system.ring().field();
    let (mut cells, mut rest) = (Cells::default(), open.iter().map(|chart| chart.piece().clone()).collect::<Vec<_>>());
    let mut wanted = Vec::new();
    loop {
        let (size, minors) = next_minors(cx)?;
        let mut pieces = Vec::new();
        for minor in &minors {
            pieces.extend(rest.iter().map(|piece| piece.meet(&Piece::new(Vec::new(), minor.clone()))));
        }
        for minor in &minors {
            let product = Poly::product(field, minor, cx)?;
            rest.iter_mut().for_each(|piece| piece.equations.push(product.clone()));
        }
        wanted.push((size, pieces));
        if minors.iter().any(Vec::is_empty) {
            break;
        }
        if !minors.is_empty() && problem.depth == Some(base.height()) {
            cells.unsolved = rest;
            break;
        }
    }
    // The pieces share their patience.
    let count = wanted.iter().map(|(_, pieces)| pieces.len() as u64).sum::<u64>();
    let patient = if base.height() == 0 { PATIENT_PIECES } else { 1 };
    let patience = problem.patience(cx).map(|patience| patience * patient / count.max(patient));
    cells.cells = cx.map(wanted, |(size, pieces), cx| {
        let region = Region::of_conditions(&pieces, patience, cx)?;
        Ok(Cell { region, above: Above::Number(Solutions::Finite(size as u64)) })
    })?;
    Ok(cells)
}

impl<'a> Hermite<'a> {
    fn new(quotient: &'a Quotient<'a>, base: &'a Chart, cx: &Context) -> Result<Self> {
        let monomials = &quotient.monomials;
        let products: BTreeSet<Monomial> =
            monomials.iter().flat_map(|a| monomials.iter().map(|b| a.times(b))).collect();
        let traces = cx.map(products, |m, cx| Ok((m.clone(), quotient.trace(&m, cx)?)))?.into_iter().collect();
        Ok(Self { quotient, base, traces, blocks: BTreeMap::new(), staircases: vec![(0..monomials.len()).collect()] })
    }

    fn entry(&self, i: usize, j: usize) -> &Fractions {
        &self.traces[&self.quotient.monomials[i].times(&self.quotient.monomials[j])]
    }

    /// The next size, with its minors that are not 0 in the given order of the parameters, the shortest first.
    fn next_minors(&mut self, cx: &Context) -> Result<Minors> {
        let staircases = std::mem::take(&mut self.staircases);
        let size = staircases.first().map(Vec::len).ok_or(Error::Internal("the trace of 1 vanishes"))?;
        if staircases.len() > MOST_STAIRCASES {
            return Err(Error::TooLarge);
        }
        let is_linked = |i, j| !self.entry(i, j).numerators[0].is_zero();
        let parts: Vec<_> = staircases.iter().map(|staircase| blocks(staircase, is_linked)).collect();
        let new: BTreeSet<&Vec<usize>> =
            parts.iter().flatten().filter(|block| !self.blocks.contains_key(*block)).collect();
        let found = cx.map(new, |block, cx| Ok((block.clone(), self.minor(block, cx)?)))?;
        self.blocks.extend(found);
        let product = |blocks: &Vec<Vec<usize>>| {
            let factors: Vec<&Vec<Poly>> =
                blocks.iter().map(|block| self.blocks[block].as_ref()).collect::<Option<_>>()?;
            Some(factors.into_iter().flatten().cloned().collect::<BTreeSet<Poly>>().into_iter().collect::<Vec<_>>())
        };
        let mut minors: Vec<Vec<Poly>> = parts.iter().filter_map(product).collect();
        minors.sort_by_cached_key(|minor| (minor.iter().map(Poly::term_count).sum::<usize>(), minor.clone()));
        minors.dedup();

        let monomials = &self.quotient.monomials;
        let smaller = staircases.iter().flat_map(|staircase| {
            let is_corner = |&&i: &&usize| staircase.iter().all(|&j| j == i || !monomials[i].divides(&monomials[j]));
            staircase.iter().filter(is_corner).map(|corner| staircase.iter().copied().filter(|i| i != corner).collect())
        });
        self.staircases = smaller.collect::<BTreeSet<Staircase>>().into_iter().collect();
        Ok((size, minors))
    }

    fn minor(&self, places: &[usize], cx: &Context) -> Result<Minor> {
        let (field, start) = (self.quotient.basis.space.field, cx.work());
        let rows: Vec<Vec<_>> = places.iter().map(|&i| places.iter().map(|&j| self.entry(i, j)).collect()).collect();
        let value = determinant(&rows, field, cx)?;
        let patience = cx.work().saturating_sub(start) + cx.policy().first_work;
        self.quotient.basis.minor(&value, self.base, patience, cx)
    }
}
