//! Regular systems in an order of their own.
//!
//! Where no order is prescribed, as in parameter space, each equation may take the main variable in which it is
//! simplest. A hypersurface that is linear in some variable then needs no algebraic extension at all.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, Var};
use hashbrown::HashMap;

use crate::{Branch, RegularChain, RegularSystem, Search};

/// The place of each variable in another order. Variables past the end keep their places.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Order(Option<Arc<[Var]>>);

impl Order {
    pub(crate) fn new(places: Vec<Var>) -> Self {
        Self(places.iter().enumerate().any(|(v, &place)| v != place).then(|| places.into()))
    }

    fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |places| places.len())
    }

    pub(crate) fn place(&self, v: Var) -> Var {
        self.0.as_ref().and_then(|places| places.get(v)).copied().unwrap_or(v)
    }

    /// This order, and then `next`.
    pub(crate) fn then(&self, next: &Self) -> Self {
        Self::new((0..self.len().max(next.len())).map(|v| next.place(self.place(v))).collect())
    }

    pub(crate) fn inverse(&self) -> Self {
        let mut variables = vec![0; self.len()];
        (0..self.len()).for_each(|v| variables[self.place(v)] = v);
        Self::new(variables)
    }

    /// `p` in this order, normalized if it was.
    pub(crate) fn apply(&self, p: &Poly) -> Poly {
        if self.0.is_none() || p.degrees().all(|(v, _)| self.place(v) == v) {
            return p.clone();
        }
        // Over the integers another order changes no content, which is dear to find.
        match p.rename(|v| self.place(v)) {
            moved if moved.field().modulus().is_some() => moved.normalized(),
            moved if moved.leading_coefficient().is_negative() => -&moved,
            moved => moved,
        }
    }
}

/// A regular system for some order of the variables. Its methods take and give polynomials in the given order.
#[derive(Clone, Debug, Default)]
pub struct Chart(Arc<Inner>);

#[derive(Debug, Default)]
struct Inner {
    order: Order,
    system: RegularSystem,
    /// Polynomials known to vanish, in the chart's own order.
    zeros: Vec<Poly>,
    piece: OnceLock<Piece>,
    /// Pieces share most of their polynomials, so that one chart is asked about each many times. Each answer has the
    /// work that it took.
    vanishing: Mutex<HashMap<Poly, (bool, u64)>>,
}

impl From<RegularSystem> for Chart {
    fn from(system: RegularSystem) -> Self {
        Self::new(Order::default(), system, Vec::new())
    }
}

impl Chart {
    pub(crate) fn new(order: Order, system: RegularSystem, zeros: Vec<Poly>) -> Self {
        Self(Arc::new(Inner { order, system, zeros, ..Inner::default() }))
    }

    /// Another system in this chart's order.
    pub fn with_system(&self, system: RegularSystem) -> Self {
        Self::new(self.0.order.clone(), system, Vec::new())
    }

    /// The chart of a `chain` with the same saturated ideal, without any inequation but its initials and these.
    pub(crate) fn widened(&self, chain: RegularChain, inequations: &[Poly], cx: &Context) -> Result<Self> {
        let inequations: Vec<Poly> = inequations.iter().map(|h| self.local(h)).collect();
        self.require_regular(&inequations, cx)?;
        Ok(self.with_system(RegularSystem::from_regular(chain, &inequations, cx)?))
    }

    /// The equations for the variables from `floor` up, in the given order, with the factors of the `inequations`
    /// that hold such a variable.
    ///
    /// Their iterated resultants are not 0 modulo the equations below, and so not without them. Fails as
    /// [`Error::Invalid`] if the chart's order moves one of those variables, or an inequation is not regular.
    pub fn above(&self, floor: Var, inequations: &[Poly], cx: &Context) -> Result<RegularSystem> {
        if (floor..self.0.order.len()).any(|v| self.0.order.place(v) != v) {
            return Err(Error::Invalid("the chart has another order of the unknowns".into()));
        }
        let (mut chain, mut factors) = (RegularChain::default(), Vec::new());
        let upper = self.piece().equations.iter().rev().skip(self.0.system.chain.height_below(floor));
        upper.for_each(|t| chain.push(t.clone()));
        for h in inequations {
            factors.extend(h.split(cx)?.distinct().filter(|f| f.main_variable() >= Some(floor)).cloned());
        }
        self.require_regular(&factors.iter().map(|h| self.local(h)).collect::<Vec<_>>(), cx)?;
        RegularSystem::from_regular(chain, &factors, cx)
    }

