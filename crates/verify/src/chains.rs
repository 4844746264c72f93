//! The Diff-verifier: every set is split into regular systems, which DifferenceLR compares.

use ctd_constructible::internal::{cut, vanishing_locus};
use ctd_constructible::{ConstructibleSet, difference_lr};
use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Ring, Var};
use ctd_reschain::internal::{Branch, ChainExt, Search};
use ctd_reschain::{RegularChain, RegularSystem, triangularize, triangularize_kalkbrener};

use crate::engine::{Engine, Layer};
use crate::pieces::{factors, is_plainly_empty, off_zeros, on_zeros, part_at};

pub(crate) struct Chains<'a> {
    pub(crate) ring: &'a Ring,
    pub(crate) cx: &'a Context,
}

type Solver = fn(&Piece, &Context) -> Result<Vec<RegularSystem>>;

impl Chains<'_> {
    /// Regular systems for the pieces. Only those that are not regular systems already go to the solver.
    fn systems(&self, pieces: &[Piece], solver: Solver) -> Result<Vec<RegularSystem>> {
        let solve = |piece, cx: &Context| {
            Chains { cx, ..*self }.as_system(piece)?.map_or_else(|| solver(piece, cx), |system| Ok(vec![system]))
        };
        Ok(self.cx.map(pieces, solve)?.concat())
    }

    /// The piece itself, if it is a regular system that lists the factors of its initials.
    fn as_system(&self, piece: &Piece) -> Result<Option<RegularSystem>> {
        let mut equations: Vec<Poly> = piece.equations.iter().map(Poly::normalized).collect();
        equations.sort();
        let is_triangular = equations.windows(2).all(|pair| pair[0].main_variable() < pair[1].main_variable());
        if !is_triangular || equations.iter().any(Poly::is_constant) || is_plainly_empty(piece) {
            return Ok(None);
        }
        let listed = factors(&piece.inequations, self.cx)?;
        if factors(&equations.iter().map(Poly::initial).collect::<Vec<_>>(), self.cx)?
            .iter()
            .any(|h| !listed.contains(h))
        {
            return Ok(None);
        }
        match RegularChain::new(equations, self.cx).and_then(|chain| RegularSystem::new(chain, &listed, self.cx)) {
            Err(ctd_poly::Error::Invalid(_)) => Ok(None),
            other => other.map(Some),
        }
    }

    /// `left` without one piece, which is not solved: claimed points are put into the system itself.
    fn without(&self, left: &[RegularSystem], right: &Piece) -> Result<Vec<RegularSystem>> {
        if is_plainly_empty(right) {
            return Ok(left.to_vec());
        }
        let mut equations: Vec<Poly> = right.equations.iter().filter(|p| !p.is_zero()).map(Poly::normalized).collect();
        equations.sort_by(|a, b| b.cmp(a));
        let right = Piece::new(equations, factors(&right.inequations, self.cx)?);
        let outside = |system: &RegularSystem, cx: &Context| {
            Ok(cut(&system.clone().into(), &right, &Search::default(), cx)?.outside)
        };
        let charts = self.cx.map(left, outside)?.concat();
        Ok(charts.iter().map(|chart| chart.system().clone()).collect())
    }

    fn subtract(&self, left: Vec<RegularSystem>, right: &[Piece], solver: Solver) -> Result<Vec<RegularSystem>> {
        match right {
            _ if left.is_empty() => Ok(left),
            [piece] => self.without(&left, piece),
            _ => difference_lr(&left, &self.systems(right, solver)?, self.cx),
        }
    }

    fn meets(&self, system: &RegularSystem, piece: &Piece) -> Result<bool> {
        Ok(!Search::default().is_empty(Branch::from(system).with_piece(piece, self.cx)?, self.cx)?)
    }
}

fn pieces(systems: &[RegularSystem]) -> Vec<Piece> {
    systems.iter().map(RegularSystem::to_piece).collect()
}

