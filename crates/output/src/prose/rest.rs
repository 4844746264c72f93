//! What a partial answer leaves unsolved, and how to get it.

use ctd_poly::{Piece, Result};

use super::page::Ink;
use super::relations::Initial;
use super::writer::Writer;

/// This starts the line. It is no comment, so that the text of a partial set cannot be read as a whole one.
const LABEL: &str = "Left unsolved:";
/// Conditions with more terms than this are not repeated after the cases, whose complement they are.
const REPEATED_TERMS: usize = 40;

/// Whether `text` is that of a partial answer.
pub fn is_partial_text(text: &str) -> bool {
    text.lines().any(|line| line.starts_with(LABEL))
}

impl Writer<'_> {
    pub(super) fn rest(&mut self) -> Result<()> {
        let unsolved = &self.answer.rest.unsolved;
        if unsolved.is_empty() {
            return Ok(());
        }
        let terms: usize = unsolved.iter().flat_map(|piece| piece.polynomials()).map(|p| p.term_count()).sum();
        let mut alternatives = Vec::new();
        if terms <= REPEATED_TERMS || !self.answer.body.is_parametric() {
            for piece in unsolved {
                let equations = piece.equations.iter().map(|p| self.relations.without_powers(p));
                let piece = Piece::new(equations.collect::<Result<_>>()?, piece.inequations.clone());
                alternatives.push(self.relations.piece(&piece, Initial::Unknown)?);
            }
        }
        if alternatives.is_empty() || alternatives.iter().any(Vec::is_empty) {
            let other = if alternatives.is_empty() && !self.answer.body.regions().is_empty() { " other" } else { "" };
            alternatives = vec![vec![format!("all{other} values of the parameters")]];
        }
        self.left_unsolved(&alternatives);
        self.advise_on_the_rest();
        Ok(())
    }

    pub(super) fn left_unsolved(&mut self, alternatives: &[Vec<String>]) {
        self.page.gap();
        self.page.case(LABEL, alternatives, "");
    }

    pub(super) fn advise_on_the_rest(&mut self) {
        let [depth, resume] = [("--depth", "\\texttt{-{}-depth}"), ("`ctd resume`", "\\texttt{ctd resume}")]
            .map(|(text, latex)| self.notation.pick(text, latex));
        let advice = format!("This answer is partial. Raise {depth}, or save it as JSON for {resume}.");
        self.page.inked(0, Ink::Aside, &advice);
    }
}
