//! When a system has solutions, when finitely many, and how many.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ctd_constructible::ConstructibleSet;
use ctd_constructible::internal::lazy_set;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Result, System};
use ctd_reschain::internal::Chart;

use crate::coefficients::General;
use crate::problem::{Problem, Question, Size};
use crate::strata::strata;
use crate::ways::{Task, answer};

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
    answer(&Values { question: Question::Existence, unwanted: Size::Empty }, system, cx)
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
    answer(&Values { question: Question::Finiteness, unwanted: Size::Finite }, system, cx)
}

/// The values at which the solutions have any size but one.
struct Values {
    question: Question,
    unwanted: Size,
}

impl Task for Values {
    type Answer = ConstructibleSet;

    fn question(&self) -> Question {
        self.question
    }

    fn by_chains(&self, problem: Problem<'_>, cx: &Context) -> Result<ConstructibleSet> {
        let wanted = strata(problem, cx)?.into_iter().filter(|stratum| problem.size(&stratum.chains) != self.unwanted);
        problem.region(wanted.flat_map(|stratum| stratum.region).collect())
    }

    fn without_chains(&self, problem: Problem<'_>, cx: &Context) -> Result<Option<ConstructibleSet>> {
        let wanted = crate::bases::sizes(problem, cx)?.into_iter().filter(|&(size, _)| size != self.unwanted);
        problem.region(wanted.map(|(_, chart)| chart).collect()).map(Some)
    }

    fn restore(&self, set: ConstructibleSet, general: &General<'_>, cx: &Context) -> Result<ConstructibleSet> {
        general.set(&set, cx)
    }
}

/// Each number of distinct solutions that occurs, with the parameter values that give it: the finite numbers
/// falling, then infinity.
///
/// Fails as [`Error::Unsupported`] on a number of 2^64 or more. Over a prime field it also does if it meets an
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
    let mut cells = answer(&Count, system, cx)?;
    cells.retain(|(_, set)| !set.is_empty());
    cells.sort_by_key(|&(number, _)| (number == Solutions::Infinite, Reverse(number)));
    Ok(cells)
}

struct Count;

impl Task for Count {
    type Answer = Vec<(Solutions, ConstructibleSet)>;

    fn question(&self) -> Question {
        Question::Number
    }

    fn by_chains(&self, problem: Problem<'_>, cx: &Context) -> Result<Self::Answer> {
        let mut regions: BTreeMap<Solutions, Vec<Chart>> = BTreeMap::new();
        for stratum in strata(problem, cx)? {
            regions.entry(number(&stratum.chains, problem)?).or_default().extend(stratum.region);
        }
        regions.into_iter().map(|(number, charts)| Ok((number, problem.region(charts)?))).collect()
    }

    fn without_chains(&self, problem: Problem<'_>, cx: &Context) -> Result<Option<Self::Answer>> {
        let Some(conditions) = cx.stage("subresultants", || crate::roots::conditions(problem.system, cx))? else {
            return Ok(None);
        };
        let (ring, search) = (problem.parameters(), problem.lenient());
        let cells = conditions.iter().map(|(&number, pieces)| Ok((number, lazy_set(&ring, pieces, &search, cx)?)));
        cx.stage("smpd", || cells.collect::<Result<_>>()).map(Some)
    }

    fn restore(&self, cells: Self::Answer, general: &General<'_>, cx: &Context) -> Result<Self::Answer> {
        cells.iter().map(|(number, set)| Ok((*number, general.set(set, cx)?))).collect()
    }
}

/// The sum of the products of the main degrees, for square-free and disjoint chains.
fn number(chains: &[Chart], problem: Problem<'_>) -> Result<Solutions> {
    if problem.size(chains) == Size::Infinite {
        return Ok(Solutions::Infinite);
    }
    let floor = Some(problem.floor());
    let total = chains.iter().try_fold(0_u64, |sum, system| {
        let mut upper = system.system().chain().equations().filter(|t| t.main_variable() >= floor);
        sum.checked_add(upper.try_fold(1_u64, |product, t| product.checked_mul(t.main_degree().into()))?)
    });
    total.map(Solutions::Finite).ok_or_else(|| Error::Unsupported("there are 2^64 solutions or more".into()))
}

#[cfg(test)]
mod tests {
    use ctd_poly::{Piece, Poly, Ring};
    use ctd_reschain::internal::testing::Inputs;

    use super::*;

    /// The answers by chains and by the task's own method, where that applies.
    fn both<T: Task>(task: &T, system: &System, cx: &Context) -> Option<[T::Answer; 2]> {
        let problem = Problem::new(system, task.question());
        let own = task.without_chains(problem, cx).unwrap()?;
        Some([task.by_chains(problem, cx).unwrap(), own])
    }

    #[test]
    fn bases_and_chains_give_the_same_values() {
        for seed in 0..200 {
            let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 4).unwrap());
            let ring = Ring::new(["x", "y", "a", "b"], inputs.field()).unwrap();
            let system = System::new(ring, 1 + inputs.below(3), inputs.piece(3).unwrap()).unwrap();
            for (question, unwanted) in [(Question::Existence, Size::Empty), (Question::Finiteness, Size::Finite)] {
                let [by_chains, by_bases] = both(&Values { question, unwanted }, &system, &cx).unwrap();
                assert!(by_chains.equals(&by_bases, &cx).unwrap(), "{system:?}");
            }
        }
    }

    #[test]
    fn subresultants_and_chains_give_the_same_counts() {
        let mut compared = 0;
        for seed in 0..100 {
            let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 2).unwrap());
            let coefficients: Vec<Poly> = (0..2 + seed % 3).map(|_| inputs.poly().unwrap()).collect();
            let equation = Poly::from_dense(inputs.field(), 2, &coefficients);
            let ring = Ring::new(["x", "a", "b"], inputs.field()).unwrap();
            let system =
                System::new(ring, 2, Piece::new(vec![equation], inputs.piece(0).unwrap().inequations)).unwrap();
            let Some([by_chains, mut own]) = both(&Count, &system, &cx) else { continue };
            own.retain(|(_, set)| !set.is_empty());
            assert!(own.iter().map(|cell| cell.0).eq(by_chains.iter().map(|cell| cell.0)), "{system:?}");
            assert!(own.iter().zip(&by_chains).all(|(a, b)| a.1.equals(&b.1, &cx).unwrap()), "{system:?}");
            compared += 1;
        }
        assert!(compared > 50);
    }
}
