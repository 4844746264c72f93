//! A divisor over the integers from its monic images modulo primes.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{Attempt, require};
use crate::lifting::fractions;
use crate::modulus::Modulus;
use crate::{Context, Field, Int, Poly, Result};

/// Numbers this many bits shorter than the modulus are taken for the true ones, subject to a trial division.
const MARGIN: u64 = 10;

/// Chinese remaindering of a divisor, scaled to a known multiple of its leading coefficient.
pub(crate) struct Remainders {
    lead: Int,
    /// Past this length of the modulus, an image must have been wrong.
    limit: u64,
    modulus: Int,
    primes: u32,
    /// The coefficients of least absolute value.
    sum: Poly,
}

impl Remainders {
    /// For a divisor of `multiple` whose leading coefficient divides `lead`.
    pub(crate) fn new(lead: Int, multiple: &Poly) -> Self {
        // Gelfond's inequality, and room for the number of terms, the margin and the last prime.
        let degrees: u64 = multiple.degrees().map(|(_, degree)| u64::from(degree)).sum();
        let limit = lead.bits() + multiple.coefficient_bits() + degrees + 256;
        Self { lead, limit, modulus: Int::ONE, primes: 0, sum: Poly::zero(Field::RATIONALS) }
    }

    /// Takes in the image modulo a new prime. Returns a normalized guess at the divisor, if there is one.
    pub(crate) fn add(&mut self, image: &Poly, prime: Modulus, cx: &Context) -> Attempt<Option<Poly>> {
        require(self.modulus.bits() < self.limit)?;
        let inverse = prime.inverse(self.modulus.residue(prime)).unwrap_or(0);
        let digits = (&image.scale(&self.lead) - &self.sum.in_field(image.field())).scale(&inverse.into());
        let centred = digits.scalars().iter().map(|c| {
            let c = c.residue(prime);
            Int::from(c as i64 - if c > prime.get() / 2 { prime.get() as i64 } else { 0 })
        });
        let digits = Poly::from_sorted(Field::RATIONALS, digits.layout(), digits.monomials().into(), centred.collect());
        self.sum = &self.sum + &digits.scale(&self.modulus);
        self.modulus = &self.modulus * &prime.get().into();
        self.primes += 1;
        let room = self.modulus.bits() - MARGIN;
        if self.lead.bits() <= room && self.sum.coefficient_bits() <= room {
            return Ok(Some(self.sum.normalized()));
        }
        // `lead` may be far longer than the divisor's own coefficients.
        let worthwhile = self.primes.is_power_of_two() && self.lead.bits() > 2 * room;
        Ok(if worthwhile { self.by_fractions(cx)? } else { None })
    }

    /// The divisor, if the quotients of its coefficients are fractions that the modulus determines.
    fn by_fractions(&self, cx: &Context) -> Result<Option<Poly>> {
        let modulus = self.modulus.big();
        let Some(inverse) = self.lead.big().modinv(&modulus) else { return Ok(None) };
        let monic = self.sum.scalars().iter().map(|c| (&*c.big() * &inverse).mod_floor(&modulus));
        let scalars = fractions(monic, &modulus, cx)?;
        let scalars = scalars.filter(|scalars| !scalars.iter().any(Int::is_zero));
        Ok(scalars.map(|scalars| self.sum.with_coefficients(scalars.into()).normalized()))
    }
}

/// The residue of least absolute value.
pub(crate) fn centred(n: BigInt, modulus: &BigInt) -> BigInt {
    let residue = n.mod_floor(modulus);
    let negative = &residue - modulus;
    if negative.magnitude() < residue.magnitude() { negative } else { residue }
}
