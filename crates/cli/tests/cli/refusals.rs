//! Bad input gets status 2, its cause and its place, and no answer.

use crate::shell::Shell;

#[track_caller]
fn check(shell: &Shell, input: &str, arguments: &str, cause: &str) {
    let ran = shell.pipe(input, arguments);
    assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(cause), "{arguments}: {ran:?}");
    assert!(ran.err.len() < 600, "{}", ran.err);
}

#[test]
fn a_fault_is_underlined() {
    let shell = Shell::new();
    shell.write("bad.poly", "unknowns: x\nx^2 ? 1\n");
    check(&shell, "", "solve bad.poly", "bad.poly:2:5: ");
    check(&shell, "", "solve bad.poly", " 2 | x^2 ? 1\n   |     ^\n");
    check(&shell, "", "solve -e x+ -e y", "-e:1:");
    check(&shell, &format!("```json\n{}```", shell.read("planes.set.json")), "set empty -", "holds JSON");
    check(&shell, "[[x, y], [x +]]", "verify planes.poly -", "<stdin>:1:14: ");
}

#[test]
fn wrong_usage_is_named() {
    let shell = Shell::new();
    for (arguments, cause) in [
        ("solve", "-e"),
        ("solve absent.poly", "cannot read absent.poly"),
        ("solve quadratic.poly -e x", "in place of a file"),
        ("solve -", "empty"),
        ("solve example.ctd.json", "JSON"),
        ("show quadratic.poly", "not a JSON answer"),
        ("set union - -", "only once"),
        ("set union sphere.poly", "two sets"),
        ("set refine", "one set or more"),
        ("set union sphere.poly example.poly", "only the second has u, v"),
        ("set complement quadratic.count.json", "not a set"),
        ("verify quadratic.poly example.ctd.json", "the variables differ"),
        ("verify example.poly example.ctd.json --parameters u", "the parameters are"),
        ("solve -e x --characteristic 6", "prime"),
        ("solve -e x/7 --characteristic 7", "7"),
        ("canonical modular.poly", "characteristic"),
        ("set closure modular.poly", "characteristic"),
        ("solve modular.poly --canonical", "characteristic"),
        ("solve quadratic.poly --at a=1", "b, c"),
        ("solve quadratic.poly --at a=1,b=1,c=1,x=1", "`x`"),
        ("solve quadratic.poly --digits 5", "--at"),
        ("solve quadratic.poly --let d=1", "--let:1:1: there is no variable `d`"),
        ("solve quadratic.poly --let a=b", "rational"),
        ("solve quadratic.poly --let a=1 --at a=1,b=1,c=1", "`a`"),
        ("solve modular.poly --let a=1/0", "division by zero"),
        ("factor -e x -e y", "one polynomial, and was given 2"),
        ("factor -e 1/x", "denominator"),
        ("factor -e x!=0", "inequation"),
        ("factor example.ctd.json", "not a resultant"),
        ("resultant -e x", "two polynomials"),
        ("resultant -e x -e y", "--eliminate"),
        ("resultant -e x -e y --eliminate z", "`z`"),
        ("set image -e x^2=t", "write a map as"),
        ("set image -e x=t -e x=s", "two values"),
        ("set image -e x=1/a --let a=0", "denominator"),
        ("set image -e x=t planes.poly", "planes.poly: the map has the variable `t`"),
        ("set image -e u=x modular.poly", "characteristics"),
        ("set preimage -e x=t", "a map and a set"),
        ("set preimage -e x=t planes.poly", "no coordinate `y`"),
        ("solve quadratic.poly --threads 0", "--threads"),
        ("solve quadratic.poly --timeout soon", "seconds"),
        ("solve quadratic.poly --max-memory much", "size"),
        ("solve quadratic.poly -o absent/answer", "cannot write"),
        ("solve absent.poly -o absent/", "cannot write"),
    ] {
        check(&shell, "", arguments, cause);
    }
}

#[test]
fn a_damaged_answer_is_refused_with_its_place() {
    let shell = Shell::new();
    let good = r#"{"version": 1, "kind": "ctd", "unknowns": ["x"], "parameters": ["a"],
"chains": [{"equations": ["x - a"], "inequations": []}],
"cells": [{"region": [{"equations": [], "inequations": []}], "chains": [0], "dimension": 0}]}"#;
    assert_eq!(shell.pipe(good, "show -").status, 0);
    for (part, damaged, cause) in [
        ("\"version\": 1", "\"version\": 2", "version 2"),
        ("\"ctd\"", "\"other\"", ":1:24: expected one of the kinds"),
        ("[\"a\"]", "[\"x\"]", "twice"),
        ("[\"a\"]", "[\"a b\"]", "name"),
        ("x - a", "x - b", ":2:32: "),
        ("[0]", "[1]", ":3:73: expected an index below 1"),
        ("\"equations\": []", "\"equations\": [\"x\"]", ":3:"),
        (", \"dimension\": 0", "", "lacks the key `dimension`"),
        ("0}]}", "0}]", "ends too soon"),
        ("\"x - a\"", "é", ":2:27: this is not valid JSON"),
    ] {
        check(&shell, &good.replace(part, damaged), "show -", cause);
    }
}

#[test]
fn what_is_past_the_limits_is_refused_briefly() {
    let shell = Shell::new();
    let deep = |open: &str, close: &str| format!("{}1{}", open.repeat(200_000), close.repeat(200_000));
    check(&shell, &deep("(", ")"), "solve -", "deep");
    check(&shell, &deep("[", "]"), "verify planes.poly -", "deep");
    check(&shell, &deep("{\"a\":", "}"), "show -", "deep");
    check(&shell, &deep("[", "]"), "show -", "deep");
    check(&shell, &format!("<INTPS>{}</INTPS>", deep("<a>", "</a>")), "solve -", "deep");
    check(&shell, "(x+y+z+1)^100000", "solve -", "too large");
    check(&shell, "x = 9^9^9^9", "solve -", "<stdin>:1:");
    check(&shell, "\u{7f}ELF\u{2}\u{1}\u{1}\0\0\0\0", "solve -", "binary");
}
