//! Linear relations among vectors: modulo a prime, and over the integers from many primes with an exact check.

use ctd_poly::internal::{Modulus, primes_below};
use ctd_poly::{BigInt, Int};

use crate::integer::Integer;
use crate::meter::{Meter, Run};
use crate::rows::{Arithmetic, Residues, Row};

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
    let (mut lifts, mut relations) = (vec![vec![Integer::default(); basis.len()]; targets.len()], Vec::new());
    let (mut product, mut next_attempt) = (Int::ONE, 0);
    'primes: for prime in primes_below(1 << 63) {
        meter.charge(3 * words)?;
        let mut span = Span::new(prime, basis.len() as u32);
        for vector in basis {
            if span.insert::<A>(vector, meter)?.is_some() {
                continue 'primes;
            }
        }
        let (old, inverse) = (Integer::new(&product), prime.inverse(product.residue(prime)).unwrap_or(0));
        for (target, lift) in targets.iter().zip(&mut lifts).skip(relations.len()) {
            meter.charge(4 * lift.len() * old.len())?;
            for (weight, known) in span.insert::<A>(target, meter)?.into_iter().flatten().zip(lift) {
                let digit = prime.mul(prime.sub(weight, known.residue(prime)), inverse);
                known.add_product(&old, &Integer::new(&digit.into()));
            }
        }
        product = &product * &prime.get().into();
        if product.bits() < next_attempt {
            continue;
        }
        next_attempt = product.bits() + product.bits() / 6;
        while let Some(target) = targets.get(relations.len())
            && let Some(weights) = reconstruct(&lifts[relations.len()], &product.to_bigint(), meter)?
            && sums_to_zero::<A>(basis.iter().chain([target]), &weights, meter)?
        {
            relations.push(weights);
        }
        if relations.len() == targets.len() {
            break;
        }
    }
    Ok(relations)
}

/// Numerators and, last, a common denominator of about half the length of `modulus` that fit the residues.
fn reconstruct(residues: &[Integer], modulus: &BigInt, meter: &mut Meter<'_>) -> Run<Option<Vec<Int>>> {
    // The margin makes a fit by chance rare, so that a modulus that is too small is seen at the first residue.
    let (half, words) = (modulus.bits() / 2 - 8, modulus.bits() as usize / 64 + 1);
    let (mut numerators, mut denominator) = (Vec::<BigInt>::new(), BigInt::from(1));
    for residue in residues {
        meter.charge(2 * words * words)?;
        let mut rests = (modulus.clone(), residue.to_int().to_bigint() * &denominator % modulus);
        let mut factors = (BigInt::ZERO, BigInt::from(1));
        while rests.1.bits() > half {
            meter.charge(64 + 8 * words)?;
            let quotient = &rests.0 / &rests.1;
            for (a, b) in [&mut rests, &mut factors] {
                *a -= &quotient * &*b;
                std::mem::swap(a, b);
            }
        }
        denominator *= &factors.1;
        if denominator.bits() > half {
            return Ok(None);
        }
        for numerator in &mut numerators {
            meter.charge(words * (factors.1.bits() as usize / 64 + 1))?;
            *numerator *= &factors.1;
        }
        numerators.push(rests.1);
    }
    Ok(Some(numerators.into_iter().chain([denominator]).map(Int::from).collect()))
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
