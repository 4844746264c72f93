//! A list of triangular sets is refused with a report, or is recognized as one, and prints and reads back.
#![no_main]

use ctd_input::internal::lists_chains;
use ctd_input::read_chains;
use ctd_poly::{Context, Field, Poly, Ring};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for names in [["x", "y", "e"], ["x", "y", "x1"]] {
        let (ring, cx) = (Ring::new(names, Field::RATIONALS).unwrap(), Context::new());
        let Ok(chains) = read_chains(text, &ring, &cx).inspect_err(ctd_fuzz::check_report) else { continue };
        assert!(lists_chains(text) || chains.is_empty());
        if chains.iter().flatten().all(ctd_fuzz::is_small) {
            let list = |items: Vec<String>| format!("[{}]", items.join(", "));
            let chain = |chain: &Vec<Poly>| list(chain.iter().map(|p| ring.display(p).to_string()).collect());
            assert_eq!(read_chains(&list(chains.iter().map(chain).collect()), &ring, &cx).unwrap(), chains);
        }
    }
});
