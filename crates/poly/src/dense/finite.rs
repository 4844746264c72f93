//! The arithmetic of a finite field whose elements are words.

use crate::modulus::Modulus;
use crate::random::Random;

/// A finite field. Its elements are the words below its order, and those below its characteristic are the residues.
pub(crate) trait Finite: Copy {
    /// An element as stored for [`dot`](Self::dot).
    type Lane: Copy + Default;
    /// The lengths given to [`dot`](Self::dot) are multiples of this.
    const BLOCK: usize = 1;

    fn order(self) -> u64;
    fn prime(self) -> Modulus;
    fn add(self, a: u64, b: u64) -> u64;
    fn sub(self, a: u64, b: u64) -> u64;
    fn mul(self, a: u64, b: u64) -> u64;
    /// `1 / a`; 0 for 0.
    fn invert(self, a: u64) -> u64;
    fn lane(a: u64) -> Self::Lane;
    /// The scalar product, over the shorter length.
    fn dot(self, a: &[Self::Lane], b: &[Self::Lane]) -> u64;

    /// What [`mul_prepared`](Self::mul_prepared) needs to know about a factor that is used many times.
    fn prepare(self, _factor: u64) -> u64 {
        0
    }

    #[inline]
    fn mul_prepared(self, a: u64, factor: u64, _prepared: u64) -> u64 {
        self.mul(a, factor)
    }

    /// Replaces `a` by a non-zero multiple of `c[0] * a + (c[1] + c[2] * x) * b`, cut to its length.
    fn eliminate(self, a: &mut [u64], b: &[u64], c: [u64; 3]) {
        combine(a, b, |v| (0..3).fold(0, |sum, i| self.add(sum, self.mul(c[i], v[i]))));
    }

    #[inline]
    fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `1, base, base^2, ...`
    fn powers(self, base: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(1), move |&power| Some(self.mul(power, base)))
    }

    /// A random element other than 0.
    fn pick(self, random: &mut Random) -> u64 {
        1 + random.below(self.order() - 1)
    }
}

/// A field that takes scalar products of plain words.
pub(crate) trait Wide: Finite<Lane = u64> {}

impl<F: Finite<Lane = u64>> Wide for F {}

/// Replaces each `a[i]` by a function of `a[i]`, `b[i]` and `b[i - 1]`.
#[inline]
fn combine(a: &mut [u64], b: &[u64], sum: impl Fn([u64; 3]) -> u64) {
    let Some((first, rest)) = a.split_first_mut() else { return };
    *first = sum([*first, b[0], 0]);
    rest.iter_mut().zip(&b[1..]).zip(b).for_each(|((a, &b), &below)| *a = sum([*a, b, below]));
}

/// Sums and products also serve a modulus that is not prime.
impl Finite for Modulus {
    type Lane = u64;

    #[inline]
    fn order(self) -> u64 {
        self.get()
    }

    #[inline]
    fn prime(self) -> Modulus {
        self
    }

    #[inline]
    fn add(self, a: u64, b: u64) -> u64 {
        Modulus::add(self, a, b)
    }

    #[inline]
    fn sub(self, a: u64, b: u64) -> u64 {
        Modulus::sub(self, a, b)
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        Modulus::mul(self, a, b)
    }

    fn invert(self, a: u64) -> u64 {
        if a == 1 { 1 } else { self.inverse(a).unwrap_or(0) }
    }

    #[inline]
    fn lane(a: u64) -> u64 {
        a
    }

    #[inline]
    fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let (mut sum, mut carries) = (0_u128, 0_u64);
        for (&a, &b) in a.iter().zip(b) {
            let carry;
            (sum, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            carries += u64::from(carry);
        }
        if carries > 0 {
            sum = u128::from(self.reduce(u128::from(carries) << 64 | sum >> 64)) << 64 | u128::from(sum as u64);
        }
        self.reduce(sum)
    }

    #[inline]
    fn prepare(self, factor: u64) -> u64 {
        Modulus::prepare(self, factor)
    }

