//! A piece without a union of pieces, by ideals.
//!
//! A point is outside a piece if an equation fails there or an inequation does. Lemma 1 in section 6.1 of the paper
//! lists every way to make this choice for all the pieces. Here the choices are a tree: a branch ends once it has
//! no point, and a piece that a branch cannot meet costs no choice.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Piece, Poly, Result};

use super::locus::Locus;
use crate::pieces::{factors, is_plainly_empty};

/// Disjoint pieces, none empty, whose union is `left` without all of `right`.
pub(super) fn subtract(field: Field, left: &Piece, right: &[Piece], cx: &Context) -> Result<Vec<Piece>> {
    let mut rivals = Vec::new();
    for piece in right.iter().filter(|piece| !is_plainly_empty(piece)) {
        let mut equations = piece.equations.clone();
        equations.sort();
        rivals.push(Piece::new(equations, factors(&piece.inequations, cx)?));
    }
    if let [only] = &rivals[..]
        && reduces_into(left, only, cx)?
    {
        return Ok(Vec::new());
    }
    let (mut pending, mut outside) = (vec![(Locus::everything(field), left.clone(), rivals)], Vec::new());
    while let Some((parent, choice, rivals)) = pending.pop() {
        let Some(locus) = parent.restrict(&choice, cx)? else { continue };
        let mut rivals =
            rivals.iter().filter_map(|r| undecided(r, &locus, cx).transpose()).collect::<Result<Vec<_>>>()?;
        let Some(nearest) = (0..rivals.len()).min_by_key(|&i| rivals[i].equations.len()) else {
            outside.push(locus.to_piece());
            continue;
        };
        if let Some(p) = rivals[nearest].equations.first().cloned() {
            pending.push((locus.clone(), Piece::new(vec![p.clone()], Vec::new()), rivals.clone()));
            rivals.remove(nearest);
            pending.push((locus, Piece::new(Vec::new(), vec![p]), rivals));
        } else {
            let holes = rivals.remove(nearest).inequations;
            for (i, h) in holes.iter().enumerate().rev() {
                pending.push((locus.clone(), Piece::new(vec![h.clone()], holes[..i].to_vec()), rivals.clone()));
            }
        }
    }
    Ok(outside)
}

/// The relations of `rival` that are not seen to hold throughout `locus`; `None` if one is seen to fail throughout.
fn undecided(rival: &Piece, locus: &Locus, cx: &Context) -> Result<Option<Piece>> {
    let mut open = Piece::default();
    for h in rival.inequations.iter().filter(|h| !locus.inequations().contains(h)) {
        if locus.ideal().contains(h, cx)? {
            return Ok(None);
        }
        open.inequations.push(h.clone());
    }
    for p in &rival.equations {
        let rest = locus.ideal().normal_form(p, cx)?.0.normalized();
        if rest.is_one() || locus.inequations().contains(p) || locus.inequations().contains(&rest) {
            return Ok(None);
        }
        if !rest.is_zero() {
            open.equations.push(if rest.term_count() <= p.term_count() { rest } else { p.clone() });
        }
    }
    Ok(Some(open))
}

/// Whether pseudo-division proves that `left` lies in `right`, whose inequations are factored.
///
/// A zero remainder writes an equation, times initials that do not vanish, as a combination of those of `left`.
/// That spares the basis of a triangular set, which can be far larger than the set.
fn reduces_into(left: &Piece, right: &Piece, cx: &Context) -> Result<bool> {
    let nonzero = factors(&left.inequations, cx)?;
    let mut divisors: Vec<&Poly> = Vec::new();
    for t in left.equations.iter().filter(|t| !t.is_constant()) {
        if factors([&t.initial()], cx)?.iter().all(|h| nonzero.contains(h)) {
            divisors.push(t);
        }
    }
    divisors.sort();
    divisors.dedup_by_key(|t| t.main_variable());
    if !right.inequations.iter().all(|h| nonzero.contains(h)) {
        return Ok(false);
    }
    for p in right.equations.iter().filter(|p| !left.equations.contains(p)) {
        let divide = |rest: Poly, t: &&Poly| Ok(rest.sparse_remainder(t, cx)?.normalized());
        if !divisors.iter().rev().try_fold(p.clone(), divide)?.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}
