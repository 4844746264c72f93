//! Chains on one point of each orbit of the symmetries, which are then spread along the orbits.
//!
//! Each parameter less lowers the dimension of every stratum. The deepest become points, above which the methods for
//! finitely many solutions apply.

use std::cmp::Reverse;

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::variables_of;
use ctd_poly::{Context, Error, Piece, Poly, Result, System, Var};

use crate::cells::{Cell, Cells};
use crate::problem::Problem;
use crate::strata::{Descent, Method};
use crate::symmetry::{Kind, Symmetry};

/// With no more parameters than this, the deepest strata are seldom out of reach.
const FEW_PARAMETERS: usize = 4;

/// A system with fewer parameters.
struct Slice {
    system: System,
    /// The values that it stands for, before the translations are undone.
    region: Piece,
    scaling: Option<Symmetry>,
    descent: Descent,
}

/// Slices whose orbits partition parameter space. A run that was stopped goes on with the first that is not done.
pub(super) struct Slices {
    translations: Vec<Symmetry>,
    pending: Vec<Slice>,
    done: Cells,
    /// Whether the symmetries take away several parameters, and leave few.
    pub(super) is_promising: bool,
}

impl Slices {
    /// `None` without a symmetry. Those parameters are fixed first that have the greatest `degree`.
    pub(super) fn new(problem: Problem<'_>, degree: impl Fn(Var) -> u64, cx: &Context) -> Result<Option<Self>> {
        let (ring, floor) = (problem.system.ring(), problem.floor());
        let mut parameters: Vec<Var> = (0..floor).collect();
        parameters.sort_by_cached_key(|&v| Reverse(degree(v)));
        let find = |kind, relations: &Piece| Symmetry::find(kind, relations, ring.variable_count(), &parameters, cx);
        let count = |relations: &Piece| variables_of(relations.polynomials()).partition_point(|&v| v < floor);
        let (mut relations, mut translations) = (problem.system.relations().clone(), Vec::new());
        while let Some(translation) = find(Kind::Translation, &relations)? {
            relations = translation.slice(&relations, cx)?;
            translations.push(translation);
        }
        let (mut pending, mut region) = (Vec::new(), Piece::default());
        let slice = |relations, region, scaling| {
            let system = System::new(ring.clone(), floor, relations)?;
            Ok::<_, Error>(Slice { system, region, scaling, descent: Descent::default() })
        };
        while (pending.is_empty() || count(&relations) > FEW_PARAMETERS)
            && let Some(scaling) = find(Kind::Scaling, &relations)?
        {
            let (v, t) = (scaling.parameter, Poly::variable(ring.field(), scaling.parameter));
            let own = Piece::new(region.equations.clone(), vec![t.clone()]);
            pending.push(slice(scaling.slice(&relations, cx)?, own, Some(scaling))?);
            relations = relations.map(|p| Ok(p.coefficient(v, 0)))?;
            region.equations.push(t);
        }
        pending.push(slice(relations, region, None)?);
        let (given, left) = (count(problem.system.relations()), count(pending[0].system.relations()));
        pending.reverse();
        let is_promising = left <= FEW_PARAMETERS && left + 1 < given;
        Ok((left < given).then_some(Self { translations, pending, done: Cells::default(), is_promising }))
    }

    pub(super) fn cells(&mut self, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        while let Some(Slice { system, region, scaling, descent }) = self.pending.last_mut() {
            let cells = descent.cells(Method::Chains, problem.inner(system), cx)?.grouped().cells;
            let scaled = |p: &Poly, cx: &Context| scaling.iter().try_fold(p.clone(), |p, own| own.spread(&p, cx));
            let moved = |p: Poly, cx: &Context| self.translations.iter().rev().try_fold(p, |p, own| own.spread(&p, cx));
            let spread = |cell: Cell, cx: &Context| {
                let orbits = |piece: &Piece| region.meet(&piece.map(|p| scaled(p, cx))?).map(|p| moved(p.clone(), cx));
                let region = cell.region.changed(&problem.parameters(), orbits, cx)?;
                let above = problem.substituted(&cell.above, |p| moved(scaled(p, cx)?, cx), cx)?;
                Ok(Cell { region, above: above.ok_or(Error::Internal("a symmetry broke a chain"))? })
            };
            let cells = cx.map(cells, spread)?;
            // How far work gets past its budget depends on the threads, so none of that may be kept.
            cx.charge(0)?;
            self.done.cells.extend(cells);
            self.pending.pop();
        }
        let mut cells = self.done.clone();
        cells.cells.sort_by_cached_key(|cell| cell.region.fewest_equations());
        Ok(cells)
    }
}
