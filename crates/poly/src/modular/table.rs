//! A polynomial laid out for evaluating its variables one by one.

use super::Limbs;
use super::images::Powers;
use crate::dense::univariate::trimmed;
use crate::dense::{Plane, Wide};
use crate::{Context, Int, Poly, Result, Var};

/// The terms of a polynomial, sorted for a new order of its variables. A variable's place is its column.
pub(crate) struct Table<'a> {
    poly: &'a Poly,
    order: &'a [Var],
    /// The terms, in lexicographic order of the columns.
    rows: Vec<u32>,
    /// For each row, the number of leading columns in which it agrees with the row before.
    shared: Vec<u32>,
    coefficients: Limbs,
}

/// The polynomial with the last columns evaluated: the first row of each term that is left, and its coefficient.
pub(super) type Level<T> = Vec<(u32, T)>;

impl<'a> Table<'a> {
    /// `order` holds every variable of `poly`.
    pub(crate) fn new(poly: &'a Poly, order: &'a [Var]) -> Self {
        let mut rows: Vec<u32> = (0..poly.term_count() as u32).collect();
        let exponent = |term: u32, v| poly.term(term as usize).exponent(v);
        let bits = |v| u32::BITS - poly.degree(v).leading_zeros();
        // A stable sort by as many columns as fit a word, from the last columns to the first.
        let mut rest = order;
        while !rest.is_empty() {
            let mut used = 0;
            let count = rest.iter().rev().take_while(|&&v| (used += bits(v), used <= 64).1).count();
            let columns;
            (rest, columns) = rest.split_at(rest.len() - count);
            rows.sort_by_cached_key(|&row| {
                columns.iter().fold(0, |key, &v| key << bits(v) | u64::from(exponent(row, v)))
            });
        }
        let agreeing =
            |pair: &[u32]| order.iter().take_while(|&&v| exponent(pair[0], v) == exponent(pair[1], v)).count();
        let shared = [0].into_iter().chain(rows.windows(2).map(|pair| agreeing(pair) as u32)).collect();
        let coefficients = Limbs::new(rows.iter().map(|&term| &poly.scalars()[term as usize]));
        Self { poly, order, rows, shared, coefficients }
    }

    pub(crate) fn degree(&self, column: usize) -> u32 {
        self.poly.degree(self.order[column])
    }

    #[inline]
    fn exponent(&self, row: u32, column: usize) -> u32 {
        self.poly.term(self.rows[row as usize] as usize).exponent(self.order[column])
    }

    /// The runs of terms that merge when `column`, their last, is evaluated.
    fn runs<'b, T>(&self, level: &'b Level<T>, column: usize) -> impl Iterator<Item = &'b [(u32, T)]> {
        level.chunk_by(move |_, (row, _)| self.shared[*row as usize] as usize >= column)
    }

    /// The levels, from the one with all columns to the one with only the first. `point` has a value a column.
    pub(super) fn levels<F: Wide>(&self, f: F, point: &[u64], cx: &Context) -> Result<Vec<Level<u64>>> {
        let mut levels: Vec<Level<u64>> = vec![(0..).zip(self.coefficients.modulo(f.prime(), cx)?).collect()];
        for column in (1..self.order.len()).rev() {
            cx.check()?;
            let level = &levels[levels.len() - 1];
            let powers = Powers::new(f, point[column], self.degree(column), level.len());
            let add = |sum, &(row, c): &(u32, u64)| f.add(sum, f.mul(c, powers.get(self.exponent(row, column))));
            levels.push(self.runs(level, column).map(|run| (run[0].0, run.iter().fold(0, add))).collect());
        }
        Ok(levels)
    }

    /// The coefficients in the first column, with the others at an integer point.
    pub(crate) fn integer_image(&self, point: &[u64], cx: &Context) -> Result<Vec<Int>> {
        let scalars = self.rows.iter().map(|&term| self.poly.scalars()[term as usize].clone());
        let mut level: Level<Int> = (0..).zip(scalars).collect();
        for column in (1..self.order.len()).rev() {
            let mut next = Vec::new();
            for run in self.runs(&level, column) {
                let mut sum = crate::BigInt::ZERO;
                for (place, (row, c)) in run.iter().enumerate().rev() {
                    sum += &*c.big();
                    let below = place.checked_sub(1).map_or(0, |place| self.exponent(run[place].0, column));
                    (below..self.exponent(*row, column)).for_each(|_| sum *= point[column]);
                    cx.charge(2 * (64 + sum.bits() as usize))?;
                }
                next.push((run[0].0, sum.into()));
            }
            level = next;
        }
        Ok(self.dense(level, Int::ZERO))
    }

    /// The coefficients of the last level.
    pub(super) fn dense<T: Clone>(&self, level: Level<T>, zero: T) -> Vec<T> {
        let mut image = vec![zero; self.degree(0) as usize + 1];
        level.into_iter().for_each(|(row, c)| image[self.exponent(row, 0) as usize] = c);
        image
    }

    /// The images of a level in the first column and in `column`, its last, at the powers of a point.
    ///
    /// `ratios` has the value there of each monomial of the level below. It gets those of this level, for
    /// which `base` adds a coordinate.
    pub(super) fn planes<F: Wide>(
        &self,
        f: F,
        level: Level<u64>,
        column: usize,
        ratios: &mut Vec<u64>,
        base: &Powers<F>,
    ) -> Planes<F> {
        let width = self.degree(column) as usize + 1;
        let mut terms = Vec::with_capacity(level.len());
        for (run, ratio) in self.runs(&level, column).zip(std::mem::take(ratios)) {
            let (start, prepared) = (self.exponent(run[0].0, 0) as usize * width, f.prepare(ratio));
            for &(row, value) in run {
                let exponent = self.exponent(row, column);
                terms.push(Geometric { value, ratio, prepared, slot: start + exponent as usize });
                ratios.push(f.mul(ratio, base.get(exponent)));
            }
        }
        Planes { f, terms, width, height: self.degree(0) as usize + 1 }
    }
}

/// A term whose value is multiplied by the same ratio from one point to the next.
pub(super) struct Geometric {
    pub(super) value: u64,
    pub(super) ratio: u64,
    pub(super) prepared: u64,
    pub(super) slot: usize,
}

/// The sums by slot of the terms at their next point.
pub(super) fn advance<F: Wide>(f: F, terms: &mut [Geometric], slots: usize) -> Vec<u64> {
    let mut sums = vec![0; slots];
    for term in terms {
        term.value = f.mul_prepared(term.value, term.ratio, term.prepared);
        sums[term.slot] = f.add(sums[term.slot], term.value);
    }
    sums
}

/// Bivariate images at the successive powers of a point.
pub(super) struct Planes<F> {
    f: F,
    terms: Vec<Geometric>,
    width: usize,
    height: usize,
}

impl<F: Wide> Planes<F> {
    pub(super) fn advance(&mut self) -> Plane {
        let sums = advance(self.f, &mut self.terms, self.width * self.height);
        let row = |row: &[u64]| if row.iter().all(|&c| c == 0) { Vec::new() } else { trimmed(row.to_vec()) };
        sums.chunks_exact(self.width).map(row).collect()
    }
}
