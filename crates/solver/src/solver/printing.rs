//! An answer as text, JSON or LaTeX.

use ctd_output::Style;
use ctd_poly::internal::prelude::*;

use super::options::Solver;
use crate::answers::Answer;
use crate::error::Result;

/// How an answer is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A worked solution. That of a set reads back as the same set.
    Text,
    /// What `docs/json.md` in the repository describes. It reads back as the same answer, in every later release.
    Json,
    /// A whole document, in ASCII and with no package.
    Latex,
}

impl Solver {
    /// The answer as the command prints it, with a final line end.
    pub fn print(&self, answer: &Answer, format: Format) -> Result<String> {
        let mut style = Style::default();
        (style.colour, style.state_order) = (self.colour, answer.is_reordered);
        self.run(|cx| {
            Ok(cx.stage("print", || match format {
                Format::Text => answer.inner.to_text(&style, cx),
                Format::Json => answer.inner.to_json(cx),
                Format::Latex => answer.inner.to_latex(&style, cx),
            })?)
        })
    }
}
