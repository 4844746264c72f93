//! Sums, products and division. Each coefficient is one scalar product, reduced once.

use super::Finite;

pub(crate) fn trim(a: &mut Vec<u64>) {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
}

pub(crate) fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    trim(&mut a);
    a
}

pub(crate) fn lead(a: &[u64]) -> u64 {
    a.last().copied().unwrap_or(0)
}

pub(crate) fn scaled<F: Finite>(f: F, mut a: Vec<u64>, factor: u64) -> Vec<u64> {
    if factor != 1 {
        a.iter_mut().for_each(|c| *c = f.mul(*c, factor));
    }
    a
}

pub(crate) fn monic<F: Finite>(f: F, a: Vec<u64>) -> Vec<u64> {
    let inverse = f.invert(lead(&a));
    scaled(f, a, inverse)
}

pub(crate) fn evaluate<F: Finite>(f: F, a: &[u64], point: u64) -> u64 {
    a.iter().rev().fold(0, |sum, &c| f.add(f.mul(sum, point), c))
}

pub(crate) fn derivative<F: Finite>(f: F, a: &[u64]) -> Vec<u64> {
    let mut exponent = 0;
    let lowered = a.iter().skip(1).map(|&c| {
        exponent = f.add(exponent, 1);
        f.mul(c, exponent)
    });
    trimmed(lowered.collect())
}

pub(crate) fn sub<F: Finite>(f: F, mut a: Vec<u64>, b: &[u64]) -> Vec<u64> {
    a.resize(a.len().max(b.len()), 0);
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = f.sub(*a, b));
    trimmed(a)
}

/// Replaces non-zero elements by their inverses, at the cost of one (Montgomery's trick).
pub(crate) fn invert_all<F: Finite>(f: F, values: &mut [u64]) {
    let mut product = 1;
    let before: Vec<u64> = values.iter().map(|&v| (product, product = f.mul(product, v)).0).collect();
    let mut inverse = f.invert(product);
    for (value, before) in values.iter_mut().zip(before).rev() {
        (*value, inverse) = (f.mul(inverse, before), f.mul(inverse, *value));
    }
}

/// The elements, and then zeros into which a scalar product may run.
pub(super) fn lanes<'a, F: Finite>(elements: impl ExactSizeIterator<Item = &'a u64>) -> Vec<F::Lane> {
    elements.map(|&c| F::lane(c)).chain(std::iter::repeat_n(F::Lane::default(), F::BLOCK - 1)).collect()
}

/// The scalar product of the first `length` pairs, after which one of the two holds zeros.
#[inline]
pub(super) fn dot<F: Finite>(f: F, a: &[F::Lane], b: &[F::Lane], length: usize) -> u64 {
    let length = length.next_multiple_of(F::BLOCK);
    f.dot(&a[..length], &b[..length])
}

/// The product modulo `x^length`.
pub(crate) fn mul_low<F: Finite>(f: F, a: &[u64], b: &[u64], length: usize) -> Vec<u64> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let (left, right) = (lanes::<F>(a.iter()), lanes::<F>(b.iter().rev()));
    let coefficient = |k: usize| {
        let first = (k + 1).saturating_sub(b.len());
        dot(f, &left[first..], &right[b.len() - 1 + first - k..], a.len().min(k + 1) - first)
    };
    trimmed((0..length.min(a.len() + b.len() - 1)).map(coefficient).collect())
}

pub(crate) fn mul<F: Finite>(f: F, a: &[u64], b: &[u64]) -> Vec<u64> {
    mul_low(f, a, b, usize::MAX)
}

pub(crate) fn product<F: Finite>(f: F, factors: impl IntoIterator<Item = impl AsRef<[u64]>>) -> Vec<u64> {
    factors.into_iter().fold(vec![1], |product, factor| mul(f, &product, factor.as_ref()))
}

/// A non-zero polynomial, prepared for dividing by it.
pub(crate) struct Divisor<F: Finite> {
    f: F,
    degree: usize,
    /// All coefficients but the leading one.
    low: Vec<F::Lane>,
    inverse: u64,
}

impl<F: Finite> Divisor<F> {
    pub(crate) fn new(f: F, b: &[u64]) -> Self {
        let degree = b.len() - 1;
        Self { f, degree, low: lanes::<F>(b[..degree].iter()), inverse: f.invert(lead(b)) }
    }

    /// Leaves the quotient in `a[degree..]`, and returns it as lanes, highest power first.
    fn divide_in_place(&self, a: &mut [u64]) -> Vec<F::Lane> {
        let (f, n) = (self.f, self.degree);
        let mut quotient = vec![F::Lane::default(); a.len() - n + F::BLOCK];
        for (k, c) in a[n..].iter_mut().rev().enumerate() {
            let known = k.min(n);
            *c = f.sub(*c, dot(f, &quotient[k - known..], &self.low[n - known..], known));
            if self.inverse != 1 {
                *c = f.mul(*c, self.inverse);
            }
            quotient[k] = F::lane(*c);
        }
        quotient
    }

    pub(crate) fn quotient(&self, mut a: Vec<u64>) -> Vec<u64> {
        if a.len() <= self.degree {
            return Vec::new();
        }
        self.divide_in_place(&mut a);
        a.drain(..self.degree);
        a
    }

    pub(crate) fn remainder(&self, mut a: Vec<u64>) -> Vec<u64> {
        if a.len() > self.degree {
            let (quotient, length) = (self.divide_in_place(&mut a), a.len() - self.degree);
            a.truncate(self.degree);
            for (i, c) in a.iter_mut().enumerate() {
                let count = length.min(i + 1);
                *c = self.f.sub(*c, dot(self.f, &quotient[length - count..], &self.low[i + 1 - count..], count));
            }
        }
        trimmed(a)
    }

    /// The remainder of a product.
    pub(crate) fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.remainder(mul(self.f, a, b))
    }
}

pub(crate) fn quotient<F: Finite>(f: F, a: Vec<u64>, b: &[u64]) -> Vec<u64> {
    Divisor::new(f, b).quotient(a)
}
