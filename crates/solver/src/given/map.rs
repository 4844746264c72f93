//! A map to take images and preimages under.

use ctd_poly::{BigRational, Poly, Ring};

use crate::answers::Set;

/// A map whose coordinates are quotients of polynomials, written as `x = (1 - t^2)/(1 + t^2)`, one a line.
///
/// The names on the left are the variables of its target, and those on the right the variables of its source, which
/// a header may list. A name may be both, as in `x = x + y; y = x*y`.
///
/// ```
/// use ctd_solver::{Map, Solver};
///
/// let (solver, map) = (Solver::new(), "x = (1 - t^2)/(1 + t^2); y = 2*t/(1 + t^2)".parse::<Map>()?);
/// let image = solver.image(&map, map.domain())?;
/// assert!(solver.equal(&image, &"x^2 + y^2 = 1; x != -1".parse()?)?.holds());
/// # Ok::<(), ctd_solver::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Map {
    pub(crate) domain: Set,
    pub(crate) target: Ring,
    /// A numerator and a denominator for each variable of the target, greatest first.
    pub(crate) coordinates: Vec<(Poly, Poly)>,
    /// The variables of the source that were given numbers.
    pub(crate) fixed: Vec<(String, BigRational)>,
}

impl Map {
    /// The points of the source where no denominator vanishes, not even one that cancels.
    pub fn domain(&self) -> &Set {
        &self.domain
    }

    /// The variables of the target, greatest first.
    pub fn target(&self) -> Vec<&str> {
        self.target.names().collect()
    }
}
