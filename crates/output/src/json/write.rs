//! An answer to JSON.

use ctd::Solutions;
use ctd_poly::Piece;

use super::value::Value;
use crate::answer::{Answer, Basis, Body, Level, Region};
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
        let lists: &[_] = match self.body {
            Body::Ctd { .. } | Body::Count(_) => &[("unknowns", unknowns), ("parameters", parameters)],
            _ => &[("variables", unknowns)],
        };
        entries.extend(lists.iter().map(|&(key, names)| (key, Value::list(names, |&name| Value::string(name)))));
        let writer = Writer(Notation::new(&self.ring, self.parameters, false));
        entries.extend(writer.body(&self.body));
        Value::Object(entries).document()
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
                    Value::Object(entries)
                });
                vec![("chains", self.pieces(chains)), ("cells", cells)]
            }
            Body::Count(cells) => {
                let cells = Value::list(cells, |(region, solutions)| {
                    let mut entries = self.region("region", region);
                    entries.push(("solutions", number(*solutions)));
                    Value::Object(entries)
                });
                vec![("cells", cells)]
            }
            Body::Set(region) => self.region("pieces", region),
            Body::Refinement(parts) => {
                let parts = Value::list(parts, |(pieces, inputs)| {
                    Value::Object(vec![("pieces", self.pieces(pieces)), ("inputs", Value::list(inputs, Value::atom))])
                });
                vec![("parts", parts)]
            }
            Body::Canonical(levels) => vec![("levels", self.levels(levels))],
            Body::Verdict(None) => vec![("holds", Value::atom(true))],
            Body::Verdict(Some(witness)) => {
                let mut entries = vec![("holds", Value::atom(false))];
                entries.extend(witness.reason.iter().map(|reason| ("reason", Value::string(reason))));
                entries.extend([("missing", self.pieces(&witness.missing)), ("extra", self.pieces(&witness.extra))]);
                entries
            }
        }
    }

    fn pieces(&self, pieces: &[Piece]) -> Value {
        let polys = |polys| Value::list(polys, |p| Value::string(self.0.poly(p)));
        Value::list(pieces, |piece| {
            Value::Object(vec![("equations", polys(&piece.equations)), ("inequations", polys(&piece.inequations))])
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
                    Value::Object(vec![("top", self.basis(top)), ("holes", Value::list(holes, |h| self.basis(h)))])
                });
                entries.push(("components", components));
            }
            Value::Object(entries)
        })
    }
}

fn number(solutions: Solutions) -> Value {
    match solutions {
        Solutions::Finite(n) => Value::atom(n),
        Solutions::Infinite => Value::string("infinite"),
    }
}
