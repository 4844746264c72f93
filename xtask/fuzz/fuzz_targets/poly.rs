//! A file is refused with a report, or gives a system that is its own set, and that prints and reads back.
#![no_main]

use ctd_input::internal::{read_map, read_polynomials};
use ctd_input::{Options, decode, read_set, read_system};
use ctd_poly::Context;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (options, cx) = (Options::default(), Context::new());
    let Ok(text) = decode(bytes) else { return };
    read_map(&text, &options, &cx).err().inspect(ctd_fuzz::check_report);
    read_polynomials(&text, &options, &cx).err().inspect(ctd_fuzz::check_report);
    let set = read_set(&text, &options, &cx).inspect_err(ctd_fuzz::check_report);
    let Ok(system) = read_system(&text, &options, &cx).inspect_err(ctd_fuzz::check_report) else { return };
    let (ring, relations) = (system.ring(), system.relations());
    assert_eq!(set.unwrap(), (ring.clone(), vec![relations.clone()]));
    if relations.polynomials().all(ctd_fuzz::is_small) {
        let names = ring.names().collect::<Vec<_>>().join(" > ");
        let mut printed = format!("variables: {names}\ncharacteristic: {}\n", ring.field().characteristic());
        for (polys, sign) in [(&relations.equations, "="), (&relations.inequations, "!=")] {
            printed.extend(polys.iter().map(|p| format!("{} {sign} 0\n", ring.display(p))));
        }
        let again = read_system(&printed, &options, &cx).unwrap();
        assert_eq!((again.ring(), again.relations()), (ring, relations));
    }
});
