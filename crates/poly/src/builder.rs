//! Collects terms in any order into a polynomial.

use smallvec::SmallVec;

use crate::layout::{self, Layout, MAX_DEGREE};
use crate::poly::{Monomials, Scalars};
use crate::{Error, Field, Int, Poly, Result, Var, sort};

/// A growing list of terms. Terms pushed in falling order are not sorted again.
#[derive(Debug)]
pub(crate) struct Builder {
    field: Field,
    layout: Layout,
    monomials: Monomials,
    coefficients: Scalars,
}

impl Builder {
    /// For terms in the variables below `variables`, with exponents up to `degree`, which is below 2^31.
    pub(crate) fn new(field: Field, variables: usize, degree: u32) -> Self {
        Self::with_layout(field, Layout::fitting(variables, degree))
    }

    pub(crate) fn with_layout(field: Field, layout: Layout) -> Self {
        Self { field, layout, monomials: Monomials::new(), coefficients: Scalars::new() }
    }

    /// Makes room for so many more terms.
    pub(crate) fn reserve(&mut self, terms: usize) {
        self.monomials.reserve_exact((terms + 1) * self.layout.words);
        self.coefficients.reserve_exact(terms);
    }

    /// Adds a term, whose variables are distinct and within the bounds given to [`new`](Self::new).
    #[inline]
    pub(crate) fn push(&mut self, exponents: impl IntoIterator<Item = (Var, u32)>, coefficient: Int) {
        let start = self.monomials.len();
        (0..self.layout.words).for_each(|_| self.monomials.push(0));
        let monomial = &mut self.monomials[start..];
        for (v, exponent) in exponents {
            self.layout.set(monomial, v, exponent);
        }
        self.coefficients.push(self.field.reduce(coefficient));
    }

    /// Adds `p * v^exponent`, where `v` does not occur in `p`.
    pub(crate) fn push_shifted(&mut self, p: &Poly, v: Var, exponent: u32) {
        let start = self.monomials.len();
        self.monomials.extend_from_slice(&p.monomials_in(self.layout));
        if exponent > 0 {
            let added = self.monomials[start..].chunks_exact_mut(self.layout.words);
            added.for_each(|monomial| self.layout.set(monomial, v, exponent));
        }
        self.coefficients.extend(p.scalars().iter().cloned());
    }

    /// The sum of the terms.
    pub(crate) fn finish(self) -> Poly {
        let Self { field, layout, monomials, mut coefficients } = self;
        let monomial = |i: usize| &monomials[i * layout.words..][..layout.words];
        let falling = (1..coefficients.len()).all(|i| layout::compare(monomial(i - 1), monomial(i)).is_gt());
        if falling && !coefficients.iter().any(Int::is_zero) {
            return Poly::from_sorted(field, layout, monomials, coefficients);
        }
        let mut order: SmallVec<[usize; 32]> = (0..coefficients.len()).collect();
        if layout.words == 1 {
            sort::by_key(&mut order, |&i| !monomials[i]);
        } else {
            order.sort_by(|&i, &j| layout::compare(monomial(j), monomial(i)));
        }
        let (mut sorted, mut sums) =
            (Monomials::with_capacity(monomials.len() + layout.words), Scalars::with_capacity(order.len()));
        for like in order.chunk_by(|&i, &j| monomial(i) == monomial(j)) {
            let first = std::mem::replace(&mut coefficients[like[0]], Int::ZERO);
            let sum = like[1..].iter().fold(first, |sum, &i| field.add(&sum, &coefficients[i]));
            if !sum.is_zero() {
                sorted.extend_from_slice(monomial(like[0]));
                sums.push(sum);
            }
        }
        Poly::from_sorted(field, layout, sorted, sums)
    }
}

impl Poly {
    /// The sum of terms, each given as the exponents of the variables 0, 1, ... and a coefficient.
    ///
    /// Fails as [`Error::TooLarge`] on an exponent of 2^31 or more.
    pub fn from_terms<E: AsRef<[u32]>>(field: Field, terms: impl IntoIterator<Item = (E, Int)>) -> Result<Self> {
        let terms: Vec<(E, Int)> = terms.into_iter().collect();
        let variables = terms.iter().map(|(e, _)| e.as_ref().len()).max().unwrap_or(0);
        let degree = terms.iter().flat_map(|(e, _)| e.as_ref()).copied().max().unwrap_or(0);
        if degree > MAX_DEGREE {
            return Err(Error::TooLarge);
        }
        let mut builder = Builder::new(field, variables, degree);
        for (exponents, coefficient) in terms {
            builder.push(exponents.as_ref().iter().copied().enumerate(), coefficient);
        }
        Ok(builder.finish())
    }
}
