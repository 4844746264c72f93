//! The real cases of the soak: each answer is compared with an oracle at rational values, on and off its boundaries.

mod generate;
mod oracle;
mod sturm;

use std::fs;
use std::path::{Path, PathBuf};

use ctd::{Context, Solutions};
use ctd_formula::{Formula, RealPiece};
use ctd_output::internal::{self, Body, Scope};
use ctd_poly::BigRational;
use ctd_poly::internal::Random;
use ctd_solver::{Answer, Format, Input, Solver};

pub(super) use self::generate::case;
use super::Soaked;
use super::case::Command;
use super::judge::{Checked, Fault, ensure};
use super::shrink::without_one;
use crate::Outcome;

#[derive(Clone)]
pub(super) struct RealCase {
    command: Command,
    header: String,
    /// Relations, or formulas. In two unknowns, the first is an equation that is linear in the greater.
    lines: Vec<String>,
    /// The seed of any choice that the check makes.
    choice: u64,
}

impl RealCase {
    fn text(&self) -> String {
        format!("{}\n{}\n", self.header, self.lines.join("\n"))
    }

    fn system(&self, solver: &Solver, random: &mut Random, cx: &Context) -> Checked {
        let system =
            ctd_input::read_real_system(&self.text(), &Default::default(), cx).map_err(ctd_solver::Error::from)?;
        let (problem, floor) = (system.clone().into(), system.parameter_count());
        let solver = solver.clone().with_depth((random.below(5) == 0).then(|| random.below(2) as usize));
        let answer: Answer = match self.command {
            Command::RealSolve => solver.solve(&problem)?.into(),
            Command::RealCount => solver.count(&problem)?.into(),
            _ => solver.project(&problem)?.into(),
        };
        let (body, relations) = (saved(&answer, &solver, cx)?, system.relations().formula());
        let curve = system.relations().equations.first().filter(|_| system.ring().variable_count() > floor + 1);
        let count = |formula: &Formula, point: &[BigRational]| {
            let values: Vec<_> = point.iter().cloned().enumerate().collect();
            let curve = curve.map(|p| p.specialize(&values, cx)).transpose()?;
            oracle::count(&oracle::at(formula, point, cx)?, curve.as_ref(), floor, cx)
        };
        let Body::RealCases(cases) = &body else {
            let is_solvable = |point: &[BigRational]| Ok(count(&relations, point)?.map(|n| n != Solutions::Finite(0)));
            return check_set(&body, floor, is_solvable, random, cx);
        };
        let regions: Vec<Formula> = cases.cells.iter().map(|cell| Formula::union(&cell.region)).collect();
        let unsolved = Formula::union(&cases.scope.unsolved);
        let boundary: Vec<_> = regions.iter().chain([&unsolved]).flat_map(Formula::polynomials).collect();
        let mut points = oracle::values(floor, &boundary, random, cx)?;
        for (cell, region) in cases.cells.iter().zip(&regions) {
            let Some(sample) = cell.sample.as_ref().map(|own| own.iter().rev().cloned().collect::<Vec<_>>()) else {
                continue;
            };
            ensure(region.holds(&sample, cx)?, "a sample lies in its cell")?;
            points.push(sample);
        }
        for point in points {
            let (inside, place) = (regions.iter().map(|region| region.holds(&point, cx)), describe(&point));
            let inside = inside.collect::<ctd::Result<Vec<_>>>()?;
            let owners: Vec<_> =
                cases.cells.iter().zip(inside).filter_map(|(cell, inside)| inside.then_some(cell)).collect();
            ensure(owners.len() + usize::from(unsolved.holds(&point, cx)?) == 1, &format!("one cell holds {place}"))?;
            let (Some(cell), Some(number)) = (owners.first(), count(&relations, &point)?) else { continue };
            ensure(cell.solutions == number, &format!("{number:?} is {:?} at {place}", cell.solutions))?;
            let chains = Formula::union(&cell.chains);
            let differ = Formula::any(
                [(&chains, &relations), (&relations, &chains)].map(|(a, b)| Formula::all([a.clone(), !b.clone()])),
            );
            let is_same = !cases.has_chains || count(&differ, &point)? == Some(Solutions::Finite(0));
            ensure(is_same, &format!("the chains give the solutions at {place}"))?;
        }
        Ok(())
    }

