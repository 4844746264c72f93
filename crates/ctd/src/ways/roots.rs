//! The number of distinct roots of one polynomial, from the principal coefficients of its subresultants.
//!
//! The first of them that does not vanish gives the degree of the gcd with the derivative. So the regions are the
//! textbook conditions, and need only be shown to have a point.

use std::collections::BTreeMap;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, System};

use crate::Solutions;
use crate::cells::{Above, Cell, Cells};
use crate::problem::Problem;
use crate::region::Region;

/// Fails as unsupported unless the system has [`conditions`].
pub(super) fn cells(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let conditions = cx.stage("subresultants", || conditions(problem.system, cx))?;
    let conditions = conditions.ok_or_else(|| Error::Unsupported("the system is not one equation".into()))?;
    let cell = |(number, pieces): (Solutions, Vec<Piece>), cx: &Context| {
        Ok(Cell { region: Region::of_conditions(&pieces, problem.patience(cx), cx)?, above: Above::Number(number) })
    };
    cx.stage("smpd", || cx.map(conditions, cell)).map(Cells::whole)
}

/// The pieces for each number, of which some may be empty; `None` unless the system is one irreducible equation in
/// one unknown, of a degree below the characteristic. Factors are counted more simply one by one.
fn conditions(system: &System, cx: &Context) -> Result<Option<BTreeMap<Solutions, Vec<Piece>>>> {
    let (x, relations) = (system.parameter_count(), system.relations());
    let [p] = &relations.equations[..] else { return Ok(None) };
    let is_separable = !(1..=u64::from(p.degree(x))).contains(&p.field().characteristic());
    let is_plain = relations.inequations.iter().all(|h| h.degree(x) == 0);
    if system.ring().variable_count() != x + 1 || !is_separable || !is_plain {
        return Ok(None);
    }
    let factors = p.split(cx)?;
    if factors.distinct().filter(|f| f.degree(x) > 0).count() != 1 {
        return Ok(None);
    }
    let mut pieces: BTreeMap<Solutions, Vec<Piece>> = BTreeMap::new();
    // Each case keeps the values at which `c` does not vanish, and leaves the others to the next.
    let mut take = |number, rest: &mut Piece, c: Poly| {
        let mut piece = rest.clone();
        piece.inequations.push(c.normalized());
        rest.equations.push(c.normalized());
        pieces.entry(number).or_default().push(piece);
    };
    let mut p = Poly::product(p.field(), factors.distinct(), cx)?;
    let mut lower = Piece::new(Vec::new(), relations.inequations.clone());
    while p.degree(x) > 0 {
        let (degree, slope, mut rest) = (p.degree(x), p.derivative(x), lower.clone());
        rest.inequations.push(p.initial());
        if degree > 1 {
            for gcd in p.subresultants(&slope, x, cx)?.regular() {
                let principal = gcd.coefficient(x, gcd.degree(x));
                take(
                    Solutions::Finite((degree - gcd.degree(x)).into()),
                    &mut rest,
                    essence(&principal, &p.initial(), cx)?,
                );
            }
        }
        take(Solutions::Finite(1), &mut rest, Poly::one(p.field()));
        lower.equations.push(p.initial().normalized());
        p = if p.initial().is_constant() { Poly::zero(p.field()) } else { p.tail() };
    }
    let one = Poly::one(p.field());
    take(Solutions::Finite(0), &mut lower, p);
    take(Solutions::Infinite, &mut lower, one);
    let excluded = relations.inequations.iter().map(|h| Piece::new(vec![h.clone()], Vec::new()));
    pieces.entry(Solutions::Finite(0)).or_default().extend(excluded);
    Ok(Some(pieces))
}

/// The product of the distinct factors of `c` that are not those of `nonzero`.
fn essence(c: &Poly, nonzero: &Poly, cx: &Context) -> Result<Poly> {
    let (factors, known) = (c.split(cx)?, nonzero.split(cx)?);
    Poly::product(c.field(), factors.distinct().filter(|&f| known.distinct().all(|h| h != f)), cx)
}
