//! Simplifies a system by row operations, and takes its new coefficients as the parameters.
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
use crate::problem::{Problem, coefficients};
use crate::region::{meet, tidy, zeros};

/// An equation, as its coefficients by their monomials in the unknowns.
type Row = BTreeMap<Poly, Poly>;

/// A system on the values where some parameters do not vanish.
#[derive(Clone)]
struct Node {
    rows: Vec<Row>,
    inequations: Vec<Poly>,
    nonzero: Vec<Var>,
    /// Each parameter stands for a coefficient in the parameters before that change.
    changes: Vec<(Var, Poly)>,
    depth: Option<usize>,
}

/// Fails as unsupported if there is nothing to simplify.
pub(super) fn cells(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let relations = problem.system.relations();
    let rows = relations.equations.iter().map(|p| coefficients(p, problem.floor(), cx)).collect::<Result<_>>()?;
    let (inequations, depth) = (relations.inequations.clone(), problem.depth);
    let mut node = Node { rows, inequations, nonzero: Vec::new(), changes: Vec::new(), depth };
    let split = node.simplify(problem, cx)?;
    if split.is_none() && node.changes.iter().all(|(_, c)| c.term_count() == 1) {
        return Err(Error::Unsupported("no coefficient can become a parameter".into()));
    }
    node.solve(split, problem, cx)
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
            for (place, (_, pivot)) in self.rows.iter().filter_map(lead).enumerate() {
                let open: Vec<Var> = pivot.degrees().map(|(v, _)| v).filter(|v| !self.nonzero.contains(v)).collect();
                if pivot.term_count() > 1 || open.len() > 1 || split.is_some() && !open.is_empty() {
                    continue;
                }
                let mut next = self.clone();
                next.nonzero.extend(&open);
                if !next.eliminate(place, cx)? {
                    continue;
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

    /// Clears the leading monomial of one row from the others that it leads; `false` if there are none.
    fn eliminate(&mut self, place: usize, cx: &Context) -> Result<bool> {
        let (own, mut changed) = (self.rows[place].clone(), false);
        let Some((monomial, pivot)) = lead(&own) else { return Ok(false) };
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
            changed = true;
        }
        Ok(changed)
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
                return Ok(Cells { unsolved: vec![meet(&parameter, &self.region(problem))], ..Cells::default() });
            }
            node.depth = self.depth.map(|depth| depth - 1);
            let entries = node.rows.iter_mut().flat_map(Row::values_mut);
            entries.chain(&mut node.inequations).for_each(|c| *c = c.coefficient(v, 0));
            node.rows.iter_mut().for_each(|row| row.retain(|_, c| !c.is_zero()));
            let split = node.simplify(problem, cx)?;
            let mut cells = node.solve(split, problem, cx)?;
            for cell in &mut cells.cells {
                cell.region = cell.region.changed(&problem.parameters(), |piece| Ok(meet(piece, &parameter)), cx)?;
            }
            cells.unsolved.iter_mut().for_each(|piece| *piece = meet(piece, &parameter));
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
        let sum = |row: &Row| row.iter().try_fold(Poly::zero(ring.field()), |sum, (m, c)| Ok(&sum + &m.mul(c, cx)?));
        let relations = Piece::new(self.rows.iter().map(sum).collect::<Result<_>>()?, self.inequations.clone());
        let system = System::new(ring.clone(), problem.floor(), relations)?;
        let inner = Problem { depth: self.depth, ..problem.inner(&system) };
        if self.depth != Some(0) {
            return Ways::default()
                .answer(Problem { within: (!self.nonzero.is_empty()).then_some(&region), ..inner }, cx);
        }
        let mut cells = Ways::default().answer(inner, cx)?;
        for cell in &mut cells.cells {
            let pieces: Vec<Piece> = cell.region.stored().iter().map(|piece| meet(piece, &region[0])).collect();
            cell.region = crate::region::Region::of_conditions(&pieces, problem.patience(cx), cx)?;
        }
        cells.unsolved.iter_mut().for_each(|piece| *piece = meet(piece, &region[0]));
        Ok(cells)
    }
}
