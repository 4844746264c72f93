//! What a check concludes.

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Piece, Result, Ring};

use crate::engine::Engine;
use crate::point::rational_point;

/// Whether a claim is right.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// The claim is proven.
    Holds,
    /// The claim is wrong.
    Refuted(Refutation),
}

impl Verdict {
    /// Whether the claim is proven.
    pub fn holds(&self) -> bool {
        self.refutation().is_none()
    }

    /// What is wrong, if anything is.
    pub fn refutation(&self) -> Option<&Refutation> {
        match self {
            Self::Holds => None,
            Self::Refuted(refutation) => Some(refutation),
        }
    }
}

/// The first fault of a claim, with the points that show it. There is a missing or an extra piece, and none is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    reason: String,
    ring: Ring,
    missing: Vec<Piece>,
    extra: Vec<Piece>,
    point: Option<Vec<BigRational>>,
    point_is_missing: bool,
}

impl Refutation {
    /// One sentence for people, without a capital or a full stop. It numbers cells and chains from 1.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The ring of the pieces and the point: that of the parameters if the fault is about their values, and
    /// otherwise the whole ring. The pieces can be read in the whole ring either way.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Solutions that the claim lacks, or parameter values that lie in no cell.
    pub fn missing(&self) -> &[Piece] {
        &self.missing
    }

    /// Claimed points that are no solutions, or points of which the claim says something false.
    pub fn extra(&self) -> &[Piece] {
        &self.extra
    }

    /// A missing or extra point with coordinates in the field, greatest variable first, if a short search finds one.
    pub fn point(&self) -> Option<&[BigRational]> {
        self.point.as_deref()
    }

    /// Whether there is a [`point`](Self::point), and it is missing rather than extra.
    pub fn point_is_missing(&self) -> bool {
        self.point_is_missing
    }
}

/// A refutation before it is written for people.
pub(crate) struct Fault {
    pub(crate) reason: String,
    /// The number of variables that it is about.
    pub(crate) variables: usize,
    pub(crate) missing: Vec<Piece>,
    pub(crate) extra: Vec<Piece>,
}

/// The outcome of one check.
pub(crate) type Finding = Result<Option<Fault>>;

impl Fault {
    /// The fault that the claim is false on these pieces, if there are any.
    pub(crate) fn on(extra: Vec<Piece>, variables: usize, reason: impl FnOnce() -> String) -> Option<Self> {
        (!extra.is_empty()).then(|| Self { reason: reason(), variables, missing: Vec::new(), extra })
    }
}

/// Checks the items in parallel, and gives the fault of the first that has one.
pub(crate) fn first_fault<T: Sync>(
    items: &[T],
    engine: &dyn Engine,
    check: impl Fn(&T, &dyn Engine) -> Finding + Sync,
) -> Finding {
    engine.context().find_first(items, |item, cx| check(item, &*engine.on(cx)))
}

pub(crate) fn conclude(fault: Option<Fault>, ring: &Ring, engine: &dyn Engine) -> Result<Verdict> {
    let cx = engine.context();
    cx.check()?;
    let Some(Fault { reason, variables, missing, extra }) = fault else { return Ok(Verdict::Holds) };
    cx.stage("witness", || {
        let (ring, mut point, mut point_is_missing) = (ring.smallest(variables), None, false);
        for (i, piece) in missing.iter().chain(&extra).enumerate() {
            point = rational_point(piece, &ring, cx)?;
            if point.is_some() {
                point_is_missing = i < missing.len();
                break;
            }
        }
        let (missing, extra) = (engine.describe(missing)?, engine.describe(extra)?);
        Ok(Verdict::Refuted(Refutation { reason, ring, missing, extra, point, point_is_missing }))
    })
}
