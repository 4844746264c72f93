//! Polynomials in two variables.

use super::euclid::any_gcd;
use super::univariate::{Divisor, trimmed};
use super::{Plane, Wide};
use crate::{Context, Result, sort};

/// The polynomial with its variables exchanged.
pub(crate) fn transposed(a: &[Vec<u64>]) -> Plane {
    let column = |j: usize| trimmed(a.iter().map(|row| row.get(j).copied().unwrap_or(0)).collect());
    (0..width(a)).map(column).collect()
}

/// One more than the degree in `y`.
pub(crate) fn width(a: &[Vec<u64>]) -> usize {
    a.iter().map(Vec::len).max().unwrap_or(0)
}

/// The result of `change` on each coefficient.
pub(crate) fn map_rows(a: Plane, cx: &Context, mut change: impl FnMut(Vec<u64>) -> Vec<u64>) -> Result<Plane> {
    a.into_iter().map(|row| cx.charge(2 * row.len().pow(2)).map(|()| change(row))).collect()
}

/// A gcd of the coefficients.
pub(crate) fn content<F: Wide>(f: F, a: &[Vec<u64>], cx: &Context) -> Result<Vec<u64>> {
    let mut rows: Vec<&Vec<u64>> = a.iter().filter(|row| !row.is_empty()).collect();
    sort::by_key(&mut rows, |row| row.len() as u64);
    let Some((&first, others)) = rows.split_first() else { return Ok(vec![1]) };
    let mut content = first.clone();
    let mut divisor: Option<Divisor<F>> = None;
    for &row in others {
        if content.len() == 1 {
            break;
        }
        cx.check()?;
        let rest = divisor.as_ref().map_or_else(|| row.clone(), |divisor| divisor.remainder(row.clone()));
        if !rest.is_empty() {
            content = any_gcd(f, content, rest, cx)?;
            divisor = (content.len() > 1).then(|| Divisor::new(f, &content));
        }
    }
    Ok(content)
}

/// The primitive part, up to a constant.
pub(crate) fn primitive<F: Wide>(f: F, a: Plane, cx: &Context) -> Result<Plane> {
    let content = content(f, &a, cx)?;
    if content.len() == 1 {
        return Ok(a);
    }
    let divisor = Divisor::new(f, &super::univariate::monic(f, content));
    map_rows(a, cx, |row| divisor.quotient(row))
}

/// The matrix that takes `a(y)` to `a(y + offset)`.
pub(crate) struct Shift<F> {
    f: F,
    /// Row `i` holds the coefficient of `y^i` in `(y + offset)^j`, for `j` from `i` on.
    rows: Plane,
}

impl<F: Wide> Shift<F> {
    /// For polynomials of up to `length` coefficients.
    pub(crate) fn new(f: F, offset: u64, length: usize, cx: &Context) -> Result<Self> {
        let mut rows: Plane = vec![f.powers(offset).take(length).collect()];
        for i in 1..length {
            let mut entry = 0;
            let pascal = rows[i - 1][..length - i].iter().map(|&above| {
                entry = f.add(f.mul(entry, offset), above);
                entry
            });
            rows.push(pascal.collect());
            cx.charge(2 * length)?;
        }
        Ok(Self { f, rows })
    }

    /// The shifted polynomial modulo `y^length`.
    pub(crate) fn apply(&self, mut a: Vec<u64>, length: usize) -> Vec<u64> {
        for i in 0..a.len().min(length) {
            a[i] = self.f.dot(&a[i..], &self.rows[i]);
        }
        a.truncate(length);
        trimmed(a)
    }
}
