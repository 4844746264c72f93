//! The results, as they are saved.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::suites::{Solver, Suite};
use crate::Outcome;

#[derive(Serialize, Deserialize)]
pub(super) struct Results {
    /// The hardware, versions and limits of each run that has contributed.
    pub(super) setups: Vec<String>,
    pub(super) rows: Vec<Row>,
}

/// All measurements of one input in one suite. They come from one run.
#[derive(Serialize, Deserialize)]
pub(super) struct Row {
    pub(super) suite: Suite,
    pub(super) name: String,
    pub(super) records: Vec<Record>,
    pub(super) paper: BTreeMap<String, String>,
    pub(super) notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) solver: Solver,
    pub(super) end: End,
    /// If solved: `seconds` in all and by stage, `memory` in MiB, and the sizes `parts`, `chains` and `bytes`.
    pub(super) figures: BTreeMap<String, f64>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum End {
    Solved,
    /// After so many seconds.
    TimedOut(f64),
    OutOfMemory,
    Failed(String),
}

impl Record {
    pub(super) fn figure(&self, name: &str) -> Option<f64> {
        self.figures.get(name).copied()
    }
}

impl Row {
    pub(super) fn record(&self, solver: Solver) -> Option<&Record> {
        self.records.iter().find(|record| record.solver == solver)
    }

    pub(super) fn seconds(&self, solver: Solver) -> Option<f64> {
        self.record(solver)?.figure("seconds")
    }

    pub(super) fn has_our_failure(&self) -> bool {
        self.records
            .iter()
            .any(|record| !matches!(record.solver, Solver::Peer(_)) && matches!(record.end, End::Failed(_)))
    }
}

impl Results {
    pub(super) fn of(&self, suite: Suite) -> Vec<&Row> {
        self.rows.iter().filter(|row| row.suite == suite).collect()
    }

    /// Rows are replaced whole, so that no ratio mixes two runs.
    pub(super) fn updated(mut self, newer: Self) -> Self {
        for row in newer.rows {
            match self.rows.iter_mut().find(|old| old.suite == row.suite && old.name == row.name) {
                Some(old) => *old = row,
                None => self.rows.push(row),
            }
        }
        // A run of some suites takes the place of the last run of just those.
        let suites = |setup: &str| Some(setup.strip_prefix("For ")?.split_once(':')?.0.to_owned());
        let is_same = |old: &str, new: &str| old == new || suites(old).is_some() && suites(old) == suites(new);
        self.setups.retain(|old| !newer.setups.iter().any(|new| is_same(old, new)));
        self.setups.extend(newer.setups);
        self
    }

    /// One row on each line.
    pub(super) fn to_json(&self) -> Outcome<String> {
        let rows = self.rows.iter().map(serde_json::to_string).collect::<Result<Vec<_>, _>>()?;
        Ok(format!("{{\"setups\":{},\"rows\":[\n{}\n]}}\n", serde_json::to_string(&self.setups)?, rows.join(",\n")))
    }
}
