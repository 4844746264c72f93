//! Quadratic interval refinement (Abbott, 2014): a secant proposes one of many parts, and two signs confirm it.

use std::cmp::Ordering;

use ctd_poly::{BigInt, Context, Result};
use num_traits::{One, Signed, Zero};

use crate::ball::Ball;
use crate::dense::Function;
use crate::dyadic::{Dyadic, Place};

/// The bits of a value beyond those that a secant needs.
const SPARE_BITS: u64 = 8;

/// The value to so many bits of its own size, which is likely near `2^size`. It is exact if it is 0.
pub(crate) fn accurate(f: &mut impl Function, x: &Dyadic, bits: u64, size: i64, cx: &Context) -> Result<Ball> {
    let (mut floor, mut step, mut is_tested) = (size - bits as i64 - 32, 128, false);
    loop {
        let value = f.value(x, floor, cx)?;
        if value.excludes_zero() {
            if value.is_within(value.float().abs(), bits) {
                return Ok(value);
            }
            floor = floor.min(value.float().exponent() - bits as i64) - 2;
        } else if !std::mem::replace(&mut is_tested, true) && f.vanishes_at(x, cx)? {
            return Ok(Ball::ZERO);
        } else {
            (floor, step) = (floor - step, 2 * step);
        }
    }
}

impl Place {
    /// Narrows the interval of a root of `f` by at least so many bits, or finds the root at a dyadic number.
    pub(crate) fn narrow(&mut self, f: &mut impl Function, bits: u64, cx: &Context) -> Result<()> {
        let Self::Inside { interval, is_rising, gain } = self else { return Ok(()) };
        let target = interval.exponent - bits as i64;
        *gain = (*gain).min(bits).max(1);
        let low = accurate(f, interval, *gain + SPARE_BITS, 0, cx)?;
        let size = if low.re.is_zero() { 0 } else { low.float().exponent() };
        let mut ends = [low, accurate(f, &interval.end(), *gain + SPARE_BITS, size, cx)?];
        while interval.exponent > target {
            let left = (interval.exponent - target) as u64;
            // Beside another root, the secant says nothing.
            let step = if ends.iter().any(|end| end.re.is_zero()) { 1 } else { (*gain).min(left) };
            let (parts, width) = (BigInt::one() << step, ends[0].clone().sub(ends[1].clone(), step + 64));
            let guess = ends[0].div(&width, step + 64).map_or_else(BigInt::one, |share| {
                (crate::dyadic::shifted(&share.re, share.exponent + step as i64 + 1) + 1) >> 1
            });
            let guess = guess.clamp(BigInt::one(), &parts - 1);
            let size = if width.re.is_zero() { 0 } else { width.float().exponent() - step as i64 };
            let next = (2 * step).min(left - step) + SPARE_BITS;
            let mut probe = |place: &BigInt| match place {
                _ if place.is_zero() => Ok((ends[0].clone(), Ordering::Less)),
                _ if *place == parts => Ok((ends[1].clone(), Ordering::Greater)),
                _ => accurate(f, &interval.part(step, place.clone()), next, size, cx).map(|value| {
                    let side = if value.re.is_positive() == *is_rising { Ordering::Greater } else { Ordering::Less };
                    if value.re.is_zero() { (value, Ordering::Equal) } else { (value, side) }
                }),
            };
            let (value, side) = probe(&guess)?;
            let beside = &guess - side as i32;
            let (other, other_side) = if side.is_eq() { (Ball::ZERO, side) } else { probe(&beside)? };
            if other_side.is_eq() {
                *self = Self::At(interval.part(step, beside));
                return Ok(());
            } else if other_side == side {
                *gain = step / 2;
            } else {
                (*interval, *gain) = (interval.part(step, guess.min(beside)), 2 * step);
                ends = if side.is_lt() { [value, other] } else { [other, value] };
            }
        }
        Ok(())
    }

    /// Narrows the interval until so many leading bits of a root other than 0 are known.
    pub(crate) fn refine(&mut self, f: &mut impl Function, bits: u64, cx: &Context) -> Result<()> {
        let mut least = 1;
        while self.bits() < bits {
            // An interval at 0 tells nothing of the size.
            self.narrow(f, (bits - self.bits()).max(least), cx)?;
            least *= 2;
        }
        Ok(())
    }
}
