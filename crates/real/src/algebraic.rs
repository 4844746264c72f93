//! Real algebraic numbers.

use std::cmp::Ordering;
use std::sync::Arc;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, BigRational, Context, Error, Field, Int, Poly, Result};
use num_traits::{One, Signed, Zero};

use crate::ball::Ball;
use crate::dense::{Dense, Function};
use crate::dyadic::{Dyadic, Place};
use crate::float::Float;
use crate::isolate::isolate;
use crate::refine::accurate;

/// Balls are narrowed to this many bits before a gcd is taken.
pub(crate) const PATIENCE: u64 = 96;
/// The most bits that can be asked for.
const MOST_BITS: u64 = 1 << 30;

/// A real algebraic number: a square-free polynomial, and an interval with just one of its roots.
///
/// Questions narrow the interval, which is why they borrow the number mutably. Clones share the polynomial.
#[derive(Clone, Debug)]
pub struct Algebraic {
    polynomial: Poly,
    dense: Arc<Dense>,
    pub(crate) place: Place,
}

/// The polynomial in the variable 0. Fails unless it is over the rationals and has at most one variable.
fn univariate(p: &Poly) -> Result<Poly> {
    if p.field() != Field::RATIONALS || p.degrees().count() > 1 || p.is_undefined() {
        return Err(Error::Invalid("a polynomial in one variable over the rationals is needed".into()));
    }
    Ok(p.rename(|_| 0))
}

/// The distinct real roots of a polynomial in one variable, rising.
///
/// Fails as [`Error::Invalid`] on 0, on a second variable or over a prime field, and as [`Error::TooLarge`] on a
/// degree above 2^20.
pub fn roots(p: &Poly, cx: &Context) -> Result<Vec<Algebraic>> {
    let p = univariate(p)?.normalized();
    if p.is_zero() {
        return Err(Error::Invalid("every number is a root of 0".into()));
    }
    Dense::of(&p)?;
    let simple = p.divide_exactly(&p.gcd(&p.derivative(0), cx)?, cx)?.normalized();
    let others = simple.divide(&Poly::variable(Field::RATIONALS, 0), cx)?;
    let (has_zero, polynomial) = (others.is_some(), others.unwrap_or(simple));
    let mut dense = Dense::of(&polynomial)?;
    let places = isolate(&mut dense, cx)?;
    let negative = places.iter().take_while(|place| place.ends()[0].mantissa.is_negative()).count();
    let root = |place| Algebraic { polynomial: polynomial.clone(), dense: dense.clone(), place };
    let mut roots: Vec<Algebraic> = places.into_iter().map(root).collect();
    roots.splice(negative..negative, has_zero.then(|| BigRational::zero().into()));
    Ok(roots)
}

impl From<BigRational> for Algebraic {
    /// A fraction with the denominator 0 is read as 0.
    fn from(value: BigRational) -> Self {
        let value = Int::from(value.numer().clone()).ratio(&value.denom().clone().into()).unwrap_or_default();
        let (top, bottom) = value.into_raw();
        let x = Poly::variable(Field::RATIONALS, 0);
        let polynomial = &x.scale(&bottom.clone().into()) - &Poly::constant(Field::RATIONALS, top.clone());
        let twos = bottom.bits() - 1;
        let place = if bottom.trailing_zeros() == Some(twos) {
            Place::At(Dyadic::new(top.clone(), -(twos as i64)))
        } else {
            let below = (&top << (twos + 2)) / &bottom - u32::from(top.is_negative());
            Place::inside(Dyadic::new(below, -(twos as i64) - 2), true)
        };
        Self { polynomial, dense: Arc::new(Dense { coefficients: vec![-top, bottom], accuracy: None }), place }
    }
}

impl Algebraic {
    /// A square-free polynomial in the variable 0 with this root. It need not be irreducible.
    pub fn polynomial(&self) -> &Poly {
        &self.polynomial
    }

    /// Two equal ends, which are the number, or two between which it is the only root of its polynomial.
    pub fn interval(&self) -> [BigRational; 2] {
        self.place.ends().map(|end| end.rational())
    }

    /// Narrows the interval to at most `2^-bits` of the size of the number. Fails as [`Error::TooLarge`] past 2^30.
    pub fn refine(&mut self, bits: u64, cx: &Context) -> Result<()> {
        if bits > MOST_BITS {
            return Err(Error::TooLarge);
        }
        self.place.refine(&mut self.dense, bits + 1, cx)
    }

