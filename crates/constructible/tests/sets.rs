//! The laws of constructible sets, checked at points and by Gröbner bases.

use ctd_constructible::{ConstructibleSet, RationalMap, RegularSystem, difference};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Piece, Poly, Ring};
use ctd_reschain::internal::testing::{Inputs, grid, holders, is_same_set, is_within};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Three sets, each with the pieces that it was made from.
fn sets(seed: u64, cx: &Context) -> [(ConstructibleSet, Vec<Piece>); 3] {
    let mut inputs = Inputs::new(seed, 3).unwrap();
    let ring = Ring::new(["x", "y", "z"], inputs.field()).unwrap();
    std::array::from_fn(|_| {
        let pieces: Vec<Piece> = (0..=inputs.below(2)).map(|_| inputs.piece(2).unwrap()).collect();
        (ConstructibleSet::new(&ring, &pieces, cx).unwrap(), pieces)
    })
}

fn pieces(systems: &[RegularSystem]) -> Vec<Piece> {
    systems.iter().map(RegularSystem::to_piece).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn difference_holds_the_points_of_the_left_alone(seed: u64) {
        let cx = Context::new();
        let [(a, _), (b, _), _] = sets(seed, &cx);
        for (left, right) in a.systems(&cx)?.iter().zip(&b.systems(&cx)?) {
            let rest = difference(left, right, &cx)?;
            prop_assert!(rest.iter().all(|system| system.chain().rank() <= left.chain().rank()));
            for point in grid(3) {
                let wanted = left.to_piece().contains(&point, &cx)? && !right.to_piece().contains(&point, &cx)?;
                prop_assert_eq!(holders(&pieces(&rest), &point, &cx)?, usize::from(wanted));
            }
            prop_assert!(is_within(&left.to_piece(), &[vec![right.to_piece()], pieces(&rest)].concat(), &cx)?);
        }
    }

    #[test]
    fn operations_agree_with_membership_of_points(seed: u64) {
        let cx = Context::new();
        let [(a, given_a), (b, given_b), _] = sets(seed, &cx);
        let results = [a.union(&b, &cx)?, a.intersection(&b, &cx)?, a.difference(&b, &cx)?, a.complement(&cx)?];
        for point in grid(3) {
            let (p, q) = (holders(&given_a, &point, &cx)? > 0, holders(&given_b, &point, &cx)? > 0);
            let greatest_first: Vec<_> = point.into_iter().rev().collect();
            let held = results.each_ref().map(|set| set.contains(&greatest_first, &cx).unwrap());
            prop_assert_eq!(held, [p || q, p && q, p && !q, !p]);
        }
    }

    #[test]
    fn the_boolean_laws_hold(seed: u64) {
        let cx = &Context::new();
        let [a, b, c] = sets(seed, cx).map(|(set, _)| set);
        let (not_a, not_b) = (a.complement(cx)?, b.complement(cx)?);
        prop_assert!(not_a.complement(cx)?.equals(&a, cx)?);
        prop_assert!(a.union(&b, cx)?.complement(cx)?.equals(&not_a.intersection(&not_b, cx)?, cx)?);
        prop_assert!(a.difference(&b, cx)?.equals(&a.intersection(&not_b, cx)?, cx)?);
        let distributed = a.intersection(&b, cx)?.union(&a.intersection(&c, cx)?, cx)?;
        prop_assert!(a.intersection(&b.union(&c, cx)?, cx)?.equals(&distributed, cx)?);
    }

    #[test]
    fn inclusion_is_that_of_groebner_bases(seed: u64) {
        let cx = Context::new();
        let [(a, given_a), (b, given_b), _] = sets(seed, &cx);
        prop_assert_eq!(a.is_subset(&b, &cx)?, given_a.iter().all(|piece| is_within(piece, &given_b, &cx).unwrap()));
    }

    #[test]
    fn the_description_is_the_set_with_nothing_to_spare(seed: u64) {
        let cx = Context::new();
        let [(set, given), ..] = sets(seed, &cx);
        let described = set.pieces(&cx)?;
        prop_assert!(is_same_set(&described, &given, &cx)?);
        for (i, piece) in described.iter().enumerate() {
            prop_assert!(!is_within(piece, &[&described[..i], &described[i + 1..]].concat(), &cx)?, "{described:?}");
            for j in 0..piece.inequations.len() {
                let mut wider = piece.clone();
                wider.inequations.remove(j);
                prop_assert!(!is_within(&wider, &given, &cx)?, "{described:?}");
            }
        }
    }

    #[test]
    fn mpd_and_smpd_hold_each_point_once(seed: u64) {
        let cx = Context::new();
        let (sets, given): (Vec<_>, Vec<_>) = sets(seed, &cx).into_iter().unzip();
        let disjoint = pieces(&sets[0].union(&sets[1], &cx)?.disjoint(&cx)?);
        let parts = ConstructibleSet::refine(&sets, &cx)?;
        for point in grid(3) {
            let inputs: Vec<usize> = (0..3).filter(|&i| holders(&given[i], &point, &cx).unwrap() > 0).collect();
            prop_assert_eq!(holders(&disjoint, &point, &cx)?, usize::from(inputs.iter().any(|&i| i < 2)));
            let greatest_first: Vec<_> = point.into_iter().rev().collect();
            let holding = parts.iter().filter(|part| part.set().contains(&greatest_first, &cx).unwrap());
            let expected = if inputs.is_empty() { vec![] } else { vec![&inputs[..]] };
            prop_assert_eq!(holding.map(|part| part.inputs()).collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn the_projection_holds_the_values_with_a_point_above(seed: u64, count in 0_usize..3) {
        let cx = Context::new();
        let [(set, given), ..] = sets(seed, &cx);
        let image = set.project(count, &cx)?.pieces(&cx)?;
        for point in grid(count) {
            let values: Vec<_> = point.iter().cloned().enumerate().collect();
            let is_empty = |piece: &Piece| is_within(&piece.map(|p| p.specialize(&values, &cx)).unwrap(), &[], &cx).unwrap();
            prop_assert_eq!(holders(&image, &point, &cx)? == 0, given.iter().all(is_empty));
        }
    }

    #[test]
    fn the_preimage_under_a_polynomial_map_is_substitution(seed: u64) {
        let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 2)?);
        let (ring, piece, coordinate) = (Ring::new(["x", "y"], inputs.field())?, inputs.piece(1)?, inputs.poly()?);
        let map = RationalMap::polynomial(&ring, &ring, [coordinate.clone(), Poly::variable(inputs.field(), 0)])?;
        let set = ConstructibleSet::new(&ring, std::slice::from_ref(&piece), &cx)?;
        let preimage = map.preimage(&set, &cx)?;
        prop_assert!(is_same_set(&preimage.pieces(&cx)?, &[piece.map(|p| p.substitute(1, &coordinate, &cx))?], &cx)?);
        let range = map.image(&ConstructibleSet::everything(&ring), &cx)?;
        prop_assert!(map.image(&preimage, &cx)?.equals(&set.intersection(&range, &cx)?, &cx)?);
    }
}

#[test]
fn sets_meet_by_the_names_of_their_variables() {
    let cx = Context::new();
    let parabola = |names: [&str; 2], equation| {
        let ring = Ring::new(names, Field::RATIONALS).unwrap();
        ConstructibleSet::new(&ring, &[Piece::new(vec![ring.parse(equation).unwrap()], vec![])], &cx).unwrap()
    };
    let set = parabola(["x", "y"], "y - x^2");
    assert_eq!(set.equals(&parabola(["y", "x"], "y - x^2"), &cx), Ok(true));
    let difference = "the variables differ: only the first has y; only the second has z";
    assert_eq!(set.equals(&parabola(["x", "z"], "z - x^2"), &cx), Err(Error::Invalid(difference.into())));
}
