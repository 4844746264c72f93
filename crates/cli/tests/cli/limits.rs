//! Large inputs that work, work that is stopped, and the files and pipes around it.

use std::time::{Duration, Instant};

use crate::shell::{Ran, Shell, files};

/// Three dense surfaces in four unknowns, with many parameters: far out of reach.
pub(crate) fn hopeless() -> Shell {
    let shell = Shell::new();
    let surface = |i| format!("(a{i}*x + b{i}*y + c{i}*z + d{i}*w + 1)^6 + (x - {i}*y + z*w)^3 + e{i}\n");
    shell.write("hard.poly", format!("unknowns: x, y, z, w\n{}", (1..4).map(surface).collect::<String>()));
    shell.write("answer", "earlier");
    shell
}

#[track_caller]
pub(crate) fn assert_stopped(shell: &Shell, ran: &Ran, status: i32, cause: &str) {
    assert!(ran.status == status && ran.out.is_empty(), "{ran:?}");
    assert!([cause, "in stage `", "hint: "].iter().all(|part| ran.err.contains(part)), "{}", ran.err);
    assert_eq!(shell.read("answer"), "earlier");
    assert!(files(&shell.0, ".tmp").is_empty());
}

/// Half a second, and as much again for a busy machine.
pub(crate) const GRACE: Duration = Duration::from_secs(1);

#[test]
fn a_time_limit_stops_the_work() {
    let shell = hopeless();
    for command in ["solve", "count", "triangularize", "canonical"] {
        let start = Instant::now();
        let ran = shell.run(&format!("{command} hard.poly --timeout 0.2 -o answer"));
        assert!(start.elapsed() < Duration::from_millis(200) + GRACE);
        assert_stopped(&shell, &ran, 3, "time limit");
    }
}

#[test]
fn a_time_limit_stops_a_wait_for_input() {
    let shell = hopeless();
    let mut child = shell.command("solve - --timeout 0.1").spawn().unwrap();
    let _open = child.stdin.take();
    assert_stopped(&shell, &child.wait_with_output().unwrap().into(), 3, "`read`");
}

#[test]
fn a_memory_limit_stops_the_work() {
    let shell = hopeless();
    assert_stopped(&shell, &shell.run("solve hard.poly --max-memory 20M --timeout 60 -o answer"), 3, "memory limit");
    assert_eq!(
        shell.answer("solve quadratic.poly --max-memory 1G --timeout 1e30"),
        shell.answer("solve quadratic.poly")
    );
}

#[cfg(unix)]
#[test]
fn an_output_file_is_replaced_through_its_link_and_keeps_its_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let shell = hopeless();
    let path = shell.0.join("answer");
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o600)).unwrap();
    symlink("answer", shell.0.join("link")).unwrap();
    assert_eq!(shell.answer("solve quadratic.poly -o link"), "");
    assert_eq!(shell.read("answer"), shell.answer("solve quadratic.poly"));
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let shell = hopeless();
    let path = shell.0.join("answer");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    assert_eq!((shell.run("solve quadratic.poly -o answer").status, &*shell.read("answer")), (2, "earlier"));
}

#[cfg(unix)]
#[test]
fn a_file_behind_standard_output_is_not_replaced() {
    let shell = hopeless();
    let log = std::fs::File::options().append(true).open(shell.0.join("answer")).unwrap();
    assert!(shell.command("set empty -e 1 -o /dev/stdout").stdout(log).status().unwrap().success());
    assert_eq!(shell.read("answer"), "earlieryes\n");
}

#[test]
fn only_a_saved_answer_may_pass_the_limit_on_size() {
    let (shell, padding) = (Shell::new(), " ".repeat(64 << 20));
    let long = shell.read("yes.verdict.json").replacen(',', &format!(",{padding}"), 1);
    assert_eq!(shell.pipe(&long, "show -").out, "yes\n");
    assert!(shell.pipe(&format!("x{padding}"), "solve -").err.contains("too large"));
}

#[test]
fn only_a_saved_answer_may_pass_the_limit_on_digits() {
    let (shell, long) = (Shell::new(), format!("x - 1{}", "0".repeat(1_000_000)));
    let saved = shell.answer("triangularize -e x=7 --format json").replace("x - 7", &long);
    assert_eq!(shell.pipe(&saved, "set empty -").status, 1);
    assert!(shell.pipe(&long, "set empty -").err.contains("too large"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    use std::io::Write;
    let shell = Shell::new();
    let mut child = shell.command("solve -").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"x = 1").unwrap();
    let ran = Ran::from(child.wait_with_output().unwrap());
    assert_eq!((ran.status, &*ran.err), (0, ""));
}

#[test]
fn many_variables_high_degrees_and_long_coefficients_work() {
    let shell = Shell::new();
    let staircase: String = (1..500).map(|i| format!("x{i} = x{} + 1\n", i + 1)).collect();
    let digits = "7".repeat(10_000);
    for (input, part) in [
        (staircase + "x500 = a", "x1 = a + 499"),
        ("x^100000 = a".into(), "x^100000"),
        (format!("a*x = {digits}"), &*digits),
    ] {
        for format in ["text", "json"] {
            let ran = shell.pipe(&input, &format!("solve - --parameters a --format {format}"));
            assert_eq!(ran.status, 0, "{}", ran.err);
            let shown = if format == "json" { shell.pipe(&ran.out, "show -").out } else { ran.out };
            assert!(shown.contains(part));
        }
    }
}
