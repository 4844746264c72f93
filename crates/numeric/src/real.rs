//! The real solutions alone, where each coordinate is a rational function of one algebraic number.

use std::ops::Range;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Field, Int, Poly, Result, Term, Var};
use ctd_real::Algebraic;
use ctd_real::internal::Quotients;

use crate::chain::Chain;
use crate::radical::Radical;
use crate::{Decimal, Solution, Solutions, Value, check_digits, decimal, read, solutions};

/// The real ones among the [`solutions`](crate::solutions), in the same order.
///
/// The others are not computed where the smallest variable fixes the rest, and then no bound on the degree applies.
/// Fails as `solutions` does, and as [`Error::Invalid`] over a prime field.
pub fn real_solutions(chains: &[Vec<Poly>], variables: Range<Var>, digits: usize, cx: &Context) -> Result<Solutions> {
    let (own, field) = read(chains, &variables, digits)?;
    if field != Field::RATIONALS {
        return Err(Error::Invalid("a prime field has no real solutions".into()));
    }
    let listed = match in_shape(&own, digits, cx)? {
        Some(listed) => listed,
        None => {
            solutions(chains, variables, digits, cx)?.listed().iter().filter(|own| own.is_real()).cloned().collect()
        }
    };
    Ok(Solutions::new(listed, Some(0)))
}

/// A real number: exact if it is rational, and otherwise to so many digits.
pub fn real_value(number: &mut Algebraic, digits: usize, cx: &Context) -> Result<Value> {
    check_digits(digits)?;
    if let Some(value) = number.to_rational(cx)? {
        return Ok(Value::Exact(value));
    }
    number.refine(decimal::bits_for(digits), cx)?;
    let [low, _] = number.interval();
    Ok(Value::Approximate(Decimal::round(low.numer(), 1 - low.denom().bits() as i64, digits), Decimal::default()))
}

/// The short form of the real root at this place, from 0, of a normalized irreducible polynomial in the variable 0.
pub fn real_radical(minimal: &Poly, place: usize) -> Option<Radical> {
    let is_positive = match minimal.main_degree() {
        ..2 => return None,
        even if even % 2 == 0 => place == 1,
        _ => minimal.coefficient(0, 0).leading_coefficient().is_negative(),
    };
    Radical::of(minimal, is_positive)
}

/// The points `numerators / denominator` at the real roots of `minimal`, in any order. All are polynomials in the
/// variable 0, and the numerators are those of the smallest variable first.
///
/// `minimal` must be irreducible. Fails as [`Error::Invalid`] unless the others have lower degrees, or if the
/// denominator is 0.
pub fn real_points(
    minimal: &Poly,
    numerators: &[Poly],
    denominator: &Poly,
    digits: usize,
    cx: &Context,
) -> Result<Vec<Solution>> {
    check_digits(digits)?;
    if denominator.is_zero() || numerators.iter().chain([denominator]).any(|p| p.main_degree() >= minimal.main_degree())
    {
        return Err(Error::Invalid("a fraction is not reduced by the minimal polynomial".into()));
    }
    let roots = ctd_real::roots(minimal, cx)?;
    if roots.is_empty() {
        return Ok(Vec::new());
    }
    // Below the degree of the root, a quotient is rational only if it is constant.
    let constant = |g: &Poly| {
        let (top, bottom) = (g.leading_coefficient(), denominator.leading_coefficient());
        let is_multiple = |(a, b): (Term<'_>, Term<'_>)| {
            a.total_degree() == b.total_degree() && a.coefficient() * bottom == b.coefficient() * top
        };
        let is_alike =
            g.term_count() == denominator.term_count() && g.terms().zip(denominator.terms()).all(is_multiple);
        (g.is_zero() || is_alike).then(|| top.ratio(bottom)).flatten()
    };
    let constants: Vec<Option<BigRational>> = numerators.iter().map(constant).collect();
    let others: Vec<Poly> =
        numerators.iter().zip(&constants).filter(|(_, c)| c.is_none()).map(|(g, _)| g.clone()).collect();
    let quotients = Quotients::new(&others, denominator)?;
    cx.map_if(false, roots, |mut root: Algebraic, cx| {
        let mut balls = quotients.at(&mut root, decimal::bits_for(digits), cx)?.into_iter();
        let mut next = || balls.next().map(|ball| Decimal::round(&ball.re, ball.exponent, digits));
        let value = |constant: &Option<BigRational>| match constant {
            Some(value) => Value::Exact(value.clone()),
            None => Value::Approximate(next().unwrap_or_default(), Decimal::default()),
        };
        let mut coordinates: Vec<Value> = constants.iter().map(value).collect();
        coordinates.reverse();
        Ok(Solution { coordinates })
    })
}

/// The real solutions of chains in which the smallest variable fixes the others, and takes other values in each.
/// `None` for any other chains.
fn in_shape(chains: &[Chain], digits: usize, cx: &Context) -> Result<Option<Vec<Solution>>> {
    let is_quotient =
        |p: &Poly| p.main_degree() == 1 && p.degrees().all(|(v, _)| v == 0 || Some(v) == p.main_variable());
    let (mut seen, mut found) = (Vec::new(), Vec::new());
    for chain in chains {
        let Some((first, others)) =
            chain.equations().split_first().filter(|(_, others)| others.iter().all(is_quotient))
        else {
            return Ok(None);
        };
        // Kronecker's form has one denominator but for constants.
        let longest =
            others.iter().map(Poly::initial).max_by_key(Poly::main_degree).unwrap_or(Poly::one(Field::RATIONALS));
        let scale = others.iter().fold(Int::ONE, |scale, p| {
            let unit = p.initial().unit().abs();
            &scale * &unit.divide(&scale.gcd(&unit)).unwrap_or(unit)
        });
        let mut fractions = vec![longest.normalized().scale(&scale)];
        fractions.push(fractions[0].mul(&Poly::variable(Field::RATIONALS, 0), cx)?);
        for p in others {
            let Some(cofactor) = fractions[0].divide(&p.initial(), cx)? else { return Ok(None) };
            fractions.push(-&p.tail().mul(&cofactor, cx)?);
        }
        for minimal in first.factor(cx)?.distinct() {
            // Each remainder takes the same power of the leading coefficient.
            let top = fractions.iter().map(Poly::main_degree).max().unwrap_or(0).max(minimal.main_degree());
            let reduced = |p: &Poly| {
                let power = top + 1 - minimal.main_degree().max(p.main_degree() + 1);
                p.pseudo_remainder(minimal, 0, cx)?.mul(&minimal.initial().pow(power, cx)?, cx)
            };
            let own = fractions.iter().map(reduced).collect::<Result<Vec<_>>>()?;
            if own[0].is_zero() || seen.contains(minimal) {
                return Ok(None);
            }
            seen.push(minimal.clone());
            found.extend(real_points(minimal, &own[1..], &own[0], digits, cx)?);
        }
    }
    Ok(Some(found))
}
