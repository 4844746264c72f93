//! Tries several ways into a system, under rising bounds.
//!
//! The order in which equations are taken can change the time a thousandfold, and no rule foretells the best.

use ctd_ideal::{Ideal, MonomialOrder, groebner_basis_within};
use ctd_poly::{Context, Piece, Poly, Result};

use crate::bounds::{rising_bounds, within_bounds};
use crate::schedule::Schedule;
use crate::search::Found;
use crate::{Branch, Chart, Search};

/// The least bound on terms. Set on the benchmark systems with their variables shuffled.
const SMALLEST_BOUND: usize = 300;
/// The work allowed to a Gröbner basis under the first bound, a few milliseconds. It grows as the bound squared.
const BASIS_WORK: u64 = 2_000_000;
/// The equations of a chart with more terms are poor generators for a Gröbner basis.
const SWOLLEN: usize = 100;

/// The ways into the part of a chart in which some relations hold.
struct Portfolio<'a> {
    base: &'a Chart,
    relations: &'a Piece,
    /// With the relations as they are given.
    plain: Branch,
    /// What is tried after `plain`.
    others: Vec<Branch>,
    /// The orders of the Gröbner bases that are yet to be found.
    orders: Vec<MonomialOrder>,
}

impl Search {
    /// Partitions the part of `base` in which the relations hold.
    pub fn solve(&self, base: &Chart, relations: &Piece, cx: &Context) -> Result<Found> {
        let plain = base.branch().with_piece(relations, cx)?;
        if relations.equations.len() <= 1 {
            return self.run([plain], cx);
        }
        let mut portfolio = Portfolio { base, relations, plain, others: Vec::new(), orders: Vec::new() };
        let bounds = rising_bounds(SMALLEST_BOUND, relations.polynomials().chain(base.piece().polynomials()));
        for terms in bounds.into_iter().take_while(|&terms| self.terms.is_none_or(|limit| terms < limit)) {
            let attempt = |start: &Branch| within_bounds(self.within(terms).run([start.clone()], cx));
            if let Some(found) = attempt(&portfolio.plain)? {
                return Ok(found);
            }
            tracing::debug!(terms, "outgrown");
            if terms == bounds[0] {
                portfolio.widen(self);
            }
            if let Some(triangular) = portfolio.add_bases(BASIS_WORK * ((terms / bounds[0]) as u64).pow(2), cx)? {
                return self.run([triangular], cx);
            }
            if let Some(found) = portfolio.others.iter().find_map(|start| attempt(start).transpose()) {
                return found;
            }
        }
        self.run([portfolio.plain], cx)
    }
}

impl Portfolio<'_> {
    /// Takes in the other schedules, and the orders for Gröbner bases.
    fn widen(&mut self, search: &Search) {
        self.others.extend(Schedule::OTHERS.map(|schedule| self.plain.clone().with_schedule(schedule)));
        if self.base.piece().equations.iter().all(|t| Search::weight(t) <= SWOLLEN) {
            let floor = search.base_height.map(|(_, floor)| floor).filter(|&floor| floor > 0);
            self.orders.push(MonomialOrder::Grevlex);
            self.orders.extend(floor.map(|floor| MonomialOrder::Blocks(vec![floor])));
        }
    }

    /// Adds a start for each Gröbner basis that takes no more work: it holds consequences of low degree that
    /// resultants would reach only by swelling. For finitely many zeros, returns the one start that is needed.
    fn add_bases(&mut self, work: u64, cx: &Context) -> Result<Option<Branch>> {
        let base = self.base;
        let given = base.piece().equations.iter().chain(&self.relations.equations);
        let equations: Vec<Poly> = given.map(|p| base.local(p)).collect();
        let with = |start: Branch, basis: &[Poly]| basis.iter().fold(start, |b, p| b.with_equation(&base.global(p)));
        for order in std::mem::take(&mut self.orders) {
            let Some(basis) = groebner_basis_within(&equations, &order, work, cx)? else {
                self.orders.push(order);
                continue;
            };
            if order == MonomialOrder::Grevlex
                && let Some(lexicographic) = lexicographic(&basis, cx)?
            {
                let inequations = Piece::new(Vec::new(), self.relations.inequations.clone());
                return with(base.branch(), &lexicographic).with_piece(&inequations, cx).map(Some);
            }
            self.others.insert(0, with(self.plain.clone(), &basis));
        }
        Ok(None)
    }
}

/// The lexicographic basis for a grevlex basis with finitely many zeros, which is triangular or nearly so.
fn lexicographic(basis: &[Poly], cx: &Context) -> Result<Option<Vec<Poly>>> {
    let Some(first) = basis.first() else { return Ok(None) };
    let variables = basis.iter().filter_map(Poly::main_variable).max().map_or(0, |v| v + 1);
    let ideal = Ideal::of_basis(first.field(), basis.to_vec());
    match ideal.dimension(variables, cx)? {
        None | Some(0) => ideal.basis_in(&MonomialOrder::Lex, cx).map(Some),
        Some(_) => Ok(None),
    }
}
