//! Decimals as they are written, and whether their digits are right.

use ctd_poly::{BigInt, BigRational};

/// `significand * 10^exponent`.
pub(super) struct Decimal {
    significand: BigInt,
    exponent: i64,
}

/// The number of significant digits in a decimal's text.
pub(super) fn digits(text: &str) -> usize {
    let mantissa = text.split(['e', 'E']).next().unwrap_or(text);
    mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count()
}

impl Decimal {
    /// `None` if the exponent is past all use.
    pub(super) fn read(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = i64::from(exponent.parse::<i32>().ok()?) - i64::try_from(fraction.len()).ok()?;
        Some(Self { significand: [whole, fraction].concat().parse().ok()?, exponent })
    }

    /// The number, not in lowest terms. The exponent must be of a size that was computed, and not merely written.
    pub(super) fn value(&self) -> BigRational {
        let [up, down] = self.powers();
        BigRational::new_raw(&self.significand * up, down)
    }

    /// Whether this is `value` rounded, give or take a hundredth of the last place for a tie. A 0 must be exact.
    pub(super) fn rounds(&self, value: &BigRational) -> bool {
        let (above, below) = (value.numer(), value.denom());
        if self.significand.bits() == 0 || above.bits() == 0 {
            return self.significand.bits() == above.bits();
        }
        if self.exponent.unsigned_abs() > self.significand.bits() + above.bits() + below.bits() {
            return false;
        }
        let [up, down] = self.powers();
        let place = up * below;
        let error = &self.significand * &place - above * down;
        error.magnitude() * 100_u32 <= place.magnitude() * 51_u32
    }

    /// The last place, as a numerator and a denominator.
    fn powers(&self) -> [BigInt; 2] {
        [self.exponent, -self.exponent].map(|e| BigInt::from(10).pow(u32::try_from(e).unwrap_or(0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_rounds_only_the_numbers_within_half_its_last_place() {
        let rounds = |text, value: &str| Decimal::read(text).is_some_and(|d| d.rounds(&value.parse().unwrap()));
        for (text, value) in [("0.33", "1/3"), ("-6.7e-1", "-2/3"), ("1E2", "149"), ("0", "0"), ("0.2", "1/4")] {
            assert!(rounds(text, value), "{text}");
        }
        for (text, value) in [("0.34", "1/3"), ("0.66", "2/3"), ("0", "1/1000"), ("1e-9", "0"), ("1e999999999", "1")] {
            assert!(!rounds(text, value), "{text}");
        }
        assert_eq!(["0", "-0.00120", "6.02e23"].map(digits), [0, 3, 3]);
    }
}
