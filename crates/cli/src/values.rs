//! `--at` and `--digits`.

use ctd::{BigRational, Context, Ring};
use ctd_output::Answer;
use ctd_poly::internal::prelude::*;

use crate::arguments::Point;
use crate::failure::{Failure, Outcome};

/// As many as a double holds.
const DEFAULT_DIGITS: usize = 15;

impl Point {
    /// A value for each variable of `ring`, greatest first; `None` if neither option is given.
    pub(crate) fn values(&self, ring: &Ring, cx: &Context) -> Outcome<Option<Vec<BigRational>>> {
        if self.at.is_empty() && self.digits.is_none() {
            return Ok(None);
        }
        let given = ctd_input::read_values(&self.at.join(","), ring, cx);
        let mut values = vec![None; ring.variable_count()];
        for (v, value) in given.map_err(|error| Failure::unreadable("--at", &error))? {
            values[v] = Some(value);
        }
        values.reverse();
        let lacking: Vec<&str> = ring.names().zip(&values).filter(|(_, v)| v.is_none()).map(|(name, _)| name).collect();
        if let Some(first) = lacking.first() {
            let failure = Failure::usage(format!("there is no value for {}", lacking.join(", ")));
            return Err(failure.advise(format!("give each one a value, as in --at {first}=1")));
        }
        Ok(values.into_iter().collect())
    }

    /// The answer at the values, if there are any.
    pub(crate) fn apply(&self, answer: Answer, cx: &Context) -> Outcome<Answer> {
        let ring = answer.parameters().unwrap_or_else(|| answer.ring().clone());
        let Some(values) = self.values(&ring, cx)? else { return Ok(answer) };
        Ok(cx.stage("values", || answer.at(&values, self.digits.unwrap_or(DEFAULT_DIGITS), cx))?)
    }
}
