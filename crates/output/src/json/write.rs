//! An answer to JSON.

use ctd::Solutions;
use ctd_poly::{Piece, Var};

use super::value::Value;
use crate::answer::{Answer, Basis, Body, Level, Region, Values};
use crate::at::{At, Coordinate, Point};
use crate::notation::Notation;

type Entries = Vec<(&'static str, Value)>;

impl Answer {
    /// The answer in version 1 of the JSON format, with a final line end.
    pub fn to_json(&self) -> String {
        let mut entries = vec![
            ("version", Value::atom(super::VERSION)),
            ("kind", Value::string(self.body.kind())),
            ("characteristic", Value::atom(self.ring.field().characteristic())),
        ];
        let names: Vec<&str> = self.ring.names().collect();
        let (unknowns, parameters) = names.split_at(names.len() - self.parameters);
        let lists: &[_] = if self.body.is_parametric() {
            &[("unknowns", unknowns), ("parameters", parameters)]
        } else {
            &[("variables", unknowns)]
        };
        entries.extend(lists.iter().map(|&(key, names)| (key, Value::list(names, |&name| Value::string(name)))));
        let writer = Writer(Notation::new(&self.ring, self.parameters, false));
        entries.extend(writer.body(&self.body));
        entries.extend(self.at.iter().map(|at| ("at", writer.at(self, at))));
        Value::object(entries).document()
    }
}

struct Writer(Notation);

impl Writer {
    fn body(&self, body: &Body) -> Entries {
        match body {
            Body::Triangular { chains, kalkbrener } => {
                let sense = kalkbrener.then(|| ("kalkbrener", Value::atom(true)));
                sense.into_iter().chain([("chains", self.pieces(chains))]).collect()
            }
            Body::Ctd { chains, cells } => {
                let cells = Value::list(cells, |(region, fibre)| {
                    let mut entries = self.region("region", region);
                    entries.push(("chains", Value::list(&fibre.chains, Value::atom)));
                    entries.push(("dimension", fibre.dimension.map_or(Value::atom(-1), Value::atom)));
                    Value::object(entries)
                });
                vec![("chains", self.pieces(chains)), ("cells", cells)]
            }
            Body::Count(cells) => {
                let cells = Value::list(cells, |(region, solutions)| {
                    let mut entries = self.region("region", region);
                    entries.push(("solutions", number(*solutions)));
                    Value::object(entries)
                });
                vec![("cells", cells)]
            }
            Body::Set(region) => self.region("pieces", region),
            Body::Refinement(parts) => {
                let parts = Value::list(parts, |(pieces, inputs)| {
                    Value::object([("pieces", self.pieces(pieces)), ("inputs", Value::list(inputs, Value::atom))])
                });
                vec![("parts", parts)]
            }
            Body::Canonical(levels) => vec![("levels", self.levels(levels))],
            Body::Verdict(None) => vec![("holds", Value::atom(true))],
            Body::Verdict(Some(witness)) => {
                let mut entries = vec![("holds", Value::atom(false))];
                entries.extend(witness.reason.iter().map(|reason| ("reason", Value::string(reason))));
                entries.extend([("missing", self.pieces(&witness.missing)), ("extra", self.pieces(&witness.extra))]);
                entries.extend(witness.point.iter().map(|(values, is_missing)| {
                    ("point", Value::object([("values", self.values(values)), ("missing", Value::atom(is_missing))]))
                }));
                entries
            }
        }
    }

    fn at(&self, answer: &Answer, at: &At) -> Value {
        let coordinate = |coordinate: &Coordinate| match coordinate {
            Coordinate::Exact(value) => Value::string(value.to_string()),
            Coordinate::Decimal(parts) => Value::object(["re", "im"].into_iter().zip(parts.iter().map(Value::string))),
        };
        let point = |Point { coordinates, real }: &Point| {
            let values = self.by_name(answer.ring.variable_count(), coordinates.iter().map(coordinate));
            let real = (answer.ring.field().characteristic() == 0).then(|| ("real", Value::atom(real)));
            Value::object([("values", values)].into_iter().chain(real))
        };
        let mut entries = vec![("values", self.values(&at.values)), ("cell", Value::atom(at.cell))];
        entries.extend(at.number.map(|solutions| ("solutions", number(solutions))));
        entries.extend(matches!(answer.body, Body::Ctd { .. }).then(|| ("chains", self.pieces(&at.chains))));
        entries.extend(at.points.iter().map(|points| ("points", Value::list(points, point))));
        Value::object(entries)
    }

    /// An object that names the items by the variables below `end`, greatest first.
    fn by_name(&self, end: Var, items: impl Iterator<Item = Value>) -> Value {
        Value::object((0..end).rev().map(|v| self.0.name(v)).zip(items))
    }

    fn values(&self, values: &Values) -> Value {
        self.by_name(values.len(), values.iter().map(|value| Value::string(value.to_string())))
    }

    fn pieces(&self, pieces: &[Piece]) -> Value {
        let polys = |polys| Value::list(polys, |p| Value::string(self.0.poly(p)));
        Value::list(pieces, |piece| {
            Value::object([("equations", polys(&piece.equations)), ("inequations", polys(&piece.inequations))])
        })
    }

    fn region(&self, key: &'static str, region: &Region) -> Entries {
        let levels = region.levels.iter().map(|levels| ("levels", self.levels(levels)));
        [(key, self.pieces(&region.pieces))].into_iter().chain(levels).collect()
    }

    fn basis(&self, basis: &Basis) -> Value {
        Value::list(basis, |p| Value::string(self.0.graded(p)))
    }

    fn levels(&self, levels: &[Level]) -> Value {
        Value::list(levels, |Level { top, hole, in_set, components }| {
            let mut entries = vec![("top", self.basis(top)), ("hole", self.basis(hole))];
            entries.push(("in_set", Value::atom(in_set)));
            if !components.is_empty() {
                let components = Value::list(components, |(top, holes)| {
                    Value::object([("top", self.basis(top)), ("holes", Value::list(holes, |h| self.basis(h)))])
                });
                entries.push(("components", components));
            }
            Value::object(entries)
        })
    }
}

fn number(solutions: Solutions) -> Value {
    match solutions {
        Solutions::Finite(n) => Value::atom(n),
        Solutions::Infinite => Value::string("infinite"),
    }
}
