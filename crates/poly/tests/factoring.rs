//! Gcds and factorizations against planted answers, brute force and known families.

mod common;

use std::time::Duration;

use common::{field, poly, seeded};
use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Factorization, Field, Int, Poly, Ring};
use proptest::prelude::*;

const Q: Field = Field::RATIONALS;

fn read(characteristic: u64, text: &str) -> Poly {
    Ring::new(["x", "y", "z"], Field::new(characteristic).unwrap()).unwrap().parse(text).unwrap()
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Poly>) -> Poly {
    let cx = Context::new();
    factors.into_iter().cloned().reduce(|a, b| a.mul(&b, &cx).unwrap()).unwrap()
}

fn expand(field: Field, found: &Factorization) -> Poly {
    let powers: Vec<_> = found.factors().iter().map(|(p, e)| p.pow(*e, &Context::new()).unwrap()).collect();
    product(powers.iter().chain([&Poly::constant(field, found.unit().clone())]))
}

/// The product of irreducible polynomials, which may repeat, has exactly those factors.
fn assert_recovered(planted: &[Poly]) {
    let mut sorted: Vec<_> = planted.iter().map(Poly::normalized).collect();
    sorted.sort();
    let expected: Vec<_> = sorted.chunk_by(|a, b| a == b).map(|like| (like[0].clone(), like.len() as u32)).collect();
    let f = product(planted);
    let found = f.factor(&Context::new()).unwrap();
    assert_eq!((found.unit(), found.factors()), (&f.unit(), &expected[..]));
}

fn assert_irreducibles(characteristic: u64, texts: &[&str]) {
    assert_recovered(&texts.iter().map(|text| read(characteristic, text)).collect::<Vec<_>>());
}

/// The primitive remainder sequence, recursively.
fn naive_gcd(a: &Poly, b: &Poly) -> Poly {
    let (cx, zero) = (Context::new(), Poly::zero(a.field()));
    let Some(v) = a.main_variable().max(b.main_variable()).filter(|_| !a.is_zero() && !b.is_zero()) else {
        return if a.is_zero() || b.is_zero() { (a + b).normalized() } else { Poly::one(a.field()) };
    };
    let content = |p: &Poly| p.coefficients(v).iter().fold(zero.clone(), |gcd, (_, c)| naive_gcd(&gcd, c));
    let primitive = |p: &Poly| p.divide(&content(p), &cx).unwrap().unwrap_or(zero.clone()).normalized();
    let (mut r0, mut r1) = (primitive(a), primitive(b));
    while !r1.is_zero() {
        let rest = if r1.degree(v) == 0 { zero.clone() } else { r0.pseudo_remainder(&r1, v, &cx).unwrap() };
        (r0, r1) = (r1, primitive(&rest));
    }
    product([&r0, &naive_gcd(&content(a), &content(b))])
}

fn triple(shapes: Vec<(usize, u32, usize)>) -> impl Strategy<Value = [Poly; 3]> {
    let parameters = (field(), prop::sample::select(shapes), prop::sample::select(vec![8, 8, 150]));
    parameters.prop_flat_map(|(field, (variables, degree, terms), bits)| {
        prop::array::uniform3(poly(field, variables, degree, terms, bits))
    })
}

fn any_triple() -> impl Strategy<Value = [Poly; 3]> {
    triple(vec![(1, 20, 12), (2, 5, 8), (3, 3, 6), (4, 2, 6), (10, 1, 4)])
}

/// Irreducible by Eisenstein's criterion at `v0 + shift`, since its leading coefficient is coprime to the rest.
fn eisenstein(field: Field) -> impl Strategy<Value = Poly> {
    (poly(field, 3, 2, 4, 70), 0..3, 1..3_u32, 0..4_u32).prop_map(move |(middle, shift, extra, power)| {
        let (cx, one) = (Context::new(), Poly::one(field));
        let [z, y, x] = [0, 1, 2].map(|v| Poly::variable(field, v));
        let top = product([&x.pow(middle.degree(2) + 1 + extra, &cx).unwrap(), &y.pow(power, &cx).unwrap()]);
        &top + &product([&(&z + &Poly::constant(field, shift)), &(&product([&x, &middle]) + &one)])
    })
}

/// Every monic polynomial with these monomials.
fn all_polys(field: Field, monomials: &[[u32; 2]]) -> Vec<Poly> {
    let p = field.characteristic();
    let digits = |n: u64| monomials.iter().zip(0..).map(move |(m, i)| (*m, Int::from(n / p.pow(i) % p)));
    let all = (1..p.pow(monomials.len() as u32)).map(|n| Poly::from_terms(field, digits(n)).unwrap());
    all.filter(|f| !f.is_constant() && f.leading_coefficient().is_one()).collect()
}

