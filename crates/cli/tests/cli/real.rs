//! Systems without parameters: their solutions are listed, and `--real` gives the real ones alone.

use serde_json::Value;

use crate::shell::Shell;

/// Systems that reach each way to the real solutions, with the number of those.
const SYSTEMS: [(&str, usize); 10] = [
    ("-e x^7-7*x^3+3*x", 5),
    ("-e x^2+1", 0),
    ("-e x^2-1 -e x^3-1", 1),
    ("-e x^2+y^2-1 -e y-x^2+1", 3),
    ("-e x^2+y+z-1 -e x+y^2+z-1 -e x+y+z^2-1", 5),
    ("-e x^3+y+z-1 -e x+y^3+z-1 -e x+y+z^3-1", 7),
    ("-e x^4-5*x^2+6 -e x*y-1 -e x^2!=3", 2),
    ("-e x*(x^2-2) -e x*(y^2-x) -e x!=0", 2),
    ("-e x*y-1 -e x*y-2", 0),
    ("-e y-x^2+2 -e z-y^2+2 -e w-z^2+2 -e v-w^2+2 -e x-v^2+2 --unknowns v,w,z,y,x", 32),
];

#[test]
fn the_real_solutions_are_the_real_ones_among_all() {
    let shell = Shell::new();
    for (system, count) in SYSTEMS {
        let all = shell.json(&format!("solve {system} --digits 25"));
        let is_real = |point: &&Value| point["real"] == true;
        let expected: Vec<Value> =
            all["at"]["points"].as_array().into_iter().flatten().filter(is_real).cloned().collect();
        let real = shell.json(&format!("solve {system} --real --digits 25 --verify"));
        assert_eq!((expected.len(), &real["at"]["points"]), (count, &Value::from(expected)), "{system}");
        assert!(real["kind"] == "real-ctd" && real["version"] == 2 && real["cells"][0]["solutions"] == count);

        // A saved answer gives the same points, and the same text.
        let saved = shell.json(&format!("solve {system} --real")).to_string();
        let shown = shell.pipe(&saved, "show - --digits 25 --format json");
        assert_eq!(serde_json::from_str::<Value>(&shown.out).unwrap(), real, "{system}");
        assert_eq!(shell.pipe(&saved, "show -").out, shell.answer(&format!("solve {system} --real --threads 1")));
    }
}

#[test]
fn a_few_solutions_are_listed_unasked_and_exactly() {
    let shell = Shell::new();
    for (equation, lines) in [
        ("x^2-2", &["x = -sqrt(2) ~ -1.41421356237310", "x = sqrt(2) ~ 1.41421356237310"][..]),
        ("x^2+x-1", &["x = (-1 - sqrt(5))/2 ~ -1.618", "x = (-1 + sqrt(5))/2 ~ 0.618"]),
        ("9*x^2-6*x+5", &["x = (1 - 2*I)/3\n", "x = (1 + 2*I)/3\n"]),
        ("x^2+12", &["x = -2*sqrt(3)*I ~ -3.464", "x = 2*sqrt(3)*I ~ 3.464"]),
        ("2*x^3+27", &["2*x^3", "x = -3*4^(1/3)/2 ~ -2.381", "x ~ 1.190"]),
        ("x^2-2 --characteristic 7", &["x = 3\n", "x = -3\n"]),
    ] {
        let text = shell.answer(&format!("solve -e {equation}"));
        assert!(lines.iter().all(|line| text.contains(line)), "{text}");
    }
    assert!(!shell.answer("solve -e x^99-x-1").contains('~'));
}

#[test]
fn what_has_no_meaning_over_the_reals_is_refused() {
    let shell = Shell::new();
    for (arguments, words) in [
        ("-e x>2 --characteristic 7", "no order"),
        ("-e x-a*b*c --unknowns x --format svg", "--let c=1"),
        ("-e x-a --unknowns x --format svg --window b=0..1", "no variable `b`"),
        ("-e x-a --unknowns x --format svg --window a=1..1", "must rise"),
        ("-e x^2-2 --characteristic 7", "characteristic 0"),
        ("-e x^2-2 --canonical", "--canonical"),
    ] {
        let ran = shell.run(&format!("solve --real {arguments}"));
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(words), "{ran:?}");
    }
    for command in ["groebner", "triangularize", "discriminant", "canonical", "set closure", "factor"] {
        let ran = shell.run(&format!("{command} -e x^2>a"));
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains("real"), "{ran:?}");
    }
    for command in ["set image -e x=t^2", "factor -e x^2-2", "groebner -e x^2+1"] {
        assert_eq!(shell.run(&format!("{command} --real")).status, 2, "{command}");
    }
    assert!(shell.pipe("exists x: x^2 > a", "solve -").err.contains("ctd eliminate"));
    assert!(shell.answer("solve --real -e x^2-a --let a=4").contains("2 real solutions"));
}
