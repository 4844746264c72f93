//! Defining sets and the pre-comprehensive decomposition: section 5 of Chen et al., "Comprehensive Triangular
//! Decomposition" (2007).

use ctd_constructible::ConstructibleSet;
use ctd_constructible::internal::{defining_parts, set_of_charts};
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Poly, Result, Ring, System};
use ctd_reschain::internal::{Chart, Search, SystemExt, check_field};
use ctd_reschain::{Rank, RegularChain, RegularSystem};

use crate::problem::{Problem, Question};
use crate::strata::{Descent, Method};

/// The values of the `parameters`, the smallest variables, at which `system` [specializes well](specializes_well).
///
/// ```
/// # use ctd::{Context, Field, Piece, RegularChain, RegularSystem, Ring};
/// let (ring, cx) = (Ring::new(["x", "y", "s"], Field::RATIONALS)?, Context::new());
/// let chain = RegularChain::new([ring.parse("(y + 1)*x - s")?, ring.parse("y^2 + y - s")?], &cx)?;
/// let values = ctd::defining_set(&RegularSystem::new(chain, &[], &cx)?, &ring.smallest(1), &cx)?;
/// assert_eq!(values.pieces(&cx)?, [Piece::new(vec![], vec![ring.parse("s")?])]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn defining_set(system: &RegularSystem, parameters: &Ring, cx: &Context) -> Result<ConstructibleSet> {
    check_field(system.polynomials().chain([&Poly::one(parameters.field())]))?;
    let parts = defining_parts(&system.clone().into(), parameters.variable_count(), cx)?;
    set_of_charts(parameters, parts.open)
}

/// Whether, at these values of the smallest variables (greatest first), the relations among them hold, and the
/// other equations keep their ranks and stay a regular chain modulo which the inequations are regular.
///
/// A system from [`solve`](crate::solve) or [`pctd`] knows its parameters, and this fails as [`Error::Invalid`]
/// unless there is one value for each. For any other system, the number of values says which they are.
pub fn specializes_well(system: &RegularSystem, values: &[BigRational], cx: &Context) -> Result<bool> {
    if let Some(count) = system.parameters().filter(|&count| count != values.len()) {
        return Err(Error::Invalid(format!(
            "the system has {count} parameters, and {} values are given",
            values.len()
        )));
    }
    let values: Vec<_> = values.iter().rev().cloned().enumerate().collect();
    let mut upper = Vec::new();
    for t in system.chain().equations() {
        let special = t.specialize(&values, cx)?;
        let is_upper = t.main_variable() >= Some(values.len());
        if if is_upper { Rank::of(&special) != Rank::of(t) } else { !special.is_zero() } {
            return Ok(false);
        }
        upper.extend(is_upper.then_some(special));
    }
    let inequations = system.inequations().iter().map(|h| h.specialize(&values, cx)).collect::<Result<Vec<Poly>>>()?;
    match RegularChain::new(upper, cx).and_then(|chain| RegularSystem::new(chain, &inequations, cx)) {
        Err(Error::Invalid(_)) => Ok(false),
        other => other.map(|_| true),
    }
}

/// A pre-comprehensive triangular decomposition: at every parameter value, the systems that
/// [specialize well](specializes_well) give exactly the solutions.
///
/// ```
/// # use ctd::{Context, Field, Piece, Ring, System};
/// let ring = Ring::new(["x", "a", "b"], Field::RATIONALS)?;
/// let system = System::new(ring.clone(), 2, Piece::new(vec![ring.parse("a*x - b")?], vec![]))?;
/// assert_eq!(ctd::pctd(&system, &Context::new())?.len(), 2); // x = b/a, and any x where a = b = 0
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn pctd(system: &System, cx: &Context) -> Result<Vec<RegularSystem>> {
    let problem = Problem { search: Search::default(), ..Problem::new(system, Question::Chains) };
    let strata = cx.run(|cx| Ok(Descent::default().run(Method::Chains, problem, cx)?.strata.clone()))?;
    let chains = strata.iter().flat_map(|stratum| Chart::systems(&stratum.chains));
    Ok(chains.map(|chain| chain.with_parameters(system.parameter_count())).collect())
}