/// The minimal polynomial of a sum of square roots, which has factors of degree at most 2 modulo every prime.
fn swinnerton_dyer(primes: &[i32]) -> Poly {
    let (cx, shifted) = (Context::new(), read(0, "x + y"));
    primes.iter().fold(read(0, "x"), |f, p| {
        f.substitute(2, &shifted, &cx).unwrap().resultant(&read(0, &format!("y^2 - {p}")), 1, &cx).unwrap()
    })
}

fn dense(degrees: [u32; 2], words: usize, random: &mut Random) -> Poly {
    let mut coefficient = || (0..words).fold(Int::ONE, |c, _| &c * &Int::from(random.word() as i64));
    let monomials = (0..=degrees[0]).flat_map(|i| (0..=degrees[1]).map(move |j| [i, j]));
    Poly::from_terms(Q, monomials.map(|m| (m, coefficient()))).unwrap().normalized()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_gcd_is_that_of_the_remainder_sequence([a, b, g] in triple(vec![(1, 8, 6), (2, 2, 4), (3, 1, 3)])) {
        let (a, b) = (product([&a, &g]), product([&b, &g]));
        let content = if a.field() == Q { a.unit().gcd(&b.unit()) } else { Int::ONE };
        prop_assert_eq!(a.gcd(&b, &Context::new())?, naive_gcd(&a, &b).scale(&content));
    }

    #[test]
    fn a_planted_gcd_is_found([a, b, g] in any_triple()) {
        let coprime = &product([&a, &b]) + &Poly::one(a.field());
        let found = product([&a, &g]).gcd(&product([&coprime, &g]), &Context::new())?;
        prop_assert_eq!(found.normalized(), g.normalized());
    }

    #[test]
    fn contents_multiply([a, b, _] in any_triple(), v in 0..3_usize) {
        let (cx, f) = (Context::new(), product([&a, &b]));
        prop_assert_eq!(f.content(v, &cx)?, product([&a.content(v, &cx)?, &b.content(v, &cx)?]));
        prop_assert_eq!(product([&f.content(v, &cx)?, &f.primitive_part(v, &cx)?]).normalized(), f.normalized());
    }

    #[test]
    fn the_factors_of_a_product_are_those_of_its_parts([a, b, c] in any_triple()) {
        let (cx, parts) = (Context::new(), [&a, &b, &b, &c]);
        let f = product(parts);
        prop_assert_eq!(expand(f.field(), &f.factor(&cx)?), f.clone());
        // Over a large prime field `split` leaves univariate factors whole, which `factor` takes further.
        let mut refined = vec![];
        for (part, e) in f.split(&cx)?.factors() {
            let inner = part.factor(&cx)?;
            prop_assert!(inner.factors().len() == 1 || f.field().characteristic() > 1 << 16);
            refined.extend(inner.factors().iter().map(|(p, k)| (p.clone(), k * e)));
        }
        refined.sort();
        prop_assert_eq!(refined, f.factor(&cx)?.factors().to_vec());
        let mut planted = vec![];
        for part in parts {
            planted.extend(part.factor(&cx)?.factors().iter().flat_map(|(p, e)| vec![p.clone(); *e as usize]));
        }
        if !planted.is_empty() {
            assert_recovered(&planted);
        }
    }

    #[test]
    fn square_free_factors_collect_the_irreducible_ones([a, b, _] in any_triple()) {
        let (cx, f) = (Context::new(), product([&a, &a, &b, &b, &b]));
        let (found, irreducible) = (f.square_free(&cx)?, f.factor(&cx)?);
        prop_assert_eq!(expand(f.field(), &found), f);
        for (part, power) in found.factors() {
            prop_assert_eq!(part, &product(irreducible.factors().iter().filter(|(_, e)| e == power).map(|(p, _)| p)));
        }
    }

    #[test]
    fn planted_irreducibles_are_recovered(planted in field().prop_flat_map(|f| prop::collection::vec(eisenstein(f), 1..4))) {
        assert_recovered(&planted);
    }
}

#[test]
fn over_small_fields_no_factor_has_a_divisor() {
    let cx = Context::new();
    for (p, degree) in [(2, 3), (3, 2)] {
        let field = Field::new(p).unwrap();
        let up_to = |d: u32| (0..=d).flat_map(|i| (0..=d - i).map(move |j| [i, j])).collect::<Vec<_>>();
        let lines = all_polys(field, &up_to(1));
        for f in all_polys(field, &up_to(degree)) {
            let found = f.factor(&cx).unwrap();
            assert_eq!(expand(field, &found), f);
            for (g, _) in found.factors() {
                assert!(lines.iter().all(|line| line == g || g.divide(line, &cx).unwrap().is_none()), "{g:?}");
            }
        }
    }
}

