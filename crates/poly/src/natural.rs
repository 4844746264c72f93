//! Natural numbers as runs of words, lowest first, for the loops that must not allocate.

use num_bigint::BigUint;
use smallvec::SmallVec;

use crate::modulus::Modulus;

/// Up to this many words below the top two, dividing at each is quicker than preparing for Horner's rule.
const FEW_WORDS: usize = 2;

/// `sum += a * b`, where `sum` is as long as the factors together, or longer. Tells whether it overflowed.
///
/// The shorter factor should come first.
#[inline(always)]
pub fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let mut overflow = false;
    for (i, &x) in a.iter().enumerate() {
        let (low, high) = sum[i..].split_at_mut(b.len());
        let mut carry = 0;
        for (word, &y) in low.iter_mut().zip(b) {
            let total = u128::from(x) * u128::from(y) + u128::from(*word) + u128::from(carry);
            (*word, carry) = (total as u64, (total >> 64) as u64);
        }
        let total = u128::from(high[0]) + u128::from(carry) + u128::from(overflow);
        (high[0], overflow) = (total as u64, total >> 64 != 0);
    }
    for word in &mut sum[a.len() + b.len()..] {
        (*word, overflow) = word.overflowing_add(u64::from(overflow));
        if !overflow {
            break;
        }
    }
    overflow
}

/// The residue of the number with these words.
#[inline]
pub fn residue(mut words: impl DoubleEndedIterator<Item = u64> + ExactSizeIterator, modulus: Modulus) -> u64 {
    let top = u128::from(words.next_back().unwrap_or(0));
    let Some(second) = words.next_back() else { return modulus.reduce(top) };
    let top = top << 64 | u128::from(second);
    if words.len() <= FEW_WORDS {
        return words
            .rfold(modulus.reduce(top), |rest, word| modulus.reduce(u128::from(rest) << 64 | u128::from(word)));
    }
    // Horner's rule on a double word, which cannot overflow because the modulus is below 2^63.
    let once = u128::from(modulus.reduce(1 << 64));
    let twice = u128::from(modulus.reduce(once << 64));
    let step = |sum: u128, word| (sum >> 64) * twice + u128::from(sum as u64) * once + u128::from(word);
    modulus.reduce(words.rfold(top, step))
}

/// The length without the zeros on top.
#[inline]
pub fn length(words: &[u64]) -> usize {
    words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)
}

/// The number as num-bigint's type.
pub(crate) fn to_big(words: &[u64]) -> BigUint {
    let mut halves = SmallVec::<[u32; 64]>::from_elem(0, 2 * words.len());
    for (pair, &word) in halves.chunks_exact_mut(2).zip(words) {
        (pair[0], pair[1]) = (word as u32, (word >> 32) as u32);
    }
    BigUint::from_slice(&halves)
}
