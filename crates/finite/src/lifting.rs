//! Rows of fractions with one denominator, from their images. What comes out is congruent to every image, and no more
//! than a guess.
//!
//! The denominator is found a factor at a time, from the entries that the factors so far leave fractional. So where
//! the first entries have short denominators, the primes need only cover the numerators.

use ctd_poly::internal::fraction;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, Context, Int, Result};
use num_traits::{One, Signed};

use crate::word::{Prime, kernels};

/// A number or a fraction is believed once the modulus is this many bits longer.
const SPARE_BITS: u64 = 32;
/// The length of a digit, that of a narrow prime.
const DIGIT: u32 = 28;
/// The entries that one thread takes at a time.
const SHARE: usize = 64;

/// The images of one row.
#[derive(Default)]
pub(crate) struct Images {
    primes: Vec<Prime>,
    rows: Vec<Vec<u32>>,
}

impl Images {
    pub(crate) fn push(&mut self, prime: Prime, row: Vec<u32>) {
        self.primes.push(prime);
        self.rows.push(row);
    }

    pub(crate) fn len(&self) -> usize {
        self.primes.len()
    }

    /// A lower bound on the binary logarithm of the modulus.
    pub(crate) fn bits(&self) -> f64 {
        self.primes.iter().map(|prime| prime.bits()).sum()
    }

    /// How many primes to add before the next try: an even number, to keep threads busy.
    pub(crate) fn growth(&self) -> usize {
        (self.len() / 10 + 1).next_multiple_of(2)
    }

    /// The row times a positive integer that clears its denominators, if it seems to be known.
    pub(crate) fn lift(&self, cx: &Context) -> Result<Option<Vec<Int>>> {
        let Some(length) = self.rows.first().map(Vec::len) else { return Ok(None) };
        let (mut remainders, mut lifted) = (Remainders::new(&self.primes, cx)?, Vec::with_capacity(length));
        // The entries before this one were found with a smaller denominator.
        let mut settled = 0;
        while lifted.len() < length {
            // The longer the denominator has held, the more entries are tried at once.
            let end = length.min(lifted.len() + 1 + (lifted.len() - settled) / 2);
            for value in remainders.entries(&self.rows, lifted.len()..end, cx)? {
                if remainders.is_short(&value) {
                    lifted.push(value);
                    continue;
                }
                let Some((numerator, factor)) = remainders.fraction(&value, cx)? else { return Ok(None) };
                remainders.scale(&factor.into());
                settled = lifted.len();
                lifted.push(numerator);
                break;
            }
        }
        lifted.splice(..settled, remainders.entries(&self.rows, 0..settled, cx)?);
        Ok(lifted.iter().all(|value| remainders.is_short(value)).then(|| lifted.into_iter().map(Int::from).collect()))
    }
}

/// Chinese remaindering as a product of matrices: an entry is a sum of multiples of the cofactors of the primes.
struct Remainders<'a> {
    primes: &'a [Prime],
    modulus: BigInt,
    /// For each prime, the denominator over its cofactor.
    weights: Vec<u32>,
    /// For each place of a digit, that of every cofactor.
    digits: Vec<u32>,
}

impl<'a> Remainders<'a> {
    fn new(primes: &'a [Prime], cx: &Context) -> Result<Self> {
        let count = primes.len();
        let mut whole = vec![1];
        for prime in primes {
            let mut carry = 0;
            for digit in &mut whole {
                carry += u64::from(*digit) * u64::from(prime.get());
                (*digit, carry) = (carry as u32 % (1 << DIGIT), carry >> DIGIT);
            }
            whole.push(carry as u32);
        }
        let (mut weights, mut digits) = (Vec::new(), vec![0; count * count]);
        for (i, prime) in primes.iter().enumerate() {
            cx.charge(10 * count)?;
            let (p, mut rest, mut cofactor) = (u64::from(prime.get()), u64::from(whole[count]), 0);
            for place in (0..count).rev() {
                rest = rest << DIGIT | u64::from(whole[place]);
                let digit = rest / p;
                (digits[place * count + i], rest) = (digit as u32, rest % p);
                cofactor = prime.reduce(u64::from(cofactor) << DIGIT | digit);
            }
            weights.push(prime.invert(cofactor));
        }
        Ok(Self { primes, modulus: spell(whole.into_iter().map(u128::from)), weights, digits })
    }

