//! From a polynomial to its images over a finite field, and from images of its divisors back to polynomials.
//!
//! Every step here trusts its random choices. The callers verify the outcome, and [`persist`] until it holds.

pub(crate) mod images;
mod limbs;
pub(crate) mod remainders;
mod table;
pub(crate) mod zippel;

pub(crate) use limbs::Limbs;
pub(crate) use table::Table;

use std::sync::OnceLock;

use crate::modulus::{Modulus, is_prime};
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

/// Distinct primes above 2^61 that have transforms. Each attempt has its own, so no input is unlucky with all.
pub(crate) fn primes(failures: u32, random: &mut Random) -> Box<dyn Iterator<Item = Modulus>> {
    if failures == 0 { Box::new(word_primes()) } else { Box::new(primes_after(random.below(1 << 33))) }
}

/// An endless list of primes between 2^61 and 2^62. A process searches for the first thousands only once.
pub fn word_primes() -> impl Iterator<Item = Modulus> {
    static KNOWN: [OnceLock<Modulus>; 1 << 11] = [const { OnceLock::new() }; 1 << 11];
    (0..).scan(0, |gap, i| {
        let search = || primes_after(*gap).next().unwrap_or(Modulus::new(candidate(FIRST_GAPS[0])));
        let prime = match (FIRST_GAPS.get(i), KNOWN.get(i)) {
            (Some(&gap), _) => Modulus::new(candidate(gap)),
            (None, Some(known)) => *known.get_or_init(search),
            (None, None) => search(),
        };
        *gap = (candidate(0) - prime.get()) >> 26;
        Some(prime)
    })
}

fn primes_after(gap: u64) -> impl Iterator<Item = Modulus> {
    (gap + 1..).map(candidate).filter(|&n| is_prime(n)).map(Modulus::new)
}

/// Where the first primes are, to spare the small gcds a search.
const FIRST_GAPS: [u64; 12] = [13, 51, 126, 162, 163, 169, 187, 214, 226, 229, 249, 334];

fn candidate(gap: u64) -> u64 {
    (1 << 62) - (gap << 26) + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_listed_and_the_remembered_numbers_are_the_first_primes() {
        assert!((0..2).all(|_| word_primes().take(2100).eq(primes_after(0).take(2100))));
    }
}
