//! Levels of random sets, and minimal primes of published systems.

use criterion::Criterion;
use ctd_canonical::{Ideal, levels, minimal_primes};
use ctd_input::{Options, read_set};
use ctd_poly::Context;

macro_rules! inputs {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../benches-data/", $name, ".poly")))),*].map(|(name, text)| {
            (name, read_set(text, &Options::default(), &Context::new()).unwrap())
        })
    };
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (name, (ring, pieces)) in inputs!("sets/segments-05-in-3", "sets/segments-10-in-4", "sets/segments-30-in-4") {
        criterion.bench_function(name, |b| b.iter(|| levels(&ring, &pieces, &Context::new()).unwrap()));
    }
    for (name, (ring, pieces)) in inputs!("verify2007/caprasse", "verify2007/gerdt") {
        let ideal = Ideal::new(ring.field(), &pieces[0].equations, &Context::new()).unwrap();
        criterion.bench_function(name, |b| b.iter(|| minimal_primes(&ideal, &Context::new()).unwrap()));
    }
    criterion.final_summary();
}
