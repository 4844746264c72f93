//! Chooses the order of the variables.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result, Ring, System, Var};
use ctd_reschain::internal::{Search, least_terms};

use crate::problem::{Problem, Question};
use crate::strata::{Descent, Method};

/// In a race, the other orders together get this share of the work of the given one, in tenths,
const OTHERS_SHARE: u64 = 7;
/// or this one if the outlook of one of them
const LEADERS_SHARE: u64 = 12;
/// is better by this factor.
const CLEAR_LEAD: usize = 4;
/// The given order gets this many turns at once for its last step, which would else start again and again.
const LAST_STEP: u64 = 30;
/// If the given order ends at once, this many others try for a shorter answer with twice its work among them.
const SHORTER_TRIES: usize = 3;
/// With up to this many unknowns, each gets a turn as the smallest.
const EACH_SMALLEST: usize = 6;

/// The same system, with the unknowns and the parameters each in an order in which it is likely to solve quickly.
///
/// A few orders are tried under rising bounds on the size of polynomials, and the one with the shortest answer
/// under the first bound that any meets is taken. The choice is the same in every run.
///
/// ```
/// # use ctd::{Context, Field, Piece, Ring, System};
/// let ring = Ring::new(["t", "y", "a"], Field::RATIONALS)?;
/// let equations = vec![ring.parse("y - t^7 - a*t^2")?, ring.parse("t^9 + t - a")?];
/// let system = ctd::choose_order(&System::new(ring, 1, Piece::new(equations, vec![]))?, &Context::new())?;
/// assert!(system.ring().names().eq(["y", "t", "a"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn choose_order(system: &System, cx: &Context) -> Result<System> {
    cx.stage("order", || {
        let candidates = candidates(system, 0)?;
        let best = cx.run(|cx| {
            cx.race(least_terms(system.relations().polynomials()), |round| {
                if round.is_late() || candidates.len() == 1 {
                    return Ok(Some(0));
                }
                let size = |other, cx: &Context| round.favour(cx, |_, cx| answer_size(other, round.terms(), cx));
                let sizes = cx.map(&candidates, size)?.into_iter().zip(0..);
                Ok(sizes.filter_map(|(size, i)| Some((size?, i))).min().map(|(_, best)| best))
            })
        })?;
        Ok(candidates[best].clone())
    })
}

/// The result of `work` in the order of the variables in which it ends first, and the system in that order.
///
/// The given order gets most of the work, so that this takes at most about three times as long as it does. Of results
/// that all come at once, the one of least `weight` is taken.
pub fn in_quickest_order<T: Send + Sync>(
    system: &System,
    work: impl Fn(&System, &Context) -> Result<T> + Sync,
    weight: impl Fn(&T) -> usize,
    cx: &Context,
) -> Result<(System, T)> {
    race(system, |(), system, cx| work(system, cx), |()| None, weight, cx)
}

/// The same for work that keeps a state between its turns. The orders with the least `outlook` get more of the work.
pub(crate) fn race<S: Default + Send, T: Send + Sync>(
    system: &System,
    work: impl Fn(&mut S, &System, &Context) -> Result<T> + Sync,
    outlook: impl Fn(&S) -> Option<usize>,
    weight: impl Fn(&T) -> usize,
    cx: &Context,
) -> Result<(System, T)> {
    let mut others: Vec<(System, S)> = candidates(system, 0)?.into_iter().map(|other| (other, S::default())).collect();
    others.retain(|(other, _)| other.ring() != system.ring());
    let (mut given, start) = ((system.clone(), S::default()), cx.work());
    let turn = |((system, state), budget, is_given): (&mut (System, S), u64, bool), cx: &Context| match cx
        .attempt(budget, |cx| work(state, system, cx))
    {
        Err(Error::TooLarge | Error::Unsupported(_)) if !is_given => Ok(None),
        other => Ok(other?.map(|result| (system.clone(), result))),
    };
    let first = if others.is_empty() { u64::MAX } else { cx.policy().first_work };
    if let Some(found) = turn((&mut given, first, true), cx)? {
        let budget = cx.work().saturating_sub(start) * 2 / SHORTER_TRIES as u64 + cx.policy().worth_sharing;
        let rivals = cx.map(others.iter_mut().take(SHORTER_TRIES).map(|other| (other, budget, false)), turn)?;
        let all = [found].into_iter().chain(rivals.into_iter().flatten());
        return all.min_by_key(|(_, result)| weight(result)).ok_or(Error::Internal("no order is left"));
    }
    cx.take_turns(|budget| {
        // Most of the others' share goes by rank, and some evenly, since the first round may mislead.
        let rank = |(_, state): &(System, S)| outlook(state).unwrap_or(usize::MAX);
        others.sort_by_key(rank);
        let is_outdone = others.first().is_some_and(|best| rank(best) < rank(&given) / CLEAR_LEAD);
        let (share, count) = (budget / 10 * if is_outdone { LEADERS_SHARE } else { OTHERS_SHARE }, others.len() as u64);
        let budget_at = |rank: usize| share / 3 / count + ((share / 2) >> (2 * rank).min(63));
        let own = if rank(&given) == 0 { budget.saturating_mul(LAST_STEP) } else { budget };
        let rivals = others.iter_mut().enumerate().map(|(rank, other)| (other, budget_at(rank), false));
        cx.find_first([(&mut given, own, true)].into_iter().chain(rivals), turn)
    })
}

