//! Minimal primes that are known beforehand.

use ctd_canonical::{minimal_primes, radical};
use ctd_poly::{Context, Poly};
use proptest::prelude::*;

use crate::laws::config;
use crate::{generated, ideal, ring};

fn check(names: &str, generators: &str, expected: &[&str]) {
    let ring = ring(names);
    let mut found = minimal_primes(&ideal(&ring, generators), &Context::new()).unwrap();
    let mut expected: Vec<_> = expected.iter().map(|prime| ideal(&ring, prime)).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn embedded_components_and_multiplicities_go() {
    check("x y", "1", &[]);
    check("x y", "0", &["0"]);
    check("x y", "x^2, x*y", &["x"]);
    check("x y", "y^2 - 2, x^2 - 2*x*y + 2", &["y^2 - 2, x - y"]);
    // Singular once gave a non-radical component here, because of the unused variable.
    check("a b x", "a*b - b^2, a^2 - b^2", &["a - b"]);
}

#[test]
fn components_split_over_extensions() {
    check("x y", "x^2 - 2, y^2 - 3", &["x^2 - 2, y^2 - 3"]);
    check("x y", "x^2 - 2, y^2 - 2", &["x - y, y^2 - 2", "x + y, y^2 - 2"]);
    check("x y i", "x^2 + y^2, i^2 + 1", &["x - i*y, i^2 + 1", "x + i*y, i^2 + 1"]);
    check("x y t", "x^3 - t^2 - 1, y^3 - t^2 - 1", &["x - y, y^3 - t^2 - 1", "x^2 + x*y + y^2, y^3 - t^2 - 1"]);
    check("x y z s t", "x^2 - s, y^2 - t, z^2 - s*t", &["x^2 - s, y^2 - t, z - x*y", "x^2 - s, y^2 - t, z + x*y"]);
}

#[test]
fn components_above_a_vanishing_initial_are_kept() {
    check("x y z w", "x*z - y^2, x*w - y*z", &["x, y", "x*z - y^2, x*w - y*z, y*w - z^2"]);
}

/// A case reported to Oscar: an irreducible surface over a field of degree 16.
#[test]
fn a_surface_over_a_tower_is_prime() {
    let surface = "-x^3 + x*z^8 - x + y^2, a^8 + 1, -a^6 + a^4 - a^2 + b^2";
    check("x y z a b", surface, &[surface]);
}

/// Primes in `x, y, z`, none of which contains another.
const PLANTED: [&str; 7] = [
    "x + y + z - 7",
    "x - z^2, y - z^3",
    "x^2 + y^2 - 1, z - 2",
    "y^2 - 2, x - y*z",
    "y^2 - 2, x + y*z",
    "x^2 - 3, y - 1, z - x",
    "x - 5, y, z^3 - 2",
];

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn a_product_of_primes_has_those_primes(chosen in prop::array::uniform3(0..PLANTED.len()), shear in -2..=2) {
        let (ring, cx) = (ring("x y z"), Context::new());
        let mut primes = chosen.map(|i| ideal(&ring, &PLANTED[i].replace('z', &format!("(z + ({shear})*x)")))).to_vec();
        let times = |a: &[Poly], b: &[Poly]| -> Vec<Poly> {
            a.iter().flat_map(|f| b.iter().map(|g| f.mul(g, &cx).unwrap())).collect()
        };
        let product = generated(&times(&times(primes[0].basis(), primes[1].basis()), primes[2].basis()));
        let common = primes[0].intersection(&primes[1], &cx)?.intersection(&primes[2], &cx)?;
        prop_assert_eq!(radical(&product, &cx)?, common);
        let mut found = minimal_primes(&product, &cx)?;
        found.sort();
        primes.sort();
        primes.dedup();
        prop_assert_eq!(found, primes);
    }
}
