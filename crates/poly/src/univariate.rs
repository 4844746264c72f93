//! A polynomial seen as univariate in one of its variables.

use std::ops::Range;

use smallvec::SmallVec;

use crate::builder::Builder;
use crate::layout::Layout;
use crate::poly::{Monomials, Scalars};
use crate::{Error, Field, Int, Poly, Result, Var, sort};

/// The greatest degree for which a list of all coefficients is made: it takes 512 MB.
const LISTED_DEGREE: u32 = 1 << 26;

impl Poly {
    /// The leading coefficient in the main variable; a constant is its own initial.
    pub fn initial(&self) -> Self {
        self.main_variable().map_or_else(|| self.clone(), |v| self.stretch(0..self.run_end(0, v), Some(v)))
    }

    /// The polynomial without its leading term in the main variable; 0 for a constant.
    pub fn tail(&self) -> Self {
        let head = self.main_variable().map_or(self.term_count(), |v| self.run_end(0, v));
        self.stretch(head..self.term_count(), None)
    }

    /// Where the terms end that have the same power of `v` as the one at `start`.
    fn run_end(&self, start: usize, v: Var) -> usize {
        let (layout, exponent) = (self.layout(), self.term(start).exponent(v));
        let later = self.monomials()[start * layout.words..].chunks_exact(layout.words);
        start + later.take_while(|monomial| layout.get(monomial, v) == exponent).count()
    }

    /// The coefficient of `v^exponent`.
    pub fn coefficient(&self, v: Var, exponent: u32) -> Self {
        if exponent == 0 && self.degree(v) == 0 {
            return self.clone();
        }
        let places = (0..self.term_count()).filter(|&i| self.term(i).exponent(v) == exponent);
        self.gather(places, (exponent > 0).then_some(v))
    }

    /// The non-zero coefficients in `v` with their exponents, greatest first.
    pub fn coefficients(&self, v: Var) -> Vec<(u32, Self)> {
        if self.degree(v) == 0 {
            return if self.is_zero() { Vec::new() } else { vec![(0, self.clone())] };
        }
        if self.main_variable() == Some(v) {
            let (mut coefficients, mut start) = (Vec::new(), 0);
            while start < self.term_count() {
                let end = self.run_end(start, v);
                coefficients.push((self.term(start).exponent(v), self.stretch(start..end, Some(v))));
                start = end;
            }
            return coefficients;
        }
        let mut order: SmallVec<[(u32, usize); 32]> = self.terms().map(|term| term.exponent(v)).zip(0..).collect();
        sort::by_key(&mut order, |&(exponent, _)| (!exponent).into());
        let groups = order.chunk_by(|a, b| a.0 == b.0);
        groups.map(|group| (group[0].0, self.gather(group.iter().map(|&(_, i)| i), Some(v)))).collect()
    }

    /// The coefficients of `1, v, v^2, ...`; none for 0. Fails as [`Error::TooLarge`] on a degree above 2^26.
    pub(crate) fn to_dense(&self, v: Var) -> Result<Vec<Self>> {
        if self.degree(v) > LISTED_DEGREE {
            return Err(Error::TooLarge);
        }
        let mut dense = Vec::with_capacity(self.degree(v) as usize + 1);
        for (exponent, coefficient) in self.coefficients(v).into_iter().rev() {
            if dense.len() < exponent as usize {
                dense.resize(exponent as usize, Self::zero(self.field()));
            }
            dense.push(coefficient);
        }
        Ok(dense)
    }

    /// The inverse of [`to_dense`](Self::to_dense). It is undefined if a coefficient holds `v` or has another field.
    pub(crate) fn from_dense(field: Field, v: Var, dense: &[Self]) -> Self {
        if dense.iter().any(|c| c.field() != field || c.degree(v) > 0) {
            return Self::undefined();
        }
        let own = match dense {
            [] => return Self::zero(field),
            [constant] => return constant.clone(),
            _ => Layout::fitting(v + 1, dense.len() as u32 - 1),
        };
        let mut builder = Builder::with_layout(field, dense.iter().fold(own, |all, c| all.join(c.layout())));
        builder.reserve(dense.iter().map(Self::term_count).sum());
        for (exponent, coefficient) in dense.iter().enumerate().rev() {
            builder.push_shifted(coefficient, v, exponent as u32);
        }
        builder.finish()
    }

    /// The partial derivative by `v`.
    pub fn derivative(&self, v: Var) -> Self {
        let mut builder = Builder::with_layout(self.field(), self.layout());
        for term in self.terms().filter(|term| term.exponent(v) > 0) {
            let lowered = term.exponents().map(|(w, e)| (w, e - u32::from(w == v)));
            builder.push(lowered, term.coefficient() * &Int::from(i64::from(term.exponent(v))));
        }
        builder.finish()
    }

    /// The same as [`gather`](Self::gather), for adjacent places.
    fn stretch(&self, places: Range<usize>, cleared: Option<Var>) -> Self {
        let layout = self.layout();
        let mut monomials = Monomials::with_capacity((places.len() + 1) * layout.words);
        monomials.extend(self.monomials()[places.start * layout.words..places.end * layout.words].iter().copied());
        if let Some(v) = cleared {
            monomials.chunks_exact_mut(layout.words).for_each(|monomial| layout.set(monomial, v, 0));
        }
        Self::from_sorted(self.field(), layout, monomials, self.scalars()[places].into())
    }

    /// The terms at these places, which stay in order when the variable `cleared` is removed from them.
    fn gather(&self, places: impl Iterator<Item = usize>, cleared: Option<Var>) -> Self {
        let (layout, count) = (self.layout(), places.size_hint().0);
        let mut monomials = Monomials::with_capacity((count + 1) * layout.words);
        let mut coefficients = Scalars::with_capacity(count);
        for i in places {
            let start = monomials.len();
            self.monomials()[i * layout.words..][..layout.words].iter().for_each(|&word| monomials.push(word));
            if let Some(v) = cleared {
                layout.set(&mut monomials[start..], v, 0);
            }
            coefficients.push(self.scalars()[i].clone());
        }
        Self::from_sorted(self.field(), layout, monomials, coefficients)
    }
}
