//! What a terminal shows: the generic case early, the progress, and the start of a long answer.

use std::io::{Read, Write};
use std::process::Child;

use pty_process::Size;
use pty_process::blocking::{Command, Pty, open};

use crate::interrupts::stop_ignoring;
use crate::parts::lopsided;
use crate::shell::{CTD, Shell};

fn start(shell: &Shell, arguments: &str, rows: u16) -> (Pty, Child) {
    let (terminal, device) = open().unwrap();
    terminal.resize(Size::new(rows, 100)).unwrap();
    let command = Command::new(CTD).args(arguments.split(' ')).current_dir(&shell.0);
    (terminal, command.env("NO_COLOR", "1").env("TERM", "xterm").spawn(device).unwrap())
}

/// What is written up to these words, or else to the end.
fn read_until(terminal: &mut Pty, words: &str) -> String {
    let (mut screen, mut byte) = (Vec::new(), [0]);
    // On Linux the end of a terminal is an error.
    while !screen.ends_with(words.as_bytes()) && terminal.read_exact(&mut byte).is_ok() {
        screen.extend(byte);
    }
    String::from_utf8(screen).unwrap().replace("\r\n", "\n")
}

#[test]
fn the_generic_case_shows_during_the_work_and_ctrl_c_keeps_it() {
    stop_ignoring();
    let shell = lopsided();
    let (mut terminal, mut child) = start(&shell, "solve lopsided.poly --timeout 60", 24);
    let early = read_until(&mut terminal, "Working on the rest");
    assert!(early.contains("Case 1: t != 0") && early.ends_with("Working on the rest"), "{early}");
    let progress = read_until(&mut terminal, " pending");
    assert!(progress.contains("case done") || progress.contains("cases done"), "{progress}");
    terminal.write_all(b"\x03").unwrap();
    let late = read_until(&mut terminal, "\0");
    assert!(!child.wait().unwrap().success());
    let (_, after_erasing) = late.split_once("\x1b[J").unwrap();
    for words in ["Case 1: ", "This answer is partial", "interrupted in stage", "ctd resume"] {
        assert!(after_erasing.contains(words), "{late}");
    }
}

#[test]
fn a_long_answer_shows_its_first_cases_unless_all_is_asked_for() {
    let (shell, system) = (Shell::new(), "solve -e a*x -e b*y -e c*z -e d*w --unknowns x,y,z,w");
    let shown = |arguments: &str| {
        let (mut terminal, mut child) = start(&shell, arguments, 6);
        let screen = read_until(&mut terminal, "\0");
        assert!(child.wait().unwrap().success());
        screen
    };
    let (short, whole) = (shown(system), shell.answer(system));
    assert!(short.contains("Case 2 of 16") && !short.contains("Case 16 of"), "{short}");
    assert!(short.contains("of 16 cases") && short.contains("For all of it"), "{short}");
    assert!(shown(&format!("{system} -o -")).ends_with(&whole));
}
