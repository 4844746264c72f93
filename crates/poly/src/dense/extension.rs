//! Extensions of a prime field that has too few points to evaluate at.

use std::sync::Arc;

use super::{Finite, factor};
use crate::modulus::Modulus;
use crate::random::Random;
use crate::{Context, Result};

/// The greatest order that gets tables of logarithms, which take some 20 ms to fill at this size.
const TABULATED: u64 = 1 << 18;
/// No larger field is asked for, so that the next power of the prime fits a word.
const ENOUGH: u64 = 1 << 31;

/// Evaluates `$body` with `$field` bound to a field of characteristic `$prime` with about `$size` elements or more.
macro_rules! with_field {
    ($prime:expr, $size:expr, $cx:expr, |$field:ident| $body:expr) => {
        match $crate::dense::Extension::with_order($prime, $size, $cx)? {
            Some(extension) => {
                let $field = &*extension;
                $body
            }
            None => {
                let $field = $prime;
                $body
            }
        }
    };
}
pub(crate) use with_field;

/// The field `F_p[t] / m(t)`. An element is the value at `t = p` of its polynomial.
pub(crate) struct Extension {
    prime: Modulus,
    order: u64,
    /// `t^k` as a polynomial of degree below `k`, with all `k` coefficients.
    top: Vec<u64>,
    /// The powers of `t` through two periods, and the logarithms to base `t`; empty in a large field.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
}

impl Extension {
    /// The least extension with `size` elements; `None` if the prime field will do.
    pub(crate) fn with_order(prime: Modulus, size: u64, cx: &Context) -> Result<Option<Arc<Self>>> {
        let size = size.min(ENOUGH);
        if prime.get() >= size {
            return Ok(None);
        }
        let degree = (size - 1).ilog(prime.get()) + 1;
        cx.cached((prime, degree), |cx| Ok((Arc::new(Self::new(prime, degree, cx)?), 0))).map(Some)
    }

    fn new(prime: Modulus, degree: u32, cx: &Context) -> Result<Self> {
        let (order, mut random) = (prime.get().pow(degree), Random::new(0));
        loop {
            cx.check()?;
            let top: Vec<u64> = (0..degree).map(|_| random.below(prime.get())).collect();
            let minimal: Vec<u64> = top.iter().map(|&c| prime.neg(c)).chain([1]).collect();
            if factor::degrees(prime.get(), &minimal, cx)?.is_some_and(|degrees| degrees.len() == 1) {
                let mut field = Self { prime, order, top, powers: Vec::new(), logarithms: Vec::new() };
                if order > TABULATED || field.tabulate() {
                    return Ok(field);
                }
            }
        }
    }

    /// Fills the tables, if `t` generates the multiplicative group.
    fn tabulate(&mut self) -> bool {
        let (t, period) = (self.prime.get(), self.order - 1);
        let mut divisors = (1..=period.isqrt()).filter(|d| period % d == 0).flat_map(|d| [d, period / d]);
        if divisors.any(|d| d < period && self.pow(t, d) == 1) {
            return false;
        }
        let powers: Vec<u32> = Finite::powers(&*self, t).take(period as usize).map(|power| power as u32).collect();
        self.logarithms = vec![0; self.order as usize];
        powers.iter().zip(0..).for_each(|(&power, exponent)| self.logarithms[power as usize] = exponent);
        self.powers = powers.repeat(2);
        true
    }

    fn digits(&self, mut a: u64) -> impl Iterator<Item = u64> {
        (0..self.top.len()).map(move |_| {
            let digit = a % self.prime.get();
            a /= self.prime.get();
            digit
        })
    }

    fn join(&self, digits: impl Iterator<Item = u64>) -> u64 {
        digits.fold((0, 1), |(sum, place), digit| (sum + digit * place, place * self.prime.get())).0
    }

    fn long_product(&self, a: u64, b: u64) -> u64 {
        let (p, k) = (self.prime.get(), self.top.len());
        if p == 2 {
            let minimal = self.join(self.top.iter().copied()) | self.order;
            let step = |sum: u64, bit: usize| (sum << 1) ^ ((sum >> (k - 1)) * minimal) ^ ((b >> bit & 1) * a);
            return (0..k).rev().fold(0, step);
        }
        // `p^(k - 1)` is below `ENOUGH`, so `k <= 20` and no sum overflows.
        let (mut left, mut sums) = ([0; 20], [0; 40]);
        left.iter_mut().zip(self.digits(a)).for_each(|(slot, digit)| *slot = digit);
        for (i, digit) in self.digits(b).enumerate().filter(|&(_, digit)| digit != 0) {
            sums[i..].iter_mut().zip(&left[..k]).for_each(|(sum, a)| *sum += a * digit);
        }
        for i in (0..k - 1).rev() {
            let digit = sums[i + k] % p;
            sums[i..].iter_mut().zip(&self.top).for_each(|(sum, c)| *sum += c * digit);
        }
        self.join(sums[..k].iter().map(|sum| sum % p))
    }
}

impl Finite for &Extension {
    type Lane = u64;

    fn order(self) -> u64 {
        self.order
    }

    fn prime(self) -> Modulus {
        self.prime
    }

    #[inline]
    fn add(self, a: u64, b: u64) -> u64 {
        let p = self.prime.get();
        if p == 2 || a == 0 || b == 0 {
            return a ^ b;
        }
        if self.powers.is_empty() {
            return self.join(self.digits(a).zip(self.digits(b)).map(|(a, b)| self.prime.add(a, b)));
        }
        // `a + b = b * (a / b + 1)`, and adding 1 changes the last digit only.
        let ratio = self.mul(a, self.invert(b)) as u32;
        self.mul(b, if (ratio + 1).is_multiple_of(p as u32) { u64::from(ratio) + 1 - p } else { u64::from(ratio) + 1 })
    }

    #[inline]
    fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, if self.prime.get() == 2 { b } else { self.mul(b, self.prime.get() - 1) })
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        if a == 0 || b == 0 {
            0
        } else if self.powers.is_empty() {
            self.long_product(a, b)
        } else {
            self.powers[(self.logarithms[a as usize] + self.logarithms[b as usize]) as usize].into()
        }
    }

    #[inline]
    fn invert(self, a: u64) -> u64 {
        if a == 0 || self.powers.is_empty() {
            self.pow(a, self.order - 2)
        } else {
            self.powers[self.order as usize - 1 - self.logarithms[a as usize] as usize].into()
        }
    }

    fn lane(a: u64) -> u64 {
        a
    }

    fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        a.iter().zip(b).fold(0, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
    }
}
