//! The residues modulo a prime and one polynomial, and the values of polynomials there.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result, Term};

use super::Prime;
use super::univariate::{add_shifted, divide, image, inverse, monic, padded, product, product_part, reversed, trimmed};

/// The ring `F_p[T] / f`.
pub(crate) struct Residues {
    pub(crate) prime: Prime,
    /// Monic, and not constant.
    pub(crate) f: Vec<u32>,
}

impl Residues {
    pub(crate) fn new(prime: Prime, f: &[u32]) -> Self {
        Self { prime, f: monic(prime, f) }
    }

    pub(crate) fn degree(&self) -> usize {
        self.f.len() - 1
    }

    /// The nanoseconds of a product of polynomials of this degree, or of a reduction.
    pub(crate) fn cost(degree: usize) -> usize {
        degree * degree / 12 + 20 * degree + 50
    }

    pub(crate) fn reduce(&self, mut a: Vec<u32>) -> Vec<u32> {
        let (prime, degree) = (self.prime, self.degree());
        if a.len() <= degree + 4 {
            divide(prime, &mut a, &self.f);
            return a;
        }
        // The negated quotient, each coefficient from those above it.
        let (mut quotient, mut backward) = (vec![0; a.len() - degree], reversed(&self.f[..degree]));
        backward.extend([0; 16]);
        let length = quotient.len();
        quotient.extend([0; 8]);
        for start in (0..length).step_by(4).rev() {
            let end = length.min(start + 4);
            let known = &quotient[end..][..(length - end).min(degree).next_multiple_of(8)];
            let sums = prime.dots([0, 1, 2, 3].map(|i| &backward[i..]), known);
            for (k, sum) in (start..end).rev().zip(sums) {
                let near = quotient[k + 1..end].iter().zip(&backward).map(|(&q, &c)| u64::from(q) * u64::from(c));
                quotient[k] = prime.neg(prime.reduce(near.sum::<u64>() + u64::from(sum) + u64::from(a[k + degree])));
            }
        }
        quotient.truncate(length);
        let low = product_part(prime, &quotient, &self.f[..degree], 0..degree);
        trimmed(low.into_iter().zip(a).map(|(a, b)| prime.add(a, b)).collect())
    }

    pub(crate) fn mul(&self, a: &[u32], b: &[u32], cx: &Context) -> Result<Vec<u32>> {
        cx.charge(2 * Self::cost(self.degree()))?;
        Ok(self.reduce(product(self.prime, a, b)))
    }

    pub(crate) fn invert(&self, a: &[u32], cx: &Context) -> Result<Option<Vec<u32>>> {
        inverse(self.prime, a, &self.f, cx)
    }

    /// The matrix of the multiplication by `a`, by rows: row `k` gives the coefficient of `T^k` in a product.
    pub(crate) fn matrix(&self, a: &[u32]) -> Vec<u32> {
        let (prime, degree) = (self.prime, self.degree());
        let (mut column, mut tops) = (padded(a.to_vec(), degree), Vec::with_capacity(degree));
        // The leading coefficients of `a T^j`, from which each row follows from the one before.
        for k in (0..degree).rev() {
            let top = prime.neg(column[k]);
            tops.push(top);
            prime.add_scaled(&mut column[..k], top, &self.f[degree - k..]);
            column.truncate(k);
        }
        let mut matrix = vec![0; degree * degree];
        for k in 0..degree {
            if k > 0 {
                matrix.copy_within((k - 1) * degree..k * degree - 1, k * degree + 1);
            }
            matrix[k * degree] = a.get(k).copied().unwrap_or(0);
            prime.add_scaled(&mut matrix[k * degree + 1..(k + 1) * degree], self.f[k], &tops);
        }
        matrix
    }

    /// The product with the element of this [`matrix`](Self::matrix).
    pub(crate) fn apply(&self, matrix: &[u32], a: &[u32], cx: &Context) -> Result<Vec<u32>> {
        cx.charge(Self::cost(self.degree()))?;
        Ok(trimmed(image(self.prime, matrix, self.degree(), a)))
    }
}

/// A point with coordinates in a ring of residues, and their powers as far as they were needed.
pub(crate) struct Point {
    pub(crate) ring: Residues,
    /// For each variable, the powers from the first on. Those not yet known are `None`.
    powers: Vec<Vec<Option<Vec<u32>>>>,
}

impl Residues {
    /// The point with the coordinates `numerators / denominator`, if that is invertible.
    pub(crate) fn point(self, numerators: &[Vec<u32>], denominator: &[u32], cx: &Context) -> Result<Option<Point>> {
        let Some(inverse) = self.invert(denominator, cx)? else { return Ok(None) };
        let matrix = self.matrix(&inverse);
        let coordinate = |g: &Vec<u32>| Ok(vec![Some(self.apply(&matrix, &self.reduce(g.clone()), cx)?)]);
        let powers = numerators.iter().map(coordinate).collect::<Result<_>>()?;
        Ok(Some(Point { ring: self, powers }))
    }
}

impl Point {
    pub(crate) fn coordinates(&self) -> impl Iterator<Item = &[u32]> {
        self.powers.iter().map(|powers| powers[0].as_deref().unwrap_or_default())
    }

    /// Whether all these vanish. Each of their variables has a coordinate.
    pub(crate) fn satisfies<'a>(
        &mut self,
        equations: impl IntoIterator<Item = &'a Poly>,
        cx: &Context,
    ) -> Result<bool> {
        for p in equations {
            if !self.sum(&p.terms().collect::<Vec<_>>(), self.powers.len(), cx)?.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The value of terms in falling order, without their variables from `end` on, in which they agree.
    fn sum(&mut self, mut terms: &[Term<'_>], end: usize, cx: &Context) -> Result<Vec<u32>> {
        let (prime, mut sum) = (self.ring.prime, Vec::new());
        while let Some(first) = terms.first() {
            let Some((v, exponent)) = first.exponents().take_while(|&(v, _)| v < end).last() else {
                add_shifted(prime, &mut sum, prime.residue(first.coefficient()), 0, &[1]);
                break;
            };
            let like;
            (like, terms) = terms.split_at(terms.iter().take_while(|term| term.exponent(v) == exponent).count());
            let (cofactor, cost) = (self.sum(like, v, cx)?, Residues::cost(self.ring.degree()));
            let power = self.power(v, exponent as usize, cx)?;
            if let [c] = cofactor[..] {
                add_shifted(prime, &mut sum, c, 0, power);
            } else {
                cx.charge(cost)?;
                add_shifted(prime, &mut sum, 1, 0, &product(prime, power, &cofactor));
            }
        }
        Ok(self.ring.reduce(sum))
    }

    fn power(&mut self, v: usize, exponent: usize, cx: &Context) -> Result<&[u32]> {
        let length = self.powers[v].len().max(exponent);
        self.powers[v].resize(length, None);
        if self.powers[v][exponent - 1].is_none() {
            let low = self.power(v, exponent / 2, cx)?.to_vec();
            let high = self.power(v, exponent - exponent / 2, cx)?.to_vec();
            self.powers[v][exponent - 1] = Some(self.ring.mul(&low, &high, cx)?);
        }
        Ok(self.powers[v][exponent - 1].as_deref().unwrap_or_default())
    }
}
