//! Drops the equations that are sums of multiples of shorter ones by numbers, as conservation laws make steady states.
//!
//! To see on a chain that such an equation holds can take most of the time, and each weakens Krull's bound.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, System};

/// The system without them, if it has any.
pub(super) fn without_redundant(system: &System, cx: &Context) -> Result<Option<System>> {
    let Piece { equations, inequations } = system.relations();
    let (mut places, mut echelon): (Vec<usize>, Vec<Poly>) = ((0..equations.len()).collect(), Vec::new());
    places.sort_by_key(|&place| equations[place].term_count());
    let mut kept = Vec::new();
    for place in places {
        let mut rest = equations[place].clone();
        while !rest.is_zero()
            && let Some(row) = echelon.iter().find(|row| row.term(0).exponents().eq(rest.term(0).exponents()))
        {
            cx.charge(20 * echelon.len() + 50 * (rest.term_count() + row.term_count()))?;
            rest = (&rest.scale(row.leading_coefficient()) - &row.scale(rest.leading_coefficient())).normalized();
        }
        if !rest.is_zero() {
            echelon.push(rest);
            kept.push(place);
        }
    }
    if kept.len() == equations.len() {
        return Ok(None);
    }
    kept.sort_unstable();
    let kept = kept.into_iter().map(|place| equations[place].clone()).collect();
    System::new(system.ring().clone(), system.parameter_count(), Piece::new(kept, inequations.clone())).map(Some)
}
