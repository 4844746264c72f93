//! Runs branches to their ends, in parallel and within bounds.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use ctd_poly::{Context, Error, Result};

use crate::branch::Branch;
use crate::step::Step;
use crate::{Chart, RegularSystem, Search};

/// A partition of the branches that a search was given.
#[derive(Debug, Default)]
pub struct Found {
    /// The regular systems within the bounds.
    pub charts: Vec<Chart>,
    /// The rest.
    pub deferred: Vec<Branch>,
}

/// Waking another thread costs about as much as this much work.
const WORTH_SHARING: Duration = Duration::from_micros(150);

/// The choices that led to a branch, which fix its place among the results.
type Path = Vec<usize>;

/// The parts of a branch with their paths, the first last.
fn numbered(parts: Vec<Branch>, path: &[usize]) -> impl Iterator<Item = (Branch, Path)> {
    parts.into_iter().enumerate().rev().map(move |(i, part)| (part, [path, &[i]].concat()))
}

/// The ends of branches.
#[derive(Default)]
struct Ends {
    ends: Mutex<Vec<(Path, Step)>>,
    failure: OnceLock<Error>,
}

impl Search {
    /// Partitions the branches, in an order that does not depend on the threads.
    pub fn run(&self, branches: impl IntoIterator<Item = Branch>, cx: &Context) -> Result<Found> {
        let (ends, branches) = (Ends::default(), branches.into_iter().collect());
        rayon::in_place_scope(|scope| self.explore(numbered(branches, &[]).collect(), scope, &ends, cx));
        if let Some(failure) = ends.failure.into_inner() {
            return Err(cx.check().err().unwrap_or(failure));
        }
        let mut ends = ends.ends.into_inner().unwrap_or_else(PoisonError::into_inner);
        ends.sort_by(|a, b| a.0.cmp(&b.0));
        let mut found = Found::default();
        for (_, end) in ends {
            match end {
                Step::Finished(chart) => found.charts.push(chart),
                Step::Deferred(branch) => found.deferred.push(branch),
                Step::Parts(_) | Step::Next(_) => {}
            }
        }
        Ok(found)
    }

    /// Works through some branches, and hands those that wait to other threads once the work proves long.
    fn explore<'a>(
        &'a self,
        mut pending: Vec<(Branch, Path)>,
        scope: &rayon::Scope<'a>,
        ends: &'a Ends,
        cx: &'a Context,
    ) {
        let (start, mut found) = (Instant::now(), Vec::new());
        cx.count_branches(1, 0);
        while let Some((branch, path)) = pending.pop().filter(|_| ends.failure.get().is_none()) {
            if !pending.is_empty() && (branch.is_heavy() || start.elapsed() > WORTH_SHARING) {
                for other in pending.drain(..) {
                    scope.spawn(move |scope| self.explore(vec![other], scope, ends, cx));
                }
            }
            match cx.check().and_then(|()| branch.step(self, cx)) {
                Ok(Step::Next(branch)) => pending.push((branch, path)),
                Ok(Step::Parts(parts)) => pending.extend(numbered(parts, &path)),
                Ok(end) => found.push((path, end)),
                Err(failure) => _ = ends.failure.set(failure),
            }
        }
        ends.ends.lock().unwrap_or_else(PoisonError::into_inner).extend(found);
        cx.count_branches(0, 1);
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
            cx.check()?;
            match branch.step(self, cx)? {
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
