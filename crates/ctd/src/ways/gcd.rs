//! Several equations in one unknown. Their gcd is the first subresultant whose principal coefficient does not vanish.

use ctd_poly::internal::deep;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result};

use super::tree::Tree;
use crate::cells::{Cell, Cells};
use crate::problem::Problem;

/// Fails as unsupported unless such equations are left once the unknowns that are given outright are put in.
pub(super) fn cells(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let mut tree = Tree::new(problem, 1, cx)?;
    let z = tree.z;
    tree.equations.sort_by_key(|p| (p.degree(z), p.term_count()));
    let [first, others @ ..] = &tree.equations[..] else {
        return Err(Error::Unsupported("no equation is left".into()));
    };
    let mut cells = cx.stage("subresultants", || common(&tree, Piece::default(), first, others, cx))?;
    cells.sort_by_cached_key(|cell| cell.region.fewest_equations());
    Ok(Cells::whole(cells))
}

/// The cells of a region, by the common roots of `p` and the `others`.
fn common(tree: &Tree<'_>, region: Piece, p: &Poly, others: &[Poly], cx: &Context) -> Result<Vec<Cell>> {
    let cases = |(region, p): (Piece, Poly), cx: &Context| {
        let chains = match others {
            _ if !p.is_zero() && p.degree(tree.z) == 0 => Vec::new(),
            [] => vec![Vec::from_iter((!p.is_zero()).then_some(p))],
            [q, rest @ ..] if p.is_zero() => return deep(|| common(tree, region, q, rest, cx)),
            [q, rest @ ..] => {
                let parts = gcds(tree, region, &p, q, cx)?;
                return Ok(cx.map(parts, |(region, gcd), cx| common(tree, region, &gcd, rest, cx))?.concat());
            }
        };
        Ok(tree.cell(&region, chains, cx)?.into_iter().collect())
    };
    Ok(cx.map(tree.degrees(p, region, cx)?, cases)?.concat())
}

/// A partition of a region on which `p` keeps its degree, each part with the gcd of `p` and `q`.
fn gcds(tree: &Tree<'_>, mut region: Piece, p: &Poly, q: &Poly, cx: &Context) -> Result<Vec<(Piece, Poly)>> {
    let mut parts = Vec::new();
    for gcd in tree.candidates(p, q, cx)? {
        let [off, on] = tree.sides(&region, &gcd, cx)?;
        parts.extend(off.map(|off| (off, gcd)));
        let Some(rest) = on else { return Ok(parts) };
        region = rest;
    }
    parts.push((region, p.clone()));
    Ok(parts)
}
