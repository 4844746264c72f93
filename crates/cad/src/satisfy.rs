//! Whether a formula has a real point, and one such point.

use std::cmp::Ordering;

use ctd_formula::Formula;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Poly, Result, Var};
use ctd_real::{Algebraic, Point};

use crate::cover::Quantifier;
use crate::eliminate::check;
use crate::matrix::Matrix;
use crate::order::Rule;
use crate::projection::Memo;
use crate::reduce::{Effort, Reach, reduce};
use crate::tidy::{Facts, tidy};

/// Real algebraic values for all variables. Those that do not matter are 0.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The variable of each coordinate.
    pub(crate) variables: Vec<Var>,
    pub(crate) point: Point,
}

impl Witness {
    fn place(&self, v: Var) -> Option<usize> {
        self.variables.iter().take(self.point.dimension()).position(|&w| w == v)
    }

    /// The value of a variable, with an irreducible polynomial.
    pub fn value(&mut self, v: Var, cx: &Context) -> Result<Algebraic> {
        self.place(v).map_or(Ok(BigRational::default().into()), |place| self.point.coordinate(place, cx))
    }

    /// The sign of a polynomial, as its order with respect to 0. Fails as [`Error::Invalid`] over a prime field.
    pub fn sign_of(&mut self, p: &Poly, cx: &Context) -> Result<Ordering> {
        let unset = p.degrees().filter(|&(v, _)| self.place(v).is_none());
        let p = unset.fold(p.clone(), |p, (v, _)| p.coefficient(v, 0));
        let p = p.rename(|v| self.place(v).unwrap_or(v));
        self.point.sign_of(&p, cx)
    }
}

/// Values of the free variables at which the formula holds, if there are any.
///
/// Fails as [`Error::Invalid`] over a prime field.
pub fn satisfy(formula: &Formula, cx: &Context) -> Result<Option<Witness>> {
    check(formula)?;
    cx.run(|cx| {
        let formula = tidy(formula, &Facts::default(), cx)?;
        cx.take_turns(|work| {
            for rule in Rule::ALL {
                if let Some(found) = cx.attempt(work, |cx| covered(&formula, rule, cx))? {
                    return Ok(Some(found));
                }
            }
            Ok(None)
        })
    })
}

/// Whether so much work proves that the formula has no point.
pub fn is_refuted(formula: &Formula, work: u64, cx: &Context) -> Result<bool> {
    let search = |cx: &Context| {
        let sentence = Formula::exists(formula.free_variables(), formula.clone());
        let effort = Effort { reach: Reach::Solved, solver: None };
        covered(&reduce(&sentence, &Formula::constant(true), effort, cx)?, Rule::Degrees, cx)
    };
    match cx.attempt(work, search) {
        Err(Error::TooLarge) => Ok(false),
        found => Ok(matches!(found?, Some(None))),
    }
}

fn covered(formula: &Formula, rule: Rule, cx: &Context) -> Result<Option<Witness>> {
    let variables = rule.sorted(formula.free_variables(), &formula.polynomials());
    let matrix = Matrix::bound(formula, &[], &variables, Quantifier::Exists, rule, cx)?;
    let outcome = matrix.at(&mut Default::default(), &mut Memo::default(), cx)?;
    let outcome = outcome.ok_or(Error::Internal("a sentence is left open"))?;
    Ok((outcome.value == 1).then(|| Witness { variables, point: outcome.witness.unwrap_or_default().point }))
}
