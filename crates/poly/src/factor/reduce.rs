//! Takes a polynomial apart by the cheap means, and hands what is left to the general algorithms.

use super::degrees::{Proven, examine, may_be_power};
use super::integer;
use super::{Depth, is_plainly_irreducible, multivariate, square_free};
use crate::dense::convert::{from_scalars, residues, to_scalars};
use crate::dense::factor::irreducibles_modulo;
use crate::modular::INTERPOLATED_DEGREE;
use crate::modular::images::DENSE_DEGREE;
use crate::support::{Deflation, Gaps};
use crate::{Context, Error, Poly, Result, Var};

/// The greatest degree of a univariate image within reach: the cost is cubic, and about a second here.
const REACH: u32 = 1000;
/// The greatest degree of a univariate image that is factored at all, which its Frobenius matrix sets.
const LIMIT: u32 = 1 << 13;

/// Over a larger prime field the solver leaves univariate polynomials whole: most split there by chance, which
/// multiplies the chains and shows nothing.
const SPLIT_PRIMES: u64 = 1 << 16;

/// The factors of a normalized polynomial that no variable divides, in any order.
pub(super) fn decompose(f: &Poly, depth: Depth, cx: &Context) -> Result<Vec<(Poly, u32)>> {
    let (mut pending, mut factors) = (vec![(f.clone(), 1)], Vec::new());
    while let Some((f, multiplicity)) = pending.pop() {
        cx.charge(1000 + 100 * f.term_count())?;
        if !f.is_constant() {
            let mut step = Step { depth, parts: Vec::new(), cx };
            factors.extend(step.run(f)?.into_iter().map(|factor| (factor, multiplicity)));
            pending.extend(step.parts.into_iter().map(|(part, power)| (part, power * multiplicity)));
        }
    }
    Ok(factors)
}

/// The variable of least degree among those by which the derivative is not 0.
fn pivot(f: &Poly) -> Option<Var> {
    let p = f.field().characteristic();
    let separable = |v| p == 0 || f.terms().any(|term| !u64::from(term.exponent(v)).is_multiple_of(p));
    f.degrees().filter(|&(v, _)| separable(v)).min_by_key(|&(v, degree)| (degree, !v)).map(|(v, _)| v)
}

/// One attempt to split a polynomial.
struct Step<'a> {
    depth: Depth,
    /// Smaller polynomials that are still to be taken apart, with their multiplicities.
    parts: Vec<(Poly, u32)>,
    cx: &'a Context,
}

