//! The exact value of a numeral.

use super::budget::Budget;
use super::{ParseError, Parsed};
use crate::{BigInt, Context, Error, Field, Int, Poly, Result};

/// Digits of one numeral in what people write, and its greatest power of ten: conversion then takes under half a
/// second. An integer that was printed may have any length.
const MAX_DIGITS: usize = 1_000_000;
/// Digits up to which num-bigint's quadratic conversion beats halving.
const SCHOOLBOOK_DIGITS: usize = 4000;

/// The numerator and denominator, in lowest terms, of a numeral such as `12`, `.5` or `5.7e-2`.
pub(super) fn value(numeral: &str, budget: &mut Budget) -> Parsed<(Int, Int)> {
    if let Ok(small) = numeral.parse::<i64>() {
        return Ok((small.into(), Int::ONE));
    }
    let too_long = || {
        ParseError::new(format!("a number is too large: the limit is {MAX_DIGITS} digits"))
            .advise("put a parameter in its place")
    };
    let (mantissa, exponent) = numeral.split_once(['e', 'E']).unwrap_or((numeral, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.replace('−', "-").parse::<i32>().map_err(|_| too_long())?;
    let is_limited = budget.limits_digits || whole != numeral;
    if is_limited && whole.len() + decimals.len() > MAX_DIGITS || exponent.unsigned_abs() as usize > MAX_DIGITS {
        return Err(too_long());
    }
    let digits = integer([whole, decimals].concat().as_bytes(), budget.cx)?;
    let shift = exponent - decimals.len() as i32;
    if shift == 0 || digits.is_zero() {
        return Ok((digits, Int::ONE));
    }
    let power = match 10_i64.checked_pow(shift.unsigned_abs()) {
        Some(small) => small.into(),
        None => budget.pow(&Poly::constant(Field::RATIONALS, 10), shift.unsigned_abs())?.leading_coefficient().clone(),
    };
    if shift > 0 { Ok((budget.times(&digits, &power)?, Int::ONE)) } else { budget.cofactors(&power, &digits) }
}

fn integer(digits: &[u8], cx: &Context) -> Result<Int> {
    if digits.len() <= SCHOOLBOOK_DIGITS {
        return Ok(BigInt::parse_bytes(digits, 10).unwrap_or_default().into());
    }
    cx.check()?;
    let (high, low) = digits.split_at(digits.len() / 2);
    let fives = Poly::constant(Field::RATIONALS, 5).pow(u32::try_from(low.len()).map_err(|_| Error::TooLarge)?, cx)?;
    let high = integer(high, cx)?.times(fives.leading_coefficient(), cx)?;
    Ok(&Int::from(&*high.big() << low.len()) + &integer(low, cx)?)
}
