//! Sums of products of coefficients, in double words, in rows of limbs, or as plain integers.

use std::mem::take;
use std::ops::Range;

use super::Job;
use crate::natural::{self, add_product};
use crate::{Context, Field, Int, Poly};

/// Past this many limbs in both factors, num-bigint's Karatsuba beats the schoolbook product.
const SCHOOLBOOK_LIMBS: usize = 48;
/// Slots of fixed width waste too much memory past this many limbs.
const WIDEST_SLOT: usize = 256;

/// The coefficients of the rows and columns, and a sum of their products in each slot.
pub(super) trait Sums {
    /// Takes the coefficient of the next row; `false` if the sums could overflow with it.
    fn push_row(&mut self, coefficient: &Int) -> bool;
    fn slot_bytes(&self) -> usize;
    /// Makes sure that there are this many slots.
    fn grow(&mut self, slots: usize);
    /// Adds the products of a row with some columns, each to its slot, which is found from its place among them.
    fn add_products(&mut self, row: usize, columns: Range<usize>, slot: impl FnMut(usize) -> usize);
    /// Starts an unused slot at a coefficient of the dividend.
    fn set(&mut self, slot: usize, value: &Int);
    /// `false` only if the slot is clear.
    fn is_used(&self, slot: usize) -> bool;
    /// Clears the slot and returns its sum in the field.
    fn take(&mut self, slot: usize) -> Int;
}

/// Each slot is one sum, for coefficients that fit a word.
pub(super) struct Words {
    field: Field,
    row_bits: u64,
    rows: Vec<i64>,
    columns: Vec<i64>,
    /// Whether every sum fits one word. Then `short` holds them, and otherwise `sums`.
    is_short: bool,
    short: Vec<i64>,
    sums: Vec<i128>,
}

/// Whether the sums of a product fit a word, by the inequality of Cauchy and Schwarz, with room for rounding.
fn has_short_sums(a: &Poly, b: &Poly) -> bool {
    let square = |c: &Int| c.to_i64().map_or(f64::INFINITY, |c| c as f64 * c as f64);
    [a, b].iter().map(|p| p.scalars().iter().map(square).sum::<f64>()).product::<f64>() < 0.9 * (1_u128 << 126) as f64
}

/// Visits each column with its slot.
///
/// Several slots are found before the first is written, or each would wait for the write before it.
#[inline(always)]
fn scatter<C: Copy>(columns: &[C], mut slot: impl FnMut(usize) -> usize, mut add: impl FnMut(usize, C)) {
    const GROUP: usize = 8;
    let (groups, rest) = columns.as_chunks::<GROUP>();
    for (i, group) in groups.iter().enumerate() {
        let mut slots = [0; GROUP];
        slots.iter_mut().enumerate().for_each(|(k, found)| *found = slot(GROUP * i + k));
        slots.into_iter().zip(group).for_each(|(slot, &column)| add(slot, column));
    }
    rest.iter().zip(GROUP * groups.len()..).for_each(|(&column, k)| add(slot(k), column));
}

impl Words {
    pub(super) fn new(job: Job<'_>) -> Option<Self> {
        let (a, b) = job.operands();
        let columns = b.scalars().iter().map(Int::to_i64).collect::<Option<_>>()?;
        let row_bits = (125 - b.coefficient_bits()).saturating_sub(b.term_count().ilog2().into()).min(63);
        let fits = a.coefficient_bits() <= if let Job::Product(..) = job { row_bits } else { 125 };
        fits.then(|| Self {
            field: a.field(),
            row_bits,
            rows: Vec::with_capacity(a.term_count()),
            columns,
            is_short: matches!(job, Job::Product(..)) && has_short_sums(a, b),
            short: vec![],
            sums: vec![],
        })
    }
}

impl Sums for Words {
    #[inline]
    fn push_row(&mut self, coefficient: &Int) -> bool {
        self.rows.extend(coefficient.to_i64());
        coefficient.bits() <= self.row_bits
    }

    fn slot_bytes(&self) -> usize {
        if self.is_short { 8 } else { 16 }
    }

