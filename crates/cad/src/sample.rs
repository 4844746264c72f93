//! A real point, with the polynomials that are known to vanish there.

use std::cmp::Ordering;

use ctd_formula::Signs;
use ctd_poly::{BigRational, Context, Field, Poly, Result};
use ctd_real::Point;
use ctd_real::internal::{Root, nearby};

/// A point with values for the first variables.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// The point.
    pub point: Point,
    zeros: Vec<Poly>,
    /// The sign of each coordinate.
    pub(crate) orthant: Vec<Signs>,
    /// Whether the last coordinate is known to be a multiple root of some polynomial.
    pub is_repeated: bool,
}

impl Sample {
    /// The point with these coordinates.
    pub fn of_fractions(values: &[BigRational], cx: &Context) -> Result<Self> {
        values
            .iter()
            .try_fold(Self::default(), |base, x| base.above(&mut Root::rational(&base.point, x.clone()), &[], cx))
    }

    /// A simpler sample, joined to this one by a path on which no other polynomial vanishes, within the smooth part of
    /// `surface` if there is one. `None` if this one is as simple, or none is found soon.
    pub fn nearby(&mut self, surface: Option<&Poly>, others: &[&Poly], cx: &Context) -> Result<Option<Self>> {
        let fixed = self.dimension().saturating_sub(usize::from(surface.is_some()));
        if (0..fixed).all(|v| self.point.rational(v).is_some()) {
            return Ok(None);
        }
        let Some(mut point) = nearby(&mut self.point, surface, others, cx)? else { return Ok(None) };
        let sign = |v| Ok(point.sign_of(&Poly::variable(Field::RATIONALS, v), cx)?.into());
        let orthant = (0..self.dimension()).map(sign).collect::<Result<_>>()?;
        Ok(Some(Self { point, zeros: surface.into_iter().cloned().collect(), orthant, is_repeated: false }))
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.orthant.len()
    }

    /// The sign of a polynomial in the variables that have values.
    pub fn sign_of(&mut self, p: &Poly, cx: &Context) -> Result<Ordering> {
        if self.zeros.contains(p) { Ok(Ordering::Equal) } else { self.point.sign_of(p, cx) }
    }

    /// The coordinates, if all are known to be fractions.
    pub fn fractions(&self) -> Option<Vec<BigRational>> {
        (0..self.dimension()).map(|v| self.point.rational(v).cloned()).collect()
    }

    /// The point with one more coordinate, at which the `zeros` vanish.
    pub(crate) fn above(&self, root: &mut Root, zeros: &[Poly], cx: &Context) -> Result<Self> {
        let is_repeated = root.is_repeated();
        let mut point = root.point(&self.point, cx)?;
        let sign = match root.value() {
            Some(value) => value.numer().cmp(&0.into()),
            None => point.sign_of(&Poly::variable(Field::RATIONALS, self.dimension()), cx)?,
        };
        let orthant = self.orthant.iter().copied().chain([sign.into()]).collect();
        Ok(Self { point, zeros: [&self.zeros, zeros].concat(), orthant, is_repeated })
    }
}
