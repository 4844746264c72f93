//! Solves with new parameters in the place of long coefficients, and puts the coefficients back.
//!
//! An answer for all values of the new parameters holds for those that the coefficients take. Its regions then
//! come back as conditions on the coefficients, of which it is enough to know that they can be met. That spares
//! decomposing, say, the whole hypersurface on which a determinant vanishes.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, Ring, System};

use super::Ways;
use crate::cells::{Cell, Cells};
use crate::problem::{Problem, coefficients};
use crate::region::{Region, tidy};

/// With more long coefficients than this, the general system is the harder one.
const MOST_COEFFICIENTS: usize = 12;

/// A system with new parameters, which come between the given ones and the unknowns.
pub(super) struct General<'a> {
    given: &'a System,
    system: System,
    coefficients: Vec<Poly>,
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
        Ok(Some(Self { given, system, coefficients: long }))
    }

    /// Whether a product of two coefficients may have more terms, so that the given system is unlikely to stay small.
    pub(crate) fn products_exceed(&self, terms: usize) -> bool {
        self.coefficients.iter().any(|c| c.term_count().saturating_pow(2) > terms)
    }

    fn poly(&self, p: &Poly, cx: &Context) -> Result<Poly> {
        let floor = self.given.parameter_count();
        let p = (floor..).zip(&self.coefficients).try_fold(p.clone(), |p, (v, c)| p.substitute(v, c, cx))?;
        Ok(p.rename(|v| if v < floor { v } else { v - self.coefficients.len() }).normalized())
    }

    /// The answer to a problem about the given system: its generic case if that is all that is wanted, and else whole.
    pub(super) fn cells(&self, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        let inner = Problem { depth: problem.is_generic().then_some(0), ..problem.inner(&self.system) };
        let general = Ways::default().answer(inner, cx)?.grouped();
        let mut unsolved = Vec::new();
        for piece in &general.unsolved {
            unsolved.extend(tidy(&piece.map(|p| self.poly(p, cx))?, cx)?);
        }
        if unsolved.iter().any(|piece| piece.equations.is_empty()) {
            return Err(Error::Unsupported("the coefficients are special".into()));
        }
        let restore = |cell: Cell, cx: &Context| {
            let pieces = cell.region.simplified(&inner.parameters(), cx)?;
            let pieces = pieces.iter().map(|piece| piece.map(|p| self.poly(p, cx))).collect::<Result<Vec<Piece>>>()?;
            let region = Region::of_conditions(&pieces, problem.patience(cx), cx)?;
            if region.is_empty() {
                return Ok(None);
            }
            Ok(problem.substituted(&cell.above, |p| self.poly(p, cx), cx)?.map(|above| Cell { region, above }))
        };
        let cells = cx.stage("smpd", || cx.map(general.cells, restore))?.into_iter().flatten().collect();
        Ok(Cells { cells, unsolved, replaces: false })
    }
}
