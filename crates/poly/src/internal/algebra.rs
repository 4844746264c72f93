//! Further methods of the public types, and a way to collect terms.

use std::borrow::Cow;
use std::ops::Range;

use crate::builder::Builder;
use crate::layout::MAX_DEGREE;
use crate::modulus::Modulus;
use crate::{
    BigInt, BigRational, Context, Factorization, Field, Int, ParseError, Piece, Poly, Result, Ring, Term, Var,
};

/// The field of the greatest prime below 2^62.
pub const WORD_FIELD: Field = Field::of_prime(Modulus::new((1 << 62) - 57));

/// A growing list of terms. Terms pushed in falling order are not sorted again.
#[derive(Debug)]
pub struct Terms {
    builder: Builder,
    variables: usize,
    degree: u32,
    fits: bool,
}

impl Terms {
    /// For terms in the variables below `variables`, with exponents up to `degree`.
    pub fn new(field: Field, variables: usize, degree: u32) -> Self {
        let degree = degree.min(MAX_DEGREE);
        Self { builder: Builder::new(field, variables, degree), variables, degree, fits: true }
    }

    /// Adds a term. Of two exponents for one variable, the later counts.
    #[inline]
    pub fn push(&mut self, exponents: impl IntoIterator<Item = (Var, u32)>, coefficient: Int) {
        let fitting = exponents.into_iter().filter(|&(v, exponent)| {
            let fits = v < self.variables && exponent <= self.degree;
            self.fits &= fits || exponent == 0;
            fits
        });
        self.builder.push(fitting, coefficient);
    }

    /// The sum of the terms; [undefined](Poly::is_undefined) if one was out of bounds.
    pub fn finish(self) -> Poly {
        if self.fits { self.builder.finish() } else { Poly::undefined() }
    }
}

/// The variables that occur, smallest first.
pub fn variables_of<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Vec<Var> {
    let mut variables: Vec<Var> = polys.into_iter().flat_map(Poly::degrees).map(|(v, _)| v).collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// The [`gcd`](Poly::gcd) of those polynomials that are not 0; `None` if there are none.
pub fn gcd_of_all<'a>(polys: impl IntoIterator<Item = &'a Poly>, cx: &Context) -> Result<Option<Poly>> {
    let polys: Vec<&Poly> = polys.into_iter().filter(|p| !p.is_zero()).collect();
    let Some(first) = polys.first() else { return Ok(None) };
    let operands = polys.iter().map(|&p| first.operand(p).map(|_| p.clone())).collect::<Result<_>>()?;
    Ok(Some(crate::gcd::normalized_gcd(operands, cx)?.with_integer_content(&polys)))
}

/// Further methods of [`Poly`].
pub trait PolyExt {
    /// The term at this place of [`Poly::terms`].
    fn term(&self, index: usize) -> Term<'_>;

    /// The coefficients of `1, v, v^2, ...`; none for 0. Fails as too large on a degree above 2^26.
    fn to_dense(&self, v: Var) -> Result<Vec<Poly>>;

    /// The inverse of [`to_dense`](Self::to_dense); undefined if a coefficient holds `v` or has another field.
    fn from_dense(field: Field, v: Var, dense: &[Poly]) -> Poly;

    /// The gcd of the exponents of `v`; 0 if it does not occur.
    fn exponent_gcd(&self, v: Var) -> u32;

    /// With each exponent of `v` divided by `stride`; undefined unless that divides them all.
    fn deflated(&self, v: Var, stride: u32) -> Poly;

    /// With each variable `v` replaced by `rename(v)`; undefined unless that is one to one on those that occur.
    fn rename(&self, rename: impl Fn(Var) -> Var) -> Poly;

    /// At `v = numerator / denominator`, times `denominator` to the degree in `v`.
    fn substitute_fraction(&self, v: Var, numerator: &Poly, denominator: &Poly, cx: &Context) -> Result<Poly>;

    /// The quotient of a division that theory says is exact.
    fn divide_exactly(&self, divisor: &Poly, cx: &Context) -> Result<Poly>;

    /// A pseudo-remainder by `divisor` in its main variable, scaled by the initial only where a step needs it.
    fn sparse_remainder(&self, divisor: &Poly, cx: &Context) -> Result<Poly>;

    /// As [`Poly::factor`], but a square-free factor whose degrees put it out of reach stays whole, and so does a
    /// univariate one over a large prime field.
    fn split(&self, cx: &Context) -> Result<Factorization>;
}