impl Step<'_> {
    /// Returns the simple factors of `f` that are final, and leaves the rest in `parts`.
    fn run(&mut self, f: Poly) -> Result<Vec<Poly>> {
        if is_plainly_irreducible(&f) {
            return Ok(vec![f]);
        }
        let Some(x) = pivot(&f) else {
            // All derivatives vanish, so this is a p-th power, and Frobenius fixes the coefficients.
            let p = f.field().characteristic() as u32;
            self.parts.push((f.map_exponents(f.greatest_degree(), |_, e| e / p), p));
            return Ok(Vec::new());
        };
        let univariate = f.degrees().count() == 1;
        let f = if univariate { f } else { self.without_content(f, x)? };
        let proven = match f.degree(x) {
            1 => Proven::Irreducible,
            2 => examine(&f, x, self.cx)?,
            degree if univariate || degree > REACH || self.depth == Depth::SquareFree => Proven::Nothing,
            _ => examine(&f, x, self.cx)?,
        };
        if proven == Proven::Irreducible {
            return Ok(vec![f]);
        }
        let mut others = f.degrees().map(|(v, _)| v).filter(|&v| v != x);
        let primitive =
            others.try_fold(f.clone(), |f, v| if f.degree(v) > 0 { self.without_content(f, v) } else { Ok(f) })?;
        if primitive != f {
            self.parts.push((primitive, 1));
            return Ok(Vec::new());
        }
        if proven == Proven::Nothing {
            let (parts, rest) = square_free::separate(&f, x, self.cx)?;
            if parts != [(f.clone(), 1)] {
                self.parts.extend(parts.into_iter().chain([(rest, 1)]));
                return Ok(Vec::new());
            }
        }
        self.separable(&f, x)
    }

    fn without_content(&mut self, f: Poly, v: Var) -> Result<Poly> {
        let content = f.normalized_content(v, self.cx)?;
        if content.is_constant() {
            return Ok(f);
        }
        self.parts.push((content.clone(), 1));
        f.divide_exactly(&content, self.cx)
    }

    /// The factors of a square-free polynomial, each changed by `restore`.
    fn by_way_of(&self, f: &Poly, restore: impl Fn(&Poly) -> Poly) -> Result<Vec<Poly>> {
        Ok(decompose(&f.normalized(), self.depth, self.cx)?.iter().map(|(g, _)| restore(g).normalized()).collect())
    }

    /// The factors of a polynomial that is primitive and separable in `x`.
    fn separable(&self, f: &Poly, x: Var) -> Result<Vec<Poly>> {
        if self.depth == Depth::SquareFree || self.depth == Depth::WithinReach && f.degree(x) > REACH {
            return Ok(vec![f.clone()]);
        }
        if self.depth == Depth::WithinReach && f.field().characteristic() > SPLIT_PRIMES && f.degrees().count() == 1 {
            return Ok(vec![f.clone()]);
        }
        if let Some(v) = f.homogenizing_variable() {
            return self.by_way_of(&f.dehomogenized(v), |g| g.homogenized(v));
        }
        if let Some(deflation) = Deflation::keeping_factors(f, x) {
            return self.by_way_of(&deflation.apply(f), |g| deflation.undo(g));
        }
        if let (None, [lead, last]) = (f.field().modulus(), f.scalars())
            && f.degrees().count() == 1
            && lead.is_one()
            && last.abs().is_one()
        {
            return cyclotomic_factors(f, x, self.cx);
        }
        let Some(q) = prime_factors(f.stride(x, 0, 0)).next() else { return self.general(f, x) };
        let mut factors = Vec::new();
        for g in
            self.by_way_of(&f.map_exponents(f.greatest_degree(), |v, e| if v == x { e / q } else { e }), Poly::clone)?
        {
            let inflated = g.map_exponents(f.greatest_degree(), |v, e| if v == x { e * q } else { e });
            factors.extend(if may_be_power(&g, x, q, self.cx)? { self.general(&inflated, x)? } else { vec![inflated] });
        }
        Ok(factors)
    }

    fn general(&self, f: &Poly, x: Var) -> Result<Vec<Poly>> {
        let others = f.terms().map(|term| term.total_degree() - u64::from(term.exponent(x))).max().unwrap_or(0);
        let lifted = match f.field().modulus() {
            None => f.degrees().filter(|&(v, _)| v != x).map(|(_, degree)| degree.into()).max().unwrap_or(0),
            Some(_) => others,
        };
        if f.degree(x) > LIMIT || lifted > INTERPOLATED_DEGREE.into() {
            if let Some(gaps) = Gaps::of(&[f])
                && let parts @ [_, _, ..] = &self.by_way_of(&gaps.close(f), |g| gaps.open(g))?[..]
            {
                let factors = parts.iter().map(|part| self.by_way_of(part, Poly::clone));
                return Ok(factors.collect::<Result<Vec<_>>>()?.concat());
            }
            return if self.depth == Depth::WithinReach { Ok(vec![f.clone()]) } else { Err(Error::TooLarge) };
        }
        match f.field().modulus() {
            _ if others > 0 => multivariate::irreducibles(f, x, self.cx),
            None => integer::irreducibles(f, x, self.cx),
            Some(prime) => {
                let factors = irreducibles_modulo(prime, &residues(&to_scalars(f, x), prime), self.cx)?;
                Ok(factors.into_iter().map(|g| from_scalars(f.field(), x, g)).collect())
            }
        }
    }
}

/// The prime factors of `n`, rising and with repetition.
fn prime_factors(mut n: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let q = (2..=n.isqrt()).find(|&q| n.is_multiple_of(q)).or((n > 1).then_some(n))?;
        n /= q;
        Some(q)
    })
}

/// The factors of `x^n - 1` or `x^n + 1` over the integers.
fn cyclotomic_factors(f: &Poly, x: Var, cx: &Context) -> Result<Vec<Poly>> {
    if f.degree(x) > DENSE_DEGREE {
        return Err(Error::TooLarge);
    }
    // At `x^q`, the cyclotomic polynomial of index `m` is that of index `m * q`, times itself unless `q` divides `m`.
    let index = if f.scalars()[1].is_one() { 2_u32 } else { 1 };
    let mut factors = vec![(index, f.map_exponents(1, |_, _| 1))];
    for q in prime_factors(f.degree(x)) {
        for (m, g) in std::mem::take(&mut factors) {
            let inflated = g.map_exponents(f.degree(x), |_, e| e * q);
            if m.is_multiple_of(q) {
                factors.push((m * q, inflated));
            } else {
                factors.extend([(m * q, inflated.divide_exactly(&g, cx)?), (m, g)]);
            }
        }
    }
    Ok(factors.into_iter().map(|(_, g)| g).collect())
}
