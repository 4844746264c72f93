//! Large inputs work below the limits, and are refused above them.

use ctd_input::internal::MAX_BYTES;
use ctd_input::{Options, decode, read_set};
use ctd_poly::Context;

use crate::{check, read};

fn sum(count: usize, term: impl Fn(usize) -> String) -> String {
    (0..count).map(term).collect::<Vec<_>>().join(" + ")
}

#[test]
fn inputs_past_a_limit_are_refused() {
    let nested = |open: &str, inner: &str, close: &str| open.repeat(200_000) + inner + &close.repeat(200_000);
    for (text, words) in [
        (nested("(", "x", ")"), "nested too deeply"),
        (nested("(", "x, y", ")"), "nested too deeply"),
        (nested("x^(", "1", ")"), "nested too deeply"),
        (nested("1^", "1", ""), "nested too deeply"),
        (format!("<INTPS>{}", nested("<a>", "", "</a>")), "nested too deeply"),
        ("(x+y+z+1)^100000".into(), "too large"),
        ("(x+1)^1000000".into(), "too large"),
        ("9^9^9^9".into(), "too large"),
        ("1e999999999".into(), "too large"),
        ("9".repeat(1_000_001), "too large"),
        ("x^4294967297".into(), "degree"),
        ("x^-99999999999999999999999".into(), "degree"),
        ("(x^65536)^65536".into(), "degree"),
        ("x^1000000*x".into(), "degree"),
        (format!("({0})*({0})*({0})", sum(600, |i| format!("x{i}"))), "too large"),
        (sum(10_001, |i| format!("x{i}")), "too many variables"),
    ] {
        let error = read(&text).err().unwrap_or_else(|| panic!("{text:.40}"));
        assert!(error.message().contains(words) && error.render("").len() < 500, "{error}");
    }
    assert!(decode(&vec![b' '; MAX_BYTES + 1]).unwrap_err().message().contains("too large"));
    let set = read_set(&"V() \\ V(x, y)\n".repeat(100), &Options::default(), &Context::new());
    assert!(set.unwrap_err().message().contains("too large"));
}

#[test]
fn inputs_below_the_limits_work() {
    let digits = "123456789".repeat(1200);
    check(&format!("{digits}*x^100000"), &format!("x |  | {digits}*x^100000"));
    check(&format!("{}x{}", "(".repeat(10_000), ")".repeat(10_000)), "x |  | x");
    check(&format!("{}x", "-".repeat(200_000)), "x |  | x");
    let terms = |text: &str| read(text).unwrap().relations().equations[0].term_count();
    assert_eq!(terms(&format!("({})^2", sum(500, |i| format!("x{i}")))), 500 * 501 / 2);
    assert_eq!(terms("(x + 1)^10000"), 10_001);
    assert_eq!(terms("(x + y + z + 1)^30"), 33 * 32 * 31 / 6);
    assert_eq!(terms(&format!("{}1{}", "(".repeat(1000), ")*x + 1".repeat(1000))), 1001);
    assert_eq!(terms(&sum(20_000, |i| format!("(x^{i})"))), 20_000);
}

/// Fuzzing found that reducing the first of these took minutes.
#[test]
fn long_values_come_in_lowest_terms() {
    let ring = ctd_poly::Ring::new(["x"], ctd_poly::Field::RATIONALS).unwrap();
    let value = |text: &str| ctd_input::read_values(text, &ring, &Context::new()).unwrap().remove(0).1.into_raw();
    let (numerator, denominator) = value("x=11^1333333");
    assert_eq!((numerator.bits(), denominator), (4_612_575, 1.into()));
    assert_eq!(value("x=6^20000/-(4^10000*3^20001)"), ((-1).into(), 3.into()));
    assert_eq!(value("x=0/7"), (0.into(), 1.into()));
}
