//! The number-theoretic transform, for primes with many roots of unity.
//!
//! This one works in the field of the image itself, on any processor. The vector transform has primes of its own, of
//! 49 bits: it would need three transforms for each one here, and Chinese remaindering after them.

use super::Finite;
use super::finite::Montgomery;
use crate::modulus::Modulus;
use crate::{Context, Result};

/// From this length on, a level of butterflies is worth a look at the context.
const LONG: usize = 1 << 12;

/// Evaluation at all roots of unity of an order that is a power of two, and interpolation there.
pub(crate) struct Transform {
    prime: Modulus,
    reducer: Montgomery,
    /// The roots in bit-reversed order, and their inverses, times 2^64. A shorter transform takes a prefix.
    roots: [Vec<u64>; 2],
}

impl Transform {
    /// For lengths up to `length`, a power of two; `None` if the field lacks the roots.
    pub(crate) fn new(prime: Modulus, length: usize) -> Option<Self> {
        let (reducer, order) = (Montgomery::new(prime)?, prime.get() - 1);
        if !order.is_multiple_of(length as u64) {
            return None;
        }
        let root = prime.pow((2..).find(|&g| prime.pow(g, order / 2) != 1)?, order / length as u64);
        let table = |root: u64| {
            let mut table = vec![prime.reduce(1 << 64)];
            while 2 * table.len() < length {
                let step = prime.mul(table[0], prime.pow(root, (length / table.len() / 4) as u64));
                (0..table.len()).for_each(|i| table.push(reducer.mul(table[i], step)));
            }
            table
        };
        Some(Self { prime, reducer, roots: [root, prime.invert(root)].map(table) })
    }

    /// The values of a polynomial of at most `length` coefficients.
    pub(crate) fn forward(&self, mut a: Vec<u64>, length: usize, cx: &Context) -> Result<Vec<u64>> {
        let (prime, reducer) = (self.prime, self.reducer);
        a.resize(length, 0);
        for level in (0..length.ilog2()).rev() {
            butterflies(&mut a, 1 << level, &self.roots[0], cx, |u, v, root| {
                let v = reducer.mul(v, root);
                (prime.add(u, v), prime.sub(u, v))
            })?;
        }
        Ok(a)
    }

    /// The polynomial with these values.
    pub(crate) fn backward(&self, mut a: Vec<u64>, cx: &Context) -> Result<Vec<u64>> {
        let (prime, reducer) = (self.prime, self.reducer);
        for level in 0..a.len().ilog2() {
            let butterfly = |u, v, root| (prime.add(u, v), reducer.mul(prime.sub(u, v), root));
            butterflies(&mut a, 1 << level, &self.roots[1], cx, butterfly)?;
        }
        let scale = prime.mul(self.roots[0][0], prime.neg(prime.get() / a.len() as u64));
        a.iter_mut().for_each(|c| *c = reducer.mul(*c, scale));
        Ok(a)
    }
}

#[inline]
fn butterflies(
    a: &mut [u64],
    half: usize,
    roots: &[u64],
    cx: &Context,
    butterfly: impl Fn(u64, u64, u64) -> (u64, u64),
) -> Result<()> {
    for (block, &root) in a.chunks_exact_mut(2 * half).zip(roots) {
        let (low, high) = block.split_at_mut(half);
        low.iter_mut().zip(high).for_each(|(u, v)| (*u, *v) = butterfly(*u, *v, root));
    }
    if a.len() < LONG { Ok(()) } else { cx.charge(10 * a.len()) }
}
