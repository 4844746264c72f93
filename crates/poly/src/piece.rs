//! Equations and inequations as given, before any solving.

use num_rational::BigRational;

use crate::{Context, Error, Poly, Result};

/// The points where every equation vanishes and no inequation does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Piece {
    /// The polynomials that are 0.
    pub equations: Vec<Poly>,
    /// The polynomials that are not 0.
    pub inequations: Vec<Poly>,
}

impl Piece {
    /// The piece of these relations.
    pub fn new(equations: Vec<Poly>, inequations: Vec<Poly>) -> Self {
        Self { equations, inequations }
    }

    /// The equations, then the inequations.
    pub fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        self.equations.iter().chain(&self.inequations)
    }

    /// The piece with `change` applied to every polynomial.
    pub(crate) fn map(&self, mut change: impl FnMut(&Poly) -> Result<Poly>) -> Result<Self> {
        let mut all = |polys: &[Poly]| polys.iter().map(&mut change).collect::<Result<Vec<_>>>();
        Ok(Self::new(all(&self.equations)?, all(&self.inequations)?))
    }

    /// Whether the piece holds the point whose coordinate for the variable `v` is `point[v]`.
    ///
    /// So the **smallest** variable comes first, which is the reverse of [`Ring::names`](crate::Ring::names) and of
    /// `ConstructibleSet::contains`. The crate `ctd-solver` takes points by name.
    ///
    /// Fails as [`Error::Invalid`] if the point lacks a coordinate, or the characteristic divides a denominator.
    pub fn contains(&self, point: &[BigRational], cx: &Context) -> Result<bool> {
        if self.polynomials().any(|p| p.main_variable() >= Some(point.len())) {
            return Err(Error::Invalid("the point lacks a coordinate".into()));
        }
        let values: Vec<_> = point.iter().cloned().enumerate().rev().collect();
        for (polys, vanish) in [(&self.equations, true), (&self.inequations, false)] {
            for p in polys {
                if p.specialize(&values, cx)?.is_zero() != vanish {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
