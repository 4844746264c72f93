//! What both passes over a text must know of its shape.

use ctd_poly::internal::{Lexer, Token};

/// What a text must describe.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// One piece.
    System,
    Set,
    /// Lines `name = expression`, whose names are not of the text's ring.
    Map,
    /// Relations with connectives and quantifiers.
    Formula,
}

/// A relation written like a function.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Equal,
    Unequal,
    Variety,
}

impl Form {
    pub(crate) fn of(lexer: &Lexer, name: Token) -> Option<Self> {
        match lexer.spelling(name) {
            "Eq" => Some(Self::Equal),
            "Ne" => Some(Self::Unequal),
            "V" => Some(Self::Variety),
            _ => None,
        }
    }
}
