//! Runs branches to their ends, in parallel and within bounds.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use ctd_poly::{Context, Error, Poly, Result, Var};

use crate::branch::Branch;
use crate::step::Step;
use crate::{Chart, RegularSystem};

/// The bounds of a decomposition. The default has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Search {
    /// A branch of greater codimension is deferred.
    pub height: Option<usize>,
    /// A branch with more than this many equations in the variables less than this one is deferred.
    pub base_height: Option<(usize, Var)>,
    /// Work on a polynomial with more terms fails as [`Error::TooLarge`]. Unlike a time limit, this gives the same
    /// outcome in every run.
    pub terms: Option<usize>,
    /// The variables less than this one may change places.
    pub reorder_below: Var,
}

/// A partition of the branches that a search was given.
#[derive(Debug, Default)]
pub struct Found {
    /// The regular systems within the bounds.
    pub charts: Vec<Chart>,
    /// The rest.
    pub deferred: Vec<Branch>,
}

impl Found {
    /// The systems of a search that kept the given order.
    pub fn systems(self) -> Vec<RegularSystem> {
        self.charts.iter().map(|chart| chart.system().clone()).collect()
    }
}

/// `None` in place of the failure of work that outgrew its bounds.
pub fn within_bounds<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::TooLarge) => Ok(None),
        other => other.map(Some),
    }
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
    /// A search without bounds, in whatever orders are simplest.
    pub fn any_order() -> Self {
        Self { reorder_below: Var::MAX, ..Self::default() }
    }

    /// A search in any order that gives up on polynomials with more than this many terms.
    pub fn bounded(terms: usize) -> Self {
        Self { terms: Some(terms), ..Self::any_order() }
    }

    /// What `p` counts for in a bound on terms: a long coefficient counts as several, and so does a high degree.
    pub fn weight(p: &Poly) -> usize {
        p.term_count().max(p.main_degree() as usize) * (1 + p.coefficient_bits() as usize / 256)
    }

    /// Fails as [`Error::TooLarge`] if `p` is past the bound on terms.
    pub fn admit(&self, p: &Poly) -> Result<()> {
        if self.terms.is_some_and(|terms| Self::weight(p) > terms) { Err(Error::TooLarge) } else { Ok(()) }
    }

    /// Fails as [`Error::TooLarge`] if the subresultants of the two would probably be far past the bound on terms.
    pub(crate) fn admit_pair(&self, p: &Poly, q: &Poly) -> Result<()> {
        let work = |p: &Poly| (Self::weight(p) as f64).sqrt() * f64::from(p.main_degree());
        if self.terms.is_some_and(|terms| work(p) * work(q) > 4.0 * terms as f64) {
            Err(Error::TooLarge)
        } else {
            Ok(())
        }
    }

    /// The evaluations that a modular method may take.
    pub fn evaluations(&self) -> usize {
        self.terms.map_or(1 << 18, |terms| terms * 2)
    }

    pub(crate) fn defers(&self, branch: &Branch) -> bool {
        self.height.is_some_and(|height| branch.height() > height)
            || self.base_height.is_some_and(|(height, v)| branch.height_below(v) > height)
    }

    /// Whether one more equation would defer the branch.
    pub(crate) fn is_full(&self, branch: &Branch) -> bool {
        self.height == Some(branch.height())
    }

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

    /// The regular systems of one branch, for a search and a branch that keep the given order.
    pub fn systems(&self, branch: Branch, cx: &Context) -> Result<Vec<RegularSystem>> {
        Ok(self.run([branch], cx)?.systems())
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
