//! The specification of each operation on chains, checked by Gröbner bases and at points.

use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Piece, Poly, Ring};
use ctd_reschain::internal::testing::{Inputs, grid, is_same_set, is_within};
use ctd_reschain::internal::{Branch, Search};
use ctd_reschain::{RegularChain, RegularSystem, Regularity, extend, triangularize, triangularize_kalkbrener};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn pieces(systems: &[RegularSystem]) -> Vec<Piece> {
    systems.iter().map(RegularSystem::to_piece).collect()
}

fn assert_regular(system: &RegularSystem, cx: &Context) {
    let initials: Vec<Poly> = system.chain().equations().map(Poly::initial).collect();
    for h in initials.iter().chain(system.inequations()) {
        assert!(!system.chain().iterated_resultant(h, cx).unwrap().is_zero(), "{h:?} is not regular in {system:?}");
    }
    for initial in initials {
        assert!(is_within(&system.to_piece().meet(&Piece::new(vec![initial], vec![])), &[], cx).unwrap());
    }
}

fn assert_partition(parts: &[RegularSystem], whole: &Piece, cx: &Context) {
    assert!(is_same_set(&pieces(parts), std::slice::from_ref(whole), cx).unwrap(), "{parts:?} is not {whole:?}");
    for (i, part) in parts.iter().enumerate() {
        assert_regular(part, cx);
        for other in &parts[..i] {
            assert!(is_within(&part.to_piece().meet(&other.to_piece()), &[], cx).unwrap());
        }
    }
}

/// A regular system whose chain is not factored, so that it has zero divisors.
fn unfactored(inputs: &mut Inputs, cx: &Context) -> RegularSystem {
    loop {
        let equations = inputs.piece(2).unwrap().equations;
        if let Ok(chain) = RegularChain::new(equations, cx) {
            return RegularSystem::new(chain, &[], cx).unwrap();
        }
    }
}

