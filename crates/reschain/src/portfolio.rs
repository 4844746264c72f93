//! Tries several ways into a system, under rising bounds.
//!
//! The order in which equations are taken can change the time a thousandfold, and no rule foretells the best.

use ctd_ideal::{Ideal, MonomialOrder, groebner_basis_within};
use ctd_poly::{Context, Field, Piece, Poly, Result};

use crate::bounds::{Bound, rising_bounds, within_bounds};
use crate::schedule::Schedule;
use crate::search::Found;
use crate::{Branch, Chart, Search};

/// The least bound on terms. Set on the benchmark systems with their variables shuffled.
const SMALLEST_BOUND: usize = 300;
/// Above algebraic values every polynomial is longer, so that bound grows by half their degree, up to this factor.
const MOST_GROWTH: usize = 1000;
/// The equations of a chart with more terms are poor generators for a Gröbner basis.
const SWOLLEN: usize = 100;
/// A basis modulo this prime foretells whether the zeros are finitely many.
const PRIME: u64 = (1 << 31) - 1;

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
        let least = SMALLEST_BOUND * (base.system().chain().degree() / 2).clamp(1, MOST_GROWTH);
        let bounds = rising_bounds(least, relations.polynomials().chain(base.piece().polynomials()));
        for Bound { terms, work } in bounds.into_iter().filter(|b| self.terms.is_none_or(|limit| b.terms < limit)) {
            let attempt = |start: &Branch| within_bounds(self.within(terms).run([start.clone()], cx));
            if let Some(found) = attempt(&portfolio.plain)? {
                return Ok(found);
            }
            tracing::debug!(terms, "outgrown");
            if portfolio.others.is_empty() {
                portfolio.widen(self);
            }
            let is_last = self.terms.is_none() && work == bounds[bounds.len() - 1].work;
            let is_finite = is_last && portfolio.seems_finite(work, cx)?;
            if let Some(triangular) = portfolio.add_bases(work, is_finite, cx)? {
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

    /// The equations of the chart and of the relations, in the order of the chart.
    fn equations(&self) -> Vec<Poly> {
        self.base.piece().equations.iter().chain(&self.relations.equations).map(|p| self.base.local(p)).collect()
    }

    /// Whether a change of order is the way to finitely many zeros. Above algebraic values, resultants are quicker.
    fn is_rational(&self) -> bool {
        self.base.system().chain().degree() == 1
    }

    /// Whether a basis modulo a prime takes no more work and has finitely many zeros: then the true one is worth any.
    fn seems_finite(&self, work: u64, cx: &Context) -> Result<bool> {
        let (equations, prime) = (self.equations(), Field::new(PRIME)?);
        let variables = equations.iter().filter_map(Poly::main_variable).max().map_or(0, |v| v + 1);
        let is_wanted = self.is_rational() && self.orders.first() == Some(&MonomialOrder::Grevlex);
        if !is_wanted || equations.len() < variables || equations[0].field() != Field::RATIONALS {
            return Ok(false);
        }
        let images: Vec<Poly> = equations.iter().map(|p| p.in_field(prime)).collect();
        let Some(basis) = groebner_basis_within(&images, &MonomialOrder::Grevlex, work, cx)? else { return Ok(false) };
        Ok(Ideal::of_basis(prime, basis).dimension(variables, cx)? <= Some(0))
    }

    /// Adds a start for each Gröbner basis that takes no more work: it holds consequences of low degree that
    /// resultants would reach only by swelling. For finitely many zeros, returns the one start that is needed.
    fn add_bases(&mut self, work: u64, is_finite: bool, cx: &Context) -> Result<Option<Branch>> {
        let (base, equations) = (self.base, self.equations());
        for order in std::mem::take(&mut self.orders) {
            let work = if is_finite && order == MonomialOrder::Grevlex { u64::MAX } else { work };
            let Some(basis) = groebner_basis_within(&equations, &order, work, cx)? else {
                self.orders.push(order);
                continue;
            };
            if order == MonomialOrder::Grevlex
                && self.is_rational()
                && let Some(triangular) =
                    Ideal::of_basis(equations[0].field(), basis.clone()).triangular_generators(cx)?
            {
                let equations = triangular.iter().map(|p| base.global(p)).collect();
                return base
                    .branch()
                    .with_piece(&Piece::new(equations, self.relations.inequations.clone()), cx)
                    .map(Some);
            }
            self.others.insert(0, self.plain.clone().with_hints(basis));
        }
        Ok(None)
    }
}
