//! Linear systems, by ranks and Cramer's rule.
//!
//! At each value one minor is the first that has the full rank: on the earliest independent columns, and then rows.
//! It is that minor exactly where it does not vanish, but those that border it do, and so do those that exchange one
//! of its lines for an earlier one. So the cells follow the shape of the matrix, however many parameters it has.

use std::collections::HashMap;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, System};

use crate::cells::{Cell, Cells};
use crate::problem::Problem;
use crate::region::{Region, zeros};

/// With more minors than this, a sparse matrix has few cells and is better solved by chains.
const MOST_MINORS: u64 = 7000;
/// From this many parameters on, a general matrix has fewer cells by minors than by chains.
const MANY_PARAMETERS: usize = 9;

/// A set of rows or of columns. Column 0 is that of the greatest unknown, and the constants are the last.
type Lines = u32;

struct Minors {
    rows: usize,
    unknowns: usize,
    values: HashMap<(Lines, Lines), Poly>,
}

/// Whether the system has about a parameter for each entry that its matrix would have.
pub(super) fn is_mostly_general(system: &System) -> bool {
    let entries = system.relations().equations.len() * (system.ring().variable_count() - system.parameter_count());
    system.parameter_count() >= entries.max(MANY_PARAMETERS)
}

/// Fails as unsupported unless the system is linear, small, and has no unknown in an inequation.
pub(super) fn cells(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let matrix = matrix(problem).ok_or_else(|| Error::Unsupported("the system is not small and linear".into()))?;
    let minors = cx.stage("minors", || Minors::of(&matrix, problem, cx))?;
    let mut shapes: Vec<(Lines, Lines)> = minors.values.keys().copied().collect();
    shapes.retain(|&(rows, columns)| columns >> minors.unknowns == 0 && !minors.values[&(rows, columns)].is_zero());
    shapes.sort_by_key(|&(rows, columns)| (std::cmp::Reverse(rows.count_ones()), columns, rows));
    let cells = cx.stage("smpd", || cx.map(shapes, |(rows, columns), cx| minors.cells(rows, columns, problem, cx)))?;
    let mut cells: Vec<Cell> = cells.into_iter().flatten().collect();
    if let Some(above) = problem.nothing() {
        let excluded: Vec<Piece> = problem.system.relations().inequations.iter().map(zeros).collect();
        cells.push(Cell { region: Region::of_conditions(&excluded, problem.patience(cx), cx)?, above });
    }
    Ok(Cells::whole(cells))
}

fn matrix(problem: Problem<'_>) -> Option<Vec<Vec<Poly>>> {
    let (relations, unknowns) = (problem.system.relations(), problem.floor()..problem.system.ring().variable_count());
    let (rows, columns) = (relations.equations.len() as u64, unknowns.len() as u64 + 1);
    let count =
        (1..=rows).try_fold(1, |count, i| Some(count * (columns + i) / i).filter(|&count| count <= MOST_MINORS));
    let degree = |term: ctd_poly::Term<'_>| {
        term.exponents().filter(|e| unknowns.contains(&e.0)).map(|e| u64::from(e.1)).sum::<u64>()
    };
    let has_degree = |polys: &[Poly], most| polys.iter().flat_map(Poly::terms).all(|term| degree(term) <= most);
    let fits = count.is_some() && rows.max(columns) < u64::from(Lines::BITS);
    let row = |p: &Poly| {
        let constant = unknowns.clone().fold(p.clone(), |p, v| p.coefficient(v, 0));
        unknowns.clone().rev().map(|v| p.coefficient(v, 1)).chain([constant]).collect()
    };
    (fits && has_degree(&relations.equations, 1) && has_degree(&relations.inequations, 0))
        .then(|| relations.equations.iter().map(row).collect())
}

fn members(lines: Lines) -> impl Iterator<Item = usize> + Clone {
    (0..Lines::BITS as usize).filter(move |&i| lines >> i & 1 == 1)
}

fn others(lines: Lines, count: usize) -> impl Iterator<Item = usize> + Clone {
    members(!lines).take_while(move |&i| i < count)
}

/// The sets with one more line, after all of these.
fn extensions(lines: Lines, count: usize) -> impl Iterator<Item = Lines> {
    ((Lines::BITS - lines.leading_zeros()) as usize..count).map(move |i| lines | 1 << i)
}

