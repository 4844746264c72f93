//! What can be done with a piece without solving it.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, Var};

/// The points where the equations vanish and none of their initials does: the meaning of a bare triangular set.
///
/// The equations need not be regular or triangular. An equation 0 says nothing.
pub fn quasi_component(mut equations: Vec<Poly>) -> Piece {
    equations.retain(|p| !p.is_zero());
    let initials = equations.iter().map(Poly::initial).filter(|h| !h.is_constant()).collect();
    Piece::new(equations, initials)
}

/// The part of `piece` where all the `equations` vanish.
pub(crate) fn on_zeros(piece: &Piece, equations: &[Poly]) -> Piece {
    piece.meet(&Piece::new(equations.to_vec(), Vec::new()))
}

/// The part of `piece` where `h` does not vanish.
pub(crate) fn off_zeros(piece: &Piece, h: &Poly) -> Piece {
    piece.meet(&Piece::new(Vec::new(), vec![h.clone()]))
}

/// Whether one relation contradicts itself or another as they are written.
pub(crate) fn is_plainly_empty(piece: &Piece) -> bool {
    piece.inequations.iter().any(Poly::is_zero)
        || piece.equations.iter().any(|p| p.is_constant() && !p.is_zero() || piece.inequations.contains(p))
}

/// The distinct factors of `polys`, which are not 0. The factorization is multiplied out rather than trusted.
pub(crate) fn factors<'a>(polys: impl IntoIterator<Item = &'a Poly>, cx: &Context) -> Result<Vec<Poly>> {
    let mut all = Vec::new();
    for p in polys.into_iter().filter(|p| !p.is_constant()) {
        let found = p.split(cx)?;
        let powers = found.factors().iter().map(|(f, power)| f.pow(*power, cx)).collect::<Result<Vec<_>>>()?;
        if Poly::product(p.field(), &powers, cx)?.scale(found.unit()) != *p {
            return Err(Error::Internal("a polynomial is not the product of its factors"));
        }
        all.extend(found.distinct().cloned());
    }
    all.sort();
    all.dedup();
    Ok(all)
}

/// The polynomials whose variables are all less than `v`, and the others.
pub(crate) fn part_at(polys: &[Poly], v: Var) -> (Vec<Poly>, Vec<Poly>) {
    polys.iter().cloned().partition(|p| p.main_variable() < Some(v))
}
