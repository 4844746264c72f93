//! The inner loops on residues of 32 bits and sums of 64, each in a plain form and one for AVX2.
//!
//! Both forms are safe code. What is unsafe is to call the second on a processor that lacks the instructions.
#![allow(unsafe_code)]

/// The rows that are eliminated together.
pub(crate) const LANES: usize = 8;
/// The products of numbers below 2^28 that add up in a word.
const RUN: usize = 256;

/// One column of [`LANES`] rows.
pub(crate) type Lanes = [u64; LANES];

/// Defines a function that calls its namesake in `wide` if the processor allows, and else that in `plain`.
macro_rules! dispatched {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub(crate) fn $name($($argument: $type),*) $(-> $result)? {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                // SAFETY: the function is safe code, and its one feature has just been detected.
                return unsafe { wide::$name($($argument),*) };
            }
            plain::$name($($argument),*)
        }
    )*};
}

dispatched! {
    /// The exact scalar product, as far as the shorter row goes. The entries of narrow rows are below 2^28.
    fn dot(a: &[u32], b: &[u32], is_narrow: bool) -> u128;
    /// The scalar products of four narrow rows with a shorter one, whose length is a multiple of 8.
    fn dots(rows: [&[u32]; 4], b: &[u32]) -> [u128; 4];
    /// `row += factor * other` modulo `p`, by Shoup's method.
    fn add_scaled(row: &mut [u32], factor: u32, other: &[u32], p: u32);
    /// `sums += factor * row`, less the `excess` where a sum reaches 2^63.
    fn accumulate(sums: &mut [u64], factor: u32, row: &[u32], excess: Option<u64>);
    /// The same in each lane, for a row that has these `values` in these `columns`.
    fn scatter(sums: &mut [Lanes], factors: &Lanes, columns: &[u32], values: &[u32], excess: Option<u64>);
    /// Replaces each `high * 2^32 + low` by `high * radix + low`.
    fn fold(sums: &mut [u64], radix: u32);
}

mod plain {
    use super::{Lanes, RUN};

    #[inline(always)]
    fn product(a: u32, b: u32) -> u64 {
        u64::from(a) * u64::from(b)
    }

    #[inline(always)]
    fn relieved(sum: u64, excess: u64) -> u64 {
        sum - if (sum as i64) < 0 { excess } else { 0 }
    }

    #[inline(always)]
    pub(super) fn dot(a: &[u32], b: &[u32], is_narrow: bool) -> u128 {
        let run = |(a, b): (&[u32], &[u32])| a.iter().zip(b).map(|(&a, &b)| product(a, b)).sum::<u64>();
        let length = if is_narrow { RUN } else { 4 };
        a.chunks(length).zip(b.chunks(length)).map(run).map(u128::from).sum()
    }

    pub(super) fn dots(rows: [&[u32]; 4], b: &[u32]) -> [u128; 4] {
        rows.map(|row| dot(row, b, true))
    }

    #[inline(always)]
    pub(super) fn add_scaled(row: &mut [u32], factor: u32, other: &[u32], p: u32) {
        let prepared = ((u64::from(factor) << 32) / u64::from(p)) as u32;
        for (a, &b) in row.iter_mut().zip(other) {
            let quotient = (product(b, prepared) >> 32) as u32;
            let rest = b.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(p));
            let sum = a.wrapping_add(rest.min(rest.wrapping_sub(p)));
            *a = sum.min(sum.wrapping_sub(p));
        }
    }

    #[inline(always)]
    pub(super) fn accumulate(sums: &mut [u64], factor: u32, row: &[u32], excess: Option<u64>) {
        let pairs = sums.iter_mut().zip(row);
        match excess {
            None => pairs.for_each(|(sum, &c)| *sum += product(factor, c)),
            Some(excess) => pairs.for_each(|(sum, &c)| *sum = relieved(*sum + product(factor, c), excess)),
        }
    }

    pub(super) fn scatter(sums: &mut [Lanes], factors: &Lanes, columns: &[u32], values: &[u32], excess: Option<u64>) {
        let factors = factors.map(|factor| factor as u32);
        for (&column, &c) in columns.iter().zip(values) {
            accumulate(&mut sums[column as usize], c, &factors, excess);
        }
    }

    #[inline(always)]
    pub(super) fn fold(sums: &mut [u64], radix: u32) {
        sums.iter_mut().for_each(|sum| *sum = product((*sum >> 32) as u32, radix) + u64::from(*sum as u32));
    }
}

