//! Coordinates in a tower of two storeys, by linear algebra over the lower one.
//!
//! Let `R` be the ring of the first coordinate `x`. The values of a functional at `e, x e, x^2 e, ...` are the series
//! of a fraction over the minimal polynomial of `x`, whose numerator is linear over `R` in `e`. Its values at the
//! products of `e` with the powers of the next coordinate `y` determine `e`, if those powers are a basis over `R`. That
//! is a system with one row for each power of `y`, in place of one for each solution.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

use crate::word::Residues;
use crate::word::univariate::{add_shifted, numerator, padded};

type Element = Vec<u32>;

pub(crate) struct Storey<'a> {
    ring: &'a Residues,
    /// The ring `R`.
    ground: Residues,
    /// The powers of `x` below its degree.
    lower: Vec<Element>,
    /// Those of `y`, up to its degree.
    upper: Vec<Element>,
    /// The inverse of the matrix of the system.
    inverse: Vec<Vec<Element>>,
}

impl<'a> Storey<'a> {
    /// From the `lower` powers and the rising coefficients of their relation. `None` unless `y` is seen to generate the
    /// rest of the ring, in a degree that is no greater.
    pub(crate) fn new(
        ring: &'a Residues,
        lower: &[Element],
        relation: &[u32],
        y: &[u32],
        cx: &Context,
    ) -> Result<Option<Self>> {
        let (degree, prime) = (ring.degree() / lower.len(), ring.prime);
        if degree * lower.len() != ring.degree() || !(2..=lower.len()).contains(&degree) {
            return Ok(None);
        }
        let mut upper = vec![vec![1]];
        for k in 0..2 * degree - 2 {
            upper.push(ring.mul(&upper[k], y, cx)?);
        }
        let mut own =
            Self { ring, ground: Residues::new(prime, relation), lower: lower.to_vec(), upper, inverse: Vec::new() };
        let values = own.upper.iter().map(|power| own.value(power, cx)).collect::<Result<Vec<_>>>()?;
        let unit = |i| (0..degree).map(move |j| Vec::from_iter((i == j).then_some(1)));
        let mut rows: Vec<Vec<Element>> =
            (0..degree).map(|i| values[i..i + degree].iter().cloned().chain(unit(i)).collect()).collect();
        for k in 0..degree {
            let pivot = |i: usize| own.ground.invert(&rows[i][k], cx).map(|scale| Some((i, scale?))).transpose();
            let Some((place, scale)) = (k..degree).find_map(pivot).transpose()? else { return Ok(None) };
            rows.swap(k, place);
            let top = rows[k].iter().map(|c| own.ground.mul(c, &scale, cx)).collect::<Result<Vec<_>>>()?;
            for row in &mut rows {
                let factor = row[k].clone();
                for (c, above) in row.iter_mut().zip(&top).skip(k) {
                    add_shifted(prime, c, prime.neg(1), 0, &own.ground.mul(&factor, above, cx)?);
                }
            }
            rows[k] = top;
        }
        own.inverse = rows.into_iter().map(|mut row| row.split_off(degree)).collect();
        own.upper.truncate(degree + 1);
        Ok(Some(own))
    }

    /// The value in `R`, for the functional that takes the highest coefficient.
    fn value(&self, e: &[u32], cx: &Context) -> Result<Element> {
        let (prime, size) = (self.ring.prime, self.ring.degree());
        cx.charge(4 * Residues::cost(size))?;
        let functional = self.ring.matrix(e).split_off(size * (size - 1));
        let series: Vec<u32> = self.lower.iter().map(|power| prime.dot(&functional, power)).collect();
        Ok(numerator(prime, &self.ground.f, &series))
    }

    /// The first power of `y` that depends on those before it.
    pub(crate) fn power(&self) -> &[u32] {
        &self.upper[self.inverse.len()]
    }

    /// The combination of the monomials that cancels `e`, from the last down.
    pub(crate) fn cancel(&self, e: &[u32], cx: &Context) -> Result<Vec<u32>> {
        let (prime, powers) = (self.ring.prime, &self.upper[..self.inverse.len()]);
        let values = powers.iter().map(|y| self.value(&self.ring.mul(e, y, cx)?, cx)).collect::<Result<Vec<_>>>()?;
        let mut combination = Vec::new();
        for row in self.inverse.iter().rev() {
            let mut sum = Vec::new();
            for (c, value) in row.iter().zip(&values) {
                add_shifted(prime, &mut sum, prime.neg(1), 0, &self.ground.mul(c, value, cx)?);
            }
            combination.extend(padded(sum, self.lower.len()).into_iter().rev());
        }
        Ok(combination)
    }

    /// The element with these coefficients, from the first monomial up.
    pub(crate) fn element(&self, coefficients: &[u32], cx: &Context) -> Result<Element> {
        let (prime, mut element) = (self.ring.prime, Vec::new());
        for (own, y) in coefficients.chunks(self.lower.len()).zip(&self.upper) {
            let mut sum = Vec::new();
            own.iter().zip(&self.lower).for_each(|(&c, x)| add_shifted(prime, &mut sum, c, 0, x));
            add_shifted(prime, &mut element, 1, 0, &self.ring.mul(&sum, y, cx)?);
        }
        Ok(element)
    }
}