    /// With a second parameter, that is then bound too, and judged by the answer in both.
    fn formula(&self, solver: &Solver, random: &mut Random, cx: &Context) -> Checked {
        let eliminate =
            |text: &str| saved(&solver.eliminate(&solver.read_formula(&Input::new(text))?)?.into(), solver, cx);
        let statement =
            ctd_input::read_formula(&self.text(), &Default::default(), cx).map_err(ctd_solver::Error::from)?;
        let (body, count) = (eliminate(&self.text())?, statement.ring().variable_count());
        let truth =
            |formula: &Formula, point: &[BigRational]| oracle::truth(&oracle::at(formula, point, cx)?, cx).map(Some);
        check_set(&body, count, |point| truth(statement.formula(), point), random, cx)?;
        let (Body::RealSet(inner), is_universal) = (&body, random.below(2) == 0) else { return Ok(()) };
        let outer = eliminate(&format!(
            "{}\n{} a:\n{}",
            self.header,
            ["exists", "forall"][usize::from(is_universal)],
            self.lines.join("\n")
        ))?;
        let whole = Formula::exists([count - 1], Formula::union(&inner.pieces).negated_if(is_universal))
            .negated_if(is_universal);
        check_set(&outer, count - 1, |point| truth(&whole, point), random, cx)
    }
}

impl Soaked for RealCase {
    fn check(&self, cx: &Context) -> Checked {
        let (solver, random) = (&Solver::new().with_context(cx.clone()), &mut Random::new(self.choice));
        if self.command == Command::Eliminate {
            self.formula(solver, random, cx)
        } else {
            self.system(solver, random, cx)
        }
    }

    fn smaller(&self) -> Vec<Self> {
        let shorter = without_one(&self.lines).into_iter().filter(|lines| !lines.is_empty());
        shorter
            .filter(|lines| !self.header.contains("y > x") || lines[0] == self.lines[0])
            .map(|lines| Self { lines, ..self.clone() })
            .collect()
    }

    fn save(&self, stem: &Path, comments: &str) -> Outcome<PathBuf> {
        let file = stem.with_extension("poly");
        fs::write(&file, [comments, &self.text()].concat())?;
        Ok(file)
    }
}

fn describe(point: &[BigRational]) -> String {
    format!("({})", point.iter().rev().map(BigRational::to_string).collect::<Vec<_>>().join(", "))
}

/// What the JSON of an answer says. That must read back as the same answer, and the text of a set as the same set.
fn saved(answer: &Answer, solver: &Solver, cx: &Context) -> Checked<Body> {
    let (json, text) = (solver.print(answer, Format::Json)?, solver.print(answer, Format::Text)?);
    ensure(solver.read_answer(&Input::new(&json))? == *answer, "the JSON reads back")?;
    let body = internal::body(&ctd_output::Answer::from_json(&json, cx).map_err(ctd_solver::Error::from)?).clone();
    if let (Body::RealSet(set), false) = (&body, answer.is_partial()) {
        let again = ctd_input::read_formula(&text, &Default::default(), cx).map_err(ctd_solver::Error::from)?;
        let holds = |point: &[BigRational]| again.formula().holds(point, cx).map(Some);
        let result = check_pieces(&set.pieces, &set.scope, answer.variables().len(), holds, &mut Random::new(0), cx);
        result.map_err(|fault| {
            if let Fault::Wrong(why) = fault { Fault::Wrong(format!("in the text, {why}")) } else { fault }
        })?;
    }
    Ok(body)
}

fn check_set(
    body: &Body,
    variables: usize,
    truth: impl Fn(&[BigRational]) -> ctd::Result<Option<bool>>,
    random: &mut Random,
    cx: &Context,
) -> Checked {
    let Body::RealSet(set) = body else { return Err(Fault::Wrong(format!("the kind is {}", body.kind()))) };
    check_pieces(&set.pieces, &set.scope, variables, truth, random, cx)
}

fn check_pieces(
    pieces: &[RealPiece],
    scope: &Scope,
    variables: usize,
    truth: impl Fn(&[BigRational]) -> ctd::Result<Option<bool>>,
    random: &mut Random,
    cx: &Context,
) -> Checked {
    let (inside, unsolved) = (Formula::union(pieces), Formula::union(&scope.unsolved));
    let points =
        if variables == 0 { vec![Vec::new()] } else { oracle::values(variables, &inside.polynomials(), random, cx)? };
    for point in points {
        let Some(holds) = truth(&point)? else { continue };
        let is_right = inside.holds(&point, cx)? == holds || holds && unsolved.holds(&point, cx)?;
        ensure(is_right, &format!("the set {} {}", if holds { "holds" } else { "lacks" }, describe(&point)))?;
    }
    Ok(())
}
