//! Solves polynomial systems with parameters, for every value of the parameters.
//!
//! [`solve`] splits parameter space into cells and gives the solutions above each as regular chains: a
//! comprehensive triangular decomposition. [`project`], [`discriminant`] and [`count`] say when there are
//! solutions, when finitely many, and how many.
//!
//! ```
//! use ctd::{Context, Field, Piece, Ring, System};
//!
//! let ring = Ring::new(["x", "a", "b", "c"], Field::RATIONALS)?;
//! let equations = vec![ring.parse("a*x^2 + b*x + c")?];
//! let system = System::new(ring, 3, Piece::new(equations, vec![]))?; // a, b and c are the parameters
//! let answer = ctd::solve(&system, &Context::new())?;
//! let dimensions: Vec<_> = answer.cells().iter().map(|cell| cell.dimension()).collect();
//! assert_eq!(dimensions, [Some(0), Some(0), Some(1), None]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod answers;
mod cells;
#[doc(hidden)]
pub mod internal;
mod order;
mod problem;
mod questions;
mod region;
mod solve;
mod specialize;
mod strata;
mod symmetry;
mod ways;

pub use ctd_constructible::{ConstructibleSet, Part};
pub use ctd_poly::{BigRational, Context, Error, Field, Int, Piece, Poly, Result, Ring, System, Var};
pub use ctd_reschain::{ChainRank, RegularChain, RegularSystem, Regularity, triangularize, triangularize_kalkbrener};
pub use order::choose_order;
pub use questions::{Solutions, count, discriminant, project};
pub use solve::{Cell, Decomposition, solve};
pub use specialize::{defining_set, pctd, specializes_well};
