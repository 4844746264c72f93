//! Checks numbers of solutions, by counting them one unknown at a time.

use std::slice::from_ref;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result, System};

use crate::cells::verify_cells;
use crate::engine::Engine;
use crate::fibres::{Precision, fibres, plus, times};
use crate::verdict::{Fault, Finding};
use crate::{Method, Solutions, Verdict};

/// Whether the cells partition parameter space, and the system has the stated number of distinct solutions at
/// every value of each. A cell is a union of pieces in the parameters.
///
/// Neither method uses [`ctd::count`], and both count inseparable equations too. A refutation shows the first
/// fault. Fails as [`Error::Invalid`](ctd_poly::Error::Invalid) unless the pieces are in the parameters, and as
/// [`Error::Unsupported`](ctd_poly::Error::Unsupported) if it counts to 2^64.
///
/// ```
/// use ctd_poly::{Context, Field, Piece, Ring, System};
/// use ctd_verify::{Method, Solutions, verify_count};
///
/// let ring = Ring::new(["x", "a"], Field::RATIONALS)?;
/// let system = System::new(ring.clone(), 1, Piece::new(vec![ring.parse("x^2 - a")?], vec![]))?;
/// let always_two = [(Solutions::Finite(2), vec![Piece::default()])];
/// let verdict = verify_count(&system, &always_two, Method::Groebner, &Context::new())?;
/// assert_eq!(verdict.refutation().unwrap().extra()[0].equations, [ring.parse("a")?]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify_count(
    system: &System,
    cells: &[(Solutions, Vec<Piece>)],
    method: Method,
    cx: &Context,
) -> Result<Verdict> {
    verify_count_in_part(system, cells, &[], method, cx)
}

/// As [`verify_count`], off the values that are `unsolved`.
pub fn verify_count_in_part(
    system: &System,
    cells: &[(Solutions, Vec<Piece>)],
    unsolved: &[Piece],
    method: Method,
    cx: &Context,
) -> Result<Verdict> {
    let regions: Vec<&[Piece]> = cells.iter().map(|(_, region)| &region[..]).collect();
    let check = |i: usize, region: &Piece, engine: &dyn Engine| count_fault(system, cells[i].0, i, region, engine);
    verify_cells(system, &regions, unsolved, "count", check, method, cx)
}

/// Whether, off the values that are `unsolved`, the union of `pieces` is those whose number of solutions is `wanted`.
/// That may tell only 0, the other finite numbers and infinity apart.
pub fn verify_values(
    system: &System,
    wanted: fn(Solutions) -> bool,
    pieces: &[Piece],
    unsolved: &[Piece],
    method: Method,
    cx: &Context,
) -> Result<Verdict> {
    let (floor, said) = (system.parameter_count(), [pieces, unsolved].concat());
    system.ring().smallest(floor).check(said.iter().flat_map(Piece::polynomials))?;
    let others = method.engine(system.ring(), cx).difference(&[Piece::default()], &said)?;
    let check = |place: usize, region: &Piece, engine: &dyn Engine| {
        let (is_listed, parts) =
            (place == 0, totals(region, terms(system, region, Precision::Finiteness, engine)?, engine)?);
        let wrong: Vec<Piece> =
            parts.into_iter().filter(|part| wanted(part.1) != is_listed).map(|part| part.0).collect();
        if is_listed || wrong.is_empty() {
            return Ok(Fault::on(wrong, floor, || "the set holds values that do not belong to it".into()));
        }
        Ok(Some(Fault { reason: "the set lacks values".into(), variables: floor, missing: wrong, extra: Vec::new() }))
    };
    verify_cells(system, &[pieces, &others], unsolved, "count", check, method, cx)
}

fn count_fault(system: &System, claimed: Solutions, place: usize, region: &Piece, engine: &dyn Engine) -> Finding {
    if claimed == Solutions::Infinite && is_infinite(system, region, engine)? {
        return Ok(None);
    }
    let parts = totals(region, terms(system, region, Precision::Number, engine)?, engine)?;
    let Some(actual) = parts.iter().map(|part| part.1).find(|&total| total != claimed) else { return Ok(None) };
    let wrong = parts.into_iter().filter(|part| part.1 == actual).map(|part| part.0).collect();
    let [actual, claimed] = [actual, claimed].map(|number| match number {
        Solutions::Finite(n) => n.to_string(),
        Solutions::Infinite => "infinite".into(),
    });
    let reason = || format!("at some values of cell {}, the number of solutions is {actual}, not {claimed}", place + 1);
    Ok(Fault::on(wrong, system.parameter_count(), reason))
}

/// Whether every value in `region` has infinitely many solutions. The largest pieces usually settle it.
fn is_infinite(system: &System, region: &Piece, engine: &dyn Engine) -> Result<bool> {
    let mut open = vec![region.clone()];
    let mut pending = vec![(region.meet(system.relations()), system.ring().variable_count(), false)];
    while !open.is_empty() {
        let Some((piece, variables, infinite)) = pending.pop() else { return Ok(false) };
        if variables > system.parameter_count() {
            let mut bases = fibres(&piece, variables - 1, Precision::Finiteness, engine)?;
            bases.sort_by_key(|(base, _)| std::cmp::Reverse(base.equations.len()));
            pending
                .extend(bases.into_iter().map(|(base, n)| (base, variables - 1, infinite || n == Solutions::Infinite)));
        } else if infinite {
            open = engine.difference(&open, &[piece])?;
        }
    }
    Ok(true)
}

/// Weighted pieces of `region`. At each value, the weights of those that hold it add up to the number of solutions.
fn terms(
    system: &System,
    region: &Piece,
    precision: Precision,
    engine: &dyn Engine,
) -> Result<Vec<(Piece, Solutions)>> {
    let mut terms = vec![(region.meet(system.relations()), Solutions::Finite(1))];
    for v in (system.parameter_count()..system.ring().variable_count()).rev() {
        for (piece, weight) in std::mem::take(&mut terms) {
            let precision = if weight == Solutions::Infinite { Precision::Finiteness } else { precision };
            for (base, number) in fibres(&piece, v, precision, engine)? {
                terms.push((base, times(weight, number)?));
            }
        }
    }
    Ok(terms)
}

/// Pieces that cover `region`, none empty, each with the sum of the weights of the terms that hold it.
fn totals(region: &Piece, mut terms: Vec<(Piece, Solutions)>, engine: &dyn Engine) -> Result<Vec<(Piece, Solutions)>> {
    terms.sort_by_key(|(piece, weight)| (*weight != Solutions::Infinite, piece.equations.len()));
    let mut parts = vec![(region.clone(), Solutions::Finite(0))];
    for (term, weight) in &terms {
        for (part, total) in std::mem::take(&mut parts) {
            let inside = part.meet(term);
            if total == Solutions::Infinite || engine.is_empty(&inside)? {
                parts.push((part, total));
                continue;
            }
            let outside = engine.difference(from_ref(&part), from_ref(term))?;
            parts.push((if outside.is_empty() { part } else { inside }, plus(total, *weight)?));
            parts.extend(outside.into_iter().map(|piece| (piece, total)));
        }
    }
    Ok(parts)
}
