//! LLL reduction that keeps every short vector of a lattice.
//!
//! The basis is exact: its entries are integers small enough for floating point. Rounding only steers the
//! reduction, and a row is dropped only on a proof that accounts for it.

use crate::{Context, Result};

/// Integers below this are added and multiplied exactly, with room to spare.
const EXACT: f64 = (1_u64 << 50) as f64;
/// Lovász's constant.
const DELTA: f64 = 0.9;
/// Rounds of reduction, each from a fresh orthogonalization.
const ROUNDS: usize = 4;

/// A lattice, by independent rows.
pub(super) struct Lattice {
    rows: Vec<Vec<f64>>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<8>(), b[..length].as_chunks::<8>());
    let sums = a.iter().zip(b).fold([0.0; 8], |sums, (a, b)| std::array::from_fn(|i| sums[i] + a[i] * b[i]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn subtract(a: &mut [f64], factor: f64, b: &[f64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a -= factor * b);
}

fn height(row: &[f64]) -> f64 {
    row.iter().fold(0.0, |height, c| c.abs().max(height))
}

impl Lattice {
    pub(super) fn diagonal(size: usize, entry: f64) -> Self {
        Self { rows: (0..size).map(|i| (0..size).map(|j| if i == j { entry } else { 0.0 }).collect()).collect() }
    }

    pub(super) fn rows(&self) -> &[Vec<f64>] {
        &self.rows
    }

    /// Adds a last column, and its unit vector as the first row.
    pub(super) fn extend(&mut self) {
        let mut unit = vec![0.0; self.rows[0].len()];
        unit.push(1.0);
        self.rows.iter_mut().for_each(|row| row.push(0.0));
        self.rows.insert(0, unit);
    }

    /// Multiplies the last column by `scale` and adds a linear form, whose coefficients are at most `scale`.
    /// False if that could not be done exactly.
    pub(super) fn refine(&mut self, scale: f64, form: impl Fn(&[f64]) -> f64) -> bool {
        self.rows.iter_mut().all(|row| {
            let (last, exact) = (row.len() - 1, scale * row.iter().map(|c| c.abs()).sum::<f64>() < EXACT);
            row[last] = scale * row[last] + form(row);
            exact
        })
    }

    /// Reduces the basis, and drops last rows that no vector within the bound needs. False if entries grew too large.
    pub(super) fn reduce(&mut self, squared_bound: f64, cx: &Context) -> Result<bool> {
        let mut triangle = self.triangle(cx)?;
        for _ in 0..ROUNDS {
            match self.round(triangle, cx)? {
                None => return Ok(false),
                Some(swaps) => {
                    triangle = self.triangle(cx)?;
                    let sound = |k: usize| triangle[k][k].abs() >= 0.5 * triangle[k - 1][k - 1].abs();
                    let short = |k: usize| (0..k).all(|j| triangle[k][j].abs() <= triangle[j][j].abs());
                    if swaps == 0 || (1..triangle.len()).all(|k| sound(k) && short(k)) {
                        break;
                    }
                }
            }
        }
        // A vector that involves a row and no later one is at least as long as that row's orthogonal part.
        let needed = (0..triangle.len()).rfind(|&k| 0.9 * triangle[k][k].powi(2) <= squared_bound).map_or(1, |k| k + 1);
        if needed < triangle.len() && self.is_close(&triangle, cx)? {
            self.rows.truncate(needed);
        }
        Ok(true)
    }

    /// The rows in the orthonormal basis of Gram and Schmidt.
    fn triangle(&self, cx: &Context) -> Result<Vec<Vec<f64>>> {
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let coordinates = |row: &Vec<f64>| {
            cx.check()?;
            let (mut rest, mut coordinates) = (row.clone(), vec![0.0; self.rows.len()]);
            for (unit, coordinate) in basis.iter().zip(&mut coordinates) {
                *coordinate = dot(&rest, unit);
                subtract(&mut rest, *coordinate, unit);
            }
            let length = dot(&rest, &rest).sqrt();
            coordinates[basis.len()] = length;
            basis.push(rest.iter().map(|c| c / length).collect());
            Ok(coordinates)
        };
        self.rows.iter().map(coordinates).collect()
    }

    /// One run of LLL, steered by `triangle`. Returns the number of swaps.
    fn round(&mut self, mut triangle: Vec<Vec<f64>>, cx: &Context) -> Result<Option<usize>> {
        let mut heights: Vec<f64> = self.rows.iter().map(|row| height(row)).collect();
        let (n, mut k, mut swaps) = (self.rows.len(), 1, 0);
        while k < n {
            let mut swap = false;
            for j in (0..k).rev() {
                let ((above, own), (rows, row)) = (triangle.split_at_mut(k), self.rows.split_at_mut(k));
                let (pivot, own) = (above[j][j], &mut own[0]);
                if own[j].abs() > 0.51 * pivot.abs() {
                    let factor = (own[j] / pivot).round();
                    if heights[k] + factor.abs() * heights[j] >= EXACT {
                        (heights[k], heights[j]) = (height(&row[0]), height(&rows[j]));
                    }
                    heights[k] += factor.abs() * heights[j];
                    if heights[k] >= EXACT || heights[k].is_nan() {
                        return Ok(None);
                    }
                    subtract(&mut own[..=j], factor, &above[j]);
                    subtract(&mut row[0], factor, &rows[j]);
                }
                swap = j + 1 == k && own[k].powi(2) + own[j].powi(2) < DELTA * pivot.powi(2);
                if swap {
                    break;
                }
            }
            if !swap {
                k += 1;
                continue;
            }
            triangle.swap(k - 1, k);
            self.rows.swap(k - 1, k);
            heights.swap(k - 1, k);
            // A Givens rotation restores the triangle.
            let (a, b) = (triangle[k - 1][k - 1], triangle[k - 1][k]);
            let length = (a * a + b * b).sqrt();
            let (cosine, sine) = (a / length, b / length);
            for row in &mut triangle[k - 1..] {
                (row[k - 1], row[k]) = (cosine * row[k - 1] + sine * row[k], cosine * row[k] - sine * row[k - 1]);
            }
            triangle[k - 1][k] = 0.0;
            (k, swaps) = ((k - 1).max(1), swaps + 1);
            if swaps % 256 == 0 {
                cx.check()?;
            }
        }
        Ok(Some(swaps))
    }

    /// Proves that the squared lengths of the orthogonal parts are at least 0.9 times those in `triangle`.
    ///
    /// With `X` near the inverse of the triangle, the rows of `X * B` have orthogonal parts `X[k][k]` times those
    /// of `B`. None of these is shorter than the least singular value of `X * B`, which is nearly orthonormal.
    fn is_close(&self, triangle: &[Vec<f64>], cx: &Context) -> Result<bool> {
        let n = triangle.len();
        let (mut inverse, mut product) = (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new());
        let mut defect = 0.0;
        for (k, coordinates) in triangle.iter().enumerate() {
            cx.check()?;
            let mut x = vec![0.0; k + 1];
            x[k] = 1.0 / coordinates[k];
            inverse.iter().zip(coordinates).for_each(|(above, c)| subtract(&mut x, c / coordinates[k], above));
            let mut row = vec![0.0; self.rows[0].len()];
            x.iter().zip(&self.rows).for_each(|(c, b)| subtract(&mut row, -c, b));
            defect += (dot(&row, &row) - 1.0).powi(2) + product.iter().map(|p| 2.0 * dot(&row, p).powi(2)).sum::<f64>();
            inverse.push(x);
            product.push(row);
        }
        let norm = |rows: &[Vec<f64>]| rows.iter().map(|row| dot(row, row)).sum::<f64>().sqrt();
        let rounding = (n + 2) as f64 * f64::EPSILON * norm(&inverse) * norm(&self.rows);
        Ok(defect.sqrt() < 0.02 && rounding < 0.02)
    }
}
