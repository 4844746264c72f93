//! Factoring a square-free polynomial over a finite field: by degree, then by Cantor and Zassenhaus (1981).

use super::euclid::{any_gcd, gcd, is_square_free};
use super::power::{linear_power, power};
use super::univariate::{Divisor, dot, lanes, monic, quotient, sub, trimmed};
use super::{Finite, Tiny};
use crate::modulus::Modulus;
use crate::random::Random;
use crate::{Context, Result};

/// Degrees tried with one gcd, which costs as much as several products.
const DEGREES_PER_GCD: usize = 8;

/// The linear map that raises residues modulo a polynomial to the order of the field.
struct Frobenius<F: Finite> {
    f: F,
    /// Entry `j` of row `i` is the coefficient of `x^i` in the image of `x^j`.
    matrix: Vec<F::Lane>,
    width: usize,
}

impl<F: Finite> Frobenius<F> {
    /// From `image`, the image of `x` modulo `a`.
    fn new(f: F, a: &[u64], image: &[u64], cx: &Context) -> Result<Self> {
        let (n, modulus) = (a.len() - 1, Divisor::new(f, a));
        let width = n.next_multiple_of(F::BLOCK);
        let mut matrix = vec![F::Lane::default(); n * width];
        let mut column = vec![1];
        for j in 0..n {
            column.iter().enumerate().for_each(|(i, &c)| matrix[i * width + j] = F::lane(c));
            cx.charge(2 * n * n.min(f.order() as usize))?;
            column = if f.order() < 2 * n as u64 {
                modulus.remainder([&vec![0; f.order() as usize][..], &column].concat())
            } else {
                modulus.mul(&column, image)
            };
        }
        Ok(Self { f, matrix, width })
    }

    fn apply(&self, a: &[u64]) -> Vec<u64> {
        let lanes = lanes::<F>(a.iter());
        trimmed(self.matrix.chunks_exact(self.width).map(|row| dot(self.f, row, &lanes, a.len())).collect())
    }
}

/// A monic square-free polynomial, split by the degrees of its irreducible factors.
struct ByDegree<F: Finite> {
    /// Each degree with the product of its factors.
    products: Vec<(usize, Vec<u64>)>,
    frobenius: Option<Frobenius<F>>,
}

impl<F: Finite> ByDegree<F> {
    fn new(f: F, a: &[u64], cx: &Context) -> Result<Self> {
        let (mut rest, mut products) = (monic(f, a.to_vec()), Vec::new());
        let mut modulus = Divisor::new(f, &rest);
        let (mut image, mut degree, mut frobenius) = (Vec::new(), 0, None);
        while 2 * (degree + 1) < rest.len() {
            let (mut differences, mut product) = (Vec::new(), vec![1]);
            for _ in 0..DEGREES_PER_GCD.min(degree + 1).min((rest.len() - 1) / 2 - degree) {
                cx.charge(rest.len() * rest.len() / F::BLOCK)?;
                degree += 1;
                if degree == 2 {
                    image = modulus.remainder(image);
                    frobenius = Some(Frobenius::new(f, &rest, &image, cx)?);
                }
                image = match &frobenius {
                    Some(frobenius) => frobenius.apply(&image),
                    None => linear_power(f, 0, f.order(), &rest, cx)?,
                };
                let difference = modulus.remainder(sub(f, image.clone(), &[0, 1]));
                product = if differences.is_empty() { difference.clone() } else { modulus.mul(&product, &difference) };
                differences.push((degree, difference));
            }
            let mut found = gcd(f, rest.clone(), product, cx)?;
            if found.len() > 1 {
                rest = quotient(f, rest, &found);
                modulus = Divisor::new(f, &rest);
            }
            for (own, difference) in differences {
                let part =
                    if own == degree { std::mem::take(&mut found) } else { gcd(f, difference, found.clone(), cx)? };
                if part.len() > 1 {
                    found = quotient(f, found, &part);
                    products.push((own, part));
                }
                if found.len() <= 1 {
                    break;
                }
            }
        }
        if rest.len() > 1 {
            products.push((rest.len() - 1, rest));
        }
        Ok(Self { products, frobenius })
    }

    fn degrees(&self) -> Vec<usize> {
        self.products.iter().flat_map(|(degree, a)| std::iter::repeat_n(*degree, (a.len() - 1) / degree)).collect()
    }
}

