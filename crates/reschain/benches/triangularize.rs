//! Triangular decomposition of a finite system, of a curve and of a configuration with many components.

use criterion::Criterion;
use ctd_poly::Context;

const SYSTEMS: [(&str, &str); 3] = [
    ("cubes", "x^3 + y + z + t - 1, x + y^3 + z + t - 1, x + y + z^3 + t - 1, x + y + z + t^3 - 1"),
    ("donati-traverso", "x^31 - x^6 - x - y, x^8 - z, x^10 - t"),
    ("minors", "a*e - b*d, a*f - c*d, b*f - c*e, d*h - e*g, d*i - f*g, e*i - f*h"),
];

fn triangularize(criterion: &mut Criterion) {
    for (name, text) in SYSTEMS {
        let system = ctd_input::read_system(text, &Default::default(), &Context::new()).unwrap();
        criterion.bench_function(name, |b| b.iter(|| ctd_reschain::triangularize(system.relations(), &Context::new())));
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    triangularize(&mut criterion);
    criterion.final_summary();
}
