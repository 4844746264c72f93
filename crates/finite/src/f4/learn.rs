//! The first run, which finds a Gröbner basis and notes the rows that were not reduced to zero.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result, Var};

use super::monomials::{DEGREE_BOUND, Monomial, Table};
use super::pairs::{Element, Pairs};
use super::symbolic::Multiple;
use super::trace::{Step, Trace, Values};
use crate::word::{Echelon, Prime};

/// Rows are reduced so many at a time, which bounds the memory for their remainders.
const BATCH: usize = 512;

/// A Gröbner basis modulo a prime, with all that led to it.
///
/// Polynomials have numbers: first 1, then the generators, then the results of each step.
pub(crate) struct Learner {
    pub(crate) prime: Prime,
    pub(crate) variables: usize,
    pub(super) table: Table,
    pub(super) supports: Vec<Vec<Monomial>>,
    pub(crate) values: Values,
    pub(super) pairs: Pairs,
    pub(crate) trace: Trace,
    /// Whether some result had a lower degree than the rows that it came from.
    pub(crate) has_fallen: bool,
}

impl Learner {
    /// The number of the polynomial 1.
    pub(crate) const ONE: u32 = 0;

    /// The basis of the images of `generators`, whose variables are below `variables`. A term that vanishes modulo the
    /// prime keeps its column. Fails as [`Error::TooLarge`] on a degree of 2^15.
    pub(crate) fn new(generators: &[Poly], variables: usize, prime: Prime, cx: &Context) -> Result<Self> {
        if generators.iter().any(|p| p.total_degree() >= DEGREE_BOUND.into()) {
            return Err(Error::TooLarge);
        }
        let (mut table, trace) = (Table::new(variables), Trace::default());
        let (one, values) = (table.of([]), Trace::start(generators, prime));
        let (supports, pairs) = (vec![vec![one]], Pairs::default());
        let mut this = Self { prime, variables, table, supports, values, pairs, trace, has_fallen: false };
        let mut waiting: Vec<(u32, Multiple)> = Vec::new();
        for (p, number) in generators.iter().zip(1..) {
            this.supports.push(p.terms().map(|term| this.table.of(term.exponents())).collect());
            waiting.push((p.total_degree() as u32, (one, number)));
        }
        while !this.is_unit() {
            let pairs = this.pairs.pending.iter().map(|pair| this.table.degree(pair.lcm));
            let Some(degree) = pairs.chain(waiting.iter().map(|&(degree, _)| degree)).min() else { break };
            if degree >= DEGREE_BOUND {
                return Err(Error::TooLarge);
            }
            let (mut rows, reducers) = this.select(degree);
            rows.extend(waiting.extract_if(.., |(own, _)| *own == degree).map(|(_, row)| row));
            this.step(&rows, &reducers, degree, cx)?;
        }
        Ok(this)
    }

    fn is_unit(&self) -> bool {
        self.pairs.basis.first().is_some_and(|element| self.table.degree(element.lead) == 0)
    }

    /// The halves of the pairs of this degree: those to reduce, and a reducer for each of their leading monomials.
    fn select(&mut self, degree: u32) -> (Vec<Multiple>, Vec<Multiple>) {
        let Self { pairs, table, .. } = self;
        let selected = pairs.pending.extract_if(.., |pair| table.degree(pair.lcm) == degree);
        let mut halves: Vec<_> = selected.flat_map(|pair| pair.halves.map(|half| (pair.lcm, half))).collect();
        halves.sort_unstable_by(|a, b| table.compare(a.0, b.0).then(b.1.poly.cmp(&a.1.poly)));
        halves.dedup_by_key(|(lcm, half)| (*lcm, half.poly));
        let (mut rows, mut reducers) = (Vec::new(), Vec::new());
        for like in halves.chunk_by(|a, b| a.0 == b.0) {
            let mut multiples = like.iter().map(|&(lcm, half)| (table.quotient(lcm, half.lead), half.poly));
            reducers.extend(multiples.next());
            rows.extend(multiples);
        }
        (rows, reducers)
    }

    fn step(&mut self, rows: &[Multiple], reducers: &[Multiple], degree: u32, cx: &Context) -> Result<()> {
        let (matrix, monomials) = self.matrix(rows, reducers, cx)?;
        let (mut echelon, mut useful) = (Echelon::new(self.prime, matrix.free), Vec::new());
        for rows in matrix.rows.chunks(BATCH) {
            for (row, mut remainder) in rows.iter().zip(matrix.explore(rows, self.prime, &self.values, cx)?.0) {
                useful.extend(echelon.insert(&mut remainder).then(|| row.clone()));
                cx.charge(std::mem::take(&mut echelon.work) / 8)?;
            }
        }
        tracing::trace!(degree, rows = rows.len(), useful = useful.len(), entries = matrix.entries(), "matrix");
        if useful.is_empty() {
            return Ok(());
        }
        let (_, is_used) = matrix.explore(&useful, self.prime, &self.values, cx)?;
        let ((matrix, places), mut results) = (matrix.pruned(&useful, &is_used), Vec::new());
        for (pivot, row) in echelon.reduced() {
            let (columns, values): (Vec<usize>, Vec<u32>) = (pivot..).zip(row).filter(|&(_, c)| c != 0).unzip();
            let element = Element { poly: self.values.len() as u32, lead: monomials[pivot] };
            let count = self.pairs.basis.len();
            cx.charge((count * (30 + count / 16) + 4 * self.pairs.pending.len()) * (2 + self.variables / 8))?;
            self.has_fallen |= self.table.degree(element.lead) < degree;
            self.pairs.add(element, &mut self.table);
            self.supports.push(columns.iter().map(|&column| monomials[column]).collect());
            self.values.push(values);
            results.push(columns.iter().map(|&column| places[column]).collect());
        }
        self.trace.steps.push(Step { matrix, results });
        Ok(())
    }

    pub(crate) fn monomial(&mut self, exponents: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        self.table.of(exponents)
    }

    pub(crate) fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.table.product(a, b)
    }

    /// Gives a number to one more polynomial, which is no part of the trace.
    pub(crate) fn adjoin(&mut self, support: Vec<Monomial>, values: Vec<u32>) -> u32 {
        self.supports.push(support);
        self.values.push(values);
        self.values.len() as u32 - 1
    }

    /// Whether the images have finitely many zeros.
    pub(crate) fn is_finite(&self) -> bool {
        let is_power = |lead: Monomial, v: Var| self.table.exponent(lead, v) == self.table.degree(lead);
        (0..self.variables).all(|v| self.pairs.basis.iter().any(|element| is_power(element.lead, v)))
    }

    /// The monomials that no leading monomial divides, rising, if there are no more than `most`.
    pub(crate) fn staircase(&mut self, most: usize, cx: &Context) -> Result<Option<Vec<Monomial>>> {
        if !self.is_finite() {
            return Ok(None);
        }
        let mut found = if self.is_unit() { Vec::new() } else { vec![self.table.of([])] };
        for v in 0..self.variables {
            let (variable, mut next) = (self.table.of([(v, 1)]), 0);
            while let Some(&m) = found.get(next) {
                cx.charge(self.pairs.basis.len() + 20)?;
                let product = self.table.product(m, variable);
                found.extend(self.pairs.divisor(product, &self.table).is_none().then_some(product));
                next += 1;
                if found.len() > most || self.table.degree(product) + 1 >= DEGREE_BOUND {
                    return Ok(None);
                }
            }
        }
        found.sort_unstable_by(|&a, &b| self.table.compare(a, b));
        Ok(Some(found))
    }
}
