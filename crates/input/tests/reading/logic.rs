//! Inequalities and formulas mean what they mean on paper.

use ctd_formula::{Formula, View};
use ctd_input::{Error, Options, Statement, is_real, read_formula, read_real_system};
use ctd_poly::{BigRational, Context};

use crate::{check, refused_by};

fn formula(text: &str) -> Result<Statement, Error> {
    read_formula(text, &Options::default(), &Context::new())
}

/// The truth with quantifiers that range over the integers from -3 to 3.
fn holds(formula: &Formula, point: &mut Vec<BigRational>) -> bool {
    let is_universal = matches!(formula.view(), View::ForAll(..));
    match formula.view() {
        View::Atom(atom) => atom.holds(point, &Context::new()).unwrap(),
        View::All(parts) => parts.iter().all(|part| holds(part, point)),
        View::Any(parts) => parts.iter().any(|part| holds(part, point)),
        View::Exists(bound, body) | View::ForAll(bound, body) => {
            let rest = Formula::exists(bound[1..].to_vec(), body.negated_if(is_universal));
            let is_found = (-3..=3).any(|n| {
                point[bound[0]] = BigRational::from_integer(n.into());
                holds(&rest, point)
            });
            is_found != is_universal
        }
    }
}

#[track_caller]
fn means(text: &str, expected: fn(i32, i32) -> bool) {
    let found = formula(&format!("variables: a > b\n{text}")).unwrap_or_else(|error| panic!("{}", error.render(text)));
    assert!(found.ring().names().eq(["a", "b"]), "{text}");
    for (a, b) in (-3..=3).flat_map(|a| (-3..=3).map(move |b| (a, b))) {
        let mut point = [b, a, 0, 0, 0, 0, 0, 0].map(|n| BigRational::from_integer(n.into())).to_vec();
        assert_eq!(holds(found.formula(), &mut point), expected(a, b), "{text} at {a}, {b}");
    }
}

#[test]
fn a_denominator_keeps_its_sign() {
    means("a/b > 1", |a, b| b != 0 && f64::from(a) / f64::from(b) > 1.0);
    means("a/(1 - b) ≥ 0", |a, b| b != 1 && a * (1 - b) >= 0);
    means("a/b^2 <= -1/2", |a, b| b != 0 && 2 * a <= -b * b);
    means("1/(1/a) < b/-2", |a, b| a != 0 && 2 * a < -b);
    means("not a/b >= 0", |a, b| b == 0 || a * b < 0);
    means("-1 < a ≤ b < 3", |a, b| -1 < a && a <= b && b < 3);
}

#[test]
fn connectives_bind_as_usual() {
    means("a > 0 or b > 0 and a < -1", |a, b| a > 0 || b > 0 && a < -1);
    means("not a > 0 and b != 1 implies a = b", |a, b| !(a <= 0 && b != 1) || a == b);
    means("a > 0 implies b > 0 ==> a = b", |a, b| a <= 0 || b <= 0 || a == b);
    means("(a + 1)*b > 0 and ((a < 0) or (b) = 2)", |a, b| (a + 1) * b > 0 && (a < 0 || b == 2));
    means("((((a) + 1)*(b) > 0) or ((a = b)))", |a, b| (a + 1) * b > 0 || a == b);
    means("a > 0\nb = 1 or b = 2\nor\na + b", |a, b| a > 0 && (b == 1 || b == 2) || a + b == 0);
    means("positive: a\nV() \\ V(a - 1, b) or false", |a, b| a > 0 && (a != 1 || b != 0));
}

#[test]
fn a_quantifier_reaches_as_far_as_it_can() {
    means("exists x:\n x^2 = a\n x < b", |a, b| (-3..=3).any(|x| x * x == a && x < b));
    means("∀x: ∃y: x > a ⇒ b < y < x", |a, b| (-3..=3).all(|x| x <= a || (-3..=3).any(|y| b < y && y < x)));
    means("not exists x: x^2 = a\nb > 0", |a, b| a != 0 && a != 1 && b > 0);
    means("(exists a: a^2 = b) and a > 0", |a, b| (b == 0 || b == 1) && a > 0);
    means("positive: x\nforall x, y: x + y^2 > a", |a, _| a < 1);
}

#[test]
fn an_ambiguous_formula_is_refused() {
    for (marked, words) in [
        ("a > 0«,» b > 0 or c > 0", "binds first"),
        ("a > 0\nb > 0\n«or» c > 0", "which lines"),
        ("a > 0 and exists x: x^2 = a\n«x» > 1", "reaches here"),
        ("x«,» y > 0", "both names"),
        ("x =«>» 1", "`x >= 0`"),
        ("exists x «(»x > 0)", "`exists x, y:`"),
        ("exists x «in» R: x > 0", "`exists x, y:`"),
        ("characteristic: 7\nx «<» 1", "characteristic 0"),
        ("domain: complex\nx «>» 1", "no order"),
        ("positive: «k»\nx = 1", "no variable"),
    ] {
        refused_by(formula, marked, words);
    }
    for opening in ["not ", "(", "x > 0 implies ", "exists x: "] {
        assert!(formula(&(opening.repeat(5000) + "x > 0")).unwrap_err().message().contains("nested too deeply"));
    }
}

#[test]
fn the_words_of_logic_stay_names_in_a_system() {
    check(
        "exists*implies = true + positive*domain",
        "exists implies true positive domain |  | exists*implies - true - positive*domain",
    );
    let cx = Context::new();
    assert!(!is_real("unknowns: x > y\nx <> y", &cx).unwrap() && is_real("x = y; positive: all", &cx).unwrap());
    let system = read_real_system("unknowns: x\npositive: all\nx^2 = a", &Options::default(), &cx).unwrap();
    assert_eq!((system.relations().positive.len(), system.assumptions().positive.len()), (2, 1));
}
