//! Faugère's F4 modulo a prime, in graded reverse lexicographic order, traced once and replayed (Traverso, 1988).
//!
//! A replay does no symbolic work and reduces no row to zero. It accounts for every column, so its polynomials lie in
//! the ideal of its input and have the leading monomials of the trace. They are a Gröbner basis unless the image that
//! was traced is special.

mod learn;
mod matrix;
mod monomials;
mod pairs;
mod symbolic;
mod trace;

pub(crate) use learn::Learner;
pub(crate) use matrix::Matrix;
pub(crate) use monomials::Monomial;
pub(crate) use trace::{Trace, Values};
