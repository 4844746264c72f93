//! Joins strata into cells: a stratum goes to the first cell whose chains are right on it too.

use std::collections::BTreeMap;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Var};
use ctd_reschain::internal::{ChainExt, Chart, Search};
use ctd_reschain::{Rank, RegularSystem};

use super::Stratum;
use crate::problem::{Problem, upper_factors};

/// Strata with the same chains.
pub(crate) struct Merged {
    /// The place of the first of them.
    place: usize,
    pub(crate) region: Vec<Chart>,
    pub(crate) chains: Vec<RegularSystem>,
}

/// The cells, with chains that have no equations in the parameters alone.
pub(crate) fn merge(strata: Vec<Stratum>, problem: Problem<'_>, cx: &Context) -> Result<Vec<Merged>> {
    // Only strata whose chains have the same ranks can join, so that such groups are merged side by side.
    let (floor, mut groups) = (problem.floor(), BTreeMap::<_, Vec<_>>::new());
    for (place, stratum) in strata.into_iter().enumerate() {
        let ranks = |chain| upper_equations(chain, floor).map(Rank::of).collect::<Vec<_>>();
        let mut key: Vec<_> = stratum.chains.iter().map(ranks).collect();
        key.sort();
        groups.entry(key).or_default().push((place, stratum));
    }
    let merged = cx.map(groups.into_values(), |group, cx| merge_group(group, problem, cx))?;
    let mut cells: Vec<Merged> = merged.into_iter().flatten().collect();
    cells.sort_by_key(|cell| cell.place);
    Ok(cells)
}

fn merge_group(strata: Vec<(usize, Stratum)>, problem: Problem<'_>, cx: &Context) -> Result<Vec<Merged>> {
    let mut cells: Vec<Merged> = Vec::new();
    'strata: for (place, stratum) in strata {
        let chains = stratum
            .chains
            .iter()
            .map(|chain| chain.above(problem.floor(), &problem.system.relations().inequations, cx))
            .collect::<Result<Vec<_>>>()?;
        if let Some(cell) = cells.iter_mut().find(|cell| is_permutation(&cell.chains, &chains)) {
            cell.region.extend(stratum.region);
            continue;
        }
        for cell in &mut cells {
            if cx.prove(|cx| serves(cell, &stratum, problem, cx))? == Some(true) {
                cell.region.extend(stratum.region);
                continue 'strata;
            }
        }
        cells.push(Merged { place, chains, region: stratum.region });
    }
    Ok(cells)
}

fn is_permutation(a: &[RegularSystem], b: &[RegularSystem]) -> bool {
    a.iter().all(|chain| b.contains(chain)) && b.iter().all(|chain| a.contains(chain))
}

fn upper_equations(chart: &Chart, floor: Var) -> impl Iterator<Item = &Poly> {
    chart.piece().equations.iter().rev().skip(chart.system().chain().height_below(floor))
}

/// Whether the chains of `cell` are proven to specialize well on the stratum, and to the same sets as its own.
fn serves(cell: &Merged, stratum: &Stratum, problem: Problem<'_>, cx: &Context) -> Result<bool> {
    let (search, mut unmatched) = (Search::bounded(cx.policy().proof_terms), cell.chains.iter().collect::<Vec<_>>());
    'own: for own in &stratum.chains {
        for (i, other) in unmatched.iter().enumerate() {
            if agree(other, own, problem, &search, cx)? {
                unmatched.remove(i);
                continue 'own;
            }
        }
        return Ok(false);
    }
    let bounded = problem.within_terms(cx.policy().proof_terms);
    let loci = cell.chains.iter().map(|chain| bounded.obstructions(chain, chain.inequations(), cx));
    for locus in loci.collect::<Result<Vec<_>>>()?.concat() {
        for system in &stratum.region {
            if !search.is_empty(system.branch().with_piece(&Piece::new(locus.clone(), Vec::new()), cx)?, cx)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether two chains have the same zeros at each value under `own` where both specialize well.
///
/// With equal ranks, one saturated ideal in the other makes them equal. That settles finite sets. Infinite
/// ones must also lose the same points to their inequations.
fn agree(other: &RegularSystem, own: &Chart, problem: Problem<'_>, search: &Search, cx: &Context) -> Result<bool> {
    let floor = problem.floor();
    if !upper_equations(own, floor).map(Rank::of).eq(other.chain().equations().rev().map(Rank::of)) {
        return Ok(false);
    }
    for t in other.chain().equations().rev() {
        search.admit(t)?;
        if !own.vanishes(t, cx)? {
            return Ok(false);
        }
    }
    if problem.dimension(other) == 0 {
        return Ok(true);
    }
    let holes = |inequations: &[Poly]| -> Result<Option<Vec<Poly>>> {
        let (base, upper) = (own.system().chain().below(floor), |h: &&Poly| h.main_variable() >= Some(floor));
        let rests = inequations.iter().filter(upper).map(|h| base.reduce(&own.local(h), cx));
        let rests = rests.collect::<Result<Vec<_>>>()?;
        (!rests.iter().any(Poly::is_zero)).then(|| upper_factors(&rests, floor, cx)).transpose()
    };
    Ok(holes(&own.piece().inequations)? == holes(other.inequations())?)
}

#[cfg(test)]
mod tests {
    use ctd_poly::{Field, Ring, System};
    use ctd_reschain::RegularChain;

    use super::*;
    use crate::problem::Question;

    /// The initial `y - a` is regular at both values of the first stratum, so that it met no locus there. On the
    /// second stratum the chain is still in the ideal, but at `a = 1` its initial is a zero divisor.
    #[test]
    fn a_chain_does_not_take_over_a_stratum_on_which_its_initial_vanishes() {
        let (cx, ring) = (Context::new(), Ring::new(["x", "y", "a"], Field::RATIONALS).unwrap());
        let parse = |texts: &[&str]| texts.iter().map(|text| ring.parse(text).unwrap()).collect::<Vec<_>>();
        let chart = |texts: &[&str]| {
            Chart::from(RegularSystem::new(RegularChain::new(parse(texts), &cx).unwrap(), &[], &cx).unwrap())
        };
        let stratum = |a, x| Stratum { region: vec![chart(&[a])], chains: vec![chart(&[a, "y^2 - 1", x])] };
        let system = System::new(ring.clone(), 1, Piece::new(parse(&["y^2 - 1", "x - 1"]), vec![])).unwrap();
        for (value, cells) in [("a - 1", 2), ("a - 5", 1)] {
            let strata = vec![stratum("a^2 - 3", "(y - a)*x - y + a + y^2 - 1"), stratum(value, "x - 1")];
            assert_eq!(merge(strata, Problem::new(&system, Question::Chains), &cx).unwrap().len(), cells);
        }
    }
}
