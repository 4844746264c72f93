//! `verify` checks all that a saved answer prints.

use std::fs;

use serde_json::{Value, json};

use crate::shell::{Shell, files, repository};

/// With the value at `pointer` replaced, both methods give this status and say these words.
#[track_caller]
pub(crate) fn check(
    shell: &Shell,
    given: &str,
    answer: &Value,
    (pointer, value): (&str, Value),
    status: i32,
    words: &str,
) {
    let mut claim = answer.clone();
    *claim.pointer_mut(pointer).unwrap() = value;
    for method in ["difference", "groebner"] {
        let ran = shell.pipe(&claim.to_string(), &format!("verify {given} - --method {method}"));
        assert!(ran.status == status && ran.out.contains(words), "{pointer} in {claim}: {ran:?}");
    }
}

#[test]
fn a_real_answer_is_checked_by_its_real_points_alone() {
    let (shell, given) = (Shell::new(), "-e (x^2-2)*(x^2+1)*(x-3) -e y^2-x");
    let answer = shell.json(&format!("solve {given} --real --digits 5"));
    let chains =
        |first: &str, second: &str| json!([{"equations": [first, "y - 1"]}, {"equations": ["x - y^2", second]}]);
    for (change, status, words) in [
        (("/cells/0/solutions", json!(5)), 1, "is 4, not 5"),
        (("/cells/0/chains", json!([0])), 1, "lies on no chain"),
        (("/at/chains", json!([])), 1, "do not give the solutions"),
        (("/at/points/0/values/y", json!({"re": "1.1893", "im": "0"})), 1, "point 1"),
        (("/chains", chains("x^2 + 9", "(y^4 - 2)*(y^2 - 3)*(y^2 + 7)")), 0, "yes"),
        (("/chains", chains("x^2 - 9", "(y^4 - 2)*(y^2 - 3)")), 1, "is no solution"),
    ] {
        let mut answer = answer.clone();
        if change.0 == "/chains" {
            answer.as_object_mut().unwrap().remove("at");
        }
        check(&shell, &format!("{given} --unknowns x,y"), &answer, change, status, words);
    }
}

#[test]
fn what_is_said_at_given_values_is_checked() {
    let (shell, given) = (Shell::new(), "-e (x^2-a)*(x-1)*(x^2+1) --unknowns x");
    let answer = shell.json(&format!("solve {given} --at a=2 --digits 5"));
    let points = answer["at"]["points"].as_array().unwrap();
    let decimal = |re, im| json!({"re": re, "im": im});
    for (change, words) in [
        (("/at/values/a", json!("3")), "chains"),
        (("/at/solutions", json!(4)), "number of solutions"),
        (("/at/solutions", json!("infinite")), "number of solutions"),
        (("/at/chains", json!([])), "chains"),
        (("/at/points", json!(points[1..])), "is 5, not 4"),
        (("/at/points/0", points[2].clone()), "point 3"),
        (("/at/points/0/real", json!(false)), "point 1"),
        (("/at/points/1/values/x", json!("2")), "point 2"),
        (("/at/points/2/values/x", json!("7071/5000")), "point 3"),
        (("/at/points/2/values/x", decimal("1.4143", "0")), "point 3"),
        (("/at/points/2/values/x", decimal("1.41421357", "0")), "point 3"),
        (("/at/points/2/values/x", decimal("1.4142", "1e-30")), "point 3"),
        (("/at/points/2/values/x", decimal("1e99999999999", "0")), "point 3"),
    ] {
        check(&shell, given, &answer, change, 1, words);
    }
    for change in [
        ("/at/points", points.iter().rev().cloned().collect()),
        ("/at/points/1/values/x", decimal("1.00", "0")),
        ("/at/points/2/values/x", decimal("14.1421356E-1", "0")),
        ("/at/chains", json!([{"equations": ["(x^2 - 2)*(x - 1)*(x^2 + 1)"], "inequations": []}])),
    ] {
        check(&shell, given, &answer, change, 0, "yes");
    }
}

#[test]
fn the_case_and_the_number_of_a_count_are_checked() {
    let shell = Shell::new();
    let answer = shell.json("count quadratic.poly --at a=1,b=2,c=1");
    check(&shell, "quadratic.poly", &answer, ("/at/values/b", json!("-2")), 0, "yes");
    check(&shell, "quadratic.poly", &answer, ("/at/cell", json!(0)), 1, "the case is 2, not 1");
    check(&shell, "quadratic.poly", &answer, ("/at/solutions", json!(2)), 1, "number of solutions");
    for pair in ["example.poly example.at.json", "quadratic.poly quadratic.count-at.json"] {
        assert_eq!(shell.answer(&format!("verify {pair}")), "yes\n");
    }
}

