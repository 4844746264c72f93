//! Changes the order of a branch so that a new equation gets the main variable in which it is simplest.
//!
//! A regular chain stays one in every order that keeps each main variable above those it depends on.

use ctd_poly::{Context, Poly, Result, Var};

use crate::accelerators::chart::Order;
use crate::triade::branch::{Branch, Lift, LiftKind};

impl Branch {
    /// A free variable of `p` that can become its main variable, and makes a simpler equation than the present one.
    pub(crate) fn better_variable(&self, p: &Poly, cx: &Context) -> Result<Option<Var>> {
        let Some(main) = p.main_variable() else { return Ok(None) };
        let cost = |v: Var| -> Result<_> {
            let initial = p.coefficient(v, p.degree(v));
            let open = self.open_factors(&initial, cx)?;
            Ok((
                p.degree(v),
                open.iter().map(Poly::term_count).sum::<usize>(),
                initial.term_count(),
                initial.total_degree(),
            ))
        };
        // At a main variable of the chain, `p` would need a resultant, which is worse than a linear equation only.
        let mut best = if self.chain.equation(main).is_some() { (2, 0, 0, 0) } else { cost(main)? };
        let mut candidates: Vec<_> =
            p.degrees().filter(|&(v, _)| v < main && self.chain.equation(v).is_none()).collect();
        candidates.sort_by_key(|&(v, degree)| (degree, std::cmp::Reverse(v)));
        let mut choice = None;
        for (v, degree) in candidates {
            if degree <= best.0
                && best > (1, 0, 1, 0)
                && self.dependents(v, main + 1).iter().skip(1).all(|&w| p.degree(w) == 0)
            {
                let own = cost(v)?;
                if own < best {
                    (best, choice) = (own, Some(v));
                }
            }
        }
        Ok(choice)
    }

    /// `v`, and the main variables less than `bound` that depend on it, rising.
    fn dependents(&self, v: Var, bound: Var) -> Vec<Var> {
        let mut dependents = vec![v];
        let depends = |p: &Poly, dependents: &[Var]| dependents.iter().any(|&w| p.degree(w) > 0);
        for level in self.chain.levels.iter().filter(|level| level.variable < bound) {
            if depends(&level.poly, &dependents) {
                dependents.push(level.variable);
            }
        }
        dependents
    }

    /// Makes `p` the equation for `v`, which moves with its dependents to just above the main variable of `p`.
    ///
    /// The leading coefficient in `v` is among the inequations, and every lift is above `p`.
    pub(crate) fn lift_at(&mut self, v: Var, p: &Poly, cx: &Context) -> Result<()> {
        let bound = p.main_variable().map_or(0, |main| main + 1);
        let (moved, mut places) = (self.dependents(v, bound), vec![0; bound]);
        let sequence = (0..bound).filter(|w| !moved.contains(w)).chain(moved.iter().copied());
        sequence.enumerate().for_each(|(place, w)| places[w] = place);
        let order = Order::new(places);
        let v = order.place(v);

        let mut equations: Vec<Poly> = self.chain.equations().map(|t| order.apply(t)).collect();
        equations.sort();
        self.chain = Default::default();
        equations.into_iter().for_each(|t| self.chain.push(t));
        for Lift { poly, kind, .. } in &mut self.lifts {
            *poly = order.apply(poly);
            if let LiftKind::Gcd { candidates, .. } = kind {
                *candidates = candidates.iter().map(|s| order.apply(s)).collect();
            }
        }
        let waiting = self.waiting.iter_mut().map(|waiting| &mut waiting.poly);
        self.urgent.iter_mut().chain(waiting).chain(&mut self.zeros).for_each(|p| *p = order.apply(p));
        self.urgent.sort_by(|a, b| b.cmp(a));
        self.inequations.iter_mut().for_each(|h| h.poly = order.apply(&h.poly));
        self.inequations.sort_by(|a, b| a.poly.cmp(&b.poly));
        self.order = self.order.then(&order);
        // An inequation that stood for an initial may have moved above its equation.
        let initials: Vec<Poly> = self.chain.equations().map(Poly::initial).collect();
        initials.iter().try_for_each(|initial| self.exclude(initial, false, cx))?;
        self.replace(v, order.apply(p), LiftKind::Factored);
        Ok(())
    }
}
