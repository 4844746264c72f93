//! The generic case from the algebra above all of parameter space.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};
use ctd_reschain::internal::Chart;

use super::kronecker::Form;
use super::quotient::Quotient;
use super::{Basis, LARGEST, hermite};
use crate::Solutions;
use crate::cells::{Above, Cells};
use crate::problem::{Problem, Question};

/// The steps that are finished, so that a run that was stopped goes on after them.
#[derive(Default)]
pub(crate) struct Generic {
    basis: Option<Basis>,
    form: Option<Form>,
}

impl Generic {
    /// Whether all that is left is a discriminant within reach.
    pub(crate) fn is_near(&self) -> bool {
        self.form.as_ref().is_some_and(Form::is_near)
    }

    pub(crate) fn cells(&mut self, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        let base = Chart::default();
        let basis = kept(&mut self.basis, cx, || cx.stage("bases", || Basis::above(&base, problem, cx)))?;
        let mut hypersurfaces = basis.exceptions.clone();
        let above = match problem.question {
            Question::Chains | Question::Number if basis.is_unit() => problem.nothing(),
            Question::Chains => {
                let form = kept(&mut self.form, cx, || cx.stage("traces", || Form::new(basis, problem, cx)))?;
                hypersurfaces.extend(cx.stage("discriminant", || form.exceptions(basis, cx))?);
                Some(Above::Chains(vec![form.chain(problem, cx)?]))
            }
            Question::Number if basis.is_finite() => {
                let (number, minor) =
                    cx.stage("traces", || hermite::generic(&Quotient::new(basis, LARGEST, cx)?, cx))?;
                hypersurfaces.extend(minor);
                Some(Above::Number(Solutions::Finite(number as u64)))
            }
            _ => basis.answer(&base, problem, cx)?,
        };
        Cells::off(&hypersurfaces, above, cx)
    }
}

fn kept<'a, T>(slot: &'a mut Option<T>, cx: &Context, step: impl FnOnce() -> Result<T>) -> Result<&'a T> {
    match slot {
        Some(value) => Ok(value),
        empty => {
            let value = step()?;
            // How far work gets past its budget depends on the threads, so none of that may be kept.
            cx.charge(0)?;
            Ok(empty.insert(value))
        }
    }
}
