//! Real sets, their comparisons, and the truth of sentences.

use ctd_cad::Witness as Found;
use ctd_formula::{Formula, RealPiece, RealSystem};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Piece, Result, Ring, Var};

use super::points::{point_piece, rational_point};
use super::{RealSet, Scope};
use crate::answer::Answer;
use crate::body::{Body, Region, Sentence, Witness};

/// The real set of these pieces in `ring`, as they are.
pub fn real_union(ring: &Ring, pieces: Vec<RealPiece>) -> Result<Answer> {
    RealSystem::new(ring.clone(), 0, RealPiece::default())?;
    ring.check(pieces.iter().flat_map(RealPiece::polynomials))?;
    Ok(Answer::plain(ring, Body::RealSet(RealSet { pieces, scope: Scope::default() })))
}

/// The verdict yes if neither formula in `ring` has a real point, and otherwise no, with the two sets as its witness.
pub fn real_comparison(ring: &Ring, missing: &Formula, extra: &Formula, reason: &str, cx: &Context) -> Result<Answer> {
    ring.check(missing.polynomials().iter().chain(&extra.polynomials()))?;
    Ok(Answer::plain(ring, Body::Verdict(Witness::of_real([missing, extra], ring.variable_count(), reason, cx)?)))
}

impl Witness {
    /// The points of formulas in the smallest `variables`, which are missing and extra; `None` if there are none. A
    /// set that is dear to describe is shown by one of its points.
    pub(crate) fn of_real(sets: [&Formula; 2], variables: usize, reason: &str, cx: &Context) -> Result<Option<Self>> {
        let (mut pieces, mut point) = ([Vec::new(), Vec::new()], None);
        for (place, formula) in sets.into_iter().enumerate() {
            let Some(mut found) = ctd_cad::satisfy(formula, cx)? else { continue };
            pieces[place] = match cx.prove(|cx| ctd_cad::eliminate(formula, cx))? {
                Some(all) => all,
                None => vec![point_piece(&mut found, 0..variables, cx)?],
            };
            if point.is_none() {
                point = rational_point(&mut found, formula, variables, cx)?.map(|values| (values, place == 0));
            }
        }
        let differ = pieces.iter().any(|own| !own.is_empty());
        Ok(differ.then(|| Self { real: Some(pieces), point, ..Self::saying(reason) }))
    }
}

/// The answer that a real sentence `holds`, with a witness or a counterexample for these variables, greatest first.
pub fn real_sentence(holds: bool, example: Option<(Found, &[(Var, &str)])>, cx: &Context) -> Result<Answer> {
    let example = example.map(|(mut found, named)| {
        let ring = Ring::new(named.iter().map(|&(_, name)| name), Field::RATIONALS)?;
        Ok::<_, Error>((ring, point_piece(&mut found, named.iter().rev().map(|&(v, _)| v), cx)?))
    });
    let set = real_union(&Ring::new([""; 0], Field::RATIONALS)?, Vec::from_iter(holds.then(RealPiece::default)))?;
    Ok(Answer { sentence: Some(Sentence { example: example.transpose()? }), ..set })
}

/// Likewise over an algebraic closure, where each point of a piece in the outer variables is an example.
pub fn complex_sentence(field: Field, holds: bool, example: Option<(Ring, Piece)>) -> Result<Answer> {
    example.iter().try_for_each(|(ring, piece)| ring.check(piece.polynomials()))?;
    let body = Body::Set(Region::of(Vec::from_iter(holds.then(Piece::default))));
    let sentence = Sentence { example: example.map(|(ring, piece)| (ring, piece.into())) };
    Ok(Answer { sentence: Some(sentence), ..Answer::plain(&Ring::new([""; 0], field)?, body) })
}
