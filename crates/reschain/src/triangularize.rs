//! Triangular decomposition, in the senses of Lazard and of Kalkbrener.

use ctd_poly::{Context, Error, Piece, Poly, Result};

use crate::redundancy::{irredundant, is_covered};
use crate::{Branch, RegularSystem, Search};

/// Regular systems whose union is exactly the solution set, those of greatest dimension first.
///
/// They are not unique and may overlap. Their inequations are the factors of their initials and of the given
/// inequations. Fails as [`Error::Invalid`] if the polynomials have different fields.
pub fn triangularize(relations: &Piece, cx: &Context) -> Result<Vec<RegularSystem>> {
    let parts = partition(relations, Search::default(), cx)?;
    cx.stage("redundancy", || {
        irredundant(parts, &relations.inequations, |part, cover, search| is_covered(part, cover, search, cx), cx)
    })
}

/// Regular systems of solutions whose closures cover the solution set, those of greatest dimension first.
///
/// Fails as [`Error::Invalid`] if the polynomials have different fields.
pub fn triangularize_kalkbrener(relations: &Piece, cx: &Context) -> Result<Vec<RegularSystem>> {
    // By Krull's theorem no component has a greater codimension than the number of equations.
    let parts = partition(relations, Search { height: Some(relations.equations.len()), ..Search::default() }, cx)?;
    let in_closure = |part: &RegularSystem, cover: &[&RegularSystem], _: &Search| {
        for holder in cover {
            if holder.holds_generic_point(part, cx)? {
                for h in holder.inequations() {
                    if !part.chain().is_regular(h, cx)? {
                        return Ok(false);
                    }
                }
                return Ok(true);
            }
        }
        Ok(false)
    };
    cx.stage("redundancy", || irredundant(parts, &relations.inequations, in_closure, cx))
}

fn partition(relations: &Piece, search: Search, cx: &Context) -> Result<Vec<RegularSystem>> {
    check_field(relations.polynomials())?;
    cx.stage("triangularize", || search.systems(Branch::default().with_piece(relations, cx)?, cx))
}

pub(crate) fn check_field<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Result<()> {
    let mut fields = polys.into_iter().map(Poly::field);
    let first = fields.next();
    if fields.all(|field| Some(field) == first) {
        Ok(())
    } else {
        Err(Error::Invalid("the polynomials have different fields".into()))
    }
}
