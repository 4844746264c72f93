//! Polynomial ideals over the rationals and over prime fields.
//!
//! An [`Ideal`] is held as its reduced Gröbner basis in graded reverse lexicographic order, so equal ideals
//! compare and hash alike. [`groebner_basis`] gives the basis in any [`MonomialOrder`], and
//! [`has_solution`] decides a system of equations and inequations.
//!
//! Bases come from Faugère's F4. Over the rationals every element is an exact combination of the generators.
//! A prime only foretells which rows will vanish, and what it foretold is proven before a basis is returned.
//!
//! ```
//! use ctd_ideal::Ideal;
//! use ctd_poly::{Context, Field, Ring};
//!
//! let cx = Context::new();
//! let ring = Ring::new(["t", "y", "x"], Field::RATIONALS)?;
//! let curve = Ideal::new(ring.field(), &[ring.parse("x - t^2")?, ring.parse("y - t^3")?], &cx)?;
//! let cusp = curve.eliminate(&[ring.variable("t").unwrap()], &cx)?;
//! assert_eq!(cusp.basis(), [ring.parse("x^3 - y^2")?]);
//! assert_eq!(cusp.dimension(2, &cx)?, Some(1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod basis;
mod engine;
mod fglm;
mod fraction_free;
mod ideal;
mod integer;
mod matrix;
mod monomials;
mod operations;
mod order;
mod pairs;
mod relations;
mod residues;
mod rows;
mod shape;
mod solvable;
mod space;
mod staircase;
mod work;

pub use basis::groebner_basis;
pub use ideal::Ideal;
pub use order::MonomialOrder;
pub use solvable::has_solution;

/// The seam to the other crates of the workspace. Not part of the public interface: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::shape::triangular_generators;
}
