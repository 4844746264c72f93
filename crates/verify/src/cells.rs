//! Checks a partition of parameter space, and a whole comprehensive triangular decomposition.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Result, System};

use crate::engine::Engine;
use crate::sets::mismatch;
use crate::specialization::{bad_specialization, dimension};
use crate::verdict::{Fault, Finding, conclude, first_fault};
use crate::{Method, Verdict};

/// A cell of a claimed comprehensive triangular decomposition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// Pieces in the parameters, whose union is the cell. They may overlap.
    pub region: Vec<Piece>,
    /// The places of its chains in the list of all chains, from 0.
    pub chains: Vec<usize>,
    /// The dimension of the solutions at each value; `None` where there is none.
    pub dimension: Option<usize>,
}

impl Cell {
    /// The cell of these parts.
    pub fn new(region: Vec<Piece>, chains: Vec<usize>, dimension: Option<usize>) -> Self {
        Self { region, chains, dimension }
    }
}

/// Whether `chains` and `cells` are a comprehensive triangular decomposition of `system`.
///
/// The cells must partition parameter space. At every value of its cell a chain must specialize well: its
/// equations in the parameters alone vanish, the others keep their ranks and are a regular chain, and its
/// inequations are regular and keep the initials from vanishing. The chains of the cell must give exactly the
/// solutions, of the stated dimension. A refutation shows the first fault, on one piece of a region.
///
/// Fails as [`Error::Invalid`] if a polynomial is not in the ring, a region has an unknown, or a place has no chain.
///
/// ```
/// use ctd_poly::{Context, Field, Piece, Ring, System};
/// use ctd_verify::{Cell, Method, quasi_component, verify_ctd};
///
/// let ring = Ring::new(["x", "a"], Field::RATIONALS)?;
/// let equations = vec![ring.parse("a*x - 1")?];
/// let system = System::new(ring, 1, Piece::new(equations.clone(), vec![]))?;
/// let everywhere = Cell::new(vec![Piece::default()], vec![0], Some(0));
/// let verdict = verify_ctd(&system, &[quasi_component(equations)], &[everywhere], Method::Groebner, &Context::new())?;
/// assert_eq!(verdict.refutation().unwrap().point().unwrap()[0].to_string(), "0"); // the chain fails at a = 0
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify_ctd(system: &System, chains: &[Piece], cells: &[Cell], method: Method, cx: &Context) -> Result<Verdict> {
    verify_ctd_in_part(system, chains, cells, &[], method, cx)
}

/// As [`verify_ctd`], off the values that are `unsolved`.
pub fn verify_ctd_in_part(
    system: &System,
    chains: &[Piece],
    cells: &[Cell],
    unsolved: &[Piece],
    method: Method,
    cx: &Context,
) -> Result<Verdict> {
    system.ring().check(chains.iter().flat_map(Piece::polynomials))?;
    if let Some(place) = cells.iter().flat_map(|cell| &cell.chains).find(|&&place| place >= chains.len()) {
        return Err(Error::Invalid(format!("a cell refers to the chain at index {place}, and there is none")));
    }
    let regions: Vec<&[Piece]> = cells.iter().map(|cell| &cell.region[..]).collect();
    let check =
        |i: usize, region: &Piece, engine: &dyn Engine| cell_fault(system, chains, &cells[i], i, region, engine);
    verify_cells(system, &regions, unsolved, "chains", check, method, cx)
}

/// Whether the regions partition the values that are not `unsolved`, and each piece with a point passes `check`.
pub(crate) fn verify_cells(
    system: &System,
    regions: &[&[Piece]],
    unsolved: &[Piece],
    stage: &'static str,
    check: impl Fn(usize, &Piece, &dyn Engine) -> Finding + Sync,
    method: Method,
    cx: &Context,
) -> Result<Verdict> {
    let (ring, floor) = (system.ring(), system.parameter_count());
    let pieces: Vec<(usize, &Piece)> =
        regions.iter().enumerate().flat_map(|(i, region)| region.iter().map(move |piece| (i, piece))).collect();
    let polynomials = || pieces.iter().map(|&(_, piece)| piece).chain(unsolved).flat_map(Piece::polynomials);
    ring.check(polynomials())?;
    if let Some(v) = polynomials().filter_map(|p| p.main_variable()).find(|&v| v >= floor) {
        return Err(Error::Invalid(format!("the region of a cell has the unknown `{}`", ring.name(v))));
    }
    let engine = &*method.engine(ring, cx);
    let mut fault = cx.stage("partition", || partition_fault(&pieces, unsolved, floor, engine))?;
    if fault.is_none() {
        let check = |&(i, piece): &(usize, &Piece), engine: &dyn Engine| {
            if engine.is_empty(piece)? { Ok(None) } else { check(i, piece, engine) }
        };
        fault = cx.stage(stage, || first_fault(&pieces, engine, check))?;
    }
    conclude(fault, ring, engine)
}

fn partition_fault(pieces: &[(usize, &Piece)], unsolved: &[Piece], floor: usize, engine: &dyn Engine) -> Finding {
    let overlap = first_fault(pieces, engine, |&(i, piece), engine| {
        for &(j, other) in pieces.iter().take_while(|&&(j, _)| j < i) {
            let common = engine.inhabited(vec![other.meet(piece)])?;
            if !common.is_empty() {
                return Ok(Fault::on(common, floor, || format!("cells {} and {} overlap", j + 1, i + 1)));
            }
        }
        let common = engine.inhabited(unsolved.iter().map(|other| other.meet(piece)).collect())?;
        Ok(Fault::on(common, floor, || format!("cell {} holds values that are said to be unsolved", i + 1)))
    })?;
    if overlap.is_some() {
        return Ok(overlap);
    }
    let all: Vec<Piece> = pieces.iter().map(|&(_, piece)| piece).chain(unsolved).cloned().collect();
    let missing = engine.difference(&[Piece::default()], &all)?;
    let reason = "some parameter values lie in no cell".into();
    Ok((!missing.is_empty()).then(|| Fault { reason, variables: floor, missing, extra: Vec::new() }))
}

/// What is wrong above one piece of the region of the cell at `place`.
fn cell_fault(
    system: &System,
    chains: &[Piece],
    cell: &Cell,
    place: usize,
    region: &Piece,
    engine: &dyn Engine,
) -> Finding {
    for &i in &cell.chains {
        if let Some(mut fault) = bad_specialization(system, &chains[i], region, engine)? {
            fault.reason = format!("chain {} does not specialize well on cell {}: {}", i + 1, place + 1, fault.reason);
            return Ok(Some(fault));
        }
    }
    let own: Vec<Piece> = cell.chains.iter().map(|&i| chains[i].clone()).collect();
    let claimed: Vec<Piece> = own.iter().map(|chain| region.meet(chain)).collect();
    let extra = engine.difference(&claimed, std::slice::from_ref(system.relations()))?;
    let missing = engine.difference(&[region.meet(system.relations())], &own)?;
    if let Some(fault) = mismatch(&format!("the answer for cell {}", place + 1), missing, extra, system.ring()) {
        return Ok(Some(fault));
    }
    // A chain that specializes well has points, and a dimension that its ranks tell.
    let actual = own.iter().map(|chain| dimension(system, chain)).max();
    if actual == cell.dimension {
        return Ok(None);
    }
    let [actual, claimed] = [actual, cell.dimension].map(|d| d.map_or("-1".into(), |d| d.to_string()));
    let reason = || format!("the solutions above cell {} have dimension {actual}, not {claimed}", place + 1);
    Ok(Fault::on(vec![region.clone()], system.parameter_count(), reason))
}
