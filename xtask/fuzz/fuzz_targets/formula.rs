//! A text is refused with a report, or gives a formula. A real system is the formula of its relations.

#![no_main]

use ctd_input::{Options, decode, is_real, read_formula, read_real_system};
use ctd_poly::{BigRational, Context};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (options, cx) = (Options::default(), Context::new());
    let Ok(text) = decode(bytes) else { return };
    is_real(&text, &cx).err().inspect(ctd_fuzz::check_report);
    let formula = read_formula(&text, &options, &cx).inspect_err(ctd_fuzz::check_report);
    let system = read_real_system(&text, &options, &cx).inspect_err(ctd_fuzz::check_report);
    let (Ok(statement), Ok(system)) = (formula, system) else { return };
    // The rings differ if a keyword of formulas is a name in the system.
    let is_cheap = system.relations().polynomials().all(|p| ctd_fuzz::is_small(p) && p.total_degree() < 1000);
    if statement.ring() == system.ring() && is_cheap {
        for step in 0..3 {
            let value = |v: usize| BigRational::from_integer((((v + 1) * step % 5) as i32 - 1).into());
            let point: Vec<_> = (0..system.ring().variable_count()).map(value).collect();
            assert_eq!(statement.formula().holds(&point, &cx), system.relations().contains(&point, &cx));
        }
    }
});
