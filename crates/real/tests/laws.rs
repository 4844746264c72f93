//! Planted roots are found, and order and signs are those of exact arithmetic.

use std::cmp::Ordering;

use ctd_poly::{BigInt, BigRational, Context, Error, Field, Poly, Ring};
use ctd_real::{Algebraic, Point, points, roots};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn parse(text: &str) -> Poly {
    Ring::new(["z", "y", "x"], Field::RATIONALS).unwrap().parse(text).unwrap()
}

fn holds(number: &Algebraic, value: &BigRational) -> bool {
    let [low, high] = number.interval();
    low == *value && high == *value || low < *value && *value < high
}

/// The number of distinct real roots, by Sturm's theorem.
fn sturm(p: &Poly, cx: &Context) -> usize {
    let mut sequence = vec![p.clone(), p.derivative(0)];
    while let [.., a, b] = &sequence[..]
        && !b.is_constant()
    {
        let positive = if b.leading_coefficient().is_negative() { -b } else { b.clone() };
        let rest = a.pseudo_remainder(&positive, 0, cx).unwrap();
        sequence.push(if rest.leading_coefficient().is_negative() { rest.normalized() } else { -&rest.normalized() });
    }
    sequence.retain(|p| !p.is_zero());
    let changes = |odd: u32| {
        let sign = |p: &Poly| p.leading_coefficient().is_negative() ^ (p.main_degree() & odd == 1);
        sequence.windows(2).filter(|pair| sign(&pair[0]) != sign(&pair[1])).count()
    };
    changes(1) - changes(0)
}

