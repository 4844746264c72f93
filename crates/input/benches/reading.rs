//! Reading speed on expanded and on factored systems.
#![allow(missing_docs)]

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ctd_input::{Options, read_system};
use ctd_poly::Context;

/// About 10 MB of relations, each a sum of 50 terms.
fn system(term: impl Fn([usize; 4]) -> String) -> String {
    let mut text = String::new();
    for i in 1_usize.. {
        text += &term([i * 7919 % 100_003, i % 20, i / 20 % 20, i % 7 + 1]);
        text += if i % 50 == 0 { "\n" } else { " + " };
        if i % 50 == 0 && text.len() > 10_000_000 {
            break;
        }
    }
    text
}

fn reading(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("read_system");
    for (name, text) in [
        ("expanded", system(|[c, x, y, e]| format!("{c}*x{x}^{e}*y{y}"))),
        ("fractions", system(|[c, x, y, e]| format!("{c}/{e}*x{x}*y{y}"))),
        ("factored", system(|[c, x, y, e]| format!("(x{x} - {c})*(y{y} + {e})"))),
    ] {
        group.sample_size(10).throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(name, |b| b.iter(|| read_system(&text, &Options::default(), &Context::new()).unwrap()));
    }
}

criterion_group!(benches, reading);
criterion_main!(benches);
