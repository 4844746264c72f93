//! Each way by itself against the definition: at every point of a grid, its answer is that of the specialized system.

use ctd_ideal::{Ideal, MonomialOrder, groebner_basis};
use ctd_poly::internal::Policy;
use ctd_poly::{BigRational, Piece, Poly, Ring};
use ctd_reschain::internal::testing::{Inputs, grid, holders, is_same_set};

use super::*;
use crate::cells::Above;
use crate::{Solutions, specializes_well};

const QUESTIONS: [Question; 6] = [
    Question::Chains,
    Question::Number,
    Question::Existence,
    Question::Finiteness,
    Question::Basis(false),
    Question::Basis(true),
];

fn system(inputs: &Inputs, relations: Piece) -> System {
    System::new(Ring::new(["x", "y", "a", "b"], inputs.field()).unwrap(), 2, relations).unwrap()
}

fn any_system(seed: u64) -> System {
    let mut inputs = Inputs::new(seed, 4).unwrap();
    let relations = inputs.piece(3).unwrap();
    system(&inputs, relations)
}

/// Equations with these monomials in `x` and `y`, and small coefficients in the parameters.
fn shaped(seed: u64, equations: usize, monomials: &[&str]) -> System {
    let (mut inputs, cx) = (Inputs::new(seed, 2).unwrap(), Context::new());
    let ring = system(&inputs, Piece::default()).ring().clone();
    let mut equation = |_| {
        monomials.iter().fold(Poly::zero(ring.field()), |sum, monomial| {
            let c = ["0", "0", "1", "1", "-1", "2", "a", "b", "a - 1", "a + b"][inputs.below(10)];
            &sum + &ring.parse(c).unwrap().mul(&ring.parse(monomial).unwrap(), &cx).unwrap()
        })
    };
    let equations = (0..equations).map(&mut equation).collect();
    System::new(ring, 2, Piece::new(equations, Vec::new())).unwrap()
}

/// The reduced basis of the equations, saturated by the inequations.
fn basis(piece: &Piece, system: &System, order: &MonomialOrder, cx: &Context) -> Vec<Poly> {
    let ideal = Ideal::new(system.ring().field(), &piece.equations, cx).unwrap();
    groebner_basis(ideal.saturate(&piece.inequations, cx).unwrap().basis(), order, cx).unwrap()
}

fn assert_right_at(point: &[BigRational], cells: &Cells, problem: Problem<'_>, cx: &Context) {
    let (system, values) = (problem.system, point.iter().cloned().enumerate().collect::<Vec<_>>());
    let at = |piece: &Piece| piece.map(|p| p.specialize(&values, cx)).unwrap();
    let holding = cells.cells.iter().filter(|cell| holders(&cell.region.stored(), point, cx).unwrap() > 0);
    let (own, relations): (Vec<_>, _) = (holding.map(|cell| &cell.above).collect(), at(system.relations()));
    if holders(&cells.unsolved, point, cx).unwrap() > 0 {
        return assert!(own.is_empty() && problem.depth.is_some(), "{system:?} at {point:?}");
    }
    let expected = basis(&relations, system, &MonomialOrder::Grevlex, cx);
    let dimension = Ideal::new(system.ring().field(), &expected, cx).unwrap().dimension(4, cx).unwrap().map(|d| d - 2);
    let is_right = match (problem.question, &own[..]) {
        (Question::Existence, [] | [Above::Listed]) => own.is_empty() == dimension.is_none(),
        (Question::Finiteness, [] | [Above::Listed]) => own.is_empty() == (dimension == Some(0)),
        (_, [Above::Number(number)]) => {
            let plain = System::new(system.ring().clone(), 2, relations).unwrap();
            let plain = Descent::default().cells(Method::Chains, Problem::new(&plain, Question::Number), cx);
            plain.map_or(*number != Solutions::Infinite, |plain| plain.cells[0].above == Above::Number(*number))
        }
        (_, [Above::Chains(chains)]) => {
            let falling: Vec<_> = point.iter().rev().cloned().collect();
            let pieces: Vec<Piece> = chains.iter().map(|chain| at(&chain.to_piece())).collect();
            chains.iter().all(|chain| specializes_well(chain, &falling, cx).unwrap())
                && is_same_set(&pieces, &[relations], cx).unwrap()
        }
        (Question::Basis(lex), [Above::Basis(found, claimed)]) => {
            let order = if lex { MonomialOrder::Lex } else { MonomialOrder::Grevlex };
            let (found, expected) = (at(&Piece::new(found.clone(), Vec::new())), basis(&relations, system, &order, cx));
            let leads: Vec<_> = found.equations.iter().filter_map(|g| order.leading_term(g)).collect();
            let mut tops = expected.iter().filter_map(|g| order.leading_term(g));
            tops.all(|top| leads.iter().any(|lead| lead.exponents().all(|(v, e)| e <= top.exponent(v))))
                && basis(&found, system, &order, cx) == expected
                && *claimed == dimension
        }
        _ => false,
    };
    assert!(is_right, "{:?} of {system:?} at {point:?}: {own:?}", problem.question);
}

