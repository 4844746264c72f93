//! What is left to do once the inputs are read.

use ctd_solver::{Answer, Result};

use crate::failure::Outcome;

pub(crate) type Work = Box<dyn FnOnce() -> Result<Answer>>;

/// The work of asking this question.
pub(crate) fn later<T: Into<Answer>>(question: impl FnOnce() -> Result<T> + 'static) -> Outcome<Work> {
    Ok(Box::new(|| question().map(Into::into)))
}
