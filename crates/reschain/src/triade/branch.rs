//! A set on its way to regular systems: a chain, with the relations that are still to be worked into it.

use std::sync::Arc;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Var};

use crate::accelerators::chart::Order;
use crate::accelerators::schedule::Schedule;
use crate::{Chart, RegularChain, RegularSystem};

/// A step on a longer polynomial can take milliseconds.
const HEAVY_TERMS: usize = 30;

/// The points that satisfy the chain and everything pending. Every step replaces a branch by a partition of it.
#[derive(Clone, Debug, Default)]
pub struct Branch {
    /// The order of all polynomials here. The public methods take theirs in the given order.
    pub(crate) order: Order,
    pub(crate) chain: RegularChain,
    /// Sorted. Those below a variable keep the initial at that variable from vanishing, in the chain and the lifts.
    pub(crate) inequations: Vec<Inequation>,
    /// Equations taken off the chain while it changes below them, the greatest main variable first.
    pub(crate) lifts: Vec<Lift>,
    /// Equations that arose from the one being worked in, the smallest last.
    pub(crate) urgent: Vec<Poly>,
    /// Equations not yet begun.
    pub(crate) waiting: Vec<Waiting>,
    pub(crate) schedule: Schedule,
    /// Polynomials known to vanish: those that made the chart this branch started from, then those met since.
    pub(crate) zeros: Vec<Poly>,
    /// How many of them came with the chart. The others may be pending still, and so prove nothing yet.
    pub(crate) inherited: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Inequation {
    pub(crate) poly: Poly,
    /// Whether it is known to be regular modulo the present chain.
    pub(crate) regular: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Waiting {
    pub(crate) poly: Poly,
    /// A hint follows from the other relations. It may shorten the work, and may be left out.
    pub(crate) is_hint: bool,
}

/// The one equation that a variable will have.
#[derive(Clone, Debug)]
pub(crate) struct Lift {
    pub(crate) variable: Var,
    pub(crate) poly: Poly,
    pub(crate) kind: LiftKind,
}

#[derive(Clone, Debug)]
pub(crate) enum LiftKind {
    /// `poly` itself.
    New,
    /// `poly` itself, which has been factored, and has its initial among the inequations.
    Factored,
    /// The gcd of `poly` and another polynomial. The candidates are their subresultants of rising positive degree,
    /// and then that polynomial. The resultant vanishes, and so do the initials of the candidates before `next`.
    Gcd { candidates: Arc<[Poly]>, next: usize },
}

impl From<&RegularSystem> for Branch {
    fn from(system: &RegularSystem) -> Self {
        let inequations = system.inequations.iter().map(|h| Inequation { poly: h.clone(), regular: true }).collect();
        Self { chain: system.chain.clone(), inequations, ..Self::default() }
    }
}

impl Branch {
    /// The part where `p` vanishes.
    #[must_use]
    pub fn with_equation(mut self, p: &Poly) -> Self {
        if !p.is_zero() {
            self.waiting.push(Waiting { poly: self.order.apply(&p.normalized()), is_hint: false });
        }
        self
    }

    /// The same points, with polynomials in the branch's own order that are known to vanish on them.
    pub(crate) fn with_hints(mut self, hints: Vec<Poly>) -> Self {
        self.waiting.extend(hints.into_iter().map(|poly| Waiting { poly, is_hint: true }));
        self
    }

    /// The part where `h` does not vanish.
    pub fn with_inequation(mut self, h: &Poly, cx: &Context) -> Result<Self> {
        if h.is_zero() {
            self.require(Poly::one(h.field()));
        } else {
            self.exclude(&self.order.apply(h), false, cx)?;
        }
        Ok(self)
    }

    /// The part in `piece`.
    pub fn with_piece(self, piece: &Piece, cx: &Context) -> Result<Self> {
        let branch = piece.equations.iter().fold(self, Self::with_equation);
        piece.inequations.iter().try_fold(branch, |branch, h| branch.with_inequation(h, cx))
    }

    /// The equations that are settled so far, as a chart that holds the whole branch.
    pub fn outline(&self) -> Chart {
        Chart::new(self.order.clone(), RegularSystem { chain: self.chain.clone(), ..Default::default() }, Vec::new())
    }

    /// The relations that are settled and those that are pending, in the given order.
    pub fn to_piece(&self) -> Piece {
        let lifts = self.lifts.iter().flat_map(|lift| {
            let other = if let LiftKind::Gcd { candidates, .. } = &lift.kind { candidates.last() } else { None };
            [&lift.poly].into_iter().chain(other)
        });
        let waiting = self.waiting.iter().filter(|waiting| !waiting.is_hint).map(|waiting| &waiting.poly);
        let equations = waiting.chain(&self.urgent).chain(lifts).chain(self.chain.equations());
        let (back, inequations) = (self.order.inverse(), self.inequations.iter().map(|h| &h.poly));
        Piece::new(equations.map(|p| back.apply(p)).collect(), inequations.map(|h| back.apply(h)).collect())
    }

    /// Its equations so far in the variables less than `floor`, which keep their places among themselves.
    pub fn equations_below(&self, floor: Var) -> Vec<Poly> {
        let (back, all) =
            (self.order.inverse(), self.chain.equations().chain(self.lifts.iter().map(|lift| &lift.poly)));
        all.filter(|p| p.main_variable() < Some(floor)).map(|p| back.apply(p)).collect()
    }

    /// Whether `p` is proven to vanish on the branch by the chain, or by what the branch has inherited.
    pub(crate) fn vanishes(&self, p: &Poly, cx: &Context) -> Result<bool> {
        self.chain.vanishes(p, &self.zeros[..self.inherited], cx)
    }

    /// Whether the next step may well take long.
    pub(crate) fn is_heavy(&self) -> bool {
        let next = self.urgent.last().into_iter().chain(self.lifts.last().map(|lift| &lift.poly));
        next.chain(self.waiting.first().map(|first| &first.poly)).any(|p| p.term_count() > HEAVY_TERMS)
    }

    /// A lower bound for the codimension.
    pub(crate) fn height(&self) -> usize {
        self.chain.height() + self.lifts.len()
    }

    /// A lower bound for the codimension of the projection to the variables less than `v`.
    pub(crate) fn height_below(&self, v: Var) -> usize {
        self.chain.height_below(v) + self.lifts.iter().filter(|lift| lift.variable < v).count()
    }

    pub(crate) fn require(&mut self, p: Poly) {
        if let Err(place) = self.urgent.binary_search_by(|other| p.cmp(other)) {
            self.urgent.insert(place, p);
        }
    }

    /// Adds the factors of `h`, which is not 0, to the inequations.
    pub(crate) fn exclude(&mut self, h: &Poly, regular: bool, cx: &Context) -> Result<()> {
        if !h.is_constant() {
            h.split(cx)?.distinct().for_each(|f| self.exclude_factor(f, regular));
        }
        Ok(())
    }

    pub(crate) fn exclude_factor(&mut self, f: &Poly, regular: bool) {
        if let Err(place) = self.inequations.binary_search_by(|h| h.poly.cmp(f)) {
            self.inequations.insert(place, Inequation { poly: f.clone(), regular });
        }
    }

    /// The factors of `p`, which is not 0, that are not among the inequations.
    pub(crate) fn open_factors(&self, p: &Poly, cx: &Context) -> Result<Vec<Poly>> {
        if p.is_constant() {
            return Ok(Vec::new());
        }
        let is_open = |f: &&Poly| self.inequations.binary_search_by(|h| h.poly.cmp(f)).is_err();
        Ok(p.split(cx)?.distinct().filter(is_open).cloned().collect())
    }

    /// Turns the equations above `v` into lifts, and makes `poly` the lift at `v`, in place of any equation there.
    pub(crate) fn replace(&mut self, v: Var, poly: Poly, kind: LiftKind) {
        while let Some(level) = self.chain.levels.pop_if(|level| level.variable >= v) {
            if level.variable > v {
                self.lifts.push(Lift { variable: level.variable, poly: level.poly.clone(), kind: LiftKind::Factored });
            }
        }
        self.lifts.push(Lift { variable: v, poly, kind });
    }

    /// Puts an equation on top of the chain.
    pub(crate) fn attach(&mut self, p: Poly) {
        let v = p.main_variable();
        self.inequations.iter_mut().rev().take_while(|h| h.poly.main_variable() >= v).for_each(|h| h.regular = false);
        self.chain.push(p);
    }

    /// The chart of a branch with nothing pending.
    pub(crate) fn into_chart(self) -> Chart {
        let inequations = self.inequations.into_iter().map(|h| h.poly).collect();
        Chart::new(self.order, RegularSystem { chain: self.chain, inequations, parameters: None }, self.zeros)
    }
}
