//! The constructible set and its Boolean algebra.

use ctd_poly::{BigRational, Context, Error, Piece, Result, Ring};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Branch, Search};
use rayon::prelude::*;

use crate::difference_lr;

/// A finite union of pieces of affine space over the algebraic closure of a ring's field.
///
/// An operation on two sets fails as [`Error::Invalid`], naming the difference, unless they have the same field
/// and variables. If only the order of the variables differs, the result has that of the first.
#[derive(Clone, Debug)]
pub struct ConstructibleSet {
    ring: Ring,
    systems: Vec<RegularSystem>,
}

impl ConstructibleSet {
    /// The union of the pieces. Fails as [`Error::Invalid`] unless their polynomials belong to `ring`.
    pub fn new(ring: &Ring, pieces: &[Piece], cx: &Context) -> Result<Self> {
        ring.check(pieces.iter().flat_map(Piece::polynomials))?;
        let systems = pieces.par_iter().map(|piece| ctd_reschain::triangularize(piece, cx));
        Self::from_systems(ring, cx.stage("triangularize", || systems.collect::<Result<Vec<_>>>())?.concat())
    }

    /// The union of the systems. Fails as [`Error::Invalid`] unless their polynomials belong to `ring`.
    pub fn from_systems(ring: &Ring, systems: Vec<RegularSystem>) -> Result<Self> {
        ring.check(systems.iter().flat_map(|system| system.chain().equations().chain(system.inequations())))?;
        Ok(Self { ring: ring.clone(), systems })
    }

    /// The set with no point.
    pub fn empty(ring: &Ring) -> Self {
        Self { ring: ring.clone(), systems: Vec::new() }
    }

    /// The whole space.
    pub fn everything(ring: &Ring) -> Self {
        Self { ring: ring.clone(), systems: vec![RegularSystem::default()] }
    }

    pub(crate) fn with_systems(&self, systems: Vec<RegularSystem>) -> Self {
        Self { ring: self.ring.clone(), systems }
    }

    /// The ring of the coordinates.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Regular systems whose union is the set. For a shorter description see [`pieces`](Self::pieces).
    pub fn systems(&self) -> &[RegularSystem] {
        &self.systems
    }

    /// Whether the set has no point.
    pub fn is_empty(&self) -> bool {
        self.systems.is_empty()
    }

    /// The greatest dimension of a component; `None` for the empty set.
    pub fn dimension(&self) -> Option<usize> {
        self.systems.iter().map(|system| self.ring.variable_count() - system.chain().height()).max()
    }

    /// Whether the set holds the point with these coordinates, greatest variable first.
    ///
    /// ```
    /// # use {ctd_constructible::ConstructibleSet, ctd_poly::{BigRational, Context, Field, Piece, Ring}};
    /// let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
    /// let parabola = ConstructibleSet::new(&ring, &[Piece::new(vec![ring.parse("y - x^2")?], vec![])], &cx)?;
    /// assert!(parabola.contains(&[2, 4].map(|n| BigRational::from_integer(n.into())), &cx)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn contains(&self, point: &[BigRational], cx: &Context) -> Result<bool> {
        if point.len() != self.ring.variable_count() {
            return Err(Error::Invalid("a point needs one coordinate for each variable".into()));
        }
        let by_variable: Vec<_> = point.iter().rev().cloned().collect();
        for system in &self.systems {
            if system.to_piece().contains(&by_variable, cx)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same set in a ring with the same field and variables, in any order.
    pub fn in_ring(&self, ring: &Ring, cx: &Context) -> Result<Self> {
        if *ring == self.ring {
            return Ok(self.clone());
        }
        let rename = ring.renaming_from(&self.ring)?;
        let pieces = self.systems.iter().map(|system| system.to_piece().map(|p| Ok(p.rename(|v| rename[v]))));
        Self::new(ring, &pieces.collect::<Result<Vec<_>>>()?, cx)
    }

    /// The points in either set.
    ///
    /// ```
    /// # use {ctd_constructible::ConstructibleSet, ctd_poly::{Context, Field, Piece, Ring}};
    /// let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
    /// let zeros = |p| ConstructibleSet::new(&ring, &[Piece::new(vec![ring.parse(p).unwrap()], vec![])], &cx);
    /// let (axis, cross) = (zeros("x")?, zeros("x*y")?);
    /// assert!(axis.union(&zeros("y")?, &cx)?.equals(&cross, &cx)?);
    /// assert!(axis.is_subset(&cross, &cx)?);
    /// assert_eq!(axis.intersection(&zeros("y")?, &cx)?.dimension(), Some(0));
    /// assert!(axis.difference(&cross, &cx)?.is_empty());
    /// assert_eq!(cross.complement(&cx)?.dimension(), Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn union(&self, other: &Self, cx: &Context) -> Result<Self> {
        Ok(self.with_systems([self.systems.clone(), other.in_ring(&self.ring, cx)?.systems].concat()))
    }

    /// The points in both sets.
    pub fn intersection(&self, other: &Self, cx: &Context) -> Result<Self> {
        let pieces: Vec<Piece> = other.in_ring(&self.ring, cx)?.systems.iter().map(RegularSystem::to_piece).collect();
        let pairs = self.systems.iter().flat_map(|a| pieces.iter().map(move |b| Branch::from(a).with_piece(b, cx)));
        let found = cx.stage("intersection", || Search::default().run(pairs.collect::<Result<Vec<_>>>()?, cx))?;
        Ok(self.with_systems(found.systems))
    }

    /// The points in this set and not in `other`.
    pub fn difference(&self, other: &Self, cx: &Context) -> Result<Self> {
        let other = other.in_ring(&self.ring, cx)?;
        Ok(self.with_systems(cx.stage("difference", || difference_lr(&self.systems, &other.systems, cx))?))
    }

    /// The points not in this set.
    pub fn complement(&self, cx: &Context) -> Result<Self> {
        Self::everything(&self.ring).difference(self, cx)
    }

    /// Whether every point of this set is in `other`.
    pub fn is_subset(&self, other: &Self, cx: &Context) -> Result<bool> {
        Ok(self.difference(other, cx)?.is_empty())
    }

    /// Whether the two sets have the same points.
    pub fn equals(&self, other: &Self, cx: &Context) -> Result<bool> {
        Ok(self.is_subset(other, cx)? && other.is_subset(self, cx)?)
    }

    /// The projection to the `count` smallest variables, as a set in their ring.
    pub fn project(&self, count: usize, cx: &Context) -> Result<Self> {
        let systems = cx.stage("projection", || crate::projection::project(self.systems.clone(), count, cx))?;
        Ok(Self { ring: self.ring.smallest(count), systems })
    }
}
