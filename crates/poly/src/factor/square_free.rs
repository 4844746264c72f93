//! Square-free decomposition with respect to one variable.

use crate::gcd::with_cofactors;
use crate::{Context, Poly, Result, Var};

/// Coprime normalized factors with their multiplicities, each coprime to its derivative by `x`, and the
/// cofactor of their product. That has derivative 0, so it is 1 unless the characteristic is small.
///
/// `f` is normalized and primitive in `x`.
pub(super) fn separate(f: &Poly, x: Var, cx: &Context) -> Result<(Vec<(Poly, u32)>, Poly)> {
    let [mut repeated, mut distinct, mut slope] = with_cofactors(f, &f.derivative(x), cx)?;
    if repeated.is_constant() {
        return Ok((vec![(f.clone(), 1)], repeated));
    }
    // Yun's algorithm (1976) reads multiplicities modulo the characteristic. Musser's (1971) is slower.
    let yun = !(1..=u64::from(f.degree(x))).contains(&f.field().characteristic());
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while !distinct.is_constant() {
        cx.check()?;
        multiplicity += 1;
        let part;
        if yun {
            [part, distinct, slope] = with_cofactors(&distinct, &(&slope - &distinct.derivative(x)), cx)?;
        } else {
            [distinct, part, repeated] = with_cofactors(&distinct, &repeated, cx)?;
        }
        if !part.is_constant() {
            parts.push((part, multiplicity));
        }
    }
    Ok((parts, if yun { distinct } else { repeated }))
}
