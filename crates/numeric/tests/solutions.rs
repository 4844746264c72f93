//! Solutions against known numbers, against exact arithmetic, and against trying every point.

use std::collections::BTreeSet;

use ctd_numeric::{Decimal, Solutions, Value, solutions};
use ctd_poly::{BigInt, BigRational, Context, Error, Field, Piece, Poly, Result, Ring};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Chains are parted by `;` and equations by `,`. The variables are the last of z, y, x.
fn parse(characteristic: u64, text: &str) -> Vec<Vec<Poly>> {
    let ring = Ring::new(["z", "y", "x"], Field::new(characteristic).unwrap()).unwrap();
    text.split(';').map(|chain| chain.split(',').map(|p| ring.parse(p).unwrap()).collect()).collect()
}

fn solve(characteristic: u64, text: &str, digits: usize) -> Result<Solutions> {
    let chains = parse(characteristic, text);
    solutions(&chains, 0..chains[0].len(), digits, &Context::new())
}

fn shown(text: &str, digits: usize) -> Vec<String> {
    let point = |values: &[Value]| values.iter().map(Value::to_string).collect::<Vec<_>>().join(", ");
    solve(0, text, digits).unwrap().listed().iter().map(|solution| point(solution.coordinates())).collect()
}

/// The counts of all solutions and of the real ones.
fn counts(text: &str) -> (usize, usize) {
    let found = solve(0, text, 10).unwrap();
    (found.listed().len(), found.listed().iter().filter(|solution| solution.is_real()).count())
}

fn parts(value: &Value) -> [f64; 2] {
    let float = |d: &Decimal| d.to_string().parse().unwrap();
    match value {
        Value::Exact(q) => {
            [q.numer().to_string().parse::<f64>().unwrap() / q.denom().to_string().parse::<f64>().unwrap(), 0.0]
        }
        Value::Approximate(re, im) => [float(re), float(im)],
    }
}

#[test]
fn rational_coordinates_and_zero_parts_are_exact() {
    assert_eq!(shown("(3x + 2)^2 (x^2 + x + 1) x", 3), ["-2/3", "0", "-0.500 - 0.866*I", "-0.500 + 0.866*I"]);
    assert_eq!(shown("(y - 1)(y - x)^2, x^2 + 2", 2), ["-1.4*I, -1.4*I", "1.4*I, 1.4*I", "1, -1.4*I", "1, 1.4*I"]);
    assert_eq!(shown("y - x^2, x^4 - 2", 3), ["1.41, -1.19", "1.41, 1.19", "-1.41, -1.19*I", "-1.41, 1.19*I"]);
    assert_eq!(
        shown("z - x*y, y^2 + 1, x^2 + 1", 1),
        ["-1, -1*I, -1*I", "-1, 1*I, 1*I", "1, -1*I, 1*I", "1, 1*I, -1*I"]
    );
}

#[test]
fn shared_and_repeated_solutions_come_once() {
    assert_eq!(counts("y - x, x^2 - 2; y^2 - 2, (x^2 - 2)^2; x*y - 2, x^4 - 4"), (6, 4));
    assert_eq!(counts("y^2 - x, x^3 - x"), (5, 3));
    assert_eq!(counts("(z - y)(z - x), y^3 - 2, x^3 - 2"), (15, 1));
}

#[test]
fn near_misses_are_told_apart() {
    assert_eq!(shown("10^200 (x - 1)^2 + 1", 3), ["1.00 - 1.00e-100*I", "1.00 + 1.00e-100*I"]);
    assert_eq!(shown("(10^100 x - 1)^2 + 10^200", 3), ["1.00e-100 - 1.00*I", "1.00e-100 + 1.00*I"]);
    assert_eq!(shown("10^300 (y - 1) - x, x^2 + 1", 2), ["1.0 - 1.0e-300*I, -1.0*I", "1.0 + 1.0e-300*I, 1.0*I"]);
    assert_eq!(counts("y - x, x^2 - 2; 10^300 (y - x) - 1, x^2 - 2"), (4, 4));
    assert_eq!(counts("(x - 10^100)^40 - 2"), (40, 2));
    assert_eq!(counts("x^60 - 2 (10^6 x - 1)^2"), (60, 4));
    assert_eq!(counts("x^60 + 2 (10^6 x - 1)^2"), (60, 0));
    assert_eq!(counts("10^600 (x^2 - 2)^15 - 3"), (30, 2));
}

#[test]
fn roots_may_be_huge_tiny_and_many() {
    assert_eq!(shown("x^2 - 10^5000 x + 3", 4), ["3.000e-5000", "1.000e5000"]);
    assert_eq!(counts("y - x^7 - x, x^300 - x - 1"), (300, 2));
    assert_eq!(counts(&((1..=60).map(|k| format!("(x - {k})")).collect::<String>() + " + 1")), (60, 60));
}

