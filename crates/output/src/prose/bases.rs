//! A comprehensive Gröbner system, case by case.

use ctd_poly::{Poly, Result};

use super::cases::dimension_note;
use super::page::Ink;
use super::writer::Writer;
use crate::bases::TermOrder;
use crate::body::{Generators, Region};

impl Writer<'_> {
    pub(super) fn groebner(&mut self, lex: bool, cells: &[(Region, Generators)]) -> Result<()> {
        for (place, (region, own)) in cells.iter().enumerate() {
            self.heading(place, cells.len(), region, &dimension_note(own.dimension))?;
            self.basis(lex, &own.basis)?;
        }
        Ok(())
    }

    /// A basis means nothing without its order.
    pub(super) fn monomial_order(&mut self, lex: bool) {
        let name = if lex { "lex" } else { "grevlex" };
        let unknowns = (!self.unknowns().is_empty()).then(|| self.notation.names(self.unknowns().rev(), " > "));
        let order = unknowns.map_or(name.into(), |unknowns| format!("{name}, {unknowns}"));
        self.page.line(0, &format!("{} {order}", self.page.paint(Ink::Aside, "monomial order:")));
    }

    pub(super) fn basis(&mut self, lex: bool, basis: &[Poly]) -> Result<()> {
        let order = TermOrder { lex, floor: self.answer.parameters };
        if basis.is_empty() {
            self.page.inked(4, Ink::Aside, "the zero ideal");
        }
        for g in basis {
            self.relations.cx.check()?;
            self.page.line(4, &self.notation.math(&self.notation.collected(g, order)));
        }
        Ok(())
    }
}
