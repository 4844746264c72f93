//! The sets on which a function takes each of its values, by sign conditions.

use ctd_formula::{Formula, RealPiece};
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Poly, Result, Var};

use crate::describe::describe;
use crate::matrix::Matrix;
use crate::order::Rule;
use crate::projection::Memo;
use crate::sample::Sample;
use crate::table::Table;
use crate::tree::{Lifter, Oracle};

/// A space to decompose. Its variables are 0, 1, ... in the order in which they get their values.
#[derive(Clone, Copy)]
pub struct Space<'a> {
    /// The number of variables.
    pub dimension: usize,
    /// Nothing is said of the points at which this is false.
    pub domain: &'a Formula,
    /// Irreducible, normalized polynomials that are likely to describe the regions.
    pub seeds: &'a [Poly],
    /// Cells of a greater codimension get the value [`UNSOLVED`](crate::tree::UNSOLVED). With 0, the regions are right only up to a
    /// hypersurface, and have no equations and no weak inequalities.
    pub depth: Option<usize>,
    /// Whether all that matters is where the value is positive. That region gets the value 1.
    pub is_truth: bool,
}

/// The points of the domain with one value, of which there are some.
#[derive(Clone, Debug)]
pub struct Region {
    /// The value.
    pub value: u64,
    /// Their union holds just those points of the domain.
    pub pieces: Vec<RealPiece>,
    /// One of them, if a rational one was met, as it is where they have an interior.
    pub sample: Option<Vec<BigRational>>,
    /// The least codimension of a cell.
    pub codimension: usize,
}

/// The regions of an oracle, by rising value. For the depth 0, also polynomials off whose zeros the value is locally
/// constant.
pub fn regions(space: Space<'_>, oracle: &dyn Oracle, cx: &Context) -> Result<(Vec<Region>, Vec<Poly>)> {
    let variables: Vec<Var> = (0..space.dimension).collect();
    let (domain, mut memo) = (Matrix::new(space.domain, &variables, Rule::Degrees, cx)?, Memo::default());
    let mut seeds = [space.seeds, domain.polynomials()].concat();
    loop {
        let lifter = Lifter { oracle, domain: &domain, seeds: &seeds, depth: space.depth.unwrap_or(usize::MAX) };
        let (root, _) = cx.stage("lift", || lifter.lift(Sample::default(), 0, None, &mut memo, cx))?;
        let table = Table::new(&root, space.is_truth, cx)?;
        let separators = table.separators(cx)?;
        tracing::debug!(rows = table.rows.len(), polynomials = table.polys.len(), separators = separators.len());
        if separators.is_empty() {
            let border = table.needs.polynomials().chain(domain.polynomials()).cloned().collect();
            return Ok((cx.stage("describe", || of_table(&table, space, cx))?, border));
        }
        seeds.extend(separators);
    }
}

fn of_table(table: &Table<'_>, space: Space<'_>, cx: &Context) -> Result<Vec<Region>> {
    let mut values: Vec<u64> = table.rows.iter().map(|row| row.value).collect();
    values.retain(|&value| !space.is_truth || value > 0);
    values.sort_unstable();
    values.dedup();
    cx.map_if(false, values, |value, cx| {
        let rows = || table.rows.iter().filter(|row| row.value == value);
        let size =
            |point: &Vec<BigRational>| point.iter().map(|x| x.numer().bits() + 2 * x.denom().bits()).sum::<u64>();
        let samples = rows().filter_map(|row| Some((row.sections, row.sample.fractions()?)));
        let sample = samples.min_by_key(|(sections, point)| (*sections, size(point))).map(|(_, mut point)| {
            point.resize(space.dimension, BigRational::default());
            point
        });
        let pieces =
            describe(table, value, space.depth == Some(0), cx)?.into_iter().map(RealPiece::from_iter).collect();
        Ok(Region { value, pieces, sample, codimension: rows().map(|row| row.sections).min().unwrap_or(0) })
    })
}