#[cfg(target_arch = "x86_64")]
mod wide {
    use std::arch::x86_64::{
        __m256i, _mm256_add_epi64 as add, _mm256_and_si256 as and, _mm256_cmpgt_epi64 as greater,
        _mm256_extract_epi64 as extract, _mm256_mul_epu32 as mul, _mm256_set1_epi32, _mm256_set1_epi64x,
        _mm256_setr_epi32, _mm256_setr_epi64x, _mm256_setzero_si256 as zero, _mm256_srli_epi64 as shift,
        _mm256_sub_epi64 as sub,
    };

    use super::{Lanes, RUN, plain};

    #[inline]
    #[target_feature(enable = "avx2")]
    fn of_halves(a: &[u32; 8]) -> __m256i {
        let at = |i: usize| a[i] as i32;
        _mm256_setr_epi32(at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn of_words(a: &[u64]) -> __m256i {
        _mm256_setr_epi64x(a[0] as i64, a[1] as i64, a[2] as i64, a[3] as i64)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn words(a: __m256i) -> [u64; 4] {
        [extract::<0>(a) as u64, extract::<1>(a) as u64, extract::<2>(a) as u64, extract::<3>(a) as u64]
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn total(a: __m256i) -> u64 {
        let [a, b, c, d] = words(a);
        a.wrapping_add(b).wrapping_add(c).wrapping_add(d)
    }

    /// The sums of neighbouring products.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn products(a: &[u32; 8], b: &[u32; 8]) -> __m256i {
        let (a, b) = (of_halves(a), of_halves(b));
        add(mul(a, b), mul(shift::<32>(a), shift::<32>(b)))
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn dot(a: &[u32], b: &[u32], is_narrow: bool) -> u128 {
        let length = a.len().min(b.len());
        let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<8>(), b[..length].as_chunks::<8>());
        let mut sum = a_rest.iter().zip(b_rest).map(|(&a, &b)| u128::from(u64::from(a) * u64::from(b))).sum();
        if is_narrow {
            for (a, b) in a.chunks(RUN / 8).zip(b.chunks(RUN / 8)) {
                sum += u128::from(total(a.iter().zip(b).fold(zero(), |run, (a, b)| add(run, products(a, b)))));
            }
            return sum;
        }
        // The sum of the low halves is short, so it follows from the wrapped sum and that of the high halves.
        let (mut wrapped, mut high) = (zero(), zero());
        for (a, b) in a.iter().zip(b) {
            let products = products(a, b);
            (wrapped, high) = (add(wrapped, products), add(high, shift::<32>(products)));
        }
        let high = total(high);
        sum + (u128::from(high) << 32) + u128::from(total(wrapped).wrapping_sub(high << 32))
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn dots(rows: [&[u32]; 4], b: &[u32]) -> [u128; 4] {
        let (b, mut sums) = (b.as_chunks::<8>().0, [0; 4]);
        for (run, b) in b.chunks(RUN / 2).enumerate() {
            let part = |row: usize| &rows[row].as_chunks::<8>().0[run * RUN / 2..][..b.len()];
            let (parts, mut runs) = ([part(0), part(1), part(2), part(3)], [zero(); 4]);
            for (i, b) in b.iter().enumerate() {
                for (run, part) in runs.iter_mut().zip(parts) {
                    *run = add(*run, products(&part[i], b));
                }
            }
            for (sum, run) in sums.iter_mut().zip(runs) {
                *sum += words(run).into_iter().map(u128::from).sum::<u128>();
            }
        }
        sums
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn scatter(sums: &mut [Lanes], factors: &Lanes, columns: &[u32], values: &[u32], excess: Option<u64>) {
        let (low, high) = (of_words(&factors[..4]), of_words(&factors[4..]));
        macro_rules! each {
            ($finish:expr) => {
                for (&column, &c) in columns.iter().zip(values) {
                    let (sum, c) = (&mut sums[column as usize], _mm256_set1_epi32(c as i32));
                    let (a, b) = (add(of_words(&sum[..4]), mul(low, c)), add(of_words(&sum[4..]), mul(high, c)));
                    sum[..4].copy_from_slice(&words($finish(a)));
                    sum[4..].copy_from_slice(&words($finish(b)));
                }
            };
        }
        match excess.map(|excess| _mm256_set1_epi64x(excess as i64)) {
            None => each!(|sum| sum),
            Some(excess) => each!(|sum| sub(sum, and(greater(zero(), sum), excess))),
        }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn add_scaled(row: &mut [u32], factor: u32, other: &[u32], p: u32) {
        plain::add_scaled(row, factor, other, p);
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn accumulate(sums: &mut [u64], factor: u32, row: &[u32], excess: Option<u64>) {
        plain::accumulate(sums, factor, row, excess);
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn fold(sums: &mut [u64], radix: u32) {
        plain::fold(sums, radix);
    }
}

#[cfg(test)]
mod tests {
    use ctd_poly::Field;
    use ctd_poly::internal::Random;

    use super::*;
    use crate::word::Prime;

    #[test]
    fn both_twins_agree_with_long_arithmetic() {
        let mut random = Random::new(1);
        for (p, length) in [2, 65521, (1 << 28) - 57, (1 << 31) - 1].into_iter().zip([5, 77, 2203, 1003]) {
            let prime = Prime::of(Field::new(p).unwrap()).unwrap();
            // Most numbers lie at the top of the range.
            let mut draw = |i: usize| (p - 1 - random.below(if i.is_multiple_of(9) { p } else { 2 })) as u32;
            let [a, b] = [(); 2].map(|()| (0..length).map(&mut draw).collect::<Vec<_>>());
            let exact: u128 = a.iter().zip(&b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
            assert_eq!([dot(&a, &b, p < 1 << 28), plain::dot(&a, &b, p < 1 << 28)], [exact; 2]);
            if p < 1 << 28 {
                let (rows, short) = ([0, 1, 2, 3].map(|start| &a[start..]), &b[..(length - 3) / 8 * 8]);
                assert_eq!([dots(rows, short), plain::dots(rows, short)], [rows.map(|row| dot(row, short, true)); 2]);
            }
            let expected = |times: u64| -> Vec<u32> {
                let term = |b: u32| u64::from(b) * u64::from(a[1]) % p * times;
                a.iter().zip(&b).map(|(&a, &b)| ((u64::from(a) + term(b)) % p) as u32).collect()
            };
            for kernel in [add_scaled, plain::add_scaled] {
                let mut row = a.clone();
                kernel(&mut row, a[1], &b, p as u32);
                assert_eq!(row, expected(1));
            }
            let columns: Vec<u32> = (0..length as u32).collect();
            for (kernel, dense) in [scatter, plain::scatter].into_iter().zip([accumulate, plain::accumulate]) {
                let mut lanes: Vec<Lanes> = a.iter().map(|&a| [a.into(); LANES]).collect();
                let mut sums: Vec<u64> = a.iter().map(|&a| a.into()).collect();
                for step in 1..=3 * Prime::TERMS {
                    kernel(&mut lanes, &[a[1].into(); LANES], &columns, &b, prime.excess());
                    dense(&mut sums, a[1], &b, prime.excess());
                    if step.is_multiple_of(Prime::TERMS) {
                        prime.fold(lanes.as_flattened_mut());
                        prime.fold(&mut sums);
                    }
                }
                assert!(lanes.iter().zip(&sums).all(|(lanes, &sum)| *lanes == [sum; LANES]));
                assert!(sums.iter().map(|&sum| prime.reduce(sum)).eq(expected(3 * Prime::TERMS as u64)));
            }
        }
    }
}
