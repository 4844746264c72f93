//! The examples of Brunat and Montes, and the edges of the contract.

use ctd_canonical::{LocallyClosed, closure, closure_of_set, levels, minimal_primes, radical};
use ctd_constructible::ConstructibleSet;
use ctd_poly::{Context, Error, Field, Piece, Ring};

use crate::subsets::cons_levels;
use crate::{Ideal, ideal, pieces, ring, tops};

/// Both routes give `expected` as the tops of the levels of the union of the segments.
fn check(ring: &Ring, segments: &[(&str, &str)], expected: &[&str]) {
    let cx = Context::new();
    let segments: Vec<_> = segments.iter().map(|(top, hole)| (ideal(ring, top), ideal(ring, hole))).collect();
    let union: Vec<_> = segments.iter().flat_map(|(top, hole)| pieces(top.basis(), hole.basis())).collect();
    let expected: Vec<_> = expected.iter().map(|top| ideal(ring, top)).collect();
    assert_eq!(tops(&levels(ring, &union, &cx).unwrap()), expected);
    assert_eq!(cons_levels(&segments, &cx).unwrap(), expected);
}

#[test]
fn example_1_has_three_levels() {
    check(
        &ring("x y z"),
        &[
            ("x^2 + y^2 + z^2 - 1", "z, x^2 + y^2 - 1"),
            ("y, x^2 + z^2 - 1", "z*(z + 1), y, x + z + 1"),
            ("x", "5*z - 4, 5*y - 3, x"),
        ],
        &["x*(x^2 + y^2 + z^2 - 1)", "z, x^2 + y^2 - 1", "z, x + y^2 - 1, x*y, x^2 - x"],
    );
}

/// The segments follow Euclid's algorithm on `a0*x^2 + b0*x + c0` and `a1*x^2 + b1*x + c1`.
#[test]
fn example_2_has_the_levels_of_table_2() {
    let ring = ring("a0 b0 c0 a1 b1 c1");
    let resultant = "(a0*c1 - c0*a1)^2 - (a0*b1 - b0*a1)*(b0*c1 - c0*b1)";
    let proportional = "b0*c1 - c0*b1, a0*c1 - c0*a1, a0*b1 - b0*a1";
    let (linear, crossing) = ("a0, a1", "a0, a1, b0*c1 - c0*b1");
    let (constant, zero) = ("a0, a1, b0, b1", "a0, a1, b0, b1, c0, c1");
    check(
        &ring,
        &[("0", resultant), (linear, "b0*c1 - c0*b1"), ("a0, a1, b1", "c1"), ("a0, a1, b0, b1, c1", "c0")],
        &["0", resultant, linear, crossing, constant, zero],
    );
    check(
        &ring,
        &[(resultant, "a0*b1 - b0*a1"), (crossing, "b1"), ("a0, a1, b1, c1", "b0")],
        &[resultant, "a0*c1 - c0*a1, a0*b1 - b0*a1, a0*b0*c1 - a0*c0*b1", crossing, constant],
    );
    check(&ring, &[(proportional, "a1"), ("a1, b1, c1", "a0")], &[proportional, crossing]);
    check(&ring, &[(zero, "1")], &[zero]);
}

#[test]
fn components_have_their_own_holes() {
    let (ring, cx) = (ring("x y z"), Context::new());
    let set = LocallyClosed::new(&ideal(&ring, "x^2*y*z"), &ideal(&ring, "z*(x - y), z*(z - 1)"), &cx).unwrap();
    assert_eq!(set.top(), &ideal(&ring, "x*y"));
    let found = set.components(&cx).unwrap();
    assert_eq!(found.len(), 2);
    for (component, plane) in found.iter().zip(["y", "x"]) {
        assert_eq!(component.top(), &ideal(&ring, plane));
        assert_eq!(component.holes(), [ideal(&ring, &format!("{plane}, z")), ideal(&ring, "x, y, z - 1")]);
    }
}

#[test]
fn nothing_has_no_level_and_everything_has_one() {
    let ring = ring("x y");
    check(&ring, &[], &[]);
    check(&ring, &[("x^2", "x"), ("1", "y"), ("y", "0")], &[]);
    check(&ring, &[("0", "x"), ("x", "1")], &["0"]);
    let cx = Context::new();
    assert!(closure(&ring, &[Piece::new(vec![], vec![ring.parse("0").unwrap()])], &cx).unwrap().is_unit());
    assert!(closure_of_set(&ConstructibleSet::everything(&ring), &cx).unwrap().is_zero());
    assert!(closure(&ring.smallest(0), &[Piece::default()], &cx).unwrap().is_zero());
}

#[test]
fn many_variables_and_high_degrees_are_no_obstacle() {
    let names: Vec<_> = (0..500).map(|i| format!("x{i}")).collect();
    let chain: Vec<_> = names.windows(2).map(|pair| pair.join(" - ")).collect();
    let (ring, line) = (ring(&names.join(" ")), chain.join(","));
    check(&ring, &[(&line, "x7")], &[&line, &names.join(",")]);
    check(&ring, &[("(x0^100000 - 10^10000*x1)*x2^3", "x0, x1")], &["(x0^100000 - 10^10000*x1)*x2", "x0, x1"]);
}

#[test]
fn what_cannot_be_answered_is_refused() {
    let (cx, field) = (Context::new(), Field::new(7).unwrap());
    assert!(matches!(levels(&Ring::new(["x"], field).unwrap(), &[], &cx), Err(Error::Unsupported(_))));
    assert!(matches!(radical(&Ideal::zero(field), &cx), Err(Error::Unsupported(_))));
    let foreign = [Piece::new(vec![ring("x y").parse("x").unwrap()], vec![])];
    assert!(matches!(levels(&ring("y"), &foreign, &cx), Err(Error::Invalid(_))));
    cx.cancel();
    assert_eq!(minimal_primes(&ideal(&ring("x"), "x"), &cx), Err(Error::Cancelled));
}
