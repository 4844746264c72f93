//! The comprehensive triangular decomposition.

use std::collections::HashMap;

use ctd_constructible::ConstructibleSet;
use ctd_poly::{Context, Result, System};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::SystemExt;

use crate::cells::Above;
use crate::problem::Question;
use crate::questions::answer;

/// A partition of parameter space into cells, with the solutions above each.
#[derive(Clone, Debug)]
pub struct Decomposition {
    chains: Vec<RegularSystem>,
    cells: Vec<Cell>,
}

/// Parameter values above each of which the same chains specialize well and give exactly the solutions.
#[derive(Clone, Debug)]
pub struct Cell {
    region: ConstructibleSet,
    chains: Vec<usize>,
    dimension: Option<usize>,
}

impl Decomposition {
    /// The chains of all cells. The main variable of each equation is an unknown: what holds of the
    /// parameters alone is said by the cells.
    pub fn chains(&self) -> &[RegularSystem] {
        &self.chains
    }

    /// The cells, the more generic first. One of them has the values with no solution, if there are any.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }
}

impl Cell {
    /// The parameter values, in the ring of the parameters. There are some.
    pub fn region(&self) -> &ConstructibleSet {
        &self.region
    }

    /// The places in [`Decomposition::chains`] of this cell's chains.
    pub fn chains(&self) -> &[usize] {
        &self.chains
    }

    /// The dimension of the solutions at each value; `None` where there is none.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }
}

/// The comprehensive triangular decomposition of a system. It is not unique. The crate's page has an example.
pub fn solve(system: &System, cx: &Context) -> Result<Decomposition> {
    let solved = answer(system, Question::Chains, cx)?;
    let (unknowns, mut chains, mut cells) =
        (system.ring().variable_count() - system.parameter_count(), Vec::new(), Vec::new());
    let mut places = HashMap::new();
    for (above, region) in solved {
        let Above::Chains(own) = above else { continue };
        let dimension = own.iter().map(|chain| unknowns - chain.chain().height()).max();
        let place = |chain: RegularSystem| {
            *places.entry(chain).or_insert_with_key(|chain| {
                chains.push(chain.clone().with_parameters(system.parameter_count()));
                chains.len() - 1
            })
        };
        cells.push(Cell { region, chains: own.into_iter().map(place).collect(), dimension });
    }
    Ok(Decomposition { chains, cells })
}
