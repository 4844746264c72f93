//! Translations and scalings of the variables that move a parameter, and take a system to itself.

use std::collections::BTreeMap;

use ctd_ideal::{MonomialOrder, groebner_basis};
use ctd_poly::internal::Terms;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Int, Piece, Poly, Result, Var};

/// Each orbit has one point at which the `parameter` has a fixed value.
#[derive(Clone, Debug)]
pub(crate) struct Symmetry {
    pub(crate) parameter: Var,
    kind: Kind,
    /// How fast each variable moves. That of the parameter is 1.
    rates: Vec<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The value is 0.
    Translation,
    /// The value is 1, so that this leaves out the points where the parameter vanishes.
    Scaling,
}

impl Symmetry {
    /// A symmetry of relations in so many variables, for the first of the `parameters` that has one.
    pub(crate) fn find(
        kind: Kind,
        relations: &Piece,
        variables: usize,
        parameters: &[Var],
        cx: &Context,
    ) -> Result<Option<Self>> {
        let mut forms = Vec::new();
        for p in relations.polynomials().filter(|p| !p.is_zero()) {
            cx.charge(300 * p.term_count() * p.degrees().count())?;
            match kind {
                // In another characteristic, a derivative can vanish along a line on which `p` changes.
                Kind::Translation if p.field() != Field::RATIONALS => return Ok(None),
                Kind::Translation => forms.extend(slopes(p)),
                Kind::Scaling => forms.extend(p.terms().map(|term| &weight(term) - &weight(p.term(0)))),
            }
        }
        let echelon = groebner_basis(&forms, &MonomialOrder::Grevlex, cx)?;
        for &parameter in parameters.iter().filter(|&&v| relations.polynomials().any(|p| p.degree(v) > 0)) {
            let unit = &rate(parameter, &Int::ONE) - &Poly::one(Field::RATIONALS);
            let solved = groebner_basis(&[&echelon[..], &[unit]].concat(), &MonomialOrder::Grevlex, cx)?;
            if let Some(rates) = short_solution(&solved, variables) {
                return Ok(Some(Self { parameter, kind, rates }));
            }
        }
        Ok(None)
    }

    /// The relations at the fixed value.
    pub(crate) fn slice(&self, relations: &Piece, cx: &Context) -> Result<Piece> {
        let value = i64::from(self.kind == Kind::Scaling);
        relations.map(|p| p.substitute(self.parameter, &Poly::constant(p.field(), value), cx))
    }

    /// The polynomial that vanishes on the orbits of the zeros of `p`, in which the parameter does not occur.
    pub(crate) fn spread(&self, p: &Poly, cx: &Context) -> Result<Poly> {
        let (field, t) = (p.field(), self.parameter);
        if self.kind == Kind::Translation {
            let back = |v: Var| &Poly::variable(field, v) - &Poly::variable(field, t).scale(&self.rates[v].into());
            return p
                .degrees()
                .filter(|&(v, _)| self.rates[v] != 0)
                .try_fold(p.clone(), |p, (v, _)| p.substitute(v, &back(v), cx));
        }
        cx.charge(100 * p.term_count())?;
        let weight = |term: ctd_poly::Term<'_>| {
            term.exponents().map(|(v, e)| i128::from(self.rates[v]) * i128::from(e)).sum::<i128>()
        };
        let (Some(least), Some(most)) = (p.terms().map(weight).min(), p.terms().map(weight).max()) else {
            return Ok(p.clone());
        };
        let span = i32::try_from(most - least).map_err(|_| Error::TooLarge)? as u32;
        let mut terms = Terms::new(field, self.rates.len(), p.degrees().map(|(_, e)| e).fold(span, u32::max));
        for term in p.terms() {
            terms.push(term.exponents().chain([(t, (most - weight(term)) as u32)]), term.coefficient().clone());
        }
        Ok(terms.finish())
    }
}

/// Linear forms in the rates are polynomials over the rationals, in which a variable stands for its own rate.
fn rate(v: Var, factor: &Int) -> Poly {
    Poly::variable(Field::RATIONALS, v).scale(factor)
}

fn weight(term: ctd_poly::Term<'_>) -> Poly {
    term.exponents().fold(Poly::zero(Field::RATIONALS), |sum, (v, e)| &sum + &rate(v, &e.into()))
}

/// The coefficients of the derivative of `p` along the rates.
fn slopes(p: &Poly) -> impl Iterator<Item = Poly> {
    let mut forms = BTreeMap::<Vec<(Var, u32)>, Poly>::new();
    for (v, _) in p.degrees() {
        for term in p.derivative(v).terms() {
            let form = forms.entry(term.exponents().collect()).or_insert_with(|| Poly::zero(Field::RATIONALS));
            *form = &*form + &rate(v, term.coefficient());
        }
    }
    forms.into_values()
}

/// The solution of linear equations in reduced echelon form whose free variables are 0, if it is in short integers.
fn short_solution(echelon: &[Poly], variables: usize) -> Option<Vec<i64>> {
    let mut rates = vec![0; variables];
    for row in echelon {
        let constant = row.terms().next_back().filter(|term| term.total_degree() == 0);
        let value = constant.map_or(Some(Int::ZERO), |term| term.coefficient().divide(row.leading_coefficient()))?;
        rates[row.main_variable()?] = value.to_i64()?.checked_neg()?;
    }
    Some(rates)
}
