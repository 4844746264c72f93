//! A piece that has a point, held as a saturated ideal.

use std::slice::from_ref;

use ctd_ideal::Ideal;
use ctd_poly::{Context, Field, Piece, Poly, Result};

use crate::pieces::{factors, is_plainly_empty};
use crate::point::lexicographic_basis;

/// The zeros of a proper ideal where no inequation vanishes. The ideal is saturated by them, so these are dense.
#[derive(Clone)]
pub(super) struct Locus {
    ideal: Ideal,
    inequations: Vec<Poly>,
}

impl Locus {
    pub(super) fn everything(field: Field) -> Self {
        Self { ideal: Ideal::zero(field), inequations: Vec::new() }
    }

    pub(super) fn ideal(&self) -> &Ideal {
        &self.ideal
    }

    pub(super) fn inequations(&self) -> &[Poly] {
        &self.inequations
    }

    /// The part in `piece`, unless it is empty.
    pub(super) fn restrict(&self, piece: &Piece, cx: &Context) -> Result<Option<Self>> {
        cx.check()?;
        if is_plainly_empty(piece) {
            return Ok(None);
        }
        let mut new = factors(&piece.inequations, cx)?;
        new.retain(|h| !self.inequations.contains(h));
        let inequations = [&self.inequations[..], &new].concat();
        let ideal =
            if piece.equations.is_empty() { self.ideal.clone() } else { self.ideal.extend(&piece.equations, cx)? };
        let ideal = ideal.saturate(if ideal == self.ideal { &new } else { &inequations }, cx)?;
        Ok((!ideal.is_unit()).then_some(Self { ideal, inequations }))
    }

    pub(super) fn to_piece(&self) -> Piece {
        Piece::new(self.ideal.basis().to_vec(), self.inequations.clone())
    }

    /// The piece with square-free equations, and without the inequations that vanish nowhere on them.
    pub(super) fn describe(&self, cx: &Context) -> Result<Piece> {
        let (field, mut ideal) = (self.ideal.field(), self.ideal.clone());
        loop {
            let square_free = ideal.basis().iter().map(|g| Poly::product(field, &factors([g], cx)?, cx));
            let wider = ideal.extend(&square_free.collect::<Result<Vec<_>>>()?, cx)?;
            if std::mem::replace(&mut ideal, wider) == ideal {
                break;
            }
        }
        let mut inequations = Vec::new();
        for h in &self.inequations {
            if !ideal.extend(from_ref(h), cx)?.is_unit() {
                inequations.push(ideal.normal_form(h, cx)?.0);
            }
        }
        // A lexicographic basis reads like a chain, unless it is the longer.
        let short = lexicographic_basis(ideal.basis(), cx)?.filter(|basis| basis.len() <= ideal.basis().len());
        let equations = short.as_deref().unwrap_or(ideal.basis()).iter().rev().map(Poly::normalized).collect();
        Ok(Piece::new(equations, factors(&inequations, cx)?))
    }
}