/// The monic irreducible factors of a square-free polynomial.
pub(crate) fn irreducibles<F: Finite>(f: F, a: &[u64], cx: &Context) -> Result<Vec<Vec<u64>>> {
    let ByDegree { products: mut pending, frobenius } = ByDegree::new(f, a, cx)?;
    let (mut factors, mut random, q) = (Vec::new(), Random::new(0), f.order());
    while let Some((degree, a)) = pending.pop() {
        cx.check()?;
        if a.len() == degree + 1 {
            factors.push(a);
            continue;
        }
        let zero_for_half = if degree == 1 && q % 2 == 1 {
            sub(f, linear_power(f, random.below(q), q / 2, &a, cx)?, &[1])
        } else {
            let residue = trimmed((1..a.len()).map(|_| random.below(q)).collect());
            splitter(f, &residue, degree, &a, frobenius.as_ref(), cx)?
        };
        let part = monic(f, any_gcd(f, a.clone(), zero_for_half, cx)?);
        pending.extend([quotient(f, a, &part), part].into_iter().filter(|a| a.len() > 1).map(|a| (degree, a)));
    }
    Ok(factors)
}

/// For a random residue, a polynomial that each factor of `a` divides half the time. They all have this `degree`.
fn splitter<F: Finite>(
    f: F,
    residue: &[u64],
    degree: usize,
    a: &[u64],
    frobenius: Option<&Frobenius<F>>,
    cx: &Context,
) -> Result<Vec<u64>> {
    // Modulo each factor, the trace of a random residue is a random element of the field.
    let (modulus, q, mut trace) = (Divisor::new(f, a), f.order(), residue.to_vec());
    if let Some(frobenius) = frobenius {
        for _ in 1..degree {
            cx.check()?;
            trace = sub(f, frobenius.apply(&trace), &sub(f, Vec::new(), residue));
        }
    }
    trace = modulus.remainder(trace);
    if q % 2 == 0 {
        (1..q.ilog2()).try_fold(trace.clone(), |sum, _| cx.check().map(|()| sub(f, modulus.mul(&sum, &sum), &trace)))
    } else {
        Ok(sub(f, power(&trace, q / 2, &modulus, cx)?, &[1]))
    }
}

/// [`irreducibles`] over a prime field.
pub(crate) fn irreducibles_modulo(prime: Modulus, a: &[u64], cx: &Context) -> Result<Vec<Vec<u64>>> {
    match Tiny::new(prime.get()) {
        Some(tiny) => irreducibles(tiny, a, cx),
        None => irreducibles(prime, a, cx),
    }
}

/// The degrees of the irreducible factors over a prime field; `None` if `a` is not square-free.
pub(crate) fn degrees(prime: u64, a: &[u64], cx: &Context) -> Result<Option<Vec<usize>>> {
    match Tiny::new(prime) {
        Some(tiny) => degrees_in(tiny, a, cx),
        None => degrees_in(Modulus::new(prime), a, cx),
    }
}

/// Whether `a` is a non-zero square modulo an odd prime, by quadratic reciprocity.
fn is_square(mut a: u64, mut n: u64) -> bool {
    let mut positive = a != 0;
    while a != 0 {
        positive ^= a.trailing_zeros() % 2 == 1 && matches!(n % 8, 3 | 5);
        a >>= a.trailing_zeros();
        positive ^= a & n & 2 != 0;
        (a, n) = (n % a, a);
    }
    positive
}

fn degrees_in<F: Finite>(f: F, a: &[u64], cx: &Context) -> Result<Option<Vec<usize>>> {
    if let &[c, b, a] = a
        && f.order() > 2
    {
        let twice = |x| f.add(x, x);
        let discriminant = f.sub(f.mul(b, b), twice(twice(f.mul(a, c))));
        let splits = is_square(discriminant, f.order());
        return Ok((discriminant != 0).then(|| if splits { vec![1, 1] } else { vec![2] }));
    }
    Ok(if is_square_free(f, a, cx)? { Some(ByDegree::new(f, a, cx)?.degrees()) } else { None })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reciprocity_agrees_with_eulers_criterion() {
        for p in [3, 5, 7, 101, 137, (1 << 31) - 1, (1 << 63) - 25] {
            for a in (0..p.min(200)).flat_map(|a| [a, p - 1 - a]) {
                assert_eq!(is_square(a, p), Modulus::new(p).pow(a, p / 2) == 1);
            }
        }
    }
}
