//! Determinants of matrices of polynomials.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Poly, Result};

/// The determinant up to its sign, by Bareiss's elimination with the shortest entry as each pivot.
pub(super) fn determinant(mut rows: Vec<Vec<Poly>>, field: Field, cx: &Context) -> Result<Poly> {
    let mut previous = Poly::one(field);
    while !rows.is_empty() {
        let entries = rows.iter().enumerate().flat_map(|(i, row)| row.iter().enumerate().map(move |(j, c)| (c, i, j)));
        let shortest = entries.filter(|(c, ..)| !c.is_zero()).min_by_key(|&(c, i, j)| (c.term_count(), i, j));
        let Some((_, i, j)) = shortest else { return Ok(Poly::zero(field)) };
        let mut top = rows.remove(i);
        let (pivot, column): (_, Vec<Poly>) = (top.remove(j), rows.iter_mut().map(|row| row.remove(j)).collect());
        let entries =
            rows.iter_mut().zip(&column).flat_map(|(row, left)| row.iter_mut().zip(&top).map(move |e| (e, left)));
        cx.map_if(pivot.term_count() > 20, entries, |((entry, above), left), cx| {
            *entry = (&entry.mul(&pivot, cx)? - &above.mul(left, cx)?).divide_exactly(&previous, cx)?;
            Ok(())
        })?;
        previous = pivot;
    }
    Ok(previous)
}

/// The classes of places that a symmetric pattern links. A principal minor is the product of those on its classes.
pub(super) fn blocks(places: &[usize], is_linked: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut blocks: Vec<Vec<usize>> = Vec::new();
    for &place in places {
        let mut own: Vec<usize> =
            blocks.extract_if(.., |block| block.iter().any(|&other| is_linked(place, other))).flatten().collect();
        own.push(place);
        own.sort_unstable();
        blocks.push(own);
    }
    blocks
}

#[cfg(test)]
mod tests {
    use ctd_reschain::internal::testing::Inputs;

    use super::*;

    fn laplace(rows: &[Vec<Poly>], field: Field, cx: &Context) -> Poly {
        let Some((top, rest)) = rows.split_first() else { return Poly::one(field) };
        top.iter().enumerate().fold(Poly::zero(field), |sum, (j, c)| {
            let minor: Vec<_> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
            &c.mul(&laplace(&minor, field, cx), cx).unwrap() - &sum
        })
    }

    #[test]
    fn elimination_agrees_with_laplaces_expansion() {
        for seed in 0..100 {
            let (cx, mut inputs, size) = (Context::new(), Inputs::new(seed, 2).unwrap(), seed as usize % 5);
            let rows: Vec<Vec<_>> = (0..size).map(|_| (0..size).map(|_| inputs.poly().unwrap()).collect()).collect();
            let (found, expected) =
                (determinant(rows.clone(), inputs.field(), &cx).unwrap(), laplace(&rows, inputs.field(), &cx));
            assert!(found == expected || found == -&expected);
        }
    }
}