fn saturation(chain: &RegularChain, field: Field, cx: &Context) -> Ideal {
    let (equations, initials): (Vec<_>, Vec<_>) = chain.equations().map(|t| (t.clone(), t.initial())).unzip();
    Ideal::new(field, &equations, cx).unwrap().saturate(&initials, cx).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn triangularize_gives_exactly_the_solutions(seed: u64) {
        let (cx, relations) = (Context::new(), Inputs::new(seed, 3)?.piece(3)?);
        let systems = triangularize(&relations, &cx)?;
        systems.iter().for_each(|system| assert_regular(system, &cx));
        prop_assert!(is_same_set(&pieces(&systems), &[relations], &cx)?);
    }

    #[test]
    fn charts_in_any_order_give_exactly_the_solutions(seed: u64) {
        let (cx, relations) = (Context::new(), Inputs::new(seed, 4)?.piece(3)?);
        let charts = Search::any_order().run([Branch::default().with_piece(&relations, &cx)?], &cx)?.charts;
        charts.iter().for_each(|chart| assert_regular(chart.system(), &cx));
        prop_assert!(is_same_set(&charts.iter().map(|chart| chart.piece().clone()).collect::<Vec<_>>(), &[relations], &cx)?);
    }

    #[test]
    fn kalkbrener_closures_cover_the_solutions(seed: u64) {
        let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 3)?);
        let relations = inputs.piece(3)?;
        let mut closures = Vec::new();
        for system in triangularize_kalkbrener(&relations, &cx)? {
            prop_assert!(is_within(&system.to_piece(), std::slice::from_ref(&relations), &cx)?);
            closures.push(Piece::new(saturation(system.chain(), inputs.field(), &cx).basis().to_vec(), vec![]));
        }
        prop_assert!(is_within(&relations, &closures, &cx)?);
    }

    #[test]
    fn membership_and_regularity_are_those_of_the_saturated_ideal(seed: u64) {
        let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 3)?);
        let (system, p) = (unfactored(&mut inputs, &cx), inputs.poly()?);
        let ideal = saturation(system.chain(), inputs.field(), &cx);
        for q in ideal.basis().iter().chain([&p]) {
            prop_assert_eq!(system.chain().saturation_contains(q, &cx)?, ideal.contains(q, &cx)?);
        }
        let regular = !p.is_zero() && ideal.saturate(std::slice::from_ref(&p), &cx)? == ideal;
        prop_assert_eq!(system.chain().is_regular(&p, &cx)?, regular);
        prop_assert_eq!(!system.chain().iterated_resultant(&p, &cx)?.is_zero(), regular);
    }

    #[test]
    fn intersect_and_exclude_partition_by_the_polynomial(seed: u64) {
        let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 3)?);
        let (system, p) = (unfactored(&mut inputs, &cx), inputs.poly()?);
        let zeros = system.intersect(&p, &cx)?;
        prop_assert!(zeros.iter().all(|part| part.chain().rank() <= system.chain().rank()));
        assert_partition(&zeros, &system.to_piece().meet(&Piece::new(vec![p.clone()], vec![])), &cx);
        assert_partition(&system.exclude(&p, &cx)?, &system.to_piece().meet(&Piece::new(vec![], vec![p])), &cx);
    }

    #[test]
    fn regularize_leaves_the_polynomial_zero_or_regular(seed: u64) {
        let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 3)?);
        let (system, p) = (unfactored(&mut inputs, &cx), inputs.poly()?);
        let (parts, verdicts): (Vec<_>, Vec<_>) = system.regularize(&p, &cx)?.into_iter().unzip();
        assert_partition(&parts, &system.to_piece(), &cx);
        for (part, verdict) in parts.iter().zip(verdicts) {
            match verdict {
                Regularity::Zero => prop_assert!(part.chain().reduce(&p, &cx)?.is_zero()),
                Regularity::Regular => prop_assert!(!part.chain().iterated_resultant(&p, &cx)?.is_zero()),
            }
        }
    }

    #[test]
    fn the_regular_gcd_specializes_to_the_gcd(seed: u64) {
        let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 3)?);
        let x = Poly::variable(inputs.field(), 2);
        let (p, q) = (&inputs.poly()?.mul(&x, &cx)? + &inputs.poly()?, &inputs.poly()?.mul(&x, &cx)? + &inputs.poly()?);
        prop_assume!(p.degree(2) > 0 && q.degree(2) > 0);
        let (parts, gcds): (Vec<_>, Vec<_>) = RegularSystem::default().gcd(&p, &q, &cx)?.into_iter().unzip();
        for point in grid(2) {
            let at = |f: &Poly| f.specialize(&point.iter().cloned().enumerate().collect::<Vec<_>>(), &cx).unwrap();
            let holding = parts.iter().zip(&gcds).filter(|(part, _)| part.to_piece().contains(&point, &cx).unwrap());
            let keeps_degrees = !at(&p.initial()).is_zero() && !at(&q.initial()).is_zero();
            let expected = keeps_degrees.then(|| at(&p).gcd(&at(&q), &cx).unwrap().normalized());
            prop_assert_eq!(holding.map(|(_, gcd)| at(gcd).normalized()).collect::<Vec<_>>(), Vec::from_iter(expected));
        }
    }

    #[test]
    fn extend_gives_the_quasi_component(seed: u64) {
        let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 3)?);
        let mut equations = (0..5).map(|_| inputs.poly()).collect::<Result<Vec<_>, _>>()?;
        equations.retain(|p| !p.is_constant());
        equations.sort();
        equations.dedup_by_key(|p| p.main_variable());
        let initials = equations.iter().map(Poly::initial).collect();
        assert_partition(&extend(equations.clone(), &cx)?, &Piece::new(equations, initials), &cx);
    }
}

