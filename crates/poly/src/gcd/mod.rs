//! Greatest common divisors and contents.

mod modular;
mod planes;

use smallvec::SmallVec;

use crate::context::deep;
use crate::modular::images::DENSE_DEGREE;
use crate::support::{Deflation, Gaps};
use crate::{Context, Error, Poly, Result, Var, sort};

/// Past this degree, variables that only one operand has are removed before any image is taken.
const CHEAP_IMAGE: u32 = 64;
/// From this degree for each term on, sorting the terms is cheaper than a count for every power.
const SPARSE_DEGREE: usize = 4;

impl Poly {
    /// The greatest common divisor: over the integers, with their content and a positive leading coefficient;
    /// over a prime field, monic. It is 0 only if both operands are.
    ///
    /// May fail as [`Error::TooLarge`] on degrees above 2^24.
    ///
    /// ```
    /// use ctd_poly::{Context, Field, Ring};
    ///
    /// let ring = Ring::new(["x", "y"], Field::RATIONALS)?;
    /// let (a, b) = (ring.parse("4*y^2 - 4*x^2")?, ring.parse("6*x^3 - 6*y^3")?);
    /// assert_eq!(a.gcd(&b, &Context::new())?, ring.parse("2*x - 2*y")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn gcd(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.operand(other)?;
        let gcd = match (self.is_zero(), other.is_zero()) {
            (true, _) => other.normalized(),
            (_, true) => self.normalized(),
            _ => common(self, other, cx)?.gcd,
        };
        Ok(gcd.with_integer_content(&[self, other]))
    }

    /// The [`gcd`](Self::gcd) of the coefficients in `v`; 0 for 0.
    pub fn content(&self, v: Var, cx: &Context) -> Result<Self> {
        Ok(self.operand(self)?.normalized_content(v, cx)?.with_integer_content(&[self]))
    }

    /// The quotient by the [`content`](Self::content) in `v`, [`normalized`](Self::normalized); 0 for 0.
    pub fn primitive_part(&self, v: Var, cx: &Context) -> Result<Self> {
        if self.is_zero() {
            return Ok(self.clone());
        }
        Ok(self.divide_exactly(&self.normalized_content(v, cx)?, cx)?.normalized())
    }

    pub(crate) fn normalized_content(&self, v: Var, cx: &Context) -> Result<Self> {
        if self.degree(v) == 0 {
            return Ok(self.normalized());
        }
        if self.degree(v) as usize >= SPARSE_DEGREE * self.term_count() {
            return normalized_gcd(self.coefficients_in(|w| w == v), cx);
        }
        // The two shortest coefficients are usually coprime, and then the others need not be built.
        let mut counts: SmallVec<[(usize, u32); 8]> = (0..=self.degree(v)).map(|exponent| (0, exponent)).collect();
        self.terms().for_each(|term| counts[term.exponent(v) as usize].0 += 1);
        counts.retain(|&mut (count, _)| count > 0);
        counts.sort_unstable();
        let mut gcd = self.coefficient(v, counts[0].1);
        if let Some(&(_, exponent)) = counts.get(1).filter(|_| !gcd.is_constant()) {
            gcd = common(&gcd, &self.coefficient(v, exponent), cx)?.gcd;
        }
        if gcd.is_constant() || counts.len() <= 2 {
            return Ok(gcd.normalized());
        }
        let mut others = self.coefficients_in(|w| w == v);
        others.push(gcd);
        normalized_gcd(others, cx)
    }

    /// This polynomial times the gcd of the integer coefficients of `polys`.
    pub(crate) fn with_integer_content(self, polys: &[&Self]) -> Self {
        if self.field().modulus().is_some() {
            return self;
        }
        let mut scalars = polys.iter().flat_map(|p| p.scalars());
        match scalars.try_fold(crate::Int::ZERO, |gcd, c| Some(gcd.gcd(c)).filter(|gcd| !gcd.is_one())) {
            Some(content) => self.scale(&content),
            None => self,
        }
    }
}

/// A normalized gcd, with the two quotients by it if they were met on the way.
struct Common {
    gcd: Poly,
    cofactors: Option<[Poly; 2]>,
}

impl From<Poly> for Common {
    fn from(gcd: Poly) -> Self {
        Self { gcd, cofactors: None }
    }
}

/// The normalized gcd of `a`, which is not 0, and `b`; then `a` and `b` divided by it.
pub(crate) fn with_cofactors(a: &Poly, b: &Poly, cx: &Context) -> Result<[Poly; 3]> {
    let Common { gcd, cofactors } = if b.is_zero() { a.normalized().into() } else { common(a, b, cx)? };
    let [a, b] = match cofactors {
        Some(cofactors) => cofactors,
        None => [a.divide_exactly(&gcd, cx)?, b.divide_exactly(&gcd, cx)?],
    };
    Ok([gcd, a, b])
}

