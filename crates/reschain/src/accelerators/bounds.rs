//! The bounds within which a search stays. A bound on sizes ends most hopeless searches long before a budget does.

use ctd_poly::{Error, Poly, Result, Var};

use crate::Branch;

/// A coefficient counts as one more term for every so many bits.
const BITS_PER_TERM: usize = 256;
/// Subresultants are not begun if they would probably be this many times past the bound on terms.
const FAR_PAST: f64 = 4.0;
/// The evaluations allowed to a modular method for each term of the bound.
const EVALUATIONS_PER_BOUND: usize = 2;
/// Those allowed without a bound, after which exact arithmetic takes over.
const MOST_EVALUATIONS: usize = 1 << 18;

/// The bounds of a decomposition. The default has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Search {
    /// A branch of greater codimension is deferred.
    pub height: Option<usize>,
    /// A branch with more than this many equations in the variables less than this one is deferred.
    pub base_height: Option<(usize, Var)>,
    /// Work on a polynomial with more terms fails as [`Error::TooLarge`].
    pub terms: Option<usize>,
    /// The variables less than this one may change places.
    pub reorder_below: Var,
}

/// `None` in place of the failure of work that outgrew its bounds.
pub(crate) fn within_bounds<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::TooLarge) => Ok(None),
        other => other.map(Some),
    }
}

/// The least bound on terms under which work on these polynomials stands a chance.
pub fn least_terms<'a>(given: impl IntoIterator<Item = &'a Poly>) -> usize {
    given.into_iter().map(|p| 2 * Search::weight(p)).max().unwrap_or(0)
}

impl Search {
    /// A search without bounds, in whatever orders are simplest.
    pub fn any_order() -> Self {
        Self { reorder_below: Var::MAX, ..Self::default() }
    }

    /// A search in any order that gives up on polynomials with more than this many terms.
    pub fn bounded(terms: usize) -> Self {
        Self::any_order().within(terms)
    }

    /// This search, with this bound on terms.
    #[must_use]
    pub fn within(self, terms: usize) -> Self {
        Self { terms: Some(terms), ..self }
    }

    /// What `p` counts for in a bound on terms: a long coefficient counts as several, and so does a high degree.
    pub fn weight(p: &Poly) -> usize {
        p.term_count().max(p.main_degree() as usize) * (1 + p.coefficient_bits() as usize / BITS_PER_TERM)
    }

    /// Fails as [`Error::TooLarge`] if `p` is past the bound on terms.
    pub fn admit(&self, p: &Poly) -> Result<()> {
        if self.terms.is_some_and(|terms| Self::weight(p) > terms) { Err(Error::TooLarge) } else { Ok(()) }
    }

    /// Fails as [`Error::TooLarge`] if the subresultants of the two would probably be far past the bound on terms.
    pub(crate) fn admit_pair(&self, p: &Poly, q: &Poly) -> Result<()> {
        let work = |p: &Poly| (Self::weight(p) as f64).sqrt() * f64::from(p.main_degree());
        let is_far = self.terms.is_some_and(|terms| work(p) * work(q) > FAR_PAST * terms as f64);
        if is_far { Err(Error::TooLarge) } else { Ok(()) }
    }

    /// The evaluations that a modular method may take.
    pub fn evaluations(&self) -> usize {
        self.terms.map_or(MOST_EVALUATIONS, |terms| terms * EVALUATIONS_PER_BOUND)
    }

    pub(crate) fn defers(&self, branch: &Branch) -> bool {
        self.height.is_some_and(|height| branch.height() > height)
            || self.base_height.is_some_and(|(height, v)| branch.height_below(v) > height)
    }

    /// Whether one more equation would defer the branch.
    pub(crate) fn is_full(&self, branch: &Branch) -> bool {
        self.height == Some(branch.height())
    }
}