fn chain(ring: &Ring, equations: &[&str]) -> RegularChain {
    RegularChain::new(equations.iter().map(|t| ring.parse(t).unwrap()), &Context::new()).unwrap()
}

#[test]
fn ritts_order_prefers_the_least_differing_rank() {
    let ring = Ring::new(["x", "y"], Field::RATIONALS).unwrap();
    let rising = [&["x", "y"][..], &["x^2", "y"], &["y"], &["x", "y^2"], &["x"], &[]].map(|t| chain(&ring, t).rank());
    assert!(rising.is_sorted_by(|a, b| a < b));
}

/// The cofactor is `(y + 1)*x - 1` in disguise. Its normal form `(a - 1)*x - y + 1` loses the point with `y = 1`.
#[test]
fn a_split_keeps_the_points_where_the_normal_form_of_the_cofactor_is_undefined() {
    let (cx, ring) = (Context::new(), Ring::new(["x", "y", "a"], Field::RATIONALS).unwrap());
    let reducible = chain(&ring, &["y^2 - a", "(x - 3)*((y + 1)*x - 1 + (y^2 - a)*(y + a + 1)^3)"]);
    let system = RegularSystem::new(reducible, &[], &cx).unwrap();
    let parts = system.regularize(&ring.parse("x - 3").unwrap(), &cx).unwrap();
    assert_partition(&parts.into_iter().map(|(part, _)| part).collect::<Vec<_>>(), &system.to_piece(), &cx);
}

#[test]
fn a_vast_degree_is_refused_before_it_fills_the_memory() {
    let ring = Ring::new(["x", "y"], Field::RATIONALS).unwrap();
    let relations = Piece::new(["y^2 - 2", "y*x^1000000000 - 1"].map(|p| ring.parse(p).unwrap()).into(), vec![]);
    assert_eq!(triangularize(&relations, &Context::new()), Err(ctd_poly::Error::TooLarge));
}

#[test]
fn a_polynomial_over_another_field_is_refused() {
    let (cx, ring) = (Context::new(), Ring::new(["x"], Field::RATIONALS).unwrap());
    let (chain, foreign) = (chain(&ring, &["x^2 - 2"]), Poly::variable(Field::new(7).unwrap(), 0));
    assert!(chain.is_regular(&foreign, &cx).is_err());
    assert!(RegularSystem::new(chain.clone(), &[], &cx).unwrap().intersect(&foreign, &cx).is_err());
    assert!(RegularSystem::new(chain, &[foreign], &cx).is_err());
}

#[test]
fn cyclic_5_has_70_solutions() {
    let text = "a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b,
        a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1";
    let cx = Context::new();
    let system = ctd_input::read_system(text, &Default::default(), &cx).unwrap();
    let degree = |system: &RegularSystem| system.chain().equations().map(Poly::main_degree).product::<u32>();
    assert_eq!(triangularize(system.relations(), &cx).unwrap().iter().map(degree).sum::<u32>(), 70);
}

/// Modulo the first equation the second is a seventh power, which a remainder would hide.
#[test]
fn a_power_behind_a_vanishing_coefficient_is_seen() {
    let (cx, ring) = (
        Context::new().with_budget(1 << 30),
        ctd_poly::Ring::new(["y", "z", "w", "a", "b"], ctd_poly::Field::RATIONALS).unwrap(),
    );
    let [lower, root] = ["a*z^7*w^7 - 1", "b*y^5 + a*b*z^5 + w^5 - 1"].map(|text| ring.parse(text).unwrap());
    let upper = &root.pow(7, &cx).unwrap().mul(&ring.parse("y^5").unwrap(), &cx).unwrap() + &lower;
    let relations = Piece::new(vec![upper, lower], vec![ring.parse("y*b").unwrap()]);
    let found = ctd_reschain::triangularize(&relations, &cx).unwrap();
    assert!(!found.is_empty() && found.iter().all(|own| own.chain().saturation_contains(&root, &cx).unwrap()));
}
