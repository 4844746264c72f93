//! Hensel lifting from a prime to a high power of it, one word-sized digit at a time.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::dense::euclid::inverse_modulo;
use crate::dense::univariate::{Divisor, mul, product, sub, trimmed};
use crate::modulus::Modulus;
use crate::{Context, Error, Int, Result};

/// A monic polynomial: for each coefficient, its digits from the lowest.
type Digits = Vec<Vec<u64>>;

/// Monic polynomials whose product is a constant multiple of a given one modulo `modulus`.
pub(super) struct Lifted {
    pub(super) modulus: BigInt,
    pub(super) factors: Vec<Vec<BigInt>>,
}

/// Lifts the coprime monic factors of `f` modulo `prime`, sorted by degree, to a modulus of at least `2^bits`.
pub(super) fn lift(f: &[Int], prime: Modulus, factors: &[Vec<u64>], bits: u64, cx: &Context) -> Result<Lifted> {
    // Two words hold a sum of products of digits over all coefficients and places.
    let room = (124 - (f.len() as u64 * (bits / 16 + 64)).ilog2()) / 2;
    let exponent = (1_u64 << room).ilog(prime.get()).max(1);
    let base = Modulus::new(prime.get().pow(exponent));
    let first = Lifter { prime, base: prime, places: exponent as usize, cx }.run(f, factors)?;
    let first: Vec<Vec<u64>> = first.factors.iter().map(|g| g.iter().filter_map(BigInt::to_u64).collect()).collect();
    Lifter { prime, base, places: bits.div_ceil(base.get().ilog2().into()) as usize, cx }.run(f, &first)
}

struct Lifter<'a> {
    prime: Modulus,
    /// A power of the prime.
    base: Modulus,
    places: usize,
    cx: &'a Context,
}

impl Lifter<'_> {
    /// Lifts factors that are known modulo the base.
    fn run(&self, f: &[Int], factors: &[Vec<u64>]) -> Result<Lifted> {
        let base = BigInt::from(self.base.get());
        let modulus = base.pow(self.places as u32);
        let inverse = inverse_by_newton(&f[f.len() - 1].big(), self.base, &modulus);
        let split = |c: &Int| {
            self.cx.check()?;
            let mut rest = (&*c.big() * &inverse).mod_floor(&modulus);
            let mut next = || {
                let digit;
                (rest, digit) = rest.div_rem(&base);
                digit.to_u64().unwrap_or(0)
            };
            Ok((0..self.places).map(|_| next()).collect())
        };
        let digits = f.iter().map(split).collect::<Result<Digits>>()?;
        Ok(Lifted { factors: self.halves(&digits, factors)?, modulus })
    }

    /// Splits `f` into two products of about equal degree, and then each of those.
    fn halves(&self, f: &Digits, factors: &[Vec<u64>]) -> Result<Vec<Vec<BigInt>>> {
        if factors.len() == 1 {
            let join = |digits: &Vec<u64>| digits.iter().rev().fold(BigInt::ZERO, |sum, d| sum * self.base.get() + d);
            return Ok(vec![f.iter().map(join).collect()]);
        }
        let mut degree = 0;
        let half = factors.iter().take_while(|g| (degree += g.len() - 1, 2 * degree < f.len()).1).count();
        let (left, right) = factors.split_at(half.clamp(1, factors.len() - 1));
        let parts = self.pair(f, &product(self.base, left), &product(self.base, right))?;
        let work = ((f.len() * self.places) as f64).powi(2) / 16.0;
        let lifted = self.cx.each(2, work, &|i, cx| Lifter { cx, ..*self }.halves(&parts[i], [left, right][i]))?;
        Ok(lifted.into_iter().flatten().collect())
    }

    /// The inverse of `h` modulo `g` and the base.
    fn inverse(&self, h: &[u64], g: &[u64], modulo_g: &Divisor<Modulus>) -> Result<Vec<u64>> {
        let reduced = |a: &[u64]| trimmed(a.iter().map(|c| c % self.prime.get()).collect());
        let h = modulo_g.remainder(h.to_vec());
        let inverse = inverse_modulo(self.prime, &reduced(&h), &reduced(g), self.cx)?;
        let mut inverse = inverse.ok_or(Error::Internal("factors to be lifted were not coprime"))?;
        for _ in 0..self.base.get().ilog(self.prime.get()).next_power_of_two().ilog2() {
            self.cx.check()?;
            inverse = modulo_g.mul(&inverse, &sub(self.base, vec![2], &modulo_g.mul(&h, &inverse)));
        }
        Ok(inverse)
    }

    /// The two factors of `f` whose lowest digits are `g0` and `h0`.
    fn pair(&self, f: &Digits, g0: &[u64], h0: &[u64]) -> Result<[Digits; 2]> {
        let (base, modulo_g) = (self.base, Divisor::new(self.base, g0));
        let inverse = self.inverse(h0, g0, &modulo_g)?;
        let [mut g, mut h] = [g0, h0].map(|a| vec![vec![0; self.places]; a.len()]);
        // What the digits so far contribute to the present place of the product.
        let mut sums = vec![0_u128; f.len()];
        let (mut left, mut right) = (g0.to_vec(), h0.to_vec());
        for place in 0..self.places {
            if place > 0 {
                for (i, a) in g[..g0.len() - 1].iter().enumerate() {
                    for (sum, b) in sums[i..].iter_mut().zip(&h[..h0.len() - 1]) {
                        let pairs = a[1..place].iter().zip(b[1..place].iter().rev());
                        *sum += pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
                    }
                    self.cx.charge(place * h.len() / 2)?;
                }
                let error =
                    trimmed(f.iter().zip(&sums).map(|(c, &sum)| base.sub(c[place], base.reduce(sum))).collect());
                left = modulo_g.mul(&modulo_g.remainder(error.clone()), &inverse);
                right = modulo_g.quotient(sub(base, error, &mul(base, &left, h0)));
                add_product(&mut sums, g0, &right);
            }
            self.cx.charge(2 * g0.len() * f.len())?;
            add_product(&mut sums, &left, h0);
            g.iter_mut().zip(&left).chain(h.iter_mut().zip(&right)).for_each(|(digits, &digit)| digits[place] = digit);
            sums.iter_mut().for_each(|sum| *sum /= u128::from(base.get()));
        }
        Ok([g, h])
    }
}

fn add_product(sums: &mut [u128], a: &[u64], b: &[u64]) {
    for (i, &a) in a.iter().enumerate() {
        sums[i..].iter_mut().zip(b).for_each(|(sum, &b)| *sum += u128::from(a) * u128::from(b));
    }
}

/// The inverse of `a`, which is coprime to `base`, modulo a power of `base`.
fn inverse_by_newton(a: &BigInt, base: Modulus, modulus: &BigInt) -> BigInt {
    let mut inverse = BigInt::from(base.inverse(Int::from(a.clone()).residue(base)).unwrap_or(0));
    let mut reached = BigInt::from(base.get());
    while reached < *modulus {
        reached = reached.pow(2).min(modulus.clone());
        inverse = (&inverse * (2_u8 - a * &inverse % &reached)).mod_floor(&reached);
    }
    inverse
}
