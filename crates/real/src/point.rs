//! Real points whose coordinates are roots of polynomials in the coordinates before them.
//!
//! The first subresultant whose leading coefficient does not vanish at the earlier coordinates is the gcd there. That
//! makes each equation square-free above its point, and tells whether another polynomial shares its root.

use std::cmp::Ordering;
use std::sync::Arc;

use ctd_poly::internal::deep;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, BigRational, Context, Error, Field, Poly, Result, Var};
use num_traits::{Signed, Zero};

use crate::algebraic::PATIENCE;
use crate::ball::Ball;
use crate::dense::{Dense, Function};
use crate::dyadic::{Dyadic, Place, shifted};
use crate::evaluate::evaluate;
use crate::float::Float;
use crate::isolate::isolate;

/// A point with real algebraic values for the variables 0, 1, ... The default has no coordinate.
///
/// Questions narrow its intervals, which is why they borrow it mutably.
#[derive(Clone, Debug, Default)]
pub struct Point(Vec<Coordinate>);

#[derive(Clone, Debug)]
struct Coordinate {
    equation: Equation,
    place: Place,
}

/// A polynomial that keeps its degree and is square-free at the coordinates below its main variable.
#[derive(Clone, Debug)]
struct Equation {
    polynomial: Poly,
    /// The best coefficients so far.
    known: Option<Arc<Dense>>,
}

/// An equation at the coordinates below it.
struct Fibre<'a> {
    base: &'a mut [Coordinate],
    equation: &'a mut Equation,
}

/// The real points of equations with one main variable each from 0 on, in any order. They rise, the variable 0 first.
///
/// The equations need be neither regular nor square-free. Fails as [`Error::Invalid`] on other main variables, over a
/// prime field, or if an equation vanishes identically above a real point of those below it.
pub fn points(chain: &[Poly], cx: &Context) -> Result<Vec<Point>> {
    let mut chain: Vec<&Poly> = chain.iter().collect();
    chain.sort();
    if !chain.iter().map(|p| p.main_variable()).eq((0..chain.len()).map(Some)) {
        return Err(Error::Invalid("a chain needs one equation for each variable from 0 on".into()));
    }
    chain.into_iter().try_fold(vec![Point::default()], |points, p| {
        let above =
            cx.map_if(false, points, |mut point, cx| point.roots(p, cx))?.into_iter().collect::<Option<Vec<_>>>();
        Ok(above.ok_or_else(|| Error::Invalid("the chain has infinitely many real points".into()))?.concat())
    })
}

