//! `ctd-constructible` and `ctd-verify`.

use ctd_constructible::{ConstructibleSet, Part, RationalMap, difference, difference_lr};
use ctd_poly::{Context, Error, Piece};
use ctd_verify::{
    Cell, Method, Refutation, Solutions, Verdict, quasi_component, verify_closure, verify_count, verify_ctd, verify_set,
};

use crate::chains::pieces;
use crate::{Checked, assert_same, numbers, piece, polys, ring, system};

/// In x and y.
pub(crate) fn set(equations: &str, inequations: &str) -> ConstructibleSet {
    ConstructibleSet::new(&ring("xy"), &[piece(&ring("xy"), equations, inequations)], &Context::new()).unwrap()
}

#[track_caller]
fn assert_is(set: &ConstructibleSet, equations: &str, inequations: &str) {
    assert_same(set.ring(), &set.pieces(&Context::new()).unwrap(), &[piece(set.ring(), equations, inequations)]);
}

#[test]
fn sets_have_their_algebra() -> Checked {
    let (plane, cx, a, b) = (ring("xy"), Context::new(), set("x", ""), set("y - 1", ""));
    let both = a.union(&b, &cx)?;
    assert_is(&both, "x*(y - 1)", "");
    assert_is(&a.intersection(&b, &cx)?, "x, y - 1", "");
    assert_is(&a.difference(&b, &cx)?, "x", "y - 1");
    assert_is(&a.complement(&cx)?, "", "x");
    assert_is(&a.in_ring(&ring("yx"), &cx)?, "x", "");
    assert_is(&set("x*y - 1", "").project(1, &cx)?, "", "y");
    assert!(a.is_subset(&both, &cx)? && !a.equals(&both, &cx)? && ConstructibleSet::empty(&plane).is_empty());
    assert_eq!((ConstructibleSet::everything(&plane).dimension(&cx)?, a.dimension(&cx)?), (Some(2), Some(1)));
    // The greatest variable comes first.
    assert!(a.contains(&numbers([0, 5]), &cx)? && !a.contains(&numbers([5, 0]), &cx)?);
    assert!(matches!(a.union(&ConstructibleSet::empty(&ring("x")), &cx), Err(Error::Invalid(_))));

    let disjoint: Vec<ctd_constructible::RegularSystem> = both.disjoint(&cx)?;
    assert!(ConstructibleSet::from_systems(&plane, disjoint.clone())?.equals(&both, &cx)?);
    assert_same(&plane, &pieces(&difference(&disjoint[0], &disjoint[1], &cx)?), &pieces(&disjoint[..1]));
    let rest = difference_lr(&both.systems(&cx)?, &a.systems(&cx)?, &cx)?;
    assert_same(&plane, &pieces(&rest), &[piece(&plane, "y - 1", "x")]);
    let parts = ConstructibleSet::refine(&[a, b], &cx)?;
    assert!(parts.iter().map(Part::inputs).eq([&[0][..], &[0, 1], &[1]]));
    assert_is(parts[1].set(), "x, y - 1", "");
    Ok(())
}

#[test]
fn maps_have_images_and_preimages() -> Checked {
    let (line, plane, cx) = (ring("t"), ring("xy"), Context::new());
    let parabola = RationalMap::polynomial(&line, &plane, polys(&line, "t^2, t"))?;
    assert_is(&parabola.image(&ConstructibleSet::everything(&line), &cx)?, "x - y^2", "");
    let hyperbola = RationalMap::new(&line, &plane, polys(&line, "1, t").into_iter().zip(polys(&line, "t, 1")))?;
    assert_is(&hyperbola.preimage(&set("x - y", ""), &cx)?, "t^2 - 1", "");
    Ok(())
}

#[test]
fn claims_are_proven_or_refuted() -> Checked {
    let (system, cx) = (system("xab", 2, "a*x - b"), Context::new());
    let (ring, solutions) = (system.ring(), [system.relations().clone()]);
    let chains = [quasi_component(system.relations().equations.clone()), Piece::default()];
    assert_eq!((&chains[0], Method::default()), (&piece(ring, "a*x - b", "a"), Method::Difference));
    let regions = [("", "a"), ("a, b", ""), ("a", "b")].map(|(zero, other)| vec![piece(ring, zero, other)]);
    for method in [Method::Difference, Method::Groebner] {
        assert!(verify_closure(ring, &solutions, &chains[..1], method, &cx)?.holds());
        let verdict = verify_set(ring, &solutions, &chains[..1], method, &cx)?;
        let found: &Refutation = match &verdict {
            Verdict::Holds => panic!("points are missing"),
            Verdict::Refuted(found) => found,
        };
        assert!(verdict.refutation() == Some(found) && found.extra().is_empty() && !found.reason().is_empty());
        assert_same(found.ring(), found.missing(), &regions[1]);
        assert!(found.point_is_missing() && found.point().unwrap()[1..] == numbers([0, 0]));

        let fibres = [(vec![0], Some(0)), (vec![1], Some(1)), (vec![], None)];
        let mut cells: Vec<_> = regions.iter().zip(fibres).map(|(r, (own, d))| Cell::new(r.clone(), own, d)).collect();
        assert!(verify_ctd(&system, &chains, &cells, method, &cx)?.holds());
        assert_eq!((&cells[1].region, &cells[1].chains), (&regions[1], &vec![1]));
        cells[1].dimension = Some(0);
        assert!(!verify_ctd(&system, &chains, &cells, method, &cx)?.holds());
        let counts = [Solutions::Finite(1), Solutions::Infinite, Solutions::Finite(0)];
        let counts: Vec<_> = counts.into_iter().zip(regions.clone()).collect();
        assert!(
            verify_count(&system, &counts, method, &cx)?.holds()
                && !verify_count(&system, &counts[1..], method, &cx)?.holds()
        );
    }
    Ok(())
}
