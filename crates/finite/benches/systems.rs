//! Systems that are hard in different ways: by their count, by solutions at infinity, and by symmetry.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use ctd_poly::{Context, Field, Poly, Ring};

fn systems(criterion: &mut Criterion) {
    let ring = Ring::new(["a", "b", "c", "d", "e"], Field::RATIONALS).unwrap();
    let sum = |k: u32| format!("2*(a^{k} - b^{k} + c^{k} - d^{k} + e^{k}) - 1");
    let general = |k: u32| format!("(a + {k}*b - 3*c + 1)^2 + (b - {k}*d + 7*e)^2 - (c + {k}^2*e - a)*(d - {k}^3)");
    let symmetric = ["a^6 + b + c - 1", "a + b^6 + c - 1", "a + b + c^6 - 1", "d", "e"];
    let mut group = criterion.benchmark_group("chains");
    for (name, texts) in [
        ("five quadrics", (1..6).map(general).collect::<Vec<_>>()),
        ("reimer 5", (2..7).map(sum).collect()),
        ("symmetric", symmetric.map(String::from).to_vec()),
    ] {
        let equations: Vec<Poly> = texts.iter().map(|text| ring.parse(text).unwrap()).collect();
        let solve = || ctd_finite::chains(&equations, 5, &Context::new()).unwrap();
        group.sample_size(10).bench_function(name, |b| b.iter(solve));
    }
}

criterion_group!(benches, systems);
criterion_main!(benches);
