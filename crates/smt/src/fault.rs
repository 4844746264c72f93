//! Why a command has no effect.

use crate::syntax::Position;

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) kind: Kind,
    pub(crate) message: String,
    pub(crate) position: Option<Position>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Kind {
    /// The standard does not allow the command.
    Malformed,
    /// The command is not implemented.
    Unsupported,
    /// The command may be good, but is past a limit or outside real arithmetic.
    Beyond,
    /// The context stopped the work, or the library failed.
    Stopped(ctd_poly::Error),
}

impl Fault {
    pub(crate) fn new(kind: Kind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), position: None }
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::new(Kind::Malformed, message)
    }

    pub(crate) fn beyond(message: impl Into<String>) -> Self {
        Self::new(Kind::Beyond, message)
    }

    /// Gives a position to a fault that has none.
    pub(crate) fn at(self, position: Position) -> Self {
        Self { position: self.position.or(Some(position)), ..self }
    }
}

impl From<ctd_poly::Error> for Fault {
    fn from(error: ctd_poly::Error) -> Self {
        Self::new(Kind::Stopped(error.clone()), error.to_string())
    }
}
