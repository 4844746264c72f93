//! Answers for people: the same words as text and as LaTeX.

mod cases;
mod page;
mod relations;
mod sets;
mod values;

use std::ops::Range;

use ctd_poly::{Context, Result, Var};

use self::page::{Ink, Page};
use self::relations::Relations;
use crate::answer::{Answer, Body};
use crate::notation::Notation;

/// How text and LaTeX look.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// Whether text has a terminal's colours.
    pub colour: bool,
    /// Whether a list of cases starts with the order of the variables. A set always does.
    pub state_order: bool,
}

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
        if let Some(at) = &self.at {
            writer.at(at)?;
            return Ok(writer.page.finish());
        }
        match &self.body {
            Body::Ctd { chains, cells } => writer.decomposition(chains, cells)?,
            Body::Count(cells) => writer.count(cells)?,
            Body::Triangular { chains, kalkbrener } => writer.triangular(chains, *kalkbrener)?,
            Body::Set(region) => writer.set(region)?,
            Body::Refinement(parts) => writer.refinement(parts)?,
            Body::Canonical(levels) => writer.canonical(levels),
            Body::Verdict(witness) => writer.verdict(witness.as_ref())?,
        }
        Ok(writer.page.finish())
    }
}

struct Writer<'a> {
    answer: &'a Answer,
    notation: &'a Notation,
    relations: Relations<'a>,
    page: Page,
}

impl Writer<'_> {
    fn unknowns(&self) -> Range<Var> {
        self.answer.parameters..self.answer.ring.variable_count()
    }

    fn header(&mut self, key: &str, variables: Range<Var>) {
        let names = if variables.is_empty() { String::new() } else { self.notation.names(variables.rev(), " > ") };
        self.page.line(0, format!("{} {names}", self.page.paint(Ink::Aside, key)).trim_end());
    }

    fn characteristic(&mut self) {
        let p = self.answer.ring.field().characteristic();
        if p > 0 {
            self.page.line(0, &format!("{} {p}", self.page.paint(Ink::Aside, "characteristic:")));
        }
    }

    /// `x is free`, or `x, y are free`; nothing if no unknown is.
    fn free(&self, is_bound: impl Fn(Var) -> bool) -> Option<String> {
        let free: Vec<Var> = self.unknowns().rev().filter(|&v| !is_bound(v)).collect();
        let verb = if free.len() == 1 { "is" } else { "are" };
        (!free.is_empty()).then(|| format!("{} {verb} free", self.notation.names(free.into_iter(), ", ")))
    }
}
