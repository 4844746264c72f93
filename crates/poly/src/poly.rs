//! The polynomial type and what can be read from it without arithmetic.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use smallvec::{SmallVec, smallvec};

use crate::layout::{self, Layout};
use crate::{Field, Int};

/// A variable, by its place in the order: 0 is the smallest.
pub type Var = usize;

/// Most polynomials of a solver have a few terms, which then share the allocation of the rest.
pub(crate) type Monomials = SmallVec<[u64; 5]>;
pub(crate) type Scalars = SmallVec<[Int; 4]>;

/// A polynomial with integer coefficients, or with coefficients in a prime field.
///
/// Clones share their terms. The operands of an operation must have one field. If they do not, it fails as
/// [`Invalid`](crate::Error::Invalid), and `+` and `-`, which cannot fail, give an [undefined](Self::is_undefined) value.
///
/// Polynomials are totally ordered, by main variable, main degree, number of terms, and then term by term.
#[derive(Clone)]
pub struct Poly(Arc<Terms>);

/// Non-zero terms in falling lexicographic order, in the smallest layout: equal polynomials are stored alike.
struct Terms {
    field: Field,
    layout: Layout,
    /// The monomials, and after them their least common multiple.
    monomials: Monomials,
    coefficients: Scalars,
    /// 0 until first needed.
    hash: AtomicU64,
}

/// The monomials of a polynomial, copied only if they are wanted in another layout.
pub(crate) struct Repacked<'a> {
    own: &'a [u64],
    other: Option<Monomials>,
}

impl std::ops::Deref for Repacked<'_> {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        self.other.as_deref().unwrap_or(self.own)
    }
}

/// One term of a [`Poly`].
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    layout: Layout,
    monomial: &'a [u64],
    coefficient: &'a Int,
}

impl<'a> Term<'a> {
    /// The coefficient: never 0, and in `1..p` over a prime field.
    #[inline]
    pub fn coefficient(self) -> &'a Int {
        self.coefficient
    }

    /// The exponent of `v`.
    #[inline]
    pub fn exponent(self, v: Var) -> u32 {
        self.layout.get(self.monomial, v)
    }

    /// The variables that occur, smallest first, with their exponents.
    #[inline]
    pub fn exponents(self) -> impl Iterator<Item = (Var, u32)> + 'a {
        self.layout.exponents(self.monomial)
    }

    /// The sum of the exponents.
    pub fn total_degree(self) -> u64 {
        self.exponents().map(|(_, e)| u64::from(e)).sum()
    }
}

impl Poly {
    /// From distinct monomials in falling order and their non-zero, reduced coefficients.
    pub(crate) fn from_sorted(field: Field, wide: Layout, mut monomials: Monomials, coefficients: Scalars) -> Self {
        let end = monomials.len();
        if wide.words == 1 {
            monomials.push(monomials.iter().fold(0, |bound, &word| wide.max(bound, word)));
        } else {
            monomials.resize(end + wide.words, 0);
            let (terms, bound) = monomials.split_at_mut(end);
            for monomial in terms.chunks_exact(wide.words) {
                bound.iter_mut().zip(monomial).for_each(|(bound, &word)| *bound = wide.max(*bound, word));
            }
        }
        let layout = wide.tightened(&monomials[end..]);
        if layout != wide {
            monomials = wide.repack(&monomials, layout);
        }
        Self::stored(field, layout, monomials, coefficients)
    }

    #[inline]
    fn stored(field: Field, layout: Layout, monomials: Monomials, coefficients: Scalars) -> Self {
        Self(Arc::new(Terms { field, layout, monomials, coefficients, hash: AtomicU64::new(0) }))
    }

    /// The same monomials with other non-zero, reduced coefficients.
    pub(crate) fn with_coefficients(&self, coefficients: Scalars) -> Self {
        Self::stored(self.field(), self.layout(), Monomials::from_slice(&self.0.monomials), coefficients)
    }

    /// 0.
    pub fn zero(field: Field) -> Self {
        Self::stored(field, Layout::fitting(0, 0), smallvec![0], Scalars::new())
    }

    /// 1.
    pub fn one(field: Field) -> Self {
        Self::constant(field, Int::ONE)
    }

    /// A constant.
    pub fn constant(field: Field, value: impl Into<Int>) -> Self {
        let value = field.reduce(value.into());
        if value.is_zero() {
            return Self::zero(field);
        }
        Self::stored(field, Layout::fitting(0, 0), smallvec![0, 0], smallvec![value])
    }

    /// The variable `v`. A monomial takes room for all variables up to its greatest, so number them without gaps.
    pub fn variable(field: Field, v: Var) -> Self {
        let layout = Layout::fitting(v + 1, 1);
        let mut monomials: Monomials = smallvec![0; 2 * layout.words];
        monomials.chunks_exact_mut(layout.words).for_each(|own| layout.set(own, v, 1));
        Self::stored(field, layout, monomials, smallvec![Int::ONE])
    }

