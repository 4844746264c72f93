//! `ctd-ideal`, `ctd-canonical` and `ctd-numeric`.

use ctd_canonical::{
    Component, Level, LocallyClosed, closure, closure_of_set, levels, levels_of_set, minimal_primes, radical,
};
use ctd_ideal::{Ideal, MonomialOrder, groebner_basis, has_solution};
use ctd_numeric::{Decimal, MAX_DIGITS, Solution, Solutions, Value, solutions};
use ctd_poly::{Context, Error, Field, Ring};

use crate::{Checked, numbers, piece, polys, ring};

/// In x and y.
fn ideal(generators: &str) -> ctd_canonical::Ideal {
    Ideal::new(Field::RATIONALS, &polys(&ring("xy"), generators), &Context::new()).unwrap()
}

#[test]
fn bases_follow_their_order() -> Checked {
    let (ring, cx) = (ring("xy"), Context::new());
    let p = ring.parse("x - y^2")?;
    let orders = [MonomialOrder::Grevlex, MonomialOrder::Lex, MonomialOrder::Blocks(vec![1])];
    assert_eq!(orders.each_ref().map(|order| order.leading_term(&p).unwrap().total_degree()), [2, 1, 1]);
    let terms: Vec<_> = p.terms().collect();
    assert!(MonomialOrder::default().compare(terms[0], terms[1]).is_lt());
    let lex = groebner_basis(&polys(&ring, "x - y^2, x*y - 1"), &orders[1], &cx)?;
    assert_eq!(lex, polys(&ring, "y^3 - 1, x - y^2"));
    assert_eq!(ideal("x - y^2, x*y - 1").basis_in(&orders[1], &cx)?, lex);
    assert!(has_solution(&piece(&ring, "x*y", "x"), &cx)? && !has_solution(&piece(&ring, "x^2", "x"), &cx)?);
    Ok(())
}

#[test]
fn ideals_have_their_operations() -> Checked {
    let (ring, cx, i) = (ring("xy"), Context::new(), ideal("x^2*y"));
    assert!(Ideal::zero(i.field()).is_zero() && Ideal::unit(i.field()).is_unit() && i.basis() == polys(&ring, "x^2*y"));
    assert_eq!(ideal("2*x - 1").normal_form(&ring.parse("x*y")?, &cx)?, (ring.parse("y")?, 2.into()));
    let xy = ring.parse("x*y")?;
    assert!(!i.contains(&xy, &cx)? && i.radical_contains(&xy, &cx)? && ideal("x").contains_ideal(&i, &cx)?);
    assert_eq!((i.dimension(2, &cx)?, ideal("x").independent_variables(2, &cx)?), (Some(1), Some(vec![0])));
    assert_eq!((i.degree(2, &cx)?, ideal("x^2, y^3").degree(2, &cx)?), (None, Some(6.into())));
    assert_eq!([i.extend(&[xy], &cx)?, ideal("x").intersection(&ideal("y"), &cx)?], [ideal("x*y"), ideal("x*y")]);
    assert_eq!(i.sum(&ideal("x - 1"), &cx)?.eliminate(&[1], &cx)?, ideal("y"));
    assert_eq!(
        [i.saturate(&polys(&ring, "x"), &cx)?, i.saturate_by_ideal(&ideal("x"), &cx)?],
        [ideal("y"), ideal("y")]
    );
    assert_eq!(i.quotient(&ideal("x"), &cx)?, ideal("x*y"));
    Ok(())
}

#[test]
fn sets_have_canonical_forms() -> Checked {
    let (ring, cx) = (ring("xy"), Context::new());
    let primes = minimal_primes(&ideal("x^2*y"), &cx)?;
    assert!(primes.len() == 2 && primes.contains(&ideal("x")) && primes.contains(&ideal("y")));
    assert_eq!(radical(&ideal("x^2*y"), &cx)?, ideal("x*y"));
    assert!(matches!(radical(&Ideal::zero(Field::new(5)?), &cx), Err(Error::Unsupported(_))));

    let pieces = [piece(&ring, "x^2*y", "y")];
    let set = ctd::ConstructibleSet::new(&ring, &pieces, &cx)?;
    assert_eq!([closure(&ring, &pieces, &cx)?, closure_of_set(&set, &cx)?], [ideal("x"), ideal("x")]);
    let found: Vec<Level> = levels(&ring, &pieces, &cx)?;
    assert_eq!(found, levels_of_set(&set, &cx)?);
    assert!(found.iter().map(Level::in_set).eq([true, false]));
    let level = LocallyClosed::new(&ideal("x^2*y"), &ideal("y"), &cx)?;
    assert_eq!(
        [level.top(), found[0].top(), level.hole(), found[0].hole()].map(Ideal::clone),
        ["x", "x", "x, y", "x, y"].map(ideal)
    );
    let components: Vec<Component> = level.components(&cx)?;
    assert_eq!(components, found[0].components(&cx)?);
    assert_eq!((components[0].top(), components[0].holes()), (&ideal("x"), &[ideal("x, y")][..]));
    Ok(())
}

#[test]
fn finite_chains_have_their_numbers() -> Checked {
    let (chains, cx) = ([polys(&ring("xy"), "x^3 - y, y - 2")], Context::new());
    let found: Solutions = solutions(&chains, 0..2, 4, &cx)?;
    assert!(found.unlisted() == Some(0) && found.listed().iter().map(Solution::is_real).eq([true, false, false]));
    let [x, y] = found.listed()[0].coordinates() else { panic!("there are two unknowns") };
    let parts = |value: &Value| match value {
        Value::Exact(_) => None,
        Value::Approximate(re, im) => Some((re.significand().clone(), re.exponent(), re.to_string(), im.is_zero())),
    };
    assert_eq!((parts(x), parts(y)), (Some((1260.into(), -3, "1.260".into(), true)), None));
    assert!(x.is_real() && Decimal::default().is_zero() && *y == Value::Exact(numbers([2])[0].clone()));
    assert_eq!(found.listed()[1].coordinates()[0].to_string(), "-0.6300 - 1.091*I");
    assert!(
        solutions(&[polys(&ring("x"), "x")], 0..1, 100_000, &cx).is_ok()
            && solutions(&chains, 0..2, MAX_DIGITS + 1, &cx).is_err()
    );
    let modular = solutions(&[polys(&Ring::new(["x"], Field::new(7)?)?, "x^4 - 1")], 0..1, 1, &cx)?;
    assert_eq!((modular.listed().len(), modular.unlisted()), (2, Some(2)));
    Ok(())
}
