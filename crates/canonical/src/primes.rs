//! Minimal primes: splitting by factors, then the reduction to dimension zero of Gianni, Trager and Zacharias.

use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Poly, Result};

use crate::fibre::Fibre;
use crate::variety::{Prime, Variety, any, height, ideals, minimal};

/// The minimal primes of `ideal` over the rationals, by falling dimension and then by basis.
///
/// The unit ideal has none. Fails as [`Error::Unsupported`] over a prime field.
///
/// ```
/// use ctd_canonical::{Ideal, minimal_primes};
/// use ctd_poly::{Context, Field, Ring};
///
/// // Both equations are irreducible, but the second splits once the first holds.
/// let (ring, cx) = (Ring::new(["x", "y", "t"], Field::RATIONALS)?, Context::new());
/// let ideal = Ideal::new(ring.field(), &[ring.parse("y^2 - 2")?, ring.parse("x^2 - 2*t^2")?], &cx)?;
/// let primes = minimal_primes(&ideal, &cx)?;
/// assert_eq!(primes.len(), 2);
/// assert!(primes[0].contains(&ring.parse("x - y*t")?, &cx)? != primes[1].contains(&ring.parse("x - y*t")?, &cx)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn minimal_primes(ideal: &Ideal, cx: &Context) -> Result<Vec<Ideal>> {
    primes_of(ideal, cx).map(ideals)
}

/// The ideal of all polynomials that vanish on the zeros of `ideal`.
///
/// Fails as [`Error::Unsupported`] over a prime field.
pub fn radical(ideal: &Ideal, cx: &Context) -> Result<Ideal> {
    Ok(Variety::new(primes_of(ideal, cx)?, cx)?.ideal)
}

pub(crate) fn primes_of(ideal: &Ideal, cx: &Context) -> Result<Vec<Prime>> {
    check_field(ideal.field())?;
    cx.stage("minimal primes", || components(ideal.clone(), ideal.basis().len(), &[], cx))
}

/// The components on which none of `nonzero` vanishes, given that their codimension is at most `max_height`.
pub(crate) fn components(ideal: Ideal, max_height: usize, nonzero: &[Poly], cx: &Context) -> Result<Vec<Prime>> {
    decompose(Branch { ideal, equations: Vec::new(), nonzero: nonzero.to_vec() }, max_height, cx)
}

pub(crate) fn check_field(field: Field) -> Result<()> {
    match field.characteristic() {
        0 => Ok(()),
        p => Err(Error::Unsupported(format!(
            "closures and canonical forms need characteristic 0: their prime decomposition relies on separable \
             extensions and an infinite field, which characteristic {p} does not give"
        ))),
    }
}

/// The components of the zeros of `equations` on `prime` on which none of `nonzero` vanishes, in rising order.
pub(crate) fn section(prime: &Prime, equations: &[Poly], nonzero: &[Poly], cx: &Context) -> Result<Vec<Prime>> {
    let whole = Branch { ideal: prime.ideal.clone(), equations: equations.to_vec(), nonzero: nonzero.to_vec() };
    decompose(whole, prime.height + equations.len(), cx)
}

/// A part of the zero set that is still to be decomposed.
struct Branch {
    ideal: Ideal,
    /// Further generators.
    equations: Vec<Poly>,
    /// Components on which one of these vanishes are unwanted, or are found by another branch.
    nonzero: Vec<Poly>,
}

/// `max_height` bounds the codimension of the components; by Krull's theorem the number of equations does.
fn decompose(whole: Branch, max_height: usize, cx: &Context) -> Result<Vec<Prime>> {
    let unwanted = whole.nonzero.clone();
    let (mut pending, mut found) = (vec![whole], Vec::<Prime>::new());
    while let Some(Branch { ideal, mut equations, mut nonzero }) = pending.pop() {
        cx.check()?;
        if let Some((place, factors)) = reducible(&equations, cx)? {
            equations.remove(place);
            split(&ideal, &equations, factors, nonzero, &mut pending);
            continue;
        }
        let ideal = if equations.is_empty() { ideal } else { ideal.extend(&equations, cx)? };
        let Some(height) = height(&ideal, cx)?.filter(|&height| height <= max_height) else { continue };
        if any(&nonzero, |h| ideal.contains(h, cx))?
            || any(&found, |prime| Ok(prime.height <= height && ideal.contains_ideal(&prime.ideal, cx)?))?
        {
            continue;
        }
        // A proper factor of an element of a reduced basis is not in the ideal, so every branch is larger.
        if let Some((_, factors)) = reducible(ideal.basis(), cx)? {
            split(&ideal, &[], factors, nonzero, &mut pending);
        } else if is_graph_over_hypersurface(ideal.basis()) {
            found.push(Prime { height, ideal });
        } else {
            let (fibre, mut unmixed) = (Fibre::of(&ideal, cx)?, ideal);
            for h in fibre.denominators(cx)? {
                let saturated = unmixed.saturate(std::slice::from_ref(&h), cx)?;
                if saturated != unmixed {
                    pending.push(Branch { ideal: unmixed, equations: vec![h.clone()], nonzero: nonzero.clone() });
                }
                nonzero.push(h);
                unmixed = saturated;
            }
            found.extend(fibre.primes(unmixed, cx)?.into_iter().map(|ideal| Prime { height, ideal }));
        }
    }
    let mut wanted = Vec::new();
    for prime in found {
        if !any(&unwanted, |h| prime.ideal.contains(h, cx))? {
            wanted.push(prime);
        }
    }
    minimal(wanted, cx)
}

/// The place and the distinct factors of the first polynomial that is a product or a power.
fn reducible(polys: &[Poly], cx: &Context) -> Result<Option<(usize, Vec<Poly>)>> {
    for (place, p) in polys.iter().enumerate() {
        let factorization = p.factor(cx)?;
        if !matches!(factorization.factors(), [] | [(_, 1)]) {
            return Ok(Some((place, factorization.distinct().cloned().collect())));
        }
    }
    Ok(None)
}

/// Adds a branch for each factor, in which the earlier factors do not vanish. The first is taken up first.
fn split(ideal: &Ideal, equations: &[Poly], factors: Vec<Poly>, nonzero: Vec<Poly>, pending: &mut Vec<Branch>) {
    pending.extend((0..factors.len()).rev().map(|i| Branch {
        ideal: ideal.clone(),
        equations: [equations, &factors[i..=i]].concat(),
        nonzero: [&nonzero, &factors[..i]].concat(),
    }));
}

/// Whether all of the polynomials but one give a variable of their own as a polynomial in the others.
///
/// The quotient ring is then that of the remaining polynomial, and a domain if that is irreducible.
fn is_graph_over_hypersurface(basis: &[Poly]) -> bool {
    let mut occurrences: Vec<_> = basis.iter().flat_map(Poly::degrees).map(|(v, _)| v).collect();
    occurrences.sort_unstable();
    let is_private = |v| occurrences.get(occurrences.partition_point(|&w| w < v) + 1) != Some(&v);
    let defines = |g: &Poly| g.degrees().any(|(v, e)| e == 1 && is_private(v) && g.coefficient(v, 1).is_constant());
    basis.iter().filter(|g| !defines(g)).count() <= 1
}
