//! A short description of a set: no covered piece, no implied inequation, and pieces that join are joined.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result};
use ctd_reschain::internal::{Branch, Chart, Search, is_covered};

use crate::ConstructibleSet;
use crate::difference::subtract;

/// Every pair is tried for a join, up to this many pieces. Nobody reads a longer description.
const MOST_JOINED: usize = 64;

/// A piece, with regular systems whose union it is. The first has the greatest dimension.
#[derive(Clone)]
struct Solved {
    piece: Piece,
    systems: Vec<Chart>,
}

struct Simplifier<'a> {
    charts: &'a [&'a Chart],
    whole: &'a [&'a Piece],
    search: Search,
    cx: &'a Context,
}

impl ConstructibleSet {
    /// Few and simple pieces whose union is the set, those with the fewest equations first.
    ///
    /// None is empty. Unless the proof would need large polynomials, none is covered by the others and no
    /// inequation could be left out. The pieces may overlap, and their equations need not be regular chains.
    ///
    /// ```
    /// # use {ctd_constructible::ConstructibleSet, ctd_poly::{Context, Field, Piece, Ring}};
    /// let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
    /// let (x, y) = (ring.parse("x")?, ring.parse("y")?);
    /// let halves = [Piece::new(vec![x.clone()], vec![y.clone()]), Piece::new(vec![x.clone(), y], vec![])];
    /// assert_eq!(ConstructibleSet::new(&ring, &halves, &cx)?.pieces(&cx)?, [Piece::new(vec![x], vec![])]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pieces(&self, cx: &Context) -> Result<Vec<Piece>> {
        cx.stage("simplify", || {
            let mut charts: Vec<&Chart> = self.charts.iter().collect();
            charts.sort_by_key(|chart| chart.height());
            let whole: Vec<_> = charts.iter().map(|chart| chart.piece()).collect();
            // Simplifying asks for many more proofs than solving does.
            let terms = cx.policy().proof_terms * 2 / 5;
            let mut pieces = Simplifier { charts: &charts, whole: &whole, search: Search::bounded(terms), cx }.run()?;
            pieces.extend_from_slice(&self.unsolved);
            pieces.sort_by_key(|piece| piece.equations.len());
            Ok(pieces)
        })
    }
}

impl Simplifier<'_> {
    fn run(&self) -> Result<Vec<Piece>> {
        let mut kept: Vec<Solved> = Vec::new();
        for (i, &system) in self.charts.iter().enumerate() {
            if self.covers(&pieces_of(&kept), std::slice::from_ref(system))? {
                continue;
            }
            let mut solved = Solved { piece: system.piece().clone(), systems: vec![system.clone()] };
            for &other in self.charts[i + 1..].iter().filter(|_| self.charts.len() <= MOST_JOINED) {
                solved = self.join(&solved, other)?.unwrap_or(solved);
            }
            kept.push(self.widen(solved)?);
        }
        for i in (0..kept.len().saturating_sub(1)).rev() {
            let candidate = kept.remove(i);
            if !self.covers(&pieces_of(&kept), &candidate.systems)? {
                kept.insert(i, candidate);
            }
        }
        Ok(kept.into_iter().map(|solved| solved.piece).collect())
    }

    /// Whether `cover` is proven to hold all the `systems`.
    fn covers(&self, cover: &[&Piece], systems: &[Chart]) -> Result<bool> {
        for system in systems {
            let is_held = self.cx.prove(|cx| is_covered(system, cover, &self.search, cx))? == Some(true);
            if !is_held && !self.covers_by_components(cover, system)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The full test, which matters only for a system that may have several components.
    fn covers_by_components(&self, cover: &[&Piece], system: &Chart) -> Result<bool> {
        if system.system().chain().equations().filter(|t| t.main_degree() > 1).count() < 2 {
            return Ok(false);
        }
        Ok(self.cx.prove(|cx| subtract(system, cover, &self.search, cx))?.is_some_and(|rest| rest.is_empty()))
    }

    /// The systems of `piece`, if it is proven to lie in the set.
    fn inside(&self, piece: &Piece) -> Result<Option<Vec<Chart>>> {
        let branch = Branch::default().with_piece(piece, self.cx)?;
        let proof = |cx: &Context| {
            let inner = Simplifier { cx, ..*self };
            self.search.all(branch, |chart| inner.covers(self.whole, std::slice::from_ref(chart)), cx)
        };
        Ok(self.cx.prove(proof)?.flatten())
    }

    /// Drops the inequations whose zeros on the piece are none, or lie in the set.
    fn widen(&self, mut solved: Solved) -> Result<Solved> {
        if solved.piece.polynomials().any(|p| self.search.admit(p).is_err()) {
            return Ok(solved);
        }
        for i in (0..solved.piece.inequations.len()).rev() {
            let mut edge = solved.piece.clone();
            edge.equations.push(edge.inequations.remove(i));
            if let Some(systems) = self.inside(&edge)? {
                solved.piece.inequations.remove(i);
                solved.systems.extend(systems);
            }
        }
        Ok(solved)
    }

    /// One piece for both, if `other` lies on the equations of `solved` and has an inequation that helps.
    fn join(&self, solved: &Solved, other: &Chart) -> Result<Option<Solved>> {
        let (own, search, cx) = (&solved.piece, &self.search, self.cx);
        let mut borrowed: Vec<&Poly> =
            other.piece().inequations.iter().filter(|h| !own.inequations.contains(h)).collect();
        if borrowed.is_empty() || own.polynomials().chain(&other.piece().equations).any(|p| search.admit(p).is_err()) {
            return Ok(None);
        }
        if cx.prove(|cx| other.lies_on(&own.equations, cx))? != Some(true) {
            return Ok(None);
        }
        let avoids = |system: &Chart, h: &Poly| -> Result<bool> {
            Ok(cx.prove(|cx| search.is_empty(system.branch().with_equation(h), cx))? == Some(true))
        };
        let mut inequations = Vec::new();
        'candidates: while let Some(h) = borrowed.pop() {
            for system in &solved.systems {
                if !avoids(system, h)? {
                    continue 'candidates;
                }
            }
            inequations.push(h.clone());
        }
        if inequations.is_empty() {
            return Ok(None);
        }
        for h in &own.inequations {
            if avoids(other, h)? {
                inequations.push(h.clone());
            }
        }
        inequations.sort();
        let piece = Piece::new(own.equations.clone(), inequations);
        Ok(self.inside(&piece)?.map(|systems| Solved { piece, systems }))
    }
}

fn pieces_of(pieces: &[Solved]) -> Vec<&Piece> {
    pieces.iter().map(|solved| &solved.piece).collect()
}
