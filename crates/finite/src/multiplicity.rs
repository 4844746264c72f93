//! Lower bounds on the multiplicities of known solutions.

use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Poly, Result};

use crate::component::{Component, image, univariate};
use crate::lifting::Images;
use crate::shape::Shape;
use crate::word::univariate::padded;
use crate::word::{Prime, Primes};

/// At most the total multiplicity of the solutions `numerators / denominator` at the simple roots of `eliminant`,
/// which are the values of `form` there.
///
/// That is the degree of the equations together with powers of those of the points. It is exact if the `exponent` is
/// one to which the ideal of each point lies in the local ideal.
pub(crate) fn weight(
    equations: &[Poly],
    [eliminant, denominator]: [&Poly; 2],
    numerators: &[Poly],
    form: &[i64],
    exponent: u32,
    cx: &Context,
) -> Result<usize> {
    if exponent <= 1 {
        return Ok(eliminant.main_degree() as usize);
    }
    let field = eliminant.field();
    let (mut link, mut radical) = (Poly::variable(field, 0), vec![eliminant.clone()]);
    for (v, (g, &c)) in numerators.iter().zip(form).enumerate() {
        let x = Poly::variable(field, v + 1);
        link = &link - &x.scale(&c.into());
        radical.push(&x.mul(denominator, cx)? - g);
    }
    let mut generators: Vec<Poly> = equations.iter().map(|p| p.rename(|v| v + 1)).chain([link]).collect();
    let degree = |ideal: &Ideal| Ok(ideal.degree(form.len() + 1, cx)?.and_then(|n| n.to_i64()).unwrap_or(0) as usize);
    // The basis has lower degrees than Kronecker's form.
    for p in Ideal::new(field, &radical, cx)?.basis() {
        generators.push(p.pow(exponent, cx)?);
    }
    degree(&Ideal::new(field, &generators, cx)?)
}

/// Whether the equations have a solution modulo this power of the eliminant of a component, which passes through its
/// points and at which the form is still `t`. The multiplicity of each point is then at least the exponent.
///
/// `shape` gives the images from which that solution is lifted. It costs far less than a basis over the rationals.
pub(crate) fn has_arc(
    equations: &[Poly],
    own: &Component,
    exponent: u32,
    shape: impl Fn(Prime, &Context) -> Result<Option<Shape>> + Sync,
    cx: &Context,
) -> Result<bool> {
    let (eliminant, field) = (own.eliminant(), Field::RATIONALS);
    let (modulus, slope) = (eliminant.pow(exponent, cx)?, eliminant.derivative(0).pow(2 * exponent - 1, cx)?);
    let (degree, mut primes, mut images, mut misses) =
        (modulus.main_degree() as usize, Primes::default(), Images::default(), 0);
    let row = |&prime: &Prime, cx: &Context| {
        let f = image(&modulus, prime);
        let Some(shape) = shape(prime, cx)?.filter(|shape| f.len() > degree && shape.exponent(&f) > 0) else {
            return Ok(None);
        };
        let Some(mut arc) = shape.point(&f, cx)? else { return Ok(None) };
        let (scale, mut row) = (arc.ring.reduce(image(&slope, prime)), vec![1]);
        for x in arc.coordinates() {
            row.extend(padded(arc.ring.mul(x, &scale, cx)?, degree));
        }
        Ok(arc.satisfies(equations, cx)?.then_some(row))
    };
    let row = loop {
        let batch = primes.take(images.growth())?;
        for (&prime, row) in batch.iter().zip(cx.map_if(false, &batch, row)?) {
            misses += usize::from(row.is_none());
            row.into_iter().for_each(|row| images.push(prime, row));
        }
        if misses > 3 + images.len() / 8 {
            return Ok(false);
        } else if let Some(row) = images.lift(cx)? {
            break row;
        }
    };
    let denominator = slope.scale(&row[0]);
    let numerators: Vec<Poly> = row[1..].chunks(degree).map(|g| univariate(field, 0, g.iter().cloned())).collect();
    let start = denominator.mul(&Poly::variable(field, 0), cx)?;
    let link = numerators.iter().zip(&own.form).fold(start, |rest, (g, &c)| &rest - &g.scale(&c.into()));
    let values = cx.map(equations, |p, cx| cleared(p, &numerators, &denominator, cx))?;
    let vanish = cx.map(values.iter().chain([&link]), |value, cx| Ok(value.divide(&modulus, cx)?.is_some()))?;
    Ok(!denominator.is_zero() && !vanish.contains(&false) && own.has_coordinates(&numerators, &denominator, cx)?)
}

/// `p` at `numerators / denominator`, times the denominator to its degree.
fn cleared(p: &Poly, numerators: &[Poly], denominator: &Poly, cx: &Context) -> Result<Poly> {
    let mut forms = vec![Poly::zero(p.field()); p.total_degree() as usize + 1];
    for term in p.terms() {
        let mut powers = term.exponents().map(|(v, e)| numerators[v].pow(e, cx));
        let product = powers.try_fold(Poly::one(p.field()), |product, power| product.mul(&power?, cx))?;
        let form = &mut forms[term.total_degree() as usize];
        *form = &*form + &product.scale(term.coefficient());
    }
    forms.iter().try_fold(Poly::zero(p.field()), |sum, form| Ok(&sum.mul(denominator, cx)? + form))
}
