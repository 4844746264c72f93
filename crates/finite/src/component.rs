//! A set of conjugate solutions over the rationals, and the proof that a polynomial vanishes there.

use ctd_poly::internal::Terms;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Int, Poly, Result, Var};

use crate::height::{length, length_of};
use crate::shape::kronecker;
use crate::word::univariate::{derivative, trimmed};
use crate::word::{Point, Prime, Primes, Residues};

/// The primes between two looks at whether a proof has failed.
const BATCH: usize = 64;

/// The coefficients of a polynomial modulo a prime.
type Row = Vec<u32>;

/// Conjugate solutions in Kronecker's form: at each root `t` of an irreducible polynomial, the point whose
/// coordinates are its numerators over its denominator. Distinct roots give distinct points.
///
/// All three are polynomials in the variable 0, which stands for `t`.
#[derive(Clone, Debug)]
pub struct Component {
    /// A multiple of the eliminant, whose derivative is the denominator. The constant coefficient comes first.
    pub(crate) scaled: Vec<Int>,
    pub(crate) numerators: Vec<Vec<Int>>,
    /// The coefficients of the linear form whose value is `t`.
    pub(crate) form: Vec<i64>,
    /// A bound on the Weil height of a point, in bits.
    pub(crate) height: f64,
}

/// The polynomial in `v` with these coefficients.
pub(crate) fn univariate(
    field: Field,
    v: Var,
    coefficients: impl DoubleEndedIterator<Item = Int> + ExactSizeIterator,
) -> Poly {
    let mut builder = Terms::new(field, v + 1, coefficients.len() as u32);
    coefficients.enumerate().rev().filter(|(_, c)| !c.is_zero()).for_each(|(e, c)| builder.push([(v, e as u32)], c));
    builder.finish()
}

/// The image of a polynomial in one variable.
pub(crate) fn image(p: &Poly, prime: Prime) -> Vec<u32> {
    let mut image = vec![0; p.main_degree() as usize + 1];
    p.terms().for_each(|term| image[term.total_degree() as usize] = prime.residue(term.coefficient()));
    trimmed(image)
}

fn rational(coefficients: &[Int]) -> Poly {
    univariate(Field::RATIONALS, 0, coefficients.iter().cloned())
}

impl Component {
    /// The candidate that a row of [`kronecker`] was lifted to. Its eliminant may yet have factors.
    pub(crate) fn of_row(row: &[Int], form: &[i64]) -> Self {
        let degree = (row.len() - 1) / (form.len() + 1);
        let rising = |part: &[Int]| part.iter().rev().cloned().collect::<Vec<_>>();
        let (scaled, numerators) = (rising(&row[..=degree]), row[degree + 1..].chunks(degree).map(rising).collect());
        let mut this = Self { scaled, numerators, form: form.to_vec(), height: 0.0 };
        // The roots of an irreducible polynomial share its Mahler measure, and each entry has a lower degree in them.
        let slope = length(&this.scaled) + (degree as f64).log2();
        this.height = this.numerators.iter().map(length).fold(slope, f64::max)
            + length(&this.scaled) * (degree - 1) as f64 / degree as f64;
        this
    }

    /// The roots of an irreducible polynomial in the one variable.
    pub(crate) fn of_roots(f: &Poly) -> Self {
        let degree = f.main_degree() as usize;
        let mut row = vec![Int::ZERO; 2 * degree + 1];
        for (exponent, c) in f.terms().map(|term| (term.total_degree() as usize, term.coefficient())) {
            row[degree - exponent] = c.clone();
            if exponent < degree {
                row[2 * degree - exponent] = c * &Int::from(exponent as i64 - degree as i64);
            }
        }
        Self { height: length_of(f) / degree as f64, ..Self::of_row(&row, &[1]) }
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.scaled.len() - 1
    }

    /// The irreducible polynomial, [`normalized`](Poly::normalized).
    pub fn eliminant(&self) -> Poly {
        rational(&self.scaled).normalized()
    }

    /// The denominator of all coordinates: a multiple of the derivative of the eliminant.
    pub fn denominator(&self) -> Poly {
        rational(&self.scaled).derivative(0)
    }

    /// The numerator of each variable, the smallest first.
    pub fn numerators(&self) -> Vec<Poly> {
        self.numerators.iter().map(|g| rational(g)).collect()
    }

    /// Whether `p` vanishes at the points: it does so at all or at none.
    ///
    /// Fails as [`Error::Invalid`] if `p` has another field or a further variable.
    pub fn annihilates(&self, p: &Poly, cx: &Context) -> Result<bool> {
        if p.field() != Field::RATIONALS || p.main_variable() >= Some(self.numerators.len()) {
            return Err(Error::Invalid("a polynomial is not in the ring of the solutions".into()));
        }
        self.satisfies(std::slice::from_ref(p), cx)
    }

