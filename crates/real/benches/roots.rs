//! Root isolation on the classic families, and signs in a tower.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use ctd_poly::{Context, Field, Ring};

fn roots(criterion: &mut Criterion) {
    let ring = Ring::new(["y", "x"], Field::RATIONALS).unwrap();
    let wilkinson = (1..=300).map(|k| format!("(x - {k})")).collect::<String>() + " + 1";
    let dense: String =
        (0..=1000).map(|k: i64| format!("+ ({})*x^{k}", (k * k * k * 7919 + 13) % 2003 - 1001)).collect();
    let mut group = criterion.benchmark_group("roots");
    for (name, text) in
        [("wilkinson 300", &wilkinson[..]), ("mignotte 500", "x^500 - 2*(1000*x - 1)^2"), ("dense 1000", &dense)]
    {
        let p = ring.parse(text).unwrap();
        group.sample_size(10).bench_function(name, |b| b.iter(|| ctd_real::roots(&p, &Context::new()).unwrap()));
    }
    let [upper, lower, zero] =
        ["y^7 - 9*x*y + 1", "x^9 - 5*x^2 + 1", "(y^7 + 1)^2 - 81*x^2*y^2"].map(|p| ring.parse(p).unwrap());
    group.bench_function("signs in a tower", |b| {
        b.iter(|| {
            let cx = Context::new();
            let points = ctd_real::points(&[upper.clone(), lower.clone()], &cx).unwrap();
            points.into_iter().map(|mut point| point.sign_of(&zero, &cx).unwrap()).collect::<Vec<_>>()
        });
    });
}

criterion_group!(benches, roots);
criterion_main!(benches);
