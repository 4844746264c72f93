//! Triangular decomposition, in the senses of Lazard and of Kalkbrener.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Result};

use crate::triade::redundancy::{irredundant, is_covered, is_in_closure};
use crate::values::system::check_field;
use crate::{Chart, RegularSystem, Search};

/// Regular systems whose union is exactly the solution set, those of greatest dimension first.
///
/// They are not unique and may overlap. Their inequations are the factors of their initials and of the given
/// inequations. Fails as [`Invalid`](ctd_poly::Error::Invalid) if the polynomials have different fields.
pub fn triangularize(relations: &Piece, cx: &Context) -> Result<Vec<RegularSystem>> {
    cx.run(|cx| Ok(Chart::systems(&decompose(relations, Search::default(), cx)?)))
}

/// [`triangularize`] within the bounds and orders of a search.
pub fn decompose(relations: &Piece, search: Search, cx: &Context) -> Result<Vec<Chart>> {
    let parts = partition(relations, search, cx)?;
    cx.stage("redundancy", || irredundant(parts, &relations.inequations, is_covered, cx))
}

/// Regular systems of solutions whose closures cover the solution set, those of greatest dimension first.
///
/// Fails as [`Invalid`](ctd_poly::Error::Invalid) if the polynomials have different fields.
pub fn triangularize_kalkbrener(relations: &Piece, cx: &Context) -> Result<Vec<RegularSystem>> {
    // By Krull's theorem no component has a greater codimension than the number of equations.
    let search = Search { height: Some(relations.equations.len()), ..Search::default() };
    let in_closure = |part: &Chart, cover: &[&Piece], _: &Search, cx: &Context| is_in_closure(part, cover, cx);
    cx.run(|cx| {
        let parts = partition(relations, search, cx)?;
        Ok(Chart::systems(&cx.stage("redundancy", || irredundant(parts, &relations.inequations, in_closure, cx))?))
    })
}

fn partition(relations: &Piece, search: Search, cx: &Context) -> Result<Vec<Chart>> {
    check_field(relations.polynomials())?;
    cx.stage("triangularize", || Ok(search.solve(&Chart::default(), relations, cx)?.charts))
}
