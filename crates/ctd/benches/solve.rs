//! The decomposition and the count of a linear system, of a robot arm and of two quadratics.

use criterion::Criterion;
use ctd::Context;

const SYSTEMS: [(&str, &str); 3] = [
    ("linear", "unknowns: x, y\na*x + b*y - c, d*x + e*y - f, g*x + h*y - i"),
    ("arm", "parameters: x, y, l\nc + l*(c*d - s*t) - x, s + l*(s*d + c*t) - y, c^2 + s^2 - 1, d^2 + t^2 - 1"),
    ("quadratics", "unknowns: x\na*x^2 + b*x + c, d*x^2 + e*x + f"),
];

fn questions(criterion: &mut Criterion) {
    for (name, text) in SYSTEMS {
        let system = ctd_input::read_system(text, &Default::default(), &Context::new()).unwrap();
        criterion.bench_function(&format!("solve/{name}"), |b| b.iter(|| ctd::solve(&system, &Context::new())));
        criterion.bench_function(&format!("count/{name}"), |b| b.iter(|| ctd::count(&system, &Context::new())));
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    questions(&mut criterion);
    criterion.final_summary();
}
