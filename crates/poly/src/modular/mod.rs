//! From a polynomial to its images over a finite field, and from images of its divisors back to polynomials.
//!
//! Every step here trusts its random choices. The callers verify the outcome, and [`persist`] until it holds.

pub(crate) mod images;
pub(crate) mod remainders;
mod table;
pub(crate) mod zippel;

pub(crate) use table::Table;

use crate::modulus::{Modulus, primes_below};
use crate::random::Random;
use crate::{Error, Result};

/// The greatest degree in a variable that is interpolated: its matrices then take 256 MB.
pub(crate) const INTERPOLATED_DEGREE: u32 = 1 << 12;
/// The later attempts each fail with a small probability, so this many failures are a bug.
const ATTEMPTS: u32 = 64;

/// Why an attempt gave no result.
pub(crate) enum Failure {
    /// A random choice was bad.
    Unlucky,
    Stopped(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

pub(crate) type Attempt<T> = Result<T, Failure>;

/// Gives up the attempt unless `lucky` holds.
pub(crate) fn require(lucky: bool) -> Attempt<()> {
    if lucky { Ok(()) } else { Err(Failure::Unlucky) }
}

/// Runs `attempt` with the number of failures so far, until it is not unlucky.
pub(crate) fn persist<T>(mut attempt: impl FnMut(u32, &mut Random) -> Attempt<T>) -> Result<T> {
    let mut random = Random::new(0);
    for failures in 0..ATTEMPTS {
        match attempt(failures, &mut random) {
            Ok(result) => return Ok(result),
            Err(Failure::Stopped(error)) => return Err(error),
            Err(Failure::Unlucky) => {}
        }
    }
    Err(Error::Internal("no evaluation point was lucky"))
}

/// The order of a field in which an attempt is likely to succeed, for so many terms of this degree.
pub(crate) fn field_size(terms: usize, degree: u32, failures: u32) -> u64 {
    let size = 16 * (terms as u64 + 8 * u64::from(degree));
    size.max(256).saturating_mul(1 << (2 * failures).min(32))
}

/// Distinct primes of 62 bits. Each attempt has its own, so that no input is unlucky with all of them.
pub(crate) fn primes(failures: u32, random: &mut Random) -> impl Iterator<Item = Modulus> + use<> {
    const fn below(gap: u64) -> Modulus {
        Modulus::new((1 << 62) - gap)
    }
    static GREATEST: [Modulus; 6] = [below(57), below(87), below(117), below(143), below(153), below(167)];
    let (known, bound) =
        if failures == 0 { (&GREATEST[..], GREATEST[5].get()) } else { (&[][..], (1 << 62) - random.below(1 << 58)) };
    known.iter().copied().chain(primes_below(bound))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_listed_primes_are_the_greatest() {
        assert!(primes(0, &mut Random::new(0)).take(9).eq(primes_below(1 << 62).take(9)));
    }
}
