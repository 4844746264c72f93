//! `ctd-reschain` and `ctd`.

use ctd::{Cell, Decomposition, Solutions};
use ctd_poly::{Context, Error, Piece};
use ctd_reschain::{
    ChainRank, Rank, RegularChain, RegularSystem, Regularity, extend, triangularize, triangularize_kalkbrener,
};

use crate::{Checked, assert_same, numbers, piece, polys, ring, system};

pub(crate) fn pieces(systems: &[RegularSystem]) -> Vec<Piece> {
    systems.iter().map(RegularSystem::to_piece).collect()
}

#[test]
fn a_chain_is_regular_and_has_a_rank() -> Checked {
    let (ring, cx) = (ring("xy"), Context::new());
    let equations = polys(&ring, "y*x - 1, y^2 - 2");
    let chain = RegularChain::new(equations.clone(), &cx)?;
    assert!(matches!(RegularChain::new(polys(&ring, "y*x - 1, y^2 - y"), &cx), Err(Error::Invalid(_))));
    assert!(chain.equations().eq(&equations) && chain.height() == 2 && RegularChain::default().height() == 0);
    assert_eq!((chain.equation(0), chain.below(1).equation(1)), (Some(&equations[1]), None));
    assert_eq!(Rank::of(&equations[1]), Some(Rank { variable: 0, degree: 2 }));
    let ranks: [ChainRank; 2] = [chain.rank(), chain.below(1).rank()];
    assert!(ranks[0] < ranks[1]);
    let (inside, outside) = (ring.parse("2*x - y")?, ring.parse("x - y")?);
    assert!(chain.saturation_contains(&inside, &cx)? && chain.is_regular(&outside, &cx)?);
    assert!(chain.iterated_resultant(&inside, &cx)?.is_zero() && !chain.iterated_resultant(&outside, &cx)?.is_zero());
    assert!(RegularSystem::new(chain, &[inside], &cx).is_err());
    Ok(())
}

#[test]
fn a_regular_system_is_split_exactly() -> Checked {
    let (ring, cx) = (ring("xy"), Context::new());
    let (chain, y) = (RegularChain::new(polys(&ring, "y^2 - y"), &cx)?, ring.parse("y")?);
    let system = RegularSystem::new(chain.clone(), &polys(&ring, "x"), &cx)?;
    assert_eq!((system.chain(), system.inequations()), (&chain, &polys(&ring, "x")[..]));
    assert_eq!(system.below(1).to_piece(), piece(&ring, "y^2 - y", ""));
    assert_same(&ring, &pieces(&system.intersect(&y, &cx)?), &[piece(&ring, "y", "x")]);
    assert_same(&ring, &pieces(&system.exclude(&y, &cx)?), &[piece(&ring, "y - 1", "x")]);
    assert_same(
        &ring,
        &pieces(&system.restrict(&piece(&ring, "x - y", ""), &cx)?),
        &[piece(&ring, "x - 1, y - 1", "")],
    );
    let parts = system.regularize(&y, &cx)?;
    assert_eq!(parts.len(), 2);
    for (part, regularity) in parts {
        let equation = match regularity {
            Regularity::Zero => "y",
            Regularity::Regular => "y - 1",
        };
        assert_same(&ring, &[part.to_piece()], &[piece(&ring, equation, "x")]);
    }
    let gcds = system.below(1).gcd(&ring.parse("x^2 - y")?, &ring.parse("x - 1")?, &cx)?;
    assert_eq!(gcds.iter().map(|(_, gcd)| gcd.degree(1)).collect::<Vec<_>>(), [0, 1]);
    assert_same(&ring, &pieces(&extend(polys(&ring, "y*x - 1, y^2 - y"), &cx)?), &[piece(&ring, "x - 1, y - 1", "")]);
    assert_eq!(RegularSystem::default().to_piece(), Piece::default());
    Ok(())
}

#[test]
fn a_system_is_triangularized() -> Checked {
    let (ring, cx) = (ring("xab"), Context::new());
    let relations = piece(&ring, "a*x - b", "");
    assert_same(&ring, &pieces(&triangularize(&relations, &cx)?), std::slice::from_ref(&relations));
    assert_same(&ring, &pieces(&triangularize_kalkbrener(&relations, &cx)?), &[piece(&ring, "a*x - b", "a")]);
    assert_eq!(ctd::triangularize(&relations, &cx)?, triangularize(&relations, &cx)?);
    assert_eq!(ctd::triangularize_kalkbrener(&relations, &cx)?, triangularize_kalkbrener(&relations, &cx)?);
    Ok(())
}

#[test]
fn a_parametric_system_has_its_cases() -> Checked {
    let (system, below, cx) = (system("xab", 2, "a*x - b"), ring("ab"), Context::new());
    let answer: Decomposition = ctd::solve(&system, &cx)?;
    assert!(answer.cells().iter().map(Cell::dimension).eq([Some(0), Some(1), None]));
    let generic = &answer.chains()[answer.cells()[0].chains()[0]];
    for set in [answer.cells()[0].region(), &ctd::defining_set(generic, &below, &cx)?] {
        assert_same(&below, &set.pieces(&cx)?, &[piece(&below, "", "a")]);
    }
    assert!(ctd::specializes_well(generic, &numbers([1, 0]), &cx)?);
    assert!(!ctd::specializes_well(generic, &numbers([0, 1]), &cx)?);
    assert_same(system.ring(), &pieces(&ctd::pctd(&system, &cx)?), std::slice::from_ref(system.relations()));
    assert_same(
        &below,
        &ctd::project(&system, &cx)?.pieces(&cx)?,
        &[piece(&below, "", "a"), piece(&below, "a, b", "")],
    );
    assert_same(&below, &ctd::discriminant(&system, &cx)?.pieces(&cx)?, &[piece(&below, "a", "")]);
    let number = |(number, _): &(Solutions, _)| match *number {
        Solutions::Finite(n) => Some(n),
        Solutions::Infinite => None,
    };
    assert!(ctd::count(&system, &cx)?.iter().map(number).eq([Some(1), Some(0), None]));
    let ordered = ctd::choose_order(&crate::system("tya", 1, "y - t^7 - a*t^2, t^9 + t - a"), &cx)?;
    assert!(ordered.ring().names().eq(["y", "t", "a"]));
    Ok(())
}
