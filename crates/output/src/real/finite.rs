//! The real solutions of a system without parameters that has finitely many complex ones.

use ctd::Solutions;
use ctd_finite::internal::{Component, Survey};
use ctd_formula::RealPiece;
use ctd_numeric::internal::{real_points, sorted};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Piece, Poly, Result, System};

use super::{Known, RealCases, RealCell, Scope};
use crate::answer::Answer;
use crate::body::{Body, Point};

/// Chains may take one part in so many of the work that the way through primes is expected to take.
const SPLITTING_SHARE: u64 = 64;

/// The real solutions of `system`, which are kept to so many digits; without `has_chains`, only their number.
///
/// Fails as [`Error::Invalid`] over a prime field, and as [`Error::Unsupported`] on a parameter, or on infinitely many
/// complex solutions or more than 8192.
pub fn real_solutions(system: &System, has_chains: bool, digits: usize, cx: &Context) -> Result<Answer> {
    let (relations, variables) = (system.relations(), system.ring().variable_count());
    if system.ring().field() != Field::RATIONALS {
        return Err(Error::Invalid("real solutions need the characteristic 0".into()));
    }
    if system.parameter_count() > 0 || variables == 0 {
        return Err(Error::Unsupported("this way to real solutions needs an unknown, and no parameter".into()));
    }
    let (mut chains, mut points) = (Vec::new(), Vec::new());
    let components = cx.stage("triangularize", || components(relations, variables, cx))?;
    let real = |own: &Component, cx: &Context| {
        let points = real_points(&own.eliminant(), &own.numerators(), &own.denominator(), digits, cx)?;
        (!points.is_empty()).then(|| Ok((has_chains.then(|| own.chain(cx)).transpose()?, points))).transpose()
    };
    for (chain, own) in cx.stage("values", || cx.map(&components, real))?.into_iter().flatten() {
        chains.extend(chain.map(|equations| RealPiece { equations, ..RealPiece::default() }));
        points.extend(own);
    }
    let (region, solutions) = (vec![RealPiece::default()], Solutions::Finite(points.len() as u64));
    let cell = RealCell { region, solutions, chains, sample: Some(Vec::new()), may_be_empty: false };
    let known = Known(Some((digits, sorted(points).listed().iter().map(Point::of).collect())));
    let cases = RealCases { known, ..RealCases::new(vec![cell], has_chains, Scope::default()) };
    Ok(Answer::plain(system.ring(), Body::RealCases(cases)))
}

/// The chains of all complex solutions, which must be finitely many.
pub(crate) fn finite_chains(relations: &Piece, variables: usize, cx: &Context) -> Result<Vec<Piece>> {
    let chains: Vec<Piece> = ctd::triangularize(relations, cx)?.iter().map(|system| system.to_piece()).collect();
    if chains.iter().any(|chain| chain.equations.len() < variables) {
        return Err(Error::Unsupported("there are infinitely many complex solutions".into()));
    }
    Ok(chains)
}

/// The complex solutions, as disjoint sets of conjugates.
fn components(relations: &Piece, variables: usize, cx: &Context) -> Result<Vec<Component>> {
    let is_any = |own: &Component, polys: &[Poly], vanishes: bool| {
        polys.iter().try_fold(false, |is_found, p| Ok::<_, Error>(is_found || own.annihilates(p, cx)? == vanishes))
    };
    let mut kept = Vec::new();
    // The work grows with the cube of a count, so chains get a share of it first: they may split the system.
    let survey = Survey::new(&relations.equations, variables, cx)?;
    let (work, count) =
        survey.as_ref().filter(|_| variables > 1).map_or((0, 0), |survey| (survey.work(), survey.count()));
    let share = Some(work / SPLITTING_SHARE).filter(|&share| share > cx.policy().first_work);
    let is_small = |chain: &Piece| {
        chain.equations.iter().map(|p| f64::from(p.main_degree())).product::<f64>() <= (count / 4) as f64
    };
    let early =
        share.map(|share| cx.attempt(share, |cx| finite_chains(relations, variables, cx))).transpose()?.flatten();
    let early = early.filter(|chains| chains.iter().all(is_small));
    if let Some(found) = survey.filter(|_| early.is_none()).map(|survey| survey.components(cx)).transpose()?.flatten() {
        for own in found {
            kept.extend((!is_any(&own, &relations.inequations, true)?).then_some(own));
        }
        return Ok(kept);
    }
    // The inequations of a finite chain remove none of its points, but chains may overlap.
    let chains = early.map_or_else(|| finite_chains(relations, variables, cx), Ok)?;
    let split = |chain: &Piece, cx: &Context| {
        let found =
            Survey::of_finite(&chain.equations, variables, cx)?.map(|survey| survey.components(cx)).transpose()?;
        found
            .flatten()
            .ok_or_else(|| Error::Unsupported("there are too many complex solutions to find the real ones".into()))
    };
    for (place, found) in cx.map(&chains, split)?.into_iter().enumerate() {
        for own in found {
            let is_new =
                |is_new: bool, earlier: &Piece| Ok::<_, Error>(is_new && is_any(&own, &earlier.equations, false)?);
            kept.extend(chains[..place].iter().try_fold(true, is_new)?.then_some(own));
        }
    }
    Ok(kept)
}
