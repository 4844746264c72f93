//! Collects a sum of products. Plain terms, which are nearly all of a large text, cost no polynomial each.

use super::Parsed;
use super::budget::{Budget, Size, limbs};
use super::fraction::Fraction;
use crate::builder::Builder;
use crate::layout::Layout;
use crate::{Field, Int, Poly, Var};

/// A factor of a product.
pub(super) enum Factor {
    /// A numerator and a scale, as in a [`Fraction`].
    Number(Int, Int),
    Power(Var, u32),
    Other(Fraction),
}

impl Factor {
    pub(super) fn into_fraction(self, field: Field) -> Fraction {
        match self {
            Self::Number(numerator, scale) => Fraction { scale, ..Poly::constant(field, numerator).into() },
            Self::Power(v, exponent) => {
                let mut builder = Builder::new(field, v + 1, exponent);
                builder.push([(v, exponent)], Int::ONE);
                builder.finish().into()
            }
            Self::Other(fraction) => fraction,
        }
    }
}

/// A fraction times the powers from the end of the term before up to `end`.
struct Term {
    numerator: Int,
    scale: Int,
    end: usize,
}

/// The finished terms of a sum, and the product being read.
pub(super) struct Sum {
    field: Field,
    terms: Vec<Term>,
    powers: Vec<(u32, u32)>,
    /// Sums of the products that are no plain terms, each of over twice the terms of the next, with the room that
    /// was left before it. Adding like sizes makes a long sum cost n log n.
    parts: Vec<(Fraction, f64)>,
    /// The product's number, and what it has besides that and its powers.
    numerator: Int,
    scale: Int,
    other: Option<Fraction>,
    /// The room that was left before the product.
    room: f64,
}

impl Sum {
    pub(super) fn new(field: Field, budget: &Budget) -> Self {
        let (terms, powers, parts) = Default::default();
        Self { field, terms, powers, parts, numerator: Int::ONE, scale: Int::ONE, other: None, room: budget.room }
    }

    pub(super) fn negate_product(&mut self) {
        self.numerator = -&self.numerator;
    }

    pub(super) fn multiply(&mut self, factor: Factor, budget: &mut Budget) -> Parsed<()> {
        match factor {
            Factor::Number(numerator, scale) => {
                self.numerator = self.field.reduce(budget.times(&self.numerator, &numerator)?);
                self.scale = budget.times(&self.scale, &scale)?;
            }
            Factor::Power(v, exponent) => self.powers.push((v as u32, exponent)),
            Factor::Other(fraction) => {
                let product = match self.other.take() {
                    Some(other) => other.mul(fraction, budget)?,
                    None => fraction,
                };
                budget.room = self.room;
                budget.hold(self.other.insert(product).words())?;
            }
        }
        Ok(())
    }

    /// Adds the product to the sum, and starts the next at 1.
    pub(super) fn end_product(&mut self, budget: &mut Budget) -> Parsed<()> {
        let start = self.terms.last().map_or(0, |term| term.end);
        self.powers[start..].sort_unstable();
        let mut end = start;
        for i in start..self.powers.len() {
            let (v, exponent) = self.powers[i];
            if end > start && self.powers[end - 1].0 == v {
                self.powers[end - 1].1 = budget.degree(u64::from(self.powers[end - 1].1) + u64::from(exponent))?;
            } else {
                self.powers[end] = (v, exponent);
                end += 1;
            }
        }
        self.powers.truncate(end);
        if !self.scale.is_one() {
            (self.numerator, self.scale) = budget.cofactors(&self.scale, &self.numerator)?;
        }
        let [numerator, scale] = [&mut self.numerator, &mut self.scale].map(|n| std::mem::replace(n, Int::ONE));
        if let Some(mut other) = self.other.take() {
            if end > start || !numerator.is_one() || !scale.is_one() {
                let term = Term { numerator, scale, end: end - start };
                other = other.mul(plain(self.field, vec![term], &self.powers[start..], budget)?, budget)?;
                self.powers.truncate(start);
            }
            self.add_part(other, budget)?;
        } else {
            self.terms.push(Term { numerator, scale, end });
        }
        Ok(())
    }

    fn add_part(&mut self, mut part: Fraction, budget: &mut Budget) -> Parsed<()> {
        let length = |part: &Fraction| part.numerator.term_count();
        while let Some((last, room)) = self.parts.pop_if(|(last, _)| length(last) <= 2 * length(&part)) {
            part = last.add(part, budget)?;
            self.room = room;
        }
        budget.room = self.room;
        budget.hold(part.words())?;
        self.parts.push((part, std::mem::replace(&mut self.room, budget.room)));
        Ok(())
    }

    /// The value of the finished terms. Gives back the room that they held.
    pub(super) fn finish(mut self, budget: &mut Budget) -> Parsed<Fraction> {
        let mut sum = match self.parts.pop_if(|_| self.terms.is_empty()) {
            Some((part, room)) => {
                self.room = room;
                part
            }
            None => plain(self.field, self.terms, &self.powers, budget)?,
        };
        for (part, room) in self.parts.into_iter().rev() {
            sum = part.add(sum, budget)?;
            self.room = room;
        }
        budget.room = self.room;
        Ok(sum)
    }
}

/// The sum of plain terms, over their least common denominator.
fn plain(field: Field, terms: Vec<Term>, powers: &[(u32, u32)], budget: &mut Budget) -> Parsed<Fraction> {
    let mut scale = Int::ONE;
    for term in terms.iter().filter(|term| !term.scale.is_one()) {
        let (missing, _) = budget.cofactors(&scale, &term.scale)?;
        scale = budget.times(&scale, &missing)?;
    }
    let (variables, degree) = powers.iter().fold((0, 0), |(n, d), &(v, e)| ((v + 1).max(n), e.max(d)));
    let monomial_words = Layout::fitting(variables as usize, degree).words as f64;
    budget.build(Size { terms: terms.len() as f64, monomial_words, limbs: limbs(scale.bits()) })?;
    let (mut builder, mut start) = (Builder::new(field, variables as usize, degree), 0);
    for Term { mut numerator, scale: own, end } in terms {
        if own != scale {
            numerator = budget.times(&numerator, &scale.divide(&own).unwrap_or(Int::ONE))?;
        }
        builder.push(powers[start..end].iter().map(|&(v, exponent)| (v as Var, exponent)), numerator);
        start = end;
    }
    Ok(Fraction { scale, ..builder.finish().into() })
}
