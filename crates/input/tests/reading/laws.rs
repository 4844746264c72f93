//! Random expressions keep their meaning, and printed polynomials read back.

use ctd_poly::{BigRational, Context, Field, Int, Poly, Ring};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::read;

fn integer(n: i32) -> BigRational {
    BigRational::from_integer(n.into())
}

/// The text of an expression, and its value at x = 2, y = -1 unless it divides by zero there.
fn expression() -> impl Strategy<Value = (String, Option<BigRational>)> {
    let leaf = prop_oneof![
        Just(("x".to_string(), Some(integer(2)))),
        Just(("y".to_string(), Some(integer(-1)))),
        Just(("0.5".to_string(), Some(integer(1) / integer(2)))),
        (0..4_i32).prop_map(|n| (n.to_string(), Some(integer(n)))),
    ];
    leaf.prop_recursive(4, 24, 2, |inner| {
        (inner.clone(), inner, 0..6, -2..4_i32).prop_map(|((a, left), (b, right), operator, n)| {
            let both = left.clone().zip(right);
            match operator {
                0 => (format!("({a} + {b})"), both.map(|(l, r)| l + r)),
                1 => (format!("({a} - {b})"), both.map(|(l, r)| l - r)),
                2 => (format!("{a}*{b}"), both.map(|(l, r)| l * r)),
                3 => (format!("-{a}"), left.map(|l| -l)),
                4 => (format!("{a}/({b})"), both.filter(|(_, r)| *r != integer(0)).map(|(l, r)| l / r)),
                _ => (format!("({a})^{n}"), left.filter(|l| n >= 0 || *l != integer(0)).map(|l| l.pow(n))),
            }
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn an_equation_holds_where_both_sides_are_defined_and_equal((text, value) in expression(), offset in 0..2) {
        let right = value.clone().unwrap_or_default() + integer(offset);
        let holds = match read(&format!("unknowns: x > y\n{text} = {right}")) {
            Ok(system) => system.relations().contains(&[integer(-1), integer(2)], &Context::new()).unwrap(),
            Err(error) => {
                prop_assert!(error.message().contains("division by zero") && value.is_none(), "{}", error);
                false
            }
        };
        prop_assert_eq!(holds, value.is_some() && offset == 0);
    }

    #[test]
    fn printed_polynomials_read_back(
        terms in prop::collection::vec(([0..3_u32, 0..200, 0..2, 0..2, 0..1 << 31], any::<i128>(), 0..128), 0..6),
        characteristic in prop::sample::select(vec![0, 2, (1 << 61) - 1]),
    ) {
        let ring = Ring::new(["a[1]", "β₂", "e", "sin", "_b[1,2][3]"], Field::new(characteristic).unwrap()).unwrap();
        let p = Poly::from_terms(ring.field(), terms.into_iter().map(|(e, c, shift)| (e, Int::from(c >> shift)))).unwrap();
        prop_assert_eq!(ring.parse(&ring.display(&p).to_string()).unwrap(), p);
    }
}

#[test]
fn a_polynomial_has_integer_coefficients_and_no_denominator() {
    let ring = Ring::new(["x"], Field::RATIONALS).unwrap();
    assert_eq!(ring.parse("(2x + 4)/2"), ring.parse("x + 2"));
    assert!(["x/2", "x/x", "x = 1", ""].iter().all(|text| ring.parse(text).is_err()));
}
