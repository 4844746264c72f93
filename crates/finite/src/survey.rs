//! The first look at a system: one basis modulo a prime tells whether it is finite, and how dear it will be.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Poly, Result};

use crate::component::Component;
use crate::image::Image;
use crate::word::{Prime, Primes};
use crate::{prime_field, rationals};

/// The primes that are tried for a system that is known to be finite.
const SECOND_LOOKS: u32 = 8;
/// The bits of an answer for each solution, as a rule.
const BITS_EACH: usize = 6;

/// A system that has finitely many solutions modulo a prime.
pub struct Survey {
    image: Image,
    /// Whether it is known to have finitely many itself.
    known: bool,
}

impl Survey {
    /// `None`, and the failures, as for [`chains`](crate::chains).
    pub fn new(equations: &[Poly], variables: usize, cx: &Context) -> Result<Option<Self>> {
        Self::take(equations, variables, false, cx)
    }

    /// The same for a system that is known to be finite, so that a special prime is passed over.
    pub fn of_finite(equations: &[Poly], variables: usize, cx: &Context) -> Result<Option<Self>> {
        Self::take(equations, variables, true, cx)
    }

    fn take(equations: &[Poly], variables: usize, known: bool, cx: &Context) -> Result<Option<Self>> {
        let field = equations.first().map(Poly::field).unwrap_or_default();
        let fits = |p: &Poly| p.field() == field && p.main_variable() < Some(variables) && !p.is_undefined();
        if variables == 0 || !equations.iter().all(fits) {
            return Err(Error::Invalid("the equations are not in one ring with these variables".into()));
        }
        let simple = |p: &Poly| Poly::product(field, p.square_free(cx)?.distinct(), cx);
        let mut equations = equations.iter().filter(|p| !p.is_zero()).map(simple).collect::<Result<Vec<_>>>()?;
        equations.sort();
        equations.dedup();
        let (mut image, mut primes) = (None, Primes::default());
        if equations.len() < variables {
            return Ok(None);
        } else if let Some(prime) = Prime::of(field) {
            image = Image::new(&equations, variables, prime, cx)?;
        } else if field == Field::RATIONALS {
            for look in 0..if known { SECOND_LOOKS } else { 1 } {
                if image.is_none() {
                    primes.take((1 << (2 * look)) - 1)?;
                    image = Image::of_rationals(&equations, variables, &mut primes, cx)?;
                }
            }
        }
        Ok(image.map(|image| Self { image, known }))
    }

    fn is_rational(&self) -> bool {
        self.image.equations[0].field() == Field::RATIONALS
    }

    /// The number of solutions modulo the prime, with their multiplicities.
    pub fn count(&self) -> usize {
        self.image.staircase.len()
    }

    /// A rough estimate of the work that is left.
    pub fn work(&self) -> u64 {
        let size = self.image.staircase.len();
        let primes = if self.is_rational() { 4 + size * BITS_EACH / Primes::BITS as usize } else { 8 };
        (primes as u64).saturating_mul((self.image.basis.trace.cost() + size * size * (size / 20 + 10)) as u64)
    }

    /// The solutions over the rationals, as disjoint sets of conjugates. `None` as for [`chains`](crate::chains).
    pub fn components(self, cx: &Context) -> Result<Option<Vec<Component>>> {
        if !self.is_rational() {
            return Err(Error::Invalid("components are over the rationals".into()));
        }
        if let (1, [first, others @ ..]) = (self.image.basis.variables, &self.image.equations[..]) {
            let common = others.iter().try_fold(first.clone(), |common, p| common.gcd(p, cx))?;
            return Ok(Some(common.factor(cx)?.distinct().map(Component::of_roots).collect()));
        }
        rationals::components(self.image, self.known, cx)
    }

    /// As [`chains`](crate::chains).
    pub fn chains(self, cx: &Context) -> Result<Option<Vec<Vec<Poly>>>> {
        if !self.is_rational() {
            return prime_field::chains(self.image, cx);
        }
        self.components(cx)?.map(|found| cx.map(&found, Component::chain)).transpose()
    }
}
