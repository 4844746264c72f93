//! Tries several ways into a system, under rising bounds.
//!
//! The order in which equations are taken can change the time a thousandfold, and no rule foretells the best.

use ctd_ideal::internal::triangular_generators;
use ctd_ideal::{Ideal, MonomialOrder, groebner_basis};
use ctd_poly::internal::Round;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Piece, Poly, Result};

use crate::accelerators::bounds::least_terms;
use crate::accelerators::finite::Finite;
use crate::accelerators::schedule::Schedule;
use crate::triade::search::Found;
use crate::{Branch, Chart, Search};

/// Above algebraic values every polynomial is longer, so the first bound on terms grows by half their degree, up to this factor.
const MOST_GROWTH: usize = 1000;
/// The equations of a chart with more terms are poor generators for a Gröbner basis.
const SWOLLEN: usize = 100;
/// In the first round, the given equations get a turn for so many of them (benchmark `kdv`),
const EQUATIONS_PER_TURN: usize = 4;
/// if that makes more than these.
const FEWEST_TURNS: u64 = 8;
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
    finite: Option<Finite<'a>>,
}

impl Search {
    /// Partitions the part of `base` in which the relations hold.
    pub fn solve(&self, base: &Chart, relations: &Piece, cx: &Context) -> Result<Found> {
        let plain = base.branch().with_piece(relations, cx)?;
        if relations.equations.len() <= 1 {
            return self.run([plain], cx);
        }
        let finite = Finite::new(base, relations, self, cx);
        let mut portfolio = Portfolio { base, relations, plain, others: Vec::new(), orders: Vec::new(), finite };
        let least = cx.policy().first_terms * (base.system().chain().degree() / 2).clamp(1, MOST_GROWTH);
        cx.race(least.max(least_terms(relations.polynomials().chain(base.piece().polynomials()))), |round| {
            // The caller's own bound leaves no room for another round.
            if self.terms.is_some_and(|limit| round.terms() >= limit) {
                return self.run([portfolio.plain.clone()], cx).map(Some);
            }
            portfolio.round(self, round, cx)
        })
    }
}

impl Portfolio<'_> {
    /// Each way once.
    fn round(&mut self, search: &Search, round: &Round, cx: &Context) -> Result<Option<Found>> {
        let plain = |terms: Option<usize>, cx: &Context| {
            Search { terms: terms.or(search.terms), ..*search }.run([self.plain.clone()], cx)
        };
        // A system with some structure is often done in the time of one basis, so it gets one bounded try first.
        let is_first = round.number() > 0 || self.finite.as_ref().is_some_and(Finite::is_first);
        let mut by_primes = || self.finite.as_mut().map_or(Ok(None), |finite| finite.turn(search, round, cx));
        // Every step rewrites the equations that wait, so that many take long although nothing swells.
        let turns = (self.relations.equations.len() / EQUATIONS_PER_TURN) as u64;
        let directly = || match round.number() {
            0 if turns > FEWEST_TURNS => round.attempt_times(turns, cx, |cx| plain(Some(round.terms()), cx)),
            _ => round.favour(cx, plain),
        };
        for is_modular in [is_first, !is_first] {
            if let Some(found) = if is_modular { by_primes()? } else { directly()? } {
                return Ok(Some(found));
            }
        }
        if self.others.is_empty() {
            self.widen(search);
        }
        let is_finite = search.terms.is_none() && round.number() >= 2 && self.seems_finite(round, cx)?;
        if let Some(triangular) = self.add_bases(round, is_finite, cx)? {
            return search.run([triangular], cx).map(Some);
        }
        cx.find_first(&self.others, |start, cx| {
            round.attempt(cx, |cx| search.within(round.terms()).run([start.clone()], cx))
        })
    }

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
    fn seems_finite(&self, round: &Round, cx: &Context) -> Result<bool> {
        let (equations, prime) = (self.equations(), Field::new(PRIME)?);
        let variables = equations.iter().filter_map(Poly::main_variable).max().map_or(0, |v| v + 1);
        let is_wanted = self.is_rational() && self.orders.first() == Some(&MonomialOrder::Grevlex);
        if !is_wanted || equations.len() < variables || equations[0].field() != Field::RATIONALS {
            return Ok(false);
        }
        let images: Vec<Poly> = equations.iter().map(|p| p.in_field(prime)).collect();
        let dimension = round.attempt(cx, |cx| Ideal::new(prime, &images, cx)?.dimension(variables, cx))?;
        Ok(dimension.is_some_and(|dimension| dimension <= Some(0)))
    }

    /// Adds a start for each Gröbner basis that takes no more work: it holds consequences of low degree that
    /// resultants would reach only by swelling. For finitely many zeros, returns the one start that is needed.
    fn add_bases(&mut self, round: &Round, is_finite: bool, cx: &Context) -> Result<Option<Branch>> {
        let (base, equations) = (self.base, self.equations());
        for order in std::mem::take(&mut self.orders) {
            let ideal = |cx: &Context| Ideal::new(equations[0].field(), &equations, cx);
            let (ideal, basis) = match order {
                MonomialOrder::Grevlex => {
                    let ideal = if is_finite { Some(ideal(cx)?) } else { round.attempt(cx, ideal)? };
                    (ideal.clone(), ideal.map(|ideal| ideal.basis().to_vec()))
                }
                _ => (None, round.attempt(cx, |cx| groebner_basis(&equations, &order, cx))?),
            };
            let Some(basis) = basis else {
                self.orders.push(order);
                continue;
            };
            if let Some(ideal) = ideal.filter(|_| self.is_rational())
                && let Some(triangular) = triangular_generators(&ideal, cx)?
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
