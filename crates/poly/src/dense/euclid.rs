//! Euclid's algorithm, quick also on sparse polynomials of high degree.

use super::Finite;
use super::half_gcd::halve;
use super::univariate::{derivative, lead, monic, mul, scaled, sub, trim};
use crate::{Context, Result};

/// Up to this degree, scaling the dividend at every step is cheaper than one inversion.
const SHORT: usize = 8;
/// From this degree on, dense polynomials are quicker by the half-gcd.
const LONG: usize = 3000;

/// Replaces `a` by its remainder and returns the quotient, in time proportional to the non-zero terms.
pub(crate) fn divide<F: Finite>(f: F, a: &mut Vec<u64>, b: &[u64], cx: &Context) -> Result<Vec<u64>> {
    let n = b.len() - 1;
    if a.len() <= n {
        return Ok(Vec::new());
    }
    let inverse = f.invert(b[n]);
    let long = a.len() > n + 2;
    let places: Vec<usize> = (0..if long { n } else { 0 }).filter(|&i| b[i] != 0).collect();
    let sparse = long && 2 * places.len() < n;
    for k in (0..a.len() - n).rev() {
        if a[k + n] != 0 {
            let q = f.mul(a[k + n], inverse);
            a[k + n] = q;
            let prepared = f.prepare(q);
            let lower = |a: &mut u64, b: u64| *a = f.sub(*a, f.mul_prepared(b, q, prepared));
            if sparse {
                places.iter().for_each(|&i| lower(&mut a[k + i], b[i]));
            } else {
                a[k..].iter_mut().zip(&b[..n]).for_each(|(a, &b)| lower(a, b));
            }
            cx.charge(2 * (if sparse { places.len() } else { n }))?;
        }
    }
    let quotient = a.split_off(n);
    trim(a);
    Ok(quotient)
}

/// A gcd, of any leading coefficient.
pub(crate) fn any_gcd<F: Finite>(f: F, mut a: Vec<u64>, mut b: Vec<u64>, cx: &Context) -> Result<Vec<u64>> {
    let mut halving = a.len() >= LONG && f.order() == f.prime().get();
    while b.len() > 1 {
        let (n, top) = (b.len() - 1, lead(&b));
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
            continue;
        } else if a.len() == n + 2 {
            if halving && n >= LONG && b.iter().filter(|&&c| c != 0).count() > n / 2 {
                halving = halve(f.prime(), &mut a, &mut b, cx)?;
                continue;
            }
            let low = f.sub(f.mul(a[n + 1], b[n - 1]), f.mul(a[n], top));
            let factors = [f.mul(top, top), low, f.neg(f.mul(a[n + 1], top))];
            a.truncate(n);
            f.eliminate(&mut a, &b, factors);
        } else if a.len() == b.len() || a.len() <= SHORT {
            let (shift, c) = (a.len() - b.len(), lead(&a));
            a = scaled(f, a, top);
            a[shift..].iter_mut().zip(&b).for_each(|(a, &b)| *a = f.sub(*a, f.mul(b, c)));
        } else {
            divide(f, &mut a, &b, cx)?;
        }
        trim(&mut a);
        cx.charge(2 * n)?;
    }
    Ok(if b.is_empty() { a } else { b })
}

/// The monic gcd.
pub(crate) fn gcd<F: Finite>(f: F, a: Vec<u64>, b: Vec<u64>, cx: &Context) -> Result<Vec<u64>> {
    let mut gcd = any_gcd(f, a, b, cx)?;
    if let [constant] = &mut gcd[..] {
        *constant = 1;
    }
    Ok(monic(f, gcd))
}

pub(crate) fn is_square_free<F: Finite>(f: F, a: &[u64], cx: &Context) -> Result<bool> {
    Ok(any_gcd(f, a.to_vec(), derivative(f, a), cx)?.len() == 1)
}

/// The inverse of `a` modulo `m`, if they are coprime.
pub(crate) fn inverse_modulo<F: Finite>(f: F, a: &[u64], m: &[u64], cx: &Context) -> Result<Option<Vec<u64>>> {
    let (mut r0, mut r1, mut t0, mut t1) = (a.to_vec(), m.to_vec(), vec![1], Vec::new());
    while r1.len() > 1 {
        let quotient = divide(f, &mut r0, &r1, cx)?;
        let t = sub(f, t0, &mul(f, &quotient, &t1));
        (r0, r1, t0, t1) = (r1, r0, t1, t);
        cx.charge(2 * m.len())?;
    }
    Ok(r1.first().map(|&c| scaled(f, t1, f.invert(c))))
}
