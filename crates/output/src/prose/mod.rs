//! Answers for people: the same words as text and as LaTeX.

mod bases;
mod cases;
mod listing;
mod page;
mod relations;
mod rest;
mod sets;
mod style;
mod values;
mod writer;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result, Ring};

use self::page::Page;
use self::relations::{Initial, Relations};
pub use self::rest::is_partial_text;
pub use self::style::Style;
use self::writer::Writer;
use crate::answer::Answer;
use crate::body::Body;
use crate::notation::Notation;

impl Answer {
    /// The answer as a worked solution. A set, a triangular decomposition and a canonical form are `.poly` texts
    /// that read back as the same set.
    pub fn to_text(&self, style: &Style, cx: &Context) -> Result<String> {
        self.to_prose(style, false, cx)
    }

    /// The answer as a whole LaTeX document, in ASCII and with no package.
    pub fn to_latex(&self, style: &Style, cx: &Context) -> Result<String> {
        self.to_prose(style, true, cx)
    }

    fn to_prose(&self, style: &Style, latex: bool, cx: &Context) -> Result<String> {
        let notation = &Notation::new(&self.ring, self.parameters, latex);
        let mut writer =
            Writer { answer: self, notation, relations: Relations { notation, cx }, page: Page::new(style, latex) };
        if self.body.is_parametric() {
            writer.case_headers(style.state_order);
        }
        if let Body::Groebner { lex, .. } = self.body {
            writer.monomial_order(lex);
        }
        if let Some(at) = &self.at {
            writer.at(at)?;
            return Ok(writer.page.finish());
        }
        match &self.body {
            Body::Ctd { chains, cells } => {
                if !writer.listing(chains, cells)? {
                    writer.decomposition(chains, cells)?;
                }
            }
            Body::RealCtd(real) => writer.real(real)?,
            Body::Count(cells) => writer.count(cells)?,
            Body::Groebner { lex, cells } => writer.groebner(*lex, cells)?,
            Body::Triangular { chains, kalkbrener } => writer.triangular(chains, *kalkbrener)?,
            Body::Set(region) => writer.set(region)?,
            Body::Refinement { parts, .. } => writer.refinement(parts)?,
            Body::Canonical(levels) => writer.canonical(levels),
            Body::Verdict(witness) => writer.verdict(witness.as_ref())?,
            Body::Resultant { numerator, denominator } => writer.formula(&notation.scaled(numerator, denominator)),
            Body::Factorization { unit, factors } => writer.formula(&notation.factored(unit, factors)),
        }
        writer.rest()?;
        Ok(writer.page.finish())
    }
}

/// The relations of a piece in `ring`, each as the text of a set has it.
pub fn relations(ring: &Ring, parameters: usize, piece: &Piece, cx: &Context) -> Result<Vec<String>> {
    ring.check(piece.polynomials())?;
    let relations = Relations { notation: &Notation::new(ring, parameters, false), cx };
    relations.piece(piece, Initial::Among(&piece.inequations))
}
