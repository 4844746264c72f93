//! Answers that are yes or no.

use ctd::ConstructibleSet;
use ctd_poly::{Context, Error, Result, Ring};
use ctd_verify::Verdict;

use crate::answer::Answer;
use crate::body::{Body, Witness};

impl Answer {
    /// The verdict of a check of polynomials in `ring`.
    pub fn verdict(ring: &Ring, verdict: &Verdict) -> Result<Self> {
        if verdict.refutation().is_some_and(|found| *found.ring() != ring.smallest(found.ring().variable_count())) {
            return Err(Error::Invalid("the verdict is about another ring".into()));
        }
        Ok(Self::plain(ring, Body::Verdict(Witness::of(verdict))))
    }

    /// The verdict yes if both sets are empty, and otherwise no, with `reason` and the sets as its witness.
    pub fn comparison(
        missing: &ConstructibleSet,
        extra: &ConstructibleSet,
        reason: &str,
        cx: &Context,
    ) -> Result<Self> {
        let (ring, reason) = (missing.ring(), Some(reason.into()));
        let (missing, extra) = (missing.pieces(cx)?, extra.in_ring(ring, cx)?.pieces(cx)?);
        let differ = !missing.is_empty() || !extra.is_empty();
        Ok(Self::plain(ring, Body::Verdict(differ.then_some(Witness { reason, missing, extra, ..Witness::default() }))))
    }

    /// Whether a verdict is yes; `None` for any other kind.
    pub fn holds(&self) -> Option<bool> {
        match &self.body {
            Body::Verdict(witness) => Some(witness.is_none()),
            _ => None,
        }
    }
}
