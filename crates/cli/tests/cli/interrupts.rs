//! Ctrl-C, as a signal and from a terminal.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::time::Instant;

use signal_hook::consts::SIGINT;

use crate::limits::{GRACE, assert_stopped, hopeless};
use crate::shell::{CTD, Ran};

/// The tests may have been started with the signal ignored. A handler, unlike that, is not inherited.
pub(crate) fn stop_ignoring() {
    signal_hook::flag::register_conditional_default(SIGINT, Arc::new(true.into())).unwrap();
}

/// The first line of the trace comes once the handler is in place.
fn interrupt(child: &mut Child) {
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
}

#[test]
fn ctrl_c_stops_the_work() {
    stop_ignoring();
    let shell = hopeless();
    let mut child = shell.command("solve hard.poly --timeout 60 -v -o answer").spawn().unwrap();
    interrupt(&mut child);
    let start = Instant::now();
    let ran = child.wait_with_output().unwrap().into();
    assert!(start.elapsed() < GRACE);
    assert_stopped(&shell, &ran, 130, "interrupted");
}

#[test]
fn ctrl_c_on_a_terminal_stops_the_loop_of_a_shell() {
    stop_ignoring();
    let (shell, (mut terminal, device)) = (hopeless(), pty_process::blocking::open().unwrap());
    let script = r#"for f in hard quadratic; do "$0" solve $f.poly --timeout 60 -v -o answer; done"#;
    let bash = pty_process::blocking::Command::new("bash").args(["-c", script, CTD]).current_dir(&shell.0);
    let mut bash = bash.spawn(device).unwrap();
    terminal.read_exact(&mut [0]).unwrap();
    terminal.write_all(b"\x03").unwrap();
    let mut screen = Vec::new();
    // On Linux the end of a terminal is an error.
    let _ = terminal.read_to_end(&mut screen);
    assert!(!bash.wait().unwrap().success());
    assert!(String::from_utf8_lossy(&screen).contains("interrupted in stage"));
    assert_eq!(shell.read("answer"), "earlier");
}

#[test]
fn an_ignored_ctrl_c_stays_ignored() {
    let (shell, mut sh) = (hopeless(), Command::new("sh"));
    sh.args(["-c", r#"trap '' INT; exec "$0" solve hard.poly --timeout 1 -v -o answer"#, CTD]).current_dir(&shell.0);
    let mut child = sh.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    interrupt(&mut child);
    assert_stopped(&shell, &Ran::from(child.wait_with_output().unwrap()), 3, "time limit");
}
