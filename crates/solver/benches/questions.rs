//! The whole way from a text to a printed answer, on a system so small that the way itself is the cost.

use criterion::Criterion;
use ctd_solver::{Problem, Result};

fn main() -> Result<()> {
    let text = "unknowns: x; a*x^2 + b*x + c = 0";
    let answer = text.parse::<Problem>()?.solve()?;
    let mut criterion = Criterion::default().configure_from_args();
    criterion.bench_function("solve", |b| b.iter(|| text.parse::<Problem>()?.solve().map(|cases| cases.to_string())));
    criterion.bench_function("at", |b| b.iter(|| answer.at([("a", 1), ("b", 0), ("c", -2)])));
    criterion.final_summary();
    Ok(())
}
