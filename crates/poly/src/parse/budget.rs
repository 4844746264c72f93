//! The limits on expansion: the cost of every step is predicted, and paid before the step is taken.
//!
//! Costs are counted, not timed, so a text is accepted or refused alike on every machine.

use super::{ParseError, Parsed};
use crate::builder::Builder;
use crate::layout::Layout;
use crate::{Context, Error, Int, Poly};

/// Steps, each one or two nanoseconds, for any text and for each of its bytes: a refusal comes within a second.
const STEPS: (f64, f64) = (4e8, 40.0);
/// Words held at once, for any text and for each of its bytes: a 10 MB text stays below 500 MiB.
const WORDS: (f64, f64) = (4.8e7, 1.5);
/// Steps to pair two terms, apart from the arithmetic on them.
const PAIR_STEPS: f64 = 6.0;
/// Steps to store a term, apart from its words.
const TERM_STEPS: f64 = 40.0;
/// Words of a polynomial without its terms.
const HEADER_WORDS: f64 = 20.0;

/// What a text may still spend.
pub(super) struct Budget<'a> {
    pub(super) cx: &'a Context,
    pub(super) max_degree: u32,
    pub(super) limits_digits: bool,
    steps: f64,
    /// Words not yet held.
    pub(super) room: f64,
}

/// An upper bound on the size of a polynomial.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) terms: f64,
    pub(super) monomial_words: f64,
    pub(super) limbs: f64,
}

impl Size {
    fn words(self) -> f64 {
        // A coefficient takes two words, and a block of its own once it outgrows one.
        self.terms * (self.monomial_words + 2.0 + if self.limbs > 1.0 { self.limbs + 8.0 } else { 0.0 })
    }
}

/// The words that a polynomial takes.
pub(super) fn words(p: &Poly) -> f64 {
    let monomial_words = p.layout().words as f64;
    let term = |c: &Int| Size { terms: 1.0, monomial_words, limbs: limbs(c.bits()) }.words();
    HEADER_WORDS + monomial_words + p.scalars().iter().map(term).sum::<f64>()
}

pub(super) fn limbs(bits: u64) -> f64 {
    (bits / 64 + 1) as f64
}

/// Word products to multiply numbers of these lengths; Karatsuba's method takes over at 32 words.
fn multiplication(a: f64, b: f64) -> f64 {
    let short = a.min(b);
    a.max(b) * if short > 32.0 { 32.0 * (short / 32.0).powf(0.585) } else { short }
}

/// The number of ways to choose `k` things among `n`, with repetition.
fn multisets(n: f64, k: f64) -> f64 {
    let (few, many) = (k.min(n - 1.0), k.max(n - 1.0));
    // From 64 factors on, the count is past every limit.
    (1..=few.min(64.0) as u32).fold(1.0, |count, i| count * (many + f64::from(i)) / f64::from(i))
}

fn too_large() -> ParseError {
    ParseError::new("this is too large to expand")
        .advise("name a large part by a new unknown and its equation, or use smaller exponents")
}

impl<'a> Budget<'a> {
    pub(super) fn new(bytes: usize, max_degree: u32, cx: &'a Context) -> Self {
        let [steps, room] = [STEPS, WORDS].map(|(base, per_byte)| base + per_byte * bytes as f64);
        Self { cx, max_degree, limits_digits: false, steps, room }
    }

    pub(super) fn spend(&mut self, steps: f64) -> Parsed<()> {
        self.steps -= steps;
        if self.steps < 0.0 { Err(too_large()) } else { Ok(()) }
    }

    /// Pays for writing a polynomial, which needs as much room again to be sorted or grown.
    pub(super) fn build(&mut self, size: Size) -> Parsed<()> {
        if 2.0 * size.words() > self.room {
            return Err(too_large());
        }
        self.spend(size.terms * TERM_STEPS + size.words())
    }

    /// Takes room for what is kept.
    pub(super) fn hold(&mut self, words: f64) -> Parsed<()> {
        self.room -= words;
        if self.room < 0.0 { Err(too_large()) } else { Ok(()) }
    }

    pub(super) fn degree(&self, degree: u64) -> Parsed<u32> {
        u32::try_from(degree).ok().filter(|&degree| degree <= self.max_degree).ok_or_else(|| {
            ParseError::new(format!("a degree is too large: the limit is {}", self.max_degree))
                .advise("name a power by a new unknown and its equation")
        })
    }

    pub(super) fn times(&mut self, a: &Int, b: &Int) -> Parsed<Int> {
        if a.is_one() || b.is_one() {
            return Ok(if a.is_one() { b.clone() } else { a.clone() });
        }
        self.spend(2.0 * multiplication(limbs(a.bits()), limbs(b.bits())))?;
        Ok(a * b)
    }

    /// `b` and `a` over their gcd, which multiply `a` and `b` to their least common multiple. `a` is not 0.
    pub(super) fn cofactors(&mut self, a: &Int, b: &Int) -> Parsed<(Int, Int)> {
        self.spend(8.0 * limbs(a.bits()) * limbs(b.bits()))?;
        let gcd = a.gcd(b);
        Ok((b.divide(&gcd).unwrap_or(Int::ONE), a.divide(&gcd).unwrap_or(Int::ONE)))
    }

