//! A linear form with small coefficients that tells the solutions apart. The answer grows with its size.

use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Int, Result};

use crate::word::univariate::{add_shifted, padded, recurrence};
use crate::word::{Point, Residues};

/// The coefficients that are tried for one variable before the search is given up.
const TRIES: u32 = 60;

/// The coefficients of a form that separates the solutions of `point`, with few variables and small ones first.
pub(crate) fn separating(point: &Point, random: &mut Random, cx: &Context) -> Result<Option<Vec<i64>>> {
    let (ring, prime) = (&point.ring, point.ring.prime);
    let (mut form, mut sum, mut count) = (Vec::new(), Vec::new(), 1);
    for x in point.coordinates() {
        let with = |c: u32| {
            let mut sum = sum.clone();
            add_shifted(prime, &mut sum, c, 0, x);
            sum
        };
        let general = with(random.below(prime.get().into()) as u32);
        let most = if count == ring.degree() { count } else { values(ring, &general, ring.degree(), random, cx)? };
        let mut coefficient = 0;
        for tried in (0..).take_while(|_| most > count) {
            if tried == TRIES {
                return Ok(None);
            }
            coefficient = if coefficient > 0 { -coefficient } else { 1 - coefficient * 3 / 2 };
            if count == 1 || values(ring, &with(prime.residue(&Int::from(coefficient))), most, random, cx)? == most {
                break;
            }
        }
        (sum, count) = (with(prime.residue(&Int::from(coefficient))), count.max(most));
        form.push(coefficient);
    }
    Ok((count == ring.degree()).then_some(form))
}

/// A form with random coefficients, which grow with the number of forms that have failed.
pub(crate) fn general(variables: usize, failures: u32, random: &mut Random) -> Vec<i64> {
    let range = (variables as i64) << (2 * failures).min(24);
    (0..variables).map(|_| random.below(2 * range as u64 + 1) as i64 - range).collect()
}

/// The number of values of `a`, or by bad luck fewer. It is known to be at most `most`.
///
/// A random functional is taken at the powers of `a`, in baby steps and giant steps (Shoup, 1994).
fn values(ring: &Residues, a: &[u32], most: usize, random: &mut Random, cx: &Context) -> Result<usize> {
    let (prime, degree) = (ring.prime, ring.degree());
    let (matrix, mut powers, mut power) = (ring.matrix(a), Vec::new(), vec![1]);
    for _ in 0..=(4 * most).isqrt() {
        let next = ring.apply(&matrix, &power, cx)?;
        powers.push(padded(std::mem::replace(&mut power, next), degree));
    }
    let (giant, mut sequence) = (ring.matrix(&power), Vec::new());
    let mut functional: Vec<u32> = (0..degree).map(|_| random.below(prime.get().into()) as u32).collect();
    while sequence.len() < 2 * most {
        cx.charge(3 * Residues::cost(degree))?;
        sequence.extend(powers.iter().map(|power| prime.dot(&functional, power)));
        let mut next = vec![0; degree];
        giant.chunks_exact(degree).zip(functional).for_each(|(row, c)| prime.add_scaled(&mut next, c, row));
        functional = next;
    }
    Ok(recurrence(prime, &sequence, cx)?.len() - 1)
}
