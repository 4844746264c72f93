//! Builds the solutions over the rationals, one coordinate at a time.
//!
//! A coordinate is a root of an eliminant. Naming it by its minimal polynomial and its place among that
//! polynomial's roots makes equality exact, so chains that share a solution meet in one branch.

use std::collections::BTreeMap;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result, Var};
use ctd_real::internal::{Ball, evaluate};
use hashbrown::HashMap;

use crate::chain::{Chain, not_regular};
use crate::evaluate::multiplicity_bound;
use crate::radical::Radical;
use crate::root::{RootId, Roots, ZeroParts};
use crate::{Decimal, Solution, Value, check_count, decimal};

/// The first precision at which a question is tried.
const FIRST_PRECISION: u64 = 128;
/// A part that still looks like 0 at this many times the bits of the data is left to an eliminant.
const PATIENCE: u64 = 8;

/// A solution, and for each coordinate its radical if that is short.
pub type Listed = (Solution, Vec<Option<Radical>>);

#[derive(Clone)]
enum Coordinate {
    Root(RootId),
    /// The irrational root of a linear equation whose coefficients hold one other coordinate.
    Quotient(Quotient),
}

#[derive(Clone)]
struct Quotient {
    numerator: Poly,
    denominator: Poly,
    argument: RootId,
}

/// Values of the smallest variables, and the chains that pass through them.
struct Branch {
    point: Vec<Coordinate>,
    chains: Vec<Chain>,
}

struct Solver<'a> {
    cx: &'a Context,
    is_exact: bool,
    roots: Roots,
    /// The roots of the eliminant of the last of these equations.
    candidates: HashMap<Vec<Poly>, Vec<RootId>>,
    /// Whether a linear equation has an irrational root above the roots of a minimal polynomial.
    irrational: HashMap<(Poly, Poly), bool>,
}

/// The solutions of one or more chains, in any order.
///
/// With `is_exact`, each coordinate gets its minimal polynomial, and comes with its radical if that is short.
pub(crate) fn solutions(
    chains: Vec<Chain>,
    variables: usize,
    digits: usize,
    is_exact: bool,
    cx: &Context,
) -> Result<Vec<Listed>> {
    let mut solver =
        Solver { cx, is_exact, roots: Roots::default(), candidates: HashMap::new(), irrational: HashMap::new() };
    let mut branches = vec![Branch { point: Vec::new(), chains }];
    for _ in 0..variables {
        for branch in std::mem::take(&mut branches) {
            cx.check()?;
            solver.extend(branch, &mut branches)?;
            check_count(branches.len())?;
        }
    }
    let mut solution = |branch: &Branch| {
        let values = branch.point.iter().rev().map(|coordinate| solver.value(coordinate, digits));
        let solution = Solution { coordinates: values.collect::<Result<_>>()? };
        let radicals = branch.point.iter().rev().map(|coordinate| match coordinate {
            Coordinate::Root(root) if is_exact && solver.roots.rational(*root).is_none() => {
                solver.roots.radical(*root, cx)
            }
            _ => Ok(None),
        });
        Ok((solution, radicals.collect::<Result<_>>()?))
    };
    branches.iter().map(&mut solution).collect()
}

