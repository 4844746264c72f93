//! Work under a budget stops soon after it, and at the same point on any number of threads.
//!
//! The meter cannot be its own witness, and a clock is no witness on a busy machine. So work is seen by the memory
//! that it asks for, of which arithmetic that goes uncounted would ask just as much. This is the only test of its
//! process, so that all of it is this test's.

use std::alloc::System as Allocator;

use ctd::{Context, Error, System};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static COUNTED: &StatsAlloc<Allocator> = &INSTRUMENTED_SYSTEM;

const CONICS: &str = "unknowns: x > y
    a1*x^2 + b1*x*y + c1*y^2 + d1*x + e1*y + f1
    a2*x^2 + b2*x*y + c2*y^2 + d2*x + e2*y + f2";

/// Whether counting ends within the budget, the work that it reports, and the bytes that it asks for.
fn count(system: &System, budget: u64, threads: usize) -> (bool, u64, usize) {
    let (cx, region) = (Context::new().with_threads(threads).with_budget(budget), Region::new(COUNTED));
    let result = ctd::count(system, &cx).map(drop);
    assert!(matches!(result, Ok(()) | Err(Error::OverBudget)));
    (result.is_ok(), cx.work(), region.change().bytes_allocated)
}

#[test]
fn a_budget_ends_the_work_on_two_conics_at_one_point() {
    let read = |text: &str| ctd_input::read_system(text, &Default::default(), &Context::new()).unwrap();

    // With the leading terms apart, the work ends: one unit less is too little, on any number of threads.
    let easy = read(&format!("{CONICS}\n a1 = 1\n b1 = 0\n a2 = 0\n b2 != 0\n c1 = 0\n d1 = 0"));
    let (_, needed, bytes) = count(&easy, u64::MAX, 1);
    for threads in [1, 2] {
        assert!(matches!(count(&easy, needed, threads), (true, work, _) if work == needed));
        assert!(matches!(count(&easy, needed - 1, threads), (false, work, _) if work == needed - 1));
    }

    let (general, rate) = (read(CONICS), bytes as f64 / needed as f64);
    for budget in [3_000_000, 30_000_000, 300_000_000] {
        let [one, two] = [1, 2].map(|threads| count(&general, budget, threads));
        assert_eq!((one.0, one.1), (two.0, two.1));
        assert!(one.1 <= budget && one.2.max(two.2) as f64 <= 4.0 * rate * budget as f64, "{one:?} {two:?} {rate}");
    }
}
