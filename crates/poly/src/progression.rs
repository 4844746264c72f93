//! The exponents of two polynomials as arithmetic progressions, which make their dense forms smaller.

use crate::{Poly, Term, Var};

/// The exponents of a variable in two polynomials, as steps of one length from the least exponent in each.
pub(crate) struct Progression {
    pub(crate) variable: Var,
    pub(crate) least: [u32; 2],
    pub(crate) stride: u32,
    /// The greatest number of steps in each.
    pub(crate) steps: [u32; 2],
}

impl Progression {
    /// One for each variable that occurs in the two non-zero polynomials, smallest first.
    pub(crate) fn of<'a>(a: &'a Poly, b: &'a Poly) -> impl Iterator<Item = Self> + 'a {
        (0..a.variable_bound().max(b.variable_bound())).filter(|&v| a.degree(v) + b.degree(v) > 0).map(move |v| {
            let lower = |least: u32, term: Term<'_>| Some(least.min(term.exponent(v))).filter(|&least| least > 0);
            let least = [a, b].map(|p| p.terms().rev().try_fold(p.degree(v), lower).unwrap_or(0));
            let stride = b.stride(v, least[1], a.stride(v, least[0], 0)).max(1);
            let steps = [(a.degree(v) - least[0]) / stride, (b.degree(v) - least[1]) / stride];
            Self { variable: v, least, stride, steps }
        })
    }

    /// The steps of a term of the first or the second polynomial.
    #[inline]
    pub(crate) fn step(&self, term: Term<'_>, operand: usize) -> u32 {
        let excess = term.exponent(self.variable) - self.least[operand];
        if self.stride == 1 { excess } else { excess / self.stride }
    }
}
