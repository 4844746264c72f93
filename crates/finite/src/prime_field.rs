//! The chains over a prime field, where the first basis is the true one and nothing is lifted.

use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Int, Poly, Result};

use crate::component::{image, univariate};
use crate::image::Image;
use crate::multiplicity::weight;
use crate::shape::Shape;
use crate::tower::{equation, levels};
use crate::word::Prime;

/// The random forms that are tried.
const FORMS: usize = 3;

/// Square-free chains with exactly the solutions, if a linear form is found that separates them.
pub(crate) fn chains(mut system: Image, cx: &Context) -> Result<Option<Vec<Vec<Poly>>>> {
    let prime = system.basis.prime;
    let (size, mut random) = (system.staircase.len(), Random::new(0));
    if size == 0 {
        return Ok(Some(Vec::new()));
    }
    let (_, shape) = system.own_shape(&mut random, cx)?;
    if shape.degree() == size {
        return own_chains(&shape, cx);
    }
    for _ in 0..FORMS {
        let (form, shape) = system.general_shape(&mut random, cx)?;
        // The points of an irreducible factor are conjugate, and so have a triangular set.
        let factors = in_smallest(prime, &shape.minimal).factor(cx)?;
        if shape.degree() == size || is_complete(&system, &form, &shape, factors.factors(), cx)? {
            return Ok(cx.map(factors.distinct(), |factor, cx| chain(&shape, factor, cx))?.into_iter().collect());
        }
    }
    Ok(None)
}

fn in_smallest(prime: Prime, a: &[u32]) -> Poly {
    univariate(prime.field(), 0, a.iter().map(|&c| Int::from(c)))
}

/// The chains of a shape in which the smallest variable generates the quotient.
fn own_chains(shape: &Shape, cx: &Context) -> Result<Option<Vec<Vec<Poly>>>> {
    let (prime, mut chains) = (shape.prime, Vec::new());
    for factor in in_smallest(prime, &shape.minimal).split(cx)?.distinct() {
        let Some(point) = shape.point(&image(factor, prime), cx)? else { return Ok(None) };
        let linear = |(v, x)| &Poly::variable(prime.field(), v) - &in_smallest(prime, x);
        let mut chain: Vec<Poly> = point.coordinates().enumerate().map(linear).collect();
        chain[0] = factor.clone();
        chain.reverse();
        chains.push(chain);
    }
    Ok(Some(chains))
}

/// The chain of the points at an irreducible factor.
fn chain(shape: &Shape, factor: &Poly, cx: &Context) -> Result<Option<Vec<Poly>>> {
    let Some(point) = shape.point(&image(factor, shape.prime), cx)? else { return Ok(None) };
    let Some(levels) = levels(&point, cx)? else { return Ok(None) };
    let degrees: Vec<usize> = levels.iter().map(|level| level.degree).collect();
    let rows = levels.iter().map(|level| level.monic.iter().map(|&c| Int::from(c)).collect());
    Ok(Some(rows.enumerate().rev().map(|(v, row)| equation(shape.prime.field(), &degrees[..=v], row)).collect()))
}

/// Whether the points of a shape are solutions whose multiplicities add up to the dimension of the quotient.
fn is_complete(system: &Image, form: &[u32], shape: &Shape, factors: &[(Poly, u32)], cx: &Context) -> Result<bool> {
    let (prime, form) = (shape.prime, form.iter().map(|&c| c.into()).collect::<Vec<i64>>());
    let solution = |p: &Poly, cx: &Context| {
        let Some(mut point) = shape.point(&image(p, prime), cx)? else { return Ok(None) };
        Ok(point.satisfies(&system.equations, cx)?.then_some(point))
    };
    let exact = |(factor, exponent): &(Poly, u32), cx: &Context| {
        let Some(point) = solution(factor, cx)? else { return Ok(0) };
        let numerators: Vec<Poly> = point.coordinates().map(|x| in_smallest(prime, x)).collect();
        weight(&system.equations, [factor, &Poly::one(prime.field())], &numerators, &form, *exponent, cx)
    };
    // A solution modulo a power of the factor has at least that multiplicity, and mostly no more.
    let mut weights = cx.map(factors, |own, cx| match solution(&own.0.pow(own.1, cx)?, cx)? {
        Some(arc) => Ok(arc.ring.degree()),
        None => exact(own, cx),
    })?;
    for (place, own) in factors.iter().enumerate().filter(|(_, own)| own.1 > 1) {
        if weights.iter().sum::<usize>() < system.staircase.len() {
            weights[place] = exact(own, cx)?;
        }
    }
    Ok(weights.iter().sum::<usize>() == system.staircase.len() && !weights.contains(&0))
}
