//! Subresultant chains and resultants, by the algorithm of Ducos, "Optimizations of the subresultant
//! algorithm" (2000).

use std::sync::Arc;

use rayon::prelude::*;

use crate::pseudo::{long_division, trim};
use crate::{Context, Error, Poly, Result, Var};

/// Coefficients are computed in parallel once a step multiplies this many pairs of terms.
const PARALLEL_PRODUCTS: usize = 20_000;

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
    /// The subresultants in `v`. Fails as [`Error::Invalid`] unless `v` occurs in both polynomials.
    pub fn subresultants(&self, other: &Self, v: Var, cx: &Context) -> Result<Subresultants> {
        let other = &*self.operand(other);
        if self.degree(v) == 0 || other.degree(v) == 0 {
            return Err(Error::Invalid("subresultants need a variable that occurs in both polynomials".into()));
        }
        cx.cached((self.clone(), other.clone(), v), || {
            let chain = ducos(self.to_dense(v), other.to_dense(v), cx)?;
            let regular: Arc<[Self]> = chain.iter().rev().map(|s| Self::from_dense(self.field(), v, s)).collect();
            let weight = regular.iter().chain([self, other]).map(Self::term_count).sum();
            Ok((Subresultants { variable: v, zero: Self::zero(self.field()), regular }, weight))
        })
    }

    /// The determinant of the Sylvester matrix in `v`; 0 if either polynomial is 0.
    pub fn resultant(&self, other: &Self, v: Var, cx: &Context) -> Result<Self> {
        let other = &*self.operand(other);
        match (self.degree(v), other.degree(v)) {
            _ if self.is_zero() || other.is_zero() => Ok(Self::zero(self.field())),
            (0, degree) => self.pow(degree, cx),
            (degree, 0) => other.pow(degree, cx),
            _ => Ok(self.subresultants(other, v, cx)?.resultant().clone()),
        }
    }
}

fn lead(dense: &[Poly]) -> &Poly {
    &dense[dense.len() - 1]
}

/// The regular subresultants by falling degree.
fn ducos(p: Vec<Poly>, q: Vec<Poly>, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let negated = |s: &[Poly]| s.iter().map(|c| -c).collect::<Vec<_>>();
    if p.len() < q.len() {
        let (m, n) = (p.len(), q.len());
        let signed = |s: Vec<Poly>| if (m - s.len()) * (n - s.len()) % 2 == 1 { negated(&s) } else { s };
        return Ok(ducos(q, p, cx)?.into_iter().map(signed).collect());
    }
    let mut principal = lead(&q).pow((p.len() - q.len()) as u32, cx)?;
    let mut next = long_division(p, &negated(&q), cx)?.1;
    let (mut previous, mut chain) = (q, Vec::new());
    while !next.is_empty() {
        let regular = lazard(&next, &principal, (previous.len() - next.len() - 1) as u32, cx)?;
        next = if next.len() == 1 { Vec::new() } else { reduce(&previous, &next, &regular, &principal, cx)? };
        principal = lead(&regular).clone();
        chain.push(regular.clone());
        previous = regular;
    }
    Ok(chain)
}

/// `(lc(defective) / principal)^gap * defective`, with every partial power a polynomial.
fn lazard(defective: &[Poly], principal: &Poly, gap: u32, cx: &Context) -> Result<Vec<Poly>> {
    if gap == 0 {
        return Ok(defective.to_vec());
    }
    let step = |a: &Poly, b: &Poly| a.mul(b, cx)?.divide_exactly(principal, cx);
    let mut power = lead(defective).clone();
    for bit in (0..gap.ilog2()).rev() {
        power = step(&power, &power)?;
        if gap >> bit & 1 == 1 {
            power = step(&power, lead(defective))?;
        }
    }
    defective.iter().map(|c| step(c, &power)).collect()
}

/// The subresultant after `regular`, which is the multiple of `defective` that follows `previous`.
fn reduce(
    previous: &[Poly],
    defective: &[Poly],
    regular: &[Poly],
    principal: &Poly,
    cx: &Context,
) -> Result<Vec<Poly>> {
    let (d, e) = (previous.len() - 1, defective.len() - 1);
    let (zero, pivot) = (Poly::zero(principal.field()), lead(defective));
    let parallel = pivot.term_count() * defective[0].term_count().max(previous[0].term_count()) > PARALLEL_PRODUCTS;
    let each = |entry: &(dyn Fn(usize) -> Result<Poly> + Sync)| -> Result<Vec<Poly>> {
        cx.check()?;
        if parallel { (0..e).into_par_iter().map(entry).collect() } else { (0..e).map(entry).collect() }
    };
    let shifted = |row: &[Poly], i: usize| if i == 0 { zero.clone() } else { row[i - 1].clone() };
    // `row` is lc(regular) * v^j modulo `regular`, for j from e on; `sum` collects `previous` modulo it.
    let mut row = each(&|i| Ok(-&regular[i]))?;
    let mut sum = each(&|i| Ok(&previous[i].mul(lead(regular), cx)? + &previous[e].mul(&row[i], cx)?))?;
    for coefficient in &previous[e + 1..d] {
        row = each(&|i| Ok(&shifted(&row, i) - &row[e - 1].mul(&defective[i], cx)?.divide_exactly(pivot, cx)?))?;
        sum = each(&|i| Ok(&sum[i] + &coefficient.mul(&row[i], cx)?))?;
    }
    let mut next = each(&|i| {
        let low = &shifted(&row, i) + &sum[i].divide_exactly(lead(previous), cx)?;
        let (first, second) = (low.mul(pivot, cx)?, row[e - 1].mul(&defective[i], cx)?);
        (if (d - e) % 2 == 1 { &first - &second } else { &second - &first }).divide_exactly(principal, cx)
    })?;
    trim(&mut next);
    Ok(next)
}