impl PolyExt for Poly {
    #[inline]
    fn term(&self, index: usize) -> Term<'_> {
        self.term(index)
    }

    fn to_dense(&self, v: Var) -> Result<Vec<Poly>> {
        self.to_dense(v)
    }

    fn from_dense(field: Field, v: Var, dense: &[Poly]) -> Poly {
        Self::from_dense(field, v, dense)
    }

    fn exponent_gcd(&self, v: Var) -> u32 {
        self.stride(v, 0, 0)
    }

    fn deflated(&self, v: Var, stride: u32) -> Poly {
        match stride {
            1 => self.clone(),
            _ if stride == 0 || !self.exponent_gcd(v).is_multiple_of(stride) => Self::undefined(),
            _ => self.map_exponents(self.greatest_degree(), |w, e| if w == v { e / stride } else { e }),
        }
    }

    fn rename(&self, rename: impl Fn(Var) -> Var) -> Poly {
        self.rename(rename)
    }

    fn substitute_fraction(&self, v: Var, numerator: &Poly, denominator: &Poly, cx: &Context) -> Result<Poly> {
        self.substitute_fraction(v, numerator, denominator, cx)
    }

    fn divide_exactly(&self, divisor: &Poly, cx: &Context) -> Result<Poly> {
        self.divide_exactly(divisor, cx)
    }

    fn sparse_remainder(&self, divisor: &Poly, cx: &Context) -> Result<Poly> {
        self.sparse_remainder(divisor, cx)
    }

    fn split(&self, cx: &Context) -> Result<Factorization> {
        self.split(cx)
    }
}

/// Further methods of [`Factorization`].
pub trait FactorizationExt {
    /// The factors without their multiplicities.
    fn distinct(&self) -> impl Iterator<Item = &Poly>;
}

impl FactorizationExt for Factorization {
    fn distinct(&self) -> impl Iterator<Item = &Poly> {
        self.distinct()
    }
}

/// Further methods of [`Field`].
pub trait FieldExt {
    /// The word arithmetic of a prime field.
    fn modulus(self) -> Option<Modulus>;

    /// Over a prime field, the representative of a residue that has the least absolute value.
    fn balanced(self, c: &Int) -> Int;
}

impl FieldExt for Field {
    #[inline]
    fn modulus(self) -> Option<Modulus> {
        self.modulus()
    }

    fn balanced(self, c: &Int) -> Int {
        self.balanced(c)
    }
}

/// Further methods of [`Int`].
pub trait IntExt {
    /// This number over `denominator` in lowest terms, by a quick gcd; `None` if that is 0.
    fn ratio(&self, denominator: &Int) -> Option<BigRational>;

    /// The residue in `0..modulus`.
    fn residue(&self, modulus: Modulus) -> u64;

    /// The value as a [`BigInt`], borrowed where it is stored as one.
    fn big(&self) -> Cow<'_, BigInt>;

    /// The number of this sign whose absolute value has these words, lowest first.
    fn from_limbs(negative: bool, limbs: &[u64]) -> Int;
}

impl IntExt for Int {
    fn ratio(&self, denominator: &Int) -> Option<BigRational> {
        self.ratio(denominator)
    }

    #[inline]
    fn residue(&self, modulus: Modulus) -> u64 {
        self.residue(modulus)
    }

    fn big(&self) -> Cow<'_, BigInt> {
        self.big()
    }

    fn from_limbs(negative: bool, limbs: &[u64]) -> Int {
        Self::from_limbs(negative, limbs)
    }
}

/// Further methods of [`Piece`].
pub trait PieceExt {
    /// The piece with `change` applied to every polynomial.
    fn map(&self, change: impl FnMut(&Poly) -> Result<Poly>) -> Result<Piece>;

    /// The points in both pieces.
    #[must_use]
    fn meet(&self, other: &Piece) -> Piece;
}

impl PieceExt for Piece {
    fn map(&self, change: impl FnMut(&Poly) -> Result<Poly>) -> Result<Piece> {
        self.map(change)
    }

    fn meet(&self, other: &Piece) -> Piece {
        let join = |a: &[Poly], b: &[Poly]| a.iter().chain(b.iter().filter(|p| !a.contains(p))).cloned().collect();
        Piece::new(join(&self.equations, &other.equations), join(&self.inequations, &other.inequations))
    }
}

/// Further methods of [`Ring`].
pub trait RingExt {
    /// For each variable of `other`, that of its name in this ring. Fails unless only their orders differ.
    fn renaming_from(&self, other: &Ring) -> Result<Vec<Var>>;

    /// Fails unless every polynomial has this ring's field and only its variables.
    fn check<'a>(&self, polys: impl IntoIterator<Item = &'a Poly>) -> Result<()>;
}

impl RingExt for Ring {
    fn renaming_from(&self, other: &Ring) -> Result<Vec<Var>> {
        self.renaming_from(other)
    }

    fn check<'a>(&self, polys: impl IntoIterator<Item = &'a Poly>) -> Result<()> {
        self.check(polys)
    }
}

/// Further methods of [`ParseError`].
pub trait ParseErrorExt {
    /// A fault with no place.
    fn new(message: impl Into<String>) -> Self;

    /// A fault in these bytes of `text`.
    fn at(text: &str, span: Range<usize>, message: impl Into<String>) -> Self;

    /// This error with advice.
    fn advise(self, hint: impl Into<String>) -> Self;

    /// This error for a text that is no file, such as an option: the origin takes the place of line and column.
    fn in_option(self, origin: &str) -> Self;
}

impl ParseErrorExt for ParseError {
    fn new(message: impl Into<String>) -> Self {
        Self::new(message)
    }

    fn at(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        Self::at(text, span, message)
    }

    fn advise(self, hint: impl Into<String>) -> Self {
        self.advise(hint)
    }

    fn in_option(self, origin: &str) -> Self {
        self.in_option(origin)
    }
}
