//! The number of points of a piece above each point of the space without its greatest variable.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Error, Piece, Poly, Result, Var};

use crate::Solutions::{self, Finite, Infinite};
use crate::engine::{Engine, Layer};
use crate::pieces::{is_plainly_empty, off_zeros, on_zeros, part_at};

/// How much of a number is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Whether it is 0, finite or infinite.
    Finiteness,
    /// All of it.
    Number,
}

pub(crate) fn plus(a: Solutions, b: Solutions) -> Result<Solutions> {
    combine(a, b, u64::checked_add)
}

/// The product of numbers that are not 0.
pub(crate) fn times(a: Solutions, b: Solutions) -> Result<Solutions> {
    combine(a, b, u64::checked_mul)
}

fn combine(a: Solutions, b: Solutions, operation: fn(u64, u64) -> Option<u64>) -> Result<Solutions> {
    let (Finite(a), Finite(b)) = (a, b) else { return Ok(Infinite) };
    operation(a, b).map(Finite).ok_or_else(|| Error::Unsupported("a count of 2^64 or more cannot be checked".into()))
}

/// Pieces in the variables less than `v`, perhaps empty, with positive weights. At each point, the weights of those
/// that hold it add up to the number of values of `v`, the greatest variable, that complete it to a point of `piece`.
pub(crate) fn fibres(
    piece: &Piece,
    v: Var,
    precision: Precision,
    engine: &dyn Engine,
) -> Result<Vec<(Piece, Solutions)>> {
    // A variable that is only defined, by one linear equation, needs no solving.
    let (lower, upper) = part_at(&piece.equations, v);
    if matches!(&upper[..], [p] if p.degree(v) == 1 && p.initial().is_constant())
        && piece.inequations.iter().all(|h| h.degree(v) == 0)
    {
        return Ok(vec![(Piece::new(lower, piece.inequations.clone()), Finite(1))]);
    }
    let (mut pending, mut terms) = (engine.layers(piece, v)?, Vec::new());
    while let Some(Layer { mut base, equation, mut inequations }) = pending.pop() {
        engine.context().check()?;
        if is_plainly_empty(&base) || equation.as_ref().is_some_and(|p| p.degree(v) == 0) {
            continue;
        }
        match (equation, inequations.pop()) {
            (None, None) => terms.push((base, Infinite)),
            (None, Some(h)) => {
                // Unless all its coefficients vanish, an inequation takes finitely many points from a line.
                let mut coefficients: Vec<Poly> = h.coefficients(v).into_iter().map(|(_, c)| c).collect();
                coefficients.sort();
                for c in coefficients {
                    pending.push(Layer {
                        base: off_zeros(&base, &c),
                        equation: None,
                        inequations: inequations.clone(),
                    });
                    base = on_zeros(&base, &[c]);
                }
            }
            (Some(p), Some(h)) => {
                for (base, gcd) in engine.gcd(&base, &p, &h, v)? {
                    let (mut rest, mut inequations) = (p.clone(), inequations.clone());
                    if gcd.degree(v) > 0 {
                        // The quotient may still share a root with the inequation.
                        rest = p.pseudo_divide(&gcd, v, engine.context())?.0;
                        inequations.push(gcd);
                    }
                    pending.push(Layer { base, equation: Some(rest), inequations });
                }
            }
            (Some(p), None) if precision == Precision::Finiteness || p.degree(v) == 1 => terms.push((base, Finite(1))),
            (Some(p), None) => count_roots(&base, &p, v, &mut terms, &mut pending, engine)?,
        }
    }
    Ok(terms)
}

/// Adds the number of distinct roots of `p` to the `terms`, or simpler layers with as many points to `pending`.
fn count_roots(
    base: &Piece,
    p: &Poly,
    v: Var,
    terms: &mut Vec<(Piece, Solutions)>,
    pending: &mut Vec<Layer>,
    engine: &dyn Engine,
) -> Result<()> {
    let (degree, prime) = (p.degree(v), p.field().characteristic());
    for (base, gcd) in engine.gcd(base, p, &p.derivative(v), v)? {
        if gcd.degree(v) == 0 || prime == 0 || prime > degree.into() {
            terms.push((base, Finite((degree - gcd.degree(v)).into())));
        } else if gcd.degree(v) == degree {
            // The derivative vanishes, so this is a polynomial in v^p, and taking p-th powers is one to one.
            let deflated: Vec<Poly> = p.to_dense(v)?.into_iter().step_by(prime as usize).collect();
            pending.push(Layer {
                base,
                equation: Some(Poly::from_dense(p.field(), v, &deflated)),
                inequations: vec![],
            });
        } else {
            // The simple roots, and the multiple ones.
            pending.push(Layer { base: base.clone(), equation: Some(p.clone()), inequations: vec![gcd.clone()] });
            pending.push(Layer { base, equation: Some(gcd), inequations: Vec::new() });
        }
    }
    Ok(())
}
