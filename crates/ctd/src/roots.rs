//! The number of distinct roots of one polynomial, from the principal coefficients of its subresultants.
//!
//! The first of them that does not vanish gives the degree of the gcd with the derivative. So the regions are the
//! textbook conditions, and need only be shown to have a point.

use std::collections::BTreeMap;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, System};

use crate::Solutions;

/// The pieces for each number, of which some may be empty; `None` unless the system is one irreducible equation in
/// one unknown, of a degree below the characteristic. Factors are counted more simply one by one.
///
/// This takes no bound, since every other way needs the same discriminant.
pub(crate) fn conditions(system: &System, cx: &Context) -> Result<Option<BTreeMap<Solutions, Vec<Piece>>>> {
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
