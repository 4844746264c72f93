//! Relations that hold together.

use std::fmt;

use ctd_formula::RealPiece;
use ctd_output::internal;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Ring};

use crate::polynomial::Polynomial;

/// The points where every equation vanishes and no inequation does: a chain, or a part of a [`Set`](crate::Set).
/// A real one may have inequalities too.
///
/// It displays on one line, as in `x = -c/b, b != 0`. A piece with no relation displays as `0 = 0`.
#[derive(Clone, PartialEq, Eq)]
pub struct Piece {
    ring: Ring,
    parameters: usize,
    relations: RealPiece,
    is_real: bool,
}

impl Piece {
    pub(crate) fn new(ring: &Ring, parameters: usize, relations: &ctd_poly::Piece) -> Self {
        Self { ring: ring.clone(), parameters, relations: relations.clone().into(), is_real: false }
    }

    pub(crate) fn real(ring: &Ring, parameters: usize, relations: &RealPiece) -> Self {
        Self { ring: ring.clone(), parameters, relations: relations.clone(), is_real: true }
    }

    pub(crate) fn real_list(ring: &Ring, parameters: usize, pieces: &[RealPiece]) -> Vec<Self> {
        pieces.iter().map(|piece| Self::real(ring, parameters, piece)).collect()
    }

    pub(crate) fn list(ring: &Ring, parameters: usize, pieces: &[ctd_poly::Piece]) -> Vec<Self> {
        pieces.iter().map(|piece| Self::new(ring, parameters, piece)).collect()
    }

    /// The polynomials that are 0. In a chain, the one with the greatest main variable is first.
    pub fn equations(&self) -> Vec<Polynomial> {
        Polynomial::list(&self.ring, self.parameters, &self.relations.equations)
    }

    /// The polynomials that are not 0.
    pub fn inequations(&self) -> Vec<Polynomial> {
        Polynomial::list(&self.ring, self.parameters, &self.relations.inequations)
    }

    /// The polynomials that are above 0.
    pub fn positive(&self) -> Vec<Polynomial> {
        Polynomial::list(&self.ring, self.parameters, &self.relations.positive)
    }

    /// The polynomials that are not below 0.
    pub fn nonnegative(&self) -> Vec<Polynomial> {
        Polynomial::list(&self.ring, self.parameters, &self.relations.nonnegative)
    }

    /// The relations as they are, with nothing factored or isolated.
    pub(crate) fn plain(&self) -> Vec<String> {
        let lists =
            [("=", self.equations()), ("!=", self.inequations()), (">", self.positive()), (">=", self.nonnegative())];
        lists.into_iter().flat_map(|(sign, list)| list.into_iter().map(move |p| format!("{p} {sign} 0"))).collect()
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { ring, parameters, relations, is_real } = self;
        let complex = ctd_poly::Piece::new(relations.equations.clone(), relations.inequations.clone());
        let worked = Context::new().run(|cx| match is_real {
            true => internal::real_relations(ring, *parameters, relations, cx),
            false => internal::relations(ring, *parameters, &complex, cx),
        });
        let relations = worked.unwrap_or_else(|_| self.plain());
        if relations.is_empty() { f.write_str("0 = 0") } else { f.write_str(&relations.join(", ")) }
    }
}

impl fmt::Debug for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Piece({})", self.plain().join(", "))
    }
}
