//! What every way finds: regions, each with the answer above it.

use std::cmp::Reverse;
use std::collections::HashMap;

use ctd_poly::{Context, Error, Piece, Poly, Result};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Search, SystemExt};

use crate::Solutions;
use crate::region::{Region, tidy, zeros};

/// The answer at each value of a region.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Above {
    /// These chains specialize well and give exactly the solutions. They have no equation in the parameters alone.
    Chains(Vec<RegularSystem>),
    /// There are so many solutions.
    Number(Solutions),
    /// The value is in the set that was asked for.
    Listed,
    /// These specialize to a Gröbner basis, whose zeros have this dimension; `None` if there are none.
    Basis(Vec<Poly>, Option<usize>),
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) region: Region,
    pub(crate) above: Above,
}

/// Disjoint cells, and the values that are left.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    pub(crate) cells: Vec<Cell>,
    pub(crate) unsolved: Vec<Piece>,
    /// Whether these are about all of parameter space, although less was asked for.
    pub(crate) replaces: bool,
}

impl Cells {
    pub(crate) fn whole(cells: Vec<Cell>) -> Self {
        Self { cells, ..Self::default() }
    }

    /// One cell off some hypersurfaces, which are left unsolved.
    pub(crate) fn off(hypersurfaces: &[Poly], above: Option<Above>, cx: &Context) -> Result<Self> {
        let open = tidy(&Piece::new(Vec::new(), hypersurfaces.to_vec()), cx)?.ok_or(Error::Internal("a locus is 0"))?;
        let unsolved = open.inequations.iter().map(zeros).collect();
        let cells = above.map(|above| Cell { region: Region::of_piece(open), above }).into_iter().collect();
        Ok(Self { cells, unsolved, replaces: false })
    }

    pub(crate) fn extend(&mut self, other: Self) {
        self.cells.extend(other.cells);
        self.unsolved.extend(other.unsolved);
    }

    /// One cell for each answer, and none that is seen to be empty. Numbers come falling and then infinity. Other
    /// cells keep their order, but that the one without solutions is last.
    pub(crate) fn grouped(self) -> Self {
        let (mut cells, mut places) = (Vec::<Cell>::new(), HashMap::new());
        for cell in self.cells.into_iter().filter(|cell| !cell.region.is_empty()) {
            match *places.entry(cell.above.clone()).or_insert(cells.len()) {
                place if place == cells.len() => cells.push(cell),
                place => cells[place].region.join(cell.region),
            }
        }
        cells.sort_by_key(|cell| match &cell.above {
            Above::Number(number) => (*number == Solutions::Infinite, Some(Reverse(*number))),
            Above::Chains(chains) => (chains.is_empty(), None),
            Above::Basis(_, dimension) => (dimension.is_none(), None),
            Above::Listed => (false, None),
        });
        Self { cells, ..self }
    }

    /// The length of the answer, roughly.
    pub(crate) fn weight(&self) -> usize {
        let above = |cell: &Cell| match &cell.above {
            Above::Chains(chains) => chains.iter().flat_map(RegularSystem::polynomials).map(Search::weight).sum(),
            Above::Basis(basis, _) => basis.iter().map(Search::weight).sum(),
            Above::Number(_) | Above::Listed => 0,
        };
        let region = |cell: &Cell| cell.region.stored().iter().flat_map(Piece::polynomials).map(Search::weight).sum();
        self.cells.iter().flat_map(|cell| [above(cell), region(cell)]).sum()
    }
}
