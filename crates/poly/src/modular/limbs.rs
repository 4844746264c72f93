//! Integers laid out for reduction modulo many primes.

use crate::dense::Finite;
use crate::modulus::Modulus;
use crate::{Context, Int, Result};

/// The words of some integers, side by side. A residue is then one scalar product.
pub(crate) struct Limbs {
    words: Vec<u64>,
    /// The number of words and the sign of each integer.
    shapes: Vec<(u32, bool)>,
}

impl Limbs {
    pub(crate) fn new<'a>(integers: impl IntoIterator<Item = &'a Int>) -> Self {
        let mut words = Vec::new();
        let shape = |n: &Int| {
            let start = words.len();
            n.push_limbs(&mut words);
            ((words.len() - start) as u32, n.is_negative())
        };
        let shapes = integers.into_iter().map(shape).collect();
        Self { words, shapes }
    }

    /// The same words as more integers, of at most this many words each.
    pub(crate) fn in_pieces(self, words: usize) -> Self {
        let pieces = |&(length, negative): &(u32, bool)| {
            (0..length).step_by(words).map(move |start| ((length - start).min(words as u32), negative))
        };
        Self { shapes: self.shapes.iter().flat_map(pieces).collect(), ..self }
    }

    /// The nanoseconds of a residue of an integer of so many bits.
    pub(crate) fn cost(bits: u64) -> f64 {
        if bits < 48 { 4.0 } else { 10.0 + bits as f64 / 64.0 }
    }

    pub(crate) fn modulo(&self, prime: Modulus, cx: &Context) -> Result<Vec<u64>> {
        let longest = self.shapes.iter().map(|&(length, _)| length as usize).max().unwrap_or(0);
        let powers: Vec<u64> = prime.powers(prime.reduce(1 << 64)).take(longest).collect();
        let (mut rest, mut residues) = (&self.words[..], Vec::with_capacity(self.shapes.len()));
        for &(length, negative) in &self.shapes {
            let own;
            (own, rest) = rest.split_at(length as usize);
            let residue = match *own {
                [word] if word < prime.get() => word,
                _ => prime.dot(own, &powers),
            };
            residues.push(if negative { prime.neg(residue) } else { residue });
            cx.charge(2 * own.len())?;
        }
        Ok(residues)
    }
}