/// Checks a way on the systems of so many seeds, and returns how often it applied.
fn check(
    seeds: u64,
    system: impl Fn(u64) -> System,
    questions: &[Question],
    way: impl Fn(Problem<'_>, &Context) -> Result<Cells>,
) -> u64 {
    let applies = |&seed: &u64| {
        let (system, cx) = (system(seed), Context::new().with_threads(1));
        let problem = Problem::new(&system, questions[seed as usize % questions.len()]);
        let cells = match way(problem, &cx) {
            Err(Error::Unsupported(_)) => return false,
            other => other.unwrap().grouped(),
        };
        let problem = Problem { depth: (!cells.unsolved.is_empty()).then_some(0), ..problem };
        grid(2).iter().for_each(|point| assert_right_at(point, &cells, problem, &cx));
        assert!(cells.unsolved.iter().all(|piece| piece.equations.iter().any(|p| !p.is_zero())), "{system:?}");
        true
    };
    (0..seeds).filter(applies).count() as u64
}

#[test]
fn bases_on_charts_and_on_conditions_are_right() {
    assert_eq!(check(120, any_system, &QUESTIONS[2..], bases::cells), 120);
    assert_eq!(check(120, any_system, &QUESTIONS[2..], conditions::cells), 120);
}

#[test]
fn bases_above_strata_and_hermites_minors_are_right() {
    let way = |problem: Problem<'_>, _: &Context| {
        // With no work for proofs, no special stratum is left to chains.
        Descent::default().cells(
            Method::Algebra,
            problem,
            &Context::of_policy(Policy { proof_work: 0, ..Policy::default() }),
        )
    };
    assert!(check(150, any_system, &QUESTIONS[1..], way) > 130);
    assert!(check(40, |seed| shaped(seed, 2, &["x^2", "x*y", "y^2", "y", "1"]), &[Question::Number], way) > 20);
}

#[test]
fn the_generic_case_by_chains_and_by_traces_is_right() {
    let by_chains = |problem: Problem<'_>, cx: &Context| generic::by_chains(Problem { depth: Some(0), ..problem }, cx);
    let roughly = |problem: Problem<'_>, _: &Context| by_chains(problem, &Context::of_policy(Policy::lowered()));
    assert!(check(120, any_system, &QUESTIONS[..4], by_chains) > 110);
    assert!(check(120, any_system, &QUESTIONS[..4], roughly) > 110);
    let by_traces = |problem: Problem<'_>, cx: &Context| Generic::default().cells(problem, cx);
    assert!(check(120, any_system, &QUESTIONS, by_traces) > 80);
    assert!(check(60, |seed| shaped(seed, 2, &["x^2", "x*y", "y^2", "x", "1"]), &QUESTIONS[..2], by_traces) > 20);
}

#[test]
fn a_combination_of_equations_is_dropped() {
    for seed in 0..100 {
        let (cx, given) = (Context::new(), shaped(seed, 3, &["x^2", "x*y", "y", "1"]));
        let mut relations = given.relations().clone();
        let [f, g, h] = &relations.equations[..] else { panic!("there are three") };
        relations.equations.insert(seed as usize % 4, &(f - &g.scale(&2.into())) + &h.scale(&(seed % 2).into()));
        let system = System::new(given.ring().clone(), 2, relations).unwrap();
        let lean = redundant::without_redundant(&system, &cx).unwrap().unwrap();
        let basis = |system: &System| basis(system.relations(), system, &MonomialOrder::Grevlex, &cx);
        assert!(lean.relations().equations.len() <= 3 && basis(&lean) == basis(&given), "{system:?}");
    }
}

#[test]
fn minors_solve_linear_systems() {
    assert_eq!(
        check(150, |seed| shaped(seed, 1 + seed as usize / 6 % 3, &["x", "y", "1"]), &QUESTIONS, linear::cells),
        150
    );
}

#[test]
fn subresultants_solve_two_quadratic_equations() {
    let monomials = ["x^2", "x^2*y", "x*y", "x", "y^2", "y", "1"];
    assert!(check(120, |seed| shaped(seed, 2, &monomials), &[Question::Chains], quadratic::cells) > 60);
}

#[test]
fn subresultants_solve_equations_in_one_unknown() {
    let system = |seed: u64| {
        let given = shaped(seed, 2 + seed as usize % 2, &["y^3", "y^2", "y", "1"][seed as usize / 2 % 2..]);
        let line = given.ring().parse("2*x - y^2 + a").unwrap();
        let equations = [&given.relations().equations[..], &[line]].concat();
        System::new(given.ring().clone(), 2, Piece::new(equations, Vec::new())).unwrap()
    };
    assert!(check(90, system, &[Question::Chains], gcd::cells) > 45);
}

