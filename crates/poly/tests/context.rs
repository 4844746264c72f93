//! The budget and the parallel loop behave as one thread would, and fields do not mix.

use std::time::Duration;

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Policy, Random, Terms};
use ctd_poly::{BigInt, Context, Error, Field, Int, Piece, Poly, Result, Ring, System, Term};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A seeded tree of charges, parallel loops, attempts, remembered results and failures. Its value names the attempts
/// that ended.
fn tree(seed: u64, depth: u32, cx: &Context) -> Result<u64> {
    let mut random = Random::new(seed);
    cx.charge(random.below(1000) as usize)?;
    let (child, budget) = (random.word(), random.below(20_000));
    match random.below(if depth == 0 { 1 } else { 8 }) {
        0 if random.below(60) == 0 => Err(Error::TooLarge),
        0 => Ok(seed),
        1 | 2 => match cx.attempt(budget, |cx| tree(child, depth - 1, cx)) {
            Err(Error::TooLarge) => Ok(1),
            other => Ok(other?.unwrap_or(2)),
        },
        3 => cx.cached((child % 3, depth), |cx| Ok((tree(child % 3, depth - 1, cx)?, 0))),
        _ => {
            let values = cx.map(0..random.below(6), |i, cx| tree(child.wrapping_add(i), depth - 1, cx))?;
            Ok(values.into_iter().fold(0, |sum: u64, value| sum.rotate_left(7) ^ value))
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_result_and_the_work_are_those_of_one_thread_without_caches(seed: u64, budget in 0..100_000_u64) {
        let run = |cx: &Context| {
            let cx = cx.clone().with_budget(budget);
            let result = cx.run(|cx| tree(seed, 6, cx));
            (result, cx.work())
        };
        let (expected, warm) = (run(&Context::new().with_threads(1)), Context::new().with_threads(3));
        prop_assert_eq!(&run(&warm), &expected);
        prop_assert_eq!(&run(&warm), &expected);
        prop_assert!(expected.1 <= budget);
    }
}

#[test]
fn the_longest_path_counts_one_of_the_tasks_that_run_side_by_side() {
    let cx = Context::new();
    cx.charge(5).unwrap();
    cx.map([10, 30, 20], |work, cx| cx.charge(work)).unwrap();
    assert_eq!((cx.work(), cx.longest_path()), (65, 35));
    let (cx, endless) = (Context::new().with_threads(1), std::iter::repeat_n(100, 1000));
    assert_eq!(cx.attempt(999, |cx| cx.map(endless, |work, cx| cx.charge(work))), Ok(None));
    assert_eq!((cx.work(), cx.longest_path()), (1000, 100));
}

#[test]
fn a_race_is_won_by_a_way_that_ends_although_the_favourite_does_not() {
    let cx = Context::of_policy(Policy::lowered());
    let endless = |cx: &Context| std::iter::repeat(100).try_for_each(|work| cx.charge(work)).map(|()| "endless");
    let winner = cx.race(0, |round| {
        Ok(round.favour(&cx, |_, cx| endless(cx))?.or(round.attempt(&cx, |cx| cx.charge(100_000).map(|()| "long"))?))
    });
    assert_eq!(winner, Ok("long"));
    assert_eq!(cx.race(0, |round| round.favour(&cx, |_, _| Err::<(), _>(Error::TooLarge))), Err(Error::TooLarge));
}

#[test]
fn a_context_goes_on_with_a_new_budget_or_deadline() {
    let p = Ring::new(["x", "y"], Field::RATIONALS).unwrap().parse("x + y + 1").unwrap();
    let cx = Context::new().with_budget(1000).with_timeout(Duration::from_secs(600));
    assert_eq!(p.pow(20, &cx), Err(Error::OverBudget));
    assert_eq!(p.pow(20, &cx.with_budget(1 << 30)).map(|power| power.term_count()), Ok(231));
}

#[test]
fn fields_never_mix_silently() {
    let [rational, modular] = [0, 7].map(|p| Ring::new(["a"], Field::new(p).unwrap()).unwrap());
    let (a, b, cx) = (rational.parse("a").unwrap(), modular.parse("-a").unwrap(), Context::new());
    let is_refused = |result: Result<Poly>| matches!(result, Err(Error::Invalid(_)));
    for (p, q) in [(&a, &b), (&b, &a)] {
        assert!(is_refused(p.mul(q, &cx)) && is_refused(p.gcd(q, &cx)) && is_refused(p.resultant(q, 0, &cx)));
        assert!(is_refused(p.pseudo_remainder(q, 0, &cx)) && is_refused(p.substitute(0, q, &cx)));
        assert!(matches!(p.divide(q, &cx), Err(Error::Invalid(_))));
        for sum in [p + q, p - q, &Poly::zero(p.field()) + q] {
            assert!(sum.is_undefined() && !sum.is_zero() && (&sum - &sum).is_undefined());
            assert!(sum.in_field(p.field()).is_undefined() && is_refused(sum.mul(&sum, &cx)));
            assert_eq!(rational.display(&sum).to_string(), "undefined");
            assert!(System::new(rational.clone(), 0, Piece::new(vec![sum.clone()], vec![])).is_err());
            assert!(Ring::new(["a"], sum.field()).is_err() && sum.factor(&cx).is_err());
        }
    }
    assert!((&a.in_field(b.field()) + &b).is_zero());
}

#[test]
fn the_seam_builds_no_malformed_polynomial() {
    let ring = Ring::new(["x", "y"], Field::RATIONALS).unwrap();
    let p = ring.parse("x*y^2").unwrap();
    assert!(p.rename(|_| 0).is_undefined());
    assert!(Poly::from_dense(p.field(), 0, &[p.clone(), p.clone()]).is_undefined());
    for exponents in [(0, 200), (2, 1)] {
        let mut terms = Terms::new(p.field(), 2, 3);
        terms.push([exponents], Int::ONE);
        assert!(terms.finish().is_undefined());
    }
}

/// With no work worth less than a thread, every product of many terms is cut into bands.
#[test]
fn a_product_in_bands_is_the_sum_of_its_rows() {
    let (whole, mut random) = (Context::new(), Random::new(1));
    let banded = Context::of_policy(Policy::lowered()).with_threads(3);
    for case in 0..60 {
        let field = Field::new([0, 0, 7][case % 3]).unwrap();
        let (variables, degree, shift) = [(2, 12, 0), (4, 5, 70), (12, 3, 0), (3, 9000, 4000), (30, 300, 0)][case % 5];
        let [a, b] = [20 + case, 90].map(|count| {
            let term = |_| {
                let exponents: Vec<u32> = (0..variables).map(|_| random.below(degree) as u32).collect();
                (exponents, Int::from(BigInt::from(random.below(9) as i64 - 4) << shift))
            };
            Poly::from_terms(field, (0..count).map(term)).unwrap()
        });
        let row = |term: Term<'_>| {
            let exponents: Vec<u32> = (0..variables).map(|v| term.exponent(v)).collect();
            Poly::from_terms(field, [(exponents, term.coefficient().clone())]).unwrap().mul(&b, &whole).unwrap()
        };
        assert_eq!(a.mul(&b, &banded).unwrap(), a.terms().fold(Poly::zero(field), |sum, term| &sum + &row(term)));
    }
}
