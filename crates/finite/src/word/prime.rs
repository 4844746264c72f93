//! The arithmetic modulo one prime, and the list of the primes that stand in for the rationals.

use ctd_poly::internal::Modulus;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Error, Field, Int, Result};

use super::kernels;

/// Below this bound, [`Prime::TERMS`] products and a residue add up in a word.
const NARROW: u32 = 1 << 28;

/// A prime below 2^31. Residues lie in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prime {
    field: Field,
    modulus: Modulus,
    /// `2^64 / p`, rounded down.
    reciprocal: u64,
}

impl Prime {
    /// The products that a sum takes between two calls of [`fold`](Self::fold).
    pub(crate) const TERMS: usize = 240;

    /// The prime of a field, if it is small enough.
    pub(crate) fn of(field: Field) -> Option<Self> {
        let modulus = field.modulus().filter(|modulus| modulus.get() < 1 << 31)?;
        Some(Self { field, modulus, reciprocal: u64::MAX / modulus.get() })
    }

    #[inline]
    pub(crate) fn get(self) -> u32 {
        self.modulus.get() as u32
    }

    pub(crate) fn field(self) -> Field {
        self.field
    }

    /// A lower bound on the binary logarithm.
    pub(crate) fn bits(self) -> f64 {
        f64::from(self.get()).log2() - 1e-6
    }

    /// For a prime that is not narrow, the multiple that the kernels take off a sum once it reaches 2^63.
    #[inline]
    pub(crate) fn excess(self) -> Option<u64> {
        (self.get() >= NARROW).then(|| self.reciprocal / 2 * self.modulus.get())
    }

    /// The residue of a word. The quotient is at most one short.
    #[inline]
    pub(crate) fn reduce(self, x: u64) -> u32 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (x - quotient * self.modulus.get()) as u32;
        rest.min(rest.wrapping_sub(self.get()))
    }

    pub(crate) fn residue(self, n: &Int) -> u32 {
        n.residue(self.modulus) as u32
    }

    pub(crate) fn residues<'a>(self, numbers: impl IntoIterator<Item = &'a Int>) -> Vec<u32> {
        numbers.into_iter().map(|n| self.residue(n)).collect()
    }

    #[inline]
    pub(crate) fn add(self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.get()))
    }

    #[inline]
    pub(crate) fn neg(self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.get() - a }
    }

    #[inline]
    pub(crate) fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    /// The inverse; 0 for 0.
    pub(crate) fn invert(self, a: u32) -> u32 {
        self.modulus.inverse(a.into()).unwrap_or(0) as u32
    }

    /// The scalar product, as far as the shorter row goes.
    #[inline]
    pub(crate) fn dot(self, a: &[u32], b: &[u32]) -> u32 {
        self.reduce_long(kernels::dot(a, b, self.get() < NARROW))
    }

    /// The scalar products of four rows with one that is no longer, which is quicker than one by one.
    #[inline]
    pub(crate) fn dots(self, rows: [&[u32]; 4], b: &[u32]) -> [u32; 4] {
        if self.get() >= NARROW {
            return rows.map(|row| self.dot(row, b));
        }
        let whole = b.len() / 8 * 8;
        let mut sums = kernels::dots(rows, &b[..whole]);
        for (i, &c) in b.iter().enumerate().skip(whole) {
            sums.iter_mut().zip(rows).for_each(|(sum, row)| *sum += u128::from(u64::from(row[i]) * u64::from(c)));
        }
        sums.map(|sum| self.reduce_long(sum))
    }

    /// The scalar product with a row that has these entries at these places.
    #[inline]
    pub(crate) fn sparse_dot(self, entries: &[(u32, u32)], b: &[u32]) -> u32 {
        let product = |&(place, c): &(u32, u32)| u64::from(c) * u64::from(b[place as usize]);
        if self.get() < NARROW && entries.len() <= Self::TERMS {
            return self.reduce(entries.iter().map(product).sum());
        }
        self.reduce_long(entries.iter().map(product).map(u128::from).sum())
    }

    #[inline]
    fn reduce_long(self, sum: u128) -> u32 {
        u64::try_from(sum).map_or_else(|_| self.modulus.reduce(sum) as u32, |sum| self.reduce(sum))
    }

    /// `row += factor * other`, as far as the shorter row goes.
    #[inline]
    pub(crate) fn add_scaled(self, row: &mut [u32], factor: u32, other: &[u32]) {
        kernels::add_scaled(row, factor, other, self.get());
    }

    pub(crate) fn scaled(self, row: &[u32], factor: u32) -> Vec<u32> {
        let mut scaled = vec![0; row.len()];
        self.add_scaled(&mut scaled, factor, row);
        scaled
    }

    /// Makes room in sums for [`TERMS`](Self::TERMS) more products, and keeps their residues.
    pub(crate) fn fold(self, sums: &mut [u64]) {
        if self.get() < NARROW {
            kernels::fold(sums, self.reduce(1 << 32));
        }
    }
}

fn prime_field(n: u64) -> Option<Field> {
    [2, 3, 5, 7, 11, 13].iter().all(|&small| !n.is_multiple_of(small)).then(|| Field::new(n).ok())?
}

/// The narrow primes, greatest first, each given once.
pub(crate) struct Primes(u64);

impl Default for Primes {
    fn default() -> Self {
        Self(NARROW.into())
    }
}

impl Primes {
    /// The bits of a prime, for estimates.
    pub(crate) const BITS: f64 = 27.99;
    /// The bits that the list surely has.
    pub(crate) const MOST_BITS: f64 = 1e8;
    /// Smaller primes could be less than a degree. No memory holds an image for each of the greater ones.
    const LEAST: u64 = 1 << 24;

    /// Those after this one.
    pub(crate) fn below(prime: Prime) -> Self {
        Self(prime.get().into())
    }

    pub(crate) fn next(&mut self) -> Result<Prime> {
        let prime = (Self::LEAST..self.0).rev().find_map(|n| Prime::of(prime_field(n)?)).ok_or(Error::TooLarge)?;
        self.0 = prime.get().into();
        Ok(prime)
    }

    pub(crate) fn take(&mut self, count: usize) -> Result<Vec<Prime>> {
        (0..count).map(|_| self.next()).collect()
    }

    /// The next primes that have so many bits together, but no more than `most` primes.
    pub(crate) fn covering(&mut self, bits: f64, most: usize) -> Result<Vec<Prime>> {
        self.take(((bits / Self::BITS).ceil() as usize).clamp(1, most))
    }
}
