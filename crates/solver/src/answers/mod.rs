//! The answers: one type for any kind, and a view of it for each.

mod algebra;
mod answer;
mod cases;
mod evaluation;
mod set;
mod verdict;

pub use algebra::{Factorization, Resultant};
pub use answer::Answer;
pub use cases::{Case, Cases};
pub use evaluation::{Evaluation, Number, Point};
pub use set::{Component, Level, Part, Set};
pub use verdict::Verdict;
