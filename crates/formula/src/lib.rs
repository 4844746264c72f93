//! Sign conditions on polynomials over the rationals: the values in which real questions are asked and answered.
//!
//! A [`RealPiece`] is a conjunction, and a list of them is a real set. A [`Formula`] has any connectives and
//! quantifiers. Nothing here decides anything: that is the job of `ctd-cad`.
//!
//! ```
//! use ctd_formula::{Formula, Signs};
//! use ctd_poly::{BigRational, Context, Field, Ring};
//!
//! let ring = Ring::new(["x"], Field::RATIONALS)?;
//! let inside = Formula::atom(&ring.parse("1 - x^2")?, Signs::POSITIVE);
//! assert!((!inside).holds(&[BigRational::from_integer(2.into())], &Context::new())?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atom;
mod formula;
mod piece;

pub use atom::{Atom, Signs};
pub use formula::{Formula, View};
pub use piece::{RealPiece, RealSystem};
