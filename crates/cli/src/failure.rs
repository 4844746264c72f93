//! Why a command gives no answer, and its exit status.

use std::fmt::Display;

use ctd::Error;

pub(crate) type Outcome<T> = Result<T, Failure>;

pub(crate) struct Failure {
    pub(crate) status: i32,
    pub(crate) message: String,
}

impl Failure {
    pub(crate) const NO: i32 = 1;
    pub(crate) const BAD_INPUT: i32 = 2;
    pub(crate) const LIMIT: i32 = 3;
    /// `EX_SOFTWARE` of sysexits.h.
    pub(crate) const BUG: i32 = 70;
    /// 128 and the number of SIGINT, as a shell reports it.
    pub(crate) const INTERRUPTED: i32 = 130;

    pub(crate) fn new(status: i32, message: impl Display) -> Self {
        Self { status, message: format!("ctd: {message}") }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(Self::BAD_INPUT, message)
    }

    pub(crate) fn bug(message: impl Display) -> Self {
        Self::new(Self::BUG, message).advise("this is a bug in ctd; please report it with the input")
    }

    /// A fault in the text called `origin`.
    pub(crate) fn unreadable(origin: &str, error: &ctd_input::Error) -> Self {
        Self { status: Self::BAD_INPUT, message: error.render(origin) }
    }

    pub(crate) fn advise(self, hint: impl Display) -> Self {
        Self { message: format!("{}\nhint: {hint}", self.message), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(_) | Error::Unsupported(_) => Self::usage(error),
            Error::Cancelled | Error::TimedOut | Error::OverBudget => Self::new(Self::LIMIT, error),
            Error::TooLarge => Self::new(Self::LIMIT, error).advise("try another order of the variables"),
            _ => Self::bug(error),
        }
    }
}
