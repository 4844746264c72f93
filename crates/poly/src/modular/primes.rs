//! The primes of a word that images are taken modulo.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::modulus::{Modulus, is_prime};
use crate::random::Random;

/// Distinct primes above 2^61 that have transforms. Each attempt has its own, so no input is unlucky with all.
pub(crate) fn primes(failures: u32, random: &mut Random) -> Box<dyn Iterator<Item = Modulus>> {
    if failures == 0 { Box::new(word_primes()) } else { Box::new(primes_after(random.below(1 << 33))) }
}

/// An endless list of primes between 2^61 and 2^62. A process searches for the first thousands only once.
pub fn word_primes() -> impl Iterator<Item = Modulus> {
    // No lock guards them, since `fork()` could leave it held.
    static KNOWN: [AtomicU64; 1 << 11] = [const { AtomicU64::new(0) }; 1 << 11];
    (0..).scan(0, |gap, i| {
        let known = FIRST_GAPS.get(i).map(|&gap| candidate(gap)).or_else(|| Some(KNOWN.get(i)?.load(Relaxed)));
        let prime = known.filter(|&prime| prime != 0).map(Modulus::new).or_else(|| {
            primes_after(*gap).next().inspect(|prime| KNOWN.get(i).iter().for_each(|to| to.store(prime.get(), Relaxed)))
        })?;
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
