//! What terms stand for: a formula, or a quotient of polynomials in each of some cases.
//!
//! The standard lets `(/ x 0)` be any function of x. Where no variable can stand for that value it is left open, and a
//! truth has two bounds.

use ctd_formula::{Formula, Signs};
use ctd_input::internal::MAX_DEGREE;
use ctd_poly::{Context, Field, Int, Poly, Var};

use crate::fault::{Fault, Result};

/// The steps of one command, each some nanoseconds, so that a refusal comes in about a second.
const STEPS: u64 = 300_000_000;
/// The steps to pair two terms of a product, apart from the arithmetic on them.
const PAIR_STEPS: u64 = 20;
/// The steps to read a word, or to build an atom or a connective.
pub(crate) const NODE_STEPS: u64 = 60;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Bool(Truth),
    Real(Number),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Truth {
    /// Where it is true whatever a division by zero gives.
    pub(crate) sure: Formula,
    /// Where it is not false whatever that gives.
    pub(crate) possible: Formula,
    /// Whether it may hold a bound variable.
    pub(crate) is_open: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Number {
    /// The conditions partition the space. `None` is a value that is left open.
    pub(crate) cases: Vec<(Formula, Option<Quotient>)>,
    /// Whether it may hold a bound variable.
    pub(crate) is_open: bool,
}

/// The denominator is not 0 in its case, and is positive if it is a number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Quotient {
    pub(crate) above: Poly,
    pub(crate) below: Poly,
}

/// A case of two numbers, with their values unless one is left open.
type Pair<'a> = (Formula, Option<[&'a Quotient; 2]>);

/// What one command may still spend. Costs are counted, so a script is refused alike on every machine.
pub(crate) struct Budget<'a> {
    steps: u64,
    pub(crate) cx: &'a Context,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(cx: &'a Context) -> Self {
        Self { steps: STEPS, cx }
    }

    pub(crate) fn spend(&mut self, steps: u64) -> Result<()> {
        self.steps = self.steps.checked_sub(steps).ok_or_else(|| Fault::beyond("this is too large to expand"))?;
        Ok(self.cx.check()?)
    }

    fn mul(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        if a.is_one() || b.is_one() {
            return Ok(if a.is_one() { b.clone() } else { a.clone() });
        }
        if a.degrees().any(|(v, degree)| degree.saturating_add(b.degree(v)) > MAX_DEGREE) {
            return Err(Fault::beyond(format!("a degree is too large: the limit is {MAX_DEGREE}")));
        }
        let pairs = (a.term_count() as u64).saturating_mul(b.term_count() as u64);
        let words = (1 + a.coefficient_bits() / 64).saturating_mul(1 + b.coefficient_bits() / 64);
        let cost = pairs.saturating_mul(words.saturating_add(PAIR_STEPS + width(a).max(width(b))));
        self.spend(cost)?;
        Ok(a.mul(b, self.cx)?)
    }

    fn add(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        let words = 2 + a.coefficient_bits().max(b.coefficient_bits()) / 64 + width(a).max(width(b));
        self.spend((a.term_count() + b.term_count()) as u64 * words).map(|()| a + b)
    }
}

/// About the steps that the variables of a polynomial cost for each term.
fn width(p: &Poly) -> u64 {
    p.main_variable().map_or(0, |v| v as u64)
}

impl Truth {
    pub(crate) fn exact(formula: Formula, is_open: bool) -> Self {
        Self { sure: formula.clone(), possible: formula, is_open }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.sure == self.possible
    }

    pub(crate) fn not(&self) -> Self {
        Self { sure: !self.possible.clone(), possible: !self.sure.clone(), is_open: self.is_open }
    }

    /// The truth under a connective or a quantifier that rises with its parts.
    pub(crate) fn join(parts: &[Self], join: impl Fn(Vec<Formula>) -> Formula) -> Self {
        let sure = join(parts.iter().map(|part| part.sure.clone()).collect());
        let possible = || join(parts.iter().map(|part| part.possible.clone()).collect());
        let possible = if parts.iter().all(Self::is_exact) { sure.clone() } else { possible() };
        Self { sure, possible, is_open: parts.iter().any(|part| part.is_open) }
    }

    pub(crate) fn all(parts: &[Self]) -> Self {
        Self::join(parts, Formula::all)
    }

    pub(crate) fn any(parts: &[Self]) -> Self {
        Self::join(parts, Formula::any)
    }

    pub(crate) fn choose(&self, then: &Self, otherwise: &Self) -> Self {
        Self::any(&[Self::all(&[self.clone(), then.clone()]), Self::all(&[self.not(), otherwise.clone()])])
    }
}

impl From<Poly> for Quotient {
    fn from(above: Poly) -> Self {
        Self { above, below: Poly::one(Field::RATIONALS) }
    }
}

