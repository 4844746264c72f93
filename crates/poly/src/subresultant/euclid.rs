//! The subresultants of many pairs of univariate polynomials at once, by Euclid's algorithm modulo a prime.

use crate::vector::Lanes;
use crate::{Context, Result};

/// Takes the index of a regular subresultant, a remainder, and the row of factors that turn this into that.
pub(super) type Visit<'a> = dyn FnMut(usize, &[f64], &[f64]) + 'a;

/// The degrees of the remainders; `None` if they differ from pair to pair, or a leading coefficient of `b` is 0.
///
/// A polynomial is a row of `width` lanes for each power, and `a` has no fewer rows than `b`. With remainders of
/// degrees `n_i` and leading coefficients `l_i`, the principal subresultant coefficient of index `n_(i + 1)` is that
/// of index `n_i` times `(l_i l_(i + 1))^(n_i - n_(i + 1))`, up to sign.
pub(super) fn chains(
    f: &Lanes,
    [mut a, mut b]: [&mut [f64]; 2],
    width: usize,
    cx: &Context,
    visit: &mut Visit<'_>,
) -> Result<Option<Vec<usize>>> {
    let mut degrees = vec![a.len() / width - 1, b.len() / width - 1];
    let (mut principal, mut inverse, mut scratch) = (vec![1.0; width], vec![0.0; width], Lanes::scratch(width));
    let mut negative = false;
    f.mul_power(&mut principal, &b[b.len() - width..], degrees[0] - degrees[1]);
    while b.len() > width {
        let (low, lead) = b.split_at(b.len() - width);
        inverse.copy_from_slice(lead);
        if !f.invert(&mut inverse, &mut scratch) {
            return Ok(None);
        }
        while a.len() > low.len() {
            let top;
            (a, top) = a.split_at_mut(a.len() - width);
            f.mul(top, &inverse);
            let start = a.len() - low.len();
            f.sub_products(&mut a[start..], top, low);
            cx.charge(low.len())?;
        }
        let Some(last) = a.iter().rposition(|&c| c != 0.0) else { break };
        let (j, gap) = (last / width, low.len() / width - last / width);
        a = &mut a[..(j + 1) * width];
        f.mul_power(&mut principal, lead, gap);
        f.mul_power(&mut principal, &a[j * width..], gap - 1);
        let is_odd = degrees.windows(2).filter(|n| (n[0] - j) & (n[1] - j) & 1 == 1).count() % 2 == 1;
        if std::mem::replace(&mut negative, is_odd) != is_odd {
            principal.iter_mut().for_each(|c| *c = -*c);
        }
        visit(j, a, &principal);
        f.mul(&mut principal, &a[j * width..]);
        degrees.push(j);
        (a, b) = (b, a);
    }
    Ok(Some(degrees))
}
