//! Difference, refinement and projection of surfaces that meet in special position.

use criterion::Criterion;
use ctd_constructible::ConstructibleSet;
use ctd_poly::Context;

fn operations(criterion: &mut Criterion) {
    let sets =
        ["V(x^2 + y^2 + z^2 - 1) \\ V(z)", "V(x*y - z) \\ V(x, y)", "V(x^2 - y^2*z)", "V(x + y + z - 1)"].map(|text| {
            let cx = Context::new();
            let (ring, pieces) =
                ctd_input::read_set(&format!("variables: x > y > z\n{text}"), &Default::default(), &cx).unwrap();
            ConstructibleSet::new(&ring, &pieces, &cx).unwrap()
        });
    criterion.bench_function("difference", |b| b.iter(|| sets[0].difference(&sets[2], &Context::new())));
    criterion.bench_function("refine", |b| b.iter(|| ConstructibleSet::refine(&sets, &Context::new())));
    criterion.bench_function("project", |b| b.iter(|| sets[2].project(2, &Context::new())));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    operations(&mut criterion);
    criterion.final_summary();
}
