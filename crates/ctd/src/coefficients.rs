//! Solves with new parameters in the place of long coefficients, and puts the coefficients back.
//!
//! An answer for all values of the new parameters holds for those that the coefficients take. Its regions then
//! come back as conditions on the coefficients, of which it is enough to know that they can be met. That spares
//! decomposing, say, the whole hypersurface on which a determinant vanishes.

use std::collections::BTreeMap;

use ctd_constructible::ConstructibleSet;
use ctd_constructible::internal::lazy_set;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Ring, System, Var};
use ctd_reschain::internal::Search;
use ctd_reschain::{RegularChain, RegularSystem};

use crate::problem::Problem;

/// With more long coefficients than this, the general system is the harder one.
const MOST_COEFFICIENTS: usize = 12;
/// A system with new parameters, which come between the given ones and the unknowns.
#[derive(Clone)]
pub(crate) struct General<'a> {
    given: &'a System,
    system: System,
    coefficients: Vec<Poly>,
    search: Search,
}

/// The coefficients of `p` in the variables from `floor` up, by their monomials.
pub(crate) fn coefficients(p: &Poly, floor: Var, cx: &Context) -> Result<BTreeMap<Poly, Poly>> {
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
    /// `None` unless the system has a few long coefficients.
    pub(crate) fn new(given: &'a System, cx: &Context) -> Result<Option<Self>> {
        let (floor, field, mut long) = (given.parameter_count(), given.ring().field(), Vec::new());
        for p in given.relations().polynomials().filter(|p| floor > 1 && p.term_count() >= cx.policy().long_coefficient)
        {
            long.extend(
                coefficients(p, floor, cx)?
                    .values()
                    .filter(|c| c.term_count() >= cx.policy().long_coefficient)
                    .map(Poly::normalized),
            );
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

    pub(crate) fn system(&self) -> &System {
        &self.system
    }

    /// Whether a product of two coefficients may have more terms, so that the given system is unlikely to stay small.
    pub(crate) fn products_exceed(&self, terms: usize) -> bool {
        self.coefficients.iter().any(|c| c.term_count().saturating_pow(2) > terms)
    }

    /// For putting the coefficients back into an answer that was found within the bounds of a problem.
    pub(crate) fn within(&self, problem: Problem<'_>) -> Self {
        Self { search: problem.lenient(), ..self.clone() }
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
        cx.stage("smpd", || lazy_set(&ring, &pieces, &self.search, cx))
    }

    /// A chain of a cell that some values of the given parameters lead into, so that it stays regular.
    pub(crate) fn chain(&self, system: &RegularSystem, cx: &Context) -> Result<RegularSystem> {
        let piece = system.to_piece().map(|p| self.poly(p, cx))?;
        RegularSystem::new(RegularChain::new(piece.equations, cx)?, &piece.inequations, cx)
    }
}
