//! The closure and the canonical levels of a constructible set.

use ctd_constructible::ConstructibleSet;
use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result, Ring};

use crate::primes::check_field;
use crate::variety::{Prime, Variety};
use crate::walk::Walk;
use crate::{Component, LocallyClosed};

/// One of the canonical levels of a constructible set: the zeros of its top that are not zeros of its hole.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    points: LocallyClosed,
    in_set: bool,
}

impl Level {
    /// The radical ideal of the level's closure.
    pub fn top(&self) -> &Ideal {
        self.points.top()
    }

    /// The top of the next level; the unit ideal for the last.
    pub fn hole(&self) -> &Ideal {
        self.points.hole()
    }

    /// Whether the level lies in the set. If not, it has no point of the set.
    pub fn in_set(&self) -> bool {
        self.in_set
    }

    /// The P-representation, as [`LocallyClosed::components`] gives it.
    pub fn components(&self, cx: &Context) -> Result<Vec<Component>> {
        self.points.components(cx)
    }
}

/// The radical ideal of the Zariski closure of the union of `pieces`; the unit ideal if that is empty.
///
/// Fails as [`Error::Invalid`](ctd_poly::Error::Invalid) unless their polynomials belong to `ring`, and as
/// [`Error::Unsupported`](ctd_poly::Error::Unsupported) over a prime field.
pub fn closure(ring: &Ring, pieces: &[Piece], cx: &Context) -> Result<Ideal> {
    Ok(start(ring, pieces, cx)?.1.ideal)
}

/// The levels L1, L2, ... of the union of `pieces`. The empty set has none.
///
/// They are disjoint, fall in dimension and fill the closure. L1, L3, ... make up the set, and L2, L4, ... the
/// rest of its closure. Fails as [`closure`] does.
pub fn levels(ring: &Ring, pieces: &[Piece], cx: &Context) -> Result<Vec<Level>> {
    let (mut walk, mut top) = start(ring, pieces, cx)?;
    let mut levels = Vec::new();
    while !top.primes.is_empty() {
        let in_set = levels.len().is_multiple_of(2);
        let rest = cx.stage("levels", || if in_set { walk.outside(&top.primes) } else { walk.inside(&top.primes) })?;
        let hole = Variety::new(rest, cx)?;
        levels.push(Level { points: LocallyClosed { top, hole: hole.clone() }, in_set });
        top = hole;
    }
    Ok(levels)
}

/// The [`closure`] of a set.
pub fn closure_of_set(set: &ConstructibleSet, cx: &Context) -> Result<Ideal> {
    closure(set.ring(), &ctd_constructible::internal::stored_pieces(set), cx)
}

/// The [`levels`] of a set.
pub fn levels_of_set(set: &ConstructibleSet, cx: &Context) -> Result<Vec<Level>> {
    levels(set.ring(), &ctd_constructible::internal::stored_pieces(set), cx)
}

/// The walk over a set, and its closure.
fn start<'a>(ring: &Ring, pieces: &[Piece], cx: &'a Context) -> Result<(Walk<'a>, Variety)> {
    check_field(ring.field())?;
    ring.check(pieces.iter().flat_map(Piece::polynomials))?;
    let mut walk = Walk::new(pieces, cx);
    let primes = cx.stage("closure", || walk.inside(&[Prime::zero()]))?;
    Ok((walk, Variety::new(primes, cx)?))
}
