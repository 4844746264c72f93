//! Values of polynomials on balls.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result, Var};

use crate::ball::Ball;

/// The value of `p` where each variable `v` lies in `point[v]`, by Horner's rule in the smallest that occurs.
pub fn evaluate(p: &Poly, point: &[Ball], precision: u64, cx: &Context) -> Result<Ball> {
    if p.main_variable() >= Some(point.len()) {
        return Err(Error::Invalid("a variable has no value".into()));
    }
    let Some((inner, _)): Option<(Var, u32)> = p.degrees().next() else {
        return Ok(p.leading_coefficient().to_bigint().into());
    };
    let terms: Vec<_> = p.terms().collect();
    let outer = |index: usize| terms[index].exponents().filter(|&(v, _)| v != inner);
    let (mut total, mut sum) = (Ball::ZERO, Ball::ZERO);
    for (index, term) in terms.iter().enumerate() {
        cx.charge(Ball::cost(precision))?;
        let next = terms.get(index + 1).filter(|_| outer(index).eq(outer(index + 1)));
        let gap = term.exponent(inner) - next.map_or(0, |next| next.exponent(inner));
        sum = sum.add(term.coefficient().to_bigint().into(), precision).mul_power(&point[inner], gap, precision);
        if next.is_none() {
            let run = std::mem::replace(&mut sum, Ball::ZERO);
            total = total.add(outer(index).fold(run, |run, (v, e)| run.mul_power(&point[v], e, precision)), precision);
        }
    }
    Ok(total)
}
