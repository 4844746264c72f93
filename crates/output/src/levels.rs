//! Answers in canonical form.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result, Ring};

use crate::answer::Answer;
use crate::body::{Body, Level, Region};

impl Answer {
    /// The canonical levels of the union of `pieces`; if `prime`, with the prime components of each.
    ///
    /// Fails as [`ctd_canonical::levels`] does.
    pub fn canonical(ring: &Ring, pieces: &[Piece], prime: bool, cx: &Context) -> Result<Self> {
        Ok(Self::plain(ring, Body::Canonical(levels(ring, pieces, prime, cx)?)))
    }

    /// The Zariski closure of the union of `pieces`, by the reduced Gröbner basis of its radical ideal.
    ///
    /// Fails as [`ctd_canonical::closure`] does.
    pub fn closure(ring: &Ring, pieces: &[Piece], cx: &Context) -> Result<Self> {
        let ideal = ctd_canonical::closure(ring, pieces, cx)?;
        let pieces = if ideal.is_unit() { Vec::new() } else { vec![Piece::new(ideal.basis().to_vec(), Vec::new())] };
        Ok(Self::plain(ring, Body::Set(Region::of(pieces))))
    }

    /// This answer with the canonical levels of each cell, or of its set. Any other kind stays as it is.
    ///
    /// Fails as [`ctd_canonical::levels`] does.
    pub fn with_levels(mut self, cx: &Context) -> Result<Self> {
        let ring = self.region_ring();
        let regions = match &mut self.body {
            Body::Ctd { cells, .. } => cells.iter_mut().map(|(region, _)| region).collect(),
            Body::Count(cells) => cells.iter_mut().map(|(region, _)| region).collect(),
            Body::Groebner { cells, .. } => cells.iter_mut().map(|(region, _)| region).collect(),
            Body::Set(region) => vec![region],
            _ => Vec::new(),
        };
        cx.stage("canonical", || {
            cx.map(regions, |region: &mut Region, cx| {
                let levels = levels(&ring, &region.pieces, false, cx)?;
                region.may_be_empty &= !levels.iter().any(|level| level.in_set);
                region.levels = Some(levels);
                Ok(())
            })
        })?;
        // A region that is still in doubt has no level, and so no point.
        match &mut self.body {
            _ if self.at.is_some() => {}
            Body::Ctd { cells, .. } => cells.retain(|(region, _)| !region.may_be_empty),
            Body::Count(cells) => cells.retain(|(region, _)| !region.may_be_empty),
            Body::Groebner { cells, .. } => cells.retain(|(region, _)| !region.may_be_empty),
            Body::Set(region) if region.may_be_empty => (region.pieces, region.may_be_empty) = (Vec::new(), false),
            _ => {}
        }
        Ok(self)
    }
}

pub(crate) fn levels(ring: &Ring, pieces: &[Piece], prime: bool, cx: &Context) -> Result<Vec<Level>> {
    let plain = |level: &ctd_canonical::Level| {
        let components = if prime { level.components(cx)? } else { Vec::new() };
        let components = components.iter().map(|component| {
            (component.top().basis().to_vec(), component.holes().iter().map(|hole| hole.basis().to_vec()).collect())
        });
        let (top, hole) = (level.top().basis().to_vec(), level.hole().basis().to_vec());
        Ok(Level { top, hole, in_set: level.in_set(), components: components.collect() })
    };
    ctd_canonical::levels(ring, pieces, cx)?.iter().map(plain).collect()
}
