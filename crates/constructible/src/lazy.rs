//! Sets with pieces that are only shown to have a point, since decomposing them would cost far more.

use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Field, Piece, Poly, Result, Ring, Var};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Branch, Chart, Search, decompose};

use crate::ConstructibleSet;

/// A piece with few terms is decomposed, and so can be simplified, if the degrees of its equations multiply to no more than this.
const SMALL_DEGREE: u64 = 8;
/// Slices tried before the whole piece is searched for a point.
const SLICES: u64 = 3;
const PRIME: u64 = (1 << 31) - 1;

/// The union of pieces that belong to `ring`. Of the large ones, the search finds only whether they are empty.
pub fn lazy_set(ring: &Ring, pieces: &[Piece], search: &Search, cx: &Context) -> Result<ConstructibleSet> {
    ring.check(pieces.iter().flat_map(Piece::polynomials))?;
    let sets = cx.map(pieces, |piece, cx| {
        let (mut set, terms) = (ConstructibleSet::empty(ring), cx.policy().small_terms);
        let degrees = piece.equations.iter().fold(1_u64, |product, p| product.saturating_mul(p.total_degree().max(1)));
        let is_small = degrees <= SMALL_DEGREE && piece.polynomials().all(|p| p.term_count() <= terms);
        if is_small && let Some(charts) = cx.prove(|cx| decompose(piece, Search::bounded(terms), cx))? {
            set.charts = charts;
        } else if has_point(ring, piece, search, cx)? {
            let factored = RegularSystem::new(Default::default(), &piece.inequations, cx)?;
            let equations = piece.equations.iter().filter(|p| !p.is_zero()).cloned().collect();
            set.unsolved.push(Piece::new(equations, factored.inequations().to_vec()));
        }
        Ok(set)
    })?;
    sets.iter().try_fold(ConstructibleSet::empty(ring), |union, set| union.union(set, cx))
}

/// Looks first in slices that leave as many variables as there are equations, where a point is soonest found.
///
/// The slices are solved modulo a prime. An isolated zero of n equations in n variables there lifts to
/// characteristic 0, since by Krull's theorem it lies on a curve over the integers.
fn has_point(ring: &Ring, piece: &Piece, search: &Search, cx: &Context) -> Result<bool> {
    let mut variables: Vec<Var> = piece.polynomials().flat_map(Poly::degrees).map(|(v, _)| v).collect();
    variables.sort_unstable();
    variables.dedup();
    let field = if ring.field() == Field::RATIONALS { Field::new(PRIME)? } else { ring.field() };
    let equations = piece.equations.iter().filter(|p| !p.is_zero()).count();
    for seed in (0..SLICES).filter(|_| variables.len() >= equations) {
        let (mut random, mut fixed) = (Random::new(seed), variables.clone());
        for p in &piece.equations {
            let own: Vec<Var> = fixed.iter().copied().filter(|&v| p.degree(v) > 0).collect();
            let kept = own.get(random.below(own.len() as u64) as usize);
            fixed.retain(|v| Some(v) != kept);
        }
        let values: Vec<_> =
            fixed.into_iter().map(|v| (v, BigRational::from_integer(random.below(PRIME).into()))).collect();
        let slice = piece.map(|p| p.in_field(field).specialize(&values, cx))?;
        let solve = |cx: &Context| search.run([Branch::default().with_piece(&slice, cx)?], cx);
        let Some(found) = cx.prove(solve)? else { continue };
        let is_isolated = |chart: &Chart| chart.height() == equations && values.len() + equations == variables.len();
        if !found.charts.is_empty() && (field == ring.field() || found.charts.iter().all(is_isolated)) {
            return Ok(true);
        }
    }
    if equations >= variables.len() {
        return Ok(!search.solve(&Chart::default(), piece, cx)?.charts.is_empty());
    }
    Ok(!search.is_empty(Branch::default().with_piece(piece, cx)?, cx)?)
}