    /// The number as a fraction, if it is one.
    pub fn to_rational(&mut self, cx: &Context) -> Result<Option<BigRational>> {
        // The leading coefficient times a rational root is an integer.
        let lead = self.polynomial.leading_coefficient().to_bigint();
        if let Place::Inside { interval, .. } = &self.place {
            let bits = (interval.exponent + lead.bits() as i64).max(0) as u64;
            self.place.narrow(&mut self.dense, bits, cx)?;
        }
        let [low, high] = self.interval();
        if low == high {
            return Ok(Some(low));
        }
        let above =
            (low.numer() * &lead - if low.is_negative() { low.denom() - 1 } else { BigInt::ZERO }) / low.denom() + 1;
        let Some(value) = Int::from(above).ratio(&lead.into()).filter(|value| order(value, &high).is_lt()) else {
            return Ok(None);
        };
        Ok(self.polynomial.specialize(&[(0, value.clone())], cx)?.is_zero().then_some(value))
    }

    /// The sign at this number of a polynomial in one variable, as its order with respect to 0.
    ///
    /// Fails as [`roots`] does, but not on 0.
    pub fn sign_of(&mut self, p: &Poly, cx: &Context) -> Result<Ordering> {
        let p = univariate(p)?;
        let mut dense = Dense::of(&p)?;
        self.refine(PATIENCE / 4, cx)?;
        let mut value = self.enclosure(&mut dense, cx)?;
        if !value.excludes_zero() {
            if self.is_root_of(&p, cx)? {
                return Ok(Ordering::Equal);
            }
            value = self.value(&mut dense, 2, cx)?;
        }
        Ok(value.re.cmp(&BigInt::ZERO))
    }

    /// The order of the two numbers. Unless they are equal, their intervals are disjoint afterwards.
    pub fn compare(&mut self, other: &mut Self, cx: &Context) -> Result<Ordering> {
        let (mut bits, mut is_tested) = (4, false);
        loop {
            let ([a, b], [c, d]) = (self.interval(), other.interval());
            if order(&b, &c).is_lt() || order(&d, &a).is_lt() {
                return Ok(order(&a, &c));
            }
            if a == b && c == d {
                return Ok(Ordering::Equal);
            }
            // Dyadic intervals that overlap are nested. The outer one has only one root of its polynomial.
            let is_inside = |[a, b]: [&BigRational; 2], [c, d]: [&BigRational; 2]| {
                let least = if a == b { Ordering::Less } else { Ordering::Equal };
                order(c, a) <= least && order(b, d) <= least
            };
            if bits >= PATIENCE && !is_tested {
                let (is_inner, is_outer) = (is_inside([&a, &b], [&c, &d]), is_inside([&c, &d], [&a, &b]));
                is_tested = is_inner || is_outer;
                if is_inner && self.is_root_of(&other.polynomial, cx)?
                    || !is_inner && is_outer && other.is_root_of(&self.polynomial, cx)?
                {
                    return Ok(Ordering::Equal);
                }
            }
            self.refine(bits, cx)?;
            other.refine(bits, cx)?;
            bits *= 2;
        }
    }

    /// A fraction strictly between the two numbers with the least power of 2 as its denominator, and of those the one
    /// nearest to 0. `None` if the numbers are equal.
    pub fn between(&mut self, other: &mut Self, cx: &Context) -> Result<Option<BigRational>> {
        let (low, high) = match self.compare(other, cx)? {
            Ordering::Less => (self, other),
            Ordering::Greater => (other, self),
            Ordering::Equal => return Ok(None),
        };
        let mut zero = Self::from(BigRational::zero());
        let (near, far, sign) = match (low.compare(&mut zero, cx)?, high.compare(&mut zero, cx)?) {
            (Ordering::Less, Ordering::Greater) => return Ok(Some(BigRational::zero())),
            (Ordering::Less, _) => (high, low, -1),
            _ => (low, high, 1),
        };
        // The first multiple of `2^-twos` beyond the number that is nearer to 0.
        let mut candidate = |twos: i64| -> Result<Option<BigRational>> {
            if let Place::Inside { interval, .. } = &near.place {
                near.place.narrow(&mut near.dense, (interval.exponent + twos).max(0) as u64, cx)?;
            }
            let end = &near.place.ends()[usize::from(sign < 0)];
            let count = crate::dyadic::shifted(&end.mantissa.abs(), end.exponent + twos) + BigInt::one();
            let value = Dyadic::new(count * sign, -twos).rational();
            Ok((far.compare(&mut value.clone().into(), cx)? as i32 == sign).then_some(value))
        };
        let (mut failing, mut twos) = (-1, 0);
        while candidate(twos)?.is_none() {
            (failing, twos) = (twos, 2 * twos + 1);
        }
        while twos - failing > 1 {
            let middle = (twos + failing) / 2;
            *(if candidate(middle)?.is_some() { &mut twos } else { &mut failing }) = middle;
        }
        candidate(twos)
    }