    fn scale(&mut self, factor: &Int) {
        self.weights.iter_mut().zip(self.primes).for_each(|(w, prime)| *w = prime.mul(*w, prime.residue(factor)));
    }

    /// Those entries times the denominator, each with about the least absolute value.
    fn entries(&self, rows: &[Vec<u32>], places: std::ops::Range<usize>, cx: &Context) -> Result<Vec<BigInt>> {
        let count = self.primes.len();
        let entry = |place: usize| {
            let terms = self.primes.iter().zip(&self.weights).zip(rows);
            let factors: Vec<u32> = terms.map(|((prime, &weight), row)| prime.mul(weight, row[place])).collect();
            let turns: f64 = factors.iter().zip(self.primes).map(|(&c, p)| f64::from(c) / f64::from(p.get())).sum();
            let sums = self.digits.chunks_exact(count).map(|digits| kernels::dot(digits, &factors, true));
            spell(sums) - &self.modulus * turns.round() as u64
        };
        let shares = cx.map_if(false, places.clone().step_by(SHARE), |start, cx| {
            let own = start..places.end.min(start + SHARE);
            cx.charge(own.len() * (count * count / 12 + 20 * count + 100))?;
            Ok(own.map(entry).collect::<Vec<_>>())
        })?;
        Ok(shares.into_iter().flatten().collect())
    }

    fn is_short(&self, value: &BigInt) -> bool {
        value.bits() + SPARE_BITS <= self.modulus.bits()
    }

    /// A short fraction with this residue, those with a short denominator first.
    fn fraction(&self, value: &BigInt, cx: &Context) -> Result<Option<(BigInt, BigInt)>> {
        let length = self.modulus.bits();
        let shorter =
            std::iter::successors(Some(SPARE_BITS), |bits| Some(3 * bits)).take_while(|bits| 2 * bits < length);
        for bottom_bits in shorter.chain([length / 2]) {
            let (top, bottom) = fraction(value.magnitude(), self.modulus.magnitude(), length - bottom_bits, cx)?;
            if top.bits() + bottom.bits() + SPARE_BITS <= length && !bottom.is_one() {
                return Ok(Some((if value.is_negative() { -top } else { top }, bottom)));
            }
        }
        Ok(None)
    }
}

/// The number with these digits, lowest first, which may be too long for their places.
fn spell(sums: impl Iterator<Item = u128>) -> BigInt {
    let (mut halves, mut carry, mut pending, mut held) = (Vec::with_capacity(sums.size_hint().0 + 4), 0, 0, 0);
    for sum in sums.chain([0; 4]) {
        carry += sum;
        pending |= (carry as u64 % (1 << DIGIT)) << held;
        (carry, held) = (carry >> DIGIT, held + DIGIT);
        if held >= 32 {
            halves.push(pending as u32);
            (pending, held) = (pending >> 32, held - 32);
        }
    }
    halves.push(pending as u32);
    BigInt::from_slice(BigInt::one().sign(), &halves)
}

#[cfg(test)]
mod tests {
    use ctd_poly::internal::Random;

    use super::*;
    use crate::word::Primes;

    #[test]
    fn planted_fractions_come_back_over_one_denominator() {
        let (cx, mut random) = (Context::new(), Random::new(1));
        for words in [1, 2, 9, 70] {
            let mut draw = |words: u64| (0..words).fold(BigInt::from(-1), |n, _| (n << 64) + random.word());
            let mut planted: Vec<Int> = (0..150).map(|i| (draw(words) << (i % 7 * 9) as usize).into()).collect();
            (planted[0], planted[5]) = ((-draw(words) << 60_u32).into(), Int::ZERO);
            let (mut primes, mut images) = (Primes::default(), Images::default());
            let lifted = loop {
                let prime = primes.next().unwrap();
                images.push(prime, prime.scaled(&prime.residues(&planted), prime.invert(prime.residue(&planted[0]))));
                if let Some(lifted) = images.lift(&cx).unwrap() {
                    break lifted;
                }
            };
            assert!(lifted.iter().zip(&planted).all(|(a, b)| a * &planted[0] == b * &lifted[0]));
            assert!(!lifted[0].is_zero() && images.bits() < (128 * words + 250) as f64);
        }
    }
}
