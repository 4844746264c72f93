//! Sparse multivariate polynomials over the integers and over prime fields.
//!
//! A [`Poly`] knows its [`Field`] and numbers its variables from 0, the smallest. A [`Ring`] gives them
//! names, to parse and print. Every operation that can take long receives a [`Context`], which can stop it.
//!
//! ```
//! use ctd_poly::{Context, Field, Ring};
//!
//! let cx = Context::new();
//! let ring = Ring::new(["x", "a", "b", "c"], Field::RATIONALS)?;
//! let f = ring.parse("a*x^2 + b*x + c")?;
//! let x = ring.variable("x").unwrap();
//! let resultant = f.resultant(&f.derivative(x), x, &cx)?;
//! assert_eq!(resultant, ring.parse("a*(4*a*c - b^2)")?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod add;
mod builder;
mod context;
mod dense;
mod display;
mod divide;
mod error;
mod factor;
mod field;
mod gcd;
mod int;
mod int_gcd;
#[doc(hidden)]
pub mod internal;
mod kernel;
mod layout;
mod lifting;
mod long;
mod modular;
mod modulus;
mod multiply;
mod natural;
mod parse;
mod piece;
mod poly;
mod progression;
mod pseudo;
mod random;
mod ring;
mod sort;
mod subresultant;
mod substitute;
mod support;
mod system;
mod tiny;
mod univariate;
mod vector;

pub use context::Context;
pub use error::{Error, Result};
pub use factor::Factorization;
pub use field::Field;
pub use int::Int;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use parse::{ParseError, Place};
pub use piece::Piece;
pub use poly::{Poly, Term, Var};
pub use ring::Ring;
pub use subresultant::Subresultants;
pub use system::System;
