//! Polynomials modulo a prime and a polynomial, for the other crates.

use super::univariate::{Divisor, mul};
use crate::modulus::Modulus;

/// The residues modulo one polynomial. Each coefficient of a product or remainder is reduced only once.
pub struct QuotientRing(Divisor<Modulus>, Modulus);

impl QuotientRing {
    /// For a polynomial that is not 0, with its constant coefficient first.
    pub fn new(modulus: Modulus, polynomial: &[u64]) -> Self {
        Self(Divisor::new(modulus, polynomial), modulus)
    }

    /// The product, not reduced by the polynomial.
    pub fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        mul(self.1, a, b)
    }

    /// The remainder by the polynomial.
    pub fn reduce(&self, a: Vec<u64>) -> Vec<u64> {
        self.0.remainder(a)
    }
}
