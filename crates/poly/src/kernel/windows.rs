//! Multiplication and exact division, window by window.

use super::Job;
use super::keys::Key;
use super::slots::Slots;
use super::sums::Sums;
use crate::random::Random;
use crate::{Context, Int, Poly, Result};

/// Products of words in a hashed window, unless the rows are so many that visiting them would cost more.
const WINDOW_PRODUCTS: usize = 1 << 15;
/// Terms of the dividend in a hashed window, likewise.
const WINDOW_TERMS: usize = 1 << 12;
/// Sampled products per window, from which the floors of a product's windows are chosen.
const SAMPLES: usize = 4;
/// A product is cut into at most this many bands,
const MOST_BANDS: usize = 16;
/// with one for so many rows, since each reads all columns again,
const ROWS_PER_BAND: usize = 8;
/// at places that are chosen from this many sampled products for each.
const BAND_SAMPLES: usize = 16;
/// Limb products between two looks at the context: about a millisecond.
const CHECK_INTERVAL: u64 = 1 << 19;

pub(super) enum Outcome<K> {
    Terms(Vec<K>, Vec<Int>),
    NotExact,
    /// A coefficient of the quotient is too long for these sums.
    Overflow,
}

struct Table<'a, S: Slots, A> {
    slots: S,
    sums: A,
    columns: &'a [S::Key],
    /// The key of each row, and the next column that it meets.
    rows: Vec<(S::Key, usize)>,
    /// The rows before this one have met every column.
    live: usize,
    /// The limb products in a product of terms, and the products between two looks at the context.
    cost: u64,
    stretch: usize,
    cx: &'a Context,
}

/// The keys from `low` on and below `high`. An end that is `None` is open.
#[derive(Default)]
pub(super) struct Band<K> {
    low: Option<K>,
    high: Option<K>,
}

/// The products of words in one product of terms.
fn limb_products(job: Job<'_>) -> u64 {
    let (a, b) = job.operands();
    (1 + a.coefficient_bits() / 64) * (1 + b.coefficient_bits() / 64)
}

/// So many sums of a row and a column, rising.
fn samples<K: Key>(count: usize, rows: &[K], columns: &[K]) -> Vec<K> {
    let mut random = Random::new(0);
    let mut pick = |keys: &[K]| keys[random.below(keys.len() as u64) as usize].clone();
    let mut samples: Vec<_> = (0..count).map(|_| pick(rows).plus(&pick(columns))).collect();
    samples.sort_unstable();
    samples
}

/// Falling bands with about equal shares of a long product, which threads can take apart. Another job has none.
pub(super) fn bands<K: Key>(job: Job<'_>, (rows, columns): &(Vec<K>, Vec<K>), cx: &Context) -> Vec<Band<K>> {
    let work = (rows.len() as u64 * columns.len() as u64).saturating_mul(limb_products(job));
    let count = ((work / (2 * cx.policy().worth_sharing + 1)) as usize).min(rows.len() / ROWS_PER_BAND).min(MOST_BANDS);
    if count < 2 || matches!(job, Job::Quotient(..)) {
        return Vec::new();
    }
    let cuts = samples(BAND_SAMPLES * count, rows, columns).into_iter().step_by(BAND_SAMPLES).skip(1).rev();
    let ends: Vec<Option<K>> = [None].into_iter().chain(cuts.map(Some)).chain([None]).collect();
    ends.windows(2).map(|pair| Band { high: pair[0].clone(), low: pair[1].clone() }).collect()
}

/// The quotient, or the terms of the product in a band.
pub(super) fn run<S: Slots, A: Sums>(
    job: Job<'_>,
    (keys, columns): &(Vec<S::Key>, Vec<S::Key>),
    band: &Band<S::Key>,
    admits: &dyn Fn(&S::Key) -> bool,
    sums: A,
    cx: &Context,
) -> Result<Outcome<S::Key>> {
    let ((a, b), cost) = (job.operands(), limb_products(job));
    let stretch = CHECK_INTERVAL.div_ceil(cost) as usize;
    let table = Table { slots: S::default(), sums, columns, rows: Vec::new(), live: 0, cost, stretch, cx };
    match job {
        Job::Product(..) => table.product(a, keys, band),
        Job::Quotient(..) => table.quotient(a, keys, b.leading_coefficient(), admits),
    }
}

