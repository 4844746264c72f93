//! The solutions modulo a prime as functions of one linear form `t`.

use ctd_poly::{Context, Result};

use crate::word::univariate::{derivative, divide, gcd, padded};
use crate::word::{Point, Prime, Residues};

/// The series of a functional's values at `t^k`, and at `x t^k` for each variable, as fractions over `minimal`.
///
/// If `minimal` has the degree of the quotient, then `t` generates that, and `x = numerator / denominator` in it.
/// Otherwise the same holds at each solution if `t` is general enough, which nothing here proves.
pub(crate) struct Shape {
    pub(crate) prime: Prime,
    pub(crate) minimal: Vec<u32>,
    pub(crate) denominator: Vec<u32>,
    pub(crate) numerators: Vec<Vec<u32>>,
}

impl Shape {
    pub(crate) fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    /// The polynomial with each value of `t` once, for a prime above the degree.
    pub(crate) fn eliminant(&self, cx: &Context) -> Result<Vec<u32>> {
        let repeated = gcd(self.prime, self.minimal.clone(), derivative(self.prime, &self.minimal), cx)?;
        Ok(divide(self.prime, &mut self.minimal.clone(), &repeated))
    }

    /// The solutions at which `t` is a root of this factor of the minimal polynomial.
    pub(crate) fn point(&self, factor: &[u32], cx: &Context) -> Result<Option<Point>> {
        if factor.len() < 2 {
            return Ok(None);
        }
        Residues::new(self.prime, factor).point(&self.numerators, &self.denominator, cx)
    }

    /// How often a polynomial that is not constant divides the minimal one.
    pub(crate) fn exponent(&self, factor: &[u32]) -> u32 {
        let (mut rest, mut exponent) = (self.minimal.clone(), 0);
        loop {
            let quotient = divide(self.prime, &mut rest, factor);
            if !rest.is_empty() {
                return exponent;
            }
            (rest, exponent) = (quotient, exponent + 1);
        }
    }
}

/// Kronecker's form of `numerators / denominator` on the roots of `f`, as one row: `f` from its leading 1 down, and
/// then each coordinate times `f'`. `None` if the denominator is not invertible.
///
/// Over the rationals these are the first derivatives of a Chow form, so they share one short denominator.
pub(crate) fn kronecker(
    ring: &Residues,
    numerators: &[Vec<u32>],
    denominator: &[u32],
    cx: &Context,
) -> Result<Option<Vec<u32>>> {
    let Some(inverse) = ring.invert(denominator, cx)? else { return Ok(None) };
    let scale = ring.matrix(&ring.mul(&inverse, &derivative(ring.prime, &ring.f), cx)?);
    let mut row: Vec<u32> = ring.f.iter().rev().copied().collect();
    for g in numerators {
        row.extend(padded(ring.apply(&scale, &ring.reduce(g.clone()), cx)?, ring.degree()).into_iter().rev());
    }
    Ok(Some(row))
}
