//! One polynomial, with the names of its variables.

use std::fmt;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Field, Int, Poly, Ring};

use crate::error::{Error, Result};

/// A polynomial with rational coefficients, or over a prime field.
///
/// It displays as people write it, with the parameters as coefficients. `==` compares the lists of variables too.
///
/// ```
/// let p: ctd_solver::Polynomial = "unknowns: x; (a*x + b)*x + c".parse()?;
/// assert_eq!(p.to_string(), "a*x^2 + b*x + c");
/// assert_eq!((p.main_variable(), p.degree("x")), (Some("x"), 2));
/// # Ok::<(), ctd_solver::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Polynomial {
    pub(crate) ring: Ring,
    pub(crate) parameters: usize,
    pub(crate) numerator: Poly,
    /// Positive, and 1 over a prime field.
    pub(crate) denominator: Int,
}

/// A coefficient times powers of variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term<'a> {
    /// Never 0. Over a prime field, the residue of least absolute value.
    pub coefficient: BigRational,
    /// The variables that occur, greatest first, with their exponents.
    pub powers: Vec<(&'a str, u32)>,
}

impl Polynomial {
    pub(crate) fn integral(ring: &Ring, parameters: usize, p: &Poly) -> Self {
        Self { ring: ring.clone(), parameters, numerator: p.clone(), denominator: Int::ONE }
    }

    pub(crate) fn list(ring: &Ring, parameters: usize, polys: &[Poly]) -> Vec<Self> {
        polys.iter().map(|p| Self::integral(ring, parameters, p)).collect()
    }

    /// The same polynomial divided by a positive number, in lowest terms.
    pub(crate) fn over(self, divisor: &Int, cx: &Context) -> Result<Self> {
        let denominator = &self.denominator * divisor;
        let common = self.numerator.unit().gcd(&denominator);
        let numerator = self.numerator.divide_exactly(&Poly::constant(self.ring.field(), common.clone()), cx)?;
        let denominator = denominator.divide(&common).ok_or_else(|| Error::input("a denominator is zero"))?;
        Ok(Self { numerator, denominator, ..self })
    }

    /// The unknowns, greatest first, whether they occur or not.
    pub fn unknowns(&self) -> Vec<&str> {
        self.ring.names().take(self.ring.variable_count() - self.parameters).collect()
    }

    /// The parameters, greatest first, whether they occur or not.
    pub fn parameters(&self) -> Vec<&str> {
        self.ring.names().skip(self.ring.variable_count() - self.parameters).collect()
    }

    /// The greatest variable that occurs; `None` for a constant.
    pub fn main_variable(&self) -> Option<&str> {
        self.numerator.main_variable().map(|v| self.ring.name(v))
    }

    /// The degree in the variable of this name; 0 if it does not occur.
    pub fn degree(&self, name: &str) -> u32 {
        self.ring.variable(name).map_or(0, |v| self.numerator.degree(v))
    }

    /// The terms, falling in lexicographic order; none for 0.
    pub fn terms(&self) -> Vec<Term<'_>> {
        let term = |term: ctd_poly::Term| {
            let mut powers: Vec<_> = term.exponents().collect();
            powers.sort_unstable_by(|a, b| b.cmp(a));
            Term {
                coefficient: self
                    .ring
                    .field()
                    .balanced(term.coefficient())
                    .ratio(&self.denominator)
                    .unwrap_or_default(),
                powers: powers.into_iter().map(|(v, exponent)| (self.ring.name(v), exponent)).collect(),
            }
        };
        self.numerator.terms().map(term).collect()
    }
}

/// A power of an integer, in a context that can stop it.
pub(crate) fn power(base: Int, exponent: u32, cx: &Context) -> Result<Int> {
    Ok(Poly::constant(Field::RATIONALS, base).pow(exponent, cx)?.leading_coefficient().clone())
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&ctd_output::internal::quotient_text(
            &self.ring,
            self.parameters,
            &self.numerator,
            &self.denominator,
        ))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Polynomial({self})")
    }
}