    /// The coefficient field.
    #[inline]
    pub fn field(&self) -> Field {
        self.0.field
    }

    /// The number of terms.
    #[inline]
    pub fn term_count(&self) -> usize {
        self.0.coefficients.len()
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.is_constant() && self.leading_coefficient().is_one()
    }

    /// Whether no variable occurs. 0 is constant.
    #[inline]
    pub fn is_constant(&self) -> bool {
        self.0.monomials[0] == 0 && self.0.layout.words == 1
    }

    /// The terms, in falling lexicographic order.
    #[inline]
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = Term<'_>> + ExactSizeIterator + Clone {
        let layout = self.0.layout;
        let pairs = self.monomials().chunks_exact(layout.words).zip(&self.0.coefficients);
        pairs.map(move |(monomial, coefficient)| Term { layout, monomial, coefficient })
    }

    /// The term at this place of [`terms`](Self::terms).
    #[inline]
    pub(crate) fn term(&self, index: usize) -> Term<'_> {
        let layout = self.0.layout;
        let monomial = &self.0.monomials[index * layout.words..][..layout.words];
        Term { layout, monomial, coefficient: &self.0.coefficients[index] }
    }

    /// The coefficient of the first term; 0 for 0.
    pub fn leading_coefficient(&self) -> &Int {
        static ZERO: Int = Int::ZERO;
        self.0.coefficients.first().unwrap_or(&ZERO)
    }

    /// The degree in `v`; 0 for 0.
    #[inline]
    pub fn degree(&self, v: Var) -> u32 {
        self.0.layout.get(self.bound(), v)
    }

    /// The variables that occur, smallest first, with their degrees.
    #[inline]
    pub fn degrees(&self) -> impl Iterator<Item = (Var, u32)> {
        self.0.layout.exponents(self.bound())
    }

    /// The greatest total degree of a term; 0 for 0.
    pub fn total_degree(&self) -> u64 {
        self.terms().map(Term::total_degree).max().unwrap_or(0)
    }

    /// The greatest variable that occurs.
    #[inline]
    pub fn main_variable(&self) -> Option<Var> {
        self.0.layout.top_variable(self.bound())
    }

    /// The degree in the main variable; 0 for a constant.
    #[inline]
    pub fn main_degree(&self) -> u32 {
        self.main_variable().map_or(0, |v| self.degree(v))
    }

    /// The length in binary of the largest coefficient.
    pub fn coefficient_bits(&self) -> u64 {
        self.0.coefficients.iter().map(Int::bits).max().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn layout(&self) -> Layout {
        self.0.layout
    }

    #[inline]
    pub(crate) fn monomials(&self) -> &[u64] {
        &self.0.monomials[..self.0.monomials.len() - self.0.layout.words]
    }

    /// The monomials in a layout that holds them.
    #[inline]
    pub(crate) fn monomials_in(&self, layout: Layout) -> Repacked<'_> {
        let own = self.monomials();
        Repacked { own, other: (layout != self.0.layout).then(|| self.0.layout.repack(own, layout)) }
    }

    /// The least common multiple of the monomials.
    #[inline]
    pub(crate) fn bound(&self) -> &[u64] {
        &self.0.monomials[self.0.monomials.len() - self.0.layout.words..]
    }

    /// The coefficients of the terms, in their order.
    #[inline]
    pub(crate) fn scalars(&self) -> &[Int] {
        &self.0.coefficients
    }

    /// A hash that is the same in every run.
    fn fingerprint(&self) -> u64 {
        const PRIME: crate::modulus::Modulus = crate::modulus::Modulus::new((1 << 61) - 1);
        let mut hash = self.0.hash.load(Relaxed);
        if hash == 0 {
            let words = self.0.monomials.iter().copied().chain(self.scalars().iter().map(|c| c.residue(PRIME)));
            hash = words.fold(1, |h: u64, word| (h.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)) | 1;
            self.0.hash.store(hash, Relaxed);
        }
        hash
    }
}

impl PartialEq for Poly {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.0, &*other.0);
        Arc::ptr_eq(&self.0, &other.0)
            || a.monomials == b.monomials
                && a.coefficients == b.coefficients
                && (a.layout, a.field) == (b.layout, b.field)
    }
}

impl Eq for Poly {}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl Ord for Poly {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let rank = |p: &Self| p.main_variable().map(|v| (v, p.degree(v)));
        let size = |p: &Self| (p.term_count(), p.field().characteristic());
        let monomials = || {
            if self.layout() == other.layout() && self.layout().words == 1 {
                return self.monomials().cmp(other.monomials());
            }
            let joint = self.layout().join(other.layout());
            let (a, b) = (self.monomials_in(joint), other.monomials_in(joint));
            let pairs = a.chunks_exact(joint.words).zip(b.chunks_exact(joint.words));
            pairs.map(|(a, b)| layout::compare(a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        };
        let outline = rank(self).cmp(&rank(other)).then_with(|| size(self).cmp(&size(other)));
        outline.then_with(monomials).then_with(|| self.scalars().cmp(other.scalars()))
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
