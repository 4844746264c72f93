//! The paper's example, and one small claim for each kind of fault.

use std::time::Duration;

use ctd_poly::{Context, Error, Field, Piece, Ring, System};
use ctd_verify::Solutions::{Finite, Infinite};
use ctd_verify::{Cell, Method, Solutions, Verdict, quasi_component};
use ctd_verify::{verify_closure, verify_count, verify_ctd, verify_set};

use crate::by_both;

fn system(text: &str) -> System {
    ctd_input::read_system(text, &Default::default(), &Context::new()).unwrap()
}

/// Pieces written `p, q ! h, k | r`.
fn pieces(ring: &Ring, text: &str) -> Vec<Piece> {
    let list = |text: &str| text.split(',').filter(|p| !p.trim().is_empty()).map(|p| ring.parse(p).unwrap()).collect();
    let piece = |(equations, inequations)| Piece::new(list(equations), list(inequations));
    text.split('|').map(|text| piece(text.split_once('!').unwrap_or((text, "")))).collect()
}

fn assert_same_set(ring: &Ring, a: &[Piece], b: &[Piece]) {
    assert!(by_both(|method, cx| verify_set(ring, a, b, method, cx))[0].holds(), "{a:?} is not {b:?}");
}

/// Both methods name this fault, on exactly these points.
fn assert_fault(verdicts: [Verdict; 2], ring: &Ring, reason: &str, points: &str) {
    for verdict in verdicts {
        let refutation = verdict.refutation().unwrap();
        assert!(refutation.reason().contains(reason), "{refutation:?}");
        assert_same_set(ring, &[refutation.missing(), refutation.extra()].concat(), &pieces(ring, points));
    }
}

#[test]
fn the_two_decompositions_of_donati_traverso_are_the_system() {
    let system = system("unknowns: x > y > z > t \n x^31 - x^6 - x - y \n x^8 - z \n x^10 - t");
    let (ring, solutions) = (system.ring(), [system.relations().clone()]);
    let first = pieces(
        ring,
        "(t^4 - t)*x - t*y - z^2, t^3*y^2 + 2*t^2*z^2*y + (-t^6 + 2*t^3 + t - 1)*z^4, z^5 - t^4 ! t^4 - t |\
         x^2 - z^4, y + t^2*z^2, z^5 - t, t^3 - 1 | x, y, z, t",
    );
    let second = pieces(
        ring,
        "(t^4 - t)*x - t*y - z^2, t*z*y^2 + 2*z^3*y - t^8 + 2*t^5 + t^3 - t^2, z^5 - t^4 ! z*(t^4 - t) |\
         z*x^2 - t, t*y + z^2, z^5 - t, t^3 - 1 ! t*z | x, y, z, t",
    );
    assert_same_set(ring, &first, &second);
    assert_same_set(ring, &solutions, &first);
    assert_same_set(ring, &solutions, &second);
    let verdicts = by_both(|method, cx| verify_set(ring, &solutions, &first[..2], method, cx));
    assert!(verdicts.iter().all(|verdict| verdict.refutation().unwrap().point().is_some()));
    assert_fault(verdicts, ring, "misses solutions", "x, y, z, t");
}

#[test]
fn closures_tell_limit_points_from_components() {
    let ring = Ring::new(["x", "y", "z"], Field::RATIONALS).unwrap();
    let check = |system: &str, claim: &str| {
        by_both(|method, cx| verify_closure(&ring, &pieces(&ring, system), &pieces(&ring, claim), method, cx))
    };
    // The cone over a conic, whose chain also vanishes on a plane that is not in its closure.
    assert!(check("x*z - y^2", "x*z - y^2 ! z")[0].holds());
    assert!(check("x*z - y^2 ! x", "x*z - y^2")[0].holds());
    assert!(check("x*z - y, y^2 - z, x*y - 1", "x*z - y, y^2 - z ! z")[0].holds());
    assert_fault(check("x*z - y, y^2 - z", "x*z - y, y^2 - z ! z"), &ring, "misses", "y, z");
}

#[test]
fn a_bare_set_loses_the_zeros_of_its_initials() {
    let ring = Ring::new(["x", "y"], Field::RATIONALS).unwrap();
    let claim = [quasi_component(pieces(&ring, "y*x - y, y^2 - y, 0").remove(0).equations)];
    assert_same_set(&ring, &claim, &pieces(&ring, "x - 1, y - 1"));
}

fn check_ctd(system: &System, chains: &str, cells: &[(&str, &[usize], Option<usize>)]) -> [Verdict; 2] {
    let ring = system.ring();
    let cells: Vec<_> = cells.iter().map(|cell| Cell::new(pieces(ring, cell.0), cell.1.to_vec(), cell.2)).collect();
    by_both(|method, cx| verify_ctd(system, &pieces(ring, chains), &cells, method, cx))
}

