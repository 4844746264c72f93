//! How the exponents of a monomial are packed into words.
//!
//! Variable 0 takes the lowest field of the first word, so monomials compare lexicographically as numbers,
//! last word first. The top bit of every field stays clear, and catches borrows.

use std::cmp::Ordering;

use crate::Var;
use crate::poly::Monomials;

/// The greatest degree in one variable.
pub(crate) const MAX_DEGREE: u32 = i32::MAX as u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    /// Fields have `1 << log_bits` bits: 8, 16 or 32.
    log_bits: u32,
    pub(crate) words: usize,
}

impl Layout {
    /// The smallest layout for this many variables, each of at most this degree.
    #[inline]
    pub(crate) fn fitting(variables: usize, degree: u32) -> Self {
        let log_bits = 3 + u32::from(degree >= 1 << 7) + u32::from(degree >= 1 << 15);
        Self { log_bits, words: ((variables << log_bits).div_ceil(64)).max(1) }
    }

    /// A layout that holds the monomials of both.
    #[inline]
    pub(crate) fn join(self, other: Self) -> Self {
        let log_bits = self.log_bits.max(other.log_bits);
        let words = |layout: Self| layout.words << (log_bits - layout.log_bits);
        Self { log_bits, words: words(self).max(words(other)) }
    }

    /// The layout with fields twice as wide.
    pub(crate) fn widened(self) -> Option<Self> {
        (self.log_bits < 5).then_some(Self { log_bits: self.log_bits + 1, words: 2 * self.words })
    }

    /// The smallest layout for the monomials that divide `bound`.
    #[inline]
    pub(crate) fn tightened(self, bound: &[u64]) -> Self {
        if self.log_bits == 3 && self.words == 1 {
            return self;
        }
        let degree = if self.log_bits == 3 { 0 } else { self.exponents(bound).map(|(_, e)| e).max().unwrap_or(0) };
        Self::fitting(self.top_variable(bound).map_or(0, |v| v + 1), degree)
    }

    /// The top bit of every field.
    #[inline]
    pub(crate) fn guards(self) -> u64 {
        [0x8080_8080_8080_8080, 0x8000_8000_8000_8000, 0x8000_0000_8000_0000][self.log_bits as usize - 3]
    }

    #[inline]
    fn place(self, v: Var) -> (usize, u32) {
        (v >> (6 - self.log_bits), ((v as u32) << self.log_bits) & 63)
    }

    #[inline]
    fn mask(self) -> u64 {
        (1 << (1 << self.log_bits)) - 1
    }

    #[inline]
    pub(crate) fn get(self, monomial: &[u64], v: Var) -> u32 {
        let (word, shift) = self.place(v);
        monomial.get(word).map_or(0, |word| (word >> shift & self.mask()) as u32)
    }

    #[inline]
    pub(crate) fn set(self, monomial: &mut [u64], v: Var, exponent: u32) {
        let (word, shift) = self.place(v);
        monomial[word] = monomial[word] & !(self.mask() << shift) | u64::from(exponent) << shift;
    }

    #[inline]
    pub(crate) fn top_variable(self, monomial: &[u64]) -> Option<Var> {
        let word = monomial.iter().rposition(|&word| word != 0)?;
        Some((64 * word + monomial[word].ilog2() as usize) >> self.log_bits)
    }

    /// The variables that occur, smallest first, with their exponents.
    #[inline]
    pub(crate) fn exponents(self, monomial: &[u64]) -> impl Iterator<Item = (Var, u32)> {
        let (mut next, mut word) = (0, 0);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *monomial.get(next)?;
                next += 1;
            }
            let shift = word.trailing_zeros() >> self.log_bits << self.log_bits;
            let exponent = word >> shift & self.mask();
            word ^= exponent << shift;
            Some(((64 * (next - 1) + shift as usize) >> self.log_bits, exponent as u32))
        })
    }

    /// The fieldwise maximum of two words.
    #[inline]
    pub(crate) fn max(self, a: u64, b: u64) -> u64 {
        let larger = ((a | self.guards()) - b) & self.guards();
        b ^ ((a ^ b) & (larger - (larger >> ((1 << self.log_bits) - 1))))
    }

    /// The same monomials in another layout, which must hold them.
    pub(crate) fn repack(self, monomials: &[u64], target: Self) -> Monomials {
        let mut packed = Monomials::from_elem(0, (monomials.len() / self.words) * target.words);
        for (from, to) in monomials.chunks_exact(self.words).zip(packed.chunks_exact_mut(target.words)) {
            if self.log_bits == target.log_bits {
                to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
            } else {
                self.exponents(from).for_each(|(v, e)| target.set(to, v, e));
            }
        }
        packed
    }
}

/// The lexicographic order on monomials of one layout.
#[inline]
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}
