//! A program that uses every documented item of release 0.1.0, and relies on what each is said to do.
//!
//! It must go on compiling and passing, so add to it and change nothing. It does not name `ctd_solver`, and so
//! also runs against that release.

mod algebra;
mod answers;
mod chains;
mod ideals;
mod sets;
mod traits;

use ctd_poly::{BigRational, Field, Piece, Poly, Ring, System};

type Checked = Result<(), Box<dyn std::error::Error>>;

/// The ring over the rationals whose variables are these letters, greatest first.
fn ring(letters: &str) -> Ring {
    Ring::new(letters.chars(), Field::RATIONALS).unwrap()
}

/// Polynomials parted by commas.
fn polys(ring: &Ring, list: &str) -> Vec<Poly> {
    list.split_terminator(',').map(|text| ring.parse(text).unwrap()).collect()
}

fn piece(ring: &Ring, equations: &str, inequations: &str) -> Piece {
    Piece::new(polys(ring, equations), polys(ring, inequations))
}

fn system(letters: &str, parameters: usize, equations: &str) -> System {
    System::new(ring(letters), parameters, piece(&ring(letters), equations, "")).unwrap()
}

fn numbers<const N: usize>(integers: [i32; N]) -> [BigRational; N] {
    integers.map(|n| BigRational::from_integer(n.into()))
}

#[track_caller]
fn assert_same(ring: &Ring, found: &[Piece], expected: &[Piece]) {
    let verdict = ctd_verify::verify_set(ring, expected, found, ctd_verify::Method::Groebner, &Default::default());
    assert_eq!(verdict, Ok(ctd_verify::Verdict::Holds));
}
