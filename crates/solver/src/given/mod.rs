//! What a caller gives: texts, values, problems and maps.

mod input;
mod map;
mod problem;
mod substitution;
mod values;

pub use input::Input;
pub use map::Map;
pub use problem::Problem;
pub(crate) use substitution::Substitution;
pub use values::Values;