/// Fractions at all scales, often dyadic and often very near to each other.
fn fractions() -> impl Strategy<Value = Vec<BigRational>> {
    let power = |e: i32| BigRational::from_integer(2.into()).pow(e);
    let centre = (-9..9_i32, 1..5_i32, prop_oneof![Just(0), -200..200])
        .prop_map(move |(a, b, e)| BigRational::new(a.into(), b.into()) * power(e));
    let cluster = (centre, prop::collection::vec((-3..4_i32, 1..300_i32), 1..4)).prop_map(move |(centre, offsets)| {
        offsets
            .into_iter()
            .map(|(k, e)| &centre + power(-e) * BigInt::from(k) / BigInt::from(1 + e % 3))
            .collect::<Vec<_>>()
    });
    prop::collection::vec(cluster, 1..4).prop_map(|clusters| clusters.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn planted_roots_are_found_beside_near_complex_ones(mut planted in fractions(), depth in 1..400) {
        let cx = Context::new();
        let linear: String = planted.iter().map(|r| format!("({}*x - ({}))*", r.denom(), r.numer())).collect();
        let mut found = roots(&parse(&format!("{linear}(2^{depth}*(3*x - 1)^2 + 1)")), &cx).unwrap();
        planted.sort();
        planted.dedup();
        prop_assert_eq!(found.len(), planted.len());
        for (root, value) in found.iter_mut().zip(&planted) {
            prop_assert!(holds(root, value));
            for other in &planted {
                prop_assert_eq!(root.clone().compare(&mut other.clone().into(), &cx).unwrap(), value.cmp(other));
                let between = root.clone().between(&mut other.clone().into(), &cx).unwrap();
                prop_assert!(between.map_or(value == other, |r| value.min(other) < &r && &r < value.max(other)));
            }
            prop_assert_eq!(root.clone().to_rational(&cx).unwrap(), Some(value.clone()));
            root.refine(500, &cx).unwrap();
            let [low, high] = root.interval();
            prop_assert!(holds(root, value) && ((high - low) * BigInt::from(2).pow(500)).pow(2) <= value.pow(2));
        }
    }

    #[test]
    fn roots_are_as_many_as_sturm_counts(terms in prop::collection::vec((-99..99, 0..40, 0..45), 1..12)) {
        let (cx, text) = (Context::new(), terms.iter().map(|(c, s, e)| format!("+ ({c})*2^{s}*x^{e}")).collect::<String>());
        let p = parse(&format!("1 {text}"));
        prop_assume!(!p.is_zero());
        let mut found = roots(&p, &cx).unwrap();
        prop_assert_eq!(found.len(), sturm(&p, &cx));
        for i in 0..found.len() {
            prop_assert_eq!(found[i].sign_of(&p, &cx).unwrap(), Ordering::Equal);
            let mut next = found.get(i + 1).cloned();
            prop_assert!(next.as_mut().is_none_or(|next| found[i].compare(next, &cx).unwrap().is_lt()));
        }
    }

    /// Above `x = ±sqrt(2)`, the roots `y = a + b*x` are compared through their norms.
    #[test]
    fn signs_at_points_are_those_of_the_quadratic_field(planted in prop::collection::vec((-3..4_i64, -2..3_i64), 1..5)) {
        let cx = Context::new();
        let product: String = planted.iter().map(|(a, b)| format!("(y - ({a}) - ({b})*x)*")).collect();
        let chain = [parse(&format!("{product}(y^2 + x^2) + (x^2 - 2)*y^9")), parse("(x^2 - 2)^2")];
        let (mut found, mut distinct) = (points(&chain, &cx).unwrap(), planted.clone());
        let sign = |a: i64, b: i64| (a * a.abs() + 2 * b * b.abs()).cmp(&0);
        distinct.sort();
        distinct.dedup();
        prop_assert_eq!(found.len(), 2 * distinct.len());
        for (half, side) in found.chunks_mut(distinct.len()).zip([-1, 1]) {
            distinct.sort_by(|p, q| sign(p.0 - q.0, side * (p.1 - q.1)));
            for (point, own) in half.iter_mut().zip(&distinct) {
                for (a, b) in &planted {
                    let p = parse(&format!("(y - ({a}) - ({b})*x)*(x^2 + y^2)"));
                    prop_assert_eq!(point.sign_of(&p, &cx).unwrap(), sign(own.0 - a, side * (own.1 - b)));
                }
            }
        }
    }
}

#[test]
fn classic_families_have_their_roots() {
    let cx = Context::new();
    let wilkinson: String = (1..=90).map(|k| format!("(x - {k})")).collect();
    let (mut before, mut chebyshev) = (parse("1"), parse("x"));
    for _ in 1..120 {
        (chebyshev, before) = (&parse("2*x").mul(&chebyshev, &cx).unwrap() - &before, chebyshev);
    }
    let mignotte = |sign: &str| parse(&format!("x^200 {sign} 2*(1000*x - 1)^2"));
    for (p, count) in [
        (parse(&wilkinson), 90),
        (parse(&(wilkinson + "+ 1")), 90),
        (chebyshev, 120),
        (mignotte("-"), 4),
        (mignotte("+"), 0),
    ] {
        let mut found = roots(&p, &cx).unwrap();
        assert_eq!(found.len(), count);
        let slopes: Vec<Ordering> = found.iter_mut().map(|root| root.sign_of(&p.derivative(0), &cx).unwrap()).collect();
        assert!(slopes.windows(2).all(|pair| pair[0].is_ne() && pair[0] == pair[1].reverse()));
    }
}

#[test]
fn equal_numbers_are_equal_under_any_polynomial() {
    let cx = Context::new();
    let root = |text: &str, place: usize| roots(&parse(text), &cx).unwrap().swap_remove(place);
    let mut two = root("x^2 - 2", 1);
    assert_eq!(two.compare(&mut root("(y^4 - 4)*(y - 1)", 2), &cx), Ok(Ordering::Equal));
    assert_eq!(two.compare(&mut root("10^99*(x^2 - 2) - 1", 1), &cx), Ok(Ordering::Less));
    assert_eq!(two.to_rational(&cx), Ok(None));
    assert_eq!(two.between(&mut root("x^2 - 3", 1), &cx), Ok(Some(BigRational::new(3.into(), 2.into()))));
    assert_eq!(root("x^2 - 2", 0).between(&mut root("x + 9", 0), &cx), Ok(Some(BigInt::from(-2).into())));
}

#[test]
fn nested_radicals_are_told_from_their_neighbours() {
    let cx = Context::new();
    // sqrt(5 + 2 sqrt(6)) = sqrt(2) + sqrt(3)
    let mut found = points(&["z^2 - 5 - 2*x*y", "y^2 - 3", "x^2 - 2"].map(parse), &cx).unwrap();
    let signs = |p: &str, found: &mut [Point]| {
        found.iter_mut().map(|own| own.sign_of(&parse(p), &cx).unwrap() as i8).collect::<Vec<_>>()
    };
    assert_eq!(signs("z - x - y", &mut found), [0, 1, -1, 0, 0, 1, -1, 0]);
    assert_eq!(signs("10^99*(z - x - y) - 1", &mut found), [-1, 1, -1, -1, -1, 1, -1, -1]);
    found[7].refine(70, &cx).unwrap();
    let [low, high] = found[7].interval(2).unwrap().map(|end| (end * BigInt::from(10_i64.pow(15))).to_integer());
    assert_eq!([low, high], [3_146_264_369_941_972_i64; 2].map(BigInt::from));
}

#[test]
fn what_has_no_finite_answer_is_refused() {
    let cx = Context::new();
    let modular = parse("x - 1").in_field(Field::new(7).unwrap());
    for p in [parse("0"), parse("x*y"), modular.clone()] {
        assert!(matches!(roots(&p, &cx), Err(Error::Invalid(_))));
    }
    for chain in [vec![parse("y")], vec![parse("x*y"), parse("x")], vec![modular]] {
        assert!(matches!(points(&chain, &cx), Err(Error::Invalid(_))));
    }
    let mut third = Point::default().extended(BigRational::new(1.into(), 3.into()));
    assert!(third.roots(&parse("(3*x - 1)*y"), &cx).unwrap().is_none() && third.sign_of(&parse("y"), &cx).is_err());
    assert!(roots(&parse("5"), &cx).unwrap().is_empty());
}

#[test]
fn the_roots_of_a_polynomial_in_a_power_are_those_of_plain_isolation() {
    let (ring, cx) = (ctd_poly::Ring::new(["x"], Field::RATIONALS).unwrap(), Context::new());
    for stride in [8, 9] {
        let text = "(x^2 - 3)*(x - 1)*(x + 512)*(3*x - 1)^2*x".replace('x', &format!("(x^{stride})"));
        let p = ring.parse(&text).unwrap();
        let found = ctd_real::Point::default().roots(&p, &cx).unwrap().unwrap();
        let plain = ctd_real::roots(&p, &cx).unwrap();
        assert_eq!(found.len(), plain.len());
        for (mut point, mut root) in found.into_iter().zip(plain) {
            assert!(point.coordinate(0, &cx).unwrap().compare(&mut root, &cx).unwrap().is_eq());
        }
    }
}

#[test]
fn a_coordinate_is_found_although_its_equation_vanishes_at_a_conjugate() {
    let (ring, cx) = (ctd_poly::Ring::new(["z", "y", "x"], Field::RATIONALS).unwrap(), Context::new());
    // Where y = x, every z would do.
    let chain = ["x^2 - 2", "y^2 - 2"].map(|text| ring.parse(text).unwrap());
    let mut base = ctd_real::points(&chain, &cx).unwrap().remove(1);
    let mut above = base.roots(&ring.parse("(y - x)*(z^2 - y)").unwrap(), &cx).unwrap().unwrap();
    assert_eq!(above[1].coordinate(2, &cx).unwrap().polynomial(), &ring.parse("x^4 - 2").unwrap());
}