impl<S: Slots, A: Sums> Table<'_, S, A> {
    /// Adds the products of a row that lie in the open window.
    #[inline]
    fn advance(&mut self, row: usize, floor: &S::Key) -> Result<()> {
        let (key, first) = self.rows[row].clone();
        let rest = &self.columns[first..];
        let inside = |column: &S::Key| key.plus(column) >= *floor;
        let count = match rest {
            [.., last] if inside(last) => rest.len(),
            [next, ..] if inside(next) => rest.partition_point(inside),
            _ => return Ok(()),
        };
        self.slots.reserve(count, &mut self.sums);
        self.rows[row].1 += count;
        let mut start = first;
        while start < first + count {
            let part = &self.columns[start..(first + count).min(start + self.stretch)];
            self.sums.add_products(row, start..start + part.len(), |i| self.slots.slot(key.plus(&part[i])));
            start += part.len();
            self.spend((self.cost + S::COST) * part.len() as u64)?;
        }
        Ok(())
    }

    #[inline]
    fn spend(&self, work: u64) -> Result<()> {
        self.cx.charge(2 * work as usize)
    }

    /// The greatest product not yet added.
    fn next_product(&mut self) -> Option<S::Key> {
        self.live += self.rows[self.live..].iter().take_while(|(_, next)| *next == self.columns.len()).count();
        self.rows[self.live..].iter().filter_map(|(key, next)| Some(key.plus(self.columns.get(*next)?))).max()
    }

    fn product(mut self, a: &Poly, keys: &[S::Key], band: &Band<S::Key>) -> Result<Outcome<S::Key>> {
        let first = |key: &S::Key, high: &S::Key| self.columns.partition_point(|column| key.plus(column) >= *high);
        self.rows =
            keys.iter().map(|key| (key.clone(), band.high.as_ref().map_or(0, |high| first(key, high)))).collect();
        if !a.scalars().iter().all(|c| self.sums.push_row(c)) {
            return Ok(Outcome::Overflow);
        }
        let products = keys.len() * self.columns.len();
        let windows =
            (products / (16 * WINDOW_PRODUCTS / self.sums.slot_bytes().max(16)).max(16 * keys.len())).min(1 << 18);
        let mut floors = samples(SAMPLES * windows, keys, self.columns).into_iter().step_by(SAMPLES).skip(1).rev();
        let room = products.min(4 * (keys.len() + self.columns.len())).min(WINDOW_PRODUCTS);
        let (mut monomials, mut coefficients) = (Vec::with_capacity(room), Vec::with_capacity(room));
        while let Some(top) = self.next_product().filter(|top| Some(top) >= band.low.as_ref()) {
            let hint = floors.find(|floor| *floor <= top).max(band.low.clone());
            let floor = self.slots.open(&top, hint, room, &mut self.sums);
            let floor = band.low.clone().filter(|low| *low > floor).unwrap_or(floor);
            for row in self.live..self.rows.len() {
                self.advance(row, &floor)?;
            }
            let before = monomials.len();
            self.slots.drain(&mut self.sums, |key, slot, sums| {
                let sum = sums.take(slot);
                if !sum.is_zero() {
                    monomials.push(key);
                    coefficients.push(sum);
                }
            });
            self.spend(30 * (monomials.len() - before) as u64)?;
        }
        Ok(Outcome::Terms(monomials, coefficients))
    }

    fn quotient(
        mut self,
        a: &Poly,
        keys: &[S::Key],
        lead: &Int,
        admits: &dyn Fn(&S::Key) -> bool,
    ) -> Result<Outcome<S::Key>> {
        let divide = a.field().long_divider(lead, self.cx);
        let (mut read, mut coefficients) = (0, Vec::new());
        while let Some(top) = self.next_product().max(keys.get(read).cloned()) {
            let size = WINDOW_TERMS.max(4 * (self.rows.len() - self.live));
            let hint = keys.get(read + size).cloned();
            let floor = self.slots.open(&top, hint, size.min(keys.len() - read) + 1, &mut self.sums);
            let count = keys[read..].partition_point(|key| *key >= floor);
            self.slots.reserve(count, &mut self.sums);
            for (key, coefficient) in keys.iter().zip(a.scalars()).skip(read).take(count) {
                self.sums.set(self.slots.slot(key.clone()), coefficient);
            }
            read += count;
            for row in self.live..self.rows.len() {
                self.advance(row, &floor)?;
            }
            while let Some((key, slot)) = self.slots.pop(&self.sums) {
                let sum = self.sums.take(slot);
                if sum.is_zero() {
                    continue;
                }
                let key = key.minus(&self.columns[0]);
                let Some(coefficient) = admits(&key).then(|| divide(&sum)).transpose()?.flatten() else {
                    return Ok(Outcome::NotExact);
                };
                if !self.sums.push_row(&-&coefficient) {
                    return Ok(Outcome::Overflow);
                }
                self.spend(16 + self.cost)?;
                coefficients.push(coefficient);
                self.rows.push((key, 1));
                self.advance(self.rows.len() - 1, &floor)?;
            }
        }
        Ok(Outcome::Terms(self.rows.into_iter().map(|(key, _)| key).collect(), coefficients))
    }
}