#[test]
fn each_fault_of_a_comprehensive_decomposition_is_named() {
    let line = system("unknowns: x \n parameters: a > b \n a*x - b");
    let (generic, free, none) = (("! a", &[0][..], Some(0)), ("a, b", &[1][..], Some(1)), ("a ! b", &[][..], None));
    let check =
        |chains, cells: &[_], reason, at| assert_fault(check_ctd(&line, chains, cells), line.ring(), reason, at);
    for chains in ["a*x - b ! a | a, b", "a*x - b | "] {
        assert!(check_ctd(&line, chains, &[generic, free, none])[0].holds());
    }
    check("a*x - b | ", &[generic, free], "no cell", "a ! b");
    check("a*x - b | ", &[generic, free, ("a", &[], None)], "cells 2 and 3 overlap", "a, b");
    check("a*x - b | ", &[("! a | a ! b", &[0], Some(0)), free], "initial", "a ! b");
    check("a*x - b, b | ", &[generic, free, none], "parameters alone", "! a, b");
    check("a*x - b, x | ", &[generic, free, none], "two equations for x", "! a");
    check("a*x - b ! x | ", &[generic, free, none], "an inequation", "b ! a");
    check("a*x - b | ! x", &[generic, free, none], "misses", "x, a, b");
    check("a*x - b | ", &[generic, free, ("a ! b", &[1], Some(1))], "no solutions", "a ! b");
    check("a*x - b | ", &[generic, ("a, b", &[1], Some(0)), none], "dimension 1, not 0", "a, b");
}

#[test]
fn an_initial_may_vanish_on_a_chain_but_not_on_a_component() {
    let curve = system("unknowns: x > y > z \n parameters: a \n (y - z)*x - 1 \n y^2 - a*z^2");
    let chain = "(y - z)*x - 1, y^2 - a*z^2";
    assert_fault(check_ctd(&curve, chain, &[("", &[0], Some(1))]), curve.ring(), "zero divisor", "a - 1");
    let cross = system("unknowns: x > y \n parameters: a \n y*x - y*a");
    let verdicts = check_ctd(&cross, "y*x - y*a", &[("", &[0], Some(1))]);
    assert_fault(verdicts, cross.ring(), "let an initial vanish", "y");
    assert!(check_ctd(&cross, "y*x - y*a ! y | y", &[("", &[0, 1], Some(1))])[0].holds());
}

fn check_count(system: &System, cells: &[(Solutions, &str)]) -> [Verdict; 2] {
    let cells: Vec<_> = cells.iter().map(|cell| (cell.0, pieces(system.ring(), cell.1))).collect();
    by_both(|method, cx| verify_count(system, &cells, method, cx))
}

#[test]
fn a_quadratic_has_the_known_numbers_of_roots() {
    let quadratic = system("unknowns: x \n a*x^2 + b*x + c");
    let rest = [(Finite(0), "a, b ! c"), (Infinite, "a, b, c")];
    let right = [(Finite(2), "! a, b^2 - 4*a*c"), (Finite(1), "b^2 - 4*a*c ! a | a ! b")];
    assert!(check_count(&quadratic, &[right, rest].concat())[0].holds());
    let wrong = [(Finite(2), "! a"), (Finite(1), "a ! b")];
    assert_fault(check_count(&quadratic, &[wrong, rest].concat()), quadratic.ring(), "1, not 2", "b^2 - 4*a*c ! a");
}

#[test]
fn inseparable_equations_are_counted() {
    let square = system("unknowns: x \n characteristic: 2 \n (x^2 - a)*(x - b)");
    assert!(check_count(&square, &[(Finite(2), "! b^2 - a"), (Finite(1), "b^2 - a")])[0].holds());
    assert_fault(check_count(&square, &[(Finite(2), "")]), square.ring(), "1, not 2", "b^2 - a");
}

#[test]
fn a_malformed_claim_or_a_stop_is_an_error() {
    let system = system("unknowns: x \n x - a");
    let (ring, relations) = (system.ring(), [system.relations().clone()]);
    for method in [Method::Difference, Method::Groebner] {
        for cell in [Cell::new(pieces(ring, ""), vec![1], Some(0)), Cell::new(pieces(ring, "x"), vec![0], Some(0))] {
            assert!(matches!(
                verify_ctd(&system, &relations, &[cell], method, &Context::new()),
                Err(Error::Invalid(_))
            ));
        }
        let foreign = verify_set(&ring.smallest(1), &relations, &[], method, &Context::new());
        assert!(matches!(foreign, Err(Error::Invalid(_))));
        let late = Context::new().with_timeout(Duration::ZERO);
        assert_eq!(verify_set(ring, &relations, &[], method, &late), Err(Error::TimedOut));
        assert_eq!(verify_count(&system, &[], method, &late), Err(Error::TimedOut));
    }
}
