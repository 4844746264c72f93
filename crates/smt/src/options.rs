//! The options of a session, and what it tells of itself.

use std::time::Duration;

use crate::fault::{Fault, Kind, Result};
use crate::syntax::{Form, Node, literal};

/// The logics that lie within real arithmetic, and the one that leaves the choice to the solver.
const LOGICS: [&str; 6] = ["QF_NRA", "NRA", "QF_LRA", "LRA", "QF_RDL", "ALL"];
/// The options that are false, and cannot be made true.
const ALWAYS_FALSE: [&str; 7] = [
    ":global-declarations",
    ":interactive-mode",
    ":produce-assertions",
    ":produce-assignments",
    ":produce-proofs",
    ":produce-unsat-assumptions",
    ":produce-unsat-cores",
];

#[derive(Default)]
pub(crate) struct Options {
    pub(crate) prints_success: bool,
    /// A model is given whatever this says.
    produces_models: bool,
    has_logic: bool,
    /// The time for each `check-sat`.
    pub(crate) timeout: Option<Duration>,
    /// No answer depends on these.
    random_seed: u64,
    verbosity: u64,
}

pub(crate) fn unsupported() -> Fault {
    Fault::new(Kind::Unsupported, "this is not supported")
}

pub(crate) fn keyword(node: &Node) -> Result<&str> {
    node.word().filter(|word| word.starts_with(':')).ok_or_else(|| node.expected("a keyword"))
}

fn boolean(node: &Node) -> Result<bool> {
    node.word().and_then(|word| word.parse().ok()).ok_or_else(|| node.expected("`true` or `false`"))
}

impl Options {
    pub(crate) fn set_logic(&mut self, logic: &Node) -> Result<()> {
        if self.has_logic {
            return Err(Fault::malformed("the logic is already set"));
        }
        self.has_logic = LOGICS.contains(&logic.symbol()?);
        if self.has_logic { Ok(()) } else { Err(unsupported()) }
    }

    pub(crate) fn set(&mut self, option: &Node, value: &Node) -> Result<()> {
        let is_string = |wanted: &str| matches!(&value.form, Form::String(text) if **text == *wanted);
        match keyword(option)? {
            ":print-success" => self.prints_success = boolean(value)?,
            ":produce-models" => self.produces_models = boolean(value)?,
            ":random-seed" => self.random_seed = value.numeral()?,
            ":verbosity" => self.verbosity = value.numeral()?,
            ":timeout" => self.timeout = Some(value.numeral()?).filter(|&ms| ms > 0).map(Duration::from_millis),
            ":regular-output-channel" if is_string("stdout") => {}
            // Nothing is written there.
            ":diagnostic-output-channel" if is_string("stdout") || is_string("stderr") => {}
            option if ALWAYS_FALSE.contains(&option) && !boolean(value)? => {}
            _ => return Err(unsupported()),
        }
        Ok(())
    }

    pub(crate) fn get(&self, option: &Node) -> Result<String> {
        Ok(match keyword(option)? {
            ":print-success" => self.prints_success.to_string(),
            ":produce-models" => self.produces_models.to_string(),
            ":random-seed" => self.random_seed.to_string(),
            ":verbosity" => self.verbosity.to_string(),
            ":timeout" => self.timeout.map_or(0, |limit| limit.as_millis()).to_string(),
            ":regular-output-channel" => literal("stdout"),
            ":diagnostic-output-channel" => literal("stderr"),
            option if ALWAYS_FALSE.contains(&option) => false.to_string(),
            _ => return Err(unsupported()),
        })
    }
}
