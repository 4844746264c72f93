//! Answers in part: to a depth, resumed, at a limit, and at one value.

use serde_json::{Value, json};

use crate::shell::Shell;

const QUESTIONS: [&str; 6] = ["solve", "count", "project", "discriminant", "groebner", "groebner --monomial-order lex"];

/// A system whose generic case is easy, and whose cases at `t = 0` are far out of reach.
pub(crate) fn lopsided() -> Shell {
    let shell = Shell::new();
    let curves = "(a*x + b*y + 1)^4 + (c*x - y)^3 + d*x; (e*x + f*y + 1)^4 + (x - g*y)^3 + h*y";
    shell.write("lopsided.poly", format!("unknowns: x, y; t = 0; {curves}"));
    shell
}

#[track_caller]
fn assert_verdict(shell: &Shell, claim: &Value, expected: &str) {
    for method in ["difference", "groebner"] {
        let ran = shell.pipe(&claim.to_string(), &format!("verify quadratic.poly - --method {method}"));
        assert!(ran.out.contains(expected) && ran.status == i32::from(expected != "yes"), "{claim}: {ran:?}");
    }
}

#[test]
fn the_generic_case_says_what_is_left() {
    let shell = Shell::new();
    let expected = "\
Case 1: a != 0                          finitely many solutions
    a*x^2 + b*x + c = 0
Left unsolved: a = 0
This answer is partial. Raise --depth, or save it as JSON for `ctd resume`.
";
    assert_eq!(shell.answer("solve quadratic.poly --generic"), expected);
    assert!(shell.answer("solve quadratic.poly --generic --format latex").contains("\\textbf{Left unsolved:} $a = 0$"));
    let answer = shell.json("solve quadratic.poly --depth 0");
    assert_eq!(
        (&answer["version"], &answer["unsolved"]),
        (&json!(2), &json!([{"equations": ["a"], "inequations": []}]))
    );
    assert_eq!(shell.json("solve quadratic.poly --depth 3"), shell.json("solve quadratic.poly"));
}

#[test]
fn every_question_resumes_step_by_step_to_a_proven_whole() {
    let shell = Shell::new();
    for question in QUESTIONS {
        shell.answer(&format!("{question} quadratic.poly --generic --verify -o saved.json"));
        for depth in [" --depth 0", " --depth 1", " --depth 2 --canonical", ""] {
            if shell.read("saved.json").contains("unsolved") {
                assert_eq!(shell.answer("verify quadratic.poly saved.json --method groebner"), "yes\n");
                shell.answer(&format!("resume quadratic.poly saved.json{depth} --verify -o saved.json"));
            }
        }
        let (resumed, whole) = (shell.json("show saved.json"), shell.json(&format!("{question} quadratic.poly")));
        assert_eq!((resumed.get("unsolved"), &resumed["version"]), (None, &whole["version"]), "{question}");
        assert_eq!(shell.json("resume quadratic.poly saved.json"), resumed);
        if whole["kind"] == "set" {
            shell.assert_same_set(&resumed.to_string(), &whole.to_string());
        }
        if whole["kind"] == "count" {
            let numbers = |answer: &Value| -> Vec<_> {
                answer["cells"].as_array().unwrap().iter().map(|cell| cell["solutions"].clone()).collect()
            };
            assert_eq!(numbers(&resumed), numbers(&whole));
        }
    }
}

#[test]
fn a_resumed_answer_keeps_its_order_and_states_it() {
    let shell = Shell::new();
    shell.answer("solve quadratic.poly --parameters c,b,a --generic -o saved.json");
    assert!(
        shell.answer("resume quadratic.poly saved.json --verify").starts_with("unknowns: x\nparameters: c > b > a\n")
    );
}

#[test]
fn a_partial_answer_is_never_taken_for_a_whole_one() {
    let shell = Shell::new();
    shell.answer("solve quadratic.poly --generic -o cases.json");
    shell.answer("project quadratic.poly --generic -o set.json");
    shell.answer("project quadratic.poly --generic -o set.poly");
    shell.write("old.json", shell.read("cases.json").replace("\"version\": 2", "\"version\": 1"));
    for (arguments, cause) in [
        ("set complement cases.json", "partial"),
        ("set complement set.json", "partial"),
        ("set complement set.poly", "partial"),
        ("set equal set.json set.json --variables a,b,c", "partial"),
        ("canonical set.json", "partial"),
        ("verify set.json set.json", "partial"),
        ("verify quadratic.poly cases.json --kalkbrener", "partial"),
        ("show cases.json --at a=0,b=1,c=1", "says nothing at these values"),
        ("show set.json --at a=0,b=1,c=1", "says nothing at these values"),
        ("show old.json", "version 2"),
        ("resume example.poly cases.json", "cases.json: "),
        ("resume example.poly set.json", "set.json: "),
        ("resume quadratic.poly cases.json --unknowns a", "the parameters are"),
        ("resume quadratic.poly cases.json --characteristic 7", "characteristic"),
        ("resume -e a*x^2+b*x-c --unknowns x cases.json", "wrong for this system"),
        ("resume -e a*x-b -e x-c --unknowns x --parameters a,b,c set.json", "wrong for this system"),
        ("resume quadratic.poly yes.verdict.json", "resumed"),
        ("solve quadratic.poly --generic --depth 1", "cannot be used with"),
    ] {
        let ran = shell.run(arguments);
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(cause), "{arguments}: {ran:?}");
    }
    assert_eq!(shell.answer("show set.json --at a=1,b=1,c=1"), "yes\n");
}

