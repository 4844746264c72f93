//! Residues modulo a prime below 2^49 as floating-point numbers, in loops that the compiler vectorizes.
//!
//! Every number is an integer, and no result is rounded: a fused multiply-add recovers the low half of a product
//! (van der Hoeven, Lecerf and Quintin, "Modular SIMD arithmetic in Mathemagix", 2016). The rounded quotient of a
//! product of at most `k p^2`, with `k < 4`, is off by at most `1/2 + k/8`, which bounds the result in units of `p`.
//! The loops take numbers up to `p` in absolute value and give numbers up to `3p/4`, so only 0 stands for 0.

use crate::modulus::Modulus;

/// Adding and subtracting this rounds a number below 2^51 to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The arithmetic modulo one prime.
#[derive(Clone, Copy)]
pub(crate) struct Lanes {
    modulus: Modulus,
    p: f64,
    inverse: f64,
    /// Whether the processor has AVX2 and FMA. Only [`new`](Self::new) sets this.
    #[cfg(target_arch = "x86_64")]
    extended: bool,
}

/// Defines loops as methods of [`Lanes`], each compiled twice from one safe body: plainly, and for AVX2 and FMA.
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident($f:ident $(, $argument:ident: $type:ty)*) $body:block)*) => {
        impl Lanes {$(
            $(#[$doc])*
            #[inline]
            #[allow(unsafe_code)]
            pub(crate) fn $name(&self $(, $argument: $type)*) {
                #[inline(never)]
                fn plain($f: &Lanes $(, $argument: $type)*) {
                    let $f = *$f;
                    $body
                }
                #[cfg(target_arch = "x86_64")]
                if self.is_extended() {
                    #[target_feature(enable = "avx2,fma")]
                    fn extended($f: &Lanes $(, $argument: $type)*) {
                        let $f = *$f;
                        $body
                    }
                    // SAFETY: the function is safe code, and `Lanes::new` has detected both features.
                    return unsafe { extended(self $(, $argument)*) };
                }
                plain(self $(, $argument)*)
            }
        )*}
    };
}
pub(super) use kernels;

impl Lanes {
    /// The primes are below this.
    pub(crate) const BOUND: u64 = 1 << 49;
    /// The nanoseconds of one product in a long row, the unit of the cost estimates.
    pub(crate) const STEP: f64 = 0.4;

    /// Whether this processor fuses products and sums. Otherwise the loops are right, but too slow to choose.
    pub(crate) fn are_quick() -> bool {
        #[cfg(target_arch = "x86_64")]
        return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        #[cfg(not(target_arch = "x86_64"))]
        cfg!(target_arch = "aarch64")
    }

    /// For an odd prime below [`BOUND`](Self::BOUND).
    pub(crate) fn new(modulus: Modulus) -> Self {
        let p = modulus.get() as f64;
        Self {
            modulus,
            p,
            inverse: p.recip(),
            #[cfg(target_arch = "x86_64")]
            extended: Self::are_quick(),
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(super) fn is_extended(&self) -> bool {
        self.extended
    }

    /// The same arithmetic without the processor's extensions.
    #[cfg(test)]
    pub(super) fn plain(self) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            extended: false,
            ..self
        }
    }

    pub(crate) fn modulus(&self) -> Modulus {
        self.modulus
    }

    /// The number of least absolute value for a residue in `0..p`.
    #[inline]
    pub(crate) fn lane(&self, residue: u64) -> f64 {
        let p = self.modulus.get() as i64;
        (residue as i64 - if residue as i64 > p / 2 { p } else { 0 }) as f64
    }

    /// The residue in `0..p` of a number below `p` in absolute value.
    pub(crate) fn residue(&self, lane: f64) -> u64 {
        (if lane < 0.0 { lane + self.p } else { lane }) as u64
    }

    #[inline(always)]
    fn quotient(self, a: f64) -> f64 {
        a.mul_add(self.inverse, ROUNDER) - ROUNDER
    }

    /// At most `p/2 + 1` in absolute value, for `a` up to `8p`.
    #[inline(always)]
    pub(super) fn reduced(self, a: f64) -> f64 {
        (-self.quotient(a)).mul_add(self.p, a)
    }

    #[inline(always)]
    pub(super) fn times(self, a: f64, b: f64) -> f64 {
        let high = a * b;
        (-self.quotient(high)).mul_add(self.p, high) + a.mul_add(b, -high)
    }

    #[inline(always)]
    fn times_plus(self, a: f64, b: f64, c: f64) -> f64 {
        let high = a * b;
        (-self.quotient(high + c)).mul_add(self.p, high) + (a.mul_add(b, -high) + c)
    }

    /// The first `count` powers of a residue, from the zeroth on.
    pub(crate) fn powers(&self, mut base: u64, count: usize) -> Vec<f64> {
        let mut powers = Vec::with_capacity(count);
        powers.push(1.0);
        while powers.len() < count {
            let known = powers.len();
            powers.extend_from_within(..known.min(count - known));
            self.scale(&mut powers[known..], self.lane(base));
            base = self.modulus.mul(base, base);
        }
        powers
    }

    /// `row *= base^exponent`, lane by lane.
    pub(crate) fn mul_power(&self, row: &mut [f64], base: &[f64], exponent: usize) {
        if exponent <= 3 {
            return (0..exponent).for_each(|_| self.mul(row, base));
        }
        let mut square = base.to_vec();
        self.mul(&mut square, base);
        self.mul_power(row, &square, exponent / 2);
        self.mul_power(row, base, exponent % 2);
    }

