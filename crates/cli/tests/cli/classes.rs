//! Real solutions by case: their text, their JSON, their check and their picture.

use serde_json::{Value, json};

use crate::claims::check;
use crate::shell::Shell;

/// A command of each real kind, and with each added key.
pub(crate) const REAL_COMMANDS: [&str; 16] = [
    "solve -e x^3-2*x --real --digits 3",
    "solve -e x^2+b*x+c -e x>0 -e b<1 --unknowns x --verify",
    "solve -e x^2+b*x+c -e x>0 --unknowns x --at b=-3,c=1 --verify",
    "solve -e x^2+b*x+c -e x>0 --unknowns x --generic --at b=-2,c=1 --verify",
    "solve -e a*x^2+y^2<=1 -e x*y=1 --parameters a --at a=-1 --verify",
    "solve -e x^2>2 -e x<=5 --verify",
    "solve -e x^2+y^2=3 -e x*y=1 -e x>y --verify",
    "count -e x^3+p*x+q --unknowns x --real --generic --verify",
    "count -e x^5+a*x^2+a -e a!=1 --unknowns x --real --verify",
    "count -e x^2+y^2 --real --verify",
    "project -e x^2+b*x+c -e x>0 -e b*c<1 --unknowns x --verify",
    "project -e x^2+b*x+c -e x>0 --unknowns x --generic --verify",
    "set empty -e x^2<2",
    "eliminate -e ∃x,y:x^2=2∧y<x",
    "eliminate -e ∀x:x^2!=2",
    "eliminate -e ∀x:x^2+a*x+1>0",
];

#[test]
fn a_saved_real_answer_shows_the_same_bytes() {
    let shell = Shell::new();
    for command in REAL_COMMANDS {
        let saved = shell.answer(&format!("{command} --format json"));
        // Without JSON, `--at` is another question.
        for format in ["json", "text", "latex"].into_iter().take(if command.contains("--at") { 1 } else { 3 }) {
            let direct = shell.answer(&format!("{command} --format {format} --threads 1"));
            assert_eq!(shell.pipe(&saved, &format!("show - --format {format}")).out, direct, "{command}");
        }
    }
}

#[test]
fn one_variable_gives_intervals_with_exact_ends() {
    let shell = Shell::new();
    for (arguments, lines) in [
        (
            "count -e x^2+y^2=1 -e y=x^2+z --parameters z",
            &[": -5/4 < z < -1  ", ": -1 < z < 1 or z = -5/4  ", ": z = 1  "][..],
        ),
        ("count -e a*x=1 --unknowns x", &[": a != 0  ", ": a = 0  "]),
        (
            "count -e x^2=2-a^2 -e a>0 --unknowns x",
            &["Assuming a > 0\n", ": 0 < a < sqrt(2)  ", "where sqrt(2) ~ 1.414213"],
        ),
        (
            "count -e x^2=r1^3-3*r1+1 --unknowns x",
            &["r2 < r1 < r3 or r1 > r4", "r3 ~ 0.347296355333861 is the 2nd least real root"],
        ),
        ("solve -e 50/(r+1)>1 -e r>0", &["    0 < r < 49\n"]),
        ("solve -e (x-1)^2*(x+1)*(x+2)<=0", &["    -2 <= x <= -1 or x = 1\n"]),
        ("solve -e 1<x^2+y^2<=9", &["    1 < x^2 + y^2 <= 9\n"]),
        ("count -e x=a -e a>1 -e a<0 --unknowns x", &["Assuming a > 1, a < 0\nno values"]),
        ("solve -e x^2+1>0", &["    x is free\n"]),
        ("solve -e x^2=a -e a>0 --unknowns x --at a=-1", &["outside the assumptions"]),
    ] {
        let text = shell.answer(&format!("{arguments} --real"));
        assert!(lines.iter().all(|line| text.contains(line)), "{text}");
    }
}

#[test]
fn the_values_outside_the_assumptions_have_no_solution() {
    let shell = Shell::new();
    let answer = shell.json("count -e x^3=a -e a^2>2 -e a!=3 --unknowns x");
    let numbers: Vec<&Value> = answer["cells"].as_array().unwrap().iter().map(|cell| &cell["solutions"]).collect();
    assert!(numbers == [1, 0] && answer["cells"][1]["sample"].is_object(), "{answer}");
    for (value, number) in [("2", 1), ("3", 0), ("1", 0), ("-3/2", 1)] {
        let shown = shell.pipe(&answer.to_string(), &format!("show - --at a={value} --format json"));
        assert_eq!(serde_json::from_str::<Value>(&shown.out).unwrap()["at"]["solutions"], number);
    }
}

