//! Textbook problems end within a budget of work, with answers that hold at a point.

use ctd::internal::{Above, Cases, Question, Request, cases};
use ctd::{BigRational, Context, Piece, Solutions, System};
use ctd_poly::internal::prelude::*;
use ctd_reschain::internal::testing::{holders, is_same_set};

fn read(name: &str) -> System {
    let text = std::fs::read_to_string(format!("{}/../../benches-data/{name}.poly", env!("CARGO_MANIFEST_DIR")));
    ctd_input::read_system(&text.unwrap(), &Default::default(), &Context::new()).unwrap()
}

/// The answer, and its work.
fn ask(name: &str, request: Request<'_>) -> (Cases, u64) {
    let cx = Context::new().with_budget(2_000_000_000);
    (cases(&read(name), &request, &cx).unwrap(), cx.work())
}

/// At these values, repeated as far as needed, one case holds and its chains give the solutions.
fn assert_solves_at(found: &Cases, values: &[i64]) {
    let (cx, count) = (Context::new(), found.system.parameter_count());
    let point: Vec<_> = values.iter().cycle().take(count).map(|&n| BigRational::from_integer(n.into())).collect();
    let at = |piece: &Piece| piece.map(|p| p.specialize(&point.iter().cloned().enumerate().collect::<Vec<_>>(), &cx));
    let own: Vec<_> = found.cases.iter().filter(|case| holders(&case.region, &point, &cx).unwrap() > 0).collect();
    let [ctd::internal::Case { above: Above::Chains(chains), .. }] = &own[..] else { panic!("{} cases", own.len()) };
    let pieces: Vec<Piece> = chains.iter().map(|chain| at(&chain.to_piece()).unwrap()).collect();
    assert!(is_same_set(&pieces, &[at(found.system.relations()).unwrap()], &cx).unwrap(), "at {values:?}");
}

#[test]
fn two_conics_three_spheres_and_a_cheaters_homotopy_are_solved_at_every_value() {
    for name in ["everyday/two-conics", "everyday/trilateration", "ctd2007/cheaters-homotopy-easy"] {
        let (found, _) = ask(name, Request::new(Question::Chains));
        assert!(found.unsolved.is_empty());
        for values in [&[0][..], &[1], &[1, 0], &[0, 0, 1, -1], &[-1, 1, 0, 0, 2], &[2, 1, -1, 3, 1, 1, -2]] {
            assert_solves_at(&found, values);
        }
    }
}

#[test]
fn the_generic_case_comes_where_the_whole_answer_does_not() {
    for name in ["everyday/eigen-symmetric-3", "everyday/p3p"] {
        let (found, _) = ask(name, Request { depth: Some(0), ..Request::new(Question::Chains) });
        assert_solves_at(&found, &[3, 7, -4, 11, 5, -9]);
    }
}

#[test]
fn a_general_linear_system_has_a_case_for_each_first_minor() {
    // Four rows and four columns have 70 pairs of equally many, and one more case has no solution.
    assert_eq!(ask("everyday/linear-4", Request::new(Question::Chains)).0.cases.len(), 71);
}

#[test]
fn a_circle_and_a_conic_meet_in_up_to_four_points_or_in_all() {
    let (found, _) = ask("everyday/circle-conic", Request::new(Question::Number));
    let expected = (0..=4).rev().map(Solutions::Finite).chain([Solutions::Infinite]).map(Above::Number);
    assert!(found.cases.iter().map(|case| case.above.clone()).eq(expected));
}

#[test]
fn a_race_of_orders_takes_at_most_three_times_the_work_of_the_given_one() {
    for name in ["everyday/arm-3r", "everyday/lotka-volterra-3", "everyday/two-cubics", "ctd2007/pavelle"] {
        let [given, raced] =
            [false, true].map(|reorder| ask(name, Request { reorder, ..Request::new(Question::Chains) }).1);
        assert!(raced <= 3 * given, "{name}: {raced} against {given}");
    }
}