impl Engine for Chains<'_> {
    fn context(&self) -> &Context {
        self.cx
    }

    fn on<'a>(&'a self, cx: &'a Context) -> Box<dyn Engine + 'a> {
        Box::new(Chains { cx, ..*self })
    }

    fn is_empty(&self, piece: &Piece) -> Result<bool> {
        self.cx.check()?;
        Ok(is_plainly_empty(piece) || !self.meets(&RegularSystem::default(), piece)?)
    }

    fn difference(&self, left: &[Piece], right: &[Piece]) -> Result<Vec<Piece>> {
        Ok(pieces(&self.subtract(self.systems(left, triangularize)?, right, triangularize)?))
    }

    fn outside_closure(&self, left: &[Piece], right: &[Piece]) -> Result<Vec<Piece>> {
        let mut rest = self.subtract(self.systems(left, triangularize_kalkbrener)?, right, triangularize)?;
        // What is left may be limit points, which chains cannot tell from components of their own.
        for piece in right {
            let zeros = Piece::new(piece.equations.clone(), Vec::new());
            if rest.iter().try_fold(false, |near, system| Ok(near || self.meets(system, &zeros)?))? {
                let closure = Ideal::new(self.ring.field(), &zeros.equations, self.cx)?;
                let closure = closure.saturate(&piece.inequations, self.cx)?;
                rest = self.without(&rest, &Piece::new(closure.basis().to_vec(), Vec::new()))?;
            }
        }
        Ok(pieces(&rest))
    }

    fn layers(&self, piece: &Piece, v: Var) -> Result<Vec<Layer>> {
        let layer = |system: RegularSystem| {
            let (base, equation) = (system.below(v).to_piece(), system.chain().equation(v).cloned());
            let base = equation.iter().fold(base, |base, t| off_zeros(&base, &t.initial()));
            Layer { base, equation, inequations: part_at(system.inequations(), v).1 }
        };
        Ok(RegularSystem::default().restrict(piece, self.cx)?.into_iter().map(layer).collect())
    }

    /// The gcd is the first subresultant whose principal coefficient does not vanish. Since `p` keeps its degree,
    /// this holds even where `q` does not.
    fn gcd(&self, base: &Piece, p: &Poly, q: &Poly, v: Var) -> Result<Vec<(Piece, Poly)>> {
        let mut candidates = Vec::new();
        if q.degree(v) > 0 {
            candidates.extend_from_slice(p.subresultants(q, v, self.cx)?.regular());
        }
        candidates.extend([q, p].into_iter().skip(usize::from(q.degree(v) >= p.degree(v))).cloned());
        let (mut rest, mut parts) = (base.clone(), Vec::new());
        for gcd in candidates {
            let principal = gcd.coefficient(v, gcd.degree(v));
            parts.extend(
                self.inhabited(vec![off_zeros(&rest, &principal)])?.into_iter().map(|part| (part, gcd.clone())),
            );
            rest = on_zeros(&rest, &[principal]);
            if self.is_empty(&rest)? {
                break;
            }
        }
        Ok(parts)
    }

    /// They are the values at which the iterated resultant is the zero polynomial.
    fn irregular(&self, region: &Piece, chain: &[Poly], h: &Poly, floor: Var) -> Result<Vec<Piece>> {
        let regular = match RegularChain::new(chain.iter().cloned(), self.cx) {
            // It is regular at every value of the region, so there is none.
            Err(ctd_poly::Error::Invalid(_)) => return Ok(Vec::new()),
            other => other?,
        };
        let Some(norms) = regular.norm_factors(h, floor, &Search::default(), self.cx)? else {
            return Ok(vec![region.clone()]);
        };
        Ok(norms.iter().filter_map(|f| vanishing_locus(f, floor)).map(|locus| on_zeros(region, &locus)).collect())
    }

    fn describe(&self, pieces: Vec<Piece>) -> Result<Vec<Piece>> {
        ConstructibleSet::from_systems(self.ring, self.systems(&pieces, triangularize)?)?.pieces(self.cx)
    }
}
