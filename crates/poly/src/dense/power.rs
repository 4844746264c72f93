//! Powers modulo a polynomial.

use super::Finite;
use super::univariate::{Divisor, trimmed};
use crate::modulus::Modulus;
use crate::{Context, Result};

/// Below this, a word holds the product of two residues.
const HALF_WORD: u64 = 1 << 32;

/// For a positive exponent and a reduced base.
pub(super) fn power<F: Finite>(base: &[u64], exponent: u64, modulus: &Divisor<F>, cx: &Context) -> Result<Vec<u64>> {
    let mut power = base.to_vec();
    for bit in (0..exponent.ilog2()).rev() {
        cx.charge(2 * power.len().pow(2))?;
        power = modulus.mul(&power, &power);
        if exponent >> bit & 1 == 1 {
            power = modulus.mul(&power, base);
        }
    }
    Ok(power)
}

/// `(x + c)^exponent` modulo a monic `a` of degree 2 or more.
///
/// Most proofs of irreducibility take these in a low degree, where allocations and reductions would be the cost.
pub(super) fn linear_power<F: Finite>(f: F, c: u64, exponent: u64, a: &[u64], cx: &Context) -> Result<Vec<u64>> {
    let m = f.prime();
    Ok(match if f.order() == m.get() { a.len() - 1 } else { 0 } {
        2 => short_power::<2>(m, c, exponent, a),
        3 => short_power::<3>(m, c, exponent, a),
        4 => short_power::<4>(m, c, exponent, a),
        5 | 6 => short_power::<6>(m, c, exponent, a),
        7..=10 => short_power::<10>(m, c, exponent, a),
        _ => power(&[c, 1], exponent, &Divisor::new(f, a), cx)?,
    })
}

/// [`linear_power`] on the stack, over a prime field and for a degree up to `N`.
fn short_power<const N: usize>(m: Modulus, c: u64, exponent: u64, a: &[u64]) -> Vec<u64> {
    let n = a.len() - 1;
    let times_linear = |p: [u64; N], c: u64| -> [u64; N] {
        let top = u128::from(m.neg(p[n - 1]));
        let term = |i: usize| top * u128::from(a[i]) + u128::from(p[i]) * u128::from(c);
        std::array::from_fn(
            |i| if i < n { m.reduce(term(i) + u128::from(if i > 0 { p[i - 1] } else { 0 })) } else { 0 },
        )
    };
    // The remainders of `x^n`, `x^(n + 1)` and so on.
    let mut fold = std::array::from_fn(|i| u64::from(i == n - 1));
    let folds: [[u64; N]; N] = std::array::from_fn(|_| {
        fold = times_linear(fold, 0);
        fold
    });
    let add = |sum: &mut u128, x: u64, y: u64| {
        *sum += if m.get() < HALF_WORD { u128::from(x * y) } else { m.mul(x, y).into() };
    };
    let mut power: [u64; N] = std::array::from_fn(|i| [c, 1].get(i).copied().unwrap_or(0));
    for bit in (0..exponent.ilog2()).rev() {
        let mut square = [[0; N]; 2];
        let square = square.as_flattened_mut();
        for (i, &x) in power.iter().enumerate() {
            (0..N).for_each(|j| add(&mut square[i + j], x, power[j]));
        }
        for (j, fold) in folds[..n - 1].iter().enumerate() {
            let high = m.reduce(square[n + j]);
            (0..N).for_each(|i| add(&mut square[i], high, fold[i]));
        }
        power = std::array::from_fn(|i| if i < n { m.reduce(square[i]) } else { 0 });
        if exponent >> bit & 1 == 1 {
            power = times_linear(power, c);
        }
    }
    trimmed(power.to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_short_power_is_the_plain_one() {
        let (cx, mut random) = (Context::new(), Random::new(1));
        for m in [2, 3, 509, (1 << 31) - 1, (1 << 32) - 5, (1 << 63) - 25].map(Modulus::new) {
            for n in 2..=10 {
                let a: Vec<u64> = (0..n).map(|_| random.below(m.get())).chain([1]).collect();
                for (c, exponent) in [(0, 1), (1, 2), (0, m.get()), (random.below(m.get()), 1 + random.below(1 << 40))]
                {
                    assert_eq!(
                        linear_power(m, c, exponent, &a, &cx),
                        power(&[c, 1], exponent, &Divisor::new(m, &a), &cx)
                    );
                }
            }
        }
    }
}
