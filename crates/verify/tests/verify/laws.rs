//! The solver's answers are accepted, and mutated ones are judged as naive references judge them.

use ctd_ideal::{Ideal, has_solution};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Int, Piece, Poly, Ring, System};
use ctd_verify::{Cell, Solutions, Verdict, verify_closure, verify_count, verify_ctd, verify_set};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{by_both, holds};

const NAMES: [&str; 4] = ["x", "y", "a", "b"];

fn systems() -> impl Strategy<Value = System> {
    let term = (prop::collection::vec(0..NAMES.len(), 0..4), prop::sample::select(vec![-2_i64, -1, 1, 1, 3]));
    let polys = |count| prop::collection::vec(prop::collection::vec(term.clone(), 1..4), count);
    (prop::sample::select(vec![0, 0, 0, 2, 3, 101]), polys(1..3), polys(0..2)).prop_map(|(prime, zero, nonzero)| {
        let field = Field::new(prime).unwrap();
        let term = |(factors, c): &(Vec<usize>, i64)| {
            let exponents = (0..NAMES.len()).map(|v| factors.iter().filter(|&&w| w == v).count() as u32);
            (exponents.collect::<Vec<_>>(), Int::from(*c))
        };
        let [zero, nonzero] = [zero, nonzero]
            .map(|all| all.iter().map(|p| Poly::from_terms(field, p.iter().map(term)).unwrap()).collect());
        System::new(Ring::new(NAMES, field).unwrap(), 2, Piece::new(zero, nonzero)).unwrap()
    })
}

/// Drops a piece, changes a coefficient or removes an inequation.
fn mutate(pieces: &mut Vec<Piece>, [kind, i, j]: [usize; 3]) {
    let i = i % pieces.len().max(1);
    let Some(Piece { equations, inequations }) = pieces.get_mut(i) else { return };
    match (kind % 3, equations.len(), inequations.len()) {
        (0, count @ 1.., _) => equations[j % count] = &equations[j % count] + &Poly::one(equations[0].field()),
        (1, _, count @ 1..) => drop(inequations.remove(j % count)),
        _ => drop(pieces.remove(i)),
    }
}

/// Lemma 1 of the paper with no pruning: every choice of one failing relation from each piece is tried.
fn naive_subset(left: &[Piece], right: &[Piece]) -> bool {
    let Some((rival, others)) = right.split_first() else {
        return left.iter().all(|piece| !has_solution(piece, &Context::new()).unwrap());
    };
    let mut outside = Vec::new();
    for piece in left {
        for (i, p) in rival.polynomials().enumerate() {
            let mut part = piece.clone();
            if i < rival.equations.len() { &mut part.inequations } else { &mut part.equations }.push(p.clone());
            outside.push(part);
        }
    }
    naive_subset(&outside, others)
}

fn naive_closure(field: Field, pieces: &[Piece]) -> Ideal {
    let cx = Context::new();
    let closure = |p: &Piece| Ideal::new(field, &p.equations, &cx).unwrap().saturate(&p.inequations, &cx).unwrap();
    pieces.iter().fold(Ideal::unit(field), |union, piece| union.intersection(&closure(piece), &cx).unwrap())
}

fn to_pieces(systems: &[ctd::RegularSystem]) -> Vec<Piece> {
    systems.iter().map(ctd::RegularSystem::to_piece).collect()
}

/// Moves a piece of one region to another, copies it there, or mutates a region.
fn mutate_regions(mut regions: Vec<&mut Vec<Piece>>, [kind, i, j]: [usize; 3]) {
    let (from, to) = (i % regions.len(), j % regions.len());
    let moved = match kind % 4 {
        0 => std::mem::take(regions[from]),
        1 => regions[from].clone(),
        _ => return mutate(regions[from], [kind / 4, i / 4, j]),
    };
    regions[to].extend(moved);
}

