//! The matrices of F4: symbolic preprocessing and echelon forms.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use ctd_poly::internal::Modulus;
use ctd_poly::{Context, Result};

use crate::monomials::{Monomial, Monomials, NONE};
use crate::residues::Residues;
use crate::rows::{Arithmetic, Row};
use crate::work::spend;

/// The prime that foretells which rows vanish. A bad one costs time only.
pub(crate) const SCOUT: Modulus = Modulus::new((1 << 31) - 19);

/// A polynomial, greatest monomial first.
#[derive(Clone)]
pub(crate) struct Element<C> {
    pub(crate) monomials: Vec<Monomial>,
    pub(crate) coefficients: Vec<C>,
}

impl<C> Element<C> {
    pub(crate) fn lead(&self) -> Monomial {
        self.monomials[0]
    }
}

/// The most monomials that are sorted between two looks at the context: some milliseconds.
const SORTED_AT_ONCE: usize = 1 << 15;

fn sort_falling(monomials: &mut [Monomial], table: &Monomials<'_>, cx: &Context) -> Result<()> {
    spend(monomials.len() * table.cost(), cx)?;
    if monomials.len() <= SORTED_AT_ONCE {
        monomials.sort_by(|&a, &b| table.compare(b, a));
        return Ok(());
    }
    let (greater, _, smaller) = monomials.select_nth_unstable_by(monomials.len() / 2, |&a, &b| table.compare(b, a));
    sort_falling(greater, table, cx)?;
    sort_falling(smaller, table, cx)
}

/// Rows to reduce, and pivots for all their reducible monomials.
///
/// Column 0 stands for no monomial: an entry there records the factor by which a row was scaled.
pub(crate) struct Matrix<'a, C: Clone> {
    /// The monomial of each column; in falling order once the matrix is complete.
    monomials: Vec<Monomial>,
    /// The column of each monomial of the table.
    columns: Vec<u32>,
    pivots: Vec<Option<Row<'a, C>>>,
    pub(crate) rows: Vec<Row<'a, C>>,
}

