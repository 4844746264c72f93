//! `ctd-poly` and `ctd-input`.

use std::time::Duration;

use ctd_input::{Options, decode, read_chains, read_set, read_set_in, read_system, read_values};
use ctd_poly::{
    BigInt, Context, Error, Factorization, Field, Int, ParseError, Piece, Place, Poly, Result, Ring, Subresultants,
    System, Term, Var,
};

use crate::{Checked, numbers, piece, polys, ring, system};

#[test]
fn integers_and_fields() -> Checked {
    let (six, minus_four) = (Int::from(6_i32), Int::from(-4_i64));
    assert_eq!([&six + &minus_four, &six - &minus_four, &six * &minus_four, -&six], [2, 10, -24, -6].map(Int::from));
    assert!(Int::ZERO.is_zero() && Int::ONE.is_one() && minus_four.is_negative() && minus_four < Int::default());
    assert_eq!((minus_four.abs(), six.gcd(&minus_four), six.bits()), (4_u32.into(), 2_u64.into(), 3));
    assert_eq!((six.divide(&Int::from(3)), six.divide(&minus_four)), (Some(2.into()), None));
    let large = Int::from(1_i128 << 70);
    assert_eq!((six.to_i64(), large.to_i64(), Int::from(large.to_bigint())), (Some(6), None, large.clone()));
    assert_eq!((large.to_bigint(), minus_four.to_string()), (BigInt::from(1) << 70, "-4".into()));
    assert_eq!([Field::new(0)?, Field::default()], [Field::RATIONALS; 2]);
    assert!(Field::new(7)?.characteristic() == 7 && matches!(Field::new(6), Err(Error::Invalid(_))));
    Ok(())
}

#[test]
fn rings_name_print_and_convert() -> Checked {
    let (ring, other) = (ring("xab"), ring("bx"));
    assert_eq!((ring.field(), ring.variable_count(), ring.name(0), ring.name(9)), (Field::RATIONALS, 3, "b", "?"));
    assert!(
        ring.names().eq(["x", "a", "b"]) && ring.smallest(2).names().rev().eq(["b", "a"]) && ring.names().len() == 3
    );
    assert_eq!((ring.variable("x"), ring.variable("y")), (Some::<Var>(2), None));
    assert_eq!(ring.display(&ring.parse_with("a*x^2 - b", &Context::new())?).to_string(), "x^2*a - b");
    assert_eq!(ring.convert(&other.parse("b - x^2")?, &other)?, ring.parse("b - x^2")?);
    assert!(other.convert(&ring.parse("a")?, &ring).is_err() && Ring::new(["x", "x"], ring.field()).is_err());
    Ok(())
}

#[test]
fn polynomials_show_their_parts() -> Checked {
    let (ring, field) = (ring("xa"), Field::RATIONALS);
    let p = ring.parse("-6*a*x^2 + 4*x + 2")?;
    let terms = [(vec![1, 2], Int::from(-6)), (vec![0, 1], 4.into()), (vec![], 2.into())];
    assert_eq!(Poly::from_terms(field, terms)?, p);
    assert_eq!(Poly::from_terms(field, [([1 << 31], Int::ONE)]), Err(Error::TooLarge));
    let built = [Poly::zero(field), Poly::one(field), Poly::constant(field, 5), Poly::variable(field, 1)];
    assert_eq!(built[..], polys(&ring, "0, 1, 5, x"));
    assert!(built[0].is_zero() && built[1].is_one() && built[2].is_constant() && built[2] < built[3]);
    assert_eq!((p.field(), p.term_count(), p.total_degree(), p.coefficient_bits()), (field, 3, 3, 3));
    assert_eq!((p.main_variable(), p.main_degree(), p.degree(0)), (Some(1), 2, 1));
    assert!(p.degrees().eq([(0, 1), (1, 2)]));
    let first: Term<'_> = p.terms().next().unwrap();
    assert_eq!((first.coefficient(), first.exponent(1), first.total_degree()), (p.leading_coefficient(), 2, 3));
    assert!(first.exponents().eq([(0, 1), (1, 2)]) && p.terms().next_back().unwrap().total_degree() == 0);
    assert_eq!(
        [p.initial(), p.tail(), p.coefficient(1, 1), p.derivative(0)][..],
        polys(&ring, "-6*a, 4*x + 2, 4, -6*x^2")
    );
    assert_eq!(p.coefficients(1), [2, 1, 0].into_iter().zip(polys(&ring, "-6*a, 4, 2")).collect::<Vec<_>>());
    assert_eq!((p.unit(), p.normalized().scale(&p.unit())), (Int::from(-2), p.clone()));
    assert_eq!(p.in_field(Field::new(3)?), Ring::new(["x", "a"], Field::new(3)?)?.parse("x + 2")?);
    Ok(())
}

