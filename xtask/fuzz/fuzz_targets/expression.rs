//! An expression is refused with a report, or gives a polynomial that prints and reads back.
#![no_main]

use ctd_poly::{Context, Field, Ring};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for characteristic in [0, 7] {
        let ring = Ring::new(["x", "y", "e", "a[1]", "β₂"], Field::new(characteristic).unwrap()).unwrap();
        match ring.parse(text) {
            Ok(p) if ctd_fuzz::is_small(&p) => assert_eq!(ring.parse(&ring.display(&p).to_string()).unwrap(), p),
            Ok(_) => {}
            Err(error) => ctd_fuzz::check_report(&error),
        }
        if let Err(error) = ctd_input::read_values(text, &ring, &Context::new()) {
            ctd_fuzz::check_report(&error);
        }
    }
});
