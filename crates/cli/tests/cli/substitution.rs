//! `--let` gives what typing the numbers in does.

use serde_json::json;

use crate::shell::Shell;

#[test]
fn numbers_take_the_place_of_variables_and_leave_the_lists() {
    let shell = Shell::new();
    for command in ["solve", "count", "project", "discriminant", "triangularize", "canonical", "set complement"] {
        let typed = shell.json(&format!("{command} -e a*x^2-2*x/3+5 --unknowns x"));
        assert_eq!(shell.json(&format!("{command} quadratic.poly --let c=5 --let b=-2/3")), typed, "{command}");
    }
    let answer = shell.json("solve example.poly --let y=1,u=2");
    assert_eq!((&answer["unknowns"], &answer["parameters"]), (&json!(["x"]), &json!(["v"])));
    assert_eq!(shell.pipe(&answer.to_string(), "verify example.poly - --let u=2,y=1").out, "yes\n");
    assert_eq!(shell.pipe(&answer.to_string(), "verify example.poly - --let u=3,y=1").status, 1);
}

#[test]
fn a_denominator_that_vanishes_leaves_no_solution() {
    let shell = Shell::new();
    assert_eq!(shell.answer("solve -e x=1/a --unknowns x --let a=0"), "no solution\n");
    assert_eq!(shell.answer("solve -e a*x=b --unknowns x --let a=0,b=0"), "dimension 1\n    x is free\n");
}

#[test]
fn the_other_parameters_take_values_afterwards() {
    let shell = Shell::new();
    assert_eq!(shell.json("solve quadratic.poly --let a=0 --at b=2,c=1")["at"]["points"][0]["values"]["x"], "-1/2");
    assert_eq!(
        shell.json("solve -e a*x=1 --let a=1/3 --characteristic 7 --digits 1")["at"]["points"][0]["values"]["x"],
        "3"
    );
}

#[test]
fn a_saved_set_is_sliced() {
    let shell = Shell::new();
    shell.answer("project quadratic.poly -o set.json");
    shell.assert_same_set(&shell.answer("set complement set.json --let a=0,c=1"), "b = 0");
}
