//! The roots of a polynomial in a power of its variable, from those of the shorter polynomial.

use std::cmp::Ordering;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, Context, Field, Poly, Result};
use num_traits::{Signed, Zero};

use crate::dense::Dense;
use crate::dyadic::{Dyadic, Place};
use crate::point::Point;
use crate::refine::accurate;
use crate::root::Root;

/// Below this degree, the roots are found as soon without.
pub(crate) const WORTH_DEFLATING: u32 = 24;

/// The real numbers whose powers are the given roots of univariate equations, rising as those are.
pub(crate) fn inflated(roots: Vec<Root>, stride: u32, base: &Point, cx: &Context) -> Result<Vec<Root>> {
    let (v, is_even) = (base.dimension(), stride.is_multiple_of(2));
    let (power, mut all) = (Poly::variable(Field::RATIONALS, v).pow(stride, cx)?, Vec::new());
    for root in roots {
        let is_negative = root.place.ends()[0].mantissa.is_negative();
        if root.value().is_some_and(Zero::is_zero) {
            all.push(root);
        } else if !(is_even && is_negative) {
            let root = if let Place::At(x) = &root.place { Root::rational(base, x.rational()) } else { root };
            let equation = root.equation.polynomial.substitute(v, &power, cx)?;
            let place = place(&root, is_negative, stride, cx)?;
            let own =
                Root { equation: equation.into(), place, value: None, height: root.height / f64::from(stride), ..root };
            all.splice(0..0, is_even.then(|| Root { place: own.place.clone().mirrored(), ..own.clone() }));
            all.push(own);
        }
    }
    Ok(all)
}

/// Bisects until the powers of the ends lie in an interval with just this root.
fn place(root: &Root, is_negative: bool, stride: u32, cx: &Context) -> Result<Place> {
    let ([low, high], is_rising) = match &root.place {
        Place::Inside { is_rising, .. } => (root.place.ends(), *is_rising),
        Place::At(x) if is_negative => ([Dyadic::new(x.mantissa.clone(), x.exponent + 1), Dyadic::new(0, 0)], true),
        Place::At(x) => ([Dyadic::new(0, 0), Dyadic::new(x.mantissa.clone(), x.exponent + 1)], true),
    };
    let power = |x: &Dyadic| Dyadic::new(x.mantissa.pow(stride), x.exponent * i64::from(stride));
    let far = if is_negative { &low } else { &high };
    let scale = (far.mantissa.bits() as i64 + far.exponent).div_euclid(stride.into()) + 1;
    let (mut interval, mut dense) =
        (Dyadic::new(-BigInt::from(is_negative), scale), Dense::of(&root.equation.polynomial)?);
    while power(&interval).order(&low).is_lt() || power(&interval.end()).order(&high).is_gt() {
        cx.charge(1000 + (interval.mantissa.bits() as usize * stride as usize / 16).pow(2))?;
        let middle = interval.part(1, 1);
        let side = match power(&middle) {
            y if y.order(&low).is_le() => Ordering::Less,
            y if y.order(&high).is_ge() => Ordering::Greater,
            y => {
                let sign = accurate(&mut dense, &y, 1, 0, cx)?.re.cmp(&BigInt::ZERO);
                if is_rising { sign } else { sign.reverse() }
            }
        };
        interval = match side {
            Ordering::Equal => return Ok(Place::At(middle)),
            Ordering::Less => middle,
            Ordering::Greater => interval.part(1, 0),
        };
    }
    Ok(Place::inside(interval, is_rising))
}
