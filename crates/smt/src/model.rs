//! A model: its check, and the exact values of terms in it.

use std::collections::BTreeMap;

use ctd_cad::{Witness, satisfy};
use ctd_formula::{Formula, Signs, View};
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, BigRational, Context, Error, Field, Poly, Var};
use ctd_real::Algebraic;

use crate::fault::{Fault, Result};
use crate::scope::{Role, Scope};
use crate::values::{Budget, Number, Value};

pub(crate) struct Model {
    witness: Witness,
    /// The variables and the definitions that there were when it was found.
    variables: usize,
    definitions: usize,
    /// The values that were asked for, and those of later variables.
    values: BTreeMap<Var, Algebraic>,
}

impl Model {
    /// A model of a formula over the variables of `scope`, which is checked.
    pub(crate) fn find(formula: &Formula, scope: &Scope, cx: &Context) -> Result<Option<Self>> {
        let Some(witness) = satisfy(formula, cx)? else { return Ok(None) };
        let (variables, definitions) = (scope.variables.len(), scope.definitions.len());
        let mut model = Self { witness, variables, definitions, values: BTreeMap::new() };
        let parts = if let View::All(parts) = formula.view() { parts } else { vec![formula.clone()] };
        // A sentence has no values to check.
        for part in parts.iter().filter(|part| !part.has_quantifier() || !part.free_variables().is_empty()) {
            if !model.holds(part, cx)? {
                return Err(Error::Internal("a model failed its check").into());
            }
        }
        Ok(Some(model))
    }

    fn number(&mut self, v: Var, cx: &Context) -> Result<Algebraic> {
        if !self.values.contains_key(&v) {
            self.values.insert(v, self.witness.value(v, cx)?);
        }
        Ok(self.values[&v].clone())
    }

    fn holds(&mut self, formula: &Formula, cx: &Context) -> Result<bool> {
        if formula.has_quantifier() || formula.free_variables().last() >= Some(&self.variables) {
            return Ok(satisfy(&self.pinned(formula.clone(), |_| true, cx)?, cx)?.is_some());
        }
        Ok(formula.evaluate(|atom| Ok(atom.signs().contains(self.witness.sign_of(atom.polynomial(), cx)?)))?)
    }

    /// The formula, where each of its variables that `is_fixed` has its value.
    fn pinned(&mut self, formula: Formula, is_fixed: impl Fn(Var) -> bool, cx: &Context) -> Result<Formula> {
        let (mut rational, mut parts) = (Vec::new(), Vec::new());
        for v in formula.free_variables().into_iter().filter(|&v| is_fixed(v)) {
            let mut number = self.number(v, cx)?;
            match number.to_rational(cx)? {
                Some(value) => rational.push((v, value)),
                None => {
                    let [low, high] = number.interval().map(Algebraic::from);
                    let sides = [(&number, Signs::ZERO), (&low, Signs::POSITIVE), (&high, Signs::NEGATIVE)];
                    parts.extend(sides.map(|(own, signs)| Formula::atom(&own.polynomial().rename(|_| v), signs)));
                }
            }
        }
        let special =
            formula.map_atoms(|atom| Ok(Formula::atom(&atom.polynomial().specialize(&rational, cx)?, atom.signs())))?;
        Ok(Formula::all(parts.into_iter().chain([special])))
    }

    /// Gives values to the variables that terms have brought since the model was found.
    fn extend(&mut self, scope: &Scope, cx: &Context) -> Result<()> {
        let is_helper = |v: &Var| matches!(scope.variables[*v], Role::Abbreviation | Role::ByZero(_));
        let new: Vec<Var> =
            (self.variables..scope.variables.len()).filter(|v| is_helper(v) && !self.values.contains_key(v)).collect();
        if !new.is_empty() {
            let definitions = Formula::all(scope.definitions[self.definitions..].iter().cloned());
            let found = satisfy(&self.pinned(definitions, |v| !new.contains(&v), cx)?, cx)?;
            let mut found = found.ok_or(Error::Internal("a definition has no value"))?;
            for v in new {
                self.values.insert(v, found.value(v, cx)?);
            }
        }
        Ok(())
    }

    /// A value as the standard writes it. An irrational number is written as z3 does.
    pub(crate) fn text(&mut self, value: &Value, scope: &Scope, cx: &Context) -> Result<String> {
        self.extend(scope, cx)?;
        let open = || Fault::beyond("the value depends on a division by zero under a quantifier");
        match value {
            Value::Bool(truth) => match self.holds(&truth.sure, cx)? {
                false if !truth.is_exact() && self.holds(&truth.possible, cx)? => Err(open()),
                holds => Ok(holds.to_string()),
            },
            Value::Real(Number { cases, .. }) => {
                for (condition, quotient) in cases {
                    if !self.holds(condition, cx)? {
                        continue;
                    }
                    let (quotient, result) = (quotient.as_ref().ok_or_else(open)?, scope.variables.len());
                    let alone =
                        |&v: &Var| quotient.below.is_one() && quotient.above == Poly::variable(Field::RATIONALS, v);
                    if let Some(v) = quotient.above.main_variable().filter(alone) {
                        return real_text(self.number(v, cx)?, cx);
                    }
                    let graph = quotient.compare(
                        &Poly::variable(Field::RATIONALS, result).into(),
                        Signs::ZERO,
                        &mut Budget::new(cx),
                    )?;
                    let found = satisfy(&self.pinned(graph, |v| v != result, cx)?, cx)?;
                    return real_text(found.ok_or(Error::Internal("a term has no value"))?.value(result, cx)?, cx);
                }
                Err(Error::Internal("the cases of a term leave out a point").into())
            }
        }
    }
}

fn signed(negative: bool, text: String) -> String {
    if negative { format!("(- {text})") } else { text }
}

fn rational_text(value: &BigRational) -> String {
    let (above, below) = (value.numer().magnitude(), value.denom());
    let size = if value.is_integer() { format!("{above}.0") } else { format!("(/ {above}.0 {below}.0)") };
    signed(*value.numer() < BigInt::ZERO, size)
}

/// `(root-obj p k)` is the real root of `p` at the place `k`, from 1 and rising.
fn real_text(mut number: Algebraic, cx: &Context) -> Result<String> {
    if let Some(value) = number.to_rational(cx)? {
        return Ok(rational_text(&value));
    }
    let mut place = 1;
    for mut root in ctd_real::roots(number.polynomial(), cx)? {
        place += usize::from(root.compare(&mut number, cx)?.is_lt());
    }
    let term = |term: ctd_poly::Term| {
        let coefficient = signed(term.coefficient().is_negative(), term.coefficient().abs().to_string());
        let power = match term.exponent(0) {
            0 => return coefficient,
            1 => "x".into(),
            n => format!("(^ x {n})"),
        };
        if term.coefficient().is_one() { power } else { format!("(* {coefficient} {power})") }
    };
    Ok(format!("(root-obj (+ {}) {place})", number.polynomial().terms().map(term).collect::<Vec<_>>().join(" ")))
}
