//! The arithmetic Bézout inequality: a bound on the sum of the Weil heights of the isolated solutions, in bits.
//!
//! Cutting a variety by a polynomial `f` multiplies its class in the extended Chow ring of a product of projective
//! spaces by at most `deg f + log |f| η`, where `|f|` is the sum of the coefficients' sizes and `η^2 = 0` (D'Andrea,
//! Krick and Sombra, 2013). Each class here is at least that of a hyperplane `x = ζ` at a root of unity. So the bound
//! also holds for one point of any greater component, with coordinates over a field of such roots.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Int, Poly, Result};

/// With more variables, no grouping of them is looked for.
const GROUPED_VARIABLES: usize = 40;

/// An upper bound on the binary logarithm of the sum of the absolute values, and at least 1.
pub(crate) fn length<'a>(numbers: impl IntoIterator<Item = &'a Int> + Clone) -> f64 {
    let top = numbers.clone().into_iter().map(Int::bits).max().unwrap_or(0) as f64;
    let part = |n: &Int| n.to_i64().map_or((n.bits() as f64 - top).exp2(), |n| (n as f64).abs() * (-top).exp2());
    (top + numbers.into_iter().map(part).sum::<f64>().log2()).max(1.0) + 1e-6
}

/// The same for the coefficients of a polynomial.
pub(crate) fn length_of(p: &Poly) -> f64 {
    length(p.terms().map(|term| term.coefficient()))
}

/// The bound for at least as many equations as variables, with these in one group, or in two if that gives less.
pub(crate) fn bound(equations: &[Poly], variables: usize, cx: &Context) -> Result<f64> {
    let lengths: Vec<f64> = equations.iter().map(length_of).collect();
    let mut is_apart = vec![false; variables];
    let mut least = grouped(equations, &lengths, &is_apart);
    let work = (equations.iter().map(Poly::term_count).sum::<usize>() + variables * variables) * variables * 10;
    for _ in (0..variables).filter(|_| variables <= GROUPED_VARIABLES) {
        let before = least;
        for v in 0..variables {
            cx.charge(work)?;
            is_apart[v] ^= true;
            let own = grouped(equations, &lengths, &is_apart);
            if own < least {
                least = own;
            } else {
                is_apart[v] ^= true;
            }
        }
        if least == before {
            break;
        }
    }
    Ok(least * (1.0 + 1e-9))
}

/// The bound for two groups, by the sum of the heights in both, which is no less than the height of the point.
fn grouped(equations: &[Poly], lengths: &[f64], is_apart: &[bool]) -> f64 {
    let (variables, apart) = (is_apart.len(), is_apart.iter().filter(|&&is| is).count());
    let class = |(p, &length): (&Poly, &f64)| {
        let degree = |group: bool| {
            let terms =
                p.terms().map(|t| t.exponents().filter(|&(v, _)| is_apart[v] == group).map(|(_, e)| f64::from(e)));
            terms.map(Iterator::sum).fold(1.0, f64::max)
        };
        [degree(false), degree(true), length]
    };
    let mut classes: Vec<[f64; 3]> = equations.iter().zip(lengths).map(class).collect();
    if classes.len() > variables {
        // A component is cut by the first equation that does not vanish on it: the k-th time, by none before the k-th.
        classes.sort_by(|a, b| (b[0] + b[1]).total_cmp(&(a[0] + a[1])).then(b[2].total_cmp(&a[2])));
        for k in (1..classes.len()).rev() {
            classes[k - 1] = [0, 1, 2].map(|i| classes[k - 1][i].max(classes[k][i]));
        }
    }
    // The coefficients of 1 and of η in the product so far, by the power of the class of the second group.
    let mut product = vec![[0.0; 2]; apart + 1];
    product[0][0] = 1.0;
    for &[first, second, length] in classes.iter().take(variables) {
        for k in (0..=apart).rev() {
            let ([degree, height], lower) = (product[k], k.checked_sub(1).map_or([0.0; 2], |k| product[k]));
            product[k] = [first * degree + second * lower[0], first * height + second * lower[1] + length * degree];
        }
    }
    let in_first = if apart < variables { product[apart][1] } else { 0.0 };
    in_first + apart.checked_sub(1).map_or(0.0, |k| product[k][1])
}

#[cfg(test)]
mod tests {
    use ctd_poly::{Field, Ring};

    use super::*;

    #[test]
    fn the_bound_holds_and_is_near_where_the_heights_are_known() {
        let ring = Ring::new(["x", "y", "z"], Field::RATIONALS).unwrap();
        // In the first system z = 2^(100/3), y = z^2 and x = z^10, at three points.
        for (system, total, slack) in [
            (&["z^3 - 2^100", "y - z^2", "x - y^5"][..], 1000.0, 1.1),
            (&["z - 2^100", "y*z - 1", "x - z"], 200.0, 1.1),
            (&["2^50*z - 1", "2^70*y - 3", "3^20*x - 1", "2^50*z*x - x"], 101.0, 5.0),
        ] {
            let equations: Vec<Poly> = system.iter().map(|p| ring.parse(p).unwrap()).collect();
            let found = bound(&equations, 3, &Context::new()).unwrap();
            assert!(total <= found && found <= slack * total, "{found} for {system:?}");
        }
    }
}
