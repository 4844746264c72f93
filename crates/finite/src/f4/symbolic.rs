//! Symbolic preprocessing: a reducer for every monomial of a matrix that can have one.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

use super::learn::Learner;
use super::matrix::{Matrix, Row};
use super::monomials::Monomial;

/// A monomial times the polynomial of this number.
pub(crate) type Multiple = (Monomial, u32);

/// The monomials of a matrix, in the order in which they were met.
#[derive(Default)]
struct Met {
    monomials: Vec<Monomial>,
    /// For each monomial of the table, one more than its place in the list, or 0.
    places: Vec<u32>,
}

impl Learner {
    /// The matrix that reduces `rows` by the basis, and the monomials of its free columns.
    ///
    /// The `given` reducers have distinct leading monomials.
    pub(crate) fn matrix(
        &mut self,
        rows: &[Multiple],
        given: &[Multiple],
        cx: &Context,
    ) -> Result<(Matrix, Vec<Monomial>)> {
        let mut met = Met::default();
        let mut rows = rows.iter().map(|&row| self.row(row, &mut met, cx)).collect::<Result<Vec<_>>>()?;
        let mut reducers = given.iter().map(|&row| self.row(row, &mut met, cx)).collect::<Result<Vec<_>>>()?;
        let mut has_reducer = vec![false; met.monomials.len()];
        reducers.iter().for_each(|row| has_reducer[row.columns[0] as usize] = true);
        let (mut free, mut next) = (Vec::new(), 0);
        while let Some(&m) = met.monomials.get(next) {
            if has_reducer.get(next) != Some(&true) {
                cx.charge(2 * self.pairs.basis.len() + 100)?;
                match self.pairs.divisor(m, &self.table) {
                    Some(divisor) => {
                        let cofactor = self.table.quotient(m, divisor.lead);
                        reducers.push(self.row((cofactor, divisor.poly), &mut met, cx)?);
                    }
                    None => free.push(next as u32),
                }
            }
            next += 1;
        }
        let falling = |a: u32, b: u32| self.table.compare(met.monomials[b as usize], met.monomials[a as usize]);
        reducers.sort_unstable_by(|a, b| falling(a.columns[0], b.columns[0]));
        free.sort_unstable_by(|&a, &b| falling(a, b));
        let mut columns = vec![0; met.monomials.len()];
        let order = reducers.iter().map(|row| row.columns[0]).chain(free.iter().copied());
        order.zip(0..).for_each(|(place, column)| columns[place as usize] = column);
        for row in reducers.iter_mut().chain(&mut rows) {
            row.columns.iter_mut().for_each(|place| *place = columns[*place as usize]);
        }
        let monomials = free.iter().map(|&place| met.monomials[place as usize]).collect();
        Ok((Matrix { reducers, rows, free: free.len() }, monomials))
    }

    /// A row, with places in `met` for its columns.
    fn row(&mut self, (cofactor, poly): Multiple, met: &mut Met, cx: &Context) -> Result<Row> {
        let support = &self.supports[poly as usize];
        cx.charge((16 + self.variables) * support.len() + 100)?;
        met.places.resize(self.table.len() + support.len(), 0);
        let place = |&m: &Monomial| {
            let product = self.table.product(m, cofactor);
            let place = &mut met.places[product as usize];
            if *place == 0 {
                met.monomials.push(product);
                *place = met.monomials.len() as u32;
            }
            *place - 1
        };
        Ok(Row { poly, columns: support.iter().map(place).collect() })
    }
}
