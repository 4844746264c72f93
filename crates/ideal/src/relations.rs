//! Linear relations among vectors: modulo a prime, and over the integers from many primes with an exact check.

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Lifting, Modulus, word_primes};
use ctd_poly::{Context, Int, Result};

use crate::integer::Integer;
use crate::residues::Residues;
use crate::rows::{Arithmetic, Row};
use crate::work::spend;

/// Vectors of `size` entries that are independent modulo a prime, in echelon form.
///
/// After its entries, each row records its combination of the vectors, last vector first.
pub(crate) struct Span {
    modulus: Modulus,
    residues: Residues,
    pivots: Vec<Option<Row<'static, u64>>>,
    size: u32,
    rank: u32,
}

impl Span {
    pub(crate) fn new(modulus: Modulus, size: u32) -> Self {
        Self { modulus, residues: Residues::new(modulus), pivots: vec![None; 2 * size as usize + 1], size, rank: 0 }
    }

    /// Takes in an independent vector. For any other, gives the weights with which those taken in cancel it.
    pub(crate) fn insert<A: Arithmetic>(
        &mut self,
        vector: &Row<'_, A::Scalar>,
        cx: &Context,
    ) -> Result<Option<Vec<u64>>> {
        let columns = [&vector.columns[..], &[2 * self.size - self.rank]].concat();
        let coefficients = vector.coefficients.iter().map(|c| A::residue(c, self.modulus)).chain([1]).collect();
        let rest = self.residues.reduce(&Row { columns, coefficients }, 0, &self.pivots, cx)?;
        let first = rest.columns[0];
        if first < self.size {
            self.pivots[first as usize] = Some(rest);
            self.rank += 1;
            return Ok(None);
        }
        let mut weights = vec![0; self.size as usize];
        for (column, &c) in rest.columns.iter().zip(rest.coefficients.iter()).skip(1) {
            weights[(2 * self.size - column) as usize] = c;
        }
        Ok(Some(weights))
    }
}

/// A vector of fractions.
pub(crate) struct Vector<C: Clone + 'static> {
    pub(crate) row: Row<'static, C>,
    pub(crate) denominator: Int,
}

/// The least common denominator of the vectors, and what multiplies each one's own to it.
pub(crate) fn common_denominator<'a, C: Clone + 'static>(
    vectors: impl Iterator<Item = &'a Vector<C>> + Clone,
    cx: &Context,
) -> Result<(Int, Vec<Int>)> {
    let (mut common, over) = (Int::ONE, |a: &Int, b: &Int| a.divide(b).unwrap_or(Int::ONE));
    for Vector { denominator, .. } in vectors.clone() {
        spend(4 * (1 + common.bits() as usize / 64) * (1 + denominator.bits() as usize / 64), cx)?;
        common = &over(&common, &common.gcd(denominator)) * denominator;
    }
    let scales = vectors.map(|vector| over(&common, &vector.denominator)).collect();
    Ok((common, scales))
}

/// For each target, integer weights of the vectors of `basis` and, last and not 0, of the target, that sum to 0.
///
/// The basis must be square and invertible, or this does not end.
pub(crate) fn over_integers<A: Arithmetic>(
    basis: &[Vector<A::Scalar>],
    targets: &[Vector<A::Scalar>],
    cx: &Context,
) -> Result<Vec<Vec<Int>>> {
    let entries = basis.iter().chain(targets).flat_map(|vector| vector.row.coefficients.iter());
    let words = entries.map(|c| A::export(c).bits() as usize / 64 + 1).sum::<usize>();
    // The target's own weight comes first while lifting, where it gathers the common denominator.
    let (mut lifts, mut relations) = (vec![Lifting::new(basis.len() + 1); targets.len()], Vec::new());
    let (mut used, mut next_attempt) = (0, 0);
    'primes: for prime in word_primes() {
        spend(3 * words, cx)?;
        let mut span = Span::new(prime, basis.len() as u32);
        let denominators: Vec<u64> =
            basis.iter().chain(targets).map(|vector| vector.denominator.residue(prime)).collect();
        if denominators.contains(&0) {
            continue;
        }
        for vector in basis {
            if span.insert::<A>(&vector.row, cx)?.is_some() {
                continue 'primes;
            }
        }
        used += 1;
        for (i, (target, lift)) in targets.iter().zip(&mut lifts).enumerate().skip(relations.len()) {
            spend(4 * basis.len() * used, cx)?;
            let scale = prime.inverse(denominators[basis.len() + i]).unwrap_or(0);
            let weights = span.insert::<A>(&target.row, cx)?.into_iter().flatten().zip(&denominators);
            let weights = weights.map(|(weight, &denominator)| prime.mul(prime.mul(weight, denominator), scale));
            lift.add(prime, &[1].into_iter().chain(weights).collect::<Vec<_>>());
        }
        if used < next_attempt {
            continue;
        }
        next_attempt = used + used.div_ceil(6);
        while let Some(target) = targets.get(relations.len()) {
            spend(32 * used * used, cx)?;
            let Some(mut weights) = lifts[relations.len()].fractions(cx)? else { break };
            spend(2 * weights.len() * used * used, cx)?;
            weights.rotate_left(1);
            if !sums_to_zero::<A>(basis.iter().chain([target]), &weights, cx)? {
                break;
            }
            relations.push(weights);
        }
        if relations.len() == targets.len() {
            break;
        }
    }
    Ok(relations)
}

fn sums_to_zero<'a, A: Arithmetic>(
    vectors: impl Iterator<Item = &'a Vector<A::Scalar>> + Clone,
    weights: &[Int],
    cx: &Context,
) -> Result<bool> {
    let mut sums = vec![Integer::default(); weights.len()];
    let (_, scales) = common_denominator(vectors.clone(), cx)?;
    for (Vector { row, .. }, (weight, scale)) in vectors.zip(weights.iter().zip(&scales)) {
        let weight = Integer::new(&(weight * scale));
        for (&column, c) in row.columns.iter().zip(row.coefficients.iter()) {
            let c = Integer::new(&A::export(c));
            spend((c.len() + 4) * (weight.len() + 4), cx)?;
            sums[column as usize].add_product(&c, &weight);
        }
    }
    Ok(sums.iter().all(|sum| sum.len() == 0))
}
