//! Subresultant chains and resultants.
//!
//! Ducos's algorithm profits from sparse and short chains, which no bound foresees. So it starts, and hands over
//! to evaluation and interpolation once its steps have grown dearer than that.

mod bounds;
mod ducos;
mod euclid;
mod grid;
mod modular;
mod staircase;

use std::sync::Arc;

use ducos::Ducos;
use modular::Plan;

use crate::vector::Lanes;
use crate::{Context, Error, Poly, Result, Var};

/// Up to this degree a resultant costs as much as its chain, and shares the cache with it.
const SHORT_CHAIN: u32 = 2;

/// The subresultants of two polynomials whose principal coefficient is not 0, below the lesser degree.
///
/// Take values for the other variables at which one of the two leading coefficients is not 0. The gcd of the
/// two polynomials is then the first of these subresultants whose principal coefficient is not 0, if any.
#[derive(Clone, Debug)]
pub struct Subresultants {
    variable: Var,
    zero: Poly,
    /// By rising degree, which is also the index.
    regular: Arc<[Poly]>,
}

impl Subresultants {
    /// The subresultants whose degree equals their index, by rising degree.
    pub fn regular(&self) -> &[Poly] {
        &self.regular
    }

    /// The subresultant of index 0.
    pub fn resultant(&self) -> &Poly {
        self.regular.first().filter(|s| s.degree(self.variable) == 0).unwrap_or(&self.zero)
    }
}

impl Poly {
    /// The subresultants in `v`. Fails as [`Error::Invalid`] unless `v` occurs in both polynomials, and as
    /// [`Error::TooLarge`] on a degree in `v` above 2^26.
    ///
    /// ```
    /// use ctd_poly::{Context, Field, Ring};
    ///
    /// let ring = Ring::new(["x", "p", "q"], Field::RATIONALS)?;
    /// let (f, x) = (ring.parse("x^3 + p*x + q")?, ring.variable("x").unwrap());
    /// let found = f.subresultants(&f.derivative(x), x, &Context::new())?;
    /// assert_eq!(found.regular(), [ring.parse("4*p^3 + 27*q^2")?, ring.parse("6*p*x + 9*q")?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn subresultants(&self, other: &Self, v: Var, cx: &Context) -> Result<Subresultants> {
        self.operand(other)?;
        if self.degree(v) == 0 || other.degree(v) == 0 {
            return Err(Error::Invalid("subresultants need a variable that occurs in both polynomials".into()));
        }
        cx.cached((self.clone(), other.clone(), v), |cx| {
            let regular: Arc<[Self]> = chain(self, other, v, usize::MAX, cx)?.into();
            let weight = regular.iter().chain([self, other]).map(Self::term_count).sum();
            Ok((Subresultants { variable: v, zero: Self::zero(self.field()), regular }, weight))
        })
    }

    /// The determinant of the Sylvester matrix in `v`; 0 if either polynomial is 0.
    ///
    /// May fail as [`Error::TooLarge`] on a degree in `v` above 2^26.
    pub fn resultant(&self, other: &Self, v: Var, cx: &Context) -> Result<Self> {
        self.operand(other)?;
        match (self.degree(v), other.degree(v)) {
            _ if self.is_zero() || other.is_zero() => Ok(Self::zero(self.field())),
            (0, degree) => self.pow(degree, cx),
            (degree, 0) => other.pow(degree, cx),
            (m, n) if m.min(n) <= SHORT_CHAIN => Ok(self.subresultants(other, v, cx)?.resultant().clone()),
            _ => cx.cached((self.clone(), other.clone(), v), |cx| {
                let resultant = chain(self, other, v, 1, cx)?.pop().unwrap_or_else(|| Self::zero(self.field()));
                let weight = self.term_count() + other.term_count() + resultant.term_count();
                Ok((resultant, weight))
            }),
        }
    }
}

