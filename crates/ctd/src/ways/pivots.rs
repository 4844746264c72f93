//! Simplifies a system by row operations and shifts of the unknowns, and takes its new coefficients as the parameters.
//!
//! A condition such as "two conics have parallel asymptotes" is quadratic in each given parameter, and linear in the
//! coefficients that are left once one equation is subtracted from the other. A coefficient may take the place of a
//! parameter that occurs nowhere else, if it then takes every value. So every region that has a point keeps one when
//! the coefficients are put back, and nothing needs to be proven about it.

use std::collections::BTreeMap;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, System, Var};

use super::Ways;
use crate::cells::{Cell, Cells};
use crate::problem::{Problem, Question, coefficients};
use crate::region::{tidy, zeros};

/// An equation, as its coefficients by their monomials in the unknowns.
type Row = BTreeMap<Poly, Poly>;

/// A system on the values where some parameters do not vanish.
#[derive(Clone)]
struct Node {
    rows: Vec<Row>,
    inequations: Vec<Poly>,
    nonzero: Vec<Var>,
    /// Each variable stands for a polynomial in the variables before that change.
    changes: Vec<(Var, Poly)>,
    depth: Option<usize>,
}

/// Fails as unsupported if there is nothing to simplify.
pub(super) fn cells(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let relations = problem.system.relations();
    let rows = relations.equations.iter().map(|p| coefficients(p, problem.floor(), cx)).collect::<Result<_>>()?;
    let (inequations, depth) = (relations.inequations.clone(), problem.depth);
    let mut node = Node { rows, inequations, nonzero: Vec::new(), changes: Vec::new(), depth };
    let (given, split) = (node.terms(), node.simplify(problem, cx)?);
    // Minors would take as long here as for the given system, if that is hardly longer.
    let is_alike = problem.question == Question::Number && 4 * node.terms() > 3 * given;
    if split.is_none() && (is_alike || node.changes.iter().all(|(_, c)| c.term_count() == 1)) {
        return Err(Error::Unsupported("no coefficient can become a parameter".into()));
    }
    node.solve(split, problem, cx)
}

enum Step {
    /// A row operation by the row at this place.
    Eliminate(usize),
    /// A shift of this unknown, as in completing a square.
    Shift(Var, Poly),
}

fn sum(row: &Row, problem: Problem<'_>, cx: &Context) -> Result<Poly> {
    row.iter().try_fold(Poly::zero(problem.system.ring().field()), |sum, (m, c)| Ok(&sum + &m.mul(c, cx)?))
}

fn lead(row: &Row) -> Option<(&Poly, &Poly)> {
    row.iter().max_by(|a, b| ctd_ideal::MonomialOrder::Lex.compare(a.0.term(0), b.0.term(0)))
}

impl Node {
    fn terms(&self) -> usize {
        self.rows.iter().flat_map(Row::values).map(Poly::term_count).sum()
    }

    fn is_unit(&self, c: &Poly) -> bool {
        c.term_count() == 1 && c.degrees().all(|(v, _)| self.nonzero.contains(&v))
    }