#[test]
fn inseparable_polynomials_factor() {
    assert_irreducibles(2, &["x^2 + y", "x^2 + y", "y^2 + x", "x^4 + y^2 + z", "x + y + 1", "x + y + 1"]);
    assert_irreducibles(3, &["x^3 - y", "x^3 - y", "x^3 - y", "x^3 - y", "y^3 - x", "x^9 + y^3*z + z^3 + 1"]);
    assert_eq!(read(5, "x^25 - y^5").factor(&Context::new()).unwrap().factors(), [(read(5, "x^5 - y"), 5)]);
}

#[test]
fn factors_that_split_over_an_extension_stay_whole() {
    assert_irreducibles(0, &["(x + z)^2 + (y + 1)^2", "(x + y*z)^3 - 2*(y - 1)^3", "(x + 1)^4 + (y + z)^4"]);
    assert_irreducibles(2, &["(x + z)^2 + (x + z)*(y + 1) + (y + 1)^2", "(x + 1)^3 + (x + 1)*y^2 + y^3"]);
    assert_irreducibles(3, &["(x + z)^2 + (y + 1)^2", "(x + 1)^3 - (x + 1)*y^2 + y^3"]);
}

#[test]
fn polynomials_in_powers_factor() {
    assert_irreducibles(0, &["x^2 - 2*x*y + 2*y^2", "x^2 + 2*x*y + 2*y^2"]);
    assert_irreducibles(0, &["x^3 - y^10*z^4", "x^3 + y^10*z^4"]);
    assert_irreducibles(0, &["x^2 - 2*x + 2", "x^2 + 2*x + 2", "x^4 - 2", "x^8 + 3"]);
}

#[test]
fn swinnerton_dyer_polynomials_are_irreducible() {
    assert_recovered(&[swinnerton_dyer(&[2, 3, 5, 7, 11, 13])]);
    let shifted = swinnerton_dyer(&[2, 3, 5, 7]).substitute(2, &read(0, "3*x + 1"), &Context::new()).unwrap();
    assert_recovered(&[swinnerton_dyer(&[2, 3, 5, 7, 11]), swinnerton_dyer(&[2, 3, 5, 13]), shifted]);
}

#[test]
fn cyclotomic_polynomials_are_the_factors_of_binomials() {
    let (cx, shift) = (Context::new(), read(0, "x + 1"));
    let found = read(0, "x^120 - 1").factor(&cx).unwrap();
    assert_eq!((found.factors().len(), expand(Q, &found)), (16, read(0, "x^120 - 1")));
    // After a shift, only the general algorithm can find them.
    assert_recovered(&found.factors().iter().map(|(g, _)| g.substitute(2, &shift, &cx).unwrap()).collect::<Vec<_>>());
    assert_irreducibles(0, &["x^4 + 1", "x^8 - x^4 + 1"]);
    // The irreducible polynomials over F_2 of degrees 1, 2, 4 and 8.
    assert_eq!(read(2, "x^256 - x").factor(&cx).unwrap().factors().len(), 2 + 1 + 3 + 30);
}

#[test]
fn dense_polynomials_with_long_coefficients_have_their_planted_gcd() {
    let mut random = Random::new(1);
    for (degrees, words) in [([14, 14], 6), ([200, 0], 8), ([2000, 0], 1)] {
        let [a, b, g] = [(); 3].map(|()| dense(degrees, words, &mut random));
        assert_eq!(product([&a, &g]).gcd(&product([&b, &g]), &Context::new()).unwrap(), g);
    }
}

#[test]
fn sparse_polynomials_of_high_degree_factor() {
    assert_irreducibles(0, &["x^100000 - 2"]);
    assert_irreducibles(0, &["x^50000 - y", "x^50000 + y"]);
    assert_irreducibles(0, &["y*x^100000 + x + z", "x*y + z + 1"]);
    let (cx, f) = (Context::new(), read(0, "x^100000 + x*y + y^99999"));
    assert_eq!(product([&f, &f]).split(&cx).unwrap().factors(), [(f, 2)]);
    let f = read(0, "x^100000 + x + 1");
    assert_eq!(f.split(&cx).unwrap().factors(), [(f.clone(), 1)]);
    assert_eq!(f.factor(&cx), Err(Error::TooLarge));
}

#[test]
fn a_deadline_stops_a_factorization() {
    let cx = Context::new().with_timeout(Duration::from_millis(20));
    assert_eq!(read(0, "x^8000 + x + 1").factor(&cx), Err(Error::TimedOut));
}
