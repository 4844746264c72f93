//! Row reduction modulo a prime.

use ctd_poly::internal::Modulus;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Int, Result};

use crate::rows::{Arithmetic, Pivots, Row};
use crate::work::spend;

/// Below this modulus, a word holds the sum of two products of residues.
const SHORT_MODULUS: u64 = 1 << 31;

/// Residues modulo a prime.
#[derive(Clone)]
pub(crate) struct Residues {
    modulus: Modulus,
    dense: Vec<u64>,
}

impl Residues {
    pub(crate) fn new(modulus: Modulus) -> Self {
        Self { modulus, dense: Vec::new() }
    }
}

impl Arithmetic for Residues {
    type Scalar = u64;
    const SWELLS: bool = false;

    fn import(&self, c: &Int) -> u64 {
        c.residue(self.modulus)
    }

    fn export(c: &u64) -> Int {
        Int::from(*c)
    }

    fn residue(c: &u64, modulus: Modulus) -> u64 {
        c % modulus.get()
    }

    fn normalize(&self, coefficients: &mut [u64], cx: &Context) -> Result<()> {
        if let Some(inverse) = coefficients.first().filter(|&&c| c != 1).and_then(|&c| self.modulus.inverse(c)) {
            coefficients.iter_mut().for_each(|c| *c = self.modulus.mul(*c, inverse));
        }
        spend(coefficients.len(), cx)
    }

    fn reduce(
        &mut self,
        row: &Row<'_, u64>,
        start: u32,
        pivots: &Pivots<'_, u64>,
        cx: &Context,
    ) -> Result<Row<'static, u64>> {
        // A run that stops early drops the dense row, so a kept one is all zeros.
        let (modulus, mut dense) = (self.modulus, std::mem::take(&mut self.dense));
        dense.resize(pivots.len(), 0);
        row.columns.iter().zip(row.coefficients.iter()).for_each(|(&column, &c)| dense[column as usize] = c);
        let (mut columns, mut coefficients) = (Vec::new(), Vec::new());
        let (mut next, mut last) = (row.columns[0], row.columns[row.columns.len() - 1]);
        while let Some(gap) = dense[next as usize..=last as usize].iter().position(|&c| c != 0) {
            next += gap as u32;
            let c = modulus.reduce(std::mem::take(&mut dense[next as usize]).into());
            match &pivots[next as usize] {
                _ if c == 0 => {}
                Some(pivot) if next >= start => {
                    spend(pivot.columns.len() + gap / 2, cx)?;
                    last = last.max(pivot.columns[pivot.columns.len() - 1]);
                    add_tail(&mut dense, modulus.neg(c), pivot, modulus);
                }
                _ => {
                    columns.push(next);
                    coefficients.push(c);
                }
            }
        }
        self.dense = dense;
        self.normalize(&mut coefficients, cx)?;
        Ok(Row { columns, coefficients: coefficients.into() })
    }
}

/// Adds `factor` times all but the first entry of `pivot` to a dense row.
#[inline]
fn add_tail(dense: &mut [u64], factor: u64, pivot: &Row<'_, u64>, modulus: Modulus) {
    let (p, tail) = (modulus.get(), pivot.columns[1..].iter().zip(&pivot.coefficients[1..]));
    if p < SHORT_MODULUS {
        // Entries stay below p^2 and are reduced only when read.
        for (&column, &c) in tail {
            let sum = dense[column as usize] + factor * c;
            dense[column as usize] = sum.min(sum.wrapping_sub(p * p));
        }
        return;
    }
    let prepared = modulus.prepare(factor);
    for (&column, &c) in tail {
        dense[column as usize] = modulus.add(dense[column as usize], modulus.mul_prepared(c, factor, prepared));
    }
}
