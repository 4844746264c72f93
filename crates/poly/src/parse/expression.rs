//! The grammar of expressions. Open brackets wait on the heap, so no text overflows the stack.

use std::ops::Range;

use hashbrown::HashSet;

use super::budget::{Budget, words};
use super::fraction::{Fraction, reciprocal};
use super::lexer::{Kind, Lexer, Token, lowered};
use super::sum::{Factor, Sum};
use super::{ParseError, Parsed, number};
use crate::layout::MAX_DEGREE;
use crate::{Context, Field, Int, Poly, Ring, Var};

/// Brackets open at once: Horner's form of degree 10,000 fits.
const MAX_NESTING: usize = 10_000;
/// Exponents within exponents, which recurse. No tower of this height has a useful value.
const MAX_TOWER: usize = 16;
/// Factors read between two looks at the clock.
const CHECK_PERIOD: u32 = 256;

/// Reads the expressions of one text, which share one limit on expansion.
pub struct Parser<'a> {
    /// The cursor.
    pub lexer: Lexer<'a>,
    pub(super) ring: &'a Ring,
    /// The variables that nobody declared: one of these before a bracket may be meant as a function.
    pub(super) inferred: Range<Var>,
    /// The ring's field, but the rationals inside an exponent.
    field: Field,
    budget: Budget<'a>,
    divisors: Vec<Poly>,
    known_divisors: HashSet<Poly>,
    tower: usize,
    factors_read: u32,
}

/// A bracket that waits for its end, and the sum around it.
struct Outer {
    sum: Sum,
    dividing: bool,
    open: Token,
}

impl<'a> Parser<'a> {
    /// At the lexer's cursor.
    pub fn new(lexer: Lexer<'a>, ring: &'a Ring, cx: &'a Context) -> Self {
        let budget = Budget::new(lexer.text.len(), MAX_DEGREE, cx);
        let (divisors, known_divisors) = Default::default();
        let (field, inferred) = (ring.field(), 0..0);
        Self { lexer, ring, inferred, field, budget, divisors, known_divisors, tower: 0, factors_read: 0 }
    }

    /// This parser with a limit on digits, a lower one on degrees, and the variables that were not declared.
    #[must_use]
    pub fn restricted(mut self, max_degree: u32, inferred: Range<Var>) -> Self {
        self.budget.max_degree = max_degree;
        self.budget.limits_digits = true;
        self.inferred = inferred;
        self
    }

    /// Whether `name` is a variable that was declared.
    pub fn is_declared(&self, name: &str) -> bool {
        self.ring.variable(name).is_some_and(|v| !self.inferred.contains(&v))
    }

    /// The non-constant polynomials divided by since the last call, each once. All must be non-zero.
    pub fn take_divisors(&mut self) -> Vec<Poly> {
        self.known_divisors = HashSet::new();
        std::mem::take(&mut self.divisors)
    }

    /// Passes a token of this kind, or says that `wanted` is missing.
    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Parsed<()> {
        if self.lexer.eat(kind) { Ok(()) } else { Err(self.lexer.unexpected(wanted)) }
    }

    /// Passes the bracket that closes `open`.
    pub fn close(&mut self, open: Token) -> Parsed<()> {
        match (open.kind, self.lexer.token.kind) {
            (Kind::Open(opened), Kind::Close(closed)) if opened == closed => {
                self.lexer.advance();
                Ok(())
            }
            _ => Err(self.lexer.unclosed(open)),
        }
    }

    /// `left - right`, the two sides of a relation that began at the byte `start`.
    pub fn difference(&mut self, left: Fraction, mut right: Fraction, start: usize) -> Parsed<Fraction> {
        let sides = left.words() + right.words();
        right.numerator = -&right.numerator;
        let value = left.add(right, &mut self.budget);
        let value = value.and_then(|value| self.budget.hold(value.words() - sides).map(|()| value));
        value.map_err(|error| self.since(start, error))
    }

    /// A polynomial with the sign of `value` wherever that is defined, for a relation that began at the byte `start`.
    pub fn signed(&mut self, value: &Fraction, start: usize) -> Parsed<Poly> {
        let mut odd = value.factors.iter().filter(|&(_, exponent)| exponent % 2 == 1);
        let product = odd.try_fold(value.numerator.clone(), |product, (factor, _)| self.budget.mul(&product, factor));
        let added = |product: &Poly| (words(product) - words(&value.numerator)).max(0.0);
        let product = product.and_then(|product| self.budget.hold(added(&product)).map(|()| product));
        product.map_err(|error| self.since(start, error))
    }

