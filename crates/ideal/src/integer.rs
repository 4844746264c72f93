//! Integers that add a product in place, which is nearly all that row reduction does.

use ctd_poly::Int;
use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Modulus, add_product, length, residue};
use smallvec::SmallVec;

/// A sign and a magnitude, lowest word first and with no zero word on top.
#[derive(Clone, Debug, Default)]
pub(crate) struct Integer {
    negative: bool,
    words: SmallVec<[u64; 2]>,
}

impl Integer {
    pub(crate) fn new(n: &Int) -> Self {
        let words = match n.to_i64() {
            Some(small) => SmallVec::from_buf_and_len([small.unsigned_abs(), 0], usize::from(small != 0)),
            None => n.big().iter_u64_digits().collect(),
        };
        Self { negative: n.is_negative(), words }
    }

    pub(crate) fn to_int(&self) -> Int {
        Int::from_limbs(self.negative, &self.words)
    }

    /// The number of words; 0 for 0.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.words.len()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.words[..] == [1] && !self.negative
    }

    /// Becomes 0, and keeps its memory.
    pub(crate) fn clear(&mut self) {
        self.words.clear();
    }

    pub(crate) fn negate(&mut self) {
        self.negative = !self.negative;
    }

    pub(crate) fn residue(&self, modulus: Modulus) -> u64 {
        let rest = residue(self.words.iter().copied(), modulus);
        if self.negative { modulus.neg(rest) } else { rest }
    }

    /// `self += a * b`.
    #[inline]
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        let negative = a.negative != b.negative;
        let (a, b) = (&a.words[..], &b.words[..]);
        if let (&[a], &[b], &([] | [_])) = (a, b, &self.words[..]) {
            let (sum, product) = (u128::from(self.words.first().copied().unwrap_or(0)), u128::from(a) * u128::from(b));
            let total = if self.negative == negative { sum + product } else { sum.abs_diff(product) };
            self.negative = if product > sum { negative } else { self.negative };
            self.words.clear();
            (0..(128 - total.leading_zeros()).div_ceil(64)).for_each(|i| self.words.push((total >> (64 * i)) as u64));
            return;
        }
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        if self.words.is_empty() {
            self.negative = negative;
        }
        // Subtraction is addition to the complement: !(!s + p) = s - p.
        let opposed = self.negative != negative;
        while self.words.len() < a.len() + b.len() {
            self.words.push(0);
        }
        let words = &mut self.words[..];
        if opposed {
            words.iter_mut().for_each(|word| *word = !*word);
        }
        let overflow = add_product(words, short, long);
        match (opposed, overflow) {
            (false, false) => {}
            (false, true) => self.words.push(1),
            (true, false) => words.iter_mut().for_each(|word| *word = !*word),
            (true, true) => {
                // The words hold p - s - 1.
                add_product(words, &[1], &[1]);
                self.negative = negative;
            }
        }
        self.words.truncate(length(&self.words));
    }
}

#[cfg(test)]
mod tests {
    use ctd_poly::BigInt;
    use ctd_poly::internal::Random;

    use super::*;

    #[test]
    fn sums_of_products_and_residues_are_those_of_num_bigint() {
        let mut random = Random::new(1);
        let mut draw = || {
            let words = (0..random.below(5)).map(|_| [0, 1, u64::MAX, random.word()][random.below(4) as usize]);
            let n = words.fold(BigInt::ZERO, |n, word| (n << 64) + word);
            Int::from(if random.below(2) == 0 { n } else { -n })
        };
        for _ in 0..20_000 {
            let (sum, a, b) = (draw(), draw(), draw());
            let mut fast = Integer::new(&sum);
            fast.add_product(&Integer::new(&a), &Integer::new(&b));
            assert_eq!(fast.to_int(), &sum + &(&a * &b));
            for modulus in [3, (1 << 62) + 1, (1 << 63) - 25].map(Modulus::new) {
                let rest = (fast.to_int().to_bigint() - fast.residue(modulus)) % modulus.get();
                assert!(rest == BigInt::ZERO && fast.residue(modulus) < modulus.get());
            }
        }
    }
}