#[test]
fn what_is_unsolved_is_part_of_the_claim() {
    let shell = Shell::new();
    let zeros = |p: &str| json!([{"equations": [p], "inequations": []}]);
    let mut claim = shell.json("solve quadratic.poly --generic");
    claim["unsolved"] = zeros("a*b");
    assert_verdict(&shell, &claim, "said to be unsolved");
    claim["unsolved"] = json!([{"equations": ["a"], "inequations": ["b"]}]);
    assert_verdict(&shell, &claim, "lie in no cell");

    let mut claim = shell.json("project quadratic.poly --generic");
    claim["question"] = json!("discriminant");
    assert_verdict(&shell, &claim, "do not belong");
    (claim["question"], claim["pieces"]) = (json!("project"), json!([]));
    assert_verdict(&shell, &claim, "lacks values");
}

#[test]
fn a_case_that_may_be_empty_says_so_and_is_accepted() {
    let shell = Shell::new();
    let mut claim = shell.json("count quadratic.poly");
    assert!(!claim.to_string().contains("may_be_empty"));
    let nowhere = json!([{"equations": ["a*b - 1", "a"], "inequations": []}]);
    claim["cells"].as_array_mut().unwrap().push(json!({"region": nowhere, "may_be_empty": true, "solutions": 7}));
    assert_verdict(&shell, &claim, "yes");
    assert!(shell.pipe(&claim.to_string(), "show -").out.ends_with("7 solutions (this case may be empty)\n"));
    assert_eq!(
        serde_json::from_str::<Value>(&shell.pipe(&claim.to_string(), "show - --format json").out).unwrap(),
        claim
    );
}

#[test]
fn a_value_that_is_unsolved_is_solved_alone() {
    let shell = Shell::new();
    shell.answer("solve quadratic.poly --generic -o saved.json");
    for command in ["solve quadratic.poly --generic", "resume quadratic.poly saved.json --generic"] {
        let answer = shell.json(&format!("{command} --at a=0,b=2,c=1/3"));
        assert_eq!(answer["at"]["points"][0]["values"]["x"], "-1/6");
        assert_verdict(&shell, &answer, "yes");
    }
}

#[test]
fn at_does_not_wait_for_dear_cases() {
    let shell = lopsided();
    let values = "--at t=0,a=0,b=0,c=1,d=1,e=0,f=0,g=0,h=0";
    let text = shell.answer(&format!("solve lopsided.poly {values}"));
    assert!(text.contains("these values alone") && text.contains("7 solutions, 1 real"), "{text}");
    assert_eq!(shell.json(&format!("count lopsided.poly {values} --partial"))["at"]["solutions"], 7);
    assert!(shell.answer(&format!("groebner lopsided.poly {values} --order auto")).contains("\n    x^3 + 1\n"));
    let ran = shell.run(&format!("solve lopsided.poly {values} --format json --timeout 0.5"));
    assert!(ran.status == 3 && ran.out.is_empty() && ran.err.contains("--partial"), "{ran:?}");
}

#[test]
fn a_limit_gives_the_cases_so_far_if_they_are_asked_for() {
    let shell = lopsided();
    let ran = shell.run("solve lopsided.poly --timeout 0.5");
    assert!(ran.status == 3 && ran.out.is_empty(), "{ran:?}");
    for remedy in ["--generic", "--partial", "--let", "--order auto", "ctd groebner"] {
        assert!(ran.err.contains(remedy), "{}", ran.err);
    }
    // What is resumed is known from the start, however slow the machine is.
    shell.answer("solve lopsided.poly --generic -o first.json");
    let ran = shell.run("resume lopsided.poly first.json --timeout 2 --partial -o second.json");
    assert!(ran.status == 3 && ran.err.contains("the cases so far"), "{ran:?}");
    let answer = shell.json("show second.json");
    assert!(answer["unsolved"].is_array() && answer["cells"][0]["dimension"] == -1, "{answer}");
}
