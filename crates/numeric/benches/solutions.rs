//! Chains that are hard in different ways: by degree, condition, clusters and digits.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use ctd_poly::{Context, Field, Ring};

fn solutions(criterion: &mut Criterion) {
    let ring = Ring::new(["y", "x"], Field::RATIONALS).unwrap();
    let wilkinson = (1..=100).map(|k| format!("(x - {k})")).collect::<String>() + " + 1";
    let mut group = criterion.benchmark_group("solutions");
    for (name, chain, digits) in [
        ("degree 300", ["y - x^7 - x", "x^300 - x - 1"], 15),
        ("wilkinson 100", ["y", &wilkinson], 15),
        ("mignotte 100", ["y", "x^100 - 2*(1000*x - 1)^2"], 15),
        ("tower 10 by 10", ["y^10 - x*y - 1", "x^10 - 2"], 15),
        ("3000 digits", ["y", "x^30 - x - 1"], 3000),
    ] {
        let chains = [chain.map(|text| ring.parse(text).unwrap()).to_vec()];
        let solve = || ctd_numeric::solutions(&chains, 0..2, digits, &Context::new()).unwrap();
        group.sample_size(10).bench_function(name, |b| b.iter(solve));
    }
}

criterion_group!(benches, solutions);
criterion_main!(benches);
