//! Printing and reading back the decomposition of a general linear system.

use criterion::Criterion;
use ctd::{Context, Field, Piece, Ring, System};
use ctd_output::Answer;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (ring, cx) = (Ring::new("xyabcdefghi".chars(), Field::RATIONALS)?, Context::new());
    let equations = ["a*x + b*y - c", "d*x + e*y - f", "g*x + h*y - i"].map(|p| ring.parse(p));
    let system = System::new(ring, 9, Piece::new(equations.into_iter().collect::<Result<_, _>>()?, Vec::new()))?;
    let answer = Answer::decomposition(&system, &ctd::solve(&system, &cx)?, &cx)?;
    let json = answer.to_json(&cx)?;
    let mut criterion = Criterion::default().configure_from_args();
    criterion.bench_function("text", |b| b.iter(|| answer.to_text(&Default::default(), &Context::new())));
    criterion.bench_function("json", |b| b.iter(|| answer.to_json(&cx)));
    criterion.bench_function("reading", |b| b.iter(|| Answer::from_json(&json, &cx)));
    criterion.final_summary();
    Ok(())
}