    #[inline]
    fn mul_prepared(self, a: u64, factor: u64, prepared: u64) -> u64 {
        Modulus::mul_prepared(self, a, factor, prepared)
    }

    fn eliminate(self, a: &mut [u64], b: &[u64], c: [u64; 3]) {
        let sum = |v: [u64; 3]| (0..3).map(|i| u128::from(c[i]) * u128::from(v[i])).sum::<u128>();
        match Montgomery::new(self) {
            Some(reducer) => combine(a, b, |v| reducer.reduce(sum(v))),
            None => combine(a, b, |v| self.reduce(sum(v))),
        }
    }
}

/// Montgomery's reduction (1985), which is quicker than the plain one but divides by 2^64.
#[derive(Clone, Copy)]
pub(super) struct Montgomery {
    modulus: Modulus,
    /// The inverse of the modulus, modulo 2^64.
    inverse: u64,
}

impl Montgomery {
    /// For an odd modulus below 2^62.
    #[inline]
    pub(super) fn new(modulus: Modulus) -> Option<Self> {
        let n = modulus.get();
        let inverse = (0..4).fold(n.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2_u64.wrapping_sub(n.wrapping_mul(x))));
        (n % 2 == 1 && n >> 62 == 0).then_some(Self { modulus, inverse })
    }

    /// For a sum of up to four products.
    #[inline]
    fn reduce(self, x: u128) -> u64 {
        let multiple = u128::from((x as u64).wrapping_mul(self.inverse)) * u128::from(self.modulus.get());
        self.modulus.sub((x >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    pub(super) fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }
}

/// A prime field so small that vector instructions multiply eight pairs of elements at once.
#[derive(Clone, Copy)]
pub(crate) struct Tiny {
    p: u32,
    /// `2^32 / p`, rounded down.
    reciprocal: u32,
}

impl Tiny {
    /// Scalar products of up to 2^14 pairs then fit 32 bits.
    const BOUND: u64 = 512;

    pub(crate) fn new(prime: u64) -> Option<Self> {
        (prime < Self::BOUND)
            .then(|| Self { p: prime as u32, reciprocal: u32::MAX / prime as u32 + u32::from(prime == 2) })
    }

    #[inline]
    fn reduce(self, x: u32) -> u64 {
        let rest = x - ((u64::from(x) * u64::from(self.reciprocal)) >> 32) as u32 * self.p;
        rest.min(rest.wrapping_sub(self.p)).into()
    }
}

impl Finite for Tiny {
    type Lane = i16;
    const BLOCK: usize = 16;

    #[inline]
    fn order(self) -> u64 {
        self.p.into()
    }

    fn prime(self) -> Modulus {
        Modulus::new(self.order())
    }

    #[inline]
    fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.order()))
    }

    #[inline]
    fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.order() - b)
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce((a * b) as u32)
    }

    fn invert(self, a: u64) -> u64 {
        if a <= 1 { a } else { self.pow(a, self.order() - 2) }
    }

    #[inline]
    fn lane(a: u64) -> i16 {
        a as i16
    }

    #[inline]
    fn dot(self, a: &[i16], b: &[i16]) -> u64 {
        let length = a.len().min(b.len()) & !(Self::BLOCK - 1);
        let products = a[..length].iter().zip(&b[..length]).map(|(&a, &b)| i32::from(a) * i32::from(b));
        self.reduce(products.fold(0, i32::wrapping_add) as u32)
    }

    fn eliminate(self, a: &mut [u64], b: &[u64], c: [u64; 3]) {
        // The sums stay below 2^20, where a reciprocal rounded up gives the exact quotient.
        let product = |a: u64, b: u64| u64::from(a as u32) * u64::from(b as u32);
        combine(a, b, |v| {
            let sum = product(c[0], v[0]) + product(c[1], v[1]) + product(c[2], v[2]);
            sum - product(product(sum, u64::from(self.reciprocal) + 1) >> 32, self.order())
        });
    }
}
