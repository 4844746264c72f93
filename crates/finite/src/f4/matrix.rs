//! The shape of a matrix of multiples of polynomials, and its reduction for given coefficients.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

use crate::word::Prime;
use crate::word::kernels::{self, LANES, Lanes};

/// A multiple of a polynomial: the number of that, and the column of each of its terms.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) poly: u32,
    pub(super) columns: Vec<u32>,
}

/// Rows to reduce, and reducers for them. The columns with a reducer come first, and each kind falls in the order.
pub(crate) struct Matrix {
    /// The one at the place `k` is monic, with its pivot in the column `k`.
    pub(super) reducers: Vec<Row>,
    pub(super) rows: Vec<Row>,
    /// The number of columns without a reducer.
    pub(super) free: usize,
}

impl Matrix {
    /// The number of rows to reduce.
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn entries(&self) -> usize {
        self.reducers.iter().chain(&self.rows).map(|row| row.columns.len()).sum()
    }

    /// The nanoseconds of [`remainders`](Self::remainders), at most.
    pub(crate) fn cost(&self) -> usize {
        self.rows.len().div_ceil(LANES) * (self.entries() + 16 * (self.reducers.len() + self.free))
    }

    /// The free columns of each row once the others are cleared.
    pub(crate) fn remainders(&self, prime: Prime, values: &[Vec<u32>], cx: &Context) -> Result<Vec<Vec<u32>>> {
        let mut sums = Vec::new();
        let blocks = self.rows.chunks(LANES).map(|rows| self.block(rows, prime, values, &mut sums, &mut |_| (), cx));
        Ok(blocks.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The same for some of the rows, in parallel, and which reducers they need.
    pub(super) fn explore(
        &self,
        rows: &[Row],
        prime: Prime,
        values: &[Vec<u32>],
        cx: &Context,
    ) -> Result<(Vec<Vec<u32>>, Vec<bool>)> {
        let parts = cx.map_if(false, rows.chunks(LANES), |rows, cx| {
            let mut used = Vec::new();
            Ok((self.block(rows, prime, values, &mut Vec::new(), &mut |k| used.push(k), cx)?, used))
        })?;
        let mut is_used = vec![false; self.reducers.len()];
        parts.iter().flat_map(|(_, used)| used).for_each(|&k| is_used[k] = true);
        Ok((parts.into_iter().flat_map(|(remainders, _)| remainders).collect(), is_used))
    }

    /// Reduces up to [`LANES`] rows at once, one in each lane.
    fn block(
        &self,
        rows: &[Row],
        prime: Prime,
        values: &[Vec<u32>],
        room: &mut Vec<u64>,
        on_use: &mut dyn FnMut(usize),
        cx: &Context,
    ) -> Result<Vec<Vec<u32>>> {
        let (pivots, excess) = (self.reducers.len(), prime.excess());
        room.clear();
        room.resize((pivots + self.free + 1) * LANES, 0);
        // A column then fills one line of the cache.
        let start = room.as_ptr().align_offset(size_of::<Lanes>()) % LANES;
        let sums = &mut room[start..].as_chunks_mut::<LANES>().0[..pivots + self.free];
        for (lane, row) in rows.iter().enumerate() {
            let terms = row.columns.iter().zip(&values[row.poly as usize]);
            terms.for_each(|(&column, &c)| sums[column as usize][lane] = c.into());
        }
        let (mut terms, mut work) = (0, 4 * sums.len());
        for (k, reducer) in self.reducers.iter().enumerate() {
            if sums[k] == [0; LANES] {
                continue;
            }
            let factors = sums[k].map(|sum| prime.neg(prime.reduce(sum)).into());
            if factors == [0; LANES] {
                continue;
            }
            on_use(k);
            kernels::scatter(sums, &factors, &reducer.columns[1..], &values[reducer.poly as usize][1..], excess);
            (terms, work) = (terms + 1, work + reducer.columns.len() + 16);
            if terms % Prime::TERMS == 0 {
                prime.fold(sums[k + 1..].as_flattened_mut());
                cx.charge(std::mem::take(&mut work))?;
            }
        }
        cx.charge(work + rows.len() * self.free)?;
        Ok((0..rows.len()).map(|lane| sums[pivots..].iter().map(|sum| prime.reduce(sum[lane])).collect()).collect())
    }

    /// The matrix of some rows with the reducers that they need, and the new place of each free column that stays.
    ///
    /// The column of a reducer that goes becomes a free one, ahead of the others, so that a replay sees if it is not 0.
    pub(super) fn pruned(&self, rows: &[Row], is_used: &[bool]) -> (Self, Vec<u32>) {
        let reducers: Vec<&Row> = self.reducers.iter().zip(is_used).filter(|pair| *pair.1).map(|pair| pair.0).collect();
        let mut is_met = vec![false; self.reducers.len() + self.free];
        reducers.iter().copied().chain(rows).flat_map(|row| &*row.columns).for_each(|&c| is_met[c as usize] = true);
        let has_reducer = |column: &usize| is_used.get(*column) == Some(&true);
        let others = (0..is_met.len()).filter(|column| is_met[*column] && !has_reducer(column));
        let (mut places, mut count) = (vec![0; is_met.len()], 0);
        for column in (0..is_met.len()).filter(has_reducer).chain(others) {
            (places[column], count) = (count, count + 1);
        }
        let moved =
            |row: &Row| Row { poly: row.poly, columns: row.columns.iter().map(|&c| places[c as usize]).collect() };
        let matrix = Self {
            free: count as usize - reducers.len(),
            reducers: reducers.into_iter().map(moved).collect(),
            rows: rows.iter().map(moved).collect(),
        };
        let free = places[self.reducers.len()..].iter().map(|place| place.saturating_sub(matrix.reducers.len() as u32));
        let free = free.collect();
        (matrix, free)
    }
}