    #[inline]
    fn grow(&mut self, slots: usize) {
        if self.short.len() + self.sums.len() < slots {
            if self.is_short { self.short.resize(slots, 0) } else { self.sums.resize(slots, 0) }
        }
    }

    #[inline]
    fn add_products(&mut self, row: usize, columns: Range<usize>, slot: impl FnMut(usize) -> usize) {
        let (factor, columns) = (self.rows[row], &self.columns[columns]);
        if self.is_short {
            let sums = &mut self.short[..];
            scatter(columns, slot, |slot, column| sums[slot] += factor * column);
        } else {
            let sums = &mut self.sums[..];
            scatter(columns, slot, |slot, column| sums[slot] += i128::from(factor) * i128::from(column));
        }
    }

    fn set(&mut self, slot: usize, value: &Int) {
        let wide = || num_traits::ToPrimitive::to_i128(&*value.big()).unwrap_or(0);
        self.sums[slot] = value.to_i64().map_or_else(wide, i128::from);
    }

    #[inline]
    fn is_used(&self, slot: usize) -> bool {
        if self.is_short { self.short[slot] != 0 } else { self.sums[slot] != 0 }
    }

    #[inline]
    fn take(&mut self, slot: usize) -> Int {
        let sum = if self.is_short { take(&mut self.short[slot]).into() } else { take(&mut self.sums[slot]) };
        self.field.reduce_double(sum)
    }
}

/// Integers as runs of limbs in one array.
#[derive(Default)]
struct Flat {
    limbs: Vec<u64>,
    /// Start, end and whether negative.
    numbers: Vec<(usize, usize, bool)>,
}

impl Flat {
    fn push(&mut self, n: &Int) {
        let start = self.limbs.len();
        n.push_limbs(&mut self.limbs);
        self.numbers.push((start, self.limbs.len(), n.is_negative()));
    }
}

/// Each slot is two unsigned sums, of the positive and of the negative products.
pub(super) struct Limbs {
    field: Field,
    row_limbs: usize,
    width: usize,
    rows: Flat,
    columns: Flat,
    sums: Vec<u64>,
    used: Vec<bool>,
}

impl Limbs {
    pub(super) fn new(job: Job<'_>) -> Option<Self> {
        let (a, b) = job.operands();
        let [first, second] = [a, b].map(|p| p.coefficient_bits().div_ceil(64) as usize);
        let row_limbs = if let Job::Product(..) = job { first } else { first.saturating_sub(second) + 2 };
        let width = row_limbs + second + 1;
        (row_limbs.min(second) <= SCHOOLBOOK_LIMBS && width <= WIDEST_SLOT).then(|| {
            let mut columns = Flat::default();
            b.scalars().iter().for_each(|c| columns.push(c));
            Self { field: a.field(), row_limbs, width, rows: Flat::default(), columns, sums: vec![], used: vec![] }
        })
    }
}

/// The same as [`add_product`], with the short cases spelled out so that their loops unroll.
#[inline(never)]
fn add_any_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    // No slot overflows: it has a word to spare.
    match if a.len() <= b.len() { (a, b) } else { (b, a) } {
        (&[x], &[y]) => add_product(sum, &[x], &[y]),
        (&[x], &[y, z]) => add_product(sum, &[x], &[y, z]),
        (&[x], &[w, y, z]) => add_product(sum, &[x], &[w, y, z]),
        (&[x], b) => add_product(sum, &[x], b),
        (&[w, x], &[y, z]) => add_product(sum, &[w, x], &[y, z]),
        (&[v, w], &[x, y, z]) => add_product(sum, &[v, w], &[x, y, z]),
        (&[u, v, w], &[x, y, z]) => add_product(sum, &[u, v, w], &[x, y, z]),
        (a, b) => add_product(sum, a, b),
    };
}

impl Sums for Limbs {
    fn push_row(&mut self, coefficient: &Int) -> bool {
        self.rows.push(coefficient);
        coefficient.bits() <= 64 * self.row_limbs as u64
    }