    fn require_regular(&self, inequations: &[Poly], cx: &Context) -> Result<()> {
        let system = &self.0.system;
        for h in inequations {
            let is_listed = !h.is_zero() && h.split(cx)?.distinct().all(|f| system.inequations.contains(f));
            if !is_listed && !system.chain.is_regular(h, cx)? {
                return Err(Error::Invalid("an inequation is a zero divisor modulo the chain".into()));
            }
        }
        Ok(())
    }

    /// The system, in the chart's own order.
    pub fn system(&self) -> &RegularSystem {
        &self.0.system
    }

    /// The systems of charts that keep the given order.
    pub fn systems(charts: &[Self]) -> Vec<RegularSystem> {
        charts.iter().map(|chart| chart.system().clone()).collect()
    }

    /// The codimension.
    pub fn height(&self) -> usize {
        self.0.system.chain.height()
    }

    /// A polynomial in the chart's own order.
    pub fn local(&self, p: &Poly) -> Poly {
        self.0.order.apply(p)
    }

    /// A polynomial of the chart's own order in the given one.
    pub fn global(&self, p: &Poly) -> Poly {
        self.0.order.inverse().apply(p)
    }

    /// The equations, by falling main variable in the chart's own order, and the sorted inequations.
    pub fn piece(&self) -> &Piece {
        self.0.piece.get_or_init(|| {
            let (mut piece, back) = (self.0.system.to_piece(), self.0.order.inverse());
            piece.equations.iter_mut().chain(&mut piece.inequations).for_each(|p| *p = back.apply(p));
            piece.inequations.sort();
            piece
        })
    }

    /// The chart as a start for further relations.
    pub fn branch(&self) -> Branch {
        let (order, zeros) = (self.0.order.clone(), self.0.zeros.clone());
        Branch { order, inherited: zeros.len(), zeros, ..Branch::from(&self.0.system) }
    }

    /// The same points as regular systems in the given order.
    pub fn to_systems(&self, cx: &Context) -> Result<Vec<RegularSystem>> {
        if self.0.order == Order::default() {
            return Ok(vec![self.0.system.clone()]);
        }
        Search::default().systems(vec![Branch::default().with_piece(self.piece(), cx)?], cx)
    }

    /// Whether no main variable occurs in `p`.
    fn is_free(&self, p: &Poly) -> bool {
        p.degrees().all(|(v, _)| self.0.system.chain.equation(self.0.order.place(v)).is_none())
    }

    /// Whether `p` is proven to vanish, as it is if it lies in the saturated ideal.
    pub fn vanishes(&self, p: &Poly, cx: &Context) -> Result<bool> {
        if self.is_free(p) {
            return Ok(p.is_zero());
        }
        let known = || self.0.vanishing.lock().unwrap_or_else(PoisonError::into_inner);
        let remembered = known().get(p).copied();
        if let Some((vanishes, work)) = remembered {
            return cx.charge(work as usize).map(|()| vanishes);
        }
        let start = cx.work();
        let vanishes = self.0.system.chain.vanishes(&self.local(p), &self.0.zeros, cx)?;
        cx.charge(0)?;
        known().insert(p.clone(), (vanishes, cx.work().saturating_sub(start)));
        Ok(vanishes)
    }

    /// Whether all the polynomials [vanish](Self::vanishes).
    pub fn lies_on(&self, polys: &[Poly], cx: &Context) -> Result<bool> {
        if polys.iter().any(|p| !p.is_zero() && self.is_free(p)) {
            return Ok(false);
        }
        for p in polys.iter().rev() {
            if !self.vanishes(p, cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the equations of `piece` [vanish](Self::vanishes), and none of its inequations does.
    pub fn lies_mostly_in(&self, piece: &Piece, cx: &Context) -> Result<bool> {
        if !self.lies_on(&piece.equations, cx)? {
            return Ok(false);
        }
        for h in &piece.inequations {
            if self.vanishes(h, cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
