//! The library after `fork()`. This is the only test of its process, so that no other is at work at that moment.
#![cfg(unix)]

use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use ctd::Context;

#[test]
fn a_forked_child_solves_with_a_new_context_and_with_an_old_one() {
    let text = include_str!("../../../benches-data/ctd2007/gen-lin-syst-3-3.poly");
    let (old, new) = (Context::new().with_threads(2), || Context::new().with_threads(2));
    let system = ctd_input::read_system(text, &Default::default(), &old).unwrap();
    let cells = |cx: &Context| ctd::solve(&system, cx).map_or(0, |answer| answer.cells().len() as u8);
    let expected = [cells(&old), cells(&new())];
    let (mut parent, mut child) = UnixStream::pair().unwrap();
    if let fork::Fork::Child = fork::fork().unwrap() {
        let _ = child.write_all(&[cells(&old), cells(&new())]);
        std::process::exit(0);
    }
    let mut found = [0; 2];
    parent.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
    parent.read_exact(&mut found).expect("the child hangs");
    assert!(found == expected && found[0] > 1);
}
