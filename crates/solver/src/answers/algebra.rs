//! The answers about single polynomials.

use ctd_output::internal::Body;
use ctd_poly::BigRational;

use super::answer::{Answer, view};
use crate::error::{Error, Result};
use crate::polynomial::Polynomial;

/// A polynomial as a number times powers of irreducible polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization {
    answer: Answer,
    unit: BigRational,
    factors: Vec<(Polynomial, u32)>,
}

view!(Factorization);

/// The resultant of two polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resultant {
    answer: Answer,
    polynomial: Polynomial,
}

view!(Resultant);

impl Factorization {
    /// The number; 0 for the polynomial 0.
    pub fn unit(&self) -> &BigRational {
        &self.unit
    }

    /// The factors with their multiplicities. Over the rationals each has coprime integer coefficients, the leading
    /// one positive, and over a prime field each is monic.
    pub fn factors(&self) -> &[(Polynomial, u32)] {
        &self.factors
    }
}

impl Resultant {
    /// The determinant of the Sylvester matrix, in the variables that are left.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }
}

impl TryFrom<Answer> for Factorization {
    type Error = Error;

    fn try_from(answer: Answer) -> Result<Self> {
        let Body::Factorization { unit, factors } = answer.body() else { return Err(answer.is_not("a factorization")) };
        let factor = |(p, power): &(_, u32)| (Polynomial::integral(answer.ring(), answer.parameter_count(), p), *power);
        Ok(Self { unit: unit.clone(), factors: factors.iter().map(factor).collect(), answer })
    }
}

impl TryFrom<Answer> for Resultant {
    type Error = Error;

    fn try_from(answer: Answer) -> Result<Self> {
        let Body::Resultant { numerator, denominator } = answer.body() else {
            return Err(answer.is_not("a resultant"));
        };
        let integral = Polynomial::integral(answer.ring(), answer.parameter_count(), numerator);
        Ok(Self { polynomial: Polynomial { denominator: denominator.clone(), ..integral }, answer })
    }
}
