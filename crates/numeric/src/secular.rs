//! Aberth's iteration in double precision, on the secular equation of a polynomial.
//!
//! For distinct nodes `b_j` with Weierstrass corrections `W_j`, a monic `f` is
//! `prod (x - b_j) * (1 + sum W_j / (x - b_j))`. The last factor is better conditioned the nearer the nodes are to
//! the roots, however ill-conditioned the coefficients of `f` are (Bini and Robol's method in MPSolve).
//! Nothing here needs proof: it only proposes the next nodes.

use ctd_poly::{Context, Result};
use ctd_real::internal::Float;

/// Sweeps before the corrections are computed again. Roots that need more are ill-conditioned at these nodes.
const SWEEPS: usize = 40;
/// The relative size of rounding noise.
const NOISE: f64 = 1e-15;

/// The moves that take the `active` nodes towards roots. `gaps[i][j]` is `b_i - b_j`.
pub(crate) fn moves(gaps: &[Vec<Float>], corrections: &[Float], active: &[usize], cx: &Context) -> Result<Vec<Float>> {
    let (mut moves, mut active) = (vec![Float::ZERO; gaps.len()], active.to_vec());
    for _ in 0..SWEEPS {
        for i in std::mem::take(&mut active) {
            cx.check()?;
            if let Some(step) = step(i, &gaps[i], corrections, &moves) {
                moves[i] = moves[i] - step;
                active.push(i);
            }
        }
    }
    Ok(moves)
}

/// Aberth's step for the root `i`, unless the equation's value is lost in noise.
fn step(i: usize, gaps: &[Float], corrections: &[Float], moves: &[Float]) -> Option<Float> {
    let (own, mut sum, mut slope, mut pull, mut largest) = (moves[i], Float::ONE, Float::ZERO, Float::ZERO, 0);
    for j in (0..gaps.len()).filter(|&j| j != i) {
        let to_node = gaps[j] + own;
        let inverse = to_node.inverse();
        let term = corrections[j] * inverse;
        (sum, slope, largest) = (sum + term, slope + term * inverse, term.exponent().max(largest));
        if !moves[j].is_zero() {
            pull = pull + inverse - (to_node - moves[j]).inverse();
        }
    }
    // The equation times `x - b_i`, which removes its pole at the node.
    let value = own * sum + corrections[i];
    let noise = (own.abs() * Float::two_to(largest + 2) + corrections[i].abs()).times(NOISE * 4.0);
    noise.below(value.abs()).then(|| ((sum - own * slope) / value + pull).inverse())
}
