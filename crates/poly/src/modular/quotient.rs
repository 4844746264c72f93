//! Trial division of dense polynomials with long coefficients, by transforms modulo primes.
//!
//! Kronecker's substitution makes the polynomials univariate. Modulo a prime, the quotient of their values
//! interpolates a polynomial; if its degrees leave room for the divisor's, it is the exact quotient. The same then
//! holds over the integers, once the product of the primes exceeds both sides.

use num_bigint::BigInt;

use super::{Limbs, primes};
use crate::builder::Builder;
use crate::dense::euclid::spend;
use crate::dense::univariate::invert_all;
use crate::dense::{Finite, Transform};
use crate::modulus::Modulus;
use crate::random::Random;
use crate::{Context, Error, Int, Poly, Result, Var};

/// The longest transform: 64 MB a vector.
const LONGEST: u64 = 1 << 23;
/// Below this many pairs of terms, term-by-term division always wins.
const FEW_PAIRS: usize = 1 << 12;

/// The same as [`Poly::divide`].
pub(crate) fn trial_divide(a: &Poly, b: &Poly, cx: &Context) -> Result<Option<Poly>> {
    match Division::worthwhile(a, b) {
        Some(division) => division.run(cx),
        None => a.divide(b, cx),
    }
}

/// The same as [`Poly::divide_exactly`].
pub(crate) fn exact_quotient(a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
    trial_divide(a, b, cx)?.ok_or(Error::Internal("a known divisor did not divide"))
}

struct Division<'a> {
    a: &'a Poly,
    b: &'a Poly,
    /// Each variable, with the power that stands for it.
    places: Vec<(Var, usize)>,
    length: usize,
    /// The product of the primes gets this many bits.
    bits: u64,
}

impl<'a> Division<'a> {
    fn worthwhile(a: &'a Poly, b: &'a Poly) -> Option<Self> {
        let fits = || b.degrees().all(|(v, degree)| degree <= a.degree(v));
        if a.term_count() * b.term_count() < FEW_PAIRS || a.field().modulus().is_some() || !fits() {
            return None;
        }
        let (mut span, mut places, mut quotient_terms) = (1, Vec::new(), a.term_count() as f64);
        for (v, degree) in a.degrees() {
            places.push((v, span as usize));
            span = Some(span * (u64::from(degree) + 1)).filter(|&span| span <= LONGEST)?;
            quotient_terms *= f64::from(degree - b.degree(v) + 1) / f64::from(degree + 1);
        }
        let (long, short) = (a.coefficient_bits(), b.coefficient_bits());
        let (length, bits) = (span.next_power_of_two() as usize, long + u64::from(b.term_count().ilog2()) + 16);
        // Both costs in nanoseconds, as fitted on dense products in one to four variables.
        let pair = if long < 120 {
            1.5
        } else {
            6.0 + 1.3 * ((1 + short / 64) * (1 + long.saturating_sub(short) / 64)) as f64
        };
        let primes = bits.div_ceil(61) as f64;
        let by_transform = primes * (20_000.0 + 80.0 * length as f64 + 2.0 * primes * a.term_count() as f64);
        (by_transform < pair * quotient_terms * b.term_count() as f64).then_some(Self { a, b, places, length, bits })
    }

    fn exponents(&self, key: usize) -> impl Iterator<Item = (Var, u32)> {
        self.places.iter().map(move |&(v, place)| (v, (key / place) as u32 % (self.a.degree(v) + 1)))
    }

