//! The parametric answers against solving after specialization, and the examples of the paper and its slides.

use std::time::Duration;

use ctd::{BigRational, ConstructibleSet, Context, Error, Piece, Poly, RegularSystem, Ring, Solutions, System};
use ctd_poly::internal::prelude::*;
use ctd_reschain::internal::testing::{Inputs, grid, is_same_set};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn random_system(seed: u64) -> System {
    let mut inputs = Inputs::new(seed, 4).unwrap();
    let ring = Ring::new(["x", "y", "a", "b"], inputs.field()).unwrap();
    System::new(ring, [2, 2, 2, 1][inputs.below(4)], inputs.piece(3).unwrap()).unwrap()
}

/// The piece at values of the parameters, which come greatest first.
fn at(piece: &Piece, values: &[BigRational], cx: &Context) -> Piece {
    piece.map(|p| p.specialize(&values.iter().rev().cloned().enumerate().collect::<Vec<_>>(), cx)).unwrap()
}

/// Disjoint square-free chains for the solutions at the values, and their dimension.
fn fibre(system: &System, values: &[BigRational], cx: &Context) -> (Vec<RegularSystem>, Option<usize>) {
    let chains = ctd::triangularize(&at(system.relations(), values, cx), cx).unwrap();
    let dimension =
        chains.iter().map(|chain| system.ring().variable_count() - values.len() - chain.chain().height()).max();
    (chains, dimension)
}