#[test]
fn polynomials_have_their_arithmetic() -> Checked {
    let (ring, cx) = (ring("xa"), Context::new());
    let p = |text| ring.parse(text).unwrap();
    let (f, g) = (p("x - a"), p("x + a"));
    assert_eq!(
        [&f + &g, &f - &g, -&f, f.mul(&g, &cx)?, f.pow(2, &cx)?][..],
        polys(&ring, "2*x, -2*a, a - x, x^2 - a^2, (x - a)^2")
    );
    let product = Poly::product(ring.field(), [&f, &g], &cx)?;
    assert_eq!(
        (product.divide(&f, &cx)?, f.divide(&g, &cx)?, product.gcd(&f, &cx)?),
        (Some(g.clone()), None, f.clone())
    );
    assert_eq!((p("a*x + a^2").content(1, &cx)?, p("a*x + a^2").primitive_part(1, &cx)?), (p("a"), g.clone()));
    assert_eq!(p("x^2 + 1").pseudo_divide(&p("a*x - 1"), 1, &cx)?, (p("a*x + 1"), p("a^2 + 1")));
    assert_eq!(p("x^2 + 1").pseudo_remainder(&p("a*x - 1"), 1, &cx)?, p("a^2 + 1"));
    assert_eq!(product.substitute(1, &p("2*a"), &cx)?, p("3*a^2"));
    assert_eq!(f.specialize(&[(0, "1/2".parse()?)], &cx)?.normalized(), p("2*x - 1"));

    let found: Factorization = p("2*(x^2 - a^2)*a^2").factor(&cx)?;
    assert!(*found.unit() == 2.into() && found.factors().len() == 3 && found.factors()[0] == (p("a"), 2));
    assert_eq!(p("2*(x^2 - a^2)*a^2").square_free(&cx)?.factors(), [(p("a"), 2), (product, 1)]);
    let chain: Subresultants = p("x^3 + a*x + 1").subresultants(&p("3*x^2 + a"), 1, &cx)?;
    assert_eq!((chain.regular(), chain.resultant()), (&polys(&ring, "4*a^3 + 27, 6*a*x + 9")[..], &p("4*a^3 + 27")));
    assert_eq!(f.resultant(&g, 1, &cx)?, p("2*a"));
    Ok(())
}

#[test]
fn pieces_and_systems_hold_their_relations() -> Checked {
    let (ring, cx) = (ring("ab"), Context::new());
    let relations = Piece { equations: polys(&ring, "a - 1"), inequations: polys(&ring, "b - 1") };
    assert!(relations.polynomials().count() == 2 && Piece::default().polynomials().next().is_none());
    // The smallest variable comes first.
    assert!(relations.contains(&numbers([2, 1]), &cx)? && !relations.contains(&numbers([1, 2]), &cx)?);
    let system = System::new(ring.clone(), 1, relations.clone())?;
    assert_eq!((system.ring(), system.parameter_count(), system.relations()), (&ring, 1, &relations));
    assert!(System::new(ring, 3, relations).is_err());
    Ok(())
}

#[test]
fn a_context_reports_and_stops() -> Checked {
    let cx = Context::default();
    ctd::solve(&system("xab", 2, "a*x^2 - b"), &cx)?;
    assert!(cx.check().is_ok() && cx.current_stage().is_none() && !cx.stage_times().is_empty());
    let (_done, pending): (usize, usize) = cx.progress();
    assert_eq!(pending, 0);
    let late: Result<()> = cx.clone().with_timeout(Duration::ZERO).check();
    assert_eq!((late, cx.check()), (Err(Error::TimedOut), Ok(())));
    cx.clone().cancel();
    assert_eq!(cx.check(), Err(Error::Cancelled));
    for error in [Error::Invalid("why".into()), Error::Unsupported("why".into()), Error::Internal("why")] {
        assert!(error.to_string().contains("why"));
    }
    Ok(())
}

#[test]
fn a_refusal_has_its_place() {
    let error: ParseError = ring("xy").parse("x +\n xy").unwrap_err();
    let Place { line, column, length, .. } = error.place().unwrap();
    assert_eq!((line, column, length, error.interruption()), (2, 2, 2, None));
    assert!(error.hint().unwrap().contains("x*y") && error.to_string().contains(error.message()));
    assert!(error.render("f").starts_with("f:2:2: "));
    let stopped: ctd_input::Error = Error::Cancelled.into();
    assert_eq!((stopped.interruption(), stopped.place()), (Some(&Error::Cancelled), None::<ctd_input::Place>));
}

#[test]
fn texts_are_read() -> Checked {
    let (ring, cx, mut options) = (ring("xa"), Context::new(), Options::default());
    assert_eq!(read_system(&decode(b"unknowns: x\n a*x = 1")?, &options, &cx)?, system("xa", 1, "a*x - 1"));
    let pieces = vec![piece(&ring, "x", ""), piece(&ring, "", "a")];
    assert_eq!(read_set("x\nor\na != 0", &options, &cx)?, (ring.clone(), pieces.clone()));
    assert_eq!(read_set_in("a != 0", &ring, &cx)?, pieces[1..]);
    assert_eq!(read_chains("[[x, a], [a - 1]]", &ring, &cx)?, [polys(&ring, "x, a"), polys(&ring, "a - 1")]);
    assert_eq!(read_values("a=2,x=3", &ring, &cx)?, [0, 1].into_iter().zip(numbers([2, 3])).collect::<Vec<_>>());
    (options.unknowns, options.parameters) = (Some(vec!["y,x".into()]), Some(vec!["a".into()]));
    options.characteristic = Some(5);
    assert_eq!(*read_system("a*x = y", &options, &cx)?.ring(), Ring::new(["y", "x", "a"], Field::new(5)?)?);
    Ok(())
}
