//! A real answer at given values of its parameters.

use ctd::Solutions;
use ctd_classify::Classification;
use ctd_formula::{Formula, RealPiece};
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Field, Result, Ring};

use super::{RealCases, RealCell, listed};
use crate::answer::Answer;
use crate::at::point_piece;
use crate::body::{At, Body};

impl RealCases {
    /// What the cases in `ring` say at values that are solved, greatest parameter first.
    pub(crate) fn at(&self, ring: &Ring, values: &[BigRational], digits: usize, cx: &Context) -> Result<At> {
        let rising: Vec<_> = values.iter().rev().cloned().collect();
        let inside = self.cells.iter().map(|cell| Formula::union(&cell.region).holds(&rising, cx));
        let cell = inside.collect::<Result<Vec<_>>>()?.iter().position(|&inside| inside);
        let cell = cell.ok_or_else(|| Error::Invalid("no cell holds these values, so the answer is wrong".into()))?;
        let RealCell { solutions, chains, .. } = &self.cells[cell];
        let mut at = At { number: Some(*solutions), ..At::new(values, cell) };
        if !self.has_chains {
            return Ok(at);
        }
        let special = chains.iter().map(|chain| specialize(chain, values, cx)).collect::<Result<Vec<_>>>()?;
        let special: Vec<RealPiece> = special.into_iter().filter(|own| own.formula().truth() != Some(false)).collect();
        at.points = match self.known(digits) {
            known @ Some(_) => known,
            _ if *solutions == Solutions::Infinite => None,
            _ => {
                let unknowns = Ring::new(ring.names().take(ring.variable_count() - values.len()), Field::RATIONALS)?;
                let lowered = special.iter().map(|own| own.map(|p| Ok(p.rename(|v| v - values.len()))));
                listed(&lowered.collect::<Result<Vec<_>>>()?, &unknowns, digits, cx)?.map(|(points, _)| points)
            }
        };
        at.real_chains = Some(special);
        Ok(at)
    }
}

/// The conditions that are left once the smallest variables have these values, greatest first.
pub(crate) fn specialize(piece: &RealPiece, values: &[BigRational], cx: &Context) -> Result<RealPiece> {
    let values: Vec<_> = values.iter().rev().cloned().enumerate().collect();
    Ok(piece.map(|p| p.specialize(&values, cx))?.atoms().filter(|atom| atom.truth() != Some(true)).collect())
}

/// The real cases of `known`, and one more for a value that they leave unsolved, greatest parameter first. What was
/// `found` is about the system with these values put in.
pub fn at_one_real_value(
    known: &Answer,
    values: &[BigRational],
    found: &Classification,
    cx: &Context,
) -> Result<Answer> {
    let (mut answer, point) = (known.clone(), RealPiece::from(point_piece(Field::RATIONALS, values)));
    let (Body::RealCases(cases), [own]) = (&mut answer.body, &found.cells[..]) else {
        return Err(Error::Internal("a system without parameters has not one case"));
    };
    let chains = own.chains.iter().map(|chain| chain.map(|p| Ok(p.rename(|v| v + values.len()))));
    let (solutions, chains, sample) = (own.solutions, chains.collect::<Result<_>>()?, Some(values.to_vec()));
    let cell = RealCell { region: vec![point.clone()], solutions, chains, sample, may_be_empty: false };
    match cases.cells.iter_mut().find(|other| other.solutions == cell.solutions && other.chains == cell.chains) {
        Some(other) => other.join(cell),
        None => cases.cells.push(cell),
    }
    let rising: Vec<_> = values.iter().rev().cloned().collect();
    for piece in std::mem::take(&mut cases.scope.unsolved) {
        if piece.contains(&rising, cx)? {
            cases.scope.unsolved.extend(point.atoms().map(|atom| piece.meet(&RealPiece::from_iter([!atom]))));
        } else {
            cases.scope.unsolved.push(piece);
        }
    }
    Ok(answer)
}