    fn run(&self, cx: &Context) -> Result<Option<Poly>> {
        let (a, b, mut random) = (self.a, self.b, Random::new(0));
        let inputs = [a, b].map(|p| {
            let keys =
                p.terms().map(|term| self.places.iter().map(|&(v, place)| term.exponent(v) as usize * place).sum());
            (keys.collect::<Vec<usize>>(), Limbs::new(p.scalars()))
        });
        let admits = |&key: &usize| self.exponents(key).all(|(v, e)| e + b.degree(v) <= a.degree(v));
        let keys: Vec<usize> = (0..(inputs[0].0[0] + 1).saturating_sub(inputs[1].0[0])).rev().filter(admits).collect();
        // Garner's algorithm: the digits of each coefficient, in the mixed radix of the primes.
        let count = self.bits.div_ceil(61) as usize;
        let (mut used, mut digits, mut work) = (Vec::<Modulus>::new(), vec![0; keys.len() * count], 0);
        for prime in primes(0, &mut random).take(count) {
            let Some(image) = self.image(prime, &inputs, &mut random, cx)? else { return a.divide(b, cx) };
            if image.iter().filter(|&&c| c != 0).count() != keys.iter().filter(|&&key| image[key] != 0).count() {
                return Ok(None);
            }
            let mut product = 1;
            let weights: Vec<u64> =
                used.iter().map(|p| (product, product = prime.mul(product, p.get() % prime.get())).0).collect();
            let inverse = prime.invert(product);
            for (&key, digits) in keys.iter().zip(digits.chunks_exact_mut(count)) {
                digits[used.len()] = prime.mul(prime.sub(image[key], prime.dot(digits, &weights)), inverse);
                spend(&mut work, count, cx)?;
            }
            used.push(prime);
        }
        let mut builder = Builder::with_layout(a.field(), a.layout());
        for (&key, digits) in keys.iter().zip(digits.chunks_exact(count)).filter(|(_, d)| d.iter().any(|&d| d != 0)) {
            builder.push(self.exponents(key), centred_value(digits, &used));
            spend(&mut work, count * count, cx)?;
        }
        let quotient = builder.finish();
        let product_bits = quotient.coefficient_bits() + b.coefficient_bits() + u64::from(b.term_count().ilog2()) + 1;
        if product_bits + 1 < 61 * count as u64 { Ok(Some(quotient)) } else { a.divide(b, cx) }
    }

    /// The polynomial whose values are the quotients; `None` if the divisor vanishes at one of the points.
    fn image(
        &self,
        prime: Modulus,
        inputs: &[(Vec<usize>, Limbs); 2],
        random: &mut Random,
        cx: &Context,
    ) -> Result<Option<Vec<u64>>> {
        let Some(transform) = Transform::new(prime, self.length) else { return Ok(None) };
        // The roots of unity themselves are roots of too many polynomials.
        let twist = prime.pick(random);
        let powers = |base: u64| {
            let prepared = prime.prepare(base);
            std::iter::successors(Some(1), move |&power| Some(prime.mul_prepared(power, base, prepared)))
        };
        let twists: Vec<u64> = powers(twist).take(inputs[0].0[0].max(inputs[1].0[0]) + 1).collect();
        let values = |(keys, limbs): &(Vec<usize>, Limbs)| {
            let mut dense = vec![0; self.length];
            keys.iter().zip(limbs.modulo(prime, cx)?).for_each(|(&key, c)| dense[key] = prime.mul(c, twists[key]));
            transform.forward(dense, self.length, cx)
        };
        let (mut quotient, mut divisor) = (values(&inputs[0])?, values(&inputs[1])?);
        if divisor.contains(&0) {
            return Ok(None);
        }
        for (quotient, divisor) in quotient.chunks_mut(1 << 12).zip(divisor.chunks_mut(1 << 12)) {
            cx.check()?;
            invert_all(prime, divisor);
            quotient.iter_mut().zip(divisor).for_each(|(q, inverse)| *q = prime.mul(*q, *inverse));
        }
        let twisted = transform.backward(quotient, cx)?;
        Ok(Some(twisted.into_iter().zip(powers(prime.invert(twist))).map(|(c, power)| prime.mul(c, power)).collect()))
    }
}

/// The number with these digits in a mixed radix, negative if the last digit is in the upper half.
fn centred_value(digits: &[u64], radices: &[Modulus]) -> Int {
    let negative = digits[digits.len() - 1] > radices[digits.len() - 1].get() / 2;
    let horner = |sum: BigInt, (&digit, radix): (&u64, &Modulus)| {
        sum * radix.get() + if negative { radix.get() - 1 - digit } else { digit }
    };
    let sum = digits.iter().zip(radices).rev().fold(BigInt::ZERO, horner);
    Int::from(if negative { !sum } else { sum })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Field, Ring};

    #[test]
    fn transforms_agree_with_long_division() {
        let (cx, ring) = (Context::new(), Ring::new(["x", "y"], Field::RATIONALS).unwrap());
        let b = ring.parse("(x - 1)*((2^40*x*y - 3^25*y + 5^17*x - 7^14)^12 + y)").unwrap();
        let a = ring.parse("(7^15*x*y + 2^41*y - 3^26*x + 5^18)^13").unwrap().mul(&b, &cx).unwrap();
        let nearly = &a + &ring.parse("x^3*y").unwrap();
        for (a, b, exact) in [(&a, &b, true), (&nearly, &b, false), (&a, &b.scale(&Int::from(11)), false)] {
            let quotient = Division::worthwhile(a, b).unwrap().run(&cx).unwrap();
            assert_eq!(quotient.is_some(), exact);
            assert_eq!(quotient, a.divide(b, &cx).unwrap());
        }
    }
}
