//! The equation of a coordinate, as a polynomial with real coefficients at the coordinates below it.

use std::sync::Arc;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, Context, Poly, Result};

use crate::ball::Ball;
use crate::dense::{Dense, Function};
use crate::dyadic::{Dyadic, Place, shifted};
use crate::float::Float;
use crate::point::{at, enclosure, sign};
use crate::root::Root;

/// A polynomial that keeps its degree at the coordinates below its main variable. The coordinate is a simple root.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    pub(crate) polynomial: Poly,
    /// Its gcd with its derivative there, if that is not 1. The exact quotient would be far longer than both, so balls
    /// are divided instead.
    pub(crate) repeated: Option<Poly>,
    /// The best coefficients of the square-free part so far.
    known: Option<Arc<Dense>>,
}

impl From<Poly> for Equation {
    fn from(polynomial: Poly) -> Self {
        Self { polynomial, repeated: None, known: None }
    }
}

/// The square-free part of an equation at the coordinates below it.
pub(crate) struct Fibre<'a> {
    pub(crate) base: &'a mut [Root],
    pub(crate) equation: &'a mut Equation,
}

impl Fibre<'_> {
    /// Narrows the place of the root of a linear equation by one division, unless that root is very near a dyadic number.
    pub(crate) fn divide(&mut self, place: &mut Place, bits: u64, cx: &Context) -> Result<()> {
        let Place::Inside { interval, is_rising, .. } = place else { return Ok(()) };
        let exponent = interval.exponent + interval.mantissa.bits() as i64 - bits as i64 - 3;
        let mut precision = bits + 64;
        while self.degree() == 1 && exponent < interval.exponent {
            let quotient = self.balls(precision, cx)?.and_then(|own| own[0].div(&own[1], precision));
            cx.charge(4 * Ball::cost(precision))?;
            match quotient {
                Some(own) if own.radius.below(Float::two_to(exponent - 20)) => {
                    // The root is within two units of `middle`, in units that are 2^18 to the new interval.
                    let middle = shifted(&-&own.re, own.exponent - exponent + 18);
                    let [low, high] = [&middle - 2, &middle + 2].map(|end: BigInt| end >> 18);
                    if low == high {
                        *place = Place::inside(Dyadic::new(low, exponent), *is_rising);
                    }
                    break;
                }
                Some(own) => precision += (own.radius.exponent() - exponent + 40) as u64,
                None => precision += precision.max(self.equation.polynomial.coefficient_bits()),
            }
        }
        Ok(())
    }
    /// The coefficients from so many bits of the coordinates; `None` if those are too few for a division.
    fn balls(&mut self, bits: u64, cx: &Context) -> Result<Option<Vec<Ball>>> {
        let mut of = |p: &Poly| {
            let coefficients = p.to_dense(self.base.len())?;
            coefficients.iter().map(|c| enclosure(self.base, c, bits, cx)).collect::<Result<Vec<Ball>>>()
        };
        let mut rest = of(&self.equation.polynomial)?;
        let Some(mut divisor) = self.equation.repeated.as_ref().map(of).transpose()? else { return Ok(Some(rest)) };
        let (lead, precision) = (divisor.pop().unwrap_or(Ball::ZERO), bits + 32);
        let Some(monic) = divisor.iter().map(|c| c.div(&lead, precision)).collect::<Option<Vec<Ball>>>() else {
            return Ok(None);
        };
        for top in (monic.len()..rest.len()).rev() {
            cx.charge(monic.len() * Ball::cost(precision))?;
            for (place, c) in (top - monic.len()..).zip(&monic).filter(|&(place, _)| place >= monic.len()) {
                rest[place] = rest[place].clone().sub(rest[top].mul(c, precision), precision);
            }
        }
        Ok(Some(rest.split_off(monic.len())))
    }
}

impl Function for Fibre<'_> {
    fn degree(&self) -> usize {
        (self.equation.polynomial.main_degree() - self.equation.repeated.as_ref().map_or(0, Poly::main_degree)) as usize
    }

    fn coefficients(&mut self, accuracy: i64, cx: &Context) -> Result<Arc<Dense>> {
        let Equation { polynomial, repeated, known } = self.equation;
        if let Some(known) = known.as_ref().filter(|known| known.accuracy.is_none_or(|own| own >= accuracy)) {
            return Ok(known.clone());
        }
        if polynomial.degrees().count() == 1 && repeated.is_none() {
            return Ok(known.insert(Dense::of(polynomial)?).clone());
        }
        // With some to spare, since the next question is likely to ask for a little more.
        let accuracy = accuracy.max(0) * 9 / 8 + 48;
        let mut bits = accuracy as u64 + polynomial.coefficient_bits() + 24;
        loop {
            let Some(balls) = self.balls(bits, cx)? else {
                bits *= 2;
                continue;
            };
            let wide = balls.iter().filter(|ball| !ball.radius.below(Float::two_to(-accuracy - 2)));
            if let Some(widest) = wide.map(|ball| ball.radius.exponent()).max() {
                bits += (widest + accuracy + 16) as u64;
                continue;
            }
            let coefficients = balls.iter().map(|c| (shifted(&c.re, c.exponent + accuracy + 1) + 1) >> 1).collect();
            return Ok(self.equation.known.insert(Arc::new(Dense { coefficients, accuracy: Some(accuracy) })).clone());
        }
    }

    fn vanishes_at(&mut self, x: &Dyadic, cx: &Context) -> Result<bool> {
        Ok(sign(self.base, &at(&self.equation.polynomial, self.base.len(), x, cx)?, cx)?.is_eq())
    }
}
