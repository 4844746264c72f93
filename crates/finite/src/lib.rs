//! Polynomial systems with finitely many solutions, solved modulo primes.
//!
//! One Gröbner basis is traced and replayed for many primes. From each image comes Kronecker's form, which is lifted to
//! the rationals. Every answer is proven: its points are solutions, and there are no others.
//!
//! ```
//! use ctd_poly::{Context, Field, Ring};
//!
//! let ring = Ring::new(["x", "y"], Field::RATIONALS)?;
//! let equations = [ring.parse("x^2 + y^2 - 5")?, ring.parse("x^2 - y^2 - 1")?];
//! let chains = ctd_finite::chains(&equations, 2, &Context::new())?.unwrap();
//! assert_eq!(chains, [[ring.parse("x^2 - 3")?, ring.parse("y^2 - 2")?]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod component;
mod f4;
mod form;
mod height;
mod image;
mod lifting;
mod multiplicity;
mod prime_field;
mod proof;
mod quotient;
mod rationals;
mod shape;
mod storey;
mod survey;
mod tower;
mod volume;
mod word;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result};

use crate::survey::Survey;

/// The seam to the other crates of the workspace. Not part of the public interface: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::component::Component;
    pub use crate::survey::Survey;
}

/// Disjoint, square-free regular chains with exactly the solutions, each with its greatest main variable first.
///
/// They are in the first `variables` variables, and over the rationals each is one set of conjugate solutions.
///
/// `None` leaves the system to another method, and proves nothing: modulo a prime, it has more than 8192 solutions. A
/// prime field also gives `None` from 2^31 on, or if no linear form is found that separates the solutions. Fails as
/// [`Invalid`](ctd_poly::Error::Invalid) on two fields or a further variable, or if there is no variable.
pub fn chains(equations: &[Poly], variables: usize, cx: &Context) -> Result<Option<Vec<Vec<Poly>>>> {
    cx.run(|cx| Survey::new(equations, variables, cx)?.map_or(Ok(None), |survey| survey.chains(cx)))
}
