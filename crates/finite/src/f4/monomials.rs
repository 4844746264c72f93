//! A table that holds each monomial once, with four exponents in a word.

use std::cmp::Ordering;

use ctd_poly::Var;
use hashbrown::HashTable;

/// A monomial, by its place in a [`Table`].
pub(crate) type Monomial = u32;

/// Degrees stay below this, so that the top bit of each exponent is free.
pub(super) const DEGREE_BOUND: u32 = 1 << 15;
const GUARDS: u64 = 0x8000_8000_8000_8000;

pub(super) struct Table {
    /// The words of a monomial. The first holds the smallest variables, the smallest in its highest bits.
    width: usize,
    words: Vec<u64>,
    degrees: Vec<u32>,
    places: HashTable<Monomial>,
    scratch: Vec<u64>,
}

#[inline]
fn hash(words: &[u64]) -> u64 {
    words.iter().fold(0, |hash, &word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    })
}

/// Whether no exponent of `a` is above that of `b`.
#[inline]
pub(super) fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| ((b | GUARDS) - a) & GUARDS == GUARDS)
}

/// The words of the least common multiple.
#[inline]
pub(super) fn lcm<'a>(a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
    a.iter().zip(b).map(|(a, b)| {
        let mask = ((((a | GUARDS) - b) & GUARDS) >> 15) * 0xffff;
        a & mask | b & !mask
    })
}

pub(super) fn degree(words: &[u64]) -> u32 {
    words.iter().flat_map(|word| [0, 16, 32, 48].map(|shift| u32::from((word >> shift) as u16))).sum()
}

fn shift(v: Var) -> usize {
    48 - 16 * (v % 4)
}

impl Table {
    pub(super) fn new(variables: usize) -> Self {
        let width = variables.div_ceil(4).max(1);
        Self { width, words: Vec::new(), degrees: Vec::new(), places: HashTable::new(), scratch: vec![0; width] }
    }

    pub(super) fn len(&self) -> usize {
        self.degrees.len()
    }

    #[inline]
    pub(super) fn words(&self, m: Monomial) -> &[u64] {
        &self.words[m as usize * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn degree(&self, m: Monomial) -> u32 {
        self.degrees[m as usize]
    }

    pub(super) fn exponent(&self, m: Monomial, v: Var) -> u32 {
        u32::from((self.words(m)[v / 4] >> shift(v)) as u16)
    }

    /// The monomial with these exponents, each below [`DEGREE_BOUND`].
    pub(super) fn of(&mut self, exponents: impl IntoIterator<Item = (Var, u32)>) -> Monomial {
        self.scratch.fill(0);
        exponents.into_iter().for_each(|(v, e)| self.scratch[v / 4] |= u64::from(e) << shift(v));
        self.insert()
    }

    pub(super) fn of_words(&mut self, words: &[u64]) -> Monomial {
        self.scratch.copy_from_slice(words);
        self.insert()
    }

    #[inline]
    pub(super) fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.combine(a, b, |a, b| a + b)
    }

    /// `a / b`, which is exact.
    pub(super) fn quotient(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.combine(a, b, |a, b| a - b)
    }

    #[inline]
    fn combine(&mut self, a: Monomial, b: Monomial, operation: impl Fn(u64, u64) -> u64) -> Monomial {
        let [a, b] = [a, b].map(|m| &self.words[m as usize * self.width..][..self.width]);
        self.scratch.iter_mut().zip(a.iter().zip(b)).for_each(|(word, (&a, &b))| *word = operation(a, b));
        self.insert()
    }

    #[inline]
    fn insert(&mut self) -> Monomial {
        let Self { width, words, degrees, places, scratch } = self;
        let (key, of) = (hash(scratch), |m: Monomial| &words[m as usize * *width..][..*width]);
        if let Some(&m) = places.find(key, |&m| of(m).iter().zip(&*scratch).all(|(a, b)| a == b)) {
            return m;
        }
        let m = degrees.len() as Monomial;
        places.insert_unique(key, m, |&m| hash(of(m)));
        words.extend_from_slice(scratch);
        degrees.push(degree(scratch));
        m
    }

    /// The graded reverse lexicographic order.
    #[inline]
    pub(super) fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        self.degree(a).cmp(&self.degree(b)).then_with(|| self.words(b).cmp(self.words(a)))
    }
}
