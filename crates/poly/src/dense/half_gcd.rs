//! Euclid's algorithm in nearly linear time (Thull and Yap, 1990), for primes that have a [`Transform`].

use super::euclid::divide;
use super::univariate::{mul, sub, trimmed};
use super::{Finite, Transform};
use crate::modulus::Modulus;
use crate::{Context, Result};

/// Below this length of a factor, products are taken term by term.
const SHORT_FACTOR: usize = 48;
/// Below this length, the steps are taken one by one.
const SHORT_INPUT: usize = 64;

type Pair = [Vec<u64>; 2];
/// Steps of Euclid's algorithm, by columns. Its determinant is 1 or -1, so it never changes a gcd.
type Matrix = [Pair; 2];

/// The same gcd from a pair of at most half the length, if the field allows. `a` is longer than `b`.
pub(super) fn halve(prime: Modulus, a: &mut Vec<u64>, b: &mut Vec<u64>, cx: &Context) -> Result<bool> {
    let Some(transform) = Transform::new(prime, (2 * a.len()).next_power_of_two()) else { return Ok(false) };
    let halver = Halver { prime, transform, cx };
    let pair = [std::mem::take(a), std::mem::take(b)];
    [[*a, *b]] = halver.apply(&halver.steps(pair.clone())?, [pair])?;
    Ok(true)
}

struct Halver<'a> {
    prime: Modulus,
    transform: Transform,
    cx: &'a Context,
}

impl Halver<'_> {
    /// The steps that take the second of the pair below half the degree of the first.
    fn steps(&self, mut pair: Pair) -> Result<Matrix> {
        let (half, mut matrix) = (pair[0].len() / 2, [[vec![1], Vec::new()], [Vec::new(), vec![1]]]);
        let top = |pair: &Pair, cut: usize| pair.each_ref().map(|a| a[cut..].to_vec());
        let long = pair[0].len() >= SHORT_INPUT;
        if long && pair[1].len() > half {
            matrix = self.steps(top(&pair, half))?;
            [pair] = self.apply(&matrix, [pair])?;
        }
        while pair[1].len() > half {
            let [a, b] = &mut pair;
            let quotient = divide(self.prime, a, b, self.cx)?;
            pair.swap(0, 1);
            for [upper, lower] in &mut matrix {
                let next = sub(self.prime, std::mem::take(upper), &self.mul(&quotient, lower)?);
                *upper = std::mem::replace(lower, next);
            }
            if long && pair[1].len() > half {
                return self.apply(&self.steps(top(&pair, 2 * half + 1 - pair[0].len()))?, matrix);
            }
        }
        Ok(matrix)
    }

    fn mul(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        if a.len().min(b.len()) < SHORT_FACTOR {
            return Ok(mul(self.prime, a, b));
        }
        let [[product, _]] = self.apply(&[[a.to_vec(), Vec::new()], Pair::default()], [[b.to_vec(), Vec::new()]])?;
        Ok(product)
    }

    /// The products of a matrix with columns.
    fn apply<const N: usize>(&self, matrix: &Matrix, mut columns: [Pair; N]) -> Result<[Pair; N]> {
        let (f, longest) = (self.prime, |pairs: &[Pair]| pairs.iter().flatten().map(Vec::len).max().unwrap_or(0));
        if longest(matrix) < SHORT_FACTOR {
            let entry = |i: usize, [a, b]: &Pair| {
                sub(f, mul(f, &matrix[0][i], a), &sub(f, Vec::new(), &mul(f, &matrix[1][i], b)))
            };
            return Ok(columns.map(|column| [0, 1].map(|i| entry(i, &column))));
        }
        let length = (longest(matrix) + longest(&columns) - 1).next_power_of_two();
        let values = |[a, b]: Pair| -> Result<Pair> {
            Ok([self.transform.forward(a, length, self.cx)?, self.transform.forward(b, length, self.cx)?])
        };
        let (left, right) = (values(matrix[0].clone())?, values(matrix[1].clone())?);
        for column in &mut columns {
            let [a, b] = values(std::mem::take(column))?;
            for (i, entry) in column.iter_mut().enumerate() {
                let sums = (0..length).map(|k| f.dot(&[left[i][k], right[i][k]], &[a[k], b[k]]));
                *entry = trimmed(self.transform.backward(sums.collect(), self.cx)?);
            }
        }
        Ok(columns)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dense::euclid::gcd;
    use crate::modular::primes;
    use crate::random::Random;

    #[test]
    fn halving_keeps_the_gcd() {
        let (cx, mut random) = (Context::new(), Random::new(1));
        let prime = primes(0, &mut random).next().unwrap();
        for (length, common, gap) in [(10, 3, 1), (700, 1, 1), (501, 200, 1), (100, 600, 1), (900, 30, 100)] {
            let mut draw = |n: usize| {
                (0..n).rev().map(|i| if i % gap == 0 { prime.pick(&mut random) } else { 0 }).collect::<Vec<_>>()
            };
            let g = draw(common);
            let [mut a, mut b] = [length, length - 1].map(|n| mul(prime, &draw(n), &g));
            let (before, expected) = (a.len(), gcd(prime, a.clone(), b.clone(), &cx).unwrap());
            assert!(halve(prime, &mut a, &mut b, &cx).unwrap());
            assert!(b.len() <= before / 2 && a.len() > before / 2);
            assert_eq!(gcd(prime, a, b, &cx).unwrap(), expected);
        }
    }
}
