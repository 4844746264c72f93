//! Planted systems give exactly their solutions, and others agree with Gröbner bases.

use std::collections::BTreeSet;

use ctd_finite::chains;
use ctd_finite::internal::{Component, Survey};
use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Policy, primes_below};
use ctd_poly::{BigInt, BigRational, Context, Error, Field, Int, Poly, Ring};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const Q: Field = Field::RATIONALS;

fn parse(text: &str) -> Poly {
    Ring::new(["z", "y", "x"], Q).unwrap().parse(text).unwrap()
}

fn components(equations: &[Poly], variables: usize, cx: &Context) -> Result<Option<Vec<Component>>, Error> {
    Survey::new(equations, variables, cx)?.map_or(Ok(None), |survey| survey.components(cx))
}

/// The product of the first primes that the solver takes.
fn own_primes(count: usize) -> BigInt {
    primes_below(1 << 28).take(count).map(|p| BigInt::from(p.get())).product()
}

/// Contexts that count solutions by an exact basis where that is cheap, and always by primes.
fn contexts() -> [Context; 2] {
    [Context::new(), Context::of_policy(Policy::lowered())]
}

/// The points of a system whose solutions are all rational.
fn rational_points(equations: &[Poly], variables: usize, cx: &Context) -> Vec<Vec<BigRational>> {
    let point = |chain: Vec<Poly>| {
        assert!(chain.iter().all(|p| p.total_degree() == 1 && p.degrees().count() == 1), "{chain:?}");
        let value = |p: &Poly| (-p.tail().leading_coefficient()).ratio(p.leading_coefficient()).unwrap();
        chain.iter().rev().map(value).collect()
    };
    let mut points: Vec<_> = chains(equations, variables, cx).unwrap().unwrap().into_iter().map(point).collect();
    points.sort();
    points
}

/// Checks that the chains are disjoint, square-free and regular, and have exactly the zeros of the equations.
fn assert_decomposes(equations: &[Poly], variables: usize, found: &[Vec<Poly>], cx: &Context) {
    let field = equations[0].field();
    let (mut whole, mut count) = (Ideal::unit(field), 0);
    for chain in found {
        assert!(chain.iter().rev().map(Poly::main_variable).eq((0..variables).map(Some)));
        let (ideal, degree) =
            (Ideal::new(field, chain, cx).unwrap(), chain.iter().map(Poly::main_degree).product::<u32>());
        for p in chain {
            let separant = p.derivative(p.main_variable().unwrap());
            for h in [p.initial(), separant] {
                assert!(Ideal::new(field, &[ideal.basis(), &[h]].concat(), cx).unwrap().is_unit());
            }
        }
        assert!(equations.iter().all(|p| ideal.contains(p, cx).unwrap()));
        (whole, count) = (whole.intersection(&ideal, cx).unwrap(), count + degree);
    }
    assert_eq!(whole.degree(variables, cx).unwrap(), Some(Int::from(count)));
    let given = Ideal::new(field, equations, cx).unwrap();
    assert!(whole.basis().iter().all(|p| given.radical_contains(p, cx).unwrap()));
}

/// Small numbers, which often coincide, and those that vanish, meet or escape modulo our primes.
fn coordinate() -> impl Strategy<Value = BigRational> {
    let special = (-1..2_i32, 1..7_usize, any::<bool>()).prop_map(|(shift, count, is_inverse)| {
        BigRational::from_integer(own_primes(count)).pow(if is_inverse { -1 } else { 1 }) + BigInt::from(shift)
    });
    prop_oneof![4 => (-2..3_i32, 1..3_i32).prop_map(|(a, b)| BigRational::new(a.into(), b.into())), 1 => special]
}

