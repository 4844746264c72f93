//! Integer gcds. Lehmer's algorithm takes some thirty bits a pass, where num-bigint's own takes one or two.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

pub(crate) fn words(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    if small == 0 { large } else { num_integer::gcd(small, large % small) }
}

/// Algorithm 4.5.2 L of Knuth's second volume.
pub(crate) fn lehmer(a: &BigUint, b: &BigUint) -> BigUint {
    let (large, small) = if a < b { (b, a) } else { (a, b) };
    if small.is_zero() {
        return large.clone();
    }
    let (mut a, mut b) = (small.to_u64_digits(), (large % small).to_u64_digits());
    while b.len() > 1 {
        b.resize(a.len(), 0);
        let (top, shift) = (a.len() - 1, a[a.len() - 1].leading_zeros());
        let head = |n: &[u64]| ((u128::from(n[top]) << 64 | u128::from(n[top - 1])) << shift >> 66) as i64;
        match cosequence(head(&a), head(&b)) {
            Some(matrix) => apply(matrix, &mut a, &mut b),
            None => (b, a) = ((number(&a) % number(&b)).to_u64_digits(), b),
        }
        for limbs in [&mut a, &mut b] {
            limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
        }
    }
    match b.first() {
        None => number(&a),
        Some(&word) => words(word, (number(&a) % word).to_u64().unwrap_or(0)).into(),
    }
}

fn number(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

/// The steps of Euclid's algorithm that the leading 62 bits of two numbers determine, as a matrix.
pub(crate) fn cosequence(mut x: i64, mut y: i64) -> Option<[i64; 4]> {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        (p, q, r, s, x, y) = (r, s, p - quotient * r, q - quotient * s, y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}

fn apply(matrix: [i64; 4], a: &mut [u64], b: &mut [u64]) {
    let [p, q, r, s] = matrix.map(i128::from);
    let (mut first, mut second) = (0_i128, 0_i128);
    for (x, y) in a.iter_mut().zip(b) {
        first += p * i128::from(*x) + q * i128::from(*y);
        second += r * i128::from(*x) + s * i128::from(*y);
        (*x, *y) = (first as u64, second as u64);
        first >>= 64;
        second >>= 64;
    }
}
