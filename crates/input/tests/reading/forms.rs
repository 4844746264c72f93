//! The ways to write a system or a set.

use ctd_input::{Options, decode, read_set, read_system};
use ctd_poly::{Context, Piece};

use crate::{check, read, shown};

#[test]
fn every_spelling_of_relations_gives_the_same_system() {
    for body in [
        "x^2 - a*y\nx - y != 0",
        "x**2 == a*y, x <> y",
        "x² = a·y; x ≠ y;",
        "[Eq(x**2, a*y), Ne(x, y)]",
        "{x^2 − a⋅y == 0 && x != y}",
        "(x^2 == a y) && (x != y)",
        "(x^2 - a*y, x - y ~= 0)",
        "x^{2} = a × y and x != y",
        "x^2 -\n  a*\n  y # and a comment\n\nx !=\n y",
        "[x^2\n - a*y,\n x != y,\n]",
        "V(x^2 - a*y) \\ V(x - y)",
        "𝑥^(1 + 1) - [a]*𝑦\n-y + x != 0",
    ] {
        check(&format!("unknowns: x > y\nparameters: a\n{body}"), "x y | a | x^2 - y*a, x - y != 0");
    }
}

#[test]
fn products_need_no_sign() {
    check("unknowns: x\n2x + 2 a x", "x | a | 2*x*a + 2*x");
    check("(x+1)(x-1) + 2(x) + x^2y", "x y |  | x^2*y + x^2 + 2*x - 1");
    check("parameters: a\na(x+1)", "x | a | x*a + a");
    check("a (1 + x)", "a x |  | a*x + a");
    check("unknowns: V, x\nV(x + 1) = 2", "V x |  | V*x + V - 2");
}

#[test]
fn operators_bind_as_usual() {
    check("-x^2 + 2^3^2 - -x", "x |  | -x^2 + x + 512");
    check("x/2*3 + x^1/2 + 8/2/2", "x |  | 4*x + 4");
    check("(2x - 3)^3 + 0^0", "x |  | 8*x^3 - 36*x^2 + 54*x - 26");
}

#[test]
fn names_may_have_indices_and_any_letters() {
    check("x_1 + a[1] + β₂² + b[1, 2] + x_{1}", "x_1 a[1] β₂ b[1,2] |  | 2*x_1 + a[1] + β₂^2 + b[1,2]");
    check("I^2 + E + D + pi", "I E D pi |  | I^2 + E + D + pi");
    check("unknowns: a, b, ab, sin\nab + sin", "a b ab sin |  | ab + sin");
    check("unknowns: x\nx + vx", "x | vx | x + vx");
}

#[test]
fn numbers_are_exact() {
    check("x/2 - y", "x y |  | x - 2*y");
    check("0.1x = .25 + 1.", "x |  | 2*x - 25");
    check("x = 5.7e-2, y = 1E3, z = 2e−1", "x y z |  | 1000*x - 57, y - 1000, 5*z - 1");
    check("x-1,2*y-3", "x y |  | x - 1, 2*y - 3");
    check("unknowns: e\n2e - 1", "e |  | 2*e - 1");
}

#[test]
fn denominators_are_cleared_and_kept() {
    check("1/x + 1/y = 1", "x y |  | -x*y + x + y, x != 0, y != 0");
    check("(x^2 - 1)/(x - 1)", "x |  | x^2 - 1, x - 1 != 0");
    check("x/x = 1", "x |  | 0, x != 0");
    check("1/(1/x) + 0/y", "x y |  | x*y, x != 0, y != 0");
    check("1/(1 + 1/x) = 2", "x |  | -x - 2, x != 0, x + 1 != 0");
    check("x^-2 = 4, y⁻¹ != 1, x != 0", "x y |  | -4*x^2 + 1, -y + 1 != 0, x != 0, y != 0");
    check("y/x^-1", "y x |  | y*x, x != 0");
}

#[test]
fn prime_fields_invert_denominators_and_leave_exponents() {
    check("characteristic: 7\nx^7 + x^(4 + 4) = 1/2 + 14y", "x y |  | x^8 + x^7 + 3");
    check("characteristic: 5\nx = 0.5", "x |  | x + 2");
}

#[test]
fn headers_declare_one_list_or_both() {
    check("UNKNOWNS : y, x\nx + b + a", "y x | b a | x + b + a");
    check("x + y + a\nParameters: [a]", "x y | a | x + y + a");
    check("Variables: x >\n y; parameters:\nx", "x y |  | x");
    check("unknowns: x y", "x y |  | ");
    check("unknowns:\na", " | a | a");
}

