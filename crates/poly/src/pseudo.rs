//! Pseudo-division.

use smallvec::SmallVec;

use crate::substitute::horner;
use crate::{Context, Error, Poly, Result, Var, tiny};

/// A list is lacunary if it is longer than this, and fewer than one in [`LACUNARY_GAP`] of its entries are not 0.
const LACUNARY_LENGTH: usize = 64;
const LACUNARY_GAP: usize = 32;
/// The work of making one small polynomial.
const POLY_WORK: usize = 100;
/// The work of making one term, likewise.
const TERM_WORK: usize = 20;

impl Poly {
    /// `(q, r)` with `c^k * self = q * divisor + r` and `r` of lower degree in `v` than the divisor.
    ///
    /// Here `c` is the divisor's leading coefficient in `v`, and `k` is one more than the difference of the
    /// degrees, or 0 if that is negative. Fails as [`Error::Invalid`] if the divisor is 0, and as
    /// [`Error::TooLarge`] on a degree in `v` above 2^26.
    ///
    /// ```
    /// use ctd_poly::{Context, Field, Ring};
    ///
    /// let ring = Ring::new(["x", "a"], Field::RATIONALS)?;
    /// let (p, divisor, x) = (ring.parse("x^2 + 1")?, ring.parse("a*x - 1")?, ring.variable("x").unwrap());
    /// let (quotient, remainder) = p.pseudo_divide(&divisor, x, &Context::new())?;
    /// assert_eq!((quotient, remainder), (ring.parse("a*x + 1")?, ring.parse("a^2 + 1")?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pseudo_divide(&self, divisor: &Self, v: Var, cx: &Context) -> Result<(Self, Self)> {
        let divisor = self.dense_divisor(divisor, v)?;
        let mut division = LongDivision::new(self.to_dense(v)?, &divisor, cx);
        let (steps, mut tops) = (division.steps(), Vec::new());
        for _ in 0..steps {
            tops.push((division.step(false)?, division.scalings));
        }
        let mut powers = Powers::new(division.powers.base);
        let scaled = |(top, scalings): (Self, u32)| cx.check().and_then(|()| powers.scale(top, steps - scalings, cx));
        let quotient = tops.into_iter().rev().map(scaled).collect::<Result<Vec<_>>>()?;
        Ok((Self::from_dense(self.field(), v, &quotient), Self::from_dense(self.field(), v, &division.finish(steps)?)))
    }

    /// The remainder of [`pseudo_divide`](Self::pseudo_divide).
    pub fn pseudo_remainder(&self, divisor: &Self, v: Var, cx: &Context) -> Result<Self> {
        let divisor = self.dense_divisor(divisor, v)?;
        Ok(Self::from_dense(self.field(), v, &dense_remainder(self.to_dense(v)?, &divisor, cx)?))
    }

    /// A pseudo-remainder by `divisor` in its main variable, scaled by the initial only where a step needs it.
    pub(crate) fn sparse_remainder(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        let Some(v) = self.operand(divisor)?.main_variable() else { return Ok(Self::zero(self.field())) };
        if self.degree(v) < divisor.degree(v) {
            return Ok(self.clone());
        }
        cx.charge(POLY_WORK + 3 * TERM_WORK * (self.term_count() + divisor.term_count()))?;
        if divisor.term_count() == 1 && divisor.degree(v) == 1 {
            return Ok(self.coefficient(v, 0));
        }
        tiny::sparse_remainder(self, divisor, v).map_or_else(|| self.large_sparse_remainder(divisor, v, cx), Ok)
    }

    fn large_sparse_remainder(&self, divisor: &Self, v: Var, cx: &Context) -> Result<Self> {
        let divisor = self.dense_divisor(divisor, v)?;
        let mut division = LongDivision::new(self.to_dense(v)?, &divisor, cx);
        for _ in 0..division.steps() {
            division.step(true)?;
        }
        let scalings = division.scalings;
        Ok(Self::from_dense(self.field(), v, &division.finish(scalings)?))
    }

    fn dense_divisor(&self, divisor: &Self, v: Var) -> Result<Vec<Self>> {
        let dense = self.operand(divisor)?.to_dense(v)?;
        if dense.is_empty() { Err(Error::Invalid("pseudo-division by zero".into())) } else { Ok(dense) }
    }
}

