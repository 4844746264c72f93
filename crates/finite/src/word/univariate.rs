//! Polynomials in one variable: their coefficients, lowest power first, with no zero at the end.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

use super::Prime;

pub(crate) fn trim(a: &mut Vec<u32>) {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
}

pub(crate) fn trimmed(mut a: Vec<u32>) -> Vec<u32> {
    trim(&mut a);
    a
}

pub(crate) fn padded(mut a: Vec<u32>, length: usize) -> Vec<u32> {
    a.resize(length, 0);
    a
}

pub(crate) fn reversed(a: &[u32]) -> Vec<u32> {
    a.iter().rev().copied().collect()
}

pub(crate) fn monic(prime: Prime, a: &[u32]) -> Vec<u32> {
    prime.scaled(a, prime.invert(a.last().copied().unwrap_or(0)))
}

pub(crate) fn derivative(prime: Prime, a: &[u32]) -> Vec<u32> {
    trimmed(a.iter().zip(0..).skip(1).map(|(&c, exponent)| prime.mul(c, exponent)).collect())
}

/// `sum += factor * x^shift * a`.
pub(crate) fn add_shifted(prime: Prime, sum: &mut Vec<u32>, factor: u32, shift: usize, a: &[u32]) {
    sum.resize(sum.len().max(shift + a.len()), 0);
    prime.add_scaled(&mut sum[shift..], factor, a);
    trim(sum);
}

/// The coefficients of the product at these powers, each as one scalar product.
pub(super) fn product_part(prime: Prime, a: &[u32], b: &[u32], powers: std::ops::Range<usize>) -> Vec<u32> {
    // With zeros on both sides, four neighbours are products with the same part of `a`, in whole vectors.
    let (a, backward) =
        (padded(a.to_vec(), a.len().next_multiple_of(8)), [&[0; 16], &reversed(b)[..], &[0; 16]].concat());
    let four = |k: usize| {
        let (first, end) = ((k + 1).saturating_sub(b.len()) / 8 * 8, a.len().min((k + 4).next_multiple_of(8)));
        if first >= end {
            return [0; 4];
        }
        prime.dots([0, 1, 2, 3].map(|i| &backward[15 + b.len() + first - k - i..]), &a[first..end])
    };
    let mut part = powers.clone().step_by(4).map(four).collect::<Vec<_>>().into_flattened();
    part.truncate(powers.len());
    part
}

/// The products of `b` with the rows of a matrix of this width, which is at least its length.
pub(crate) fn image(prime: Prime, matrix: &[u32], width: usize, b: &[u32]) -> Vec<u32> {
    let fours = matrix.chunks_exact(4 * width);
    let rest = fours.remainder().chunks_exact(width).map(|row| prime.dot(row, b));
    let mut image =
        fours.map(|rows| prime.dots([0, 1, 2, 3].map(|i| &rows[i * width..]), b)).collect::<Vec<_>>().into_flattened();
    image.extend(rest);
    image
}

pub(crate) fn product(prime: Prime, a: &[u32], b: &[u32]) -> Vec<u32> {
    trimmed(product_part(prime, a, b, 0..(a.len() + b.len()).saturating_sub(1)))
}

/// Replaces `a` by its remainder and returns the quotient. The divisor is not 0.
pub(crate) fn divide(prime: Prime, a: &mut Vec<u32>, b: &[u32]) -> Vec<u32> {
    let (degree, inverse) = (b.len() - 1, prime.invert(b[b.len() - 1]));
    let mut quotient = vec![0; a.len().saturating_sub(degree)];
    for (k, c) in quotient.iter_mut().enumerate().rev() {
        *c = prime.mul(a[k + degree], inverse);
        prime.add_scaled(&mut a[k..], prime.neg(*c), b);
    }
    trim(a);
    quotient
}

/// The monic gcd.
pub(crate) fn gcd(prime: Prime, mut a: Vec<u32>, mut b: Vec<u32>, cx: &Context) -> Result<Vec<u32>> {
    while !b.is_empty() {
        cx.charge(b.len())?;
        divide(prime, &mut a, &b);
        std::mem::swap(&mut a, &mut b);
    }
    Ok(monic(prime, &a))
}

/// The inverse of `a` modulo `m`, if they are coprime.
pub(crate) fn inverse(prime: Prime, a: &[u32], m: &[u32], cx: &Context) -> Result<Option<Vec<u32>>> {
    let (mut r0, mut r1, mut t0, mut t1) = (a.to_vec(), m.to_vec(), vec![1], Vec::new());
    while r1.len() > 1 {
        cx.charge(m.len())?;
        for (shift, c) in divide(prime, &mut r0, &r1).into_iter().enumerate() {
            add_shifted(prime, &mut t0, prime.neg(c), shift, &t1);
        }
        (r0, r1, t0, t1) = (r1, r0, t1, t0);
    }
    Ok(r1.first().map(|&c| prime.scaled(&t1, prime.invert(c))))
}

/// The monic polynomial of the shortest linear recurrence of a sequence, by Berlekamp and Massey's method.
pub(crate) fn recurrence(prime: Prime, sequence: &[u32], cx: &Context) -> Result<Vec<u32>> {
    let backward = reversed(sequence);
    let (mut current, mut earlier, mut order, mut gap, mut inverse) = (vec![1], vec![1], 0, 1, 1);
    for k in 0..sequence.len() {
        cx.charge(order / 2)?;
        let error = prime.dot(&current, &backward[sequence.len() - 1 - k..]);
        if error != 0 {
            let before = (2 * order <= k).then(|| current.clone());
            add_shifted(prime, &mut current, prime.neg(prime.mul(error, inverse)), gap, &earlier);
            if let Some(before) = before {
                (earlier, order, gap, inverse) = (before, k + 1 - order, 0, prime.invert(error));
            }
        }
        gap += 1;
    }
    Ok(reversed(&padded(current, order + 1)))
}

/// The polynomial part of `m(T) * (s[0]/T + s[1]/T^2 + ...)`: the numerator of that series, if `m` annihilates it.
pub(crate) fn numerator(prime: Prime, m: &[u32], sequence: &[u32]) -> Vec<u32> {
    let degree = m.len() - 1;
    trimmed(product_part(prime, m, &reversed(&sequence[..degree]), degree..2 * degree))
}
