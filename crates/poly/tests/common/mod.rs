//! Random polynomials and a seeded configuration for the property tests.

use ctd_poly::{BigInt, Field, Int, Poly};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The same cases in every run. `PROPTEST_CASES` asks for more.
pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: u32::MAX,
        ..ProptestConfig::default()
    }
}

pub(crate) fn field() -> impl Strategy<Value = Field> {
    prop::sample::select(vec![0, 0, 0, 0, 2, 7, (1 << 31) - 1, (1 << 63) - 25]).prop_map(|p| Field::new(p).unwrap())
}

/// Integers of up to this many bits, of both signs.
pub(crate) fn int(bits: usize) -> impl Strategy<Value = Int> {
    let bytes = prop::collection::vec(prop_oneof![3 => any::<u8>(), 1 => Just(255)], 1..=bits.div_ceil(8));
    bytes.prop_map(|bytes| Int::from(BigInt::from_signed_bytes_le(&bytes)))
}

pub(crate) fn poly(field: Field, variables: usize, degree: u32, terms: usize, bits: usize) -> BoxedStrategy<Poly> {
    let term = (prop::collection::vec(0..=degree, variables), int(bits));
    prop::collection::vec(term, 0..=terms).prop_map(move |terms| Poly::from_terms(field, terms).unwrap()).boxed()
}
