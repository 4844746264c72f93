//! Polynomials in the unknowns, whose coefficients are polynomials in the parameters.

use std::cmp::Ordering;

use ctd_poly::internal::gcd_of_all;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Poly, Result, Var};

use crate::problem::{Problem, Question, coefficients};

/// For each block from the greatest, its degree and then its negated exponents from the smallest variable. So
/// monomials compare as lists do, and multiply by adding.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Monomial(Vec<i64>);

impl Monomial {
    pub(super) fn is_one(&self) -> bool {
        self.0.iter().all(|&entry| entry == 0)
    }

    pub(super) fn degree(&self) -> i64 {
        self.0.iter().filter(|&&entry| entry > 0).sum()
    }

    pub(super) fn divides(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a.abs() <= b.abs())
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }

    /// The quotient by a divisor.
    pub(super) fn over(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a - b).collect())
    }
}

/// The unknowns, with one more for each inequation, in blocks.
pub(super) struct Space {
    pub(super) field: Field,
    floor: Var,
    /// The greatest first, each from its smallest variable.
    blocks: Vec<Vec<Var>>,
}

impl Space {
    pub(super) fn new(problem: Problem<'_>) -> Self {
        let (starts, top) = (problem.block_starts(), problem.variables());
        let ends = starts.iter().copied().skip(1).chain([top]);
        let mut blocks: Vec<Vec<Var>> =
            starts.iter().copied().zip(ends).map(|(start, end)| (start..end).collect()).collect();
        blocks.reverse();
        if !matches!(problem.question, Question::Basis(_)) {
            // An unknown that a linear equation gives without a denominator should be the one that it eliminates.
            let floor = problem.floor();
            let degree = |term: ctd_poly::Term<'_>| {
                term.exponents().filter(|e| e.0 >= floor).map(|e| u64::from(e.1)).sum::<u64>()
            };
            let equations = problem.system.relations().equations.iter();
            let linear: Vec<&Poly> = equations.filter(|p| p.terms().all(|term| degree(term) <= 1)).collect();
            blocks[0].sort_by_cached_key(|&v| linear.iter().all(|p| p.coefficient(v, 1).is_constant()));
        }
        Self { field: problem.system.ring().field(), floor: problem.floor(), blocks }
    }

    /// The smallest first.
    pub(super) fn variables(&self) -> impl Iterator<Item = Var> {
        self.blocks.iter().rev().flatten().copied()
    }

    pub(super) fn monomial(&self, exponent: impl Fn(Var) -> i64) -> Monomial {
        let mut entries = Vec::new();
        for block in &self.blocks {
            entries.push(block.iter().map(|&v| exponent(v)).sum());
            entries.extend(block.iter().map(|&v| -exponent(v)));
        }
        Monomial(entries)
    }

    pub(super) fn variable(&self, v: Var) -> Monomial {
        self.monomial(|w| i64::from(w == v))
    }

    /// The variables that occur, with their exponents.
    pub(super) fn exponents<'a>(&'a self, m: &'a Monomial) -> impl Iterator<Item = (Var, i64)> + 'a {
        let places = self.blocks.iter().flat_map(|block| [None].into_iter().chain(block.iter().copied().map(Some)));
        places.zip(&m.0).filter_map(|(v, &entry)| Some((v?, -entry)).filter(|_| entry != 0))
    }

    pub(super) fn lcm(&self, a: &Monomial, b: &Monomial) -> Monomial {
        let (mut entries, mut start): (Vec<i64>, _) = (a.0.iter().zip(&b.0).map(|(&a, &b)| a.min(b)).collect(), 0);
        for block in &self.blocks {
            entries[start] = -entries[start + 1..][..block.len()].iter().sum::<i64>();
            start += block.len() + 1;
        }
        Monomial(entries)
    }

    pub(super) fn poly(&self, m: &Monomial, cx: &Context) -> Result<Poly> {
        self.exponents(m).try_fold(Poly::one(self.field), |product, (v, exponent)| {
            let exponent = u32::try_from(exponent).map_err(|_| Error::TooLarge)?;
            product.mul(&Poly::variable(self.field, v).pow(exponent, cx)?, cx)
        })
    }
}

/// Terms that are not 0, the greatest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Element(pub(super) Vec<(Monomial, Poly)>);

impl Element {
    pub(super) fn of(p: &Poly, space: &Space, cx: &Context) -> Result<Self> {
        let parts = coefficients(p, space.floor, cx)?.into_iter();
        let mut terms: Vec<_> = parts.map(|(m, c)| (space.monomial(|v| m.degree(v).into()), c)).collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        Ok(Self(terms))
    }

    pub(super) fn to_poly(&self, space: &Space, cx: &Context) -> Result<Poly> {
        self.0.iter().try_fold(Poly::zero(space.field), |sum, (m, c)| {
            cx.charge(10 * sum.term_count())?;
            Ok(&sum + &c.mul(&space.poly(m, cx)?, cx)?)
        })
    }

    /// The leading monomial of an element that is not 0.
    pub(super) fn lead(&self) -> &Monomial {
        &self.0[0].0
    }

    pub(super) fn times(&self, m: &Monomial) -> Self {
        Self(self.0.iter().map(|(own, c)| (own.times(m), c.clone())).collect())
    }

    /// The least multiple of this element from which one of `divisor` takes away the term at `place`, less that one.
    pub(super) fn cancel(&self, place: usize, divisor: &Self, cx: &Context) -> Result<Self> {
        let ((m, own), (lead, other)) = (&self.0[place], &divisor.0[0]);
        let (shift, gcd) = (m.over(lead), own.gcd(other, cx)?);
        let (scale, factor) = (other.divide_exactly(&gcd, cx)?, own.divide_exactly(&gcd, cx)?);
        let mut left = self.0.iter().filter(|term| term.0 != *m).peekable();
        let mut right = divisor.0[1..].iter().map(|(m, c)| (m.times(&shift), c)).peekable();
        let pairs = std::iter::from_fn(|| {
            let order = match (left.peek(), right.peek()) {
                (Some(a), Some(b)) => a.0.cmp(&b.0),
                (Some(_), None) => Ordering::Greater,
                (None, _) => Ordering::Less,
            };
            let (a, b) = (left.next_if(|_| order.is_ge()), right.next_if(|_| order.is_le()));
            let m = a.map(|a| a.0.clone()).or_else(|| b.as_ref().map(|b| b.0.clone()))?;
            Some((m, a.map(|a| &a.1), b.map(|b| b.1)))
        });
        let mut terms = cx.map_if(false, pairs, |(m, a, b), cx| {
            let times = |c: Option<&Poly>, by: &Poly| c.map_or_else(|| Ok(Poly::zero(by.field())), |c| c.mul(by, cx));
            let (a, b) = (times(a, &scale)?, times(b, &factor)?);
            cx.charge(200 + 40 * (a.term_count() + b.term_count())).map(|()| (m, &a - &b))
        })?;
        terms.retain(|(_, c)| !c.is_zero());
        Ok(Self(terms))
    }

    /// Divides by the gcd of the coefficients, and returns it.
    pub(super) fn make_primitive(&mut self, cx: &Context) -> Result<Option<Poly>> {
        let Some(content) = gcd_of_all(self.0.iter().map(|(_, c)| c), cx)?.filter(|c| !c.is_one()) else {
            return Ok(None);
        };
        cx.map_if(false, &mut self.0, |(_, c), cx| c.divide_exactly(&content, cx).map(|quotient| *c = quotient))?;
        Ok(Some(content))
    }
}
