//! Solves with new parameters in the place of long coefficients, and puts the coefficients back.
//!
//! An answer for all values of the new parameters holds for those that the coefficients take. Its regions then
//! come back as conditions on the coefficients, of which it is enough to know that they can be met. That spares
//! decomposing, say, the whole hypersurface on which a determinant vanishes.

use std::collections::BTreeMap;

use ctd_constructible::ConstructibleSet;
use ctd_poly::{Context, Error, Piece, Poly, Result, Ring, System, Var};
use ctd_reschain::internal::{Search, rising_bounds, within_bounds};
use ctd_reschain::{RegularChain, RegularSystem};

use crate::problem::{Problem, Question};

/// A coefficient with this many terms is long.
const LONG: usize = 6;
/// With more long coefficients than this, the general system is the harder one.
const MOST_COEFFICIENTS: usize = 12;
/// The least bound on terms for the two ways.
const SMALLEST_BOUND: usize = 150;
/// Putting the coefficients back may go this many times further.
const RESTORING: usize = 30;

/// A system with new parameters, which come between the given ones and the unknowns.
pub(crate) struct General<'a> {
    given: &'a System,
    system: System,
    coefficients: Vec<Poly>,
    search: Search,
}

/// The answer to a question by `solve`, directly or through the general system, whichever first stays in bounds.
pub(crate) fn answer<T>(
    system: &System,
    question: Question,
    solve: impl Fn(Problem<'_>) -> Result<T>,
    restore: impl Fn(T, &General<'_>) -> Result<T>,
    cx: &Context,
) -> Result<T> {
    if let Some(mut general) = General::new(system, cx)? {
        for terms in rising_bounds(SMALLEST_BOUND, &general.coefficients) {
            if let Some(answer) = attempt(solve(Problem::new(system, question).within(terms)))? {
                return Ok(answer);
            }
            general.search = Search::bounded(RESTORING * terms);
            let answer = solve(Problem::new(&general.system, question).within(terms));
            if let Some(answer) = attempt(answer.and_then(|answer| restore(answer, &general)))? {
                return Ok(answer);
            }
        }
    }
    solve(Problem::new(system, question))
}

/// `None` for an attempt that outgrew its bounds or was refused. Which of the two comes first can depend on the
/// threads, and a new parameter can make an equation inseparable, so only the last attempt may refuse.
fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    if let Err(Error::Unsupported(_)) = result { Ok(None) } else { within_bounds(result) }
}

/// The coefficients of `p` in the variables from `floor` up, by their monomials.
fn coefficients(p: &Poly, floor: Var, cx: &Context) -> Result<BTreeMap<Poly, Poly>> {
    let (mut pending, mut found) = (vec![(Poly::one(p.field()), p.clone())], BTreeMap::new());
    while let Some((monomial, p)) = pending.pop() {
        let Some(v) = p.main_variable().filter(|&v| v >= floor) else {
            found.insert(monomial, p);
            continue;
        };
        for (exponent, c) in p.coefficients(v) {
            pending.push((monomial.mul(&Poly::variable(p.field(), v).pow(exponent, cx)?, cx)?, c));
        }
    }
    Ok(found)
}

impl<'a> General<'a> {
    fn new(given: &'a System, cx: &Context) -> Result<Option<Self>> {
        let (floor, field, mut long) = (given.parameter_count(), given.ring().field(), Vec::new());
        for p in given.relations().polynomials().filter(|p| floor > 1 && p.term_count() >= LONG) {
            long.extend(coefficients(p, floor, cx)?.values().filter(|c| c.term_count() >= LONG).map(Poly::normalized));
        }
        long.sort();
        long.dedup();
        if long.is_empty() || long.len() > MOST_COEFFICIENTS {
            return Ok(None);
        }
        let generalize = |p: &Poly| {
            coefficients(p, floor, cx)?.into_iter().try_fold(Poly::zero(field), |sum, (monomial, c)| {
                let place = long.binary_search(&c.normalized());
                let c = place.map_or_else(|_| c.clone(), |i| Poly::variable(field, floor + i).scale(&c.unit()));
                Ok(&sum + &monomial.rename(|v| v + long.len()).mul(&c, cx)?)
            })
        };
        let mut names: Vec<String> = given.ring().names().map(String::from).collect();
        let place = names.len() - floor;
        names.splice(place..place, (0..long.len()).map(|i| format!("coefficient {i}")));
        let Ok(ring) = Ring::new(names, field) else { return Ok(None) };
        let system = System::new(ring, floor + long.len(), given.relations().map(generalize)?)?;
        Ok(Some(Self { given, system, coefficients: long, search: Search::default() }))
    }

    fn poly(&self, p: &Poly, cx: &Context) -> Result<Poly> {
        let (floor, mut p) = (self.given.parameter_count(), p.clone());
        for (v, c) in (floor..).zip(&self.coefficients) {
            self.search.admit(&p)?;
            p = p.substitute(v, c, cx)?;
        }
        Ok(p.rename(|v| if v < floor { v } else { v - self.coefficients.len() }).normalized())
    }

    /// The values of the given parameters that lead into `set`.
    pub(crate) fn set(&self, set: &ConstructibleSet, cx: &Context) -> Result<ConstructibleSet> {
        let pieces =
            set.pieces(cx)?.iter().map(|piece| piece.map(|p| self.poly(p, cx))).collect::<Result<Vec<Piece>>>()?;
        let ring = self.given.ring().smallest(self.given.parameter_count());
        cx.stage("smpd", || ConstructibleSet::lazy(&ring, &pieces, &self.search, cx))
    }

    /// A chain of a cell that some values of the given parameters lead into, so that it stays regular.
    pub(crate) fn chain(&self, system: &RegularSystem, cx: &Context) -> Result<RegularSystem> {
        let (piece, mut chain) = (system.to_piece().map(|p| self.poly(p, cx))?, RegularChain::default());
        piece.equations.into_iter().rev().for_each(|t| chain.push(t));
        RegularSystem::from_regular(chain, &piece.inequations, cx)
    }
}