/// Whether the gaps between the coefficients are so wide that powers by squaring cross them quicker than steps.
pub(crate) fn is_lacunary(dense: &[Poly]) -> bool {
    dense.len() > LACUNARY_LENGTH && dense.len() > LACUNARY_GAP * dense.iter().filter(|c| !c.is_zero()).count()
}

/// The pseudo-remainder by a divisor that is not 0, for lists of coefficients.
pub(crate) fn dense_remainder(dividend: Vec<Poly>, divisor: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    if let [constant, lead] = divisor
        && is_lacunary(&dividend)
    {
        let terms = dividend.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        let value = horner(&mut terms.map(|(exponent, c)| (exponent as u32, c)), &-constant, lead, cx)?;
        return Ok(if value.is_zero() { Vec::new() } else { vec![value] });
    }
    let mut division = LongDivision::new(dividend, divisor, cx);
    let steps = division.steps();
    for _ in 0..steps {
        division.step(false)?;
    }
    division.finish(steps)
}

/// Powers of one polynomial, asked for in mostly rising order.
struct Powers<'a> {
    base: &'a Poly,
    /// The greatest so far, with its exponent.
    last: (Poly, u32),
}

impl<'a> Powers<'a> {
    fn new(base: &'a Poly) -> Self {
        Self { base, last: (base.clone(), 1) }
    }

    /// `p * base^exponent`.
    fn scale(&mut self, p: Poly, exponent: u32, cx: &Context) -> Result<Poly> {
        match self.factor(&p, exponent, cx)? {
            Some(power) => p.mul(&power, cx),
            None => Ok(p),
        }
    }

    /// `base^exponent`, unless it would leave `p` as it is.
    fn factor(&mut self, p: &Poly, exponent: u32, cx: &Context) -> Result<Option<Poly>> {
        if exponent == 0 || p.is_zero() || self.base.is_one() {
            return Ok(None);
        }
        if exponent < self.last.1 {
            return self.base.pow(exponent, cx).map(Some);
        }
        if exponent > self.last.1 {
            self.last = (self.last.0.mul(&self.base.pow(exponent - self.last.1, cx)?, cx)?, exponent);
        }
        Ok(Some(self.last.0.clone()))
    }
}