/// Whether the solutions at these parameter values have this number, by the solver on the specialized system.
fn has_number(system: &System, values: &[ctd::BigRational], number: Solutions) -> bool {
    let (cx, values): (_, Vec<_>) = (Context::new(), values.iter().rev().cloned().enumerate().collect());
    let relations = system.relations().map(|p| Ok(p.specialize(&values, &cx)?.rename(|v| v - 2))).unwrap();
    let ring = Ring::new(NAMES[..2].iter().copied(), system.ring().field()).unwrap();
    ctd::count(&System::new(ring, 0, relations).unwrap(), &cx).is_ok_and(|cells| cells[0].0 == number)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn decompositions_are_judged_as_by_lemma_1(system in systems(), choice: [usize; 3]) {
        let (ring, solutions) = (system.ring(), [system.relations().clone()]);
        let mut claim = to_pieces(&ctd::triangularize(&solutions[0], &Context::new()).unwrap());
        prop_assert!(by_both(|method, cx| verify_set(ring, &solutions, &claim, method, cx))[0].holds());
        mutate(&mut claim, choice);
        let verdicts = by_both(|method, cx| verify_set(ring, &solutions, &claim, method, cx));
        if claim.len() <= 3 {
            prop_assert_eq!(verdicts[0].holds(), naive_subset(&solutions, &claim) && naive_subset(&claim, &solutions));
        }
        for refutation in verdicts.iter().filter_map(Verdict::refutation) {
            if let Some(point) = refutation.point() {
                let missing = refutation.point_is_missing();
                prop_assert_eq!([holds(&solutions, point), holds(&claim, point)], [missing, !missing]);
            }
            let [more, fewer] = [[&claim[..], refutation.missing()].concat(), [&solutions, refutation.extra()].concat()];
            prop_assert!(by_both(|method, cx| verify_set(ring, &more, &fewer, method, cx))[0].holds());
        }
    }

    #[test]
    fn closures_are_judged_as_by_radicals(system in systems(), choice: [usize; 3]) {
        let (ring, solutions, cx) = (system.ring(), [system.relations().clone()], Context::new());
        let mut claim = to_pieces(&ctd::triangularize_kalkbrener(&solutions[0], &cx).unwrap());
        prop_assert!(by_both(|method, cx| verify_closure(ring, &solutions, &claim, method, cx))[0].holds());
        mutate(&mut claim, choice);
        let [a, b] = [&solutions[..], &claim].map(|pieces| naive_closure(ring.field(), pieces));
        let within = |a: &Ideal, b: &Ideal| a.basis().iter().all(|g| b.radical_contains(g, &cx).unwrap());
        let verdicts = by_both(|method, cx| verify_closure(ring, &solutions, &claim, method, cx));
        prop_assert_eq!(verdicts[0].holds(), within(&a, &b) && within(&b, &a));
    }

    #[test]
    fn the_methods_find_the_same_fault_in_a_mutated_ctd(system in systems(), choice: [usize; 3], in_chains: bool) {
        let answer = ctd::solve(&system, &Context::new()).unwrap();
        let mut chains = to_pieces(answer.chains());
        let cell = |cell: &ctd::Cell| Cell::new(to_pieces(&cell.region().systems(&Context::new()).unwrap()), cell.chains().to_vec(), cell.dimension());
        let mut cells: Vec<Cell> = answer.cells().iter().map(cell).collect();
        prop_assert!(by_both(|method, cx| verify_ctd(&system, &chains, &cells, method, cx))[0].holds());
        if in_chains {
            mutate(&mut chains, choice);
            cells.iter_mut().for_each(|cell| cell.chains.retain(|&i| i < chains.len()));
        } else {
            mutate_regions(cells.iter_mut().map(|cell| &mut cell.region).collect(), choice);
        }
        let verdicts = by_both(|method, cx| verify_ctd(&system, &chains, &cells, method, cx));
        let [first, second] = verdicts.each_ref().map(|verdict| verdict.refutation().map(|found| found.reason()));
        prop_assert_eq!(first, second);
    }

    #[test]
    fn a_mutated_count_is_wrong_at_its_witness(system in systems(), choice: [usize; 3]) {
        let answer = ctd::count(&system, &Context::new());
        prop_assume!(!matches!(answer, Err(Error::Unsupported(_))));
        let mut cells: Vec<_> = answer.unwrap().iter().map(|(n, region)| (*n, to_pieces(&region.systems(&Context::new()).unwrap()))).collect();
        prop_assert!(by_both(|method, cx| verify_count(&system, &cells, method, cx))[0].holds());
        mutate_regions(cells.iter_mut().map(|cell| &mut cell.1).collect(), choice);
        for verdict in by_both(|method, cx| verify_count(&system, &cells, method, cx)) {
            if let Some(point) = verdict.refutation().and_then(|found| found.point()) {
                let owners: Vec<_> = cells.iter().filter(|cell| holds(&cell.1, point)).collect();
                prop_assert!(owners.len() != 1 || !has_number(&system, point, owners[0].0));
            }
        }
    }
}