#[test]
fn points_over_a_prime_field_are_checked_as_residues() {
    let (shell, given) = (Shell::new(), "-e x^4=a --unknowns x --characteristic 7");
    let answer = shell.json(&format!("solve {given} --at a=1"));
    check(&shell, given, &answer, ("/at/points/0/values/x", json!("8")), 0, "yes");
    check(&shell, given, &answer, ("/at/points/0/values/x", json!("2")), 1, "point 1");
    check(&shell, given, &answer, ("/at/solutions", json!(2)), 1, "number of solutions");
}

#[test]
fn points_that_agree_in_their_digits_are_matched_one_to_one() {
    let (shell, given) = (Shell::new(), "-e (x^2-2)*(1000*x^2-2001)");
    let mut answer = shell.json(&format!("solve {given} --digits 2"));
    check(&shell, given, &answer, ("/at/points/3/values/x/re", json!("1.4142")), 0, "yes");
    answer["at"]["points"][2]["values"]["x"]["re"] = json!("1.4142");
    check(&shell, given, &answer, ("/at/points/3/values/x/re", json!("1.4142")), 1, "point 4");
}

#[test]
fn prime_components_are_checked() {
    let (shell, given) = (Shell::new(), "-e V(x*y)\\V(x,y)");
    let answer = shell.json(&format!("canonical {given} --prime"));
    let components = answer["levels"][0]["components"].as_array().unwrap();
    for (change, status, words) in [
        (("/levels/0/components", json!([components[1], components[0]])), 0, "yes"),
        (("/levels/0/components", json!([components[0]])), 1, "do not make it up"),
        (("/levels/0/components/0/holes", json!([])), 1, "do not make it up"),
        (("/levels/0/components", json!([{"top": ["x*y"], "holes": [["x", "y"]]}])), 1, "minimal primes"),
        (("/levels/1/components/0/top", json!(["x^2", "y"])), 1, "minimal primes"),
        (("/levels/1/top", json!(["x^2", "y"])), 1, "level 2 is not"),
    ] {
        check(&shell, given, &answer, change, status, words);
    }
}

#[test]
fn the_inputs_of_a_refinement_are_checked() {
    let shell = Shell::new();
    for (name, text) in [("a", "variables: x, y; x"), ("b", "variables: y, x; y"), ("both", "x*y")] {
        shell.write(name, text);
    }
    let mut answer = shell.json("set refine a b");
    let mut swapped = answer["parts"].clone();
    (swapped[0]["inputs"], swapped[2]["inputs"]) = (json!([1]), json!([0]));
    check(&shell, "both", &answer, ("/parts", swapped.clone()), 1, "input 1");
    check(&shell, "both", &answer, ("/parts/0/inputs", json!([2])), 1, "input 3");
    check(&shell, "a b", &answer, ("/kind", json!("refinement")), 0, "yes");
    check(&shell, "b a", &answer, ("/kind", json!("refinement")), 1, "input 1");

    answer.as_object_mut().unwrap().remove("sets").unwrap();
    check(&shell, "a b", &answer, ("/parts", swapped), 1, "input 1");
    for (change, words) in [
        (("/parts/0/inputs", json!([])), "in no input"),
        (("/parts/0/inputs", json!([1])), "the inputs of an earlier part"),
        (("/parts/0/pieces/0/inequations", json!([])), "meets an earlier part"),
    ] {
        check(&shell, "both", &answer, change, 1, words);
    }
    assert_eq!(shell.answer("verify sphere.poly planes.poly sphere.refinement.json"), "yes\n");
    assert_eq!(shell.run("verify a b both").status, 2);
}

#[test]
fn what_the_groebner_method_shares_with_the_solver_is_said() {
    let Some(root) = repository() else { return };
    let read = |path| fs::read_to_string(path).unwrap();
    let method: String = files(&root.join("crates/verify/src/groebner"), ".rs").into_iter().map(read).collect();
    assert!(["ctd_reschain", "ctd_constructible", "ctd::"].iter().all(|chains| !method.contains(chains)));
    let shares_bases = method.contains("ctd_ideal") && read(root.join("crates/ctd/Cargo.toml")).contains("ctd-ideal");
    for page in ["crates/verify/src/engine.rs", "docs/commands.md"] {
        assert_eq!(read(root.join(page)).contains("F4"), shares_bases, "{page}");
    }
}