/// A division under way. A coefficient is scaled only when it is used, so sparse operands cost linear time.
struct LongDivision<'a> {
    rest: Vec<Poly>,
    /// How often the dividend has been multiplied by the divisor's leading coefficient, and how often each of `rest`.
    scalings: u32,
    applied: SmallVec<[u32; 16]>,
    degree: usize,
    /// The other non-zero coefficients of the divisor, with their exponents.
    low: SmallVec<[(usize, &'a Poly); 8]>,
    powers: Powers<'a>,
    cx: &'a Context,
}

impl<'a> LongDivision<'a> {
    fn new(rest: Vec<Poly>, divisor: &'a [Poly], cx: &'a Context) -> Self {
        let (degree, applied) = (divisor.len() - 1, SmallVec::from_elem(0, rest.len()));
        let low = divisor[..degree].iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
        Self { rest, scalings: 0, applied, degree, low, powers: Powers::new(&divisor[degree]), cx }
    }

    fn steps(&self) -> u32 {
        self.rest.len().saturating_sub(self.degree) as u32
    }

    /// Removes the first coefficient and returns the factor of the divisor that did it.
    ///
    /// If `sparing`, the dividend is scaled only if the divisor's leading coefficient does not divide that one.
    fn step(&mut self, sparing: bool) -> Result<Poly> {
        let (cx, place) = (self.cx, self.rest.len() - 1);
        let top = self.powers.scale(self.rest.swap_remove(place), self.scalings - self.applied[place], cx)?;
        if top.is_zero() {
            return Ok(top);
        }
        cx.charge(POLY_WORK)?;
        let quotient = if sparing { top.divide(self.powers.base, cx)? } else { None };
        self.scalings += u32::from(quotient.is_none());
        let factor = quotient.unwrap_or(top);
        let (shift, words) = (place - self.degree, factor.leading_coefficient().words());
        let mut powers = SmallVec::<[Option<Poly>; 8]>::new();
        for &(exponent, _) in &self.low {
            let i = shift + exponent;
            powers.push(self.powers.factor(&self.rest[i], self.scalings - self.applied[i], cx)?);
            self.applied[i] = self.scalings;
        }
        let next = |rest: &[Poly], k: usize, cx: &Context| {
            let (own, taken) = (&rest[shift + self.low[k].0], factor.mul(self.low[k].1, cx)?);
            let next = match &powers[k] {
                Some(power) => &own.mul(power, cx)? - &taken,
                None => own - &taken,
            };
            cx.charge(TERM_WORK * next.term_count() * words).map(|()| next)
        };
        let terms: usize = self.low.iter().map(|(_, term)| term.term_count() + TERM_WORK).sum();
        let work = terms as f64 * (factor.term_count() * words) as f64;
        if work > cx.policy().worth_sharing as f64 {
            let all = cx.each(self.low.len(), work, &|k, cx| next(&self.rest, k, cx))?;
            self.low.iter().zip(all).for_each(|(&(exponent, _), c)| self.rest[shift + exponent] = c);
        } else {
            for (k, &(exponent, _)) in self.low.iter().enumerate() {
                self.rest[shift + exponent] = next(&self.rest, k, cx)?;
            }
        }
        Ok(factor)
    }

    /// The remainder of the dividend scaled so many times, and no fewer than it has been.
    fn finish(mut self, scalings: u32) -> Result<Vec<Poly>> {
        trim(&mut self.rest);
        let scale = |(c, applied): (Poly, u32)| {
            self.cx.charge(POLY_WORK + TERM_WORK * c.term_count())?;
            self.powers.scale(c, scalings - applied, self.cx)
        };
        self.rest.into_iter().zip(self.applied).map(scale).collect()
    }
}

pub(crate) fn trim(dense: &mut Vec<Poly>) {
    dense.truncate(dense.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::{Field, Int};

    #[test]
    fn tiny_remainders_are_the_general_ones() {
        let (cx, mut random, mut answered) = (Context::new(), Random::new(1), 0);
        for case in 0..4000 {
            let field = Field::new([0, 0, 3, (1 << 31) - 1][case % 4]).unwrap();
            let (variables, degree, size) = [(3, 3, 3), (2, 4, 1 << 20), (16, 2, 9), (9, 2, 2), (1, 70, 2)][case % 5];
            let [a, b, c] = [(); 3].map(|()| {
                let count = 1 + random.below(5);
                let term = |_| {
                    let exponents: Vec<u32> = (0..variables).map(|_| random.below(degree) as u32).collect();
                    (exponents, Int::from(random.below(2 * size) as i64 - size as i64))
                };
                Poly::from_terms(field, (0..count).map(term)).unwrap()
            });
            let a = if case % 3 == 0 { a.mul(&b.initial(), &cx).unwrap() } else { &a + &c };
            if let Some(v) = b.main_variable()
                && let Some(rest) = tiny::sparse_remainder(&a, &b, v)
            {
                assert_eq!(rest, a.large_sparse_remainder(&b, v, &cx).unwrap());
                answered += 1;
            }
        }
        assert!(answered > 2000);
    }
}
