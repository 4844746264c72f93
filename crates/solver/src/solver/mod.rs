//! The solver: its options, and its questions by subject.

mod algebra;
mod claims;
mod maps;
mod options;
mod printing;
mod reading;
mod sets;
mod systems;

pub use options::{Order, Solver};
pub use printing::Format;