    /// The bits of primes that prove a value of `p` to be 0 by dividing it. By the product formula, they could not
    /// divide any other algebraic number of its height.
    pub(crate) fn proof_bits(&self, p: &Poly) -> f64 {
        length_of(p) + p.total_degree() as f64 * self.height + 1.0
    }

    /// Whether all these vanish at the points.
    pub(crate) fn satisfies(&self, equations: &[Poly], cx: &Context) -> Result<bool> {
        let mut pending: Vec<(&Poly, f64)> = equations.iter().map(|p| (p, self.proof_bits(p))).collect();
        let (mut primes, mut covered) = (Primes::default(), 0.0);
        while let Some(least) = pending.iter().map(|&(_, bits)| bits).reduce(f64::min) {
            let batch = primes.covering(least - covered, if covered == 0.0 { 1 } else { BATCH })?;
            let verdicts = cx.map_if(false, &batch, |&prime, cx| {
                let Some(mut point) = self.point(prime, cx)? else { return Ok(None) };
                point.satisfies(pending.iter().map(|&(p, _)| p), cx).map(Some)
            })?;
            if verdicts.contains(&Some(false)) {
                return Ok(false);
            }
            covered += batch.iter().zip(verdicts).filter(|(_, own)| own.is_some()).map(|(p, _)| p.bits()).sum::<f64>();
            pending.retain(|&(_, bits)| bits > covered);
        }
        Ok(true)
    }

    /// Whether the points are those of `whole` at the roots of this factor of its eliminant.
    pub(crate) fn is_part_of(&self, whole: &Self, cx: &Context) -> Result<bool> {
        if self.degree() == whole.degree() {
            return Ok(self.scaled == whole.scaled && self.numerators == whole.numerators);
        }
        self.has_coordinates(&whole.numerators(), &whole.denominator(), cx)
    }

    /// Whether the points are `numerators / denominator`, for a denominator that is prime to the eliminant.
    pub(crate) fn has_coordinates(&self, numerators: &[Poly], denominator: &Poly, cx: &Context) -> Result<bool> {
        let (eliminant, own) = (self.eliminant(), self.denominator());
        let agree = |(a, b): (Poly, &Poly), cx: &Context| {
            Ok((&a.mul(denominator, cx)? - &b.mul(&own, cx)?).divide(&eliminant, cx)?.is_some())
        };
        Ok(!cx.map_if(false, self.numerators().into_iter().zip(numerators), agree)?.contains(&false))
    }

    /// Whether the form has the value `t` at the points, which are then distinct.
    pub(crate) fn is_faithful(&self, cx: &Context) -> Result<bool> {
        let start = Poly::variable(Field::RATIONALS, 0).mul(&self.denominator(), cx)?;
        let rest = self.numerators().iter().zip(&self.form).fold(start, |rest, (g, &c)| &rest - &g.scale(&c.into()));
        Ok(rest == rational(&self.scaled).scale(&Int::from(self.degree() as u64)))
    }

    /// The images of the multiple of the eliminant and of the numerators, unless the first loses its degree.
    fn images(&self, prime: Prime, cx: &Context) -> Result<Option<(Row, Vec<Row>)>> {
        let words = self.scaled[self.degree()].bits().max(self.scaled[0].bits()) as usize / 64 + 4;
        cx.charge(2 * words * (self.scaled.len() * (self.numerators.len() + 1)))?;
        let f = prime.residues(&self.scaled);
        Ok((f[self.degree()] != 0).then(|| (f, self.numerators.iter().map(|g| trimmed(prime.residues(g))).collect())))
    }

    /// The points modulo a prime at which they are integral and stay distinct.
    pub(crate) fn point(&self, prime: Prime, cx: &Context) -> Result<Option<Point>> {
        let Some((f, numerators)) = self.images(prime, cx)? else { return Ok(None) };
        Residues::new(prime, &f).point(&numerators, &derivative(prime, &f), cx)
    }

    /// The image of Kronecker's form for each of these factors of the eliminant. `None` for a bad prime.
    pub(crate) fn parts(&self, factors: &[&Poly], prime: Prime, cx: &Context) -> Result<Option<Vec<Vec<u32>>>> {
        let Some((f, numerators)) = self.images(prime, cx)? else { return Ok(None) };
        let slope = derivative(prime, &f);
        let part = |factor: &&Poly| {
            cx.charge(20 * (f.len() * numerators.len()))?;
            let ring = Residues::new(prime, &image(factor, prime));
            kronecker(&ring, &numerators, &ring.reduce(slope.clone()), cx)
        };
        factors.iter().map(part).collect()
    }
}
