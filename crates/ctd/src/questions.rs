//! When a system has solutions, when finitely many, and how many.

use ctd_constructible::ConstructibleSet;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result, System};

use crate::cells::Above;
use crate::problem::{Problem, Question};
use crate::ways::Ways;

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
    values(system, Question::Existence, cx)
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
    values(system, Question::Finiteness, cx)
}

fn values(system: &System, question: Question, cx: &Context) -> Result<ConstructibleSet> {
    let listed = answer(system, question, cx)?.pop().map(|(_, set)| set);
    Ok(listed.unwrap_or_else(|| ConstructibleSet::empty(&system.ring().smallest(system.parameter_count()))))
}

/// Each number of distinct solutions that occurs, with the parameter values that give it: the finite numbers
/// falling, then infinity.
///
/// Fails as [`Unsupported`](ctd_poly::Error::Unsupported) on a number of 2^64 or more. Over a prime field it also does if it meets an
/// inseparable equation such as `x^p - a`, or two chains that the field is too small to tell apart.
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
    let number = |(above, set)| if let Above::Number(number) = above { Some((number, set)) } else { None };
    Ok(answer(system, Question::Number, cx)?.into_iter().filter_map(number).collect())
}

/// The whole answer, on regions that are proven to have a point.
pub(crate) fn answer(system: &System, question: Question, cx: &Context) -> Result<Vec<(Above, ConstructibleSet)>> {
    let problem = Problem::new(system, question);
    cx.run(|cx| {
        let (cells, ring) = (Ways::default().answer(problem, cx)?.grouped().cells, problem.parameters());
        cx.map_if(false, cells, |cell, cx| Ok((cell.above, cell.region.into_set(&ring, cx)?)))
    })
}
