//! The operations of the TRIADE algorithm, as exact partitions: Intersect, Regularize, GCD and Extend.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result};

use crate::triade::regularize::Probe;
use crate::values::system::check_field;
use crate::{Branch, RegularSystem, Search};

/// What a polynomial is modulo the saturated ideal of a chain that needs no more splitting for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Regularity {
    /// It lies in the ideal.
    Zero,
    /// It is no zero divisor: it vanishes on no component.
    Regular,
}

impl RegularSystem {
    /// Disjoint regular systems whose union is the part of this one that lies in `piece`.
    pub fn restrict(&self, piece: &Piece, cx: &Context) -> Result<Vec<Self>> {
        check_field(self.polynomials().chain(piece.polynomials()))?;
        cx.run(|cx| Search::default().systems(vec![Branch::from(self).with_piece(piece, cx)?], cx))
    }

    /// Disjoint regular systems whose union is the part of this one where `p` vanishes.
    pub fn intersect(&self, p: &Poly, cx: &Context) -> Result<Vec<Self>> {
        self.restrict(&Piece::new(vec![p.clone()], Vec::new()), cx)
    }

    /// Disjoint regular systems whose union is the part of this one where `h` does not vanish.
    pub fn exclude(&self, h: &Poly, cx: &Context) -> Result<Vec<Self>> {
        self.restrict(&Piece::new(Vec::new(), vec![h.clone()]), cx)
    }

    /// A partition into systems modulo each of which `p` is zero or regular.
    pub fn regularize(&self, p: &Poly, cx: &Context) -> Result<Vec<(Self, Regularity)>> {
        check_field(self.polynomials().chain([p]))?;
        let (search, mut pending, mut parts) = (Search::default(), vec![self.clone()], Vec::new());
        while let Some(system) = pending.pop() {
            match system.chain.probe(p, &search, cx)? {
                Probe::Zero => parts.push((system, Regularity::Zero)),
                Probe::Regular => parts.push((system, Regularity::Regular)),
                Probe::Split(factor) => {
                    pending.extend(search.systems(Branch::from(&system).split(&factor, cx)?, cx)?.into_iter().rev());
                }
            }
        }
        Ok(parts)
    }

    /// A partition of the points where neither initial vanishes, with the gcd of `p` and `q` on each part.
    ///
    /// At every point of its part, that polynomial keeps its degree and is a gcd in the main variable. Fails as
    /// [`Error::Invalid`] unless `p` and `q` have one main variable, greater than any of this system.
    pub fn gcd(&self, p: &Poly, q: &Poly, cx: &Context) -> Result<Vec<(Self, Poly)>> {
        check_field(self.polynomials().chain([p, q]))?;
        let top = self.polynomials().filter_map(Poly::main_variable).max();
        let Some(v) = p.main_variable().filter(|&v| Some(v) == q.main_variable() && Some(v) > top) else {
            return Err(Error::Invalid("a gcd needs one main variable, above the system".into()));
        };
        let lesser = if p.degree(v) < q.degree(v) { p } else { q };
        let mut relations = Piece::new(Vec::new(), vec![p.initial(), q.initial()]);
        let mut parts = Vec::new();
        for gcd in p.subresultants(q, v, cx)?.regular().iter().chain([lesser]) {
            let principal = gcd.coefficient(v, gcd.degree(v));
            relations.inequations.push(principal);
            parts.extend(self.restrict(&relations, cx)?.into_iter().map(|system| (system, gcd.clone())));
            relations.equations.extend(relations.inequations.pop());
        }
        Ok(parts)
    }
}

/// Disjoint regular systems whose union is the quasi-component of a triangular set, regular or not: the points
/// where its equations vanish and none of their initials does.
///
/// Fails as [`Error::Invalid`] unless the equations are a triangular set.
pub fn extend(equations: impl IntoIterator<Item = Poly>, cx: &Context) -> Result<Vec<RegularSystem>> {
    let equations = crate::values::chain::triangular(equations)?;
    let initials = equations.iter().map(Poly::initial).collect();
    RegularSystem::default().restrict(&Piece::new(equations, initials), cx)
}