    /// Whether a polynomial in the variable 0 vanishes here.
    fn is_root_of(&mut self, p: &Poly, cx: &Context) -> Result<bool> {
        let common = self.polynomial.gcd(p, cx)?;
        let mut dense = Dense::of(&common)?;
        // A square-free factor has the root if it changes its sign, once no other root is at an end.
        while !common.is_constant() {
            if let Place::At(x) = &self.place {
                return dense.vanishes_at(x, cx);
            }
            let [low, high] = self.place.ends().map(|end| accurate(&mut dense, &end, 1, 0, cx));
            let (low, high) = (low?.re.sign(), high?.re.sign());
            if low * high != BigInt::ZERO.sign() {
                return Ok(low != high);
            }
            self.place.narrow(&mut self.dense, self.place.bits() + 1, cx)?;
        }
        Ok(false)
    }

    /// A ball with the values of an exact polynomial on the interval.
    fn enclosure(&self, p: &mut Arc<Dense>, cx: &Context) -> Result<Ball> {
        let interval = match &self.place {
            Place::At(x) => return accurate(p, x, PATIENCE, 0, cx),
            Place::Inside { .. } if p.degree() == 0 => return Ok(p.coefficients[0].clone().into()),
            Place::Inside { interval, .. } => interval,
        };
        let ball = self.place.ball();
        let spread = p.slope_bound(ball.float().abs() + ball.radius) + interval.exponent;
        Ok(p.value(interval, spread, cx)?.widened(Float::two_to(spread)))
    }

    /// The value of an exact polynomial that does not vanish here, to so many bits.
    fn value(&mut self, p: &mut Arc<Dense>, bits: u64, cx: &Context) -> Result<Ball> {
        loop {
            let interval = match &self.place {
                Place::At(x) => return accurate(p, x, bits, 0, cx),
                Place::Inside { interval, .. } => interval,
            };
            let mut value = self.enclosure(p, cx)?;
            let radius = value.radius.exponent();
            if value.excludes_zero() && value.is_within(value.float().abs(), bits) {
                return Ok(value);
            } else if !value.excludes_zero() {
                // The bound on the slope ignores cancellation, so the value at an end is the better guess.
                value = accurate(p, interval, 1, radius.min(0), cx)?;
            }
            let lacking = if value.re.is_zero() { 0 } else { radius - value.float().exponent() + bits as i64 + 24 };
            let least = if value.radius.exponent() < radius { self.place.bits() / 2 + 8 } else { 8 };
            self.place.narrow(&mut self.dense, (lacking.max(0) as u64).max(least), cx)?;
        }
    }
}

/// Cross-multiplying is far quicker than num-rational's continued fractions.
pub(crate) fn order(a: &BigRational, b: &BigRational) -> Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}

/// Rational functions in one variable with one denominator, to be evaluated at algebraic numbers.
pub struct Quotients {
    numerators: Vec<Arc<Dense>>,
    denominator: Arc<Dense>,
}

impl Quotients {
    /// Fails as [`roots`] does.
    pub fn new(numerators: &[Poly], denominator: &Poly) -> Result<Self> {
        let dense = |p| Dense::of(&univariate(p)?);
        Ok(Self { numerators: numerators.iter().map(dense).collect::<Result<_>>()?, denominator: dense(denominator)? })
    }

    /// The values to so many bits of their sizes. Where a polynomial vanishes, this runs until the context stops it.
    pub fn at(&self, x: &mut Algebraic, bits: u64, cx: &Context) -> Result<Vec<Ball>> {
        x.refine(PATIENCE / 2, cx)?;
        let denominator = x.value(&mut self.denominator.clone(), bits + 4, cx)?;
        let quotient = |g: &Arc<Dense>| {
            let value = x.value(&mut g.clone(), bits + 4, cx)?.rounded(bits + 16);
            value.div(&denominator, bits + 16).ok_or(Error::Internal("a denominator is 0"))
        };
        self.numerators.iter().map(quotient).collect()
    }
}
