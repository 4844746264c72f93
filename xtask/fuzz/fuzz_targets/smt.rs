//! A script runs with no failure of the library, and its assertions are refused with a report or give a formula.

#![no_main]

use ctd_poly::Context;
use ctd_smt::{Outcome, read_assertions, run};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = || Context::new().with_threads(1).with_budget(20_000_000);
    assert_ne!(run(bytes, std::io::sink(), limits).unwrap(), Outcome::Failed);
    if let Ok(text) = std::str::from_utf8(bytes) {
        read_assertions(text, &Context::new()).err().inspect(ctd_fuzz::check_report);
    }
});
