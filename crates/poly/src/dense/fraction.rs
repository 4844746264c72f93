//! Rational functions in one variable over a prime field, from their values.

use super::euclid::divide;
use super::univariate::{evaluate, mul, sub, trimmed};
use super::{Finite, Lagrange};
use crate::modulus::Modulus;
use crate::{Context, Result};

/// Distinct points, with the polynomial that vanishes on them and the matrix that interpolates there.
#[derive(Debug)]
pub struct Nodes {
    modulus: Modulus,
    points: Vec<u64>,
    vanishing: Vec<u64>,
    matrix: Vec<u64>,
}

impl Nodes {
    /// `None` if two points are equal.
    pub fn new(modulus: Modulus, points: &[u64], cx: &Context) -> Result<Option<Self>> {
        let Some(lagrange) = Lagrange::new(modulus, points, cx)? else { return Ok(None) };
        Ok(Some(Self { modulus, points: points.to_vec(), matrix: lagrange.matrix(cx)?, vanishing: lagrange.master }))
    }

    /// The points.
    pub fn points(&self) -> &[u64] {
        &self.points
    }

    /// The coefficients of the polynomial with these values, the constant one first.
    pub fn interpolate(&self, values: &[u64]) -> impl Iterator<Item = u64> {
        self.matrix.chunks_exact(self.points.len()).map(move |row| self.modulus.dot(row, values))
    }

    /// A fraction with these values that fewer points would have fixed, by Monagan's largest quotient (2004):
    /// the values of its denominator, and the numbers of coefficients of its numerator and its denominator.
    pub fn fraction(&self, values: &[u64], cx: &Context) -> Result<Option<(Vec<u64>, usize, usize)>> {
        let m = self.modulus;
        let (mut r0, mut r1) = (self.vanishing.clone(), trimmed(self.interpolate(values).collect()));
        let (mut t0, mut t1, mut widest, mut best) = (Vec::new(), vec![1], 1, None);
        while !r1.is_empty() {
            if r0.len() - r1.len() > widest {
                (widest, best) = (r0.len() - r1.len(), Some((r1.len(), t1.clone())));
            }
            let t = sub(m, t0, &mul(m, &divide(m, &mut r0, &r1, cx)?, &t1));
            (r0, r1, t0, t1) = (r1, r0, t1, t);
        }
        let at_points = |p: &[u64]| self.points.iter().map(|&x| evaluate(m, p, x)).collect();
        Ok(best.map(|(numerator, denominator)| (at_points(&denominator), numerator, denominator.len())))
    }
}
