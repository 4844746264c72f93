//! The page on which an answer is written, and the lines that all kinds share.

use std::ops::Range;

use ctd_poly::Var;

use super::page::{Ink, Page};
use super::relations::Relations;
use crate::answer::Answer;
use crate::notation::Notation;

pub(super) struct Writer<'a> {
    pub(super) answer: &'a Answer,
    pub(super) notation: &'a Notation,
    pub(super) relations: Relations<'a>,
    pub(super) page: Page,
}

impl Writer<'_> {
    pub(super) fn unknowns(&self) -> Range<Var> {
        self.answer.parameters..self.answer.ring.variable_count()
    }

    pub(super) fn header(&mut self, key: &str, variables: Range<Var>) {
        let names = if variables.is_empty() { String::new() } else { self.notation.names(variables.rev(), " > ") };
        self.page.line(0, format!("{} {names}", self.page.paint(Ink::Aside, key)).trim_end());
    }

    pub(super) fn characteristic(&mut self) {
        let p = self.answer.ring.field().characteristic();
        if p > 0 {
            self.page.line(0, &format!("{} {p}", self.page.paint(Ink::Aside, "characteristic:")));
        }
    }

    /// An answer that is one expression.
    pub(super) fn formula(&mut self, formula: &str) {
        self.characteristic();
        self.page.line(0, &self.notation.math(formula));
    }

    /// `x is free`, or `x, y are free`; nothing if no unknown is.
    pub(super) fn free(&self, is_bound: impl Fn(Var) -> bool) -> Option<String> {
        let free: Vec<Var> = self.unknowns().rev().filter(|&v| !is_bound(v)).collect();
        let verb = if free.len() == 1 { "is" } else { "are" };
        (!free.is_empty()).then(|| format!("{} {verb} free", self.notation.names(free.into_iter(), ", ")))
    }
}
