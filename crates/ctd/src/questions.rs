//! When a system has solutions, when finitely many, and how many.

use std::collections::BTreeMap;

use ctd_constructible::ConstructibleSet;
use ctd_poly::{Context, Error, Result, System};
use ctd_reschain::internal::Chart;

use crate::coefficients::{General, answer};
use crate::problem::{Problem, Question};

/// A number of distinct solutions over the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Solutions {
    /// This many, perhaps 0.
    Finite(u64),
    /// Infinitely many.
    Infinite,
}

/// The parameter values at which the system has a solution.
///
/// ```
/// # use ctd::{Context, Field, Piece, Ring, System};
/// let (ring, cx) = (Ring::new(["x", "a"], Field::RATIONALS)?, Context::new());
/// let system = System::new(ring.clone(), 1, Piece::new(vec![ring.parse("a*x - 1")?], vec![]))?;
/// assert_eq!(ctd::project(&system, &cx)?.pieces(&cx)?, [Piece::new(vec![], vec![ring.parse("a")?])]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn project(system: &System, cx: &Context) -> Result<ConstructibleSet> {
    values_where(system, Question::Existence, |dimension| dimension.is_some(), cx)
}

/// The parameter values at which the system has no solution or infinitely many.
///
/// ```
/// # use ctd::{Context, Field, Piece, Ring, System};
/// let (ring, cx) = (Ring::new(["y", "x", "u", "v"], Field::RATIONALS)?, Context::new());
/// let equations = vec![ring.parse("x^2 + y^2 - 1")?, ring.parse("u*y - v*x")?];
/// let values = ctd::discriminant(&System::new(ring.clone(), 2, Piece::new(equations, vec![]))?, &cx)?;
/// assert_eq!(values.pieces(&cx)?, [Piece::new(vec![ring.parse("u^2 + v^2")?], vec![])]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn discriminant(system: &System, cx: &Context) -> Result<ConstructibleSet> {
    values_where(system, Question::Finiteness, |dimension| dimension != Some(0), cx)
}

fn values_where(
    system: &System,
    question: Question,
    wanted: impl Fn(Option<usize>) -> bool,
    cx: &Context,
) -> Result<ConstructibleSet> {
    let solve = |problem: Problem<'_>| {
        let mut strata = crate::strata::strata(problem, cx)?;
        strata.retain(|stratum| wanted(stratum.chains.first().map(|chain| problem.dimension(chain.system()))));
        Ok(problem.region(strata.into_iter().flat_map(|stratum| stratum.region).collect()))
    };
    answer(system, question, solve, |set, general| general.set(&set, cx), cx)
}

/// Each number of distinct solutions that occurs, with the parameter values that give it: the finite numbers
/// falling, then infinity.
///
/// Over a prime field this fails as [`Error::Unsupported`] if it meets an inseparable equation such as `x^p - a`.
///
/// ```
/// # use ctd::{Context, Field, Piece, Ring, Solutions::Finite, System};
/// let ring = Ring::new(["x", "a"], Field::RATIONALS)?;
/// let system = System::new(ring.clone(), 1, Piece::new(vec![ring.parse("x^3 - 3*x - a")?], vec![]))?;
/// let numbers: Vec<_> = ctd::count(&system, &Context::new())?.into_iter().map(|(number, _)| number).collect();
/// assert_eq!(numbers, [Finite(3), Finite(2)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn count(system: &System, cx: &Context) -> Result<Vec<(Solutions, ConstructibleSet)>> {
    let solve = |problem: Problem<'_>| {
        let mut regions: BTreeMap<Solutions, Vec<Chart>> = BTreeMap::new();
        for stratum in crate::strata::strata(problem, cx)? {
            regions.entry(number(&stratum.chains, problem)?).or_default().extend(stratum.region);
        }
        let infinite = regions.remove_entry(&Solutions::Infinite);
        Ok(regions.into_iter().rev().chain(infinite).map(|(number, charts)| (number, problem.region(charts))).collect())
    };
    let restore = |cells: Vec<_>, general: &General<'_>| {
        cells.iter().map(|(number, set)| Ok((*number, general.set(set, cx)?))).collect()
    };
    let mut cells = answer(system, Question::Number, solve, restore, cx)?;
    cells.retain(|(_, set)| !set.is_empty());
    Ok(cells)
}

/// The sum of the products of the main degrees, for square-free and disjoint chains.
fn number(chains: &[Chart], problem: Problem<'_>) -> Result<Solutions> {
    if chains.iter().any(|chain| problem.dimension(chain.system()) > 0) {
        return Ok(Solutions::Infinite);
    }
    let floor = Some(problem.floor());
    let total = chains.iter().try_fold(0_u64, |sum, system| {
        let mut upper = system.system().chain().equations().filter(|t| t.main_variable() >= floor);
        sum.checked_add(upper.try_fold(1_u64, |product, t| product.checked_mul(t.main_degree().into()))?)
    });
    total.map(Solutions::Finite).ok_or_else(|| Error::Unsupported("there are 2^64 solutions or more".into()))
}
