//! Monomial orders.

use std::cmp::Ordering;

use ctd_poly::{Poly, Term, Var};

/// A well-order on monomials that multiplication keeps. In each of them variable 0 is the smallest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// Graded reverse lexicographic: the greater total degree wins, then the smaller exponent of the smallest
    /// variable in which the two differ.
    #[default]
    Grevlex,
    /// Lexicographic: the order of [`Poly::terms`].
    Lex,
    /// Each listed variable starts a new block of greater variables. The greatest block in which two monomials
    /// differ decides, by grevlex: `Blocks(vec![k])` eliminates the variables from `k` up.
    Blocks(Vec<Var>),
}

impl MonomialOrder {
    /// The greatest term of `p`; `None` for 0.
    pub fn leading_term<'a>(&self, p: &'a Poly) -> Option<Term<'a>> {
        let weighed = p.terms().map(|term| (term.total_degree(), term));
        match self {
            Self::Lex => p.terms().next(),
            Self::Grevlex => weighed.max_by(|a, b| a.0.cmp(&b.0).then_with(|| self.compare(a.1, b.1))).map(|a| a.1),
            Self::Blocks(_) => p.terms().max_by(|&a, &b| self.compare(a, b)),
        }
    }

    /// Compares the monomials of two terms.
    pub fn compare(&self, a: Term<'_>, b: Term<'_>) -> Ordering {
        let differing = || a.exponents().chain(b.exponents()).map(|e| e.0).filter(|&v| a.exponent(v) != b.exponent(v));
        let Some(block) = differing().max().map(|v| self.block(v)) else { return Ordering::Equal };
        let degree =
            |t: Term<'_>| t.exponents().filter(|e| self.block(e.0) == block).map(|e| u64::from(e.1)).sum::<u64>();
        let smallest = differing().filter(|&v| self.block(v) == block).min().unwrap_or(0);
        degree(a).cmp(&degree(b)).then(b.exponent(smallest).cmp(&a.exponent(smallest)))
    }

    /// A number for the block of `v` that rises with the blocks.
    pub(crate) fn block(&self, v: Var) -> usize {
        match self {
            Self::Grevlex => 0,
            Self::Lex => v,
            Self::Blocks(starts) => starts.iter().filter(|&&start| start <= v).count(),
        }
    }
}
