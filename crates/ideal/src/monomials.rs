//! A table that stores each monomial once and names it by a number.

use std::cmp::Ordering;

use ctd_poly::internal::Random;
use ctd_poly::{Error, Result, Term, Var};

use crate::space::Space;

/// A monomial, by its place in a [`Monomials`].
pub(crate) type Monomial = u32;

/// Marks an empty slot.
pub(crate) const NONE: u32 = u32::MAX;
/// The greatest total degree: the sum of two such still fits a `u32`.
const MAX_DEGREE: u64 = i32::MAX as u64;
/// Enough for a tiny basis not to grow the table.
const FIRST_CAPACITY: usize = 64;

#[derive(Clone, Copy)]
struct Summary {
    /// Linear in the exponents, so that the hash of a product is a sum.
    hash: u64,
    /// Has the bits of the mask of every divisor.
    mask: u64,
    degree: u32,
    /// The degree in the greatest block.
    top_degree: u32,
}

/// A homogeneous table has one more variable, after those of the space. It orders by total degree and then as
/// the space does, so setting that variable to 1 keeps the leading term of a homogeneous polynomial.
pub(crate) struct Monomials<'a> {
    pub(crate) space: &'a Space,
    width: usize,
    exponents: Vec<u32>,
    summaries: Vec<Summary>,
    slots: Vec<Monomial>,
    weights: Vec<u64>,
    /// The monomial being looked up.
    draft: Vec<u32>,
}

impl<'a> Monomials<'a> {
    pub(crate) fn new(space: &'a Space, homogeneous: bool) -> Self {
        let (width, mut random) = (space.variables.len() + usize::from(homogeneous), Random::new(0));
        Self {
            space,
            width,
            exponents: Vec::with_capacity(FIRST_CAPACITY * width),
            summaries: Vec::with_capacity(FIRST_CAPACITY),
            slots: vec![NONE; 2 * FIRST_CAPACITY],
            weights: (0..width).map(|_| random.word()).collect(),
            draft: vec![0; width],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.summaries.len()
    }

    /// The work of one look-up.
    pub(crate) fn cost(&self) -> usize {
        8 + self.width / 2
    }

    pub(crate) fn is_homogeneous(&self) -> bool {
        self.width > self.space.variables.len()
    }

    #[inline]
    pub(crate) fn exponents(&self, m: Monomial) -> &[u32] {
        &self.exponents[m as usize * self.width..][..self.width]
    }

    /// The variables of the space that occur in `m`, with their exponents.
    pub(crate) fn powers(&self, m: Monomial) -> impl Iterator<Item = (Var, u32)> {
        self.space.variables.iter().copied().zip(self.exponents(m).iter().copied()).filter(|&(_, e)| e > 0)
    }

    #[inline]
    pub(crate) fn degree(&self, m: Monomial) -> u32 {
        self.summaries[m as usize].degree
    }

    #[inline]
    pub(crate) fn mask(&self, m: Monomial) -> u64 {
        self.summaries[m as usize].mask
    }

    #[inline]
    pub(crate) fn divides(&self, a: Monomial, b: Monomial) -> bool {
        self.mask(a) & !self.mask(b) == 0 && self.exponents(a).iter().zip(self.exponents(b)).all(|(a, b)| a <= b)
    }

    pub(crate) fn are_coprime(&self, a: Monomial, b: Monomial) -> bool {
        self.mask(a) & self.mask(b) == 0
            || self.width > 64 && self.exponents(a).iter().zip(self.exponents(b)).all(|(&a, &b)| a.min(b) == 0)
    }

    /// The degree of the least common multiple.
    pub(crate) fn lcm_degree(&self, a: Monomial, b: Monomial) -> u32 {
        self.exponents(a).iter().zip(self.exponents(b)).map(|(&a, &b)| a.max(b)).sum()
    }

    pub(crate) fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        let (s, t) = (&self.summaries[a as usize], &self.summaries[b as usize]);
        if self.is_homogeneous() && s.degree != t.degree {
            return s.degree.cmp(&t.degree);
        }
        s.top_degree.cmp(&t.top_degree).then_with(|| {
            let mut orders = self.space.blocks.iter().enumerate().map(|(index, block)| {
                let (a, b) = (&self.exponents(a)[block.clone()], &self.exponents(b)[block.clone()]);
                let by_degree = if index == 0 { Ordering::Equal } else { a.iter().sum::<u32>().cmp(&b.iter().sum()) };
                by_degree.then_with(|| b.cmp(a))
            });
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        })
    }

