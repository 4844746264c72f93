//! What is no system, or could be read in two ways.

use ctd_input::{Options, decode, read_set};
use ctd_poly::{Context, Error};

use crate::{read, refused, refused_by};

#[test]
fn what_is_not_polynomial_is_named() {
    refused("x «<» 1", "inequality");
    refused("x «>=» 1", "inequality");
    refused("1 + «sin»(x)", "s^2 + c^2");
    refused("«cos» x", "function");
    refused("«Sin»[x]", "function");
    refused("«f»(x)", "`f*(`");
    refused("unknowns: x\nparameters:\n«sqrt»(x)", "new unknown");
    refused("x - «Sqrt[2]»", "new unknown");
    refused("«√»x", "new unknown");
    refused("x^«(1/2)»", "new unknown");
    refused("x^«0.5»", "new unknown");
    refused("x^«n»", "integer");
    refused("x«ⁿ»", "U+207F");
    refused("x«'» = 1", "derivative");
    refused("x «mod» 7", "keyword");
    refused("x/«0»", "division by zero");
    refused("1/«(x - x)»", "division by zero");
    refused("characteristic: 7\nx/«14»", "characteristic 7");
    refused("characteristic: 5\n«0.1»x", "characteristic 5");
}

#[test]
fn ambiguities_are_not_guessed() {
    refused("unknowns: x\nparameters: a, b\nx + «ab»", "`a*b`");
    refused("parameters: a, b\nx + «ab»", "`a*b`");
    refused("x + y + «xy»", "`x*y`");
    refused("unknowns: x\n«ax»^2 + bx + c", "`a*x`");
    refused("parameters: a\n«ax» + 1", "`a*x`");
    refused("unknowns: x\nparameters:\n«x2»", "`x^2`");
    refused("1/2«x»", "denominator");
    refused("«2e-1» + e", "`e` is a variable");
    refused("x = 1 «000»", "operator is missing");
    refused("x = 1«,»5", "comma");
    refused("x - 0«,»5*y", "comma");
    refused("unknowns: x\nx«(»1)", "index");
    refused("[x + y\n «x» - y]", "comma is missing");
    refused("x^2 + y\n«+» z", "continues");
    refused("x^2 + y\n    «-» z", "continues");
    refused("x^2 + y\n«-»z,\nx - y", "continues");
    refused("[«[»x], [y]]", "several lists");
    refused("{x == 1}, «{»x, y}", "several lists");
    refused("«Robot» arm\nx - 1", "comment");
    refused("«unknowns» = x, y\nx - y", "header");
    refused("unknowns: V, x\n«V»(x)", "ambiguous");
}

#[test]
fn malformed_texts_are_placed() {
    refused("«»", "empty");
    refused("«»# nothing\n\n", "empty");
    refused("x +«»\n", "ends");
    refused("x*«(»y + 1", "not closed");
    refused("x«)»", "open the bracket");
    refused("x = y «=» z", "two sides");
    refused("«eq1»: x = y", "not a header");
    refused("unknowns: x, y\nparameters: «y»", "both an unknown and a parameter");
    refused("unknowns: x, «x»", "twice");
    refused("unknowns: x «<» y", "greatest first");
    refused("unknowns: x\n«variables»: y", "twice");
    refused("characteristic: «6»\nx", "prime");
    refused("characteristic: «9223372036854775837»\nx", "prime");
    refused("x\n«or»\ny", "union");
    refused("V(x) \\ «V»(y, z)", "union");
    refused("x,y\n0\nx + «z»", "not declared");
    refused("<INTPS><vars>x</vars>«<basis>»<poly>x</poly>", "not closed");
    refused("<INTPS><vars>x</vars><basis><poly>x + «y»</poly></basis></INTPS>", "not declared");
    let set = |text: &str| read_set(text, &Options::default(), &Context::new());
    refused_by(set, "z = 0\nx = 0 «or» y = 0", "line of its own");
    refused_by(set, "x\n«or»", "both sides");
}

#[test]
fn a_report_underlines_the_place_and_clips_the_line() {
    let report = read("x\r\n\tβ² < 1").unwrap_err().render("f.poly");
    assert_eq!(report.lines().skip(1).take(2).collect::<Vec<_>>(), [" 2 |  β² < 1", "   |     ^"]);
    assert!(report.starts_with("f.poly:2:5: `<`"));
    let report = read(&format!("{0}? {0}", "x + ".repeat(1000))).unwrap_err().render("-");
    let lines: Vec<&str> = report.lines().collect();
    assert!(lines[1].len() < 100 && lines[1].find('?') == lines[2].find('^'), "{report}");
}

#[test]
fn binary_files_are_refused() {
    for bytes in [&b"\x7fELF\x02\x01\x01\0\0\0"[..], b"\x89PNG\r\n\x1a\n", b"\0\0\0\0", b"\xff\xfex\0y"] {
        assert!(decode(bytes).unwrap_err().message().contains("binary"));
    }
    assert!(decode(b"x = \x1b[1m2\x1b[0m").unwrap_err().message().contains("colour"));
}

#[test]
fn an_interruption_is_no_fault_of_the_text() {
    let cx = Context::new();
    cx.cancel();
    assert_eq!(read_set("x", &Options::default(), &cx).unwrap_err().interruption(), Some(&Error::Cancelled));
    assert_eq!(read("x +").unwrap_err().interruption(), None);
}
