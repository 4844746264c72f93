//! Runs branches to their ends, in parallel and within bounds.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

use crate::triade::branch::Branch;
use crate::triade::step::Step;
use crate::{Chart, RegularSystem, Search};

/// A partition of the branches that a search was given.
#[derive(Debug, Default)]
pub struct Found {
    /// The regular systems within the bounds.
    pub charts: Vec<Chart>,
    /// The rest.
    pub deferred: Vec<Branch>,
}

/// The work of a step apart from its arithmetic, and that for each relation of the branch.
const STEP_WORK: (usize, usize) = (1500, 100);

impl Search {
    /// Partitions the branches, in an order that does not depend on the threads.
    pub fn run(&self, branches: impl IntoIterator<Item = Branch>, cx: &Context) -> Result<Found> {
        self.explore(branches.into_iter().collect(), cx.work(), cx)
    }

    /// Other threads help once a step looks long, or the search that began at the work `start` has proven so.
    fn explore(&self, branches: Vec<Branch>, start: u64, cx: &Context) -> Result<Found> {
        let is_long =
            cx.work().saturating_sub(start) > cx.policy().worth_sharing || branches.iter().any(Branch::is_heavy);
        let (count, mut all) = (branches.len(), Found::default());
        cx.count_branches(count, 0);
        let found = cx.map_if(is_long, branches, |branch, cx| self.follow(branch, start, cx));
        cx.count_branches(0, count);
        for Found { charts, deferred } in found? {
            all.charts.extend(charts);
            all.deferred.extend(deferred);
        }
        Ok(all)
    }

    fn follow(&self, mut branch: Branch, start: u64, cx: &Context) -> Result<Found> {
        loop {
            match self.step(branch, cx)? {
                Step::Next(next) => branch = next,
                Step::Parts(parts) => return self.explore(parts, start, cx),
                Step::Finished(chart) => return Ok(Found { charts: vec![chart], deferred: Vec::new() }),
                Step::Deferred(branch) => return Ok(Found { charts: Vec::new(), deferred: vec![branch] }),
            }
        }
    }

    fn step(&self, branch: Branch, cx: &Context) -> Result<Step> {
        cx.charge(STEP_WORK.0 + STEP_WORK.1 * (branch.height() + branch.inequations.len() + branch.waiting.len()))?;
        branch.step(self, cx)
    }

    /// The regular systems of branches, for a search and branches that keep the given order.
    pub(crate) fn systems(&self, branches: Vec<Branch>, cx: &Context) -> Result<Vec<RegularSystem>> {
        Ok(Chart::systems(&self.run(branches, cx)?.charts))
    }

    /// The charts of a branch, if `accept` takes them all. The search stops at the first that it refuses.
    pub fn all(
        &self,
        branch: Branch,
        accept: impl Fn(&Chart) -> Result<bool>,
        cx: &Context,
    ) -> Result<Option<Vec<Chart>>> {
        let (mut pending, mut charts) = (vec![branch], Vec::new());
        while let Some(branch) = pending.pop() {
            match self.step(branch, cx)? {
                Step::Finished(chart) if accept(&chart)? => charts.push(chart),
                Step::Finished(_) => return Ok(None),
                Step::Next(branch) => pending.push(branch),
                Step::Parts(parts) => pending.extend(parts.into_iter().rev()),
                Step::Deferred(_) => {}
            }
        }
        Ok(Some(charts))
    }

    /// Whether the branch has no point, but for what the search defers.
    pub fn is_empty(&self, branch: Branch, cx: &Context) -> Result<bool> {
        Ok(self.all(branch, |_| Ok(false), cx)?.is_some())
    }
}
