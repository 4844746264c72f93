//! Rows, matrices and univariate polynomials modulo a prime below 2^31.

mod echelon;
pub(crate) mod kernels;
mod prime;
mod ring;
pub(crate) mod univariate;

pub(crate) use echelon::Echelon;
pub(crate) use prime::{Prime, Primes};
pub(crate) use ring::{Point, Residues};
