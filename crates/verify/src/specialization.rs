//! Whether a chain specializes well at every value in a region.

use std::slice::from_ref;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Piece, Poly, System};

use crate::engine::Engine;
use crate::pieces::{factors, off_zeros, on_zeros, part_at};
use crate::verdict::{Fault, Finding};

/// The dimension, at one parameter value, of a chain that specializes well there.
pub(crate) fn dimension(system: &System, chain: &Piece) -> usize {
    let floor = system.parameter_count();
    system.ring().variable_count() - floor - part_at(&chain.equations, floor).1.len()
}

/// The first reason why `chain` does not specialize well somewhere in `region`, which has a point.
pub(crate) fn bad_specialization(system: &System, chain: &Piece, region: &Piece, engine: &dyn Engine) -> Finding {
    let (ring, floor, cx) = (system.ring(), system.parameter_count(), engine.context());
    let (lower, mut upper) = part_at(&chain.equations, floor);
    upper.sort();
    let name = |t: &Poly| ring.name(t.main_variable().unwrap_or(floor));
    if let Some(pair) = upper.windows(2).find(|pair| pair[0].main_variable() == pair[1].main_variable()) {
        return Ok(Fault::on(vec![region.clone()], floor, || format!("it has two equations for {}", name(&pair[0]))));
    }
    let off = engine.inhabited(lower.iter().map(|p| off_zeros(region, p)).collect())?;
    if !off.is_empty() {
        return Ok(Fault::on(off, floor, || "an equation in the parameters alone does not vanish".into()));
    }
    // By rising main variable, so that each polynomial meets only equations that are known to be a regular chain.
    let initials: Vec<Poly> = upper.iter().map(Poly::initial).collect();
    let mut regular = Vec::new();
    for (i, h) in initials.iter().chain(&chain.inequations).enumerate() {
        for f in if h.is_zero() { vec![h.clone()] } else { factors([h], cx)? } {
            if regular.contains(&f) {
                continue;
            }
            let below = &upper[..upper.partition_point(|t| t.main_variable() <= f.main_variable())];
            let bad = match f.main_variable() < Some(floor) {
                true => engine.inhabited(vec![on_zeros(region, from_ref(&f))])?,
                false => engine.inhabited(engine.irregular(region, below, &f, floor)?)?,
            };
            if !bad.is_empty() {
                return Ok(Fault::on(bad, floor, || match upper.get(i) {
                    Some(t) => format!("the initial of its equation for {} is zero or a zero divisor", name(t)),
                    None => "an inequation is zero or a zero divisor".into(),
                }));
            }
            regular.push(f);
        }
    }
    let listed = factors(&chain.inequations, cx)?;
    regular.retain(|f| f.main_variable() >= Some(floor) && !listed.contains(f));
    let strays = engine.inhabited(regular.iter().map(|f| on_zeros(&region.meet(chain), from_ref(f))).collect())?;
    Ok(Fault::on(strays, ring.variable_count(), || "its inequations let an initial vanish".into()))
}
