//! What holds for the levels of every set.

use ctd_canonical::{LocallyClosed, closure, levels, levels_of_set};
use ctd_constructible::ConstructibleSet;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::subsets::cons_levels;
use crate::{Ideal, Q, generated, pieces, ring, tops};

/// Surfaces that meet in special position.
const POOL: [&str; 10] =
    ["x", "y", "z", "x - y", "z - 1", "x*y - z", "x^2 + y^2 - 2", "z^2 - 2", "y^2 - x*z", "x*(y - 1)"];

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(2016), failure_persistence: None, ..ProptestConfig::with_cases(cases) }
}

fn surface() -> impl Strategy<Value = Poly> {
    (0..POOL.len()).prop_map(|i| ring("x y z").parse(POOL[i]).unwrap())
}

fn segments() -> impl Strategy<Value = Vec<(Vec<Poly>, Vec<Poly>)>> {
    prop::collection::vec((prop::collection::vec(surface(), 0..3), prop::collection::vec(surface(), 1..3)), 1..5)
}

fn union() -> impl Strategy<Value = Vec<Piece>> {
    let piece = (prop::collection::vec(surface(), 0..4), prop::collection::vec(surface(), 0..3));
    prop::collection::vec(piece.prop_map(|(equations, inequations)| Piece::new(equations, inequations)), 1..6)
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn the_subset_formula_agrees(segments in segments()) {
        let cx = Context::new();
        let union: Vec<_> = segments.iter().flat_map(|(top, hole)| pieces(top, hole)).collect();
        let creps: Vec<_> = segments.iter().map(|(top, hole)| (generated(top), generated(hole))).collect();
        prop_assert_eq!(tops(&levels(&ring("x y z"), &union, &cx)?), cons_levels(&creps, &cx)?);
    }

    #[test]
    fn a_rewritten_set_has_the_same_levels(union in union(), f in surface(), turn in 0..16usize) {
        let (ring, cx) = (ring("x y z"), Context::new());
        let with = |polys: &[Poly]| [polys, std::slice::from_ref(&f)].concat();
        let mut rewritten = vec![Piece::new(with(&[]), with(&[]))];
        for (i, piece) in union.iter().enumerate().rev() {
            rewritten.push(Piece::new(with(&piece.equations), piece.inequations.clone()));
            rewritten.push(match (i + turn) % 2 {
                0 => Piece::new(piece.equations.clone(), with(&piece.inequations)),
                _ => piece.map(|p| (-p).pow(3, &cx))?,
            });
        }
        let count = rewritten.len();
        rewritten.rotate_left(turn % count);
        let expected = levels(&ring, &union, &cx)?;
        prop_assert_eq!(&levels(&ring, &rewritten, &cx)?, &expected);
        prop_assert_eq!(levels_of_set(&ConstructibleSet::new(&ring, &union, &cx)?, &cx)?, expected);
    }

    /// The sets are compared by regular chains, which share nothing with the walk.
    #[test]
    fn levels_are_disjoint_fall_in_dimension_and_rebuild_the_set(union in union()) {
        let (ring, cx) = (ring("x y z"), Context::new());
        let set = |pieces: &[Piece]| ConstructibleSet::new(&ring, pieces, &cx);
        let (mut all, mut inside) = (Vec::new(), Vec::new());
        for level in levels(&ring, &union, &cx)? {
            let own = pieces(level.top().basis(), level.hole().basis());
            prop_assert!(level.hole().dimension(3, &cx)? < level.top().dimension(3, &cx)?);
            prop_assert!(set(&own)?.intersection(&set(&all)?, &cx)?.is_empty());
            all.extend(own.clone());
            inside.extend(own.into_iter().filter(|_| level.in_set()));
        }
        prop_assert!(set(&inside)?.equals(&set(&union)?, &cx)?);
        let closed = Piece::new(closure(&ring, &union, &cx)?.basis().to_vec(), vec![]);
        prop_assert!(set(&all)?.equals(&set(&[closed])?, &cx)?);
    }

    /// Proposition 2.6.
    #[test]
    fn components_intersect_to_the_top_and_the_hole(union in union()) {
        let cx = Context::new();
        for level in levels(&ring("x y z"), &union, &cx)? {
            let components = level.components(&cx)?;
            let (mut top, mut hole) = (Ideal::unit(Q), Ideal::unit(Q));
            for component in &components {
                top = top.intersection(component.top(), &cx)?;
                hole = component.holes().iter().try_fold(hole, |common, prime| common.intersection(prime, &cx))?;
                let sum = component.top().sum(level.hole(), &cx)?;
                prop_assert_eq!(component.holes(), ctd_canonical::minimal_primes(&sum, &cx)?);
            }
            prop_assert_eq!((&top, &hole), (level.top(), level.hole()));
            prop_assert_eq!(LocallyClosed::new(&top, &hole, &cx)?.components(&cx)?, components);
        }
    }
}
