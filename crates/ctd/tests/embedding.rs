//! The library as a guest: on a small stack, inside a host's pool, and given wrong arguments.

use std::sync::{Arc, Barrier, mpsc};
use std::time::Duration;

use ctd::{BigRational, Context, Error, Field, Piece, Poly, RegularChain, Ring, System};

fn read(text: &str) -> System {
    ctd_input::read_system(text, &Default::default(), &Context::new()).unwrap()
}

/// `x1^2 = a`, and each further variable equals the one before it.
fn long_chain(length: usize) -> System {
    let names = (0..length).rev().map(|v| format!("x{v}"));
    let ring = Ring::new(names, Field::RATIONALS).unwrap();
    let x = |v| Poly::variable(Field::RATIONALS, v);
    let equations = (1..length).map(|v| &x(v) - &x(v - 1)).chain([ring.parse("x0^2 - x0").unwrap()]).collect();
    System::new(ring, 0, Piece::new(equations, vec![])).unwrap()
}

fn on_a_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap()
}

#[test]
fn a_long_chain_is_solved_on_a_small_stack() {
    let heights = on_a_small_stack(|| {
        let answer = ctd::solve(&long_chain(1500), &Context::new().with_threads(1)).unwrap();
        answer.chains().iter().map(|system| system.chain().height()).collect::<Vec<_>>()
    });
    assert_eq!(heights, [1500, 1500]);
}

/// The product of all variables is a zero divisor, which shows only after recurring through each of its initials.
#[test]
fn regularizing_through_9002_variables_needs_no_large_stack() {
    let parts = on_a_small_stack(|| {
        let (cx, ring) = (Context::new(), Ring::new(["x"], Field::RATIONALS).unwrap());
        let chain = RegularChain::new([ring.parse("x^2 - x").unwrap()], &cx).unwrap();
        let product = Poly::from_terms(ring.field(), [(vec![1; 9002], ctd::Int::ONE)]).unwrap();
        let parts = ctd::RegularSystem::new(chain, &[], &cx).unwrap().regularize(&product, &cx).unwrap();
        parts.into_iter().map(|(_, regularity)| regularity).collect::<Vec<_>>()
    });
    assert!(parts.len() == 2 && parts.contains(&ctd::Regularity::Zero) && parts.contains(&ctd::Regularity::Regular));
}

#[test]
fn a_solve_in_a_hosts_pool_neither_needs_its_threads_nor_runs_its_jobs() {
    let host = rayon::ThreadPoolBuilder::new().num_threads(2).stack_size(256 << 10).build().unwrap();
    let (busy, (release, released)) = (Arc::new(Barrier::new(2)), mpsc::channel::<()>());
    let other = busy.clone();
    host.spawn(move || {
        other.wait();
        let _ = released.recv();
    });
    busy.wait();
    let (ran, has_run) = mpsc::channel();
    let (cells, jobs) = host.install(move || {
        rayon::spawn(move || _ = ran.send(()));
        let system = read(include_str!("../../../benches-data/ctd2007/gen-lin-syst-3-3.poly"));
        let cells = ctd::solve(&system, &Context::new().with_timeout(Duration::from_secs(600))).unwrap().cells().len();
        (cells, has_run.try_iter().count())
    });
    drop(release);
    assert!(cells > 1 && jobs == 0, "{cells} cells, {jobs} jobs");
}

#[test]
fn specializing_needs_one_value_for_each_parameter() {
    let (cx, system) = (Context::new(), read("unknowns: x\n a*x^2 + b*x + c"));
    let ones = |count| vec![BigRational::from_integer(1.into()); count];
    for chain in [&ctd::solve(&system, &cx).unwrap().chains()[0], &ctd::pctd(&system, &cx).unwrap()[0]] {
        assert_eq!(ctd::specializes_well(chain, &ones(3), &cx), Ok(true));
        for count in [1, 5] {
            assert!(matches!(ctd::specializes_well(chain, &ones(count), &cx), Err(Error::Invalid(_))));
        }
    }
}
