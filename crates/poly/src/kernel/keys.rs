//! Monomials as keys that add when they multiply, and keep their order.

use smallvec::SmallVec;

use super::Job;
use crate::layout::Layout;
use crate::{Poly, Var};

pub(super) trait Key: Clone + Ord + Default + Send + Sync {
    fn plus(&self, other: &Self) -> Self;
    /// Wraps around; [`Codec::admits`] then refuses the result.
    fn minus(&self, other: &Self) -> Self;
    fn hash(&self) -> u64;
    fn from_words(words: &[u64]) -> Self;
    /// The words, lowest first.
    fn words(&self) -> impl Iterator<Item = u64>;
}

const MIX: u64 = 0x9e37_79b9_7f4a_7c15;

impl Key for u64 {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self.wrapping_sub(*other)
    }
    #[inline]
    fn hash(&self) -> u64 {
        (self ^ self >> 29).wrapping_mul(MIX)
    }
    fn from_words(words: &[u64]) -> Self {
        words[0]
    }
    fn words(&self) -> impl Iterator<Item = u64> {
        [*self].into_iter()
    }
}

impl Key for u128 {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self.wrapping_sub(*other)
    }
    #[inline]
    fn hash(&self) -> u64 {
        (((self >> 64) as u64).hash() ^ *self as u64).hash()
    }
    fn from_words(words: &[u64]) -> Self {
        u128::from(words[1]) << 64 | u128::from(words[0])
    }
    fn words(&self) -> impl Iterator<Item = u64> {
        [*self as u64, (self >> 64) as u64].into_iter()
    }
}

/// Any number of words, highest first.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wide(SmallVec<[u64; 4]>);

impl Key for Wide {
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }
    fn minus(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a.minus(b)).collect())
    }
    fn hash(&self) -> u64 {
        self.0.iter().fold(0, |hash, word| (hash ^ word).hash())
    }
    fn from_words(words: &[u64]) -> Self {
        Self(words.iter().rev().copied().collect())
    }
    fn words(&self) -> impl Iterator<Item = u64> {
        self.0.iter().rev().copied()
    }
}

/// Turns the monomials of a job into keys, and back.
pub(super) trait Codec<K>: Sync {
    fn encode(&self, p: &Poly) -> Vec<K>;
    fn decode(&self, keys: Vec<K>, layout: Layout) -> Vec<u64>;
    /// Whether a difference of keys is a monomial within the degrees that an exact quotient has.
    fn admits(&self, key: &K) -> bool;
}

/// The packed monomials as they are.
pub(super) struct Native {
    layout: Layout,
    quotient_bound: SmallVec<[u64; 4]>,
}

impl Native {
    pub(super) fn new(job: Job<'_>, layout: Layout) -> Self {
        let mut quotient_bound = SmallVec::new();
        if let Job::Quotient(a, b) = job {
            quotient_bound.resize(layout.words, 0);
            a.degrees().for_each(|(v, degree)| layout.set(&mut quotient_bound, v, degree - b.degree(v)));
        }
        Self { layout, quotient_bound }
    }
}

impl<K: Key> Codec<K> for Native {
    fn encode(&self, p: &Poly) -> Vec<K> {
        p.monomials_in(self.layout).chunks_exact(self.layout.words).map(K::from_words).collect()
    }

    fn decode(&self, keys: Vec<K>, layout: Layout) -> Vec<u64> {
        let mut monomials = Vec::with_capacity((keys.len() + 1) * layout.words);
        keys.iter().for_each(|key| monomials.extend(key.words()));
        monomials
    }

    fn admits(&self, key: &K) -> bool {
        let guards = self.layout.guards();
        key.words().zip(&self.quotient_bound).all(|(word, bound)| (word | bound.wrapping_sub(word)) & guards == 0)
    }
}

/// Kronecker's substitution: exponents are the digits of one word, each in the least base that holds it.
pub(super) struct Radix {
    digits: Vec<Digit>,
    span: u64,
}

struct Digit {
    variable: Var,
    weight: u64,
    base: u64,
    quotient_degree: u64,
}

impl Radix {
    /// `None` if the keys would not fit a word.
    pub(super) fn new(job: Job<'_>) -> Option<Self> {
        let (a, b) = job.operands();
        let mut variables: Vec<Var> = a.degrees().chain(b.degrees()).map(|(v, _)| v).collect();
        variables.sort_unstable();
        variables.dedup();
        let (mut digits, mut span) = (Vec::with_capacity(variables.len()), 1_u64);
        for variable in variables {
            let (first, second) = (u64::from(a.degree(variable)), u64::from(b.degree(variable)));
            let base = 1 + first + if let Job::Product(..) = job { second } else { 0 };
            digits.push(Digit { variable, weight: span, base, quotient_degree: first.saturating_sub(second) });
            span = span.checked_mul(base).filter(|&span| span < 1 << 62)?;
        }
        Some(Self { digits, span })
    }

    /// The number of possible keys.
    pub(super) fn span(&self) -> u64 {
        self.span
    }

    #[inline]
    fn exponents(&self, mut key: u64) -> impl Iterator<Item = (&Digit, u64)> {
        self.digits.iter().map(move |digit| {
            let exponent = key % digit.base;
            key /= digit.base;
            (digit, exponent)
        })
    }
}

impl Codec<u64> for Radix {
    fn encode(&self, p: &Poly) -> Vec<u64> {
        p.terms()
            .map(|term| self.digits.iter().map(|d| u64::from(term.exponent(d.variable)) * d.weight).sum())
            .collect()
    }

    fn decode(&self, keys: Vec<u64>, layout: Layout) -> Vec<u64> {
        let mut monomials = Vec::with_capacity((keys.len() + 1) * layout.words);
        monomials.resize(keys.len() * layout.words, 0);
        for (&key, monomial) in keys.iter().zip(monomials.chunks_exact_mut(layout.words)) {
            self.exponents(key).for_each(|(digit, exponent)| layout.set(monomial, digit.variable, exponent as u32));
        }
        monomials
    }

    fn admits(&self, &key: &u64) -> bool {
        key < self.span && self.exponents(key).all(|(digit, exponent)| exponent <= digit.quotient_degree)
    }
}
