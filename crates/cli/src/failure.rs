//! Why a command gives no answer, and its exit status.

use std::fmt::Display;

use ctd_solver::{Error, ErrorKind};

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

    /// The command takes what is `wanted`, and not so many.
    pub(crate) fn miscount(wanted: &str, given: usize) -> Self {
        Self::usage(format!("this command takes {wanted}, and was given {given}"))
    }

    pub(crate) fn bug(message: impl Display) -> Self {
        Self::new(Self::BUG, message).advise("this is a bug in ctd; please report it with the input")
    }

    pub(crate) fn advise(self, hint: impl Display) -> Self {
        Self { message: format!("{}\nhint: {hint}", self.message), ..self }
    }

    /// A hint that lists things to try, one a line.
    pub(crate) fn offer<'a>(self, remedies: impl Iterator<Item = &'a str>) -> Self {
        self.advise(format!("try {}", remedies.collect::<Vec<_>>().join("\n       or ")))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let report = error.report();
        match error.kind() {
            // Editors look for `file:line:column` at the start of a line.
            ErrorKind::Input if error.place().is_some() => Self { status: Self::BAD_INPUT, message: report },
            ErrorKind::Input | ErrorKind::Unsupported => Self::usage(report),
            ErrorKind::Cancelled | ErrorKind::TimedOut | ErrorKind::OverBudget => Self::new(Self::LIMIT, report),
            ErrorKind::TooLarge => Self::new(Self::LIMIT, report).advise("try another order of the variables"),
            ErrorKind::FailedCheck => Self { status: Self::NO, ..Self::bug(report) },
            _ => Self::bug(report),
        }
    }
}