fn assert_solves(system: &System) -> Result<(), TestCaseError> {
    let cx = Context::new();
    let answer = ctd::solve(system, &cx)?;
    for values in grid(system.parameter_count()) {
        let cells: Vec<_> =
            answer.cells().iter().filter(|cell| cell.region().contains(&values, &cx).unwrap()).collect();
        prop_assert_eq!(cells.len(), 1);
        let mut pieces = Vec::new();
        for chain in cells[0].chains().iter().map(|&i| &answer.chains()[i]) {
            prop_assert!(ctd::specializes_well(chain, &values, &cx)?);
            pieces.push(at(&chain.to_piece(), &values, &cx));
        }
        prop_assert!(is_same_set(&pieces, &[at(system.relations(), &values, &cx)], &cx)?);
        prop_assert_eq!(cells[0].dimension(), fibre(system, &values, &cx).1);
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn each_value_lies_in_one_cell_whose_chains_give_its_solutions(seed: u64) {
        assert_solves(&random_system(seed))?;
    }

    #[test]
    fn the_pctd_specializes_on_its_defining_sets_to_the_solutions(seed: u64) {
        let (cx, system) = (Context::new(), random_system(seed));
        let (chains, parameters) = (ctd::pctd(&system, &cx)?, system.ring().smallest(system.parameter_count()));
        let sets = chains.iter().map(|chain| ctd::defining_set(chain, &parameters, &cx)).collect::<Result<Vec<_>, _>>()?;
        for values in grid(system.parameter_count()) {
            let mut pieces = Vec::new();
            for (chain, set) in chains.iter().zip(&sets) {
                prop_assert_eq!(set.contains(&values, &cx)?, ctd::specializes_well(chain, &values, &cx)?);
                pieces.extend(set.contains(&values, &cx)?.then(|| at(&chain.to_piece(), &values, &cx)));
            }
            prop_assert!(is_same_set(&pieces, &[at(system.relations(), &values, &cx)], &cx)?);
        }
    }

    #[test]
    fn projection_discriminant_and_count_are_those_of_each_value(seed: u64) {
        let (cx, system) = (Context::new(), random_system(seed));
        let (projection, discriminant) = (ctd::project(&system, &cx)?, ctd::discriminant(&system, &cx)?);
        let counts = match ctd::count(&system, &cx) {
            Err(Error::Unsupported(_)) if system.ring().field().characteristic() > 0 => None,
            other => Some(other?),
        };
        for values in grid(system.parameter_count()) {
            let (chains, dimension) = fibre(&system, &values, &cx);
            prop_assert_eq!(projection.contains(&values, &cx)?, dimension.is_some());
            prop_assert_eq!(discriminant.contains(&values, &cx)?, dimension != Some(0));
            let degree = |chain: &RegularSystem| chain.chain().equations().map(Poly::main_degree).product::<u32>();
            let total = chains.iter().map(degree).sum::<u32>().into();
            let expected = if dimension > Some(0) { Solutions::Infinite } else { Solutions::Finite(total) };
            if let Some(counts) = &counts {
                let found = counts.iter().filter(|(_, set)| set.contains(&values, &cx).unwrap()).map(|cell| cell.0);
                prop_assert_eq!(found.collect::<Vec<_>>(), [expected]);
            }
        }
    }

    #[test]
    fn another_order_has_the_same_projection(seed: u64) {
        let (cx, system) = (Context::new(), random_system(seed));
        let reordered = ctd::project(&ctd::choose_order(&system, &cx)?, &cx)?;
        let solutions = ConstructibleSet::new(system.ring(), std::slice::from_ref(system.relations()), &cx)?;
        prop_assert!(solutions.project(system.parameter_count(), &cx)?.equals(&reordered, &cx)?);
    }
}

fn system(text: &str) -> System {
    ctd_input::read_system(text, &Default::default(), &Context::new()).unwrap()
}

fn assert_is(set: &ConstructibleSet, expected: &str) {
    let cx = Context::new();
    let names = set.ring().names().collect::<Vec<_>>().join(" > ");
    let (_, pieces) =
        ctd_input::read_set(&format!("variables: {names}\n{expected}"), &Default::default(), &cx).unwrap();
    assert!(is_same_set(&set.pieces(&cx).unwrap(), &pieces, &cx).unwrap(), "{:?} is not {expected}", set.pieces(&cx));
}

/// The solutions that the decomposition gives, above the cells of one dimension.
fn solutions(system: &System, dimension: usize) -> ConstructibleSet {
    let (cx, mut pieces) = (Context::new(), Vec::new());
    let answer = ctd::solve(system, &cx).unwrap();
    for cell in answer.cells().iter().filter(|cell| cell.dimension() == Some(dimension)) {
        for (region, &chain) in
            cell.region().pieces(&cx).unwrap().iter().flat_map(|r| cell.chains().iter().map(move |c| (r, c)))
        {
            let mut piece = answer.chains()[chain].to_piece();
            piece.equations.extend(region.equations.clone());
            piece.inequations.extend(region.inequations.clone());
            pieces.push(piece);
        }
    }
    ConstructibleSet::new(system.ring(), &pieces, &cx).unwrap()
}

#[test]
fn example_1_of_the_paper() {
    let system = system("unknowns: x > y\nparameters: u > v\nv*x*y + u*x^2 + x\nu*y^2 + x^2");
    assert_is(&solutions(&system, 1), "V(x, u)");
    assert_is(
        &solutions(&system, 0),
        "V(x, y) \\ V(u)\nor
         V(v*x*y + x - u^2*y^2, u^3*y^2 + v^2*y^2 + 2*v*y + 1) \\ V(u*(u^3 + v^2)*(v*y + 1))\nor
         V(v*x*y + x - u^2*y^2, 2*v*y + 1, u^3 + v^2) \\ V(v)",
    );
    let answer = ctd::solve(&system, &Context::new()).unwrap();
    assert_eq!(answer.cells().len(), 3);
    assert_is(answer.cells()[0].region(), "u*(u^3 + v^2) != 0");
}

#[test]
fn the_first_example_of_the_slides() {
    let (cx, system) = (Context::new(), system("unknowns: y > x\nparameters: u > v\nx^2 + y^2 - 1\nu*y - v*x"));
    assert_is(&solutions(&system, 0), "V(u*y - v*x, (u^2 + v^2)*x^2 - u^2) \\ V(u)\nor\nV(y^2 - 1, x, u) \\ V(v)");
    assert_is(&solutions(&system, 1), "V(y^2 + x^2 - 1, u, v)");
    assert_is(&ctd::discriminant(&system, &cx).unwrap(), "V(u^2 + v^2)");
    assert_is(&ctd::project(&system, &cx).unwrap(), "u^2 + v^2 != 0\nor\nV(u, v)");
}

#[test]
fn the_second_example_of_the_slides() {
    let system = system("unknowns: x > y\nparameters: s\ns - (y + 1)*x\ns - (x + 1)*y");
    assert_is(&solutions(&system, 0), "V(x + 1, y + 1, s)\nor\nV((y + 1)*x - s, y*(y + 1) - s) \\ V(y + 1)");
    let (cx, ring) = (Context::new(), system.ring());
    let chain =
        ctd::RegularChain::new(["(y + 1)*x - s", "y*(y + 1) - s"].map(|t| ring.parse(t).unwrap()), &cx).unwrap();
    assert_is(
        &ctd::defining_set(&RegularSystem::new(chain, &[], &cx).unwrap(), &ring.smallest(1), &cx).unwrap(),
        "s != 0",
    );
}

#[test]
fn the_quadratic_is_counted_and_described_as_by_hand() {
    let (cx, system) = (Context::new(), system("unknowns: x\nparameters: a > b > c\na*x^2 + b*x + c"));
    let counts = ctd::count(&system, &cx).unwrap();
    let numbers = [Solutions::Finite(2), Solutions::Finite(1), Solutions::Finite(0), Solutions::Infinite];
    let regions = ["a*(b^2 - 4*a*c) != 0", "V(b^2 - 4*a*c) \\ V(a)\nor\nV(a) \\ V(b)", "V(a, b) \\ V(c)", "V(a, b, c)"];
    assert!(counts.iter().map(|cell| cell.0).eq(numbers));
    counts.iter().zip(regions).for_each(|((_, set), region)| assert_is(set, region));
    assert_eq!(counts[1].1.pieces(&cx).unwrap().len(), 2);
    let relations = |piece: &Piece| piece.polynomials().count();
    assert_eq!(
        ctd::project(&system, &cx).unwrap().pieces(&cx).unwrap().iter().map(relations).collect::<Vec<_>>(),
        [1, 2, 3]
    );
}

/// The coefficients are long enough to be replaced by new parameters. They vanish at points of the grid.
#[test]
fn long_coefficients_are_put_back() {
    let system = system(
        "unknowns: x\nparameters: a > b > c
        (a^3 + b^3 + c^3 + a*b*c + a^2*b - a)*x^2 + (a^2*b^2 + b^2*c^2 - a^2*c^2 + a^3 + b^3 + c^3)*x +
        a^4 + b^3*c + c^4 + a*b^2 + c - a",
    );
    assert_solves(&system).unwrap();
    let cx = Context::new();
    let counts = ctd::count(&system, &cx).unwrap();
    for values in grid(3) {
        let p = &at(system.relations(), &values, &cx).equations[0];
        let roots = p.square_free(&cx).unwrap().factors().iter().map(|(f, _)| u64::from(f.main_degree())).sum();
        let found = counts.iter().filter(|(_, set)| set.contains(&values, &cx).unwrap()).map(|cell| cell.0);
        assert!(found.eq([if p.is_zero() { Solutions::Infinite } else { Solutions::Finite(roots) }]));
    }
}

/// Two solutions share `y` at the roots of a polynomial of degree 18, which bases do not notice.
#[test]
fn two_quartics_always_meet_in_finitely_many_points() {
    let system = system(
        "unknowns: x > y\nparameters: a
        3*x^4 - x^3*y + 5*x^2*y^2 + 2*x*y^3 - 7*y^4 + x^3 - 4*x*y^2 + 2*y^2 - x + 6*y + a
        x^4 + 4*x^3*y - 2*x*y^3 + 3*y^4 - 5*x^2*y + y^3 + 7*x^2 - 3*x*y + 2*x - 8",
    );
    assert!(ctd::discriminant(&system, &Context::new()).unwrap().is_empty());
}

#[test]
fn the_general_quintic_has_every_number_of_roots() {
    let (cx, system) =
        (Context::new(), system("unknowns: x\nparameters: a > b > c > d > e\nx^5 + a*x^4 + b*x^3 + c*x^2 + d*x + e"));
    let counts = ctd::count(&system, &cx).unwrap();
    assert!(counts.iter().map(|cell| cell.0).eq([5, 4, 3, 2, 1].map(Solutions::Finite)));
    // (x^2 - 1)*(x^2 - 4)*x, x^2*(x^2 - 1)*(x - 2), x*(x^2 - 1)^2, x^3*(x - 1)^2 and (x + 1)^5
    let values = [[0, -5, 0, 4, 0], [-2, -1, 2, 0, 0], [0, -2, 0, 1, 0], [-2, 1, 0, 0, 0], [5, 10, 10, 5, 1]];
    for (place, values) in values.into_iter().enumerate() {
        let values = values.map(|value| BigRational::from_integer(value.into()));
        assert!(counts.iter().map(|(_, set)| set.contains(&values, &cx).unwrap()).eq((0..5).map(|i| i == place)));
    }
}

/// The leading monomials would need a basis for each of the 2^20 sets of vanishing parameters.
#[test]
fn many_small_bases_give_way_to_chains() {
    let unknowns = (0..20).map(|i| format!("x{i}")).collect::<Vec<_>>().join(" > ");
    let equations: String = (0..20).map(|i| format!("a{i}*x{i}\n")).collect();
    let (cx, system) = (Context::new(), system(&format!("unknowns: {unknowns}\n{equations}")));
    assert_eq!(ctd::project(&system, &cx).unwrap().pieces(&cx).unwrap(), [Piece::default()]);
}

#[test]
fn a_power_has_the_roots_of_its_base() {
    let cx = Context::new();
    let [base, power] = [1, 10].map(|k| ctd::count(&system(&format!("unknowns: x\n(x^3 + a*x^2 + b*x + c)^{k}")), &cx));
    let (base, power) = (base.unwrap(), power.unwrap());
    assert!(power.iter().map(|cell| cell.0).eq([3, 2, 1].map(Solutions::Finite)));
    assert!(base.iter().zip(&power).all(|(a, b)| a.1.equals(&b.1, &cx).unwrap()));
}

/// With a new parameter for the square, the first equation would be inseparable.
#[test]
fn a_refusal_of_the_general_system_is_not_final() {
    let system = system(
        "unknowns: x > y\ncharacteristic: 2\nx^2 + (a + b + c + d + a*b + 1)^2
        (a*b + c*d + a + b^2 + c + 1)*y + a*d + b*c + c^2 + d^3 + a + 1
        (a*c + b*d + a^2 + d + c + b)*y + a^3 + b^2*c + d*a*b + c + d + 1",
    );
    let numbers: Vec<_> = ctd::count(&system, &Context::new()).unwrap().into_iter().map(|cell| cell.0).collect();
    assert_eq!(numbers[..2], [Solutions::Finite(1), Solutions::Finite(0)]);
}

#[test]
fn a_missing_part_of_a_system_is_ordinary_input() {
    let (cx, ring) = (Context::new(), Ring::new(["x", "a"], ctd::Field::RATIONALS).unwrap());
    let dimensions = |parameters, equations: &[&str]| {
        let relations = Piece::new(equations.iter().map(|p| ring.parse(p).unwrap()).collect(), vec![]);
        let answer = ctd::solve(&System::new(ring.clone(), parameters, relations).unwrap(), &cx).unwrap();
        answer.cells().iter().map(ctd::Cell::dimension).collect::<Vec<_>>()
    };
    assert_eq!(dimensions(0, &["x - a"]), [Some(1)]);
    assert_eq!(dimensions(2, &["x - a"]), [Some(0), None]);
    assert_eq!(dimensions(1, &[]), [Some(1)]);
    assert_eq!(dimensions(1, &["x", "x - 1"]), [None]);
}

#[test]
fn a_stopped_computation_leaves_the_library_usable() {
    let (system, cancelled) = (system("unknowns: x\na*x - 1"), Context::new());
    cancelled.cancel();
    assert_eq!(ctd::solve(&system, &cancelled).err(), Some(Error::Cancelled));
    assert_eq!(ctd::solve(&system, &Context::new().with_timeout(Duration::ZERO)).err(), Some(Error::TimedOut));
    assert_eq!(ctd::solve(&system, &Context::new()).unwrap().cells().len(), 2);
}
