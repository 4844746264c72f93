//! Quantifier elimination: a race between more and less substitution, and between orders of the variables.

use std::sync::OnceLock;

use ctd_formula::{Formula, RealPiece};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Poly, Result};


use crate::expand::expand;
use crate::matrix::Matrix;
use crate::order::{Renaming, Rule};
use crate::reduce::{Effort, Reach, Solver, reduce};
use crate::regions::{Space, regions};
use crate::tidy::{Facts, tidy};

/// A formula without quantifiers is multiplied out once a decomposition has failed with this many times a proof's work.
const PATIENCE: u64 = 2;

/// Pieces in the free variables whose union is the set where the formula holds: none for false, and one without a
/// condition for true.
///
/// They are short, but not unique, and may overlap. Fails as [`Error::Invalid`] over a prime field.
pub fn eliminate(formula: &Formula, cx: &Context) -> Result<Vec<RealPiece>> {
    eliminate_with(formula, &Formula::constant(true), None, cx)
}

pub(crate) fn check(formula: &Formula) -> Result<()> {
    if formula.polynomials().iter().any(|p| p.field() != Field::RATIONALS || p.is_undefined()) {
        return Err(Error::Invalid("a real formula needs rational coefficients".into()));
    }
    Ok(())
}

/// As [`eliminate`], within a domain, and with a further way.
pub fn eliminate_with(
    formula: &Formula,
    domain: &Formula,
    solver: Option<Solver<'_>>,
    cx: &Context,
) -> Result<Vec<RealPiece>> {
    check(formula)?;
    let plain = |reach| Effort { reach, solver: None };
    let mut efforts = vec![plain(Reach::Quadratic), plain(Reach::Solved), plain(Reach::Linear)];
    efforts.splice(1..1, solver.map(|_| Effort { reach: Reach::Solved, solver }));
    let mut reduced: Vec<Option<Formula>> = vec![None; efforts.len()];
    let mut run = |work: u64, cx: &Context| {
        let mut tried = Vec::new();
        for (effort, reduced) in efforts.iter().zip(&mut reduced) {
            if reduced.is_none() {
                *reduced = forgiven(cx.attempt(work, |cx| reduce(formula, domain, *effort, cx)))?;
            }
            let Some(own) = reduced.as_ref().filter(|own| !tried.contains(*own)) else { continue };
            tried.push(own.clone());
            tracing::debug!(work, ?effort.reach, solver = effort.solver.is_some(), size = own.size(), quantified = own.has_quantifier());
            if let Some(pieces) = decomposed(own, domain, work, cx)? {
                return Ok(Some(pieces));
            }
        }
        tried.retain(|own| !own.has_quantifier() && work >= PATIENCE * cx.policy().proof_work);
        let shortest = tried.iter().min_by_key(|own| own.size());
        shortest.map_or(Ok(None), |own| cx.attempt(8 * work, |cx| expand(own, domain, 2 * work, cx)))
    };
    cx.run(|cx| cx.take_turns(|work| run(work, cx)))
}

/// Short pieces for a formula without quantifiers, within a domain, after about so much work. Some may be empty.
pub fn simplify(formula: &Formula, domain: &Formula, patience: u64, cx: &Context) -> Result<Vec<RealPiece>> {
    let formula = tidy(formula, &Facts::of(domain), cx)?;
    match decomposed(&formula, domain, patience / 2, cx)? {
        Some(pieces) => Ok(pieces),
        None => expand(&formula, domain, patience / 2, cx),
    }
}

fn forgiven<T>(result: Result<Option<T>>) -> Result<Option<T>> {
    if matches!(result, Err(Error::TooLarge)) { Ok(None) } else { result }
}

/// The pieces by a decomposition, if one in some order takes at most so much work.
fn decomposed(formula: &Formula, domain: &Formula, work: u64, cx: &Context) -> Result<Option<Vec<RealPiece>>> {
    if let Some(truth) = formula.truth() {
        return Ok(Some(truth.then(RealPiece::default).into_iter().collect()));
    }
    let free = &formula.free_variables() | &domain.free_variables();
    let polys = formula.polynomials();
    let ways: [OnceLock<(Renaming, Matrix)>; 3] = Default::default();
    for (place, rule) in Rule::ALL.into_iter().enumerate() {
        let way = |cx: &Context| {
            let order = Renaming(rule.sorted(free.iter().copied(), &polys));
            let way = (Matrix::new(formula, &order.0, rule, cx)?, order);
            let (order, matrix) = ways[place].get_or_init(|| (way.1, way.0));
            if ways[..place].contains(&ways[place]) {
                return Ok(None);
            }
            let is_free = |p: &&Poly| p.main_variable() < Some(free.len());
            let seeds: Vec<Poly> = matrix.polynomials().iter().filter(is_free).cloned().collect();
            let domain = &order.formula(domain)?;
            let space = Space { dimension: free.len(), domain, seeds: &seeds, depth: None, is_truth: true };
            Ok(Some(regions(space, matrix, cx)?.0.first().map_or_else(Vec::new, |region| order.pieces(&region.pieces))))
        };
        if let Some(Some(pieces)) = forgiven(cx.attempt(if place == 0 { work } else { work / 2 }, way))? {
            return Ok(Some(pieces));
        }
    }
    Ok(None)
}