/// The normalized gcd of one or more non-zero polynomials. The shortest two usually decide it.
pub(crate) fn normalized_gcd(mut polys: Vec<Poly>, cx: &Context) -> Result<Poly> {
    sort::by_key(&mut polys, |p| p.term_count() as u64);
    let mut gcd = polys[0].clone();
    for (place, p) in polys.iter().enumerate().skip(1) {
        if gcd.is_constant() {
            break;
        }
        cx.check()?;
        if place == 1 || p.divide(&gcd, cx)?.is_none() {
            gcd = common(&gcd, p, cx)?.gcd;
        }
    }
    Ok(gcd.normalized())
}

/// The gcd of two non-zero polynomials.
fn common(a: &Poly, b: &Poly, cx: &Context) -> Result<Common> {
    if a.degrees().all(|(v, _)| b.degree(v) == 0) {
        return Ok(Poly::one(a.field()).into());
    }
    cx.charge(500 + 60 * (a.term_count() + b.term_count()))?;
    let ((left, a), (right, b)) = (a.without_monomial(), b.without_monomial());
    let Common { gcd, cofactors } = deep(|| without_monomials(&a, &b, cx))?;
    if left.is_none() && right.is_none() {
        return Ok(Common { gcd, cofactors });
    }
    let [left, right] = [left, right].map(|monomial| monomial.unwrap_or_else(|| Poly::one(a.field())));
    let shared = left.map_exponents(left.greatest_degree(), |v, e| e.min(right.degree(v)));
    let restore = |cofactor: &Poly, monomial: &Poly| cofactor.mul(&monomial.divide_exactly(&shared, cx)?, cx);
    let cofactors = match cofactors {
        Some([a, b]) => Some([restore(&a, &left)?, restore(&b, &right)?]),
        None => None,
    };
    Ok(Common { gcd: gcd.mul(&shared, cx)?, cofactors })
}

/// The gcd, if it is known to hold only the variables that `inner` accepts.
fn within(a: &Poly, b: &Poly, inner: impl Fn(Var) -> bool, cx: &Context) -> Result<Common> {
    let coefficients = [a, b].into_iter().flat_map(|p| p.coefficients_in(|v| !inner(v)));
    Ok(normalized_gcd(coefficients.collect(), cx)?.into())
}

/// The gcd of two polynomials that no variable divides.
fn without_monomials(a: &Poly, b: &Poly, cx: &Context) -> Result<Common> {
    let shared = |v| a.degree(v) > 0 && b.degree(v) > 0;
    if !a.degrees().any(|(v, _)| shared(v)) {
        return Ok(Poly::one(a.field()).into());
    }
    if a.degrees().chain(b.degrees()).any(|(v, degree)| degree > CHEAP_IMAGE && shared(v))
        && !a.degrees().chain(b.degrees()).all(|(v, _)| shared(v))
    {
        return within(a, b, shared, cx);
    }
    if let Some(deflation) = Deflation::of(&[a, b]) {
        let Common { gcd, cofactors } = without_monomials(&deflation.apply(a), &deflation.apply(b), cx)?;
        return Ok(Common { gcd: deflation.undo(&gcd), cofactors: cofactors.map(|c| c.map(|p| deflation.undo(&p))) });
    }
    modular::gcd(a, b, cx)
}

/// The gcd for degrees too high for dense images: by closing gaps, or by the primitive remainder sequence.
fn of_high_degree(a: &Poly, b: &Poly, cx: &Context) -> Result<Common> {
    if let Some(gaps) = Gaps::of(&[a, b]) {
        let [divisor, a, b] = with_cofactors(&gaps.close(a), &gaps.close(b), cx)?.map(|p| gaps.open(&p));
        if !divisor.is_constant() {
            return Ok(common(&a, &b, cx)?.gcd.mul(&divisor, cx)?.normalized().into());
        }
    }
    let v = a.degrees().min_by_key(|&(v, degree)| degree.max(b.degree(v))).map_or(0, |(v, _)| v);
    if a.degree(v).max(b.degree(v)) > DENSE_DEGREE {
        return Err(Error::TooLarge);
    }
    let content = within(a, b, |w| w != v, cx)?.gcd;
    let (mut a, mut b) = (a.primitive_part(v, cx)?, b.primitive_part(v, cx)?);
    while b.degree(v) > 0 {
        (b, a) = (a.pseudo_remainder(&b, v, cx)?.primitive_part(v, cx)?, b);
    }
    Ok(if b.is_zero() { a.mul(&content, cx)? } else { content }.into())
}
