//! The bases against a naive Buchberger algorithm, and the laws of the operations.

mod systems;

use std::slice::from_ref;

use ctd_ideal::MonomialOrder::{self, Blocks, Grevlex, Lex};
use ctd_ideal::{Ideal, groebner_basis, has_solution};
use ctd_poly::{Context, Error, Field, Int, Piece, Poly, Ring, Term};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const VARIABLES: usize = 3;

/// `p` times the coefficient of `a` and the part of its monomial that `b` lacks.
fn lift(p: &Poly, a: Term<'_>, b: Term<'_>) -> Poly {
    let exponents: Vec<u32> = (0..VARIABLES).map(|v| a.exponent(v).saturating_sub(b.exponent(v))).collect();
    p.mul(&Poly::from_terms(p.field(), [(exponents, a.coefficient().clone())]).unwrap(), &Context::new()).unwrap()
}

fn naive_remainder(p: &Poly, basis: &[Poly], order: &MonomialOrder) -> Poly {
    let mut p = p.clone();
    loop {
        let steps = basis.iter().flat_map(|g| p.terms().map(move |term| (g, order.leading_term(g).unwrap(), term)));
        let steps = steps.filter(|(_, lead, term)| lead.exponents().all(|(v, e)| e <= term.exponent(v)));
        let Some((g, lead, term)) = steps.max_by(|a, b| order.compare(a.2, b.2)) else { return p.normalized() };
        p = (&lift(&p, lead, term) - &lift(g, term, lead)).normalized();
    }
}

/// Buchberger's algorithm with no criterion. The basis is reduced, and normalized as by [`Poly::normalized`].
fn naive_basis(generators: &[Poly], order: &MonomialOrder) -> Vec<Poly> {
    let (mut basis, mut waiting) = (Vec::<Poly>::new(), generators.to_vec());
    loop {
        waiting.retain(|p| !p.is_zero());
        waiting.sort_by(|p, q| order.compare(order.leading_term(q).unwrap(), order.leading_term(p).unwrap()));
        let Some(p) = waiting.pop().map(|p| naive_remainder(&p, &basis, order)) else { break };
        if let Some(a) = order.leading_term(&p) {
            let leads = basis.iter().map(|g| (g, order.leading_term(g).unwrap()));
            waiting.extend(leads.map(|(g, b)| &lift(&p, b, a) - &lift(g, a, b)));
            basis.push(p);
        }
    }
    for _ in 0..basis.len() {
        let g = basis.remove(0);
        basis.extend(Some(naive_remainder(&g, &basis, order)).filter(|g| !g.is_zero()));
    }
    basis.sort_by(|p, q| order.compare(order.leading_term(p).unwrap(), order.leading_term(q).unwrap()));
    basis
}

