//! The primes of the vector arithmetic, and integers from their residues.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::Lanes;
use crate::modulus::{Modulus, is_prime};
use crate::{Context, Int, Result};

/// Each prime has roots of unity of the order `1 << TWOS`.
pub(super) const TWOS: u32 = 24;
/// With more primes than this, quadratic remaindering loses to the arithmetic of long integers.
const MOST_PRIMES: usize = 1 << 13;
/// No prime has fewer bits.
const PRIME_BITS: f64 = 48.9;
/// Residues in one block of remaindering, to stay in the second-level cache.
const BLOCK: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(crate) struct Prime {
    pub(crate) lanes: Lanes,
    /// A root of unity of the order `1 << TWOS`.
    pub(super) root: u64,
    /// The inverse of the product of the primes before this one.
    pub(super) garner: f64,
}

/// The first primes of one fixed list.
pub(crate) struct Primes(Vec<Prime>);

fn candidates(below: u64) -> impl Iterator<Item = Modulus> {
    (1..below >> TWOS).rev().map(|k| (k << TWOS) + 1).filter(|&n| is_prime(n)).map(Modulus::new)
}

impl Primes {
    /// The number of primes that determine an integer below `2^bits` in absolute value, if there are enough.
    pub(crate) fn needed(bits: f64) -> Option<usize> {
        Some(((bits + 3.0) / PRIME_BITS).ceil() as usize).filter(|&count| count <= MOST_PRIMES)
    }

    /// The nanoseconds that [`combine`](Self::combine) takes for each of so many integers, and their storing.
    pub(crate) fn combining_cost(count: usize, integers: f64) -> f64 {
        let count = count as f64;
        count * count * (0.6 + 3.0 / integers) + 4.0 * count + if count > 1.0 { 40.0 } else { 8.0 }
    }

    pub(crate) fn first(count: usize, cx: &Context) -> Result<Self> {
        // Each prime with its root and Garner's factor. No lock guards them, since `fork()` could leave it held.
        static KNOWN: [[AtomicU64; 3]; MOST_PRIMES] = [const { [const { AtomicU64::new(0) }; 3] }; MOST_PRIMES];
        let mut primes: Vec<Prime> = Vec::with_capacity(count);
        for [known, root, garner] in KNOWN.get(..count).ok_or(crate::Error::TooLarge)? {
            if known.load(Acquire) == 0 {
                cx.check()?;
                let last = primes.last().map_or(Lanes::BOUND, |prime| prime.lanes.modulus().get());
                let p = candidates(last).next().ok_or(crate::Error::TooLarge)?;
                let generator = (2..p.get()).find(|&g| p.pow(g, p.get() / 2) != 1).unwrap_or(0);
                let product = primes.iter().fold(1, |product, q| p.mul(product, q.lanes.modulus().get() - p.get()));
                root.store(p.pow(generator, p.get() >> TWOS), Relaxed);
                garner.store(p.inverse(product).unwrap_or(0), Relaxed);
                known.store(p.get(), Release);
            }
            let lanes = Lanes::new(Modulus::new(known.load(Acquire)));
            primes.push(Prime { lanes, root: root.load(Relaxed), garner: lanes.lane(garner.load(Relaxed)) });
        }
        Ok(Self(primes))
    }

    pub(crate) fn get(&self, index: usize) -> Prime {
        self.0[index]
    }

    /// Visits the place, the sign and the limbs of each non-zero integer with these residues, a row for each prime.
    ///
    /// Garner's digits are at most 3/4 of their radix, so they spell any integer below an eighth of the product
    /// of the primes, and the highest gives the sign.
    pub(crate) fn combine(
        &self,
        rows: &[&[f64]],
        cx: &Context,
        visit: &mut dyn FnMut(usize, bool, &[u64]),
    ) -> Result<()> {
        let (count, length) = (rows.len(), rows[0].len());
        let width = (BLOCK / count).clamp(16, 256).min(length).max(1);
        let (mut digits, mut sum) = (vec![0.0; count * width], vec![0.0; width]);
        let (mut places, mut limbs) = (Vec::with_capacity(width), Vec::with_capacity(count));
        let radices: Vec<u64> = self.0[..count].iter().map(|prime| prime.lanes.modulus().get()).collect();
        let mut unread = (0..length).filter(|&place| rows.iter().any(|row| row[place] != 0.0));
        loop {
            places.clear();
            places.extend(unread.by_ref().take(width));
            let width = places.len();
            if width == 0 {
                return Ok(());
            }
            for (i, (row, Prime { lanes: f, garner, .. })) in rows.iter().zip(&self.0).enumerate() {
                let (known, next) = digits.split_at_mut(i * width);
                next.iter_mut().zip(&places).for_each(|(digit, &place)| *digit = row[place]);
                if i > 0 {
                    sum[..width].copy_from_slice(&known[(i - 1) * width..]);
                    for l in (0..i - 1).rev() {
                        f.scale_add(&mut sum[..width], (radices[l] - radices[i]) as i64 as f64, &known[l * width..]);
                    }
                    f.add_scaled(&mut sum[..width], -1.0, next);
                    f.scale(&mut sum[..width], -garner);
                    next[..width].copy_from_slice(&sum[..width]);
                }
                cx.charge((i + 1) * width)?;
            }
            for (lane, &place) in places.iter().enumerate() {
                let column = (0..count).rev().map(|i| (digits[i * width + lane] as i64, radices[i]));
                visit(place, spell(column, &mut limbs), &limbs);
                cx.charge(count * count)?;
            }
        }
    }

    /// The integers with these residues.
    pub(crate) fn integers(&self, rows: &[&[f64]], cx: &Context) -> Result<Vec<Int>> {
        let mut integers = vec![Int::ZERO; rows[0].len()];
        self.combine(rows, cx, &mut |place, negative, limbs| integers[place] = Int::from_limbs(negative, limbs))?;
        Ok(integers)
    }
}

/// Sets `limbs` to the absolute value of signed digits with their radices, highest first. Tells if it is negative.
#[inline]
fn spell(digits: impl Iterator<Item = (i64, u64)>, limbs: &mut Vec<u64>) -> bool {
    limbs.clear();
    let mut sign = 0;
    for (digit, radix) in digits {
        if sign == 0 {
            sign = digit.signum();
        }
        let mut carry = digit * sign;
        for limb in limbs.iter_mut() {
            let total = (u128::from(*limb) * u128::from(radix)) as i128 + i128::from(carry);
            (*limb, carry) = (total as u64, (total >> 64) as i64);
        }
        if carry != 0 {
            limbs.push(carry as u64);
        }
    }
    sign < 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_prime_is_long_enough() {
        let last = candidates(Lanes::BOUND).nth(MOST_PRIMES).unwrap();
        assert!((last.get() as f64).log2() > PRIME_BITS);
    }
}
