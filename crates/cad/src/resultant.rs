//! The factors of resultants and discriminants, in fewer steps where the polynomials have a symmetry.
//!
//! If the main variable `z` times a power of another, `a`, in the place of `z` leaves polynomials in `a^m`, their
//! resultant is one too. That takes `m` times fewer points to interpolate.

use ctd_poly::internal::Terms;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Poly, Result, Var};
use num_integer::Integer;

/// Below this product of the main degrees, a symmetry is not worth the search.
const SMALL: u32 = 30;
/// Above this degree, a polynomial in a power of its variable is slow to factor.
const LONG: u32 = 100;

/// The irreducible factors of the resultant of two polynomials with one main variable, or of the discriminant of one.
///
/// Variables and factors of the leading coefficient may be among them, and the latter may be missing from a discriminant.
pub(crate) fn factors(p: &Poly, q: Option<&Poly>, cx: &Context) -> Result<Vec<Poly>> {
    let v = p.main_variable().ok_or(Error::Internal("a constant is projected"))?;
    let mut polys: Vec<Poly> = [p].into_iter().chain(q).cloned().collect();
    let (mut parts, mut strides) = (Vec::new(), Vec::new());
    let stride = polys.iter().fold(0, |gcd, p| p.exponent_gcd(v).gcd(&gcd));
    polys.iter_mut().for_each(|p| *p = p.deflated(v, stride));
    parts.extend((stride > 1 && q.is_none()).then(|| p.coefficient(v, 0)));
    if polys[0].degree(v).saturating_mul(polys[polys.len() - 1].degree(v)) >= SMALL {
        for a in 0..v {
            if let Some((slope, period)) = symmetry(&polys, a, v) {
                polys.iter_mut().for_each(|p| *p = sheared(p, a, v, slope, period));
                strides.push((a, period as u32));
                parts.push(Poly::variable(Field::RATIONALS, a));
            }
        }
    }
    let whole = match &polys[..] {
        [p, q] => p.resultant(q, v, cx)?,
        [p] if p.degree(v) > 1 => p.resultant(&p.derivative(v), v, cx)?.divide_exactly(&p.initial(), cx)?,
        _ => Poly::one(Field::RATIONALS),
    };
    if whole.is_zero() {
        return Err(Error::Internal("irreducible polynomials share a factor"));
    }
    for factor in whole.factor(cx)?.distinct() {
        let power =
            |p: Poly, &(a, m): &(Var, u32)| p.substitute(a, &Poly::variable(Field::RATIONALS, a).pow(m, cx)?, cx);
        parts.push(strides.iter().try_fold(factor.clone(), power)?);
    }
    if parts.len() == whole.factor(cx)?.factors().len() {
        return Ok(parts);
    }
    let split = |p: Poly, cx: &Context| match p.main_variable() {
        // Nothing is projected from the first variable, so its polynomials need only be square-free.
        Some(0) if p.degree(0) > LONG && !strides.is_empty() && !p.coefficient(0, 0).is_zero() => Ok(vec![p]),
        _ => Ok(p.factor(cx)?.distinct().cloned().collect()),
    };
    Ok(cx.map(parts, split)?.concat())
}

/// A slope `k` and a period `m > 1` such that in each polynomial `i - k*j` is the same modulo `m` for all terms `a^i z^j`.
fn symmetry(polys: &[Poly], a: Var, z: Var) -> Option<(i64, i64)> {
    // The differences of the exponents span the lattice of `(period, 0)` and `(slope, step)`.
    let (mut period, mut slope, mut step) = (0_i64, 0_i64, 0_i64);
    for p in polys {
        let pairs = || p.terms().map(|term| (i64::from(term.exponent(a)), i64::from(term.exponent(z))));
        for ((i0, j0), (i1, j1)) in pairs().zip(pairs().skip(1)) {
            let (mut i, mut j) = (i0 - i1, j0 - j1);
            while j != 0 {
                let times = step / j;
                (slope, step, i, j) = (i, j, slope.checked_sub(times.checked_mul(i)?)?, step - times * j);
            }
            period = period.gcd(&i);
            slope = if period > 0 { slope % period } else { slope };
        }
    }
    let slope = (step.abs() == 1 && period > 1).then(|| (slope * step).rem_euclid(period))?;
    (slope != 0).then_some((if 2 * slope > period { slope - period } else { slope }, period))
}

/// With `z / a^slope` in the place of `z`, and then `a` in that of `a^period`, up to a power of `a`.
fn sheared(p: &Poly, a: Var, z: Var, slope: i64, period: i64) -> Poly {
    let own = |term: ctd_poly::Term<'_>| i64::from(term.exponent(a)) - slope * i64::from(term.exponent(z));
    let least = p.terms().map(own).min().unwrap_or(0);
    let exponent = |term| ((own(term) - least) / period) as u32;
    let degree = p.terms().map(exponent).chain(p.degrees().map(|(_, degree)| degree)).max().unwrap_or(0);
    let mut terms = Terms::new(p.field(), z + 1, degree);
    for term in p.terms() {
        terms.push(term.exponents().filter(|&(v, _)| v != a).chain([(a, exponent(term))]), term.coefficient().clone());
    }
    terms.finish()
}