impl Point {
    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.0.len()
    }

    /// Two ends that enclose the coordinate of `v`, if there is one.
    pub fn interval(&self, v: Var) -> Option<[BigRational; 2]> {
        self.0.get(v).map(|own| own.place.ends().map(|end| end.rational()))
    }

    /// Narrows each interval to at most `2^-bits` of the size of its coordinate.
    pub fn refine(&mut self, bits: u32, cx: &Context) -> Result<()> {
        (0..self.0.len()).try_for_each(|v| refine(&mut self.0[..=v], u64::from(bits) + 1, cx))
    }

    /// The exact sign of `p` at the point, as its order with respect to 0.
    ///
    /// Fails as [`Error::Invalid`] over a prime field, or on a variable that has no coordinate.
    pub fn sign_of(&mut self, p: &Poly, cx: &Context) -> Result<Ordering> {
        check(p, self.0.len())?;
        sign(&mut self.0, p, cx)
    }

    /// The point with one more coordinate. A fraction with the denominator 0 is read as 0.
    #[must_use]
    pub fn extended(&self, value: BigRational) -> Self {
        let (value, v) = (crate::Algebraic::from(value), self.0.len());
        self.with(Equation { polynomial: value.polynomial().rename(|_| v), known: None }, value.place)
    }

    fn with(&self, equation: Equation, place: Place) -> Self {
        Self(self.0.iter().cloned().chain([Coordinate { equation, place }]).collect())
    }

    /// The points with one more coordinate at which `p` vanishes, rising. `None` if it does for every value.
    ///
    /// Fails as [`sign_of`](Self::sign_of) does, but `p` may hold the next variable.
    pub fn roots(&mut self, p: &Poly, cx: &Context) -> Result<Option<Vec<Self>>> {
        let (v, base) = (self.0.len(), &mut self.0[..]);
        check(p, v + 1)?;
        let mut p = truncated(base, p, cx)?;
        if p.degree(v) == 0 {
            return Ok((!p.is_zero()).then(Vec::new));
        }
        let repeated = gcd(base, &p, &p.derivative(v), cx)?;
        if repeated.degree(v) > 0 {
            p = p.pseudo_divide(&repeated, v, cx)?.0.normalized();
        }
        let constant = p.coefficient(v, 0);
        let has_zero = sign(base, &constant, cx)?.is_eq();
        if has_zero {
            p = (&p - &constant).divide_exactly(&Poly::variable(Field::RATIONALS, v), cx)?;
        }
        let mut equation = Equation { polynomial: p, known: None };
        let has_others = equation.polynomial.degree(v) > 0;
        let places = if has_others { isolate(&mut Fibre { base, equation: &mut equation }, cx)? } else { Vec::new() };
        let negative = places.iter().take_while(|place| place.ends()[0].mantissa.is_negative()).count();
        let mut points: Vec<Self> = places.into_iter().map(|place| self.with(equation.clone(), place)).collect();
        points.splice(negative..negative, has_zero.then(|| self.extended(BigRational::zero())));
        Ok(Some(points))
    }
}

fn check(p: &Poly, variables: usize) -> Result<()> {
    if p.field() != Field::RATIONALS || p.main_variable() >= Some(variables) || p.is_undefined() {
        return Err(Error::Invalid("a polynomial is not over the rationals in the variables of the point".into()));
    }
    Ok(())
}

/// The last coordinate as a root of its equation.
fn last(point: &mut [Coordinate]) -> Result<(Fibre<'_>, &mut Place)> {
    let (Coordinate { equation, place }, base) = point.split_last_mut().ok_or(Error::Internal("no coordinate"))?;
    Ok((Fibre { base, equation }, place))
}

/// Refines the last coordinate.
fn refine(point: &mut [Coordinate], bits: u64, cx: &Context) -> Result<()> {
    let (mut fibre, place) = last(point)?;
    deep(|| place.refine(&mut fibre, bits, cx))
}

/// A ball with the value of `p`, from so many bits of each coordinate.
fn enclosure(point: &mut [Coordinate], p: &Poly, bits: u64, cx: &Context) -> Result<Ball> {
    let mut balls = vec![Ball::ZERO; point.len()];
    for (v, _) in p.degrees() {
        refine(&mut point[..=v], bits, cx)?;
        balls[v] = point[v].place.ball().rounded(bits + 16);
    }
    evaluate(p, &balls, bits + 32, cx)
}

fn sign(point: &mut [Coordinate], p: &Poly, cx: &Context) -> Result<Ordering> {
    let mut bits = PATIENCE / 4;
    loop {
        let value = enclosure(point, p, bits, cx)?;
        if value.excludes_zero() || value.radius.is_zero() {
            return Ok(value.re.cmp(&BigInt::ZERO));
        }
        if bits == PATIENCE && deep(|| vanishes(point, p, cx))? {
            return Ok(Ordering::Equal);
        }
        bits *= 2;
    }
}

