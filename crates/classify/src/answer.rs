//! What every way finds, and how a description of the open cells becomes an exact partial answer.

use std::cmp::Reverse;

use ctd::Solutions;
use ctd_cad::internal::{INFINITE, Oracle, Region, Renaming, Space, UNSOLVED, is_refuted, regions};
use ctd_formula::{Formula, RealPiece, RealSystem, Signs};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result};

use crate::problem::Problem;
use crate::{Cell, Classification};

/// The share of a proof's work for all attempts to see that a hypersurface misses a piece.
const SHARE: u64 = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Answer {
    pub(crate) cells: Vec<Cell>,
    pub(crate) unsolved: Vec<RealPiece>,
}

pub(crate) fn solutions(value: u64) -> Solutions {
    if value == INFINITE { Solutions::Infinite } else { Solutions::Finite(value) }
}

impl Cell {
    /// A cell that has a point.
    pub(crate) fn new(region: Vec<RealPiece>, value: u64) -> Self {
        Self { region, solutions: solutions(value), chains: Vec::new(), sample: None, may_be_empty: false }
    }
}

impl Answer {
    /// The regions of an oracle whose parameters have this order.
    pub(crate) fn sampled(
        problem: &Problem,
        order: &Renaming,
        oracle: &dyn Oracle,
        seeds: &[Poly],
        cx: &Context,
    ) -> Result<Self> {
        let (domain, depth) = (&order.formula(&problem.domain)?, problem.depth);
        let space = Space { dimension: problem.parameters, domain, seeds, depth, is_truth: problem.is_truth };
        let (mut found, border) = regions(space, oracle, cx)?;
        found.sort_by_key(|region| (region.codimension, Reverse(region.value)));
        let mut answer = Self::default();
        for Region { value, pieces, sample, .. } in found {
            if value == UNSOLVED {
                answer.unsolved = order.pieces(&pieces);
                continue;
            }
            let sample = sample.map(|point| {
                let mut coordinates: Vec<_> = order.0.iter().zip(point).collect();
                coordinates.sort_by_key(|&(v, _)| v);
                coordinates.into_iter().map(|(_, x)| x).collect()
            });
            answer.cells.push(Cell { sample, ..Cell::new(order.pieces(&pieces), value) });
        }
        if depth == Some(0) {
            answer.avoid(border.iter().map(|p| order.global(p)).collect(), problem, cx)?;
        }
        Ok(answer)
    }

    /// Leaves unsolved the zeros of the border, off which the count is locally constant, and those of the conditions.
    ///
    /// Near any other value the signs and the count are the same, so regions that are right on a dense set are there.
    pub(crate) fn avoid(&mut self, mut border: Vec<Poly>, problem: &Problem, cx: &Context) -> Result<()> {
        border.extend(self.cells.iter().flat_map(|cell| &cell.region).flat_map(RealPiece::polynomials).cloned());
        border = border.iter().map(Poly::normalized).filter(|p| problem.may_vanish(p)).collect();
        border.sort();
        border.dedup();
        let pieces: Vec<&mut RealPiece> = self.cells.iter_mut().flat_map(|cell| &mut cell.region).collect();
        let work = cx.policy().proof_work / SHARE / ((pieces.len() + 1) * border.len()).max(8) as u64;
        let misses = |piece: Formula, p: &Poly, cx: &Context| {
            is_refuted(&Formula::all([problem.domain.clone(), piece, Formula::atom(p, Signs::ZERO)]), work, cx)
        };
        let kept = cx.map(border, |p, cx| Ok((!misses(Formula::constant(true), &p, cx)?).then_some(p)))?;
        let border: Vec<Poly> = kept.into_iter().flatten().collect();
        cx.map(pieces, |piece, cx| {
            let known: Vec<Poly> = piece.polynomials().map(Poly::normalized).collect();
            for p in border.iter().filter(|p| !known.contains(p)) {
                if !misses(piece.formula(), p, cx)? {
                    piece.inequations.push(p.clone());
                }
            }
            Ok(())
        })?;
        self.unsolved = border.into_iter().map(|p| RealPiece { equations: vec![p], ..RealPiece::default() }).collect();
        Ok(())
    }

    /// Whether some cell has this value.
    pub(crate) fn has(&self, value: u64) -> bool {
        self.cells.iter().any(|cell| cell.solutions == solutions(value))
    }

    pub(crate) fn of(self, system: &RealSystem) -> Classification {
        Classification { system: system.clone(), cells: self.cells, unsolved: self.unsolved }
    }
}
