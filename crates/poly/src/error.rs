//! Why a computation gives no answer.

/// The result of an operation that can be stopped or refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a computation gives no answer. The library stays usable after any of these.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Context::cancel`](crate::Context::cancel) was called.
    #[error("the computation was cancelled")]
    Cancelled,
    /// The context's deadline has passed.
    #[error("the time limit was reached")]
    TimedOut,
    /// The [budget](crate::Context::with_budget) of the context is spent.
    #[error("the budget of work was spent")]
    OverBudget,
    /// A degree or a size is past what can be represented, or past a bound that the caller set.
    #[error("a polynomial is too large")]
    TooLarge,
    /// An argument breaks the operation's contract; the text says how.
    #[error("{0}")]
    Invalid(String),
    /// The operation is not available for this input, usually because of its characteristic.
    #[error("{0}")]
    Unsupported(String),
    /// An identity that the algorithm relies on failed. This is a bug in the library.
    #[error("internal error: {0}")]
    Internal(&'static str),
}