    /// Reads as far as an expression goes.
    pub fn expression(&mut self) -> Parsed<Fraction> {
        let start = self.lexer.token.start;
        let value = self.sum().and_then(|value| self.budget.hold(value.words()).map(|()| value));
        value.map_err(|error| self.since(start, error))
    }

    /// Places an error at what was read from the byte `start` on.
    fn since(&self, start: usize, error: ParseError) -> ParseError {
        error.placed(self.lexer.text, start..self.lexer.previous.end.max(start))
    }

    fn sum(&mut self) -> Parsed<Fraction> {
        let mut outers: Vec<Outer> = Vec::new();
        let (mut sum, mut dividing) = (Sum::new(self.field, &self.budget), false);
        loop {
            if self.signs() {
                sum.negate_product();
            }
            let first = self.lexer.token;
            if let Kind::Open(_) = first.kind {
                if outers.len() == MAX_NESTING {
                    let message = format!("brackets are nested too deeply: the limit is {MAX_NESTING}");
                    return Err(self.lexer.error(first, message).advise("expand the expression"));
                }
                let inner = Sum::new(self.field, &self.budget);
                outers.push(Outer { sum: std::mem::replace(&mut sum, inner), dividing, open: self.lexer.advance() });
                dividing = false;
                continue;
            }
            let (mut factor, mut start) = (self.atom()?, first.start);
            loop {
                self.join(&mut sum, factor, dividing).map_err(|error| self.since(start, error))?;
                let next = self.lexer.token;
                match if next.is_cut_off() { Kind::End } else { next.kind } {
                    Kind::Times | Kind::Slash => dividing = self.lexer.advance().kind == Kind::Slash,
                    Kind::Name | Kind::Number | Kind::Open(b'(') => {
                        self.check_implicit_product(std::mem::take(&mut dividing))?;
                    }
                    Kind::Plus | Kind::Minus => {
                        sum.end_product(&mut self.budget)?;
                        dividing = false;
                    }
                    _ => {
                        sum.end_product(&mut self.budget)?;
                        let value = sum.finish(&mut self.budget)?;
                        let Some(outer) = outers.pop() else { return Ok(value) };
                        self.close(outer.open)?;
                        (sum, dividing) = (outer.sum, outer.dividing);
                        (factor, start) = (Factor::Other(value), outer.open.start);
                        continue;
                    }
                }
                break;
            }
        }
    }