/// The regular subresultants of index below `count`, by rising degree.
fn chain(p: &Poly, q: &Poly, v: Var, count: usize, cx: &Context) -> Result<Vec<Poly>> {
    let (m, n) = (p.degree(v), q.degree(v));
    if m < n {
        let signed = |s: Poly| if (m - s.degree(v)) & (n - s.degree(v)) & 1 == 1 { -&s } else { s };
        return Ok(chain(q, p, v, count, cx)?.into_iter().map(signed).collect());
    }
    let (mut ducos, mut plan) = (Ducos::new(p.to_dense(v)?, q.to_dense(v)?), None);
    while ducos.unknown() > 0 {
        let ((step, budget), wanted) = (ducos.costs(), ducos.unknown().min(count));
        if budget > cx.policy().worth_planning as f64 && Lanes::are_quick() {
            if plan.is_none() {
                plan = Some(Plan::new(p, q, v, wanted, cx)?);
            }
            if let Some(Some(ready)) = &plan
                && let Some(cost) = ready.cost(wanted, budget, cx)
            {
                if let Some(rest) = ready.run(wanted, cost, cx)? {
                    ducos.chain.extend(rest);
                    break;
                }
                plan = Some(None);
            }
        }
        ducos.step(step, cx)?;
    }
    let wanted = ducos.chain.iter().rev().take_while(|s| s.len() <= count);
    wanted.map(|s| cx.check().map(|()| Poly::from_dense(p.field(), v, s))).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{Field, Int};

    /// Dense or sparse pairs in the variable 1, with strides, a grading, or a common factor.
    fn pair() -> impl Strategy<Value = (Poly, Poly)> {
        let term = (prop::array::uniform4(0_u32..4), -9_i64..9, prop::sample::select(vec![0, 0, 0, 90]));
        let terms = prop::array::uniform3(prop::collection::vec(term, 1..8));
        let strides = prop::array::uniform4(prop::sample::select(vec![0, 1, 1, 1, 2, 3]));
        let fields = prop::sample::select(vec![0, 0, 0, (1 << 31) - 1]);
        (terms, strides, fields, 0..6_u32).prop_map(|(terms, strides, p, kind)| {
            let [a, b, common] = terms.map(|terms| {
                let terms = terms.into_iter().map(|(e, c, shift)| {
                    let mut e: Vec<u32> = (0..4).map(|v| e[v] * strides[v].max(u32::from(v == 1))).collect();
                    e[0] += u32::from(kind == 3);
                    e.push(if kind < 2 { 50 - e[0] - kind * e[1] - 2 * e[2] } else { 0 });
                    (e, Int::from(i128::from(c) << shift))
                });
                Poly::from_terms(Field::new(p).unwrap(), terms).unwrap()
            });
            let factor = &common.coefficient(0, 0).coefficient(2, 0) + &Poly::variable(a.field(), 1);
            let [a, b] = [a, b].map(|p| if kind == 2 { p.mul(&factor, &Context::new()).unwrap() } else { p });
            if a.degree(1) < b.degree(1) { (b, a) } else { (a, b) }
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            max_global_rejects: u32::MAX,
            ..ProptestConfig::default()
        })]

        #[test]
        fn interpolation_agrees_with_ducos((p, q) in pair(), whole: bool) {
            prop_assume!(q.degree(1) > 0);
            let (cx, count) = (Context::new(), if whole { q.degree(1) as usize } else { 1 });
            let plan = Plan::new(&p, &q, 1, count, &cx)?.unwrap();
            prop_assume!(plan.cost(count, 5e6, &cx).is_some());
            let mut ducos = Ducos::new(p.to_dense(1)?, q.to_dense(1)?);
            while ducos.unknown() > 0 {
                ducos.step(0.0, &cx)?;
            }
            ducos.chain.retain(|s| s.len() <= count);
            prop_assert_eq!(plan.run(count, 0.0, &cx)?, Some(ducos.chain));
        }
    }
}
