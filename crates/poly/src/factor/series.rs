//! Hensel lifting in two variables, from `y = 0` to power series in `y`.

use crate::Context;
use crate::dense::euclid::inverse_modulo;
use crate::dense::plane::{self, Shift};
use crate::dense::univariate::{Divisor, lead, monic, mul_low, product, quotient, scaled, sub};
use crate::dense::{Grid, Plane, Wide};
use crate::modular::zippel::{Part, Source};
use crate::modular::{Attempt, Failure, require};
use crate::random::Random;
use crate::sort;

/// The monic factors of `a` modulo `y^precision` that are `factors` at `y = 0`, each by powers of `y`.
///
/// Products are taken at the points of the grid, which has more of them than `a` has degree in `x`. That makes
/// the cost cubic (Monagan and Paluck, 2022).
pub(super) fn lift<F: Wide>(
    f: F,
    a: &Plane,
    factors: &[Vec<u64>],
    precision: usize,
    grid: &Grid<F>,
    cx: &Context,
) -> Attempt<Vec<Plane>> {
    let (leads, slices, r) = (&a[a.len() - 1], plane::transposed(a), factors.len());
    // The correction of a factor is the error divided by the other factors, modulo itself.
    let solver = |factor: &Vec<u64>| {
        let divisor = Divisor::new(f, factor);
        let others = divisor.remainder(divisor.quotient(slices[0].clone()));
        Ok((inverse_modulo(f, &others, factor, cx)?.ok_or(Failure::Unlucky)?, divisor))
    };
    let solvers = factors.iter().map(solver).collect::<Attempt<Vec<_>>>()?;
    let mut lifted: Vec<Plane> = factors.iter().map(|factor| vec![factor.clone()]).collect();
    // For each point and factor, two series: the factor, backwards, and the product of all that precedes it.
    let (mut values, mut prefixes) = (vec![0; grid.len() * r * precision], vec![0; grid.len() * r * precision]);
    let (mut middles, mut partial) = (vec![0; grid.len() * r], vec![0; grid.len()]);
    for j in 0..precision {
        let top = leads.get(j).copied().unwrap_or(0);
        if j > 0 {
            for (point, partial) in partial.iter_mut().enumerate() {
                *partial = (point * r..(point + 1) * r).fold(top, |product, i| {
                    let (start, end) = (i * precision, (i + 1) * precision - 1);
                    middles[i] = f.dot(&prefixes[start + 1..start + j], &values[end + 1 - j..end]);
                    f.add(f.mul(product, values[end]), middles[i])
                });
            }
            let error = sub(f, slices.get(j).cloned().unwrap_or_default(), &grid.interpolate(&partial));
            for (series, (inverse, divisor)) in lifted.iter_mut().zip(&solvers) {
                series.push(divisor.mul(&divisor.remainder(error.clone()), inverse));
            }
        }
        for point in 0..grid.len() {
            let mut product = top;
            for (i, series) in (point * r..).zip(&lifted) {
                let (start, end) = (i * precision, (i + 1) * precision - 1);
                (prefixes[start + j], values[end - j]) = (product, grid.evaluate(&series[j], point));
                let cross = if j == 0 { 0 } else { f.add(f.mul(prefixes[start], values[end - j]), middles[i]) };
                product = f.add(f.mul(product, values[end]), cross);
            }
            cx.charge(2 * (grid.len() + r * j))?;
        }
    }
    Ok(lifted)
}

/// Bivariate images of factors. The largest factor is left to division.
pub(super) struct Lifts<'a, F> {
    f: F,
    /// The labels and univariate images of the factors that are wanted.
    wanted: Vec<(usize, Vec<u64>)>,
    /// Whether those are all the factors.
    complete: bool,
    /// For each column, the degree of the polynomial, and the precision that was enough once that is known.
    precisions: &'a mut [(usize, Option<usize>)],
    column: usize,
    grid: Grid<F>,
    /// To the column's old value as the origin, and back.
    shifts: Vec<Shift<F>>,
    cx: &'a Context,
}

impl<'a, F: Wide> Lifts<'a, F> {
    pub(super) fn new(
        f: F,
        wanted: Vec<(usize, Vec<u64>)>,
        precisions: &'a mut [(usize, Option<usize>)],
        random: &mut Random,
        cx: &'a Context,
    ) -> Attempt<Self> {
        let n = precisions[0].0;
        let grid = Grid::new(f, n + 1, n + 1, random, cx)?.ok_or(Failure::Unlucky)?;
        let complete = wanted.iter().map(|(_, image)| image.len() - 1).sum::<usize>() == n;
        Ok(Self { f, wanted, complete, precisions, column: 0, grid, shifts: Vec::new(), cx })
    }
}

impl<F: Wide> Source for Lifts<'_, F> {
    fn start(&mut self, _: Vec<Vec<u64>>) -> Attempt<Vec<Part>> {
        sort::by_key(&mut self.wanted, |(_, image)| image.len() as u64);
        Ok(self.wanted.iter().map(|(label, image)| Part::new(*label, image)).collect())
    }

    fn open(&mut self, column: usize, value: u64, parts: &mut Vec<Part>, _: &mut Random) -> Attempt<()> {
        let shift = |offset| Shift::new(self.f, offset, self.precisions[column].0 + 1, self.cx);
        (self.column, self.shifts) = (column, vec![shift(value)?, shift(self.f.neg(value))?]);
        if self.complete {
            parts.sort_by_cached_key(Part::images_needed);
            let [second, largest] = [2, 1].map(|back| parts[parts.len() - back].images_needed());
            if column + 1 == self.precisions.len() || largest > 2 * second {
                parts.pop();
                self.complete = false;
            }
        }
        Ok(())
    }

    fn images(&mut self, mut inputs: Vec<Plane>, _: &[Part], known: &[Vec<u64>]) -> Attempt<Vec<Plane>> {
        let (f, cx, (degree, enough)) = (self.f, self.cx, self.precisions[self.column]);
        // Times the leading coefficient, a true factor is a polynomial of at most this degree, and a false one is not.
        let precision = enough.unwrap_or(degree + 2);
        let a = plane::map_rows(inputs.swap_remove(0), cx, |row| self.shifts[0].apply(row, precision))?;
        let origin: Vec<u64> = a.iter().map(|row| row.first().copied().unwrap_or(0)).collect();
        require(lead(&origin) != 0)?;
        let mut factors: Plane = known.iter().map(|image| monic(f, image.clone())).collect();
        let together = product(f, &factors);
        require(Divisor::new(f, &together).remainder(origin.clone()).is_empty())?;
        if together.len() < origin.len() {
            let inverse = f.invert(lead(&origin));
            factors.push(scaled(f, quotient(f, origin, &together), inverse));
        }
        let (mut images, mut width) = (Vec::new(), 0);
        for series in &lift(f, &a, &factors, precision, &self.grid, cx)?[..known.len()] {
            let scale = |row: Vec<u64>| mul_low(f, &row, &a[a.len() - 1], precision);
            let multiple = plane::map_rows(plane::transposed(series), cx, scale)?;
            width = width.max(plane::width(&multiple));
            require(width <= degree + 1)?;
            images
                .push(plane::map_rows(plane::primitive(f, multiple, cx)?, cx, |row| self.shifts[1].apply(row, width))?);
        }
        self.precisions[self.column].1.get_or_insert(width);
        Ok(images)
    }
}
