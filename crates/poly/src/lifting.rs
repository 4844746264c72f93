//! Rational numbers from their residues: Chinese remaindering and Wang's rational reconstruction.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::modulus::Modulus;
use crate::{Context, Int, Result, int_gcd};

/// A fraction is believed once the modulus is this many bits longer than its two parts together.
const SPARE_BITS: u64 = 24;

/// A vector known modulo a growing product of primes.
#[derive(Clone, Debug)]
pub struct Lifting {
    values: Vec<BigInt>,
    modulus: BigInt,
}

impl Lifting {
    /// A vector of this length, of which nothing is known.
    pub fn new(length: usize) -> Self {
        Self { values: vec![BigInt::zero(); length], modulus: BigInt::one() }
    }

    /// A vector with these residues in `0..modulus`.
    pub(crate) fn known(values: Vec<BigInt>, modulus: BigInt) -> Self {
        Self { values, modulus }
    }

    /// Takes in the residues modulo a new prime.
    pub fn add(&mut self, prime: Modulus, residues: &[u64]) {
        let residue = |n: &BigInt| {
            n.iter_u64_digits().rfold(0, |rest, limb| prime.reduce(u128::from(rest) << 64 | u128::from(limb)))
        };
        let Some(scale) = prime.inverse(residue(&self.modulus)) else { return };
        for (value, &target) in self.values.iter_mut().zip(residues) {
            *value += &self.modulus * prime.mul(prime.sub(target, residue(value)), scale);
        }
        self.modulus *= prime.get();
    }

    /// Short fractions with these residues, if there are any, times their common denominator. They are only a guess.
    pub fn fractions(&self, cx: &Context) -> Result<Option<Vec<Int>>> {
        let half = self.modulus.bits().saturating_sub(SPARE_BITS) / 2;
        let (mut numerators, mut denominator) = (Vec::<BigInt>::new(), BigInt::one());
        for value in &self.values {
            cx.check()?;
            let mut numerator = value * &denominator % &self.modulus;
            if numerator.bits() + 1 >= self.modulus.bits() {
                numerator -= &self.modulus;
            }
            if numerator.bits() + SPARE_BITS + 16 > self.modulus.bits() && numerator.bits() > half {
                let (top, bottom) = reconstruct(numerator.mod_floor(&self.modulus), &self.modulus, half, cx)?;
                denominator *= &bottom;
                if top.bits() + bottom.bits() + SPARE_BITS > self.modulus.bits() || denominator.bits() > 2 * half {
                    return Ok(None);
                }
                numerators.iter_mut().for_each(|earlier| *earlier *= &bottom);
                numerator = top;
            }
            numerators.push(numerator);
        }
        Ok(Some(numerators.into_iter().map(Int::from).collect()))
    }
}

/// The first remainder of Euclid's algorithm with at most `bits` bits, over its cofactor, which is positive.
fn reconstruct(residue: BigInt, modulus: &BigInt, bits: u64, cx: &Context) -> Result<(BigInt, BigInt)> {
    let (mut r0, mut r1, mut t0, mut t1) = (modulus.clone(), residue, BigInt::zero(), BigInt::one());
    while r1.bits() > bits {
        cx.check()?;
        let head = |n: &BigInt| i64::try_from(n >> r0.bits().saturating_sub(62)).unwrap_or(0);
        if let Some([p, q, r, s]) = int_gcd::cosequence(head(&r0), head(&r1)).filter(|_| r1.bits() > bits + 64) {
            (r0, r1) = (&r0 * p + &r1 * q, &r0 * r + &r1 * s);
            (t0, t1) = (&t0 * p + &t1 * q, &t0 * r + &t1 * s);
        } else {
            let (quotient, rest) = r0.div_rem(&r1);
            let next = t0 - quotient * &t1;
            (r0, r1, t0, t1) = (r1, rest, t1, next);
        }
    }
    Ok(if t1.is_negative() { (-r1, -t1) } else { (r1, t1) })
}
