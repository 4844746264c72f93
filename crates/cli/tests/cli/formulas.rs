//! `eliminate`, real sets and `smt`.

use std::io::{BufRead, BufReader, Write};

use crate::shell::{Shell, repository};

/// Asserts that the text and the JSON of an elimination are the expected set.
#[track_caller]
fn eliminates(shell: &Shell, formula: &str, expected: &str) {
    shell.write("expected", expected);
    for format in ["text", "json"] {
        let found = shell.pipe(formula, &format!("eliminate - --format {format}"));
        let verdict = shell.pipe(&found.out, "set equal - expected");
        assert_eq!(verdict.out, "yes\n", "{formula}: {found:?}, {verdict:?}");
    }
}

#[test]
fn an_elimination_reads_back_as_its_set() {
    let shell = Shell::new();
    for (formula, expected) in [
        ("forall x: x^2 + p*x + q > 0", "p^2 < 4*q"),
        ("exists x, y: x^2 + y^2 = 1 and x + y >= s", "s <= 0 or s^2 <= 2"),
        ("(exists x: x^2 = a) and not forall x: x > a implies x >= b", "0 <= a < b"),
        (
            "(declare-const a Real) (assert (exists ((x Real)) (and (> x 0) (= (/ 1 x) (ite (> a 1) a (- a))))))",
            "a > 1 or a < 0",
        ),
        ("exists x: a*x = b", "variables: a, b\na != 0\nor\nb = 0"),
        ("forall x: exists y: x*y = a or x = b", "a*b = 0"),
        ("characteristic: 2\nexists x: x^2 = a and x^2 = 1 + b", "characteristic: 2\na + b = 1"),
        ("exists x: x^2 < 0", "false"),
        ("exists x: x^2 = -1", "true"),
    ] {
        eliminates(&shell, formula, expected);
    }
    let open = shell.pipe("(declare-const a Real) (assert (> (/ 1 a) 0))", "eliminate -");
    assert!(open.status == 2 && open.err.contains("division by zero"), "{open:?}");
}

#[test]
fn a_point_above_which_a_polynomial_vanishes_is_not_lost() {
    let Some(root) = repository() else { return };
    let (shell, script) =
        (Shell::new(), std::fs::read(root.join("benches-data/qe/cubic-not-well-oriented.smt2")).unwrap());
    shell.write("cubic.smt2", script);
    let answer = shell.answer("eliminate cubic.smt2 --format json");
    for (values, status) in [("b=-1,c=0,d=0", 0), ("b=0,c=0,d=0", 1), ("b=-2,c=1,d=0", 1), ("b=1,c=1,d=-1", 0)] {
        assert_eq!(shell.pipe(&answer, &format!("show - --at {values}")).status, status, "{values}");
    }
}

#[test]
fn a_sentence_comes_with_the_values_that_show_it() {
    let shell = Shell::new();
    for (sentence, start) in [
        ("exists x, y: x^2 = 2 and x*y = 1 and y < 0", "true\n# witness: x = -sqrt(2), y = -sqrt(2)/2\n"),
        ("forall x: exists y: (x - 3)^2*y > 1", "false\n# counterexample: x = 3\n"),
        ("forall x: x^2 + 1 != 0", "false\n# counterexample: x^2 + 1 = 0\n"),
        ("forall x: exists y: y^2 = x", "true\n"),
    ] {
        let ran = shell.pipe(sentence, "eliminate -");
        assert!(ran.status == 0 && ran.out.starts_with(start), "{ran:?}");
    }
}

#[test]
fn real_sets_obey_the_laws_of_sets() {
    let shell = Shell::new();
    shell.write("a", "variables: x, y\nx^2 + y^2 <= 2");
    shell.write("b", "variables: y, x\nx*y = 1");
    for command in
        ["union a b -o all", "intersection a b -o both", "difference a b -o only.json", "complement a -o out"]
    {
        shell.answer(&format!("set {command}"));
    }
    shell.write("points", "variables: x, y\nx = y\ny^2 = 1");
    assert_eq!(shell.answer("set equal both points"), "yes\n");
    assert_eq!(shell.pipe(&shell.answer("set union only.json both"), "set equal - a").out, "yes\n");
    assert_eq!(shell.pipe(&shell.answer("set intersection out a"), "set empty -").out, "yes\n");
    assert_eq!(shell.answer("set subset b all"), "yes\n");
    let verdict = shell.json("set subset a only.json");
    assert!(
        verdict["domain"] == "real" && verdict["point"]["values"]["x"] == verdict["point"]["values"]["y"],
        "{verdict}"
    );
}

#[test]
fn a_script_in_a_pipe_gets_each_reply_before_its_next_command() {
    let shell = Shell::new();
    let mut child = shell.command("smt").spawn().unwrap();
    let (mut input, mut replies) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (command, reply) in [
        ("(set-option :print-success true)", "success"),
        ("(declare-const x Real)", "success"),
        ("(assert (= (* 4 x x) 1 (* (- 2) x)))", "success"),
        ("(check-sat)", "sat"),
        ("(get-value (x))", "((x (- (/ 1.0 2.0))))"),
    ] {
        input.write_all(command.as_bytes()).unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), reply);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
    let stopped = shell.pipe("(check-sat) (get-info :reason-unknown)", "smt - --timeout 1e-9");
    assert_eq!((stopped.status, &*stopped.out), (0, "unknown\n(:reason-unknown timeout)\n"));
}