impl<'a, C: Clone + 'static> Matrix<'a, C> {
    pub(crate) fn new() -> Self {
        Self { monomials: vec![NONE], columns: Vec::new(), pivots: vec![None], rows: Vec::new() }
    }

    /// The multiple of `element` that starts with `lead`.
    pub(crate) fn multiple(
        &mut self,
        element: &'a Element<C>,
        lead: Monomial,
        table: &mut Monomials<'_>,
        cx: &Context,
    ) -> Result<Row<'a, C>> {
        spend((element.monomials.len() + 4) * table.cost(), cx)?;
        let factor = if lead == element.lead() { None } else { Some(table.quotient(lead, element.lead())?) };
        let mut columns = Vec::with_capacity(element.monomials.len());
        for &m in &element.monomials {
            let m = factor.map_or(Ok(m), |factor| table.product(m, factor))?;
            if m as usize >= self.columns.len() {
                self.columns.resize(2 * table.len(), NONE);
            }
            if self.columns[m as usize] == NONE {
                self.columns[m as usize] = self.monomials.len() as u32;
                self.monomials.push(m);
                self.pivots.push(None);
            }
            columns.push(self.columns[m as usize]);
        }
        Ok(Row { columns, coefficients: Cow::Borrowed(&element.coefficients) })
    }

    /// Makes a normalized row the pivot of its first column or, if there is one, a row to reduce.
    pub(crate) fn offer(&mut self, row: Row<'a, C>) {
        match &mut self.pivots[row.columns[0] as usize] {
            Some(_) => self.rows.push(row),
            vacant => *vacant = Some(row),
        }
    }

    /// Gives a pivot to every monomial that the first of some reducer divides, and sorts the columns.
    pub(crate) fn complete(
        &mut self,
        reducers: &[&'a Element<C>],
        table: &mut Monomials<'_>,
        cx: &Context,
    ) -> Result<()> {
        let masks: Vec<u64> = reducers.iter().map(|g| table.mask(g.lead())).collect();
        let mut column = 1;
        while let Some(&m) = self.monomials.get(column) {
            spend(masks.len() / 2 + 8 * table.cost(), cx)?;
            let absent = !table.mask(m);
            let mut candidates = masks.iter().zip(reducers).filter(|(mask, _)| *mask & absent == 0);
            if self.pivots[column].is_none()
                && let Some((_, reducer)) = candidates.find(|(_, g)| table.divides(g.lead(), m))
            {
                self.pivots[column] = Some(self.multiple(reducer, m, table, cx)?);
            }
            column += 1;
        }
        let mut renamed = self.monomials.clone();
        sort_falling(&mut self.monomials[1..], table, cx)?;
        self.monomials.iter().zip(0..).skip(1).for_each(|(&m, column)| self.columns[m as usize] = column);
        renamed.iter_mut().for_each(|m| *m = self.columns.get(*m as usize).copied().unwrap_or(0));
        let rename = |row: &mut Row<'_, C>| row.columns.iter_mut().for_each(|c| *c = renamed[*c as usize]);
        self.rows.iter_mut().for_each(rename);
        for mut pivot in std::mem::replace(&mut self.pivots, vec![None; renamed.len()]).into_iter().flatten() {
            rename(&mut pivot);
            self.offer(pivot);
        }
        Ok(())
    }

    fn element(&self, row: Row<'_, C>) -> Element<C> {
        let monomials = row.columns.into_iter().map(|column| self.monomials[column as usize]).collect();
        Element { monomials, coefficients: row.coefficients.into_owned() }
    }

    /// Each row with all but its first entry reduced.
    pub(crate) fn reduce_tails<A>(self, arithmetic: &mut A, cx: &Context) -> Result<Vec<Element<C>>>
    where
        A: Arithmetic<Scalar = C>,
    {
        let reduce =
            |row: &Row<'_, C>| Ok(self.element(arithmetic.reduce(row, row.columns[0] + 1, &self.pivots, cx)?));
        self.rows.iter().map(reduce).collect()
    }

    /// Drops the rows that depend on the pivots and on earlier rows modulo a prime, and tells whether there were any.
    pub(crate) fn drop_idle_rows<A: Arithmetic<Scalar = C>>(&mut self, cx: &Context) -> Result<bool> {
        let mut residues = Residues::new(SCOUT);
        let image = |source: &[C]| source.iter().map(|c| A::residue(c, SCOUT)).collect::<Vec<u64>>();
        // The multiples of one polynomial share their coefficients, and so their images. Addresses only find these:
        // the order of the work, and so the count at a stop, must be the same in every run.
        let mut images = BTreeMap::new();
        for row in self.pivots.iter().flatten() {
            let Entry::Vacant(entry) = images.entry(row.coefficients.as_ptr()) else { continue };
            spend(8 * row.coefficients.len(), cx)?;
            let image = entry.insert(image(&row.coefficients));
            if image[0] == 0 {
                return Ok(false);
            }
            residues.normalize(image, cx)?;
        }
        let shadow = |row: &Row<'_, C>| Row {
            columns: row.columns.clone(),
            coefficients: Cow::Borrowed(&images[&row.coefficients.as_ptr()][..]),
        };
        let mut pivots: Vec<_> = self.pivots.iter().map(|pivot| pivot.as_ref().map(shadow)).collect();
        let mut useful = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            let row = Row { columns: row.columns.clone(), coefficients: image(&row.coefficients).into() };
            let rest = residues.reduce(&row, 0, &pivots, cx)?;
            useful.push(!rest.columns.is_empty());
            if let Some(&first) = rest.columns.first() {
                pivots[first as usize] = Some(rest);
            }
        }
        let mut verdicts = useful.iter();
        self.rows.retain(|_| verdicts.next() == Some(&true));
        Ok(self.rows.len() < useful.len())
    }

    /// What the rows add to the span of the pivots, in reduced echelon form, greatest first.
    pub(crate) fn echelon<A>(mut self, arithmetic: &mut A, cx: &Context) -> Result<Vec<Element<C>>>
    where
        A: Arithmetic<Scalar = C>,
    {
        // New pivots have long coefficients, so they come into play only after the old ones are done.
        let mut rests = Vec::new();
        for row in &self.rows {
            rests.extend(Some(arithmetic.reduce(row, 0, &self.pivots, cx)?).filter(|rest| !rest.columns.is_empty()));
        }
        rests.sort_by_key(|row| (std::cmp::Reverse(row.columns[0]), row.columns.len()));
        let mut firsts = Vec::new();
        for row in rests {
            let rest = self.reduce_again(row, 0, arithmetic, cx)?;
            if let Some(&first) = rest.columns.first() {
                self.pivots[first as usize] = Some(rest);
                firsts.push(first);
            }
        }
        firsts.sort_unstable();
        for &first in firsts.iter().rev() {
            if let Some(row) = self.pivots[first as usize].take() {
                self.pivots[first as usize] = Some(self.reduce_again(row, first + 1, arithmetic, cx)?);
            }
        }
        let mut pivots = std::mem::take(&mut self.pivots);
        Ok(firsts.into_iter().filter_map(|first| pivots[first as usize].take()).map(|row| self.element(row)).collect())
    }

    /// Reduces a normalized row, which often needs nothing.
    fn reduce_again<A>(&self, row: Row<'a, C>, start: u32, arithmetic: &mut A, cx: &Context) -> Result<Row<'a, C>>
    where
        A: Arithmetic<Scalar = C>,
    {
        let reducible = row.columns.iter().any(|&column| self.pivots[column as usize].is_some());
        if reducible { arithmetic.reduce(&row, start, &self.pivots, cx) } else { Ok(row) }
    }
}