#[test]
fn a_real_claim_is_refuted_by_a_single_point() {
    let (shell, given) = (Shell::new(), "-e x^2=a -e x>=-1 --unknowns x");
    let cell = |region, solutions, chains| json!({"region": region, "solutions": solutions, "chains": chains});
    let cells = [
        cell(json!([{"positive": ["a"], "nonnegative": ["1 - a"]}]), 2, json!([0])),
        cell(json!([{"positive": ["a - 1"]}, {"equations": ["a"]}]), 1, json!([1])),
        cell(json!([{"positive": ["-a"]}]), 0, json!([])),
    ];
    let chains = json!([{"equations": ["x^2 - a"]}, {"equations": ["x^2 - a"], "nonnegative": ["x"]}]);
    let mut claim = json!({"version": 2, "kind": "real-ctd", "unknowns": ["x"], "parameters": ["a"], "chains": chains});
    (claim["cells"], claim["assumptions"]) = (json!(cells), json!({}));
    for (change, status, words) in [
        (("/cells/2/solutions", json!(0)), 0, "yes"),
        (("/cells/1/region", json!([{"positive": ["a - 1"]}])), 1, "a = 0"),
        (("/cells/2/region", json!([{"nonnegative": ["-a"]}])), 1, "meets an earlier"),
        (("/cells/0/solutions", json!(3)), 1, "is 2, not 3"),
        (("/chains/1", json!({"equations": ["x^2 - a"], "positive": ["x"]})), 1, "chains of case 2"),
        (("/chains/0", json!({"equations": ["x^2 - a"], "inequations": ["2*x^2 - 1"]})), 1, "sqrt(2)/2"),
        (("/assumptions", json!({"positive": ["a"]})), 1, "outside the assumptions"),
    ] {
        check(&shell, given, &claim, change, status, words);
    }
    for (set, status) in
        [("variables: a\na >= 0", 0), ("variables: a\na > 0", 1), ("a = x^2 and not x < -1", 0), ("a = x^2", 1)]
    {
        assert_eq!(shell.pipe(set, &format!("verify {given} -")).status, status, "{set}");
    }
}

#[test]
fn a_partial_real_answer_is_resumed_for_its_own_system_alone() {
    let (shell, given) = (Shell::new(), "-e x^2+b*x+c -e x>0 --unknowns x");
    let partial = shell.answer(&format!("count {given} --generic --format json"));
    assert_eq!(shell.pipe(&partial, &format!("resume {given} -")).out, shell.answer(&format!("count {given}")));
    assert!(shell.pipe(&partial, "resume -e x^2+b*x-c -e x>0 --unknowns x -").err.contains("wrong for this system"));
}

#[test]
fn a_picture_shows_areas_curves_points_and_tiny_cases() {
    let shell = Shell::new();
    let picture = |arguments: &str| shell.answer(&format!("count {arguments} --unknowns x --real --format svg"));
    // An area, its rim and its centre have 2, 1 and infinitely many solutions.
    let disc = picture("-e (a^2+b^2)*(x^2+a^2+b^2-1)");
    let key = |svg: &str, words: &str| svg.lines().take_while(|line| !line.contains(words)).last().unwrap().to_owned();
    assert!(
        key(&disc, ">2 real solutions<").starts_with("<rect") && key(&disc, ">1 real solution<").starts_with("<path")
    );
    assert!(
        key(&disc, ">infinitely many").starts_with("<circle")
            && disc.contains(">a</text>")
            && disc.contains(">b</text>")
    );
    let dot = r#"<circle cx="240.0" cy="240.0""#;
    assert!(disc.contains(dot) && !picture("-e (a^2+b^2)*(x^2+a^2+b^2-1) --window a=-1..3").contains(dot));
    assert!(picture("-e x^2+a^2+b^2=1 --window a=-1000..1000,b=-1000..1000").contains("2 real solutions (tiny)"));
    assert!(picture("-e x^2=a-1000").contains(">1000<") && picture("-e x^2=a --window a=1..2").contains("not in view"));
}
