//! The seam to the other crates of the workspace, which pin this one's exact version.
//!
//! It is not part of the public interface and may change in any release. Every chain and system that comes out of it
//! is regular: they come from a search, or from a constructor that checks.
//!
//! ```compile_fail
//! use ctd_reschain::internal::*;
//!
//! ctd_reschain::RegularChain::default().push(ctd_poly::Poly::variable(ctd_poly::Field::RATIONALS, 0));
//! ```

#[cfg(feature = "testing")]
pub mod testing;

use ctd_poly::{Context, Poly, Result, Var};

pub use crate::accelerators::bounds::{Search, least_terms};
pub use crate::accelerators::chart::Chart;
pub use crate::accelerators::remainders::Remainders;
pub use crate::triade::branch::Branch;
pub use crate::triade::redundancy::{irredundant, is_covered};
pub use crate::triade::search::Found;
pub use crate::triade::triangularize::decompose;
pub use crate::values::system::check_field;
use crate::{RegularChain, RegularSystem};

/// Further methods of [`RegularChain`].
pub trait ChainExt {
    /// The number of equations whose main variables are less than `v`.
    fn height_below(&self, v: Var) -> usize;

    /// Factors, free of the main variables from `floor` up, of a multiple of `p` modulo the chain; `None` if the
    /// iterated resultant is 0. Where no initial vanishes, they vanish exactly under the zeros of `p`.
    fn norm_factors(&self, p: &Poly, floor: Var, search: &Search, cx: &Context) -> Result<Option<Vec<Poly>>>;

    /// Whether the variables of `p` less than `bound` are seen to depend on no free variable less than `floor`.
    fn is_finite_below(&self, p: &Poly, bound: Var, floor: Var) -> bool;
}

impl ChainExt for RegularChain {
    fn height_below(&self, v: Var) -> usize {
        self.height_below(v)
    }

    fn norm_factors(&self, p: &Poly, floor: Var, search: &Search, cx: &Context) -> Result<Option<Vec<Poly>>> {
        self.norm_factors(p, floor, search, cx)
    }

    fn is_finite_below(&self, p: &Poly, bound: Var, floor: Var) -> bool {
        self.is_finite_below(p, bound, floor)
    }
}

/// Further methods of [`RegularSystem`].
pub trait SystemExt {
    /// The equations and the inequations.
    fn polynomials(&self) -> impl Iterator<Item = &Poly>;

    /// The same system, known to belong to one with so many parameters.
    #[must_use]
    fn with_parameters(self, count: usize) -> Self;

    /// That number, if it is known.
    fn parameters(&self) -> Option<usize>;
}

impl SystemExt for RegularSystem {
    fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        self.polynomials()
    }

    fn with_parameters(self, count: usize) -> Self {
        Self { parameters: Some(count), ..self }
    }

    fn parameters(&self) -> Option<usize> {
        self.parameters
    }
}
