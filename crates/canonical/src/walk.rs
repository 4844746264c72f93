//! The closure of the part of a closed set that lies inside, or outside, a union of segments.
//!
//! An irreducible variety lies almost wholly inside a constructible set or almost wholly outside, and ideal
//! membership tells which: the question is about its generic point. So the walk visits primes, never subsets.

use std::collections::BTreeSet;

use ctd_poly::{Context, Piece, Poly, Result};
use hashbrown::HashMap;

use crate::primes::{components, section};
use crate::segment::{Segment, segments};
use crate::triangular::Triangular;
use crate::variety::{Prime, any, minimal};

/// A constructible set, with what is known of the primes that were met.
pub(crate) struct Walk<'a> {
    segments: Vec<Segment>,
    members: Members<'a>,
}

/// Remembers which polynomials lie in which primes.
struct Members<'a> {
    known: HashMap<(Prime, Poly), bool>,
    cx: &'a Context,
}

impl Members<'_> {
    fn vanishes(&mut self, p: &Poly, prime: &Prime) -> Result<bool> {
        self.cx.check()?;
        let key = (prime.clone(), p.clone());
        if let Some(&verdict) = self.known.get(&key) {
            return Ok(verdict);
        }
        let verdict = prime.ideal.contains(p, self.cx)?;
        self.known.insert(key, verdict);
        Ok(verdict)
    }

    fn all_vanish(&mut self, polys: &[Poly], prime: &Prime) -> Result<bool> {
        Ok(!any(polys, |p| Ok(!self.vanishes(p, prime)?))?)
    }

    fn is_in_hole(&mut self, segment: &Segment, prime: &Prime) -> Result<bool> {
        any(&segment.holes, |hole| self.all_vanish(hole, prime))
    }

    /// The components of the zeros of `equations` on `prime` on which none of `nonzero` vanishes.
    fn cut(&mut self, prime: &Prime, equations: &[Poly], nonzero: &[Poly]) -> Result<Vec<Prime>> {
        let mut new = Vec::new();
        for f in equations {
            if !self.vanishes(f, prime)? {
                new.push(f.clone());
            }
        }
        section(prime, &new, nonzero, self.cx)
    }

    /// Primes within `prime` that cover its points in `segment`, but perhaps not those in the `covered` ones.
    fn enter(&mut self, prime: &Prime, segment: &Segment, covered: &[Prime]) -> Result<Vec<Prime>> {
        let (nonzero, cx) = (segment.inequations(), self.cx);
        let Some(chain) = Triangular::new(&segment.equations, &nonzero, cx)? else {
            return self.cut(prime, &segment.equations, &nonzero);
        };
        if any(covered, |other| Ok(other.height < segment.equations.len() && chain.lies_in(&other.ideal, cx)?))? {
            return Ok(Vec::new());
        }
        if prime.height > 0 {
            return self.cut(prime, &segment.equations, &nonzero);
        }
        components(chain.saturation(cx)?, segment.equations.len(), &nonzero, cx)
    }
}

impl<'a> Walk<'a> {
    pub(crate) fn new(pieces: &[Piece], cx: &'a Context) -> Self {
        Self { segments: segments(pieces), members: Members { known: HashMap::new(), cx } }
    }

    /// The components of the closure of the points of `primes` that are in the set.
    pub(crate) fn inside(&mut self, primes: &[Prime]) -> Result<Vec<Prime>> {
        let mut found = Vec::new();
        for prime in primes {
            for segment in &self.segments {
                if self.members.is_in_hole(segment, prime)? {
                    continue;
                }
                if self.members.all_vanish(&segment.equations, prime)? {
                    found.push(prime.clone());
                    break;
                }
                for part in self.members.enter(prime, segment, &found)? {
                    if !self.members.is_in_hole(segment, &part)? {
                        found.push(part);
                    }
                }
            }
        }
        minimal(found, self.members.cx)
    }

    /// The components of the closure of the points of `primes` that are not in the set.
    pub(crate) fn outside(&mut self, primes: &[Prime]) -> Result<Vec<Prime>> {
        // Heights rise, so no prime comes twice, and a component is found before any prime that lies in it.
        let (mut pending, mut found) = (primes.iter().cloned().collect::<BTreeSet<_>>(), Vec::new());
        while let Some(prime) = pending.pop_first() {
            if prime.lies_in_any(&found, self.members.cx)? {
                continue;
            }
            let Some(holder) = self.holder(&prime)? else {
                found.push(prime);
                continue;
            };
            for hole in &self.segments[holder].holes {
                pending.extend(self.members.cut(&prime, hole, &[])?);
            }
        }
        Ok(found)
    }

    /// Of the segments that hold the generic point of `prime`, the one whose holes have the least degree.
    fn holder(&mut self, prime: &Prime) -> Result<Option<usize>> {
        let mut holders = Vec::new();
        for (place, segment) in self.segments.iter().enumerate() {
            if self.members.all_vanish(&segment.equations, prime)? && !self.members.is_in_hole(segment, prime)? {
                let degrees = segment.holes.iter().filter_map(|hole| hole.iter().map(Poly::total_degree).max());
                holders.push((degrees.sum::<u64>(), place));
            }
        }
        Ok(holders.into_iter().min().map(|(_, place)| place))
    }
}
