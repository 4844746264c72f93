//! Constructible sets: finite unions of regular systems, closed under the Boolean operations and projection.
//!
//! ```
//! use ctd_constructible::ConstructibleSet;
//! use ctd_poly::{Context, Field, Piece, Ring};
//!
//! let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
//! let hyperbola = ConstructibleSet::new(&ring, &[Piece::new(vec![ring.parse("x*y - 1")?], vec![])], &cx)?;
//! let missed = hyperbola.project(1, &cx)?.complement(&cx)?;
//! assert_eq!(missed.pieces(&cx)?, [Piece::new(vec![ring.parse("y")?], vec![])]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod describe;
mod difference;
mod lazy;
mod maps;
mod points;
mod projection;
mod refine;
mod set;

pub use ctd_reschain::RegularSystem;
pub use difference::{difference, difference_lr};
pub use maps::RationalMap;
pub use refine::Part;
pub use set::ConstructibleSet;

#[doc(hidden)]
pub mod internal;