    /// The monomial of `term`, which a homogeneous table raises to `degree`.
    pub(crate) fn of_term(&mut self, term: Term<'_>, degree: u64) -> Result<Monomial> {
        if degree > MAX_DEGREE {
            return Err(Error::TooLarge);
        }
        self.draft.fill(0);
        term.exponents().for_each(|(v, e)| self.draft[self.space.places[v]] = e);
        if self.is_homogeneous() {
            self.draft[self.width - 1] = (degree - term.total_degree()) as u32;
        }
        self.find_draft()
    }

    /// The variable at this place; 1 for `None`.
    pub(crate) fn of_place(&mut self, place: Option<usize>) -> Result<Monomial> {
        self.draft.iter_mut().enumerate().for_each(|(i, e)| *e = u32::from(Some(i) == place));
        self.find_draft()
    }

    pub(crate) fn lcm(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        self.combine(a, b, u32::max);
        self.find_draft()
    }

    /// `a / b`, where `b` divides `a`.
    pub(crate) fn quotient(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        self.combine(a, b, |a, b| a - b);
        self.find(self.summaries[a as usize].hash.wrapping_sub(self.summaries[b as usize].hash))
    }

    #[inline]
    pub(crate) fn product(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        self.combine(a, b, |a, b| a + b);
        self.find(self.summaries[a as usize].hash.wrapping_add(self.summaries[b as usize].hash))
    }

    #[inline]
    fn combine(&mut self, a: Monomial, b: Monomial, join: impl Fn(u32, u32) -> u32) {
        let [a, b] = [a, b].map(|m| &self.exponents[m as usize * self.width..][..self.width]);
        self.draft.iter_mut().zip(a.iter().zip(b)).for_each(|(e, (&a, &b))| *e = join(a, b));
    }

    fn find_draft(&mut self) -> Result<Monomial> {
        let parts = self.draft.iter().zip(&self.weights).map(|(&e, weight)| weight.wrapping_mul(e.into()));
        self.find(parts.fold(0, u64::wrapping_add))
    }

    /// The first slot for `hash` that is empty or accepted.
    #[inline]
    fn probe(&self, hash: u64, accept: impl Fn(Monomial) -> bool) -> usize {
        let mut slot = (hash >> 32) as usize & (self.slots.len() - 1);
        while self.slots[slot] != NONE && !accept(self.slots[slot]) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[inline]
    fn find(&mut self, hash: u64) -> Result<Monomial> {
        let slot = self.probe(hash, |m| self.summaries[m as usize].hash == hash && self.exponents(m) == self.draft);
        if self.slots[slot] == NONE { self.insert(slot, hash) } else { Ok(self.slots[slot]) }
    }

    fn insert(&mut self, slot: usize, hash: u64) -> Result<Monomial> {
        let (m, degree) = (self.len() as Monomial, self.draft.iter().sum::<u32>());
        if u64::from(degree.max(m)) > MAX_DEGREE {
            return Err(Error::TooLarge);
        }
        // Each variable has `bits` bits, which count its exponent in unary; past 64 variables they share.
        let bits = (64 / self.width.max(1)).clamp(1, 32);
        let unary = self.draft.iter().enumerate().map(|(i, &e)| ((1_u64 << e.min(bits as u32)) - 1) << (i * bits % 64));
        let top_degree = self.space.blocks.first().map_or(0, |block| self.draft[block.clone()].iter().sum());
        self.summaries.push(Summary { hash, mask: unary.fold(0, |mask, part| mask | part), degree, top_degree });
        self.exponents.extend_from_slice(&self.draft);
        self.slots[slot] = m;
        if 2 * self.len() > self.slots.len() {
            self.slots = vec![NONE; 2 * self.slots.len()];
            for known in 0..=m {
                let slot = self.probe(self.summaries[known as usize].hash, |_| false);
                self.slots[slot] = known;
            }
        }
        Ok(m)
    }
}
