//! Rational numbers from their residues: Chinese remaindering and Wang's rational reconstruction.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use crate::modulus::Modulus;
use crate::{Context, Int, Result, int_gcd, natural};

/// A fraction is believed once the modulus is this many bits longer than its two parts together.
const SPARE_BITS: u64 = 24;
/// The same for a numerator over the denominator found so far, which then needs no search.
const SPARE_INTEGER_BITS: u64 = 40;

/// A vector known modulo a growing product of primes.
#[derive(Clone, Debug)]
pub struct Lifting {
    /// The words of each entry, as many as those of the modulus.
    values: Vec<Vec<u64>>,
    modulus: Vec<u64>,
}

impl Lifting {
    /// A vector of this length, of which nothing is known.
    pub fn new(length: usize) -> Self {
        Self { values: vec![vec![0]; length], modulus: vec![1] }
    }

    /// Takes in the residues modulo a new prime.
    pub fn add(&mut self, prime: Modulus, residues: &[u64]) {
        let residue = |words: &[u64]| natural::residue(words.iter().copied(), prime);
        let Some(scale) = prime.inverse(residue(&self.modulus)) else { return };
        let mut product = vec![0; self.modulus.len() + 1];
        natural::add_product(&mut product, &[prime.get()], &self.modulus);
        product.truncate(natural::length(&product));
        for (value, &target) in self.values.iter_mut().zip(residues) {
            let digit = prime.mul(prime.sub(target, residue(value)), scale);
            value.resize(self.modulus.len() + 1, 0);
            natural::add_product(value, &[digit], &self.modulus);
            value.truncate(product.len());
        }
        self.modulus = product;
    }

    /// Short fractions with these residues, if there are any, times their common denominator. They are only a guess.
    pub fn fractions(&self, cx: &Context) -> Result<Option<Vec<Int>>> {
        let values = self.values.iter().map(|value| natural::to_big(value).into());
        fractions(values, &natural::to_big(&self.modulus).into(), cx)
    }
}

/// The same as [`Lifting::fractions`], for residues in `0..modulus`.
pub(crate) fn fractions(
    values: impl Iterator<Item = BigInt>,
    modulus: &BigInt,
    cx: &Context,
) -> Result<Option<Vec<Int>>> {
    let half = modulus.bits().saturating_sub(SPARE_BITS) / 2;
    let (mut numerators, mut denominator) = (Vec::<BigInt>::new(), BigInt::one());
    for value in values {
        cx.charge(100 + (modulus.bits() as usize / 64).pow(2))?;
        let mut numerator = value * &denominator % modulus;
        if numerator.bits() + 1 >= modulus.bits() {
            numerator -= modulus;
        }
        if numerator.bits() + SPARE_INTEGER_BITS > modulus.bits() && numerator.bits() > half {
            let residue = numerator.mod_floor(modulus);
            let (top, bottom) = int_gcd::fraction(residue.magnitude(), modulus.magnitude(), half, cx)?;
            denominator *= &bottom;
            if top.bits() + bottom.bits() + SPARE_BITS > modulus.bits() || denominator.bits() > 2 * half {
                return Ok(None);
            }
            numerators.iter_mut().for_each(|earlier| *earlier *= &bottom);
            numerator = top;
        }
        numerators.push(numerator);
    }
    Ok(Some(numerators.into_iter().map(Int::from).collect()))
}
