//! The solutions of a system without parameters, listed unasked and exactly where that is short.

use ctd::Solutions;
use ctd_numeric::internal::{Radical, in_radicals};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result};

use super::writer::Writer;
use crate::body::{Coordinate, Fibre, Point, Region};
use crate::real::{Listing, RealCases, RealCell, is_plain, listed};

/// The most complex solutions that are listed unasked, or looked at for radicals.
const MODEST: u64 = 32;
/// As many as a double holds.
pub(super) const DIGITS: usize = 15;

/// For each coordinate of a solution, its exact form if that is short.
pub(super) type Radicals = Vec<Option<Radical>>;

impl Writer<'_> {
    /// Writes a decomposition with its solutions, if they are few. The chains are left out where those say it all.
    pub(super) fn listing(&mut self, chains: &[Piece], cells: &[(Region, Fibre)]) -> Result<bool> {
        let [(region, Fibre { chains: own, dimension: Some(0) })] = cells else { return Ok(false) };
        let own: Vec<Vec<Poly>> = own.iter().map(|&i| chains[i].equations.clone()).collect();
        let is_one_point =
            matches!(&own[..], [chain] if chain.iter().all(|p| p.total_degree() == 1 && p.degrees().count() == 1));
        if self.answer.parameters > 0 || is_one_point || !region.pieces.contains(&Piece::default()) {
            return Ok(false);
        }
        let (number, points, radicals) = if self.answer.ring.field().characteristic() == 0 {
            let Some((points, radicals)) = self.modest(&own, |cx| self.exactly(&own, cx))? else { return Ok(false) };
            (Some(points.len() as u64), points, radicals)
        } else {
            let list = |cx: &Context| ctd_numeric::solutions(&own, self.unknowns(), DIGITS, cx);
            let Some(found) = self.modest(&own, list)? else { return Ok(false) };
            let points: Vec<Point> = found.listed().iter().map(Point::of).collect();
            (found.unlisted().map(|others| others + points.len() as u64), points, Vec::new())
        };
        let is_exact = |(point, radicals): (&Point, &Radicals)| {
            point
                .coordinates
                .iter()
                .zip(radicals)
                .all(|(own, radical)| matches!(own, Coordinate::Exact(_)) || radical.is_some())
        };
        if number != Some(points.len() as u64) || !points.iter().zip(&radicals).all(is_exact) {
            self.decomposition(chains, cells)?;
        }
        self.points(number.map(Solutions::Finite), &points, &radicals);
        Ok(true)
    }

    /// Writes the solutions of a real cell without parameters, unless they are infinitely many.
    pub(super) fn real_listing(&mut self, cell: &RealCell, cases: &RealCases) -> Result<bool> {
        let own: Vec<Vec<Poly>> = cell.chains.iter().map(|chain| chain.equations.clone()).collect();
        let is_plain =
            is_plain(&cell.chains, self.unknowns().len()) && cell.chains.iter().all(|own| own.inequations.is_empty());
        let exact = if is_plain { self.modest(&own, |cx| self.exactly(&own, cx))? } else { None };
        let found = match exact.or_else(|| Some((cases.known(DIGITS)?, Vec::new()))) {
            None => listed(&cell.chains, &self.answer.ring, DIGITS, self.relations.cx)?,
            found => found,
        };
        let Some((mut points, radicals)) = found else { return Ok(false) };
        // The real ones come first.
        points.retain(|point| point.real);
        self.real_points(&points, &radicals);
        Ok(true)
    }

    /// The result of work on chains with few points, unless it is dear or they are no finite chains.
    fn modest<T>(&self, chains: &[Vec<Poly>], work: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
        let count =
            |chain: &Vec<Poly>| chain.iter().fold(1_u64, |count, p| count.saturating_mul(p.main_degree().into()));
        if self.unknowns().is_empty() || chains.iter().map(count).fold(0, u64::saturating_add) > MODEST {
            return Ok(None);
        }
        match self.relations.cx.prove(work) {
            Err(Error::Invalid(_)) => Ok(None),
            other => other,
        }
    }

    fn exactly(&self, chains: &[Vec<Poly>], cx: &Context) -> Result<Listing> {
        let listed = in_radicals(chains, self.unknowns(), DIGITS, cx)?;
        Ok(listed.into_iter().map(|(solution, radicals)| (Point::of(&solution), radicals)).unzip())
    }
}