fn vanishes(point: &mut [Coordinate], p: &Poly, cx: &Context) -> Result<bool> {
    let Some(v) = p.main_variable() else { return Ok(p.is_zero()) };
    let (mut fibre, place) = last(&mut point[..=v])?;
    let equation = fibre.equation.polynomial.clone();
    let rest = if p.degree(v) >= equation.degree(v) { p.pseudo_remainder(&equation, v, cx)? } else { p.clone() };
    let rest = truncated(fibre.base, &rest.normalized(), cx)?;
    let common = if rest.degree(v) == 0 { rest } else { gcd(fibre.base, &equation, &rest, cx)? };
    // A factor of the equation has the root if it changes its sign, once no other root is at an end.
    while common.degree(v) > 0 {
        let [low, high] = place.ends().map(|end| sign(fibre.base, &at(&common, v, &end, cx)?, cx));
        match (&*place, low?, high?) {
            (Place::At(_), sign, _) => return Ok(sign.is_eq()),
            (_, low, high) if low.is_ne() && high.is_ne() => return Ok(low != high),
            _ => place.narrow(&mut fibre, place.bits() + 1, cx)?,
        }
    }
    Ok(common.is_zero())
}

/// A positive multiple of `p` at `v = x`.
fn at(p: &Poly, v: Var, x: &Dyadic, cx: &Context) -> Result<Poly> {
    let [top, bottom] = <[BigInt; 2]>::from(x.rational().into_raw()).map(|n| Poly::constant(Field::RATIONALS, n));
    p.substitute_fraction(v, &top, &bottom, cx)
}

/// `p` without the leading coefficients in the next variable that vanish at `base`.
fn truncated(base: &mut [Coordinate], p: &Poly, cx: &Context) -> Result<Poly> {
    let mut coefficients = p.to_dense(base.len())?;
    while let Some(lead) = coefficients.last()
        && sign(base, lead, cx)?.is_eq()
    {
        coefficients.pop();
    }
    Ok(Poly::from_dense(Field::RATIONALS, base.len(), &coefficients))
}

/// A gcd at `base` of two polynomials in the next variable that keep their degrees, the second of a lower one.
fn gcd(base: &mut [Coordinate], a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
    let v = base.len();
    if b.degree(v) == 0 {
        return Ok(Poly::one(Field::RATIONALS));
    }
    if [a, b].iter().all(|p| p.degrees().count() == 1) {
        return a.gcd(b, cx);
    }
    for candidate in a.subresultants(b, v, cx)?.regular() {
        if sign(base, &candidate.coefficient(v, candidate.degree(v)), cx)?.is_ne() {
            return Ok(candidate.normalized());
        }
    }
    Ok(b.clone())
}

impl Function for Fibre<'_> {
    fn degree(&self) -> usize {
        self.equation.polynomial.main_degree() as usize
    }

    fn coefficients(&mut self, accuracy: i64, cx: &Context) -> Result<Arc<Dense>> {
        let Equation { polynomial, known } = self.equation;
        if let Some(known) = known.as_ref().filter(|known| known.accuracy.is_none_or(|own| own >= accuracy)) {
            return Ok(known.clone());
        }
        if polynomial.degrees().count() == 1 {
            return Ok(known.insert(Dense::of(polynomial)?).clone());
        }
        // With some to spare, since the next question is likely to ask for a little more.
        let (accuracy, mut coefficients) = (accuracy.max(0) * 9 / 8 + 32, Vec::new());
        for c in polynomial.to_dense(self.base.len())? {
            let mut bits = accuracy as u64 + c.coefficient_bits();
            let mut value = enclosure(self.base, &c, bits, cx)?;
            while !value.radius.below(Float::two_to(-accuracy - 2)) {
                bits += (value.radius.exponent() + accuracy + 16) as u64;
                value = enclosure(self.base, &c, bits, cx)?;
            }
            coefficients.push((shifted(&value.re, value.exponent + accuracy + 1) + 1) >> 1);
        }
        Ok(known.insert(Arc::new(Dense { coefficients, accuracy: Some(accuracy) })).clone())
    }

    fn vanishes_at(&mut self, x: &Dyadic, cx: &Context) -> Result<bool> {
        Ok(sign(self.base, &at(&self.equation.polynomial, self.base.len(), x, cx)?, cx)?.is_eq())
    }
}
