//! Short exact forms: the roots of quadratics, and the real roots of binomials.

use ctd_poly::{Int, Poly};

/// Powers of the numbers up to this one are taken out of a radicand.
const SMALL_BASES: i128 = 1000;
/// A form with a greater number is not short.
const SHORT: i128 = 1_000_000_000;

/// `(offset + factor * radicand^(1/index)) / denominator`, in lowest terms. The root of a negative radicand is the
/// square root with a positive imaginary part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the formula names each part")]
pub struct Radical {
    pub offset: i128,
    pub factor: i128,
    pub radicand: i128,
    pub index: u32,
    pub denominator: i128,
}

impl Radical {
    /// The root of a normalized irreducible quadratic or binomial that has the radical with this sign, if it is short.
    pub(crate) fn of(minimal: &Poly, is_positive: bool) -> Option<Self> {
        let (index, sign) = (minimal.main_degree(), if is_positive { 1 } else { -1 });
        let coefficient = |e: u32| minimal.coefficient(0, e).leading_coefficient().to_i64().map(i128::from);
        let (a, b, c) = (coefficient(index)?, coefficient(1)?, coefficient(0)?);
        let (offset, mut radicand, denominator) = match index {
            2 => (-b, (b * b).checked_sub((a * c).checked_mul(4)?)?, 2 * a),
            _ if minimal.term_count() == 2 => (0, c.abs().checked_mul(a.checked_pow(index - 1)?)?, a),
            _ => return None,
        };
        let mut factor = sign;
        for (base, power) in (2..=SMALL_BASES).map_while(|base| Some((base, base.checked_pow(index)?))) {
            while radicand % power == 0 && radicand != 0 {
                (factor, radicand) = (factor * base, radicand / power);
            }
        }
        let common = [offset, factor, denominator].into_iter().fold(Int::ZERO, |gcd, n| gcd.gcd(&n.into()));
        let [offset, factor, denominator] =
            [offset, factor, denominator].map(|n| n / common.to_i64().map_or(1, i128::from));
        let is_short = [offset, factor, radicand, denominator].iter().all(|n| n.unsigned_abs() < SHORT as u128);
        is_short.then_some(Self { offset, factor, radicand, index, denominator })
    }
}
