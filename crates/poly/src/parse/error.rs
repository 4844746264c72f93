//! Why a text is refused, and where.

use std::fmt;
use std::ops::Range;

use super::lexer::is_line_end;
use crate::Error;

/// Characters of the source line shown before the place, and at most under the mark: two fit a terminal's line.
const SHOWN: usize = 36;

/// Why a text was not read: a fault in it, or an [`interruption`](Self::interruption).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    message: String,
    hint: Option<String>,
    place: Option<Place>,
    /// The clipped source line, and the line of marks that goes under it.
    excerpt: [String; 2],
    interruption: Option<Error>,
}

/// A stretch of one line of a text, counted in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1.
    pub column: usize,
    /// The length; 0 where something is missing.
    pub length: usize,
}

impl ParseError {
    /// A fault with no place.
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// A fault in these bytes of `text`.
    pub(crate) fn at(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        Self::new(message).placed(text, span)
    }

    /// This error with advice.
    #[must_use]
    pub(crate) fn advise(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// This error for a text that is no file, such as an option: the origin takes the place of line and column.
    #[must_use]
    pub(crate) fn in_option(mut self, origin: &str) -> Self {
        self.0.message = format!("{origin}: {}", self.0.message);
        self.0.place = None;
        self
    }

    /// Gives a place to a fault that has none.
    pub(super) fn placed(mut self, text: &str, span: Range<usize>) -> Self {
        if self.0.place.is_some() || self.0.interruption.is_some() {
            return self;
        }
        let (above, rest) = text.split_at(span.start);
        let line = 1 + above.matches(is_line_end).count() - above.matches("\r\n").count();
        let before = above.rsplit(is_line_end).next().unwrap_or("");
        let rest = rest.split(is_line_end).next().unwrap_or("");
        let (column, length) = (before.chars().count(), rest[..span.len().min(rest.len())].chars().count());
        let (skipped, marked) = (column.saturating_sub(SHOWN), length.clamp(1, SHOWN));
        let mut shown = String::from(if skipped > 0 { "..." } else { "" });
        let marks = " ".repeat(shown.len() + column - skipped) + &"^".repeat(marked);
        let mut characters = before.chars().skip(skipped).chain(rest.chars());
        let visible = characters.by_ref().take(2 * SHOWN + marked);
        shown.extend(visible.map(|c| if c.is_control() { ' ' } else { c }));
        shown.extend(characters.next().map(|_| "..."));
        self.0.place = Some(Place { line, column: column + 1, length });
        self.0.excerpt = [shown, marks];
        self
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to write instead.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Where the fault is, unless it concerns an option or the text as a whole.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    /// [`Error::Cancelled`] or [`Error::TimedOut`] if the context stopped the reading: the text may be good.
    pub fn interruption(&self) -> Option<&Error> {
        self.0.interruption.as_ref()
    }

    /// A report of several lines, with the place underlined. `origin` names the text, as a file name does.
    ///
    /// ```text
    /// quadratic.poly:2:3: `ab` is not declared
    ///  2 | x*ab + 1
    ///    |   ^^
    /// hint: write `a*b` for the product, or declare `ab`
    /// ```
    pub fn render(&self, origin: &str) -> String {
        let Details { message, hint, place, excerpt: [shown, marks], .. } = &*self.0;
        let report = match place {
            None => format!("{origin}: {message}"),
            Some(Place { line, column, .. }) => {
                let margin = " ".repeat(line.to_string().len());
                format!("{origin}:{line}:{column}: {message}\n {line} | {shown}\n {margin} | {marks}")
            }
        };
        hint.iter().fold(report, |report, hint| format!("{report}\nhint: {hint}"))
    }
}

impl From<Error> for ParseError {
    fn from(error: Error) -> Self {
        let mut converted = Self::new(error.to_string());
        converted.0.interruption = matches!(error, Error::Cancelled | Error::TimedOut).then_some(error);
        converted
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Place { line, column, .. }) = self.place() {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for ParseError {}
