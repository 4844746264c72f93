//! Relations that hold together.

use std::fmt;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Ring};

use crate::polynomial::Polynomial;

/// The points where every equation vanishes and no inequation does: a chain, or a part of a [`Set`](crate::Set).
///
/// It displays on one line, as in `x = -c/b, b != 0`. A piece with no relation displays as `0 = 0`.
#[derive(Clone, PartialEq, Eq)]
pub struct Piece {
    ring: Ring,
    parameters: usize,
    relations: ctd_poly::Piece,
}

impl Piece {
    pub(crate) fn new(ring: &Ring, parameters: usize, relations: &ctd_poly::Piece) -> Self {
        Self { ring: ring.clone(), parameters, relations: relations.clone() }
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

    /// The relations as they are, with nothing factored or isolated.
    fn plain(&self) -> Vec<String> {
        let equations = self.equations().into_iter().map(|p| format!("{p} = 0"));
        equations.chain(self.inequations().into_iter().map(|p| format!("{p} != 0"))).collect()
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let worked =
            Context::new().run(|cx| ctd_output::internal::relations(&self.ring, self.parameters, &self.relations, cx));
        let relations = worked.unwrap_or_else(|_| self.plain());
        if relations.is_empty() { f.write_str("0 = 0") } else { f.write_str(&relations.join(", ")) }
    }
}

impl fmt::Debug for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Piece({})", self.plain().join(", "))
    }
}
