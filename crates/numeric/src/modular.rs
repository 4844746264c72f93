//! The solutions with coordinates in a prime field, and the number of the others.

use std::collections::{BTreeMap, BTreeSet};

use ctd_poly::internal::Modulus;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Poly, Result, Var};

use crate::chain::Chain;
use crate::{Solution, Value, check_count};

/// The solutions in the field, in any order, and the number of the others if it can be proven.
pub(crate) fn solutions(
    chains: Vec<Chain>,
    variables: usize,
    prime: Modulus,
    cx: &Context,
) -> Result<(Vec<Solution>, Option<u64>)> {
    // Values of the smallest variables, greatest first, and the chains through them, with those values put in.
    let mut branches: Vec<(Vec<Value>, BTreeSet<Chain>)> = vec![(Vec::new(), chains.into_iter().collect())];
    let mut unlisted = Some(0_u64);
    for v in 0..variables {
        for (point, chains) in std::mem::take(&mut branches) {
            let mut passing: BTreeMap<Poly, BTreeSet<Chain>> = BTreeMap::new();
            for chain in chains {
                cx.check()?;
                for (factor, _) in chain.equations()[v].factor(cx)?.factors() {
                    let part = chain.restrict(v, factor.clone(), root(factor, v, prime).as_ref(), cx)?;
                    passing.entry(factor.clone()).or_default().insert(part);
                }
            }
            for (factor, chains) in passing {
                if let Some(value) = root(&factor, v, prime) {
                    branches.push(([Value::Exact(value)].into_iter().chain(point.clone()).collect(), chains));
                } else if let Some(before) = unlisted {
                    unlisted = count(&Vec::from_iter(chains), v, cx)?.and_then(|count| count.checked_add(before));
                }
            }
            check_count(branches.len())?;
        }
    }
    Ok((branches.into_iter().map(|(coordinates, _)| Solution { coordinates }).collect(), unlisted))
}

/// The root of a monic polynomial in `v`, if that is linear.
fn root(factor: &Poly, v: Var, prime: Modulus) -> Option<BigRational> {
    let constant = || factor.coefficient(v, 0).leading_coefficient().residue(prime);
    (factor.main_degree() == 1).then(|| BigRational::from_integer(prime.neg(constant()).into()))
}

/// The number of solutions of chains that agree up to `base`, if resultants prove them square-free and disjoint.
fn count(chains: &[Chain], base: Var, cx: &Context) -> Result<Option<u64>> {
    let mut total = Some(0_u64);
    for (index, chain) in chains.iter().enumerate() {
        let equations = chain.equations();
        let never_vanishes = |p: &Poly| Ok(!chain.eliminate(p, equations.len(), cx)?.is_zero());
        for (v, equation) in equations.iter().enumerate().skip(base + 1) {
            chain.check_initial(v, cx)?;
            if !never_vanishes(&equation.derivative(v))? {
                return Ok(None);
            }
        }
        for other in &chains[..index] {
            let mut tests = other.equations()[base + 1..].iter().map(never_vanishes);
            if tests.find(|test: &Result<bool>| *test != Ok(false)).transpose()?.is_none() {
                return Ok(None);
            }
        }
        let degree = equations.iter().try_fold(1_u64, |product, p| product.checked_mul(p.main_degree().into()));
        total = total.zip(degree).and_then(|(total, degree)| total.checked_add(degree));
    }
    Ok(total)
}
