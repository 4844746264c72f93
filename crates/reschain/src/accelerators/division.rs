//! Division modulo a chain.
//!
//! Pseudo-division by one equation after another multiplies by high powers of their initials, which the equations
//! below then cancel. Reducing after every step keeps each coefficient at the size it has in the quotient field.

use ctd_poly::internal::deep;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result};

use crate::RegularChain;
use crate::values::chain::size;

/// Reducing after every step touches the whole dividend each time, which pseudo-division does not, and so takes no more steps than this.
const MOST_STEPS: u32 = 500;

impl RegularChain {
    /// A pseudo-remainder of `p`, normalized: where the chain vanishes and no initial does, the two vanish together.
    pub fn reduce(&self, p: &Poly, cx: &Context) -> Result<Poly> {
        self.check_field(p)?;
        if self.is_reduced(p) {
            return Ok(p.normalized());
        }
        self.levels.iter().rev().try_fold(p.clone(), |rest, level| {
            if rest.degree(level.variable) < level.degree {
                Ok(rest)
            } else if self.would_swell(&rest, &level.poly, cx) {
                self.below(level.variable).divide_stepwise(rest, &level.poly, false, cx)
            } else {
                Ok(rest.sparse_remainder(&level.poly, cx)?.normalized())
            }
        })
    }

    /// The quotient of `p` by a `divisor` above the chain, up to a factor that vanishes only where an initial does.
    pub(crate) fn quotient(&self, p: &Poly, divisor: &Poly, cx: &Context) -> Result<Poly> {
        let v = divisor.main_variable().ok_or(Error::Internal("a divisor is constant"))?;
        if !self.would_swell(p, divisor, cx) {
            return Ok(p.pseudo_divide(divisor, v, cx)?.0);
        }
        let both = self.divide_stepwise(p.clone(), divisor, true, cx)?.to_dense(v)?;
        Ok(Poly::from_dense(p.field(), v, both.get(divisor.degree(v) as usize..).unwrap_or_default()))
    }

    /// Whether pseudo-division would pile up a denominator of algebraic elements. Only a denominator in the free
    /// variables is seen to cancel.
    fn would_swell(&self, p: &Poly, divisor: &Poly, cx: &Context) -> bool {
        let Some(v) = divisor.main_variable() else { return false };
        let (steps, lower) =
            ((p.degree(v) + 1).saturating_sub(divisor.degree(v)), &self.levels[..self.height_below(v)]);
        (2..=MOST_STEPS).contains(&steps)
            && lower.iter().any(|level| level.degree > 1 && divisor.degree(level.variable) > 0)
            && size(&divisor.initial()) * steps as usize > cx.policy().swelling
            && lower.iter().map(|level| &level.poly).chain([divisor]).all(|t| self.is_free(&t.initial()))
    }

    /// The remainder of `p` by a `divisor` above the chain, up to a factor that vanishes only where an initial does.
    /// If `with_quotient`, the quotient times the divisor's leading term is added, as in Ruffini's scheme.
    fn divide_stepwise(&self, mut p: Poly, divisor: &Poly, with_quotient: bool, cx: &Context) -> Result<Poly> {
        let v = divisor.main_variable().ok_or(Error::Internal("a divisor is constant"))?;
        let (degree, initial, tail, x) =
            (divisor.degree(v), divisor.initial(), divisor.tail(), Poly::variable(p.field(), v));
        let mut units = Vec::new();
        for t in self.equations().chain([divisor]) {
            units.extend(t.initial().split(cx)?.distinct().cloned());
        }
        for exponent in (degree..=p.degree(v)).rev() {
            let top = p.coefficient(v, exponent).mul(&x.pow(exponent - degree, cx)?, cx)?;
            if top.is_zero() {
                continue;
            }
            if !with_quotient {
                p = &p - &top.mul(&x.pow(degree, cx)?, cx)?;
            }
            p = deep(|| self.reduce(&(&p.mul(&initial, cx)? - &top.mul(&tail, cx)?), cx))?;
            for unit in &units {
                while let Some(part) = p.divide(unit, cx)?.filter(|part| !part.is_zero()) {
                    p = part;
                }
            }
        }
        Ok(p)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internal::testing::Inputs;

    /// The two agree up to a regular factor: their leading coefficients in `v` cross-multiply to a member.
    fn assert_proportional(chain: &RegularChain, a: &Poly, b: &Poly, v: usize, cx: &Context) {
        let naive = |p: Poly| chain.equations().fold(p, |p, t| p.sparse_remainder(t, cx).unwrap());
        let (a, b) = (naive(a.clone()), naive(b.clone()));
        assert_eq!((a.is_zero(), a.degree(v)), (b.is_zero(), b.degree(v)));
        let cross = |p: &Poly, q: &Poly| p.mul(&q.coefficient(v, q.degree(v)), cx).unwrap();
        assert!(naive(&cross(&a, &b) - &cross(&b, &a)).is_zero());
    }

    #[test]
    fn stepwise_division_is_pseudo_division_modulo_the_chain() {
        let mut compared = 0;
        for seed in 0..150 {
            let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 2).unwrap());
            let field = inputs.field();
            let [p, divisor] = [4, 2].map(|length| {
                Poly::from_dense(field, 2, &(0..length).map(|_| inputs.poly().unwrap()).collect::<Vec<_>>())
            });
            let Ok(whole) = RegularChain::new([inputs.poly().unwrap(), divisor.clone()], &cx) else { continue };
            if divisor.degree(2) == 0 {
                continue;
            }
            let (lower, (quotient, rest)) = (whole.below(2), p.pseudo_divide(&divisor, 2, &cx).unwrap());
            assert_proportional(
                &lower,
                &lower.divide_stepwise(p.clone(), &divisor, false, &cx).unwrap(),
                &rest,
                2,
                &cx,
            );
            let both = lower.divide_stepwise(p, &divisor, true, &cx).unwrap();
            let shifted = quotient.mul(&(&divisor - &divisor.tail()), &cx).unwrap();
            assert_proportional(&lower, &both, &(&shifted + &rest), 2, &cx);
            compared += 1;
        }
        assert!(compared > 50);
    }
}
