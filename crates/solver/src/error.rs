//! Why there is no answer.

use std::fmt;

use ctd_poly::{ParseError, Place};

/// The result of anything that can be refused or stopped.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer. The library stays usable after any error.
///
/// It displays on one line, and has a longer [`report`](Self::report) for a terminal.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    origin: Option<String>,
    /// The fault with its source line, if it has a place.
    located: Option<ParseError>,
    /// The cases that were finished, and whether their order of variables has to be stated.
    so_far: Option<(ctd_output::Answer, bool)>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text cannot be read, or the arguments do not fit each other.
    Input,
    /// The question is refused for this input, usually because of its characteristic.
    Unsupported,
    /// The context was [cancelled](crate::Context::cancel).
    Cancelled,
    /// The context's [deadline](crate::Context::with_timeout) has passed.
    TimedOut,
    /// The context's [budget](crate::Context::with_budget) is spent.
    OverBudget,
    /// A polynomial grew too large to store or to factor.
    TooLarge,
    /// The solver's own answer failed its [check](crate::Solver::with_check). This is a bug in the library.
    FailedCheck,
    /// Any other bug in the library.
    Internal,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), hint: None, origin: None, located: None, so_far: None }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn advise(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Names the text that is at fault, unless the error is no fault of an input or names one already.
    pub(crate) fn blame(mut self, origin: Option<&str>) -> Self {
        if self.0.kind == ErrorKind::Input && self.0.origin.is_none() {
            self.0.origin = origin.map(String::from);
        }
        self
    }

    pub(crate) fn with_so_far(mut self, so_far: Option<(ctd_output::Answer, bool)>) -> Self {
        self.0.so_far = so_far;
        self
    }

    pub(crate) fn so_far(&self) -> Option<&(ctd_output::Answer, bool)> {
        self.0.so_far.as_ref()
    }

    /// The cause, for programs.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, for people. Its wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do instead.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The [name](crate::Input::named) of the text that is at fault.
    pub fn origin(&self) -> Option<&str> {
        self.0.origin.as_deref()
    }

    /// Where in that text the fault is.
    pub fn place(&self) -> Option<Place> {
        self.0.located.as_ref()?.place()
    }

    /// Several lines, with the place underlined.
    ///
    /// ```text
    /// quadratic.poly:2:3: `ab` is not declared
    ///  2 | x*ab + 1
    ///    |   ^^
    /// hint: write `a*b` for the product, or declare `ab`
    /// ```
    pub fn report(&self) -> String {
        if let Some(located) = &self.0.located {
            return located.render(self.origin().unwrap_or("input"));
        }
        let origin = self.origin().map_or(String::new(), |origin| format!("{origin}: "));
        let hint = self.hint().map_or(String::new(), |hint| format!("\nhint: {hint}"));
        [&origin, self.message(), &hint].concat()
    }
}

impl From<ctd_poly::Error> for Error {
    fn from(error: ctd_poly::Error) -> Self {
        use ctd_poly::Error::*;
        let kind = match error {
            Invalid(_) => ErrorKind::Input,
            Unsupported(_) => ErrorKind::Unsupported,
            Cancelled => ErrorKind::Cancelled,
            TimedOut => ErrorKind::TimedOut,
            OverBudget => ErrorKind::OverBudget,
            TooLarge => ErrorKind::TooLarge,
            _ => ErrorKind::Internal,
        };
        Self::new(kind, error.to_string())
    }
}

impl From<ParseError> for Error {
    fn from(error: ParseError) -> Self {
        if let Some(cause) = error.interruption() {
            return cause.clone().into();
        }
        let mut converted = Self::input(error.message());
        converted.0.hint = error.hint().map(String::from);
        converted.0.located = error.place().is_some().then_some(error);
        converted
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.origin().map_or(Ok(()), |origin| write!(f, "{origin}: "))?;
        self.place().map_or(Ok(()), |Place { line, column, .. }| write!(f, "line {line}, column {column}: "))?;
        f.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, "; {hint}"))
    }
}

/// This is what `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind())
    }
}

impl std::error::Error for Error {}
