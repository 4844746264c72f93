//! Evaluation and interpolation at fixed points, as scalar products.

use super::Wide;
use super::euclid::spend;
use super::univariate::{derivative, evaluate, invert_all, scaled, trimmed};
use crate::random::Random;
use crate::{Context, Result};

/// The Lagrange basis of some points.
pub(crate) struct Lagrange<'a, F> {
    f: F,
    points: &'a [u64],
    /// The monic polynomial whose roots are the points.
    master: Vec<u64>,
    /// The inverses of its derivative at the points.
    pub(crate) weights: Vec<u64>,
}

impl<'a, F: Wide> Lagrange<'a, F> {
    /// `None` if two points are equal.
    pub(crate) fn new(f: F, points: &'a [u64], cx: &Context) -> Result<Option<Self>> {
        let (mut master, mut work) = (vec![0; points.len() + 1], 0);
        master[points.len()] = 1;
        for (done, &point) in points.iter().enumerate() {
            let prepared = f.prepare(point);
            for i in points.len() - 1 - done..points.len() {
                master[i] = f.sub(master[i], f.mul_prepared(master[i + 1], point, prepared));
            }
            spend(&mut work, done, cx)?;
        }
        // Horner's rule at all points abreast, so that no product waits for the one before.
        let prepared: Vec<u64> = points.iter().map(|&point| f.prepare(point)).collect();
        let mut weights = vec![0; points.len()];
        for c in derivative(f, &master).into_iter().rev() {
            for ((weight, &point), &prepared) in weights.iter_mut().zip(points).zip(&prepared) {
                *weight = f.add(f.mul_prepared(*weight, point, prepared), c);
            }
            spend(&mut work, points.len(), cx)?;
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
        let (mut powers, mut inverse) = (Vec::with_capacity(count * length), vec![0; count * count]);
        let (mut basis, mut work) = (vec![0; count], 0);
        for (j, &point) in points.iter().enumerate() {
            powers.extend(f.powers(point).take(length));
            lagrange.without(j, &mut basis);
            basis = scaled(f, basis, lagrange.weights[j]);
            debug_assert_eq!(evaluate(f, &basis, point), 1);
            basis.iter().enumerate().for_each(|(i, &c)| inverse[i * count + j] = c);
            spend(&mut work, count + length, cx)?;
        }
        Ok(Some(Self { f, count, length, powers, inverse }))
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
