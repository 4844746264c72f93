//! One coordinate of a point as a number by itself.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Poly, Result};

use crate::algebraic::{Algebraic, order, roots};
use crate::point::refine;
use crate::root::Root;

/// The last coordinate, with an irreducible polynomial.
pub(crate) fn last(point: &mut [Root], cx: &Context) -> Result<Algebraic> {
    let v = point.len() - 1;
    if let Some(value) = &point[v].value {
        return Ok(value.clone().into());
    }
    let mut candidates = Vec::new();
    for factor in eliminant(point, cx)?.factor(cx)?.distinct() {
        candidates.extend(roots(factor, cx)?);
    }
    let mut bits = 4;
    while candidates.len() > 1 {
        refine(point, bits, cx)?;
        candidates.iter_mut().try_for_each(|candidate| candidate.refine(bits, cx))?;
        let [low, high] = point[v].place.ends().map(|end| end.rational());
        candidates.retain(|candidate| {
            let [a, b] = candidate.interval();
            order(&a, &high).is_le() && order(&low, &b).is_le()
        });
        bits *= 2;
    }
    candidates.pop().ok_or(Error::Internal("a coordinate is no root of its eliminant"))
}

/// A polynomial other than 0 in the last variable alone that vanishes at the point.
fn eliminant(point: &mut [Root], cx: &Context) -> Result<Poly> {
    let v = point.len() - 1;
    let mut p = point[v].equation.polynomial.clone();
    for w in (0..v).rev() {
        if p.degree(w) > 0 {
            p = p.resultant(&point[w].equation.polynomial, w, cx)?;
        }
    }
    if !p.is_zero() {
        return Ok(p);
    }
    // The equation vanishes identically at some conjugates of the coordinates below. In the product of `equation + e`
    // over all of them, the lowest coefficient in `e` is the product over the others.
    p = &point[v].equation.polynomial + &Poly::variable(Field::RATIONALS, v + 1);
    for w in 0..v {
        if p.degree(w) > 0 {
            p = p.resultant(&last(&mut point[..=w], cx)?.polynomial().rename(|_| w), w, cx)?;
        }
    }
    p.to_dense(v + 1)?.into_iter().find(|c| !c.is_zero()).ok_or(Error::Internal("a norm is 0"))
}
