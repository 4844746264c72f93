//! What is true at rational values of the parameters, and values at which to ask.

use ctd::{Context, Poly, Result, Solutions};
use ctd_formula::{Formula, Signs, View};
use ctd_poly::BigRational;
use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;

use super::sturm::Points;

/// The formula where its smallest variables have these values.
pub(super) fn at(formula: &Formula, point: &[BigRational], cx: &Context) -> Result<Formula> {
    let values: Vec<_> = point.iter().cloned().enumerate().collect();
    formula.map_atoms(|atom| Ok(Formula::atom(&atom.polynomial().specialize(&values, cx)?, atom.signs())))
}

/// The truth of a sentence in which each quantifier has one variable, and no other quantifier inside.
pub(super) fn truth(sentence: &Formula, cx: &Context) -> Result<bool> {
    Ok(match sentence.view() {
        View::All(parts) => !parts.iter().map(|part| truth(part, cx)).collect::<Result<Vec<_>>>()?.contains(&false),
        View::Exists(_, body) => Points::of(&body, cx)?.exist(),
        View::Any(_) | View::ForAll(..) => !truth(&!sentence.clone(), cx)?,
        View::Atom(_) => return Err(ctd::Error::Internal("a sentence has a free variable")),
    })
}

/// The number of points of a formula in the variable `x`, or in `x` and the next on the zeros of `curve`.
///
/// That is `q*y - h`, with q of degree at most 1 in `x`. `None` if q is 0 and the zeros are not one line.
pub(super) fn count(formula: &Formula, curve: Option<&Poly>, x: usize, cx: &Context) -> Result<Option<Solutions>> {
    let mut parts = vec![formula.clone()];
    if let Some(curve) = curve {
        let y = x + 1;
        let (q, h) = (curve.coefficient(y, 1), -&curve.coefficient(y, 0));
        let line = if q.is_zero() { &h } else { &q };
        if line.is_zero() || line.degree(x) > 1 {
            return Ok(None);
        }
        let on_graph = |p: &Poly| {
            let cleared = p.substitute_fraction(y, &h, &q, cx)?;
            cleared.mul(&q.pow(p.degree(y) % 2, cx)?, cx)
        };
        let graph = formula.map_atoms(|atom| Ok(Formula::atom(&on_graph(atom.polynomial())?, atom.signs())))?;
        parts = vec![Formula::all([Formula::atom(&q, Signs::NONZERO), graph])];
        if let Some(root) = root_of_linear(line, x) {
            let vertical = Formula::all([formula.clone(), Formula::atom(curve, Signs::ZERO)]);
            let on_line = |p: &Poly| p.specialize(&[(x, root.clone())], cx);
            parts.push(vertical.map_atoms(|atom| Ok(Formula::atom(&on_line(atom.polynomial())?, atom.signs())))?);
        }
    }
    let found = parts.iter().map(|part| Points::of(part, cx)).collect::<Result<Vec<_>>>()?;
    let finite = Solutions::Finite(found.iter().map(|own| own.roots).sum());
    Ok(Some(if found.iter().any(|own| own.are_infinite) { Solutions::Infinite } else { finite }))
}

fn root_of_linear(p: &Poly, v: usize) -> Option<BigRational> {
    let [constant, slope] = [0, 1].map(|e| p.coefficient(v, e).leading_coefficient().clone());
    constant.ratio(&slope).filter(|_| p.degree(v) == 1).map(|ratio| -ratio)
}

/// Values of so many parameters: small ones, and on lines through those the rational zeros of each polynomial of a
/// boundary, with points just beside them.
pub(super) fn values(
    parameters: usize,
    boundary: &[Poly],
    random: &mut Random,
    cx: &Context,
) -> Result<Vec<Vec<BigRational>>> {
    let mut points = Vec::new();
    for round in 0..8 {
        let mut draw = |_| {
            BigRational::new((random.below(5 + 2 * round) as i64 - 2 - round as i64).into(), (1 + round / 4).into())
        };
        let (point, free): (Vec<_>, _) = ((0..parameters).map(&mut draw).collect(), round as usize % parameters);
        let others: Vec<_> = point.iter().cloned().enumerate().filter(|own| own.0 != free).collect();
        for p in boundary {
            let factors = p.specialize(&others, cx)?.factor(cx)?;
            for root in factors.distinct().filter_map(|factor| root_of_linear(factor, free)) {
                let beside = &root + BigRational::new(if round % 4 < 2 { 1 } else { -1 }.into(), 64.into());
                points.extend([root, beside].map(|value| [&point[..free], &[value], &point[free + 1..]].concat()));
            }
        }
        points.push(point);
    }
    points.sort();
    points.dedup();
    Ok(points)
}