    pub(super) fn mul(&mut self, a: &Poly, b: &Poly) -> Parsed<Poly> {
        if a.is_one() || b.is_one() {
            return Ok(if a.is_one() { b.clone() } else { a.clone() });
        }
        let only_b = b.degrees().filter(|&(v, _)| a.degree(v) == 0);
        let degrees = a.degrees().chain(only_b).map(|(v, _)| u64::from(a.degree(v)) + u64::from(b.degree(v)));
        let pairs = a.term_count() as f64 * b.term_count() as f64;
        let variables = a.main_variable().max(b.main_variable());
        let (monomials, monomial_words) = self.monomials(degrees, a.total_degree() + b.total_degree(), variables)?;
        let (bits_a, bits_b) = (a.coefficient_bits(), b.coefficient_bits());
        let limbs_of_product = if a.field().modulus().is_some() { 1.0 } else { limbs(bits_a + bits_b) };
        let size = Size { terms: pairs.min(monomials), monomial_words, limbs: limbs_of_product };
        self.spend(pairs * (PAIR_STEPS + monomial_words + 2.0 * multiplication(limbs(bits_a), limbs(bits_b))))?;
        self.build(size)?;
        Ok(a.mul(b, self.cx)?)
    }

    pub(super) fn pow(&mut self, p: &Poly, exponent: u32) -> Parsed<Poly> {
        if exponent < 2 || p.is_zero() {
            return Ok(p.pow(exponent, self.cx)?);
        }
        let size = self.size_of_power(p, exponent)?;
        self.build(size)?;
        if p.term_count() == 2 && p.field().modulus().is_none() {
            return self.binomial_power(p, exponent, size);
        }
        let mut power = p.clone();
        if p.term_count() > 2 && p.degrees().count() > 1 {
            // The last quarter of these products alone may be too much: refuse now what would fail there.
            let (count, late) = (exponent / 4, self.size_of_power(p, exponent - exponent / 4)?);
            let per_term = TERM_STEPS + p.term_count() as f64 * (PAIR_STEPS + late.monomial_words + late.limbs);
            if f64::from(count) * late.terms * per_term > self.steps {
                return Err(too_large());
            }
            return (1..exponent).try_fold(power, |power, _| self.mul(&power, p));
        }
        for bit in (0..exponent.ilog2()).rev() {
            self.cx.check()?;
            power = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, p)?;
            }
        }
        Ok(power)
    }

    /// By the binomial theorem, each coefficient from the one before.
    fn binomial_power(&mut self, p: &Poly, n: u32, size: Size) -> Parsed<Poly> {
        let (first, second) = (p.term(0), p.term(1));
        self.spend(8.0 * size.terms * size.limbs * limbs(p.coefficient_bits()))?;
        let lead = self.pow(&Poly::constant(p.field(), first.coefficient().clone()), n)?;
        let mut coefficient = lead.leading_coefficient().clone();
        let degree = p.degrees().map(|(_, degree)| degree * n).max().unwrap_or(0);
        let mut builder = Builder::new(p.field(), p.variable_bound(), degree);
        for k in 0..=n {
            self.cx.check()?;
            let exponents = p.degrees().map(|(v, _)| (v, first.exponent(v) * (n - k) + second.exponent(v) * k));
            let up = second.coefficient() * &Int::from(i64::from(n - k));
            let down = first.coefficient() * &Int::from(i64::from(k + 1));
            let next = (&coefficient * &up).divide(&down).ok_or(Error::Internal("a binomial is not an integer"))?;
            builder.push(exponents, std::mem::replace(&mut coefficient, next));
        }
        Ok(builder.finish())
    }

    fn size_of_power(&mut self, p: &Poly, exponent: u32) -> Parsed<Size> {
        let degrees = p.degrees().map(|(_, degree)| u64::from(degree) * u64::from(exponent));
        let total = p.total_degree().saturating_mul(u64::from(exponent));
        let (monomials, monomial_words) = self.monomials(degrees, total, p.main_variable())?;
        let terms = monomials.min(multisets(p.term_count() as f64, f64::from(exponent)));
        let height = if p.coefficient_bits() > 1 { p.coefficient_bits() as f64 } else { 0.0 };
        let bits = f64::from(exponent) * (height + (p.term_count() as f64).log2());
        Ok(Size { terms, monomial_words, limbs: if p.field().modulus().is_some() { 1.0 } else { limbs(bits as u64) } })
    }

    /// A bound on the number of monomials within these degrees and this total degree, and the words of one.
    fn monomials(&mut self, degrees: impl Iterator<Item = u64>, total: u64, top: Option<usize>) -> Parsed<(f64, f64)> {
        let (mut in_box, mut variables, mut greatest) = (1.0, 0.0, 0);
        for degree in degrees {
            greatest = greatest.max(self.degree(degree)?);
            in_box *= degree as f64 + 1.0;
            variables += 1.0;
        }
        self.spend(TERM_STEPS * variables)?;
        let words = Layout::fitting(top.map_or(0, |v| v + 1), greatest).words;
        Ok((multisets(variables + 1.0, total as f64).min(in_box), words as f64))
    }
}