impl Solver<'_> {
    /// Adds a branch for each distinct value of the next variable.
    fn extend(&mut self, mut branch: Branch, extended: &mut Vec<Branch>) -> Result<()> {
        if !self.is_exact
            && let Some(quotient) = self.quotient(&branch)?
        {
            branch.point.push(Coordinate::Quotient(quotient));
            extended.push(branch);
            return Ok(());
        }
        let v = branch.point.len();
        let mut passing: BTreeMap<RootId, Vec<Chain>> = BTreeMap::new();
        for chain in &branch.chains {
            let is_univariate = chain.equations()[v].degrees().count() == 1;
            let mut roots = self.candidates(chain, v, is_univariate)?;
            if !is_univariate {
                roots = self.select(&chain.equations()[v], &branch.point, roots)?;
            }
            for root in roots {
                passing.entry(root).or_default().push(if is_univariate {
                    chain.restrict(v, self.roots.minimal(root).rename(|_| v), self.roots.rational(root), self.cx)?
                } else {
                    chain.clone()
                });
            }
        }
        for (root, chains) in passing {
            let point = branch.point.iter().cloned().chain([Coordinate::Root(root)]).collect();
            extended.push(Branch { point, chains });
        }
        Ok(())
    }

    /// Numbers among which are all values of `v` on the chain.
    fn candidates(&mut self, chain: &Chain, v: Var, is_univariate: bool) -> Result<Vec<RootId>> {
        let key = &chain.equations()[if is_univariate { v } else { 0 }..=v];
        if !self.candidates.contains_key(key) {
            chain.check_initial(v, self.cx)?;
            let eliminant = chain.eliminate(&chain.equations()[v], v, self.cx)?;
            if eliminant.is_constant() {
                return Err(not_regular());
            }
            self.candidates.insert(key.to_vec(), self.roots.of(&eliminant, self.cx)?);
        }
        Ok(self.candidates[key].clone())
    }

    /// The candidates that are roots of `equation` above `point`.
    ///
    /// Balls bound each multiplicity from above. The true ones add up to the degree, so when the bounds do,
    /// they are the true ones. No number is ever tested for being 0.
    fn select(&mut self, equation: &Poly, point: &[Coordinate], mut candidates: Vec<RootId>) -> Result<Vec<RootId>> {
        let (cx, coefficients, mut precision) = (self.cx, equation.to_dense(point.len())?, FIRST_PRECISION);
        loop {
            let mut balls = vec![Ball::ZERO; point.len()];
            for (v, _) in equation.degrees().filter(|&(v, _)| v < point.len()) {
                balls[v] = self.ball(&point[v], precision)?;
            }
            let values = coefficients.iter().rev().map(|c| evaluate(c, &balls, precision, cx));
            let (values, mut total) = (values.collect::<Result<Vec<_>>>()?, 0);
            for root in std::mem::take(&mut candidates) {
                let bound = multiplicity_bound(&values, &self.roots.ball(root, precision, cx)?, precision, cx)?;
                candidates.extend((bound > 0).then_some(root));
                total += bound;
            }
            match total.cmp(&(values.len() - 1)) {
                std::cmp::Ordering::Less => return Err(not_regular()),
                std::cmp::Ordering::Equal => return Ok(candidates),
                std::cmp::Ordering::Greater => precision *= 2,
            }
        }
    }

    /// The next coordinate without an eliminant, where that is not needed to tell what kind of number it is.
    ///
    /// This serves the commonest chains, in which every variable is a rational function of the smallest.
    fn quotient(&mut self, branch: &Branch) -> Result<Option<Quotient>> {
        let (v, equation) = (branch.point.len(), &branch.chains[0].equations()[branch.point.len()]);
        let [(w, _), (_, 1)] = equation.degrees().collect::<Vec<_>>()[..] else { return Ok(None) };
        let Coordinate::Root(argument) = branch.point[w] else { return Ok(None) };
        let key = (equation.clone(), self.roots.minimal(argument).clone());
        if !self.irrational.contains_key(&key) {
            let reduced = equation.pseudo_remainder(&key.1.rename(|_| w), w, self.cx)?;
            let [constant, lead] = [0, 1].map(|exponent| reduced.coefficient(v, exponent).normalized());
            self.irrational.insert(key.clone(), !lead.is_zero() && !constant.is_zero() && lead != constant);
        }
        if !self.irrational[&key] || branch.chains.iter().any(|chain| chain.equations()[v] != *equation) {
            return Ok(None);
        }
        let [constant, denominator] = [0, 1].map(|exponent| equation.coefficient(v, exponent).rename(|_| 0));
        let quotient = Quotient { numerator: -&constant, denominator, argument };
        if self.roots.zero_parts(argument)[1] {
            return Ok(Some(quotient));
        }
        let limit = PATIENCE * (FIRST_PRECISION + equation.coefficient_bits() + key.1.coefficient_bits());
        let (coordinate, mut precision) = (Coordinate::Quotient(quotient.clone()), FIRST_PRECISION);
        while precision <= limit {
            let ball = self.ball(&coordinate, precision)?;
            if ball.part_sizes().iter().all(|&size| !size.is_zero() && ball.is_within(size, 1)) {
                return Ok(Some(quotient));
            }
            precision *= 2;
        }
        Ok(None)
    }

    /// A ball that shrinks to the coordinate as the precision grows.
    fn ball(&mut self, coordinate: &Coordinate, mut precision: u64) -> Result<Ball> {
        let Quotient { numerator, denominator, argument } = match coordinate {
            Coordinate::Root(root) => return self.roots.ball(*root, precision, self.cx),
            Coordinate::Quotient(quotient) => quotient,
        };
        loop {
            let point = [self.roots.ball(*argument, precision, self.cx)?];
            let value = |p| evaluate(p, &point, precision, self.cx);
            match value(numerator)?.div(&value(denominator)?, precision) {
                Some(ball) => return Ok(ball),
                None => precision *= 2,
            }
        }
    }

    fn value(&mut self, coordinate: &Coordinate, digits: usize) -> Result<Value> {
        let zero_parts: ZeroParts = match coordinate {
            Coordinate::Root(root) => match self.roots.rational(*root) {
                Some(value) => return Ok(Value::Exact(value.clone())),
                None => self.roots.zero_parts(*root),
            },
            Coordinate::Quotient(quotient) => [false, self.roots.zero_parts(quotient.argument)[1]],
        };
        let (bits, mut spare) = (decimal::bits_for(digits), FIRST_PRECISION / 2);
        loop {
            self.cx.check()?;
            let ball = self.ball(coordinate, bits + spare)?;
            let sizes = ball.part_sizes();
            if (0..2).all(|part| zero_parts[part] || ball.is_within(sizes[part], bits)) {
                let [re, im] = [(&ball.re, zero_parts[0]), (&ball.im, zero_parts[1])].map(|(part, is_zero)| {
                    if is_zero { Decimal::default() } else { Decimal::round(part, ball.exponent, digits) }
                });
                return Ok(Value::Approximate(re, im));
            }
            spare *= 4;
        }
    }
}
