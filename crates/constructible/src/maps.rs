//! Images and preimages under polynomial and rational maps, as projections of the graph.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, Ring, Var};

use crate::ConstructibleSet;

/// A map whose coordinates are quotients of polynomials. It is defined where no denominator vanishes.
///
/// ```
/// # use {ctd_constructible::{ConstructibleSet, RationalMap}, ctd_poly::{Context, Field, Piece, Ring}};
/// let (line, plane) = (Ring::new(["t"], Field::RATIONALS)?, Ring::new(["x", "y"], Field::RATIONALS)?);
/// let (cx, denominator) = (Context::new(), line.parse("1 + t^2")?);
/// let coordinates = [(line.parse("1 - t^2")?, denominator.clone()), (line.parse("2*t")?, denominator)];
/// let image = RationalMap::new(&line, &plane, coordinates)?.image(&ConstructibleSet::everything(&line), &cx)?;
/// let circle_but_a_point = Piece::new(vec![plane.parse("x^2 + y^2 - 1")?], vec![plane.parse("x + 1")?]);
/// assert!(image.equals(&ConstructibleSet::new(&plane, &[circle_but_a_point], &cx)?, &cx)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RationalMap {
    source: Ring,
    target: Ring,
    /// Numerator and denominator for each variable of the target, smallest first.
    coordinates: Vec<(Poly, Poly)>,
}

impl RationalMap {
    /// The map with a numerator and a denominator in `source` for each variable of `target`, greatest first.
    ///
    /// Fails as [`Error::Invalid`] if their number or their ring is wrong, or a denominator is 0.
    pub fn new(source: &Ring, target: &Ring, coordinates: impl IntoIterator<Item = (Poly, Poly)>) -> Result<Self> {
        let mut coordinates: Vec<_> = coordinates.into_iter().collect();
        coordinates.reverse();
        source.check(coordinates.iter().flat_map(|(numerator, denominator)| [numerator, denominator]))?;
        if coordinates.len() != target.variable_count() || source.field() != target.field() {
            return Err(Error::Invalid(
                "a map needs one field, and a coordinate for each variable of its target".into(),
            ));
        }
        if coordinates.iter().any(|(_, denominator)| denominator.is_zero()) {
            return Err(Error::Invalid("a denominator of the map is zero".into()));
        }
        Ok(Self { source: source.clone(), target: target.clone(), coordinates })
    }

    /// The map with these polynomials as coordinates, greatest variable of `target` first.
    pub fn polynomial(source: &Ring, target: &Ring, coordinates: impl IntoIterator<Item = Poly>) -> Result<Self> {
        Self::new(source, target, coordinates.into_iter().map(|p| (p, Poly::one(source.field()))))
    }

    /// The values of the map on a set in its source.
    pub fn image(&self, set: &ConstructibleSet, cx: &Context) -> Result<ConstructibleSet> {
        let shift = self.target.variable_count();
        self.transfer(&set.in_ring(&self.source, cx)?, &self.target, (shift, 0), cx)
    }

    /// The points where the map is defined and has its value in a set in its target.
    pub fn preimage(&self, set: &ConstructibleSet, cx: &Context) -> Result<ConstructibleSet> {
        let shift = self.source.variable_count();
        self.transfer(&set.in_ring(&self.target, cx)?, &self.source, (0, shift), cx)
    }

    /// Projects the graph above `set` to `ring`. The shifts put the variables of `set` above those of `ring`.
    fn transfer(
        &self,
        set: &ConstructibleSet,
        ring: &Ring,
        shifts: (Var, Var),
        cx: &Context,
    ) -> Result<ConstructibleSet> {
        let (floor, mut graph) = (ring.variable_count(), Piece::default());
        for (v, (numerator, denominator)) in self.coordinates.iter().enumerate() {
            let [numerator, denominator] = [numerator, denominator].map(|p| p.rename(|w| w + shifts.0));
            graph.equations.push(&Poly::variable(ring.field(), v + shifts.1).mul(&denominator, cx)? - &numerator);
            graph.inequations.push(denominator);
        }
        let mut pieces = Vec::new();
        for piece in set.stored() {
            let above = piece.map(|p| Ok(p.rename(|v| v + floor)))?;
            let (equations, inequations) =
                ([above.equations, graph.equations.clone()], [above.inequations, graph.inequations.clone()]);
            pieces.push(Piece::new(equations.concat(), inequations.concat()));
        }
        Ok(ConstructibleSet::from_charts(
            ring,
            cx.stage("projection", || crate::projection::project(&pieces, floor, cx))?,
        ))
    }
}