/// The sets in which an earlier line takes the place of one of these.
fn exchanges(lines: Lines) -> impl Iterator<Item = Lines> {
    members(lines).flat_map(move |own| others(lines, own).map(move |earlier| lines ^ 1 << own ^ 1 << earlier))
}

impl Minors {
    /// Each by Laplace's expansion along its last row.
    fn of(matrix: &[Vec<Poly>], problem: Problem<'_>, cx: &Context) -> Result<Self> {
        let (field, unknowns) = (problem.system.ring().field(), problem.unknowns());
        let (mut values, mut shapes) = (HashMap::from([((0, 0), Poly::one(field))]), vec![(0, 0)]);
        while !shapes.is_empty() {
            let larger = |&(rows, columns): &(Lines, Lines)| {
                extensions(rows, matrix.len())
                    .flat_map(move |rows| extensions(columns, unknowns + 1).map(move |c| (rows, c)))
            };
            shapes = shapes.iter().flat_map(larger).collect();
            let minors = cx.map_if(false, &shapes, |&(rows, columns), cx| {
                let last = rows.ilog2() as usize;
                members(columns).try_fold(Poly::zero(field), |sum, column| {
                    Ok(&matrix[last][column].mul(&values[&(rows ^ 1 << last, columns ^ 1 << column)], cx)? - &sum)
                })
            })?;
            values.extend(shapes.iter().copied().zip(minors));
        }
        Ok(Self { rows: matrix.len(), unknowns, values })
    }

    /// The values at which this is the first minor of full rank: those with solutions, and those without.
    fn cells(&self, rows: Lines, columns: Lines, problem: Problem<'_>, cx: &Context) -> Result<Vec<Cell>> {
        let minor = |rows, columns| self.values[&(rows, columns)].clone();
        let bordered =
            |column: usize| others(rows, self.rows).map(move |row| minor(rows | 1 << row, columns | 1 << column));
        let exchanged = exchanges(columns).map(|c| minor(rows, c)).chain(exchanges(rows).map(|r| minor(r, columns)));
        let equations: Vec<Poly> = exchanged.chain(others(columns, self.unknowns).flat_map(bordered)).collect();
        let nonzero = [&problem.system.relations().inequations[..], &[minor(rows, columns)]].concat();
        let (patience, mut cells) = (problem.patience(cx), Vec::new());
        if let Some(above) =
            problem.above_echelon(|| self.solved(rows, columns, problem, cx), columns.count_ones() as usize, cx)?
        {
            let consistent =
                Piece::new(equations.iter().cloned().chain(bordered(self.unknowns)).collect(), nonzero.clone());
            cells.push(Cell { region: Region::of_conditions(&[consistent], patience, cx)?, above });
        }
        if let Some(above) = problem.nothing() {
            let fails = |residual| Piece::new(equations.clone(), [&nonzero[..], &[residual]].concat());
            let pieces: Vec<Piece> = bordered(self.unknowns).map(fails).collect();
            cells.push(Cell { region: Region::of_conditions(&pieces, patience, cx)?, above });
        }
        Ok(cells)
    }

    /// Each unknown of these columns in the smaller free ones, smallest first.
    fn solved(&self, rows: Lines, columns: Lines, problem: Problem<'_>, cx: &Context) -> Result<Vec<Poly>> {
        let (field, top) = (problem.system.ring().field(), problem.system.ring().variable_count());
        let unknown =
            |column| if column < self.unknowns { Poly::variable(field, top - 1 - column) } else { Poly::one(field) };
        let equation = |own: usize| {
            let mut sum = self.values[&(rows, columns)].mul(&unknown(own), cx)?;
            for free in others(columns, self.unknowns + 1).filter(|&free| free > own) {
                let term = self.values[&(rows, columns ^ 1 << own ^ 1 << free)].mul(&unknown(free), cx)?;
                let passed = members(columns).filter(|&column| own < column && column < free).count();
                sum = if passed % 2 == 0 { &sum + &term } else { &sum - &term };
            }
            sum.primitive_part(top - 1 - own, cx)
        };
        members(columns).collect::<Vec<_>>().into_iter().rev().map(equation).collect()
    }
}