/// `N` lists of small polynomials over one field.
fn lists<const N: usize>() -> impl Strategy<Value = (Field, [Vec<Poly>; N])> {
    let field = prop::sample::select(vec![0, 0, 0, 2, 7, (1 << 31) - 1, (1 << 63) - 25]);
    field.prop_map(|p| Field::new(p).unwrap()).prop_flat_map(|field| {
        let exponents = prop::array::uniform::<_, VARIABLES>(prop::sample::select(vec![0, 0, 0, 1, 1, 2]));
        let terms = prop::collection::vec((exponents, (-5..=5_i64).prop_map(Int::from)), 1..=3);
        let poly = terms.prop_map(move |terms| Poly::from_terms(field, terms).unwrap());
        (Just(field), prop::array::uniform(prop::collection::vec(poly, 1..=3)))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn bases_are_those_of_buchberger((field, [generators]) in lists()) {
        let cx = Context::new();
        for order in [Grevlex, Lex, Blocks(vec![1]), Blocks(vec![2])] {
            let basis = groebner_basis(&generators, &order, &cx)?;
            prop_assert_eq!(basis.iter().map(Poly::normalized).collect::<Vec<_>>(), naive_basis(&generators, &order));
            prop_assert!(basis.iter().all(|g| !order.leading_term(g).unwrap().coefficient().is_negative()));
            prop_assert_eq!(Ideal::new(field, &generators, &cx)?.basis_in(&order, &cx)?, basis);
        }
    }

    #[test]
    fn normal_forms_are_congruent_remainders((field, [generators, polys]) in lists()) {
        let cx = Context::new();
        let (ideal, p) = (Ideal::new(field, &generators, &cx)?, Poly::product(field, &polys, &cx)?);
        let (rest, denominator) = ideal.normal_form(&p, &cx)?;
        prop_assert_eq!(rest.normalized(), naive_remainder(&p, ideal.basis(), &Grevlex));
        prop_assert!(ideal.contains(&(&p.scale(&denominator) - &rest), &cx)?);
        prop_assert_eq!(ideal.contains(&p, &cx)?, rest.is_zero());
    }

    #[test]
    fn sums_intersections_and_quotients_agree((field, [left, right]) in lists()) {
        let cx = Context::new();
        let (a, b) = (Ideal::new(field, &left, &cx)?, Ideal::new(field, &right, &cx)?);
        prop_assert_eq!(a.sum(&b, &cx)?, Ideal::new(field, &[&left[..], &right].concat(), &cx)?);
        let (meet, quotient) = (a.intersection(&b, &cx)?, a.quotient(&b, &cx)?);
        prop_assert!(a.contains_ideal(&meet, &cx)? && b.contains_ideal(&meet, &cx)?);
        prop_assert!(quotient.contains_ideal(&a, &cx)?);
        for (p, q) in quotient.basis().iter().flat_map(|p| right.iter().map(move |q| (p, q))) {
            prop_assert!(meet.contains(&p.mul(q, &cx)?, &cx)?);
        }
        prop_assert_eq!(meet.quotient(&b, &cx)?, quotient);
        prop_assert_eq!(meet.dimension(VARIABLES, &cx)?, a.dimension(VARIABLES, &cx)?.max(b.dimension(VARIABLES, &cx)?));
    }

    #[test]
    fn saturation_is_the_limit_of_quotients((field, [generators, factors]) in lists()) {
        let cx = Context::new();
        let (ideal, product) = (Ideal::new(field, &generators, &cx)?, Poly::product(field, &factors, &cx)?);
        let divisor = Ideal::new(field, from_ref(&product), &cx)?;
        let (mut limit, mut next) = (ideal.clone(), ideal.quotient(&divisor, &cx)?);
        while next != limit {
            (next, limit) = (next.quotient(&divisor, &cx)?, next);
        }
        prop_assert_eq!(&ideal.saturate(&factors, &cx)?, &limit);
        prop_assert_eq!(&ideal.saturate_by_ideal(&divisor, &cx)?, &limit);
        prop_assert_eq!(ideal.radical_contains(&product, &cx)?, limit.is_unit());
        prop_assert_eq!(has_solution(&Piece::new(generators, factors), &cx)?, !limit.is_unit());
    }

    #[test]
    fn the_dimension_counts_the_most_independent_variables((field, [generators]) in lists()) {
        let cx = Context::new();
        let ideal = Ideal::new(field, &generators, &cx)?;
        let subsets = (0..1 << VARIABLES).map(|bits| (0..VARIABLES).partition(|v| bits >> v & 1 == 1));
        let free = subsets.filter(|(_, rest): &(Vec<_>, Vec<_>)| ideal.eliminate(rest, &cx).unwrap().is_zero());
        let free: Vec<_> = free.map(|(kept, _)| kept).collect();
        prop_assert_eq!(ideal.dimension(VARIABLES, &cx)?, free.iter().map(Vec::len).max());
        prop_assert!(ideal.independent_variables(VARIABLES, &cx)?.is_none_or(|chosen| free.contains(&chosen)));
    }
}

fn parse(names: &str, texts: &str) -> Vec<Poly> {
    let ring = Ring::new(names.split(' '), Field::RATIONALS).unwrap();
    texts.split(',').map(|text| ring.parse(text).unwrap()).collect()
}

fn ideal(generators: &[Poly]) -> Ideal {
    Ideal::new(Field::RATIONALS, generators, &Context::new()).unwrap()
}

#[test]
fn the_basis_is_positive_and_sorted_in_grevlex() {
    let points = ideal(&parse("x y z", "1 - x^2 - y^2 - z^2, -3*z, x*y, 2*x - 2*x^2"));
    assert_eq!(points.basis(), parse("x y z", "z, y^2 + x - 1, x*y, x^2 - x"));
    assert_eq!(points.degree(3, &Context::new()), Ok(Some(Int::from(3))));
    assert_eq!(points.degree(4, &Context::new()), Ok(None));
}

#[test]
fn a_budget_stops_the_work_and_never_changes_the_basis() {
    let (cx, generators) = (Context::new(), parse("x y z", "x^3 + y*z - 2, y^3 + x*z - 3, x*y*z + z^2 - 5"));
    assert_eq!(groebner_basis(&generators, &Grevlex, &cx.clone().with_budget(300)), Err(Error::OverBudget));
    assert_eq!(
        groebner_basis(&generators, &Grevlex, &cx.clone().with_budget(1 << 30)).unwrap(),
        ideal(&generators).basis()
    );
    cx.cancel();
    assert_eq!(groebner_basis(&generators, &Lex, &cx), Err(Error::Cancelled));
}

#[test]
fn mixed_fields_and_missing_variables_are_refused() {
    let (cx, x) = (Context::new(), parse("x y", "x"));
    let other = Field::new(7).unwrap();
    assert!(matches!(Ideal::new(other, &x, &cx), Err(Error::Invalid(_))));
    assert!(matches!(ideal(&x).intersection(&Ideal::zero(other), &cx), Err(Error::Invalid(_))));
    assert!(matches!(ideal(&x).dimension(1, &cx), Err(Error::Invalid(_))));
}

#[test]
fn the_classical_systems_have_their_numbers_of_solutions() {
    let cx = Context::new();
    let families = [(systems::cyclic as fn(_, _) -> _, 6, 156), (systems::katsura, 5, 32)];
    for ((family, n, solutions), order) in families.into_iter().flat_map(|f| [(f, Grevlex), (f, Lex)]) {
        let generators: Vec<Poly> = family(n, Field::RATIONALS);
        assert_eq!(ideal(&generators).degree(6, &cx), Ok(Some(Int::from(solutions))));
        // A prime field skips no row and lifts nothing, so it checks both.
        let field = Field::new((1 << 61) - 1).unwrap();
        let image = |basis: Vec<Poly>| basis.iter().map(|g| g.in_field(field).normalized()).collect::<Vec<_>>();
        let [exact, modular] = [generators, family(n, field)].map(|g| groebner_basis(&g, &order, &cx).unwrap());
        assert_eq!(image(exact), image(modular));
    }
}

/// The product of all the primes that are likely to be tried first.
fn unlucky() -> Int {
    let primes = [1 << 31, 1 << 63].into_iter().flat_map(|bound| ctd_poly::internal::primes_below(bound).take(3));
    primes.fold(Int::ONE, |product, prime| &product * &prime.get().into())
}

#[test]
fn a_row_that_vanishes_only_modulo_a_prime_is_not_lost() {
    let (cx, system) = (Context::new(), systems::katsura(6, Field::RATIONALS));
    let x = Poly::variable(Field::RATIONALS, 0);
    let disguised = &x.pow(7, &cx).unwrap().mul(&system[0], &cx).unwrap() + &x.scale(&unlucky());
    let [hidden, plain] = [disguised, x].map(|p| ideal(&[&system[..], &[p]].concat()));
    assert_eq!(hidden, plain);
}

#[test]
fn a_change_of_order_survives_unlucky_primes() {
    let lex = parse("x y", &format!("y^3 - 2, {}*x - y^2 - y", unlucky()));
    assert_eq!(ideal(&lex).basis_in(&Lex, &Context::new()), Ok(lex));
    let lex = parse("x y", &format!("y^2 - {0}*y - 2, x - {0}*y", unlucky()));
    assert_eq!(ideal(&lex).basis_in(&Lex, &Context::new()), Ok(lex));
}

#[test]
fn a_cubic_patch_has_an_implicit_equation_of_degree_nine() {
    let (cx, names) = (Context::new(), "t s z y x");
    let surface = parse(names, "x - s^3 + 2*t^2 - s*t, y - t^3 - 3*s^2 + t, z - s^2*t - s*t^2 - s + 5");
    let implicit = ideal(&surface).eliminate(&[3, 4], &cx).unwrap();
    assert_eq!(implicit.basis().iter().map(Poly::total_degree).collect::<Vec<_>>(), [9]);
    assert_eq!(ideal(&surface).contains_ideal(&implicit, &cx), Ok(true));
}

#[test]
fn many_variables_and_high_degrees_work() {
    let (cx, x) = (Context::new(), |v| Poly::variable(Field::RATIONALS, v));
    let path: Vec<Poly> = (1..500).map(|v| x(v - 1).mul(&x(v), &cx).unwrap()).collect();
    assert_eq!(ideal(&path).dimension(500, &cx), Ok(Some(250)));
    let tower = ideal(&parse("x y", "y^100000 - x, x^2 - 2"));
    assert_eq!(tower.degree(2, &cx), Ok(Some(Int::from(200_000))));
    assert_eq!(tower.basis_in(&Lex, &cx), Ok(parse("x y", "y^200000 - 2, x - y^100000")));
}

#[test]
fn triangular_generators_generate_the_ideal_with_short_coefficients() {
    let (cx, field) = (Context::new(), Field::RATIONALS);
    let ideal = Ideal::new(field, &systems::katsura(5, field), &cx).unwrap();
    let generators = ctd_ideal::internal::triangular_generators(&ideal, &cx).unwrap().unwrap();
    assert!(generators.iter().all(|g| ideal.contains(g, &cx).unwrap()));
    assert!(generators.iter().map(Poly::main_degree).eq([32, 1, 1, 1, 1, 1]));
    assert!(generators[1..].iter().all(|g| g.initial().gcd(&generators[0], &cx).unwrap().is_constant()));
    let longest = |polys: &[Poly]| polys.iter().map(Poly::coefficient_bits).max().unwrap();
    assert!(4 * longest(&generators) < longest(&ideal.basis_in(&MonomialOrder::Lex, &cx).unwrap()));

    // The smallest coordinate does not tell these points apart, and with a multiple root `f'` is no unit.
    let ring = Ring::new(["x", "y"], field).unwrap();
    for texts in [["x^2 - y", "y^21 - 2"], ["x - y^2", "(y^11 - 2)^2"]] {
        let ideal = Ideal::new(field, &texts.map(|text| ring.parse(text).unwrap()), &cx).unwrap();
        assert_eq!(
            Ideal::new(field, &ctd_ideal::internal::triangular_generators(&ideal, &cx).unwrap().unwrap(), &cx).unwrap(),
            ideal
        );
    }
}
