//! The values that the algorithms work on: ranks, regular chains and regular systems.

pub(crate) mod chain;
pub(crate) mod rank;
pub(crate) mod system;
