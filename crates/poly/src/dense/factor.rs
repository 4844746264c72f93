//! Factoring a square-free polynomial over a finite field: by degree, then by Cantor and Zassenhaus (1981).

use super::euclid::{any_gcd, gcd, is_square_free};
use super::univariate::{Divisor, dot, lanes, monic, quotient, sub, trimmed};
use super::{Finite, Tiny};
use crate::context::spend;
use crate::modulus::Modulus;
use crate::random::Random;
use crate::{Context, Result};

/// Degrees tried with one gcd, which costs as much as several products.
const DEGREES_PER_GCD: usize = 8;
/// Up to this degree a power of `x` is taken on the stack, since allocations would be most of its cost.
const SHORT: usize = 16;

/// `x^exponent` modulo a monic `a` of degree 1 to [`SHORT`].
fn short_power<F: Finite>(f: F, exponent: u64, a: &[u64]) -> Vec<u64> {
    let (n, zero) = (a.len() - 1, F::Lane::default());
    // Entry `j` of row `i` is the coefficient of `x^i` in the remainder of `x^(n + j)`.
    let (mut folds, mut power) = ([[zero; SHORT]; SHORT], [0; SHORT]);
    power[n - 1] = 1;
    for j in 0..n {
        let top = std::mem::take(&mut power[n - 1]);
        power[..n].rotate_right(1);
        for (i, row) in folds[..n].iter_mut().enumerate() {
            power[i] = f.sub(power[i], f.mul(top, a[i]));
            row[j] = F::lane(power[i]);
        }
    }
    let (mut forward, mut backward, mut high) = ([zero; 2 * SHORT], [zero; 2 * SHORT], [zero; SHORT]);
    power = std::array::from_fn(|i| u64::from(i == 0));
    for bit in (0..=exponent.ilog2()).rev() {
        (0..n).for_each(|i| (forward[i], backward[n - 1 - i]) = (F::lane(power[i]), F::lane(power[i])));
        // The square, shifted once if the bit is set.
        let coefficient = |k: usize| {
            let Some(k) = k.checked_sub((exponent >> bit & 1) as usize).filter(|&k| k < 2 * n - 1) else { return 0 };
            let first = (k + 1).saturating_sub(n);
            dot(f, &forward[first..], &backward[n - 1 + first - k..], n.min(k + 1) - first)
        };
        (0..n).for_each(|j| high[j] = F::lane(coefficient(n + j)));
        (0..n).for_each(|i| power[i] = f.add(coefficient(i), dot(f, &folds[i], &high, n)));
    }
    trimmed(power[..n].to_vec())
}

fn power<F: Finite>(base: &[u64], exponent: u64, modulus: &Divisor<F>, cx: &Context) -> Result<Vec<u64>> {
    let (mut power, mut work) = (base.to_vec(), 0);
    for bit in (0..exponent.ilog2()).rev() {
        spend(&mut work, power.len().pow(2), cx)?;
        power = modulus.mul(&power, &power);
        if exponent >> bit & 1 == 1 {
            power = modulus.mul(&power, base);
        }
    }
    Ok(power)
}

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
        let (mut column, mut work) = (vec![1], 0);
        for j in 0..n {
            column.iter().enumerate().for_each(|(i, &c)| matrix[i * width + j] = F::lane(c));
            spend(&mut work, n * n, cx)?;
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
                cx.check()?;
                degree += 1;
                if degree == 2 {
                    image = modulus.remainder(image);
                    frobenius = Some(Frobenius::new(f, &rest, &image, cx)?);
                }
                image = match &frobenius {
                    Some(frobenius) => frobenius.apply(&image),
                    None if rest.len() <= SHORT + 1 => short_power(f, f.order(), &rest),
                    None => power(&[0, 1], f.order(), &modulus, cx)?,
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
        // Modulo each factor, the trace of a random residue is a random element of the field.
        let modulus = Divisor::new(f, &a);
        let residue = trimmed((1..a.len()).map(|_| random.below(q)).collect());
        let mut trace = residue.clone();
        if let Some(frobenius) = &frobenius {
            for _ in 1..degree {
                cx.check()?;
                trace = sub(f, frobenius.apply(&trace), &sub(f, Vec::new(), &residue));
            }
        }
        trace = modulus.remainder(trace);
        let zero_for_half = if q % 2 == 0 {
            (1..q.ilog2())
                .try_fold(trace.clone(), |sum, _| cx.check().map(|()| sub(f, modulus.mul(&sum, &sum), &trace)))?
        } else {
            sub(f, power(&trace, q / 2, &modulus, cx)?, &[1])
        };
        let part = monic(f, any_gcd(f, a.clone(), zero_for_half, cx)?);
        pending.extend([quotient(f, a, &part), part].into_iter().filter(|a| a.len() > 1).map(|a| (degree, a)));
    }
    Ok(factors)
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

fn degrees_in<F: Finite>(f: F, a: &[u64], cx: &Context) -> Result<Option<Vec<usize>>> {
    if let &[c, b, a] = a
        && f.order() > 2
    {
        let twice = |x| f.add(x, x);
        let discriminant = f.sub(f.mul(b, b), twice(twice(f.mul(a, c))));
        let splits = f.pow(discriminant, f.order() / 2) == 1;
        return Ok((discriminant != 0).then(|| if splits { vec![1, 1] } else { vec![2] }));
    }
    Ok(if is_square_free(f, a, cx)? { Some(ByDegree::new(f, a, cx)?.degrees()) } else { None })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check_powers<F: Finite>(f: F) {
        let mut random = Random::new(1);
        for n in 2..=SHORT {
            let a: Vec<u64> = (0..n).map(|_| random.below(f.order())).chain([1]).collect();
            for exponent in [1, 2, f.order(), 1 + random.below(1 << 40)] {
                let plain = power(&[0, 1], exponent, &Divisor::new(f, &a), &Context::new());
                assert_eq!(Ok(short_power(f, exponent, &a)), plain);
            }
        }
    }

    #[test]
    fn the_short_power_is_the_plain_one() {
        [2, 3, 509].into_iter().filter_map(Tiny::new).for_each(check_powers);
        [2, (1 << 31) - 1, (1 << 63) - 25].map(Modulus::new).into_iter().for_each(check_powers);
    }
}
