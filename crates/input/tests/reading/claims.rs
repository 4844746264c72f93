//! Lists of triangular sets, and values of parameters.

use ctd_input::internal::lists_chains;
use ctd_input::{read_chains, read_values};
use ctd_poly::{BigRational, Context, Field, Ring};

use crate::refused_by;

fn ring(names: &str) -> Ring {
    Ring::new(names.split(' '), Field::RATIONALS).unwrap()
}

#[test]
fn each_system_s_printout_gives_the_same_sets() {
    let ring = ring("x y e");
    let expected = [vec!["y^2 - 1234*e^2", "2*x^12*y - e"], vec!["x"]]
        .map(|chain| chain.iter().map(|text| ring.parse(text).unwrap()).collect::<Vec<_>>());
    for text in [
        "[[y^2-1234*e^2, 2*x^12*y-e], [x]];",
        "# Maple\n{{y^2-12\\\n34*e^2, x^12*y-1/2*e},\n {x}}",
        "   (4)  [{y^2 - 1234*e^2, 2*y*x^12 - e}, {x}]\n  Type: List(TSET(OrderedVariableList([x,y,e])))\n",
        "   (10)\n  \"[[y^2+(-12\n  34)*e^2,2*x^1\n  2*y+(-1)*e],[x]]\"\n          Type: String",
        "         2         2       12\n (9)  [{y  - 1234 e , 2 y x   - e}, {x}]\nType: List(T)",
        "[{\n    2\n   y\n +\n   -\n     12_\n      34\n   *\n      2\n     e\n ,\n     12\n  2 x  y - e}, {x}]",
        "[1]:\r\n   _[1]=y2-1234e2\r\n   _[2]=x12y-1/2e\r\n[2]:\r\n   _[1]=x\r\n",
        "[1]:\n   _[1]=y^2-1234*e^2\n   _[2]=2*x^12*y-e\n[2]:\n   _[1]=x",
        "[[y2-1234e2,2x12y-e],[x]]",
    ] {
        assert!(lists_chains(text), "{text}");
        assert_eq!(read_chains(text, &ring, &Context::new()).unwrap(), expected, "{text}");
    }
    for (text, count) in
        [("[]", 0), ("{}", 0), ("[];", 0), ("(2) {}\nType: List(T)", 0), ("empty list\n", 0), ("[[]]", 1)]
    {
        assert!(lists_chains(text));
        assert_eq!(read_chains(text, &ring, &Context::new()).unwrap(), vec![vec![]; count]);
    }
    assert!(!["[x, y]", "{\"version\": 1}", "V(x)", "(1) = x", ""].into_iter().any(lists_chains));
}

#[test]
fn unreadable_claims_are_placed() {
    let claim = |text: &str| read_chains(text, &ring("x1 x y"), &Context::new());
    refused_by(claim, "[[«x2y»]]", "not declared");
    refused_by(claim, "[«x», y]", "[[p, q], [r]]");
    refused_by(claim, "[[«[»x]]]", "nested");
    refused_by(claim, "«[»[x], [y]", "not closed");
    refused_by(claim, "[[x]] «[»[y]]", "end of the list");
    refused_by(claim, "[[«1/x»]]", "denominator");
    refused_by(claim, "[1]:\n _[1]=x\n[«3»]:\n _[1]=y", "number 2");
    refused_by(claim, "[1]:\n _[1]=x\n «_[3]»=y", "`_[2]=`");
}

#[test]
fn values_are_exact() {
    let values = |text: &str| read_values(text, &ring("a b c[1,2]"), &Context::new());
    let ratio = |n: i32, d: i32| BigRational::new(n.into(), d.into());
    assert_eq!(values("a=1, c[1,2] = 1e-2,b=-4/6").unwrap(), [(2, ratio(1, 1)), (0, ratio(1, 100)), (1, ratio(-2, 3))]);
    refused_by(values, "«x»=1", "a, b");
    refused_by(values, "a=1,«a»=2", "two values");
    refused_by(values, "a=«sqrt»(2)", "rational");
    refused_by(values, "a=1,«5»", "a=1,b=-2/3");
    refused_by(values, "a=1/«0»", "zero");
    let modular = Ring::new(["a"], Field::new(7).unwrap()).unwrap();
    assert_eq!(read_values("a=1/2", &modular, &Context::new()).unwrap(), [(0, ratio(4, 1))]);
}