#[test]
fn options_override_headers() {
    let with = |unknowns: Option<&str>, parameters: Option<&str>| {
        let mut options = Options::default();
        options.unknowns = unknowns.map(|list| list.split(',').map(String::from).collect());
        options.parameters = parameters.map(|list| vec![list.into()]);
        options.characteristic = Some(3);
        let text = "unknowns: x > y\nparameters: a\ncharacteristic: 4\n4x + y + a";
        read_system(text, &options, &Context::new()).map_or_else(|error| error.to_string(), |system| shown(&system))
    };
    assert_eq!(with(Some("a"), None), "a | x y | a + x + y");
    assert_eq!(with(None, Some("y")), "x a | y | x + a + y");
    assert_eq!(with(Some("y,x,b[1,2]"), Some("a")), "y x b[1,2] | a | y + x + a");
    assert!(with(Some("x"), Some("a")).contains("`y` is not declared"));
    assert!(with(Some("x"), Some("x")).contains("both an unknown and a parameter"));
    assert!(with(Some("x+y"), None).starts_with("--unknowns: "));
}

#[test]
fn msolve_and_symbolic_data_are_recognized() {
    check("y, x\n7\nx^2\n-1/2*y,\nx*y-1\n", "y x |  | 3*y + x^2, y*x - 1");
    check("x\n0\nx-1", "x |  | x - 1");
    let xml = "<?xml version=\"1.0\"?>\n<INTPS createdBy='a>b'><!-- <poly>x</poly> -->\n<vars>y,x</vars>\n<basis>\n\
        <poly>x^2\n-y</poly><poly><![CDATA[x*y-1]]></poly></basis><ChangeLog><c at=\"1\"/></ChangeLog></INTPS>";
    check(xml, "y x |  | -y + x^2, y*x - 1");
    let xml = "<INTPS><vars>x</vars><parameters>a</parameters><basedomain>GF(3)</basedomain>\
        <basis><poly>4*a*x</poly></basis></INTPS>";
    check(xml, "x | a | x*a");
}

#[test]
fn a_resaved_system_is_the_same() {
    let clean = "# Bézout\nunknowns: x > y\nparameters: u\nu*x² + y = 1 # first\n-x + 2*y != 0\n";
    let expected = read(clean).unwrap();
    for line_end in ["\n", "\r\n", "\r", " \n\n\t\n"] {
        for space in ["", " ", "\t", "\u{a0}", "   "] {
            let text = clean.replace(' ', space).replace('\n', line_end);
            let marked = format!("\u{feff}{text}");
            let mut files: Vec<Vec<u8>> = vec![text.chars().map(|c| c as u8).collect()];
            for text in [&text, &marked] {
                files.push(text.clone().into_bytes());
                files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            }
            files.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
            for bytes in files {
                assert_eq!(read(&decode(&bytes).unwrap()).unwrap(), expected, "{bytes:?}");
            }
        }
    }
    check(&decode(b"# \xe9\x85 y\n\xce\xb2 - 1").unwrap(), "β |  | β - 1");
}

#[test]
fn sets_are_unions_of_pieces() {
    let set = |text| read_set(text, &Options::default(), &Context::new()).unwrap();
    let (ring, pieces) = set("variables: x > y\nV(x*y) \\ V(x, y - 1)\nx != 2\nor\nV()\nor\n1/x = y");
    let all = |texts: &[&str]| texts.iter().map(|text| ring.parse(text).unwrap()).collect();
    let piece = |equations, inequations| Piece::new(all(equations), all(inequations));
    let [first, second] = [&["x - 2", "x"], &["x - 2", "y - 1"]].map(|inequations| piece(&["x*y"], inequations));
    assert_eq!(pieces, [first, second, piece(&[], &[]), piece(&["1 - x*y"], &["x"])]);
    for (text, holds) in [("V()", true), ("V(0)", true), ("V(1)", false), ("V() \\ V()", false), ("V() \\ V(1)", true)]
    {
        let (ring, pieces) = read_set(&format!("variables:\n{text}"), &Options::default(), &Context::new()).unwrap();
        assert_eq!(ring.variable_count(), 0);
        assert_eq!(pieces.iter().any(|piece| piece.contains(&[], &Context::new()).unwrap()), holds, "{text}");
    }
    assert_eq!(set("variables: V\nV(V)").1, set("V = 0").1);
}