#[test]
fn digits_are_those_of_integer_roots() {
    for (degree, digits) in [(2, 3000), (3, 1), (7, 500)] {
        let found = solve(0, &format!("x^{degree} - 5"), digits).unwrap();
        let positive = found.listed().iter().rfind(|solution| solution.is_real()).unwrap();
        let Value::Approximate(root, _) = &positive.coordinates()[0] else { panic!("{positive:?}") };
        let one_more_digit = (BigInt::from(10).pow(digits as u32 * degree) * 5_u8).nth_root(degree);
        assert_eq!((root.significand(), root.exponent()), (&((one_more_digit + 5) / 10), 1 - digits as i64));
    }
    assert_eq!(shown("x^2 - 99999", 3), ["-316", "316"]);
    assert_eq!(shown("10^8 x^2 - 99999", 5)[1], "0.031623");
    assert_eq!(shown("x^2 - 9999", 2)[1], "1.0e2");
    assert_eq!(shown("(4x - 1)^2 + 16", 1), ["0.3 - 1*I", "0.3 + 1*I"]);
}

#[test]
fn the_contract_is_checked() {
    for text in ["x*y - 1, x^2 - x", "(x^2 - 2) y - 1, x^4 - 4", "x, y", "y - 1, 3"] {
        assert!(matches!(solve(0, text, 5), Err(Error::Invalid(_))), "{text}");
    }
    assert!(matches!(solve(0, "x", 0), Err(Error::Invalid(_))));
    let (cx, shifted) = (Context::new(), parse(0, "z - y, y - 2"));
    assert_eq!(solutions(&shifted, 1..3, 5, &cx).unwrap().listed(), solve(0, "y - 2, x - 2", 5).unwrap().listed());
    assert_eq!(
        [vec![], vec![vec![]; 2]].map(|chains| solutions(&chains, 0..0, 5, &cx).unwrap().listed().len()),
        [0, 1]
    );
    cx.cancel();
    assert_eq!(solutions(&shifted, 1..3, 5, &cx), Err(Error::Cancelled));
}

#[test]
fn solutions_outside_a_prime_field_are_counted() {
    let summary = |text| solve(7, text, 5).map(|found| (found.listed().len(), found.unlisted())).unwrap();
    assert_eq!(summary("y^2 - x, x^7 - x"), (7, Some(6)));
    assert_eq!(summary("y - x, (x^2 + 1)^7; y + x, x^3 + x"), (1, Some(4)));
    assert_eq!(summary("(y - x)^2, x^2 + 1"), (0, None));
}

/// The polynomials in x, and the values of y as functions of x, from which chains are multiplied.
const BASES: [(&str, [f64; 2]); 4] = [
    ("x^2 - 4", [2.0, 0.0]),
    ("x^2 - 2", [std::f64::consts::SQRT_2, 0.0]),
    ("x^2 + 1", [0.0, 1.0]),
    ("x^2 + 4", [0.0, 2.0]),
];

/// A chain of planted solutions: its factors in x, and factors `y - a*x - b`, by index and by `(a, b)`.
type Planted = (Vec<usize>, Vec<(i32, i32)>);

fn planted() -> impl Strategy<Value = Vec<Planted>> {
    use prop::collection::vec;
    vec((vec(0..BASES.len(), 1..4), vec((-1..2, -2..3), 1..4)), 1..4)
}

fn text_of(chains: &[Planted]) -> String {
    let chains = chains.iter().map(|(bases, lines)| {
        let top: String = lines.iter().map(|(a, b)| format!("(y - {a}*x - {b})")).collect();
        format!("{top}, {}", bases.iter().map(|&i| format!("({})", BASES[i].0)).collect::<String>())
    });
    chains.collect::<Vec<_>>().join(";")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn planted_solutions_are_found_once_each(chains in planted()) {
        let key = |point: [[f64; 2]; 2]| point.map(|z| z.map(|part| (part * 1e6).round() as i64));
        let mut expected = BTreeSet::new();
        for (bases, lines) in &chains {
            for [re, im] in bases.iter().flat_map(|&i| [BASES[i].1, BASES[i].1.map(|part| -part)]) {
                let y = |&(a, b): &(i32, i32)| [f64::from(a) * re + f64::from(b), f64::from(a) * im];
                expected.extend(lines.iter().map(|line| key([y(line), [re, im]])));
            }
        }
        let mut expected = Vec::from_iter(expected);
        expected.sort_by_key(|[y, x]| y[1] != 0 || x[1] != 0);
        let found = solve(0, &text_of(&chains), 15).unwrap();
        let points = found.listed().iter().map(|solution| key([0, 1].map(|i| parts(&solution.coordinates()[i]))));
        prop_assert_eq!(points.collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_prime_field_gives_the_points_that_trying_all_does(chains in planted()) {
        let (text, cx) = (text_of(&chains), Context::new());
        let pieces: Vec<Piece> = parse(7, &text).into_iter().map(|chain| Piece::new(chain, Vec::new())).collect();
        let all = (0..49).map(|i| [i % 7, i / 7].map(|c| BigRational::from_integer(c.into())));
        let solving = all.filter(|point| pieces.iter().any(|piece| piece.contains(point, &cx).unwrap()));
        let expected: Vec<_> = solving.map(|[x, y]| vec![Value::Exact(y), Value::Exact(x)]).collect();
        let found = solve(7, &text, 1).unwrap();
        prop_assert_eq!(found.listed().iter().map(|point| point.coordinates().to_vec()).collect::<Vec<_>>(), expected);
    }
}