    fn slot_bytes(&self) -> usize {
        16 * self.width
    }

    fn grow(&mut self, slots: usize) {
        if self.used.len() < slots {
            self.used.resize(slots, false);
            self.sums.resize(2 * slots * self.width, 0);
        }
    }

    #[inline]
    fn add_products(&mut self, row: usize, columns: Range<usize>, slot: impl FnMut(usize) -> usize) {
        let (start, end, negative) = self.rows.numbers[row];
        let factor = &self.rows.limbs[start..end];
        let (used, sums, limbs, width) = (&mut self.used[..], &mut self.sums[..], &self.columns.limbs[..], self.width);
        scatter(&self.columns.numbers[columns], slot, |slot, (start, end, sign)| {
            used[slot] = true;
            add_any_product(
                &mut sums[(2 * slot + usize::from(negative != sign)) * width..][..width],
                factor,
                &limbs[start..end],
            );
        });
    }

    fn set(&mut self, slot: usize, value: &Int) {
        self.used[slot] = true;
        let sum = &mut self.sums[(2 * slot + usize::from(value.is_negative())) * self.width..][..self.width];
        match value.to_i64() {
            Some(word) => sum[0] = word.unsigned_abs(),
            None => sum.iter_mut().zip(value.big().iter_u64_digits()).for_each(|(limb, digit)| *limb = digit),
        }
    }

    #[inline]
    fn is_used(&self, slot: usize) -> bool {
        self.used[slot]
    }

    fn take(&mut self, slot: usize) -> Int {
        self.used[slot] = false;
        let (plus, minus) = self.sums[2 * slot * self.width..][..2 * self.width].split_at_mut(self.width);
        let negative = crate::layout::compare(plus, minus).is_lt();
        let (large, small) = if negative { (minus, plus) } else { (plus, minus) };
        let mut borrow = 0;
        for (x, y) in large.iter_mut().zip(small) {
            let difference = i128::from(*x) - i128::from(take(y)) + borrow;
            (*x, borrow) = (difference as u64, difference >> 64);
        }
        let sum = match self.field.modulus() {
            None => Int::from_limbs(negative, large),
            Some(modulus) => {
                let rest = natural::residue(large.iter().copied(), modulus);
                Int::from(if negative { modulus.neg(rest) } else { rest })
            }
        };
        large.fill(0);
        sum
    }
}

/// Each slot is an integer of any length.
pub(super) struct Boxed<'a> {
    field: Field,
    rows: Vec<Int>,
    columns: &'a [Int],
    sums: Vec<Int>,
    cx: &'a Context,
}

impl<'a> Boxed<'a> {
    pub(super) fn new(job: Job<'a>, cx: &'a Context) -> Self {
        let (a, b) = job.operands();
        Self { field: a.field(), rows: Vec::new(), columns: b.scalars(), sums: Vec::new(), cx }
    }
}

impl Sums for Boxed<'_> {
    fn push_row(&mut self, coefficient: &Int) -> bool {
        self.rows.push(coefficient.clone());
        true
    }

    fn slot_bytes(&self) -> usize {
        16
    }

    fn grow(&mut self, slots: usize) {
        if self.sums.len() < slots {
            self.sums.resize(slots, Int::ZERO);
        }
    }

    fn add_products(&mut self, row: usize, columns: Range<usize>, slot: impl FnMut(usize) -> usize) {
        for (slot, column) in (0..columns.len()).map(slot).zip(&self.columns[columns]) {
            // A product fails only on a context that has stopped for good, which the caller checks at the end.
            let Ok(product) = self.rows[row].times(column, self.cx) else { return };
            self.sums[slot] = &self.sums[slot] + &product;
        }
    }

    fn set(&mut self, slot: usize, value: &Int) {
        self.sums[slot] = value.clone();
    }

    fn is_used(&self, slot: usize) -> bool {
        !self.sums[slot].is_zero()
    }

    fn take(&mut self, slot: usize) -> Int {
        self.field.reduce(std::mem::replace(&mut self.sums[slot], Int::ZERO))
    }
}
