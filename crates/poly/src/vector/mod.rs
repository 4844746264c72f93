//! Arithmetic on long rows of residues with vector instructions, and the products and quotients built on it.

mod kronecker;
mod lanes;
mod primes;
mod product;
mod quotient;
mod transform;

pub(crate) use lanes::Lanes;
pub(crate) use primes::Primes;
pub(crate) use product::Product;
pub(crate) use quotient::Division;

/// The most residues that one operation keeps: 512 MB.
pub(crate) const MOST_RESIDUES: f64 = (1 << 26) as f64;
