//! Chooses the order of the variables.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result, Ring, System, Var};
use ctd_reschain::internal::{Search, least_terms};

use crate::problem::{Problem, Question};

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

fn answer_size(system: &System, terms: usize, cx: &Context) -> Result<usize> {
    let strata = crate::strata::strata(Problem::new(system, Question::Chains).within(terms), cx)?;
    let charts = strata.iter().flat_map(|stratum| stratum.region.iter().chain(&stratum.chains));
    Ok(charts.flat_map(|chart| chart.piece().polynomials()).map(Search::weight).sum())
}

/// The system in other orders of its unknowns.
pub(crate) fn other_orders(system: &System) -> Result<Vec<System>> {
    let mut systems = candidates(system, system.parameter_count())?;
    systems.retain(|other| other.ring() != system.ring());
    Ok(systems)
}

/// Distinct orders: by Brown's rule (2004), as given, by the simplest leading coefficients, and the reverses.
/// The variables less than `fixed` keep their places.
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
    for order in [brown.clone(), given.clone(), solvable, reversed(&given), reversed(&brown)] {
        let other = Ring::new(order.iter().map(|&v| ring.name(v)), ring.field())?;
        if systems.iter().all(|known| *known.ring() != other) {
            let places = other.renaming_from(ring)?;
            systems.push(System::new(other, floor, system.relations().map(|p| Ok(p.rename(|v| places[v])))?)?);
        }
    }
    Ok(systems)
}
