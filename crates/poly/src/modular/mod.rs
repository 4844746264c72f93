//! From a polynomial to its images over a finite field, and from images of its divisors back to polynomials.
//!
//! Every step here trusts its random choices. The callers verify the outcome, and [`persist`] until it holds.

pub(crate) mod images;
mod limbs;
mod primes;
pub(crate) mod remainders;
mod table;
pub(crate) mod zippel;

pub(crate) use limbs::Limbs;
pub(crate) use primes::primes;
pub use primes::word_primes;
pub(crate) use table::Table;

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
