//! Newton polygons, which limit the degrees of factors over every field (Dumas, 1906).
//!
//! Plot each term's exponent of `x` against a weighted sum of its other exponents. The hull of a product is the
//! sum of the hulls of its factors, so the lower edges of a factor are lattice steps of those of the product.

use smallvec::SmallVec;

use crate::{Poly, Term, Var};

/// Widths that add up to the degree in `x`, and some of which add up to that of any factor.
pub(super) type Steps = SmallVec<[usize; 16]>;

/// The steps of the lower and of the upper edges. `weight` is linear in the exponents, and `x` does not divide `f`.
pub(super) fn steps(f: &Poly, x: Var, weight: impl Fn(Term<'_>) -> u64) -> [Steps; 2] {
    let mut columns: SmallVec<[Option<[i64; 2]>; 16]> = smallvec::smallvec![None; f.degree(x) as usize + 1];
    for term in f.terms() {
        let (column, height) = (&mut columns[term.exponent(x) as usize], weight(term) as i64);
        *column = Some(column.map_or([height, -height], |[low, high]| [low.min(height), high.min(-height)]));
    }
    [0, 1].map(|side| lower_steps((0..).zip(&columns).filter_map(|(i, column)| Some((i, (*column)?[side])))))
}

/// The widths of the lattice steps along the lower hull of points that come from left to right.
fn lower_steps(points: impl Iterator<Item = (i64, i64)>) -> Steps {
    let mut hull: SmallVec<[(i64, i64); 16]> = SmallVec::new();
    for c in points {
        while let [.., a, b] = hull[..]
            && i128::from(b.1 - a.1) * i128::from(c.0 - a.0) >= i128::from(c.1 - a.1) * i128::from(b.0 - a.0)
        {
            hull.pop();
        }
        hull.push(c);
    }
    let edges = hull.windows(2).map(|edge| (edge[1].0 - edge[0].0, edge[1].1 - edge[0].1));
    edges
        .flat_map(|(width, rise)| {
            let count = num_integer::gcd(width, rise);
            std::iter::repeat_n((width / count) as usize, count as usize)
        })
        .collect()
}
