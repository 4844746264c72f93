//! Integers that add a product in place, which is nearly all that row reduction does.

use ctd_poly::internal::Modulus;
use ctd_poly::{BigInt, Int};
use num_bigint::BigUint;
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
            None => n.to_bigint().iter_u64_digits().collect(),
        };
        Self { negative: n.is_negative(), words }
    }

    pub(crate) fn to_int(&self) -> Int {
        match self.words[..] {
            [] => Int::ZERO,
            [word] => Int::from(if self.negative { -i128::from(word) } else { i128::from(word) }),
            _ => {
                let halves: SmallVec<[u32; 64]> =
                    self.words.iter().flat_map(|&w| [w as u32, (w >> 32) as u32]).collect();
                let magnitude = BigInt::from(BigUint::from_slice(&halves));
                Int::from(if self.negative { -magnitude } else { magnitude })
            }
        }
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
        let rest = match self.words[..] {
            [word] => modulus.reduce(word.into()),
            _ => {
                // Horner's rule on a double word, which cannot overflow because the modulus is below 2^63.
                let once = u128::from(modulus.reduce(1 << 64));
                let twice = u128::from(modulus.reduce(once << 64));
                let step = |sum: u128, &word| (sum >> 64) * twice + u128::from(sum as u64) * once + u128::from(word);
                modulus.reduce(self.words.iter().rfold(0, step))
            }
        };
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
        let overflow = accumulate(words, short, long);
        match (opposed, overflow) {
            (false, false) => {}
            (false, true) => self.words.push(1),
            (true, false) => words.iter_mut().for_each(|word| *word = !*word),
            (true, true) => {
                // The words hold p - s - 1.
                carry_into(words, 1);
                self.negative = negative;
            }
        }
        let length = self.words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        self.words.truncate(length);
    }
}

/// `sum += short * long`, where the product fits. Tells whether the sum overflowed, which it can only once.
#[inline]
fn accumulate(sum: &mut [u64], short: &[u64], long: &[u64]) -> bool {
    let mut overflow = false;
    for (shift, &factor) in short.iter().enumerate() {
        let (low, high) = sum[shift..].split_at_mut(long.len());
        let mut carry = 0;
        for (word, &other) in low.iter_mut().zip(long) {
            let wide = u128::from(factor) * u128::from(other) + u128::from(*word) + u128::from(carry);
            (*word, carry) = (wide as u64, (wide >> 64) as u64);
        }
        overflow |= carry_into(high, carry);
    }
    overflow
}

#[inline]
fn carry_into(words: &mut [u64], mut carry: u64) -> bool {
    for word in words {
        let (sum, overflow) = word.overflowing_add(carry);
        *word = sum;
        if !overflow {
            return false;
        }
        carry = 1;
    }
    true
}

#[cfg(test)]
mod tests {
    use ctd_poly::internal::Random;

    use super::*;

    #[test]
    fn sums_of_products_and_residues_are_those_of_int() {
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
                assert_eq!(fast.residue(modulus), fast.to_int().residue(modulus));
            }
        }
    }
}
