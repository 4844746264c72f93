//! Regular systems in an order of their own.
//!
//! Where no order is prescribed, as in parameter space, each equation may take the main variable in which it is
//! simplest. A hypersurface that is linear in some variable then needs no algebraic extension at all.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ctd_poly::{Context, Piece, Poly, Result, Var};
use hashbrown::HashMap;

use crate::{Branch, RegularSystem, Search};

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

    fn inverse(&self) -> Self {
        let mut variables = vec![0; self.len()];
        (0..self.len()).for_each(|v| variables[self.place(v)] = v);
        Self::new(variables)
    }

    /// `p` in this order, normalized if it was.
    pub(crate) fn apply(&self, p: &Poly) -> Poly {
        if self.0.is_none() || p.degrees().all(|(v, _)| self.place(v) == v) {
            p.clone()
        } else {
            p.rename(|v| self.place(v)).normalized()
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
    /// Pieces share most of their polynomials, so that one chart is asked about each many times.
    vanishing: Mutex<HashMap<Poly, bool>>,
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
        if let Some(&vanishes) = known().get(p) {
            return Ok(vanishes);
        }
        let vanishes = self.0.system.chain.vanishes(&self.local(p), &self.0.zeros, cx)?;
        known().insert(p.clone(), vanishes);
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