    /// Passes any signs, and tells whether they negate.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.lexer.token.kind, Kind::Plus | Kind::Minus) {
            negative ^= self.lexer.advance().kind == Kind::Minus;
        }
        negative
    }

    fn atom(&mut self) -> Parsed<Factor> {
        let token = self.lexer.token;
        if self.factors_read.is_multiple_of(CHECK_PERIOD) || token.end - token.start > CHECK_PERIOD as usize {
            self.budget.cx.check()?;
        }
        self.factors_read = self.factors_read.wrapping_add(1);
        match token.kind {
            Kind::Name => {
                self.lexer.advance();
                let v = self.ring.variable(&self.lexer.name(token));
                self.check_name(token, v).map(|v| Factor::Power(v, 1))
            }
            Kind::Number => {
                self.lexer.advance();
                self.check_numeral(token)?;
                self.numeral(token).map_err(|error| self.since(token.start, error))
            }
            _ => Err(self.lexer.unexpected("a number, a name or `(`")),
        }
    }

    fn numeral(&mut self, token: Token) -> Parsed<Factor> {
        let (numerator, denominator) = number::value(self.lexer.spelling(token), &mut self.budget)?;
        if denominator.is_one() {
            return Ok(Factor::Number(numerator, denominator));
        }
        let (inverse, scale) = reciprocal(&denominator, self.field)?;
        Ok(Factor::Number(&numerator * &inverse, scale))
    }

    /// Multiplies or divides the product by `base` to the exponent that follows, if one does.
    fn join(&mut self, sum: &mut Sum, mut base: Factor, dividing: bool) -> Parsed<()> {
        let (exponent, negative) = self.exponent()?;
        // Inverting before raising keeps the divisor small. Under a division, a negative power inverts twice.
        let zero = exponent == 0;
        for _ in 0..usize::from(negative && !zero) + usize::from(dividing && !zero) {
            base = self.invert(base)?;
        }
        let factor = match base {
            Factor::Power(v, _) => Factor::Power(v, self.budget.degree(u64::from(exponent))?),
            _ if exponent == 1 => base,
            _ => Factor::Other(base.into_fraction(self.field).pow(exponent, &mut self.budget)?),
        };
        sum.multiply(factor, &mut self.budget)
    }

    fn invert(&mut self, factor: Factor) -> Parsed<Factor> {
        if let Factor::Number(numerator, scale) = &factor {
            let (inverse, denominator) = reciprocal(numerator, self.field)?;
            return Ok(Factor::Number(&inverse * scale, denominator));
        }
        let inverse = factor.into_fraction(self.field).inverse(&mut self.budget)?;
        for divisor in inverse.factors.keys() {
            if self.known_divisors.insert(divisor.clone()) {
                self.divisors.push(divisor.clone());
            }
        }
        Ok(Factor::Other(inverse))
    }

    /// The exponent at the cursor, 1 if there is none, and whether it is negative.
    fn exponent(&mut self) -> Parsed<(u32, bool)> {
        let token = self.lexer.token;
        let value = match token.kind {
            _ if token.is_cut_off() => return Ok((1, false)),
            Kind::Raised => {
                self.lexer.advance();
                let digits: String = self.lexer.spelling(token).chars().map(|c| lowered(c).unwrap_or(c)).collect();
                digits.parse().map_err(|_| self.lexer.error(token, "this exponent is too large, or no integer"))?
            }
            Kind::Caret => {
                self.lexer.advance();
                self.written_exponent()?
            }
            _ => return Ok((1, false)),
        };
        let magnitude = u32::try_from(value.unsigned_abs()).or_else(|_| self.budget.degree(u64::MAX))?;
        Ok((magnitude, value < 0))
    }

    /// What follows `^`. It is an integer even over a prime field, and `^` groups to the right.
    fn written_exponent(&mut self) -> Parsed<i64> {
        let sign = if self.signs() { -1 } else { 1 };
        let first = self.lexer.token;
        if self.tower == MAX_TOWER {
            let message = format!("exponents are nested too deeply: the limit is {MAX_TOWER}");
            return Err(self.lexer.error(first, message).advise("write the exponent as one integer"));
        }
        let (field, divisors) = (std::mem::take(&mut self.field), self.divisors.len());
        self.tower += 1;
        let base = if let Kind::Open(_) = first.kind {
            self.lexer.advance();
            let value = self.sum()?;
            self.close(first)?;
            Factor::Other(value)
        } else {
            self.atom()?
        };
        let value = match base {
            Factor::Number(n, scale) if !matches!(self.lexer.token.kind, Kind::Caret | Kind::Raised) => {
                Some((n, scale))
            }
            _ => {
                let mut power = Sum::new(self.field, &self.budget);
                self.join(&mut power, base, false)?;
                power.end_product(&mut self.budget)?;
                let Fraction { numerator, scale, factors } = power.finish(&mut self.budget)?;
                let constant = numerator.is_constant() && factors.is_empty() && divisors == self.divisors.len();
                constant.then(|| (numerator.leading_coefficient().clone(), scale))
            }
        };
        self.field = field;
        self.tower -= 1;
        let fault = |message, hint| self.since(first.start, ParseError::new(message).advise(hint));
        let (numerator, scale) = value.ok_or_else(|| {
            fault(
                "an exponent must be an integer, with no variable",
                "give it a value, or name the power by a new unknown",
            )
        })?;
        if numerator.bits() > scale.bits() + 40 {
            return Ok(i64::MAX);
        }
        let integer = numerator.divide(&scale).as_ref().and_then(Int::to_i64).ok_or_else(|| {
            fault(
                "a fractional exponent is a root, not a polynomial",
                "use a new unknown: for `x^(1/2)` write `r`, and add `r^2 = x`",
            )
        })?;
        Ok(sign * integer)
    }
}
