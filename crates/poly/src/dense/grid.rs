//! Evaluation and interpolation at fixed points, as scalar products.

use super::Wide;
use super::univariate::{derivative, invert_all, trimmed};
use crate::random::Random;
use crate::{Context, Result};

/// The Lagrange basis of some points.
pub(crate) struct Lagrange<'a, F> {
    f: F,
    points: &'a [u64],
    /// The monic polynomial whose roots are the points.
    pub(super) master: Vec<u64>,
    /// The inverses of its derivative at the points.
    pub(crate) weights: Vec<u64>,
}

impl<'a, F: Wide> Lagrange<'a, F> {
    /// `None` if two points are equal.
    pub(crate) fn new(f: F, points: &'a [u64], cx: &Context) -> Result<Option<Self>> {
        let mut master = vec![0; points.len() + 1];
        master[points.len()] = 1;
        for (done, &point) in points.iter().enumerate() {
            let prepared = f.prepare(point);
            for i in points.len() - 1 - done..points.len() {
                master[i] = f.sub(master[i], f.mul_prepared(master[i + 1], point, prepared));
            }
            cx.charge(2 * done)?;
        }
        // Horner's rule at all points abreast, so that no product waits for the one before.
        let prepared: Vec<u64> = points.iter().map(|&point| f.prepare(point)).collect();
        let mut weights = vec![0; points.len()];
        for c in derivative(f, &master).into_iter().rev() {
            for ((weight, &point), &prepared) in weights.iter_mut().zip(points).zip(&prepared) {
                *weight = f.add(f.mul_prepared(*weight, point, prepared), c);
            }
            cx.charge(2 * points.len())?;
        }
        if weights.contains(&0) {
            return Ok(None);
        }
        invert_all(f, &mut weights);
        Ok(Some(Self { f, points, master, weights }))
    }

    /// Writes the monic polynomial whose roots are all points but one.
    pub(crate) fn without(&self, index: usize, quotient: &mut [u64]) {
        let (f, point) = (self.f, self.points[index]);
        let (prepared, mut carry) = (f.prepare(point), 0);
        for (q, &c) in quotient.iter_mut().zip(&self.master[1..]).rev() {
            carry = f.add(f.mul_prepared(carry, point, prepared), c);
            *q = carry;
        }
    }

    /// The square matrix, by rows, that takes values at the points to coefficients.
    pub(super) fn matrix(&self, cx: &Context) -> Result<Vec<u64>> {
        let count = self.points.len();
        let (mut matrix, mut basis) = (vec![0; count * count], vec![0; count]);
        for (j, &weight) in self.weights.iter().enumerate() {
            self.without(j, &mut basis);
            basis.iter().enumerate().for_each(|(i, &c)| matrix[i * count + j] = self.f.mul(c, weight));
            cx.charge(2 * count)?;
        }
        Ok(matrix)
    }
}

/// Random distinct points, with the matrices that evaluate and interpolate there.
pub(crate) struct Grid<F> {
    f: F,
    count: usize,
    length: usize,
    powers: Vec<u64>,
    inverse: Vec<u64>,
}

impl<F: Wide> Grid<F> {
    /// `count` points for polynomials of up to `length` coefficients; `None` if the choice was unlucky.
    pub(crate) fn new(f: F, count: usize, length: usize, random: &mut Random, cx: &Context) -> Result<Option<Self>> {
        let (start, ratio) = (f.pick(random), f.pick(random));
        let points: Vec<u64> = f.powers(ratio).take(count).map(|power| f.mul(start, power)).collect();
        let Some(lagrange) = Lagrange::new(f, &points, cx)? else { return Ok(None) };
        let powers = points.iter().flat_map(|&point| f.powers(point).take(length)).collect();
        Ok(Some(Self { f, count, length, powers, inverse: lagrange.matrix(cx)? }))
    }

    pub(crate) fn len(&self) -> usize {
        self.count
    }

    pub(crate) fn point(&self, index: usize) -> u64 {
        self.powers[index * self.length + 1]
    }

    #[inline]
    pub(crate) fn evaluate(&self, a: &[u64], index: usize) -> u64 {
        match a {
            [] => 0,
            [constant] => *constant,
            _ => self.f.dot(a, &self.powers[index * self.length..]),
        }
    }

    pub(crate) fn interpolate(&self, values: &[u64]) -> Vec<u64> {
        if values.iter().all(|&value| value == 0) {
            return Vec::new();
        }
        trimmed(self.inverse.chunks_exact(self.count).map(|row| self.f.dot(row, values)).collect())
    }
}
