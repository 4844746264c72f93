//! Factorization into square-free and into irreducible polynomials.

mod degrees;
mod integer;
mod knapsack;
mod lattice;
mod line;
mod multivariate;
mod padic;
mod polygon;
mod reduce;
mod series;
mod square_free;

use std::sync::Arc;

use crate::{Context, Error, Int, Poly, Result, sort};

/// A polynomial as a constant times powers of pairwise coprime, square-free polynomials. Clones share them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Factorization {
    unit: Int,
    factors: Arc<[(Poly, u32)]>,
}

impl Factorization {
    /// The constant factor: the polynomial's [`unit`](Poly::unit), which is 0 for 0.
    pub fn unit(&self) -> &Int {
        &self.unit
    }

    /// The factors with their multiplicities: not constant, [`normalized`](Poly::normalized), in rising order.
    pub fn factors(&self) -> &[(Poly, u32)] {
        &self.factors
    }

    /// The [`factors`](Self::factors) without their multiplicities.
    pub(crate) fn distinct(&self) -> impl Iterator<Item = &Poly> {
        self.factors.iter().map(|(f, _)| f)
    }
}

/// How far a factorization goes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Depth {
    SquareFree,
    WithinReach,
    Irreducible,
}

impl Poly {
    /// The square-free factorization: one factor for each multiplicity that occurs.
    pub fn square_free(&self, cx: &Context) -> Result<Factorization> {
        let Factorization { unit, factors } = self.factor_to(Depth::SquareFree, cx)?;
        let mut parts = factors.to_vec();
        sort::by_key(&mut parts, |&(_, multiplicity)| multiplicity.into());
        let join =
            |like: &[(Self, u32)]| Ok((Self::product(self.field(), like.iter().map(|(p, _)| p), cx)?, like[0].1));
        let mut factors = parts.chunk_by(|a, b| a.1 == b.1).map(join).collect::<Result<Vec<_>>>()?;
        factors.sort();
        Ok(Factorization { unit, factors: factors.into() })
    }

    /// The factorization into irreducible polynomials over the coefficient field. The context remembers it.
    ///
    /// Fails as [`Error::TooLarge`] if a square-free factor yields to no shortcut, and has a degree above 8192, or
    /// above 4096 in a variable other than that of its least degree. Over a prime field, the second bound is on the
    /// total degree in those variables.
    ///
    /// ```
    /// use ctd_poly::{Context, Field, Int, Ring};
    ///
    /// let ring = Ring::new(["x", "a"], Field::RATIONALS)?;
    /// let found = ring.parse("2*a^3 - 4*a^2*x + 2*a*x^2")?.factor(&Context::new())?;
    /// assert_eq!(found.unit(), &Int::from(2));
    /// assert_eq!(found.factors(), [(ring.parse("a")?, 1), (ring.parse("x - a")?, 2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn factor(&self, cx: &Context) -> Result<Factorization> {
        self.factor_to(Depth::Irreducible, cx)
    }

    /// As [`factor`](Self::factor), but a square-free factor whose degrees put it out of reach stays whole,
    /// and so does a univariate one over a large prime field.
    pub(crate) fn split(&self, cx: &Context) -> Result<Factorization> {
        self.factor_to(Depth::WithinReach, cx)
    }

    fn factor_to(&self, depth: Depth, cx: &Context) -> Result<Factorization> {
        cx.charge(100 + 20 * self.operand(self)?.term_count())?;
        let unit = self.unit();
        if self.is_constant() {
            return Ok(Factorization { unit, factors: Arc::default() });
        }
        let normalized = self.unscale(&unit).ok_or(Error::Internal("a unit did not divide"))?;
        if self.term_count() == 1 && self.term(0).total_degree() == 1 {
            return Ok(Factorization { unit, factors: Arc::new([(normalized, 1)]) });
        }
        let variable = |(v, e)| (Self::variable(self.field(), v), e);
        if self.term_count() == 1 {
            return Ok(Factorization { unit, factors: self.degrees().map(variable).collect() });
        }
        let (monomial, f) = normalized.without_monomial();
        let factors: Arc<[_]> = if is_plainly_irreducible(&f) {
            Arc::new([(f, 1)])
        } else {
            cx.cached((f.clone(), depth), |cx| {
                let mut factors = reduce::decompose(&f, depth, cx)?;
                factors.sort();
                Ok((factors.into(), 2 * f.term_count()))
            })?
        };
        let Some(monomial) = monomial else { return Ok(Factorization { unit, factors }) };
        let variables = monomial.degrees().map(variable);
        let mut factors: Vec<_> = variables.chain(factors.iter().cloned()).collect();
        factors.sort();
        Ok(Factorization { unit, factors: factors.into() })
    }
}

/// Whether `f`, which no variable divides, is linear in a variable with a monomial as one coefficient.
fn is_plainly_irreducible(f: &Poly) -> bool {
    f.degrees().filter(|&(_, degree)| degree == 1).any(|(v, _)| {
        let count = f.terms().filter(|term| term.exponent(v) == 1).count();
        count == 1 || count + 1 == f.term_count()
    })
}