impl Quotient {
    /// Without the common factor of the coefficients, and with a positive leading coefficient below.
    pub(crate) fn new(above: Poly, below: Poly, budget: &mut Budget) -> Result<Self> {
        if below.is_one() {
            return Ok(above.into());
        }
        let words = 1 + above.coefficient_bits().max(below.coefficient_bits()) / 64;
        budget.spend(words.saturating_mul(words).saturating_mul((above.term_count() + below.term_count()) as u64))?;
        let common = if above.is_zero() { below.unit().abs() } else { above.unit().gcd(&below.unit()) };
        let sign = Int::from(if below.leading_coefficient().is_negative() { -1 } else { 1 });
        let divisor = Poly::constant(Field::RATIONALS, &common * &sign);
        let reduced = |p: Poly| {
            Ok::<_, Fault>(
                p.divide(&divisor, budget.cx)?.ok_or(ctd_poly::Error::Internal("a content does not divide"))?,
            )
        };
        Ok(Self { above: reduced(above)?, below: reduced(below)? })
    }

    pub(crate) fn add(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        if self.below == other.below {
            return Self::new(budget.add(&self.above, &other.above)?, self.below.clone(), budget);
        }
        let [left, right] = [budget.mul(&self.above, &other.below)?, budget.mul(&other.above, &self.below)?];
        Self::new(budget.add(&left, &right)?, budget.mul(&self.below, &other.below)?, budget)
    }

    pub(crate) fn mul(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        Self::new(budget.mul(&self.above, &other.above)?, budget.mul(&self.below, &other.below)?, budget)
    }

    pub(crate) fn negated(&self) -> Self {
        Self { above: -&self.above, below: self.below.clone() }
    }

    /// The condition that `self - other` has one of the signs.
    pub(crate) fn compare(&self, other: &Self, signs: Signs, budget: &mut Budget) -> Result<Formula> {
        let Self { above, below } = self.add(&other.negated(), budget)?;
        let is_blind = signs == -signs || below.is_constant();
        budget.spend(NODE_STEPS * (1 + above.term_count() as u64))?;
        Ok(Formula::atom(&if is_blind { above } else { budget.mul(&above, &below)? }, signs))
    }
}

impl Number {
    pub(crate) fn of(value: Quotient, is_open: bool) -> Self {
        Self { cases: vec![(Formula::constant(true), Some(value))], is_open }
    }

    pub(crate) fn variable(v: Var, is_open: bool) -> Self {
        Self::of(Poly::variable(Field::RATIONALS, v).into(), is_open)
    }

    pub(crate) fn negated(&self) -> Self {
        let cases =
            self.cases.iter().map(|(condition, value)| (condition.clone(), value.as_ref().map(Quotient::negated)));
        Self { cases: cases.collect(), is_open: self.is_open }
    }

    /// The cases of both.
    pub(crate) fn pairs<'a>(&'a self, other: &'a Self, budget: &mut Budget) -> Result<Vec<Pair<'a>>> {
        let mut pairs = Vec::new();
        for ((first, a), (second, b)) in self.cases.iter().flat_map(|a| other.cases.iter().map(move |b| (a, b))) {
            let is_plain = first.truth() == Some(true);
            budget.spend(NODE_STEPS * if is_plain { 1 } else { 4 + first.size().min(256) + second.size().min(256) })?;
            let both = if is_plain { second.clone() } else { Formula::all([first.clone(), second.clone()]) };
            if both.truth() != Some(false) {
                pairs.push((both, a.as_ref().zip(b.as_ref()).map(Into::into)));
            }
        }
        Ok(pairs)
    }

    /// A sum or a product.
    pub(crate) fn combine(
        &self,
        other: &Self,
        operation: fn(&Quotient, &Quotient, &mut Budget) -> Result<Quotient>,
        budget: &mut Budget,
    ) -> Result<Self> {
        let pairs = self.pairs(other, budget)?.into_iter();
        let cases =
            pairs.map(|(condition, both)| Ok((condition, both.map(|[a, b]| operation(a, b, budget)).transpose()?)));
        Ok(Self { cases: cases.collect::<Result<_>>()?, is_open: self.is_open || other.is_open })
    }

    /// The truth that `self - other` has one of the signs.
    pub(crate) fn compare(&self, other: &Self, signs: Signs, budget: &mut Budget) -> Result<Truth> {
        let (mut parts, is_open) = (Vec::new(), self.is_open || other.is_open);
        for (condition, both) in self.pairs(other, budget)? {
            parts.push(match both {
                Some([a, b]) => Truth::exact(Formula::all([condition, a.compare(b, signs, budget)?]), is_open),
                None => Truth { sure: Formula::constant(false), possible: condition, is_open },
            });
        }
        Ok(Truth::any(&parts))
    }

    pub(crate) fn choose(condition: &Truth, then: &Self, otherwise: &Self, budget: &mut Budget) -> Result<Self> {
        let mut cases = Vec::new();
        for (holds, number) in [(condition.sure.clone(), then), (!condition.possible.clone(), otherwise)] {
            let guard = Self { cases: vec![(holds, Some(Poly::zero(Field::RATIONALS).into()))], is_open: false };
            let pairs = guard.pairs(number, budget)?.into_iter();
            cases.extend(pairs.map(|(both, values)| (both, values.map(|[_, value]| value.clone()))));
        }
        if !condition.is_exact() {
            cases.push((Formula::all([condition.possible.clone(), !condition.sure.clone()]), None));
        }
        Ok(Self { cases, is_open: condition.is_open || then.is_open || otherwise.is_open })
    }
}