    /// Takes the steps that shorten the system and need no new case. Returns a parameter that would allow another.
    fn simplify(&mut self, problem: Problem<'_>, cx: &Context) -> Result<Option<Var>> {
        'steps: loop {
            self.rows.retain(|row| !row.is_empty());
            self.rename(problem, cx)?;
            let mut split = None;
            for (pivot, step) in self.steps(problem, cx)? {
                let open: Vec<Var> = pivot.degrees().map(|(v, _)| v).filter(|v| !self.nonzero.contains(v)).collect();
                if open.len() > 1 || split.is_some() && !open.is_empty() {
                    continue;
                }
                let mut next = self.clone();
                next.nonzero.extend(&open);
                match &step {
                    Step::Eliminate(place) => next.eliminate(*place, cx)?,
                    Step::Shift(x, offset) => next.shift(*x, &pivot, offset, problem, cx)?,
                }
                next.rename(problem, cx)?;
                match open.first() {
                    _ if next.terms() >= self.terms() => {}
                    Some(&v) => split = Some(v),
                    None => {
                        *self = next;
                        continue 'steps;
                    }
                }
            }
            return Ok(split);
        }
    }

    /// The steps that would clear a coefficient, each with the monomial that it divides by.
    fn steps(&self, problem: Problem<'_>, cx: &Context) -> Result<Vec<(Poly, Step)>> {
        let (mut steps, leads): (Vec<_>, Vec<_>) = (Vec::new(), self.rows.iter().filter_map(lead).collect());
        for (place, &(monomial, pivot)) in leads.iter().enumerate() {
            if pivot.term_count() == 1 && leads.iter().filter(|(other, _)| *other == monomial).count() > 1 {
                steps.push((pivot.clone(), Step::Eliminate(place)));
            }
        }
        for (row, (monomial, pivot)) in self.rows.iter().flat_map(|row| row.iter().map(move |entry| (row, entry))) {
            // A shift that divides by a parameter makes chains far longer, once it is undone.
            let is_cheap = pivot.is_constant() || pivot.term_count() == 1 && !problem.question.depends_on_order();
            for (x, degree) in monomial.degrees().filter(|_| is_cheap) {
                let (below, pivot) = (monomial.derivative(x).normalized(), pivot.scale(&i64::from(degree).into()));
                for (other, c) in row.iter().filter(|(_, c)| !c.is_constant() && !pivot.is_zero()) {
                    // A shift by a greater unknown would keep the number of solutions, but not a chain.
                    let is_allowed = |y: Var| y < x || y > x && !problem.question.depends_on_order();
                    let factor = other
                        .divide(&below, cx)?
                        .filter(|m| m.total_degree() <= 1 && m.main_variable().is_none_or(is_allowed));
                    if let Some(factor) = factor {
                        steps.push((pivot.clone(), Step::Shift(x, c.mul(&factor, cx)?)));
                    }
                }
            }
        }
        Ok(steps)
    }

    /// Takes `pivot * x + offset` as the unknown `x`.
    fn shift(&mut self, x: Var, pivot: &Poly, offset: &Poly, problem: Problem<'_>, cx: &Context) -> Result<()> {
        let unknown = Poly::variable(pivot.field(), x);
        let shifted = |p: &Poly| p.substitute_fraction(x, &(&unknown - offset), pivot, cx);
        self.inequations = self.inequations.iter().map(shifted).collect::<Result<_>>()?;
        for row in &mut self.rows {
            let mut p = shifted(&sum(row, problem, cx)?)?;
            for (v, _) in pivot.degrees() {
                let least = p.terms().map(|term| term.exponent(v)).min().unwrap_or(0);
                p = p.divide_exactly(&Poly::variable(p.field(), v).pow(least, cx)?, cx)?;
            }
            *row = coefficients(&p.normalized(), problem.floor(), cx)?;
        }
        self.changes.push((x, &pivot.mul(&unknown, cx)? + offset));
        Ok(())
    }

    /// Clears the leading monomial of one row from the others that it leads.
    fn eliminate(&mut self, place: usize, cx: &Context) -> Result<()> {
        let own = self.rows[place].clone();
        let Some((monomial, pivot)) = lead(&own) else { return Ok(()) };
        for (_, row) in self.rows.iter_mut().enumerate().filter(|&(other, _)| other != place) {
            let Some(factor) = lead(row).filter(|(other, _)| *other == monomial).map(|(_, c)| c.clone()) else {
                continue;
            };
            for c in row.values_mut() {
                *c = c.mul(pivot, cx)?;
            }
            for (monomial, c) in &own {
                let entry = row.entry(monomial.clone()).or_insert_with(|| Poly::zero(c.field()));
                *entry = &*entry - &c.mul(&factor, cx)?;
            }
            row.retain(|_, c| !c.is_zero());
        }
        Ok(())
    }

    /// Puts a parameter in the place of each coefficient that alone holds it, and takes every value as it varies.
    fn rename(&mut self, problem: Problem<'_>, cx: &Context) -> Result<()> {
        loop {
            cx.charge(100 + 50 * self.terms())?;
            let mut uses = vec![0; problem.floor()];
            let all = self.rows.iter().flat_map(Row::values).chain(&self.inequations).flat_map(Poly::degrees);
            all.map(|(v, _)| v)
                .chain(self.nonzero.iter().copied())
                .filter(|&v| v < problem.floor())
                .for_each(|v| uses[v] += 1);
            let private = |c: &Poly| c.degrees().find(|&(v, e)| uses[v] == 1 && self.is_unit(&c.coefficient(v, e)));
            let mut entries =
                self.rows.iter().enumerate().flat_map(|(place, row)| row.iter().map(move |entry| (place, entry)));
            let found = entries.find_map(|(place, (monomial, c))| {
                let (v, _) = private(c).filter(|_| c.term_count() > 1 || c.total_degree() > 1)?;
                Some((place, monomial.clone(), v, c.clone()))
            });
            let Some((place, monomial, v, c)) = found else { return Ok(()) };
            self.rows[place].insert(monomial, Poly::variable(c.field(), v));
            self.changes.push((v, c));
        }
    }

    /// The cells in the parameters before this node's changes.
    fn solve(mut self, split: Option<Var>, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        let changes = std::mem::take(&mut self.changes);
        let cells = match split {
            Some(v) => self.by_cases(v, problem, cx)?,
            None => self.directly(problem, cx)?,
        };
        let back =
            |p: &Poly, cx: &Context| changes.iter().rev().try_fold(p.clone(), |p, (v, c)| p.substitute(*v, c, cx));
        let restore = |cell: Cell, cx: &Context| {
            let region = cell.region.changed(&problem.parameters(), |piece| piece.map(|p| back(p, cx)), cx)?;
            Ok(problem.substituted(&cell.above, |p| back(p, cx), cx)?.map(|above| Cell { region, above }))
        };
        if changes.is_empty() {
            return Ok(cells);
        }
        let unsolved =
            cells.unsolved.iter().filter_map(|piece| piece.map(|p| back(p, cx)).and_then(|p| tidy(&p, cx)).transpose());
        let unsolved = unsolved.collect::<Result<_>>()?;
        Ok(Cells { cells: cx.map(cells.cells, restore)?.into_iter().flatten().collect(), unsolved, replaces: false })
    }

    fn by_cases(&self, v: Var, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        let parameter = zeros(&Poly::variable(problem.system.ring().field(), v));
        let sides = cx.map([false, true], |vanishes, cx| {
            let mut node = self.clone();
            if !vanishes {
                node.nonzero.push(v);
                let split = node.simplify(problem, cx)?;
                return node.solve(split, problem, cx);
            }
            if self.depth == Some(0) {
                return Ok(Cells { unsolved: vec![parameter.meet(&self.region(problem))], ..Cells::default() });
            }
            node.depth = self.depth.map(|depth| depth - 1);
            let entries = node.rows.iter_mut().flat_map(Row::values_mut);
            entries.chain(&mut node.inequations).for_each(|c| *c = c.coefficient(v, 0));
            node.rows.iter_mut().for_each(|row| row.retain(|_, c| !c.is_zero()));
            let split = node.simplify(problem, cx)?;
            let mut cells = node.solve(split, problem, cx)?;
            for cell in &mut cells.cells {
                cell.region = cell.region.changed(&problem.parameters(), |piece| Ok(piece.meet(&parameter)), cx)?;
            }
            cells.unsolved.iter_mut().for_each(|piece| *piece = piece.meet(&parameter));
            Ok(cells)
        })?;
        Ok(sides.into_iter().fold(Cells::default(), |mut all, side| {
            all.extend(side);
            all
        }))
    }

    fn region(&self, problem: Problem<'_>) -> Piece {
        Piece::new(Vec::new(), self.nonzero.iter().map(|&v| Poly::variable(problem.system.ring().field(), v)).collect())
    }

    fn directly(&self, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        let (ring, region) = (problem.system.ring(), [self.region(problem)]);
        let relations = Piece::new(
            self.rows.iter().map(|row| sum(row, problem, cx)).collect::<Result<_>>()?,
            self.inequations.clone(),
        );
        let system = System::new(ring.clone(), problem.floor(), relations)?;
        let inner = Problem { depth: self.depth, ..problem.inner(&system) };
        if self.depth != Some(0) {
            return Ways::default()
                .answer(Problem { within: (!self.nonzero.is_empty()).then_some(&region), ..inner }, cx);
        }
        let mut cells = Ways::default().answer(inner, cx)?;
        for cell in &mut cells.cells {
            let pieces: Vec<Piece> = cell.region.stored().iter().map(|piece| piece.meet(&region[0])).collect();
            cell.region = crate::region::Region::of_conditions(&pieces, problem.patience(cx), cx)?;
        }
        cells.unsolved.iter_mut().for_each(|piece| *piece = piece.meet(&region[0]));
        Ok(cells)
    }
}
