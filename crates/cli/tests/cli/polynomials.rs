//! `factor` and `resultant`.

use serde_json::json;

use crate::shell::Shell;

#[test]
fn factors_multiply_to_the_polynomial_with_its_constant() {
    let shell = Shell::new();
    for (arguments, expected) in [
        ("-e 2*x^2-2", "2*(x - 1)*(x + 1)\n"),
        ("-e -x^3/6+x^2/3-x/6", "-x*(x - 1)^2/6\n"),
        ("-e x^2=a*x --unknowns x", "x*(x - a)\n"),
        ("-e a*x^2+b*x+c --unknowns x", "a*x^2 + b*x + c\n"),
        ("-e x^2-a^2*x --let a=1/2", "x*(4*x - 1)/4\n"),
        ("-e -4/6", "-2/3\n"),
        ("-e x-x", "0\n"),
        ("-e x^2/2+3 --characteristic 5", "characteristic: 5\n-2*(x + 2)*(x - 2)\n"),
    ] {
        let text = shell.answer(&format!("factor {arguments}"));
        assert_eq!(text, expected);
        if !arguments.contains("--unknowns") {
            assert_eq!(shell.pipe(&text, "factor -").out, text);
        }
    }
    let answer = shell.json("factor -e -x^2/2");
    assert_eq!([&answer["version"], &answer["unit"]], [&json!(2), &json!("-1/2")]);
    assert_eq!(answer["factors"], json!([{"polynomial": "x", "multiplicity": 2}]));
}

#[test]
fn a_resultant_is_the_determinant_with_its_sign_and_scale() {
    let shell = Shell::new();
    for (arguments, expected) in [
        ("-e x^3+p*x+q -e 3*x^2+p --unknowns x", "4*p^3 + 27*q^2\n"),
        ("-e x-a -e x-b --eliminate x", "a - b\n"),
        ("-e x-b -e x-a --unknowns x --parameters a,b", "b - a\n"),
        ("-e x^2/3-1 -e x/2-y --eliminate x", "(4*y^2 - 3)/12\n"),
        ("-e x^2-1 -e x-1", "0\n"),
        ("-e x^2 -e 3/2", "9/4\n"),
    ] {
        assert_eq!(shell.answer(&format!("resultant {arguments}")), expected);
    }
    let saved = shell.answer("resultant -e x^2/4-1 -e x-y --eliminate x --format json");
    assert_eq!(shell.pipe(&saved, "factor -").out, "(y - 2)*(y + 2)/4\n");
}

#[test]
fn a_damaged_polynomial_answer_is_refused() {
    let shell = Shell::new();
    let [factors, resultant] =
        ["factor -e x^2", "resultant -e x -e y --eliminate x"].map(|command| shell.json(command));
    for (answer, key, value) in [
        (&factors, "version", json!(1)),
        (&factors, "version", json!(3)),
        (&factors, "unit", json!("1/0")),
        (&factors, "factors", json!([{"polynomial": "x", "multiplicity": 0}])),
        (&factors, "factors", json!([{"polynomial": "-x", "multiplicity": 2}])),
        (&factors, "definitions", json!([])),
        (&resultant, "denominator", json!("0")),
        (&resultant, "denominator", json!("1/2")),
    ] {
        let mut damaged = answer.clone();
        damaged[key] = value;
        assert_eq!(shell.pipe(&damaged.to_string(), "show -").status, 2, "{damaged}");
    }
}
