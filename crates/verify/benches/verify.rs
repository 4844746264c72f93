//! Both verifiers on the solver's own answers.

use criterion::Criterion;
use ctd_poly::Context;
use ctd_verify::{Method, verify_count, verify_set};

const DONATI_TRAVERSO: &str = "unknowns: x > y > z > t \n x^31 - x^6 - x - y \n x^8 - z \n x^10 - t";
const TWO_CONICS: &str = "unknowns: x > y \n parameters: u > v \n v*x*y + u*x^2 + x \n u*y^2 + x^2";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut criterion, cx) = (Criterion::default().sample_size(10).configure_from_args(), Context::new());
    let pieces = |systems: &[ctd::RegularSystem]| systems.iter().map(|system| system.to_piece()).collect::<Vec<_>>();
    let curve = ctd_input::read_system(DONATI_TRAVERSO, &Default::default(), &cx)?;
    let (solutions, chains) = ([curve.relations().clone()], pieces(&ctd::triangularize(curve.relations(), &cx)?));
    let conics = ctd_input::read_system(TWO_CONICS, &Default::default(), &cx)?;
    let mut cells = Vec::new();
    for (number, region) in ctd::count(&conics, &cx)? {
        cells.push((number, pieces(&region.systems(&cx)?)));
    }
    for method in [Method::Difference, Method::Groebner] {
        criterion.bench_function(&format!("donati-traverso/{method:?}"), |b| {
            b.iter(|| verify_set(curve.ring(), &solutions, &chains, method, &Context::new()));
        });
        criterion.bench_function(&format!("count/{method:?}"), |b| {
            b.iter(|| verify_count(&conics, &cells, method, &Context::new()));
        });
    }
    criterion.final_summary();
    Ok(())
}