fn answer_size(system: &System, terms: usize, cx: &Context) -> Result<usize> {
    let (mut descent, problem) = (Descent::default(), Problem::new(system, Question::Chains).within_terms(terms));
    let strata = &descent.run(Method::Chains, problem, cx)?.strata;
    let charts = strata.iter().flat_map(|stratum| stratum.region.iter().chain(&stratum.chains));
    Ok(charts.flat_map(|chart| chart.piece().polynomials()).map(Search::weight).sum())
}

/// The system in other orders of its unknowns.
pub(crate) fn other_orders(system: &System) -> Result<Vec<System>> {
    let mut systems = candidates(system, system.parameter_count())?;
    systems.retain(|other| other.ring() != system.ring());
    Ok(systems)
}

/// Distinct orders: by Brown's rule (2004), as given, by the simplest leading coefficients, step by step, the
/// reverses, and with other smallest unknowns. The variables less than `fixed` keep their places.
fn candidates(system: &System, fixed: Var) -> Result<Vec<System>> {
    let (ring, floor, equations) = (system.ring(), system.parameter_count(), &system.relations().equations);
    let sorted = |key: &dyn Fn(Var) -> [u64; 3]| {
        let mut order: Vec<Var> = (0..ring.variable_count()).rev().collect();
        order.sort_by_cached_key(|&v| (v < floor, (v >= fixed).then(|| key(v))));
        order
    };
    // The greatest variable is eliminated first, so it should be the one that occurs least.
    let brown = sorted(&|v| {
        let terms = || equations.iter().flat_map(Poly::terms).filter(move |term| term.exponent(v) > 0);
        let degree = terms().map(|term| u64::from(term.exponent(v))).max();
        [degree.unwrap_or(0), terms().map(|term| term.total_degree()).max().unwrap_or(0), terms().count() as u64]
    });
    let solvable = sorted(&|v| {
        let holding = || equations.iter().filter(|p| p.degree(v) > 0);
        let costs = holding().map(|p| (u64::from(p.degree(v)), p.coefficient(v, p.degree(v)).total_degree()));
        let (degree, initial) = costs.min().unwrap_or((0, 0));
        [degree, initial, holding().count() as u64]
    });
    let given = sorted(&|_| [0; 3]);
    let reversed = |order: &[Var]| {
        let mut order = order.to_vec();
        order[..ring.variable_count() - floor].reverse();
        order
    };
    let mut systems: Vec<System> = Vec::new();
    let unknowns = ring.variable_count() - floor;
    let stepwise = [stepwise(system), brown[unknowns..].to_vec()].concat();
    let smallest = |place: usize| {
        let mut order = solvable.clone();
        order[place..unknowns].rotate_left(1);
        order
    };
    let likely = [brown.clone(), given.clone(), solvable.clone(), stepwise, reversed(&given), reversed(&brown)];
    for order in likely.into_iter().chain((0..unknowns).rev().take(EACH_SMALLEST).map(smallest)) {
        let other = Ring::new(order.iter().map(|&v| ring.name(v)), ring.field())?;
        if systems.iter().all(|known| *known.ring() != other) {
            let places = other.renaming_from(ring)?;
            systems.push(System::new(other, floor, system.relations().map(|p| Ok(p.rename(|v| places[v])))?)?);
        }
    }
    Ok(systems)
}

/// The unknowns, greatest first, as a construction would find them: next come those of the equation that brings in
/// the fewest, and of these the one of highest degree is the smallest.
fn stepwise(system: &System) -> Vec<Var> {
    let (unknowns, equations) =
        (system.parameter_count()..system.ring().variable_count(), &system.relations().equations);
    let (mut order, mut is_placed) = (Vec::new(), vec![false; unknowns.end]);
    loop {
        let new = |p: &Poly| p.degrees().filter(|&(v, _)| unknowns.contains(&v) && !is_placed[v]).collect::<Vec<_>>();
        let Some(mut next) = equations.iter().map(new).filter(|new| !new.is_empty()).min_by_key(Vec::len) else {
            break;
        };
        next.sort_by_key(|&(_, degree)| std::cmp::Reverse(degree));
        for (v, _) in next {
            is_placed[v] = true;
            order.push(v);
        }
    }
    order.extend(unknowns.filter(|&v| !is_placed[v]));
    order.reverse();
    order
}
