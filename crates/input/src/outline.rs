//! What a format's reader finds before any expression is read.

use ctd_poly::internal::Lexer;

use crate::headers::Headers;

pub(crate) struct Outline<'a> {
    pub(crate) headers: Headers<'a>,
    /// The stretches that hold the relations.
    pub(crate) bodies: Vec<Lexer<'a>>,
}