/// Random systems in one parameter get a second, by which they are scaled or moved.
#[test]
fn slices_are_spread_along_their_orbits() {
    let system = |seed: u64| {
        let (given, cx) = (any_system(seed), Context::new());
        let (ring, mut inputs) = (given.ring(), Inputs::new(seed, 1).unwrap());
        let (t, rates) = (Poly::variable(ring.field(), 0), [1, 2, 3].map(|v| (v, inputs.below(4) as i32 - 1)));
        let orbit = |p: &Poly| {
            rates.iter().try_fold(p.coefficient(0, 0), |p, &(v, rate)| {
                let (own, power) = (Poly::variable(ring.field(), v), t.pow(rate.unsigned_abs(), &cx)?);
                match rate {
                    _ if seed.is_multiple_of(3) => p.substitute(v, &(&own + &t.scale(&rate.into())), &cx),
                    ..0 => p.substitute(v, &own.mul(&power, &cx)?, &cx),
                    _ => p.substitute_fraction(v, &own, &power, &cx),
                }
            })
        };
        System::new(ring.clone(), 2, given.relations().map(orbit).unwrap()).unwrap()
    };
    let way = |problem: Problem<'_>, cx: &Context| {
        Slices::new(problem, |_| 0, cx)?.ok_or(Error::Unsupported("no symmetry".into()))?.cells(problem, cx)
    };
    assert!(check(150, system, &QUESTIONS[..2], way) > 80);
}

#[test]
fn the_powers_of_one_unknown_count_the_solutions() {
    let mut counted = 0;
    for seed in 0..40 {
        let system = shaped(seed, 2, [&["x", "y^2", "y", "1"][..], &["x^2", "x*y", "y^2", "1"]][seed as usize % 2]);
        // Every algebra is large then, and no special stratum is left to chains.
        let cx = Context::of_policy(Policy { many_points: 0, proof_work: 0, ..Policy::default() });
        let way = |problem: Problem<'_>, _: &Context| Descent::default().cells(Method::Algebra, problem, &cx);
        counted += check(1, |_| system.clone(), &[Question::Number], way);
    }
    assert!(counted > 25);
}

#[test]
fn subresultants_count_the_roots_of_one_equation() {
    let mut compared = 0;
    for seed in 0..100 {
        let (cx, mut inputs) = (Context::new(), Inputs::new(seed, 2).unwrap());
        let coefficients: Vec<Poly> = (0..2 + seed % 3).map(|_| inputs.poly().unwrap()).collect();
        let relations =
            Piece::new(vec![Poly::from_dense(inputs.field(), 2, &coefficients)], inputs.piece(0).unwrap().inequations);
        let system = System::new(Ring::new(["x", "a", "b"], inputs.field()).unwrap(), 2, relations).unwrap();
        let problem = Problem::new(&system, Question::Number);
        let Ok(own) = roots::cells(problem, &cx).map(Cells::grouped) else { continue };
        let by_chains = Descent::default().cells(Method::Chains, problem, &cx).unwrap().grouped();
        assert!(
            own.cells.iter().map(|cell| &cell.above).eq(by_chains.cells.iter().map(|cell| &cell.above)),
            "{system:?}"
        );
        for (a, b) in own.cells.iter().zip(&by_chains.cells) {
            let [a, b] = [a, b].map(|cell| cell.region.clone().into_set(&problem.parameters(), &cx).unwrap());
            assert!(a.equals(&b, &cx).unwrap(), "{system:?}");
        }
        compared += 1;
    }
    assert!(compared > 50);
}

#[test]
fn a_change_of_parameters_is_undone() {
    let texts = [
        ["x^2 + y^2 - a", "(x - 1)^2 + y^2 - b^2"],
        ["x^2 + 2*a*x + y - b", "y^2 - 1"],
        ["a*x + y^2 - 1", "b*x + y^2 - y"],
        ["a*x^2 + x + b", "y*x - 1"],
        ["x*y - a^2 - b", "x + y - b"],
    ];
    let system = |seed: u64| {
        let ring = Ring::new(["x", "y", "a", "b"], ctd_poly::Field::RATIONALS).unwrap();
        let equations = texts[seed as usize / QUESTIONS.len()].iter().map(|text| ring.parse(text).unwrap()).collect();
        System::new(ring, 2, Piece::new(equations, Vec::new())).unwrap()
    };
    for depth in [None, Some(0), Some(1)] {
        let way = |problem: Problem<'_>, cx: &Context| pivots::cells(Problem { depth, ..problem }, cx);
        assert!(check(30, system, &QUESTIONS, way) >= 15);
    }
}
