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

mod accelerators;
#[doc(hidden)]
pub mod internal;
mod triade;
mod values;

pub use triade::operations::{Regularity, extend};
pub use triade::triangularize::{triangularize, triangularize_kalkbrener};
pub use values::chain::RegularChain;
pub use values::rank::{ChainRank, Rank};
pub use values::system::RegularSystem;

use accelerators::bounds::Search;
use accelerators::chart::Chart;
use triade::branch::Branch;
