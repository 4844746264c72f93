//! The constructible set and its Boolean algebra.

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Piece, Result, Ring};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Chart, Search, SystemExt, decompose};

use crate::difference::subtract_all;

/// A finite union of pieces of affine space over the algebraic closure of a ring's field.
///
/// An operation on two sets fails as [`Error::Invalid`], naming the difference, unless they have the same field
/// and variables. If only the order of the variables differs, the result has that of the first.
#[derive(Clone, Debug)]
pub struct ConstructibleSet {
    ring: Ring,
    pub(crate) charts: Vec<Chart>,
    /// Further pieces, which have points but were too large to decompose without need.
    pub(crate) unsolved: Vec<Piece>,
}

impl ConstructibleSet {
    /// The union of the pieces. Fails as [`Error::Invalid`] unless their polynomials belong to `ring`.
    pub fn new(ring: &Ring, pieces: &[Piece], cx: &Context) -> Result<Self> {
        ring.check(pieces.iter().flat_map(Piece::polynomials))?;
        let charts = || cx.run(|cx| cx.map(pieces, |piece, cx| decompose(piece, Search::any_order(), cx)));
        Ok(Self::from_charts(ring, cx.stage("triangularize", charts)?.concat()))
    }

    /// The union of the systems. Fails as [`Error::Invalid`] unless their polynomials belong to `ring`.
    pub fn from_systems(ring: &Ring, systems: Vec<RegularSystem>) -> Result<Self> {
        ring.check(systems.iter().flat_map(RegularSystem::polynomials))?;
        Ok(Self::from_charts(ring, systems.into_iter().map(Chart::from).collect()))
    }

    /// The union of charts that belong to `ring`.
    pub(crate) fn from_charts(ring: &Ring, charts: Vec<Chart>) -> Self {
        Self { ring: ring.clone(), charts, unsolved: Vec::new() }
    }

    /// The set with no point.
    pub fn empty(ring: &Ring) -> Self {
        Self::from_charts(ring, Vec::new())
    }

    /// The whole space.
    pub fn everything(ring: &Ring) -> Self {
        Self::from_charts(ring, vec![Chart::default()])
    }

    /// The ring of the coordinates.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Regular systems whose union is the set. For a shorter description see [`pieces`](Self::pieces).
    pub fn systems(&self, cx: &Context) -> Result<Vec<RegularSystem>> {
        Ok(cx.map(self.all_charts(cx)?, |chart, cx| chart.to_systems(cx))?.concat())
    }

    /// Charts whose union is the set.
    pub(crate) fn all_charts(&self, cx: &Context) -> Result<Vec<Chart>> {
        let more =
            if self.unsolved.is_empty() { Vec::new() } else { Self::new(&self.ring, &self.unsolved, cx)?.charts };
        Ok([self.charts.clone(), more].concat())
    }

    /// The pieces of the set as it is stored, without simplification.
    pub(crate) fn stored_pieces(&self) -> Vec<Piece> {
        self.stored().cloned().collect()
    }

    pub(crate) fn stored(&self) -> impl Iterator<Item = &Piece> {
        self.charts.iter().map(Chart::piece).chain(&self.unsolved)
    }

    /// Whether the set has no point.
    pub fn is_empty(&self) -> bool {
        self.charts.is_empty() && self.unsolved.is_empty()
    }

    /// The greatest dimension of a component; `None` for the empty set.
    pub fn dimension(&self, cx: &Context) -> Result<Option<usize>> {
        Ok(self.all_charts(cx)?.iter().map(|chart| self.ring.variable_count() - chart.height()).max())
    }

    /// Whether the set holds the point with these coordinates, **greatest** variable first, as
    /// [`Ring::names`] lists them. [`Piece::contains`] takes the reverse order, and the crate `ctd-solver` takes points
    /// by name.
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
        for piece in self.stored() {
            if piece.contains(&by_variable, cx)? {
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
        let pieces = self.stored().map(|piece| piece.map(|p| Ok(p.rename(|v| rename[v]))));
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
    /// assert_eq!(axis.intersection(&zeros("y")?, &cx)?.dimension(&cx)?, Some(0));
    /// assert!(axis.difference(&cross, &cx)?.is_empty());
    /// assert_eq!(cross.complement(&cx)?.dimension(&cx)?, Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn union(&self, other: &Self, cx: &Context) -> Result<Self> {
        let mut union = self.clone();
        let Self { charts, unsolved, .. } = other.in_ring(&self.ring, cx)?;
        union.charts.extend(charts);
        union.unsolved.extend(unsolved);
        Ok(union)
    }

    /// The points in both sets.
    pub fn intersection(&self, other: &Self, cx: &Context) -> Result<Self> {
        let other = other.in_ring(&self.ring, cx)?;
        let charts = self.all_charts(cx)?;
        let pairs = charts.iter().flat_map(|a| other.stored().map(|b| a.branch().with_piece(b, cx)));
        let found = cx.stage("intersection", || Search::any_order().run(pairs.collect::<Result<Vec<_>>>()?, cx))?;
        Ok(Self::from_charts(&self.ring, found.charts))
    }

    /// The points in this set and not in `other`.
    pub fn difference(&self, other: &Self, cx: &Context) -> Result<Self> {
        let other = other.in_ring(&self.ring, cx)?;
        let rest =
            cx.stage("difference", || subtract_all(&self.all_charts(cx)?, other.stored(), &Search::any_order(), cx))?;
        Ok(Self::from_charts(&self.ring, rest))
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

    /// The projection to the `count` smallest variables, or to all if there are fewer, as a set in their ring.
    pub fn project(&self, count: usize, cx: &Context) -> Result<Self> {
        let charts =
            cx.stage("projection", || cx.run(|cx| crate::projection::project(&self.stored_pieces(), count, cx)))?;
        Ok(Self::from_charts(&self.ring.smallest(count), charts))
    }
}
