//! The value of an expression: a polynomial over the denominators that were written.

use std::collections::BTreeMap;

use super::budget::{Budget, Size, limbs, words};
use super::{ParseError, Parsed};
use crate::{Field, Int, Poly};

/// Steps, for each word of a factor, to find it in a denominator.
const LOOKUP_STEPS: f64 = 8.0;

/// A rational function, not in lowest terms. Its denominator vanishes only where a written divisor does.
#[derive(Clone, Debug)]
pub struct Fraction {
    pub(super) numerator: Poly,
    /// The constant of the denominator: positive, and 1 over a prime field.
    pub(super) scale: Int,
    /// The other factors of the denominator, normalized, with their exponents.
    pub(super) factors: BTreeMap<Poly, u32>,
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Self {
        Self { numerator, scale: Int::ONE, factors: BTreeMap::new() }
    }
}

/// `1 / divisor` as a numerator and a scale.
pub(super) fn reciprocal(divisor: &Int, field: Field) -> Parsed<(Int, Int)> {
    let zero = |message: String| ParseError::new(message).advise("divide by something that is not 0");
    match field.modulus() {
        None if divisor.is_zero() => Err(zero("division by zero".into())),
        None => Ok((if divisor.is_negative() { Int::from(-1) } else { Int::ONE }, divisor.abs())),
        Some(prime) => match prime.inverse(divisor.residue(prime)) {
            Some(inverse) => Ok((inverse.into(), Int::ONE)),
            None => Err(zero(format!("division by zero: this denominator is 0 in characteristic {}", prime.get()))),
        },
    }
}

impl Fraction {
    /// The value with its denominator cleared.
    pub fn numerator(&self) -> &Poly {
        &self.numerator
    }

    /// The constant of the denominator.
    pub fn scale(&self) -> &Int {
        &self.scale
    }

    pub(super) fn words(&self) -> f64 {
        limbs(self.scale.bits()) + self.factors.keys().chain([&self.numerator]).map(words).sum::<f64>()
    }

    pub(super) fn mul(mut self, other: Self, budget: &mut Budget) -> Parsed<Self> {
        self.numerator = budget.mul(&self.numerator, &other.numerator)?;
        self.scale = budget.times(&self.scale, &other.scale)?;
        for (factor, exponent) in other.factors {
            let total = self.factors.entry(factor).or_default();
            *total = budget.degree(u64::from(*total) + u64::from(exponent))?;
        }
        Ok(self)
    }

    pub(super) fn pow(mut self, exponent: u32, budget: &mut Budget) -> Parsed<Self> {
        self.numerator = budget.pow(&self.numerator, exponent)?;
        if !self.scale.is_one() {
            let scale = Poly::constant(Field::RATIONALS, self.scale);
            self.scale = budget.pow(&scale, exponent)?.leading_coefficient().clone();
        }
        for total in self.factors.values_mut() {
            *total = budget.degree(u64::from(*total) * u64::from(exponent))?;
        }
        Ok(self)
    }

    /// The inverse. Its `factors` are what must not vanish for it to exist.
    pub(super) fn inverse(self, budget: &mut Budget) -> Parsed<Self> {
        let (field, divisor) = (self.numerator.field(), &self.numerator);
        if divisor.term_count() > 1 {
            budget.spend(8.0 * divisor.term_count() as f64 * limbs(divisor.coefficient_bits()).powi(2))?;
        }
        let (sign, scale) = reciprocal(&divisor.unit(), field)?;
        let mut factors = BTreeMap::new();
        if divisor.term_count() == 1 {
            for (v, exponent) in divisor.degrees() {
                budget.build(Size { terms: 4.0, monomial_words: divisor.layout().words as f64, limbs: 1.0 })?;
                factors.insert(Poly::variable(field, v), exponent);
            }
        } else {
            factors.insert(divisor.normalized(), 1);
        }
        let mut numerator = Poly::constant(field, &sign * &self.scale);
        for (factor, &exponent) in &self.factors {
            let power = budget.pow(factor, exponent)?;
            numerator = budget.mul(&numerator, &power)?;
        }
        Ok(Self { numerator, scale, factors })
    }

    pub(super) fn add(mut self, mut other: Self, budget: &mut Budget) -> Parsed<Self> {
        if self.scale != other.scale {
            let (mine, theirs) = budget.cofactors(&self.scale, &other.scale)?;
            self.scale = budget.times(&self.scale, &mine)?;
            for (p, cofactor) in [(&mut self.numerator, mine), (&mut other.numerator, theirs)] {
                *p = budget.mul(p, &Poly::constant(p.field(), cofactor))?;
            }
        }
        self.extend_denominator(&other.factors, budget)?;
        other.extend_denominator(&self.factors, budget)?;
        let (a, b) = (&self.numerator, &other.numerator);
        let (terms, monomial_words) = (a.term_count() + b.term_count(), a.layout().join(b.layout()).words as f64);
        // Large coefficients are shared, not copied.
        budget.build(Size { terms: terms as f64, monomial_words, limbs: 1.0 })?;
        budget.spend(a.term_count().min(b.term_count()) as f64 * limbs(a.coefficient_bits() | b.coefficient_bits()))?;
        self.numerator = a + b;
        Ok(self)
    }

    /// Expands the fraction until these powers divide its denominator.
    fn extend_denominator(&mut self, powers: &BTreeMap<Poly, u32>, budget: &mut Budget) -> Parsed<()> {
        for (factor, &wanted) in powers {
            let exponent = self.factors.entry(factor.clone()).or_default();
            let power = budget.pow(factor, wanted.saturating_sub(*exponent))?;
            budget.spend(LOOKUP_STEPS * words(factor))?;
            self.numerator = budget.mul(&self.numerator, &power)?;
            *exponent = wanted.max(*exponent);
        }
        Ok(())
    }
}