    /// Inverts every lane, by one inversion and a tree of products. `false` if a lane is 0.
    pub(crate) fn invert(&self, row: &mut [f64], scratch: &mut [f64]) -> bool {
        if let [lane] = row {
            return self.modulus.inverse(self.residue(*lane)).map(|inverse| *lane = self.lane(inverse)).is_some();
        }
        let (low, high) = row.split_at_mut(row.len().div_ceil(2));
        let (products, scratch) = scratch.split_at_mut(low.len());
        products.copy_from_slice(low);
        self.mul(products, high);
        let invertible = self.invert(products, scratch);
        self.cross(low, high, products);
        low[high.len()..].copy_from_slice(&products[high.len()..]);
        invertible
    }

    /// The room that [`invert`](Self::invert) needs for a row of this length.
    pub(crate) fn scratch(length: usize) -> Vec<f64> {
        vec![0.0; length + usize::BITS as usize]
    }
}

// Every loop stops at the end of its shortest row.
kernels! {
    /// `row *= other`.
    fn mul(f, row: &mut [f64], other: &[f64]) {
        for (a, &b) in row.iter_mut().zip(other) {
            *a = f.times(*a, b);
        }
    }

    /// `(a, b) = (b, a) * factors`.
    fn cross(f, a: &mut [f64], b: &mut [f64], factors: &[f64]) {
        for ((a, b), &c) in a.iter_mut().zip(b).zip(factors) {
            (*a, *b) = (f.times(*b, c), f.times(*a, c));
        }
    }

    /// `row *= c`.
    fn scale(f, row: &mut [f64], c: f64) {
        for a in row {
            *a = f.times(*a, c);
        }
    }

    /// `row += c * other`.
    fn add_scaled(f, row: &mut [f64], c: f64, other: &[f64]) {
        for (a, &b) in row.iter_mut().zip(other) {
            *a = f.times_plus(b, c, *a);
        }
    }

    /// `row = row * c + other`, a step of Horner's rule.
    fn scale_add(f, row: &mut [f64], c: f64, other: &[f64]) {
        for (a, &b) in row.iter_mut().zip(other) {
            *a = f.times_plus(*a, c, b);
        }
    }

    /// `row = a + c * b`.
    fn set_sum(f, row: &mut [f64], a: &[f64], c: f64, b: &[f64]) {
        for ((sum, &a), &b) in row.iter_mut().zip(a).zip(b) {
            *sum = f.times_plus(b, c, a);
        }
    }

    /// `row = (a - b) * c`.
    fn set_difference(f, row: &mut [f64], a: &[f64], b: &[f64], c: f64) {
        for ((difference, &a), &b) in row.iter_mut().zip(a).zip(b) {
            *difference = f.times(a - b, c);
        }
    }

    /// `rows -= factors * others`, where each of the rows is as long as `factors`.
    fn sub_products(f, rows: &mut [f64], factors: &[f64], others: &[f64]) {
        if let [c] = factors {
            return f.add_scaled(rows, -c, others);
        }
        for (row, other) in rows.chunks_exact_mut(factors.len()).zip(others.chunks_exact(factors.len())) {
            for ((a, &b), &c) in row.iter_mut().zip(other).zip(factors) {
                *a = f.times_plus(b, -c, *a);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modulus::primes_below;
    use crate::random::Random;

    #[test]
    fn both_twins_agree_with_word_arithmetic() {
        let mut random = Random::new(1);
        for prime in [Lanes::BOUND, 1 << 31, 100].into_iter().flat_map(|bound| primes_below(bound).take(1)) {
            let p = prime.get() as i64;
            // Half of the numbers lie at the ends of the range.
            let mut draw = |i: usize| {
                let size = p - 1 - random.below(if i.is_multiple_of(2) { 3 } else { p as u64 - 1 }) as i64;
                (if random.below(2) == 0 { size } else { -size }) as f64
            };
            let [a, b] = [(); 2].map(|()| (0..999).map(&mut draw).collect::<Vec<_>>());
            for f in [Lanes::new(prime), Lanes::new(prime).plain()] {
                let check = |kernel: &dyn Fn(&mut [f64]), expected: &dyn Fn(u64, u64) -> u64| {
                    let mut row = a.clone();
                    kernel(&mut row);
                    for ((&result, &a), &b) in row.iter().zip(&a).zip(&b) {
                        assert!(result.abs() <= 0.75 * p as f64 && result.fract() == 0.0);
                        assert_eq!(f.residue(result), expected(f.residue(a), f.residue(b)));
                    }
                };
                let (c, word) = (b[0], f.residue(b[0]));
                check(&|row| f.mul_power(row, &b, 13), &|a, b| prime.mul(a, prime.pow(b, 13)));
                check(&|row| f.scale(row, c), &|a, _| prime.mul(a, word));
                check(&|row| f.add_scaled(row, c, &b), &|a, b| prime.add(a, prime.mul(word, b)));
                check(&|row| f.scale_add(row, c, &b), &|a, b| prime.add(b, prime.mul(word, a)));
                check(&|row| f.set_sum(row, &a, c, &b), &|a, b| prime.add(a, prime.mul(word, b)));
                check(&|row| f.set_difference(row, &a, &b, c), &|a, b| prime.mul(prime.sub(a, b), word));
                check(&|row| f.sub_products(row, &b, &b), &|a, b| prime.sub(a, prime.mul(b, b)));
                check(&|row| assert!(f.invert(row, &mut Lanes::scratch(999))), &|a, _| prime.inverse(a).unwrap());
            }
        }
    }
}
