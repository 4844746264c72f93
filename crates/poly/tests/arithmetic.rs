//! Ring operations and subresultants against their definitions.

mod common;

use std::time::Duration;

use common::{field, int, poly, seeded};
use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Lifting, Modulus, word_primes};
use ctd_poly::{Context, Error, Field, Int, Poly, Ring};
use num_integer::Integer;
use proptest::prelude::*;

/// Shapes that reach every packing of monomials and every kind of sum.
fn pair() -> impl Strategy<Value = (Poly, Poly)> {
    let shapes = vec![(1, 40), (2, 5), (3, 100), (4, 2), (12, 2), (12, 60), (30, 1), (40, 9), (2, 40_000)];
    let bits = prop::sample::select(vec![8, 8, 56, 64, 130, 400, 4000]);
    (field(), prop::sample::select(shapes), bits).prop_flat_map(|(field, (variables, degree), bits)| {
        (poly(field, variables, degree, 30, bits), poly(field, variables, degree, 30, bits))
    })
}

fn small_pair() -> impl Strategy<Value = (Poly, Poly)> {
    field().prop_flat_map(|field| (poly(field, 2, 4, 5, 8), poly(field, 2, 4, 5, 8)))
}

fn naive_product(a: &Poly, b: &Poly) -> Poly {
    let variables = a.main_variable().max(b.main_variable()).map_or(0, |v| v + 1);
    let terms = a.terms().flat_map(|s| {
        b.terms().map(move |t| {
            (
                (0..variables).map(|v| s.exponent(v) + t.exponent(v)).collect::<Vec<_>>(),
                s.coefficient() * t.coefficient(),
            )
        })
    });
    Poly::from_terms(a.field(), terms).unwrap()
}

fn determinant(field: Field, rows: &[Vec<Poly>]) -> Poly {
    let mut sum = if rows.is_empty() { Poly::one(field) } else { Poly::zero(field) };
    for (i, row) in rows.iter().enumerate().filter(|(_, row)| !row[0].is_zero()) {
        let minor: Vec<_> = rows.iter().enumerate().filter(|(j, _)| *j != i).map(|(_, r)| r[1..].to_vec()).collect();
        let term = naive_product(&row[0], &determinant(field, &minor));
        sum = if i % 2 == 0 { &sum + &term } else { &sum - &term };
    }
    sum
}

