//! Shared with the other crates of the workspace. Not part of the public interface: it may change in any release.
//!
//! Each check takes the pieces that are `unsolved`. With the cells they must partition parameter space.

pub use crate::bases::{BasisCell, verify_bases};
pub use crate::cells::verify_ctd_in_part;
pub use crate::count::{verify_count_in_part, verify_values};
