//! Regular chains, and the decomposition of polynomial systems into them.
//!
//! A [`RegularSystem`] is a [`RegularChain`] with inequations. Its operations are exact: they partition the
//! zero set, over the algebraic closure of the field, with no point lost and none added.
//!
//! ```
//! use ctd_poly::{Context, Field, Piece, Ring};
//!
//! let ring = Ring::new(["x", "y"], Field::RATIONALS)?;
//! let relations = Piece::new(vec![ring.parse("x^2 + y^2 - 1")?, ring.parse("x - y")?], vec![]);
//! let systems = ctd_reschain::triangularize(&relations, &Context::new())?;
//! assert_eq!(systems[0].chain().equations().last(), Some(&ring.parse("2*y^2 - 1")?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod branch;
mod chain;
mod chart;
mod division;
mod image;
mod inequations;
mod intersect;
mod lift;
mod modular;
mod normal;
mod operations;
mod portfolio;
mod probe;
mod rank;
mod redundancy;
mod reorder;
mod sampler;
mod schedule;
mod search;
mod step;
mod system;
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod testing;
mod tower;
mod triangularize;

pub use chain::RegularChain;
pub use operations::{Regularity, extend};
pub use rank::{ChainRank, Rank};
pub use system::RegularSystem;
pub use triangularize::{triangularize, triangularize_kalkbrener};

/// Shared with the other crates of the workspace. Not part of the public interface: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::bounds::{Bound, Search, rising_bounds, within_bounds};
    pub use crate::branch::Branch;
    pub use crate::chart::Chart;
    pub use crate::redundancy::{irredundant, is_covered};
    pub use crate::search::Found;
    pub use crate::system::check_field;
    pub use crate::triangularize::decompose;
}

use bounds::Search;
use branch::Branch;
use chart::Chart;
