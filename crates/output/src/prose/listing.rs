//! The solutions of a system without parameters, listed unasked and exactly where that is short.

use ctd::Solutions;
use ctd_numeric::internal::{Radical, in_radicals};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result};

use super::writer::Writer;
use crate::body::{Coordinate, Fibre, Point, RealCtd, Region};

/// The most complex solutions that are listed unasked, or looked at for radicals.
const MODEST: u64 = 32;
/// As many as a double holds.
const DIGITS: usize = 15;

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

    pub(super) fn real(&mut self, real: &RealCtd) -> Result<()> {
        let own = real.equations();
        let is_plain = real.chains.iter().all(|chain| chain.inequations.is_empty());
        let (mut points, radicals) = match self.modest(&own, |cx| self.exactly(&own, cx))?.filter(|_| is_plain) {
            Some(exact) => exact,
            None => (real.points(self.unknowns().len(), DIGITS, self.relations.cx)?, Vec::new()),
        };
        // The real ones come first.
        points.retain(|point| point.real);
        self.real_points(&points, &radicals);
        Ok(())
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

    fn exactly(&self, chains: &[Vec<Poly>], cx: &Context) -> Result<(Vec<Point>, Vec<Radicals>)> {
        let listed = in_radicals(chains, self.unknowns(), DIGITS, cx)?;
        Ok(listed.into_iter().map(|(solution, radicals)| (Point::of(&solution), radicals)).unzip())
    }

    /// `(1 - sqrt(5))/2`, `3*2^(1/3)` or `-1 + sqrt(3)*I`.
    pub(super) fn radical(&self, Radical { offset, factor, radicand, index, denominator }: Radical) -> String {
        let (notation, size) = (self.notation, radicand.abs());
        let root = match (index, notation.latex) {
            (2, false) => format!("sqrt({size})"),
            (2, true) => format!("\\sqrt{{{size}}}"),
            (_, false) => format!("{size}^(1/{index})"),
            (_, true) => format!("\\sqrt[{index}]{{{size}}}"),
        };
        let unit =
            notation.pick(if self.answer.ring.variable("I").is_some() { "sqrt(-1)" } else { "I" }, "\\mathrm{i}");
        let parts = [(factor.abs() > 1, factor.abs().to_string()), (size > 1, root), (radicand < 0, unit.into())];
        let product = parts.into_iter().filter_map(|(is_shown, part)| is_shown.then_some(part)).collect::<Vec<_>>();
        let product = product.join(notation.pick("*", "\\,"));
        let sum = match (offset, factor < 0) {
            (0, is_negative) => [if is_negative { "-" } else { "" }, &product].concat(),
            (_, is_negative) => format!("{offset} {} {product}", if is_negative { '-' } else { '+' }),
        };
        match denominator {
            1 => sum,
            _ if notation.latex => format!("\\frac{{{sum}}}{{{denominator}}}"),
            _ if offset == 0 => format!("{sum}/{denominator}"),
            _ => format!("({sum})/{denominator}"),
        }
    }
}
