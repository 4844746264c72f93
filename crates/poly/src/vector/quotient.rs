//! Trial division of dense polynomials over the integers, by transforms modulo primes.
//!
//! Modulo a prime, the quotient of the values interpolates a polynomial; if its degrees leave room for the
//! divisor's, it is the exact quotient. The same then holds over the integers, once the product of the primes
//! exceeds both sides.

use super::kronecker::Kronecker;
use super::primes::Prime;
use super::transform::Transform;
use super::{Lanes, MOST_RESIDUES, Primes};
use crate::dense::Finite;
use crate::kernel::Job;
use crate::modular::Limbs;
use crate::random::Random;
use crate::{Context, Poly, Result};

/// The bits by which the bound on quotient times divisor may exceed the dividend, beyond their number of terms.
const SPARE_BITS: f64 = 16.0;
/// Values that share one inversion.
const BATCH: usize = 1 << 11;
/// A divisor of fewer terms is always quicker term by term.
const FEWEST_TERMS: usize = 8;

/// How to divide a polynomial by another.
pub(crate) struct Division<'a> {
    a: &'a Poly,
    b: &'a Poly,
    substitution: Kronecker,
    length: usize,
    primes: usize,
    cost: f64,
}

/// What a prime shows of a quotient.
enum Image {
    Residues(Vec<f64>),
    NotExact,
    /// The divisor vanishes at one of the points.
    Unlucky,
}

impl<'a> Division<'a> {
    /// A way that is quicker than going term by term, if there is one.
    pub(crate) fn worthwhile(a: &'a Poly, b: &'a Poly) -> Option<Self> {
        if b.term_count() < FEWEST_TERMS || a.field().modulus().is_some() || !Lanes::are_quick() {
            return None;
        }
        let budget = Job::Quotient(a, b).cost();
        // Reading and writing the terms alone costs this much.
        let least = 10_000.0 + 60.0 * a.term_count() as f64;
        (budget > least).then(|| Self::new(a, b))?.filter(|division| division.cost < budget)
    }

    fn new(a: &'a Poly, b: &'a Poly) -> Option<Self> {
        let substitution = Kronecker::new(Job::Quotient(a, b))?;
        let length = substitution.keys(a, 0).next()? + 1;
        let outputs = length.checked_sub(substitution.keys(b, 1).next()?).filter(|&n| n > 0)?.min(a.term_count());
        let primes = Primes::needed(a.coefficient_bits() as f64 + (b.term_count() as f64).log2() + SPARE_BITS)?;
        let reading: f64 = [a, b].iter().map(|p| p.term_count() as f64 * Limbs::cost(p.coefficient_bits())).sum();
        let cost = primes as f64 * (2000.0 + reading + 4.0 * Transform::cost(length))
            + outputs as f64 * Primes::combining_cost(primes, outputs as f64);
        let fits = length as u64 <= Transform::LONGEST && (length * primes) as f64 <= MOST_RESIDUES;
        fits.then_some(Self { a, b, substitution, length, primes, cost })
    }

    /// The same as [`Poly::divide`].
    pub(crate) fn run(&self, cx: &Context) -> Result<Option<Poly>> {
        let (a, b, primes) = (self.a, self.b, Primes::first(self.primes, cx)?);
        let by_terms = || Job::Quotient(a, b).run(a.layout(), cx);
        let inputs = [(a, 0), (b, 1)].map(|(p, i)| (self.substitution.keys(p, i).collect(), Limbs::new(p.scalars())));
        // One prime refutes nearly every division that is not exact.
        let mut images = vec![self.image(primes.get(0), &inputs, cx)?];
        if let Image::Residues(first) = &images[0] {
            if first.iter().enumerate().any(|(key, &c)| c != 0.0 && !self.substitution.admits(key)) {
                return Ok(None);
            }
            images.extend(cx.each(self.primes - 1, self.cost, &|i, cx| self.image(primes.get(i + 1), &inputs, cx))?);
        }
        let mut rows = Vec::new();
        for image in &images {
            match image {
                Image::Residues(row) => rows.push(&row[..]),
                Image::NotExact => return Ok(None),
                Image::Unlucky => return by_terms(),
            }
        }
        let coefficients = primes.integers(&rows, cx)?;
        if coefficients.iter().enumerate().any(|(key, c)| !c.is_zero() && !self.substitution.admits(key)) {
            return Ok(None);
        }
        let quotient = self.substitution.decode(coefficients, a.field(), a.layout(), cx)?;
        let bits = (quotient.coefficient_bits() + b.coefficient_bits()) as f64 + (b.term_count() as f64).log2();
        if Primes::needed(bits).is_some_and(|needed| needed <= self.primes) { Ok(Some(quotient)) } else { by_terms() }
    }

    fn image(&self, prime: Prime, inputs: &[(Vec<usize>, Limbs); 2], cx: &Context) -> Result<Image> {
        let (f, p, transform) = (prime.lanes, prime.lanes.modulus(), Transform::new(prime, self.length));
        // The roots of unity themselves are roots of too many polynomials.
        let twist = p.pick(&mut Random::new(p.get()));
        let twists = f.powers(twist, self.length);
        let values = |(keys, limbs): &(Vec<usize>, Limbs)| {
            let mut dense = transform.zeros();
            keys.iter().zip(limbs.modulo(p, cx)?).for_each(|(&key, c)| dense[key] = f.lane(c));
            f.mul(&mut dense[..=keys[0]], &twists);
            transform.forward(dense, cx)
        };
        let (mut quotient, mut divisor) = (values(&inputs[0])?, values(&inputs[1])?);
        let mut scratch = Lanes::scratch(BATCH.min(divisor.len()));
        if !divisor.chunks_mut(BATCH).all(|batch| f.invert(batch, &mut scratch)) {
            return Ok(Image::Unlucky);
        }
        f.mul(&mut quotient, &divisor);
        let (mut quotient, length) = (transform.backward(quotient, cx)?, self.length - inputs[1].0[0]);
        if quotient.drain(length..).any(|c| c != 0.0) {
            return Ok(Image::NotExact);
        }
        f.mul(&mut quotient, &f.powers(p.invert(twist), length));
        Ok(Image::Residues(quotient))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Field, Int, Ring};

    #[test]
    fn transforms_agree_with_long_division() {
        let (cx, ring) = (Context::new(), Ring::new(["x", "y"], Field::RATIONALS).unwrap());
        let parse = |text| ring.parse(text).unwrap();
        let b = parse("(x - 1)*((2^40*x*y - 3^25*y + 5^17*x - 7^14)^12 + y)");
        let a = parse("(7^15*x*y + 2^41*y - 3^26*x + 5^18)^13").mul(&b, &cx).unwrap();
        let cases = [
            (&a + &parse("x^3*y"), b.clone(), false),
            (a.clone(), b.scale(&Int::from(11)), false),
            (a, b, true),
            (parse("x^5*y^2*(x^6 - y^4)^9"), parse("x*y*(x^3 + y^2)^4"), true),
            // The quotient is far longer than the dividend.
            (parse("(x^30 - 1)^20"), parse("(x - 1)^20"), true),
            // Only the substitution makes this one exact.
            (parse("x^2 - y^2 + x*y - x"), parse("x + y"), false),
            (parse("x + y^2"), parse("y + 1"), false),
        ];
        for (a, b, exact) in cases {
            let quotient = Division::new(&a, &b).unwrap().run(&cx).unwrap();
            assert_eq!(quotient.is_some(), exact);
            assert_eq!(quotient, Job::Quotient(&a, &b).run(a.layout(), &cx).unwrap());
        }
    }
}
