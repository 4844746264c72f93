//! One case at given values, and its solutions as numbers.

use ctd::Solutions;
use ctd_numeric::internal::Radical;
use ctd_poly::{BigRational, Result, Var};

use super::cases::{dimension_note, number_note, real_note};
use super::listing::Radicals;
use super::page::Ink;
use super::writer::Writer;
use crate::at::point_piece;
use crate::body::{At, Body, Coordinate, Point};

impl Writer<'_> {
    pub(super) fn at(&mut self, at: &At) -> Result<()> {
        if !at.values.is_empty() {
            self.page.line(0, &format!("{} {}", self.page.paint(Ink::Heading, "At"), self.values(&at.values)));
        }
        let regions = self.answer.body.regions();
        let note = match &self.answer.body {
            Body::Ctd { cells, .. } => dimension_note(cells[at.cell].1.dimension),
            Body::Groebner { cells, .. } => dimension_note(cells[at.cell].1.dimension),
            _ => at.number.map(number_note).unwrap_or_default(),
        };
        let point = point_piece(self.answer.ring.field(), &at.values);
        if !self.answer.rest.unsolved.is_empty() && regions[at.cell].pieces == [point] {
            self.page.case("Case:", &[vec!["these values alone".into()]], &note);
        } else {
            self.heading(at.cell, regions.len(), regions[at.cell], &note)?;
        }
        if let (Some(basis), Body::Groebner { lex, .. }) = (&at.basis, &self.answer.body) {
            self.basis(*lex, basis)?;
        }
        for (part, chain) in at.chains.iter().flatten().enumerate() {
            if part > 0 {
                self.page.or(2);
            }
            let lines = self.chain(chain)?;
            self.page.lines(4, &lines);
        }
        if let Some(points) = &at.points {
            self.points(at.number, points, &[]);
        }
        Ok(())
    }

    /// The solutions after their number, with the radicals of as many as have them.
    pub(super) fn points(&mut self, number: Option<Solutions>, points: &[Point], radicals: &[Radicals]) {
        let number = number.map_or("some solutions".into(), number_note);
        let real = points.iter().filter(|point| point.real).count();
        let kind = if self.is_modular() { "in the prime field" } else { "real" };
        self.list(&format!("{number}, {real} {kind}"), points, radicals);
    }

    pub(super) fn real_points(&mut self, points: &[Point], radicals: &[Radicals]) {
        self.list(&real_note(Solutions::Finite(points.len() as u64)), points, radicals);
    }

    fn list(&mut self, heading: &str, points: &[Point], radicals: &[Radicals]) {
        // Without unknowns, the one solution has no coordinate to show.
        let listed = if self.unknowns().is_empty() { &[][..] } else { points };
        self.page.inked(0, Ink::Heading, &[heading, if listed.is_empty() { "" } else { ":" }].concat());
        for (place, point) in listed.iter().enumerate() {
            self.point(point, radicals.get(place).map_or(&[], Vec::as_slice));
        }
    }

    /// `a = 1, b = -2/3`, for the smallest variables.
    pub(super) fn values(&self, values: &[BigRational]) -> String {
        (0..values.len()).rev().zip(values).map(|(v, value)| self.exact(v, value)).collect::<Vec<_>>().join(", ")
    }

    fn is_modular(&self) -> bool {
        self.answer.ring.field().characteristic() > 0
    }

    fn exact(&self, v: Var, value: &BigRational) -> String {
        self.notation.math(&format!("{} = {}", self.notation.name(v), self.notation.rational(value)))
    }

    pub(super) fn point(&mut self, point: &Point, radicals: &[Option<Radical>]) {
        let radicals = radicals.iter().copied().chain(std::iter::repeat(None));
        let coordinates = self.unknowns().rev().zip(&point.coordinates).zip(radicals);
        let coordinates = coordinates.map(|((v, coordinate), radical)| match coordinate {
            Coordinate::Exact(value) => self.exact(v, value),
            Coordinate::Decimal([re, im]) => {
                let about = self.notation.pick("~", "\\approx");
                let (name, decimal) = (self.notation.name(v), self.complex(re, im));
                self.notation.math(&match radical {
                    Some(radical) if radical.radicand == -1 => format!("{name} = {}", self.notation.radical(radical)),
                    Some(radical) => format!("{name} = {} {about} {decimal}", self.notation.radical(radical)),
                    None => format!("{name} {about} {decimal}"),
                })
            }
        });
        let coordinates = coordinates.collect::<Vec<_>>().join(", ");
        let mark = match point.real {
            _ if self.is_modular() || matches!(self.answer.body, Body::RealCases(_)) => String::new(),
            true => self.page.paint(Ink::Yes, "real") + self.notation.pick("     ", "\\quad "),
            false => ["complex", self.notation.pick("  ", "\\quad ")].concat(),
        };
        self.page.line(4, &(mark + &coordinates));
    }

    fn complex(&self, re: &str, im: &str) -> String {
        let decimal = |text| self.notation.decimal(text);
        let is_taken = self.answer.ring.variable("I").is_some();
        let unit = self.notation.pick(if is_taken { "*sqrt(-1)" } else { "*I" }, "\\,\\mathrm{i}");
        match (re, im, im.strip_prefix('-')) {
            (_, "0", _) => decimal(re),
            ("0", ..) => decimal(im) + unit,
            (.., Some(size)) => format!("{} - {}{unit}", decimal(re), decimal(size)),
            _ => format!("{} + {}{unit}", decimal(re), decimal(im)),
        }
    }
}
