//! `ctd groebner`, and the check of its answers.

use serde_json::json;

use crate::shell::Shell;

#[test]
fn without_parameters_the_basis_is_the_reduced_one() {
    let shell = Shell::new();
    for (arguments, basis) in [
        ("-e x-y^2 -e y^3-2", json!(["y^2 - x", "x*y - 2", "x^2 - 2*y"])),
        ("-e x-y^2 -e y^3-2 --monomial-order lex", json!(["y^3 - 2", "x - y^2"])),
        ("-e x^2*y -e x*y^2 -e x!=0", json!(["y"])),
        ("-e x-3*y^2 --characteristic 7", json!(["y^2 + 2*x"])),
        ("-e a*x-y^2 --let a=0", json!(["y^2"])),
        ("-e x*y -e x*y-1", json!(["1"])),
        ("-e 0", json!([])),
    ] {
        let answer = shell.json(&format!("groebner {arguments} --unknowns x,y --verify"));
        assert_eq!(answer["cells"][0]["basis"], basis, "{arguments}");
    }
}

#[test]
fn a_basis_is_written_by_its_monomials_in_the_unknowns() {
    let (shell, system) = (Shell::new(), "groebner -e (a+b)*y^2-(a-b)*x+a*y+a-1 --unknowns x,y");
    let text = shell.answer(system);
    assert!(text.starts_with("monomial order: grevlex, x > y\n"), "{text}");
    assert!(text.contains("\n    (a + b)*y^2 - (a - b)*x + a*y + a - 1\n"), "{text}");
    assert!(
        shell
            .answer(&format!("{system} --monomial-order lex"))
            .contains("\n    (a - b)*x - (a + b)*y^2 - a*y - a + 1\n")
    );
    assert_eq!(shell.json(&format!("{system} --at a=1,b=1"))["at"]["basis"], json!(["2*y^2 + y"]));
}

#[test]
fn a_claim_must_be_a_basis_of_the_very_ideal_at_every_value() {
    let shell = Shell::new();
    let everywhere = json!([{"equations": [], "inequations": []}]);
    for (system, basis, dimension, verdict) in [
        ("-e x^2-a -e y-x", json!(["x - y", "y^2 - a"]), 0, "yes"),
        ("-e x^2-a -e y-x", json!(["x - y", "y^2 - a", "a*x^3 - a^2*y", "0"]), 0, "yes"),
        ("-e a*x+y", json!(["a*x + y"]), 1, "yes"),
        ("-e x^2-a -e y-x", json!(["x - y", "x^2 - a"]), 0, "lacks a leading monomial"),
        ("-e x^2-a -e y-x", json!(["x - y", "a*y^2 - a^2"]), 0, "lacks a leading monomial"),
        ("-e x^2-a -e y-x", json!(["x - y", "y^2 - a"]), 1, "dimension 0, not 1"),
        ("-e x^2 -e y-a", json!(["x", "y - a"]), 0, "not in the ideal"),
        ("-e a*x -e y", json!(["x", "y"]), 0, "not in the ideal"),
        ("-e x*(y-a) -e x!=0", json!(["x*y - a*x"]), 1, "lacks a leading monomial"),
    ] {
        let cells = json!([{"region": everywhere, "basis": basis, "dimension": dimension}]);
        let claim =
            json!({"version": 2, "kind": "groebner", "unknowns": ["x", "y"], "parameters": ["a"], "cells": cells});
        for method in ["difference", "groebner"] {
            let ran = shell.pipe(&claim.to_string(), &format!("verify {system} --unknowns x,y - --method {method}"));
            assert!(ran.out.contains(verdict) && ran.status == i32::from(verdict != "yes"), "{claim}: {ran:?}");
        }
    }
}