/// The subresultant of index `j` in the variable 1, as a minor of the Sylvester matrix.
fn sylvester_subresultant(a: &Poly, b: &Poly, j: u32) -> Poly {
    let (m, n, cx) = (a.degree(1), b.degree(1), Context::new());
    let shifted = |p: &Poly, k| p.mul(&Poly::variable(a.field(), 1).pow(k, &cx).unwrap(), &cx).unwrap();
    let multiples = (0..n - j).rev().map(|k| shifted(a, k)).chain((0..m - j).rev().map(|k| shifted(b, k)));
    let row = |p: Poly| (j + 1..m + n - j).rev().map(|e| p.coefficient(1, e)).chain([p.clone()]).collect();
    determinant(a.field(), &multiples.map(row).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn integer_gcd_is_that_of_num_bigint(a in int(900), b in int(900), common in int(300)) {
        let (a, b) = (&a * &common, &b * &common);
        prop_assert_eq!(a.gcd(&b).to_bigint(), a.to_bigint().gcd(&b.to_bigint()));
    }

    #[test]
    fn word_arithmetic_is_that_of_double_words(n in 2_u64..1 << 63, shift in 0_u32..62, a: u64, b: u64, x: u128) {
        let n = (n >> shift).max(2);
        let (modulus, a, b) = (Modulus::new(n), a % n, b % n);
        prop_assert_eq!(u128::from(modulus.mul(a, b)), u128::from(a) * u128::from(b) % u128::from(n));
        prop_assert_eq!(u128::from(modulus.reduce(x)), x % u128::from(n));
        prop_assert_eq!(modulus.inverse(a).map(|i| modulus.mul(a, i)), (a.gcd(&n) == 1).then_some(1));
    }

    #[test]
    fn subtraction_undoes_addition((a, b) in pair()) {
        prop_assert_eq!(&(&a + &b) - &b, a);
    }

    #[test]
    fn product_is_the_sum_of_products_of_terms((a, b) in pair()) {
        prop_assert_eq!(a.mul(&b, &Context::new())?, naive_product(&a, &b));
    }

    #[test]
    fn division_undoes_multiplication((a, b) in pair()) {
        let (cx, product) = (Context::new(), naive_product(&a, &b));
        prop_assert_eq!(product.divide(&b, &cx)?, (!b.is_zero()).then_some(a));
        if !b.is_constant() {
            prop_assert_eq!((&product + &Poly::one(b.field())).divide(&b, &cx)?, None);
        }
    }

    #[test]
    fn pseudo_division_meets_its_identity((a, b) in small_pair(), v in 0_usize..2) {
        prop_assume!(!b.is_zero());
        let cx = Context::new();
        let (q, r) = a.pseudo_divide(&b, v, &cx)?;
        let scale = b.coefficient(v, b.degree(v)).pow((a.degree(v) + 1).saturating_sub(b.degree(v)), &cx)?;
        prop_assert_eq!(a.mul(&scale, &cx)?, &q.mul(&b, &cx)? + &r);
        prop_assert!(r.is_zero() || r.degree(v) < b.degree(v));
        if b.main_variable() == Some(v) {
            let (sparse, initial) = (a.sparse_remainder(&b, &cx)?, b.initial());
            prop_assert!((0..6).any(|k| sparse.mul(&initial.pow(k, &cx).unwrap(), &cx).unwrap() == r) || b.term_count() == 1);
        }
    }

    #[test]
    fn subresultants_are_sylvester_minors((a, b) in small_pair()) {
        prop_assume!(a.degree(1) > 0 && b.degree(1) > 0);
        let minors = (0..a.degree(1).min(b.degree(1))).map(|j| (j, sylvester_subresultant(&a, &b, j)));
        let regular: Vec<_> = minors.filter(|(j, s)| !s.is_zero() && s.degree(1) == *j).map(|(_, s)| s).collect();
        prop_assert_eq!(a.subresultants(&b, 1, &Context::new())?.regular().to_vec(), regular);
    }

    #[test]
    fn fractions_are_recovered_from_enough_residues(fractions in prop::collection::vec((int(200), int(90)), 1..6)) {
        prop_assume!(fractions.iter().all(|(_, bottom)| !bottom.is_zero()));
        let mut lifting = Lifting::new(fractions.len() + 1);
        for prime in word_primes().take(26) {
            let residue = |(a, b): &(Int, Int)| prime.mul(a.residue(prime), prime.inverse(b.residue(prime)).unwrap());
            lifting.add(prime, &[1].into_iter().chain(fractions.iter().map(residue)).collect::<Vec<_>>());
        }
        let found = lifting.fractions(&Context::new())?.unwrap();
        prop_assert!(found[0] > Int::ZERO && found.iter().fold(Int::ZERO, |gcd, n| gcd.gcd(n)).is_one());
        for ((top, bottom), numerator) in fractions.iter().zip(&found[1..]) {
            prop_assert_eq!(numerator * bottom, top * &found[0]);
        }
    }

    #[test]
    fn printed_polynomials_read_back((a, _) in small_pair()) {
        let ring = Ring::new(["x", "y"], a.field())?;
        prop_assert_eq!(ring.parse(&ring.display(&a).to_string())?, a);
    }
}

#[test]
fn products_of_many_windows_agree_with_powers() {
    let (cx, ring) = (Context::new(), Ring::new(["x", "y", "z", "t", "u"], Field::RATIONALS).unwrap());
    for (base, exponent) in [("1 + x - y + z + 3*t", 11), ("1 + x^9 - 2*y^7*x + z^11*u - 5*t^13 + 900001*u^17", 7)] {
        let base = ring.parse(base).unwrap();
        let [a, b, c] = [exponent, exponent + 1, 2 * exponent + 1].map(|k| base.pow(k, &cx).unwrap());
        assert!(a.mul(&b, &cx).unwrap() == c);
        assert!(c.divide(&a, &cx).unwrap() == Some(b));
    }
}

#[test]
fn degrees_never_wrap_around() {
    let huge = Poly::from_terms(Field::RATIONALS, [([1 << 30], Int::ONE)]).unwrap();
    assert_eq!(huge.mul(&huge, &Context::new()), Err(Error::TooLarge));
}

#[test]
fn degrees_too_high_to_list_are_refused() {
    let (cx, ring) = (Context::new(), Ring::new(["x"], Field::RATIONALS).unwrap());
    let [huge, small] = ["x^2000000000 + 1", "x^3 + x + 1"].map(|text| ring.parse(text).unwrap());
    assert_eq!(huge.pseudo_divide(&small, 0, &cx), Err(Error::TooLarge));
    assert_eq!(huge.pseudo_remainder(&small, 0, &cx), Err(Error::TooLarge));
    assert_eq!(small.resultant(&huge, 0, &cx), Err(Error::TooLarge));
}

#[test]
fn a_variable_of_any_number_may_be_absent() {
    let (cx, ring) = (Context::new(), Ring::new(["x"], Field::RATIONALS).unwrap());
    let ([p, q, zero, one], v) = (["x^2 + 1", "x", "0", "1"].map(|text| ring.parse(text).unwrap()), usize::MAX);
    assert_eq!(p.pseudo_divide(&q, v, &cx), Ok((p.clone(), zero.clone())));
    assert_eq!([p.derivative(v), p.coefficient(v, 1), p.coefficient(v, 0)], [zero.clone(), zero, p.clone()]);
    assert_eq!([p.substitute(v, &q, &cx), p.content(v, &cx)], [Ok(p.clone()), Ok(p.clone())]);
    assert_eq!([p.resultant(&q, v, &cx), p.primitive_part(v, &cx)], [Ok(one.clone()), Ok(one)]);
}

#[test]
fn conversion_goes_by_name_and_refuses_what_does_not_fit() {
    let ring = |names: &str, p| Ring::new(names.split(' '), Field::new(p).unwrap()).unwrap();
    let (source, text) = (ring("x y z", 0), "x^200*z - 3*z^2");
    let p = source.parse(text).unwrap();
    assert_eq!(ring("z x", 0).convert(&p, &source), Ok(ring("z x", 0).parse(text).unwrap()));
    for (target, source) in [(ring("x y", 0), &source), (ring("x y z", 7), &source), (source.clone(), &ring("z", 0))] {
        assert!(matches!(target.convert(&p, source), Err(Error::Invalid(_))));
    }
}

#[test]
fn stages_are_timed_again_under_a_new_deadline() {
    let cx = Context::new().with_timeout(Duration::ZERO);
    assert_eq!((cx.stage("first", || cx.check()), cx.current_stage()), (Err(Error::TimedOut), Some("first")));
    let cx = cx.with_timeout(Duration::MAX);
    assert_eq!((cx.stage("second", || cx.check()), cx.current_stage()), (Ok(()), None));
    assert!(cx.stage_times().iter().map(|&(name, _)| name).eq(["first", "second"]));
}

#[test]
fn large_resultants_are_multiplicative() {
    for p in [0, 101, (1 << 31) - 1] {
        let (cx, ring) = (Context::new(), Ring::new(["x", "y", "z"], Field::new(p).unwrap()).unwrap());
        let texts = ["(x + 2*y - z + 3)^4 + x*y", "(x*z - y + 5)^3 - 2^70*x", "(x - y*z + z - 1)^4 + 7*x^2*z + y"];
        let [a, b, c] = texts.map(|text| ring.parse(text).unwrap());
        let expected = a.resultant(&c, 2, &cx).unwrap().mul(&b.resultant(&c, 2, &cx).unwrap(), &cx).unwrap();
        let product = a.mul(&b, &cx).unwrap();
        assert!(product.resultant(&c, 2, &cx).unwrap() == expected);
        assert!(*product.subresultants(&c, 2, &cx).unwrap().resultant() == expected);
    }
}

#[test]
fn trinomials_have_the_discriminants_of_swan() {
    let (cx, ring) = (Context::new(), Ring::new(["x", "a"], Field::RATIONALS).unwrap());
    for (n, expected) in [(100, "100^100*a^99 - 99^99"), (20_001, "20001^20001*a^20000 + 20000^20000")] {
        let f = ring.parse(&format!("x^{n} + x + a")).unwrap();
        assert!(f.resultant(&f.derivative(1), 1, &cx).unwrap() == ring.parse(expected).unwrap());
    }
}

#[test]
fn high_degrees_and_long_coefficients_work() {
    let (cx, ring) = (Context::new(), Ring::new(["x", "a"], Field::RATIONALS).unwrap());
    let parse = |text| ring.parse(text).unwrap();
    for (p, q, resultant) in [
        ("x^100000 - 3", "2*x^30000 - 1", "(2^10*3^3 - 1)^10000"),
        ("x^100000 - 1", "x^99999 - a", "a^100000 - 1"),
        ("x^100000 + x^25000", "x^50000 + 2", "18^25000"),
        ("x^3 - 10^10000*a", "10^10000*x^2 - 1", "10^50000*a^2 - 1"),
    ] {
        let (p, q) = (parse(p), parse(q));
        let (quotient, rest) = p.pseudo_divide(&q, 1, &cx).unwrap();
        let scale = q.initial().pow(p.degree(1) - q.degree(1) + 1, &cx).unwrap();
        assert!(p.mul(&scale, &cx).unwrap() == &quotient.mul(&q, &cx).unwrap() + &rest);
        let found = p.resultant(&q, 1, &cx).unwrap();
        assert!(ring.parse(&ring.display(&found).to_string()).unwrap() == found);
        assert!(found == parse(resultant) || -&found == parse(resultant));
    }
}

#[test]
fn long_operations_stop_at_their_deadline() {
    let ring = Ring::new(["x", "y", "z"], Field::RATIONALS).unwrap();
    let [a, b, c, d] = ["(x + y + z + 1)^25 + x*y", "(x - y + 2*z - 3)^24 + z", "x^100000 - 1", "10^10000*x - 3"]
        .map(|text| ring.parse(text).unwrap());
    type Operation<'a> = &'a dyn Fn(&Context) -> Option<Error>;
    let operations: [Operation<'_>; 4] = [
        &|cx| a.subresultants(&b, 2, cx).err(),
        &|cx| a.pow(100, cx).err(),
        &|cx| c.resultant(&d, 2, cx).err(),
        &|cx| d.initial().pow(100_000, cx).err(),
    ];
    for operation in operations {
        let start = std::time::Instant::now();
        assert_eq!(operation(&Context::new().with_timeout(Duration::from_millis(100))), Some(Error::TimedOut));
        // The margin is for a busy machine; each operation would take minutes.
        assert!(start.elapsed() < Duration::from_secs(3));
    }
}
