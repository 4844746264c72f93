//! A system with its basis modulo one prime, where it has finitely many zeros.

use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result};

use crate::f4::{Learner, Monomial};
use crate::quotient::Quotient;
use crate::shape::Shape;
use crate::word::{Prime, Primes};

/// The most zeros, with their multiplicities. No polynomial of a higher degree is factored.
const MOST_SOLUTIONS: usize = 8192;

pub(crate) struct Image {
    /// At least as many as the variables.
    pub(crate) equations: Vec<Poly>,
    pub(crate) basis: Learner,
    pub(crate) staircase: Vec<Monomial>,
}

impl Image {
    /// `None` if the image has too many zeros.
    pub(crate) fn new(equations: &[Poly], variables: usize, prime: Prime, cx: &Context) -> Result<Option<Self>> {
        let mut basis = match Learner::new(equations, variables, prime, cx) {
            Err(Error::TooLarge) => return Ok(None),
            basis => basis?,
        };
        tracing::debug!(replay = basis.trace.cost(), basis.has_fallen, "traced");
        Ok(basis.staircase(MOST_SOLUTIONS, cx)?.map(|staircase| Self {
            equations: equations.to_vec(),
            basis,
            staircase,
        }))
    }

    /// A form with random coefficients, and the shape by it.
    pub(crate) fn general_shape(&mut self, random: &mut Random, cx: &Context) -> Result<(Vec<u32>, Shape)> {
        let prime = self.basis.prime;
        let form: Vec<u32> = (0..self.basis.variables).map(|_| random.below(prime.get().into()) as u32).collect();
        let quotient = Quotient::new(&mut self.basis, &self.staircase, Some(&form), cx)?;
        Ok((form, quotient.shape(prime, &self.basis.values, random, cx)?))
    }

    /// The shape by the smallest variable.
    pub(crate) fn own_shape(&mut self, random: &mut Random, cx: &Context) -> Result<(Quotient, Shape)> {
        let quotient = Quotient::new(&mut self.basis, &self.staircase, None, cx)?;
        let shape = quotient.shape(self.basis.prime, &self.basis.values, random, cx)?;
        Ok((quotient, shape))
    }

    /// The image modulo the next prime that divides no coefficient.
    pub(crate) fn of_rationals(
        equations: &[Poly],
        variables: usize,
        primes: &mut Primes,
        cx: &Context,
    ) -> Result<Option<Self>> {
        loop {
            let prime = primes.next()?;
            cx.charge(equations.iter().map(|p| p.term_count() * (10 + p.coefficient_bits() as usize / 32)).sum())?;
            if equations.iter().flat_map(Poly::terms).all(|term| prime.residue(term.coefficient()) != 0) {
                return Self::new(equations, variables, prime, cx);
            }
        }
    }
}
