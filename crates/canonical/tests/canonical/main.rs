//! Prime decomposition and canonical levels, against planted answers, the paper and the laws they obey.

mod examples;
mod laws;
mod primes;
mod subsets;

use ctd_canonical::{Ideal, Level};
use ctd_poly::{Context, Field, Piece, Poly, Ring};

const Q: Field = Field::RATIONALS;

fn ring(names: &str) -> Ring {
    Ring::new(names.split(' '), Q).unwrap()
}

fn generated(generators: &[Poly]) -> Ideal {
    Ideal::new(Q, generators, &Context::new()).unwrap()
}

/// The ideal of generators separated by commas.
fn ideal(ring: &Ring, generators: &str) -> Ideal {
    generated(&generators.split(',').map(|g| ring.parse(g).unwrap()).collect::<Vec<_>>())
}

/// The pieces of `V(top) \ V(hole)`.
fn pieces(top: &[Poly], hole: &[Poly]) -> Vec<Piece> {
    hole.iter().map(|h| Piece::new(top.to_vec(), vec![h.clone()])).collect()
}

fn tops(levels: &[Level]) -> Vec<Ideal> {
    levels.iter().map(|level| level.top().clone()).collect()
}
