//! Large bases, a change of order, and the tiny operations of which a canonical form makes thousands.
#![allow(missing_docs)]

#[path = "../tests/systems/mod.rs"]
mod systems;

use criterion::{Criterion, criterion_group, criterion_main};
use ctd_ideal::{Ideal, MonomialOrder, groebner_basis};
use ctd_poly::{Context, Field, Ring};
use systems::{cyclic, katsura};

fn large(criterion: &mut Criterion) {
    let (cx, mut group) = (Context::new(), criterion.benchmark_group("basis"));
    group.sample_size(10);
    for (name, generators, order) in [
        ("cyclic-6", cyclic(6, Field::RATIONALS), MonomialOrder::Grevlex),
        ("katsura-8", katsura(8, Field::RATIONALS), MonomialOrder::Grevlex),
        ("katsura-8 modulo 32003", katsura(8, Field::new(32003).unwrap()), MonomialOrder::Grevlex),
        ("katsura-6 in lex", katsura(6, Field::RATIONALS), MonomialOrder::Lex),
    ] {
        group.bench_function(name, |bencher| bencher.iter(|| groebner_basis(&generators, &order, &cx).unwrap()));
    }
}

fn tiny(criterion: &mut Criterion) {
    let (cx, ring) = (Context::new(), Ring::new(["x", "a", "b", "c"], Field::RATIONALS).unwrap());
    let ideal = |texts: [&str; 2]| Ideal::new(ring.field(), &texts.map(|text| ring.parse(text).unwrap()), &cx).unwrap();
    let (double_root, plane) = (ideal(["a*x^2 + b*x + c", "2*a*x + b"]), ideal(["x - 1", "a - c"]));
    let initial = [ring.parse("a").unwrap()];
    criterion.bench_function("saturation", |bencher| bencher.iter(|| double_root.saturate(&initial, &cx).unwrap()));
    criterion.bench_function("intersection", |bencher| bencher.iter(|| double_root.intersection(&plane, &cx).unwrap()));
}

criterion_group!(benches, large, tiny);
criterion_main!(benches);
