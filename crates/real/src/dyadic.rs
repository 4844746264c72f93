//! Dyadic numbers, and the places of roots among them.

use std::cmp::Ordering;

use ctd_poly::{BigInt, BigRational};
use num_traits::One;

use crate::ball::Ball;
use crate::float::Float;

/// `mantissa * 2^exponent`. As an interval, it reaches up to the next mantissa.
#[derive(Clone, Debug)]
pub(crate) struct Dyadic {
    pub(crate) mantissa: BigInt,
    pub(crate) exponent: i64,
}

impl Dyadic {
    pub(crate) fn new(mantissa: impl Into<BigInt>, exponent: i64) -> Self {
        Self { mantissa: mantissa.into(), exponent }
    }

    /// The start of this one of `2^bits` equal parts of the interval.
    pub(crate) fn part(&self, bits: u64, place: impl Into<BigInt>) -> Self {
        Self::new((&self.mantissa << bits) + place.into(), self.exponent - bits as i64)
    }

    /// The other end of the interval.
    pub(crate) fn end(&self) -> Self {
        self.part(0, 1)
    }

    /// The order of the two numbers.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        match self.exponent - other.exponent {
            0 => self.mantissa.cmp(&other.mantissa),
            shift @ 1.. => (&self.mantissa << shift).cmp(&other.mantissa),
            shift => self.mantissa.cmp(&(&other.mantissa << -shift)),
        }
    }

    pub(crate) fn ball(&self) -> Ball {
        Ball { exponent: self.exponent, ..self.mantissa.clone().into() }
    }

    pub(crate) fn rational(&self) -> BigRational {
        let twos = self.mantissa.trailing_zeros().map_or(-self.exponent, |twos| twos as i64).min(-self.exponent);
        BigRational::new_raw(shifted(&self.mantissa, -twos), BigInt::one() << (-self.exponent - twos))
    }
}

/// `n * 2^shift`, rounded down.
pub(crate) fn shifted(n: &BigInt, shift: i64) -> BigInt {
    if shift < 0 { n >> -shift } else { n << shift }
}

/// Where one simple root lies.
#[derive(Clone, Debug)]
pub(crate) enum Place {
    At(Dyadic),
    /// It is the only root inside the interval, whose ends may be others.
    Inside {
        interval: Dyadic,
        is_rising: bool,
        /// The bits that the next step of refinement is hoped to gain.
        gain: u64,
    },
}

impl Place {
    pub(crate) fn inside(interval: Dyadic, is_rising: bool) -> Self {
        Self::Inside { interval, is_rising, gain: 2 }
    }

    /// The place of the opposite number, as a root of the polynomial in the opposite variable.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::At(x) => Self::At(Dyadic::new(-x.mantissa, x.exponent)),
            Self::Inside { interval: x, is_rising, .. } => {
                Self::inside(Dyadic::new(-x.mantissa - 1, x.exponent), !is_rising)
            }
        }
    }

    pub(crate) fn ends(&self) -> [Dyadic; 2] {
        match self {
            Self::At(x) => [x.clone(), x.clone()],
            Self::Inside { interval, .. } => [interval.clone(), interval.end()],
        }
    }

    pub(crate) fn ball(&self) -> Ball {
        match self {
            Self::At(x) => x.ball(),
            Self::Inside { interval, .. } => {
                Ball { radius: Float::two_to(interval.exponent - 1), ..interval.part(1, 1).ball() }
            }
        }
    }

    /// About the number of leading bits that are known.
    pub(crate) fn bits(&self) -> u64 {
        match self {
            Self::At(_) => u64::MAX,
            Self::Inside { interval, .. } => interval.mantissa.bits().saturating_sub(1),
        }
    }
}
