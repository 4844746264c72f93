//! What is done to an answer once it is found: its canonical form, and its check.

use ctd::internal::Question;
use ctd_output::{Answer as Output, Style};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, System};
use ctd_verify::Method;

use crate::error::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug)]
pub(super) struct Finish {
    pub(super) canonical: bool,
    pub(super) check: Option<Method>,
}

impl Finish {
    /// Refuses a field that has no canonical form, before any long work.
    pub(super) fn admit(self, system: &System, cx: &Context) -> Result<()> {
        if self.canonical {
            Output::canonical(system.ring(), &[], false, cx)?;
        }
        Ok(())
    }

    /// The solver's own answer, unless a check is asked for and refutes it. Chains alone answer no `question`.
    pub(super) fn apply(
        self,
        answer: Output,
        question: Option<Question>,
        system: &System,
        cx: &Context,
    ) -> Result<Output> {
        let answer = if self.canonical { answer.with_levels(cx)? } else { answer };
        self.confirm(|method| ctd_output::internal::verify_as(&answer, question, system, method, cx), cx)?;
        Ok(answer)
    }

    /// Fails if a check is asked for, and the `verdict` is no.
    pub(super) fn confirm(self, verdict: impl FnOnce(Method) -> ctd::Result<Output>, cx: &Context) -> Result<()> {
        let Some(method) = self.check else { return Ok(()) };
        let verdict = cx.stage("verify", || verdict(method))?;
        if verdict.holds() == Some(true) {
            return Ok(());
        }
        let witness = verdict.to_text(&Style::default(), cx)?;
        Err(Error::new(ErrorKind::FailedCheck, format!("the answer failed its check\n{}", witness.trim_end())))
    }
}