/// Sparse equations in two or three variables, some of them multiples of powers modulo the others.
fn system() -> impl Strategy<Value = (Vec<Poly>, usize)> {
    (2..4_usize, 0..4_usize).prop_flat_map(|(n, kind)| {
        let term = (prop::collection::vec(0..if n == 2 { 4_u32 } else { 2 }, n), -3..4_i32);
        let equation = prop::collection::vec(term, 2..5)
            .prop_map(|terms| Poly::from_terms(Q, terms.into_iter().map(|(e, c)| (e, Int::from(c)))).unwrap());
        prop::collection::vec(equation, n + 1).prop_map(move |mut equations| {
            let extra = equations.pop().unwrap();
            match kind {
                0 => equations.push(extra),
                1 => equations[0] = &equations[0].pow(2, &Context::new()).unwrap() + &equations[1],
                _ => {}
            }
            (equations, n)
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// A grid with multiple lines, bent by a map of higher degree, which adds solutions at infinity.
    #[test]
    fn planted_points_are_all_found(
        lines in prop::array::uniform2(prop::collection::vec((coordinate(), 1..3_u32), 1..4)),
        (bend, mix) in (-1..2_i32, -1..2_i32),
        is_overdetermined in any::<bool>(),
    ) {
        let product = |own: &[(BigRational, u32)], form: &str| {
            own.iter().map(|(r, e)| format!("({}*({form}) - ({}))^{e}", r.denom(), r.numer())).collect::<Vec<_>>().join("*")
        };
        let (f, g) = (product(&lines[0], "x"), product(&lines[1], &format!("y - ({bend})*x^2")));
        let h = format!("{g} + ({mix})*y*{f}");
        let mut equations = vec![parse(&format!("{f} + {}*({h})", own_primes(2) * mix)), parse(&h)];
        if mix != 0 {
            // Together with the second, this gives back `f`.
            equations[0] = &equations[0] + &parse(&format!("x*({h})"));
        }
        equations.extend(is_overdetermined.then(|| parse(&format!("x*{f} - {g}"))));
        let point = |x: &BigRational, y: &BigRational| vec![x.clone(), y + x * x * BigInt::from(bend)];
        let planted: BTreeSet<_> = lines[0].iter().flat_map(|(x, _)| lines[1].iter().map(|(y, _)| point(x, y))).collect();
        for cx in contexts() {
            prop_assert_eq!(rational_points(&equations, 2, &cx), Vec::from_iter(planted.clone()));
        }
    }

    #[test]
    fn chains_have_exactly_the_zeros((equations, n) in system(), p in prop::sample::select(vec![0, 0, 0, 2, 7, 32003, (1 << 31) - 1])) {
        let equations: Vec<Poly> = equations.iter().map(|f| f.in_field(Field::new(p).unwrap())).collect();
        for cx in contexts() {
            match chains(&equations, n, &cx).unwrap() {
                Some(found) => assert_decomposes(&equations, n, &found, &cx),
                None if p == 2 || p == 7 => {}
                None => {
                    let ideal = Ideal::new(equations[0].field(), &equations, &cx).unwrap();
                    prop_assert!(ideal.is_unit() || ideal.degree(n, &cx).unwrap().is_none());
                }
            }
        }
    }
}

#[test]
fn what_only_our_primes_hide_is_found() {
    for count in [1, 2, 5, 40] {
        let (m, number) = (own_primes(count), |n: BigInt| BigRational::from_integer(n));
        let point = |x: BigRational, y: BigRational| vec![x, y];
        let [zero, one] = [0, 1].map(|n| number(n.into()));
        // No coefficient is a multiple of a prime: a solution escapes, two meet, and the only one is lost.
        let escaping = [format!("(x - 1)*(({m} + 1)*x - y - 1)"), "y - x".into()];
        let meeting = [format!("(x - 1)*(y - {m} - 1)"), "y - x".into()];
        let lost = [format!("({m} + 1)*x - y - 1"), "y - x".into()];
        let (far, near) = (number(m.clone()).recip(), number(m.clone()) + &one);
        let seeming = [format!("x - {m} - 1"), "y - 1".into(), "x - y".into()];
        for cx in contexts() {
            let solve =
                |system: &[String]| rational_points(&system.iter().map(|p| parse(p)).collect::<Vec<_>>(), 2, &cx);
            assert_eq!(solve(&escaping), [point(far.clone(), far.clone()), point(one.clone(), one.clone())]);
            assert_eq!(solve(&meeting), [point(one.clone(), one.clone()), point(near.clone(), near.clone())]);
            assert_eq!(solve(&lost), [point(far.clone(), far.clone())]);
            assert!(solve(&seeming).is_empty());
            assert_eq!(solve(&[format!("x + y - {m} - 1"), "y - 1".into()]), [point(&zero + &m, one.clone())]);
        }
    }
}

#[test]
fn a_curve_that_escapes_modulo_our_primes_is_not_dropped() {
    let line = format!("(({} + 1)*x - y - 1)", own_primes(3));
    let equations = [format!("{line}*(x - 2)"), format!("{line}*(z - 3)"), "y - x".into()].map(|p| parse(&p));
    assert!(contexts().iter().all(|cx| components(&equations, 3, cx).unwrap().is_none()));
}

/// The mixed volume is 0 here, as the number of solutions modulo the primes is.
#[test]
fn a_curve_is_not_dropped_where_the_equations_depend_on_each_other() {
    let line = format!("(({} + 1)*x - y - 1)", own_primes(40));
    let equations = [line.clone(), format!("{line}*(x - 2)"), "y - x".into()].map(|p| parse(&p));
    assert!(contexts().iter().all(|cx| components(&equations, 3, cx).unwrap().is_none()));
}

#[test]
fn symmetric_and_singular_systems_are_decomposed() {
    for system in [
        ["x^3 + y + z - 1", "x + y^3 + z - 1", "x + y + z^3 - 1"],
        ["x^2 + y + z - 1", "x + y^2 + z - 1", "x + y + z^2 - 1"],
        ["x + y + z - 1", "x*y + y*z + z*x - 12345678901234567890123", "x*y*z - 98765432109876543210987"],
        ["(x^2 - 2)^2 + (y - x)^3", "(y - x)^2", "z^2 - (x^2 - 2)*(y - x)"],
        ["(x^2 + y^2 - 3*z - 1)^2 + (x*y - z - 2)*x", "x*y - z - 2", "(z - x + y)^3 - x*y + z + 2"],
        ["(x^3 - y - 1)^3 + (y^2 - x*z - 5)*z", "y^2 - x*z - 5", "z - x - 2*y"],
        ["x^5 - 3*y*z - 1", "7*y^2 - 5*x*z + 2", "z^2 + 11*x*y - x"],
    ] {
        let (equations, cx) = (system.map(parse), Context::new());
        assert_decomposes(&equations, 3, &chains(&equations, 3, &cx).unwrap().unwrap(), &cx);
    }
}

#[test]
fn components_tell_what_vanishes_on_them() {
    let cx = Context::new();
    let found = components(&["x^2 - 2", "y^2 - 8"].map(parse), 2, &cx).unwrap().unwrap();
    let test = |p: &str| found.iter().filter(|own| own.annihilates(&parse(p), &cx).unwrap()).count();
    assert_eq!([test("y - 2*x"), test("x^2*y^2 - 16"), test(&format!("y - 2*x + {}", own_primes(9)))], [1, 2, 0]);
    assert!(matches!(found[0].annihilates(&parse("z"), &cx), Err(Error::Invalid(_))));
    assert!(matches!(components(&[parse("z")], 2, &cx), Err(Error::Invalid(_))));
    assert!(components(&["x^40000 - 2", "y"].map(parse), 2, &cx).unwrap().is_none());
}
