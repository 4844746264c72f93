//! A system, with the question that is asked of it.

use ctd_constructible::ConstructibleSet;
use ctd_constructible::internal::set_of_charts;
use ctd_poly::{Result, Ring, System};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{ChainExt, Chart, Search};

/// Pieces that are only shown to have a point may go this many times past the bound on terms.
const LENIENCE: usize = 30;

/// What has to be the same throughout a cell. The less is asked, the fewer loci are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Whether there is a solution.
    Existence,
    /// Whether there is none, finitely many or infinitely many.
    Finiteness,
    /// The number of solutions.
    Number,
    /// The chains.
    Chains,
}

/// How many solutions there are at one value, roughly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Empty,
    Finite,
    Infinite,
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) system: &'a System,
    pub(crate) question: Question,
    /// The bound on terms, if any.
    pub(crate) search: Search,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(system: &'a System, question: Question) -> Self {
        Self { system, question, search: Search { reorder_below: system.parameter_count(), ..Search::default() } }
    }

    /// The problem that fails as [`TooLarge`](ctd_poly::Error::TooLarge) on a polynomial with more terms.
    pub(crate) fn within(self, terms: usize) -> Self {
        Self { search: self.search.within(terms), ..self }
    }

    /// The search for a point in a piece of parameter space.
    pub(crate) fn lenient(&self) -> Search {
        Search { terms: self.search.terms.map(|terms| LENIENCE * terms), ..Search::any_order() }
    }

    /// The ring of the parameters.
    pub(crate) fn parameters(&self) -> Ring {
        self.system.ring().smallest(self.floor())
    }

    /// The set of parameter values on these charts.
    pub(crate) fn region(&self, charts: Vec<Chart>) -> Result<ConstructibleSet> {
        set_of_charts(&self.parameters(), charts)
    }

    /// The least unknown: the variables below it are the parameters.
    pub(crate) fn floor(&self) -> usize {
        self.system.parameter_count()
    }

    fn unknowns(&self) -> usize {
        self.system.ring().variable_count() - self.floor()
    }

    /// The dimension of a chain's solutions at one parameter value.
    pub(crate) fn dimension(&self, chain: &RegularSystem) -> usize {
        self.unknowns() + chain.chain().height_below(self.floor()) - chain.chain().height()
    }

    /// The size of the solutions of chains that come with the greatest dimension first.
    pub(crate) fn size(&self, chains: &[Chart]) -> Size {
        match chains.first().map(|chain| self.dimension(chain.system())) {
            None => Size::Empty,
            Some(0) => Size::Finite,
            Some(_) => Size::Infinite,
        }
    }

    /// By Krull's theorem, no component above `base` has a greater codimension; nor has any dominant system.
    pub(crate) fn height_bound(&self, base: &Chart) -> usize {
        base.height() + self.system.relations().equations.len().max(self.unknowns())
    }
}
