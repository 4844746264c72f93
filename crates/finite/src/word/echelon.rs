//! Dense rows in echelon form, taken in one at a time.

use super::univariate::trim;
use super::{Prime, kernels};

/// Independent rows. Pivots lie in the first columns, and any later ones only record the operations.
pub(crate) struct Echelon {
    prime: Prime,
    /// For each column, the row with its pivot there: from that 1 on to its last entry. Empty if there is none.
    rows: Vec<Vec<u32>>,
    /// The work so far, in products.
    pub(crate) work: usize,
}

impl Echelon {
    /// No rows, for pivots in so many columns.
    pub(crate) fn new(prime: Prime, columns: usize) -> Self {
        Self { prime, rows: vec![Vec::new(); columns], work: 0 }
    }

    /// Clears the pivot columns of a row, which begins at the column `start` and reaches as far as the others.
    pub(crate) fn reduce(&mut self, row: &mut [u32], start: usize) {
        let prime = self.prime;
        self.work += 24 * row.len();
        let (mut sums, mut terms): (Vec<u64>, _) = (row.iter().map(|&c| c.into()).collect(), 0);
        for (i, pivot) in self.rows[start..].iter().enumerate().filter(|(_, pivot)| !pivot.is_empty()) {
            let factor = prime.neg(prime.reduce(sums[i]));
            if factor != 0 {
                kernels::accumulate(&mut sums[i..], factor, pivot, prime.excess());
                (terms, self.work) = (terms + 1, self.work + pivot.len());
                if terms % Prime::TERMS == 0 {
                    prime.fold(&mut sums);
                }
            }
        }
        if terms > 0 {
            row.iter_mut().zip(sums).for_each(|(c, sum)| *c = prime.reduce(sum));
        }
    }

    /// Reduces a row, and takes it in if it is independent of the others, which it tells.
    pub(crate) fn insert(&mut self, row: &mut [u32]) -> bool {
        self.reduce(row, 0);
        let Some(pivot) = row[..self.rows.len()].iter().position(|&c| c != 0) else { return false };
        self.rows[pivot] = self.prime.scaled(&row[pivot..], self.prime.invert(row[pivot]));
        trim(&mut self.rows[pivot]);
        true
    }

    /// The reduced echelon form: each row from its pivot on, with that column, which rises.
    pub(crate) fn reduced(&mut self) -> Vec<(usize, Vec<u32>)> {
        let width = self.rows.len();
        for pivot in (0..width).rev() {
            let mut row = std::mem::take(&mut self.rows[pivot]);
            if !row.is_empty() {
                row.resize(width - pivot, 0);
                self.reduce(&mut row, pivot);
                self.rows[pivot] = row;
            }
        }
        std::mem::take(&mut self.rows).into_iter().enumerate().filter(|(_, row)| !row.is_empty()).collect()
    }
}
