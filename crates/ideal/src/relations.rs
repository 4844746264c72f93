//! Linear relations among vectors: modulo a prime, and over the integers from many primes with an exact check.

use ctd_poly::Int;
use ctd_poly::internal::{Lifting, Modulus, word_primes};

use crate::integer::Integer;
use crate::meter::{Meter, Run};
use crate::residues::Residues;
use crate::rows::{Arithmetic, Row};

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
        meter: &mut Meter<'_>,
    ) -> Run<Option<Vec<u64>>> {
        let columns = [&vector.columns[..], &[2 * self.size - self.rank]].concat();
        let coefficients = vector.coefficients.iter().map(|c| A::residue(c, self.modulus)).chain([1]).collect();
        let rest = self.residues.reduce(&Row { columns, coefficients }, 0, &self.pivots, meter)?;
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

/// For each target, integer weights of the vectors of `basis` and, last and not 0, of the target, that sum to 0.
///
/// The basis must be square and invertible, or this does not end.
pub(crate) fn over_integers<A: Arithmetic>(
    basis: &[Row<'_, A::Scalar>],
    targets: &[Row<'_, A::Scalar>],
    meter: &mut Meter<'_>,
) -> Run<Vec<Vec<Int>>> {
    let entries = basis.iter().chain(targets).flat_map(|vector| vector.coefficients.iter());
    let words = entries.map(|c| A::export(c).bits() as usize / 64 + 1).sum::<usize>();
    // The target's own weight comes first while lifting, where it gathers the common denominator.
    let (mut lifts, mut relations) = (vec![Lifting::new(basis.len() + 1); targets.len()], Vec::new());
    let (mut used, mut next_attempt) = (0, 0);
    'primes: for prime in word_primes() {
        meter.charge(3 * words)?;
        let mut span = Span::new(prime, basis.len() as u32);
        for vector in basis {
            if span.insert::<A>(vector, meter)?.is_some() {
                continue 'primes;
            }
        }
        used += 1;
        for (target, lift) in targets.iter().zip(&mut lifts).skip(relations.len()) {
            meter.charge(4 * basis.len() * used)?;
            let weights = span.insert::<A>(target, meter)?.into_iter().flatten();
            lift.add(prime, &[1].into_iter().chain(weights).collect::<Vec<_>>());
        }
        if used < next_attempt {
            continue;
        }
        next_attempt = used + used.div_ceil(6);
        while let Some(target) = targets.get(relations.len()) {
            meter.charge(32 * used * used)?;
            let Some(mut weights) = lifts[relations.len()].fractions(meter.context())? else { break };
            meter.charge(2 * weights.len() * used * used)?;
            weights.rotate_left(1);
            if !sums_to_zero::<A>(basis.iter().chain([target]), &weights, meter)? {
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
    vectors: impl Iterator<Item = &'a Row<'a, A::Scalar>>,
    weights: &[Int],
    meter: &mut Meter<'_>,
) -> Run<bool> {
    let mut sums = vec![Integer::default(); weights.len()];
    for (vector, weight) in vectors.zip(weights.iter().map(Integer::new)) {
        for (&column, c) in vector.columns.iter().zip(vector.coefficients.iter()) {
            let c = Integer::new(&A::export(c));
            meter.charge((c.len() + 4) * (weight.len() + 4))?;
            sums[column as usize].add_product(&c, &weight);
        }
    }
    Ok(sums.iter().all(|sum| sum.len() == 0))
}
