//! What an algorithm asks of its context.

use std::hash::Hash;
use std::sync::OnceLock;

use crate::context::{Context, Policy, Round};
use crate::{Error, Result};

/// Threads, the budget, the scheduler, caches and progress.
///
/// A closure that is handed a context must do its work with that one, or the work is not counted where it belongs.
pub trait Runtime {
    /// A new context with other thresholds.
    fn of_policy(policy: Policy) -> Context;

    /// The thresholds.
    fn policy(&self) -> &Policy;

    /// Counts work, about one unit a nanosecond, and fails if the context is stopped. The amount must depend on the
    /// arguments of the work alone.
    fn charge(&self, work: usize) -> Result<()>;

    /// The work on the longest path of steps that depend on each other. For an attempt that ran out of work it varies
    /// with the threads, so nothing may be decided by it.
    fn longest_path(&self) -> u64;

    /// This context without its budget, for bounded work that is done once for all who share its result, and is
    /// charged to each of them by an estimate.
    fn unmetered(&self) -> Context;

    /// Runs a whole operation on the context's own threads and stacks.
    fn run<T: Send>(&self, work: impl FnOnce(&Context) -> Result<T> + Send) -> Result<T>;

    /// The results of tasks that run side by side, in their order, or the error of the first that has one.
    fn map<I: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = I>,
        task: impl Fn(I, &Context) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        self.map_if(true, items, task)
    }

    /// The result of the first task that has one, of tasks that run side by side. Those after it are dropped.
    fn find_first<I: Send, T: Send + Sync>(
        &self,
        items: impl IntoIterator<Item = I>,
        task: impl Fn(I, &Context) -> Result<Option<T>> + Sync,
    ) -> Result<Option<T>> {
        // A result is raised as an error, which is what drops the later tasks.
        const FOUND: Error = Error::Internal("a task has a result");
        let items: Vec<I> = items.into_iter().collect();
        let slots: Vec<OnceLock<T>> = items.iter().map(|_| OnceLock::new()).collect();
        let outcome = self.map(items.into_iter().zip(&slots), |(item, slot), cx| {
            task(item, cx)?.map_or(Ok(()), |result| {
                slot.get_or_init(|| result);
                Err(FOUND)
            })
        });
        match outcome {
            Err(error) if error == FOUND => Ok(slots.into_iter().find_map(OnceLock::into_inner)),
            other => other.map(|_| None),
        }
    }

    /// As [`map`](Self::map), but unless the tasks are known to be long, other threads help only once they prove so.
    fn map_if<I: Send, T: Send>(
        &self,
        is_long: bool,
        items: impl IntoIterator<Item = I>,
        task: impl Fn(I, &Context) -> Result<T> + Sync,
    ) -> Result<Vec<T>>;

    /// The result of `work`; `None` if it takes more than `budget`, and the context's own budget is not spent.
    fn attempt<T>(&self, budget: u64, work: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>>;

    /// The result of a proof that an answer can do without; `None` if it grows too long or too large.
    fn prove<T>(&self, proof: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>>;

    /// Calls `turns` with rising rounds until it has a result. The first allows at least `least_terms`.
    fn race<T>(&self, least_terms: usize, turns: impl FnMut(&Round) -> Result<Option<T>>) -> Result<T>;

    /// A race with gently rising work and no bound on terms.
    fn take_turns<T>(&self, turns: impl FnMut(u64) -> Result<Option<T>>) -> Result<T>;

    /// The value of a pure function, remembered by key. The two types name the cache.
    ///
    /// `compute` also returns the number of terms that the entry keeps alive.
    fn cached<K, V>(&self, key: K, compute: impl FnOnce(&Context) -> Result<(V, usize)>) -> Result<V>
    where
        K: Hash + Eq + Send + 'static,
        V: Clone + Send + 'static;

    /// Runs `work` as a timed stage in a tracing span. Inside another stage it only opens the span.
    fn stage<T, E>(&self, name: &'static str, work: impl FnOnce() -> Result<T, E>) -> Result<T, E>;

    /// The work of a stage so far, and that on its longest path.
    fn stage_work(&self, name: &str) -> Option<(u64, u64)>;

    /// Counts branches for [`Context::progress`].
    fn count_branches(&self, started: usize, done: usize);
}

impl Runtime for Context {
    fn of_policy(policy: Policy) -> Context {
        Self::of_policy(policy)
    }

    #[inline]
    fn policy(&self) -> &Policy {
        self.policy()
    }

    #[inline]
    fn charge(&self, work: usize) -> Result<()> {
        self.charge(work)
    }

    fn longest_path(&self) -> u64 {
        self.longest_path()
    }

    fn unmetered(&self) -> Context {
        self.unmetered()
    }

    fn run<T: Send>(&self, work: impl FnOnce(&Context) -> Result<T> + Send) -> Result<T> {
        self.run(work)
    }

    fn map_if<I: Send, T: Send>(
        &self,
        is_long: bool,
        items: impl IntoIterator<Item = I>,
        task: impl Fn(I, &Context) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        self.map_if(is_long, items, task)
    }

    fn attempt<T>(&self, budget: u64, work: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
        self.attempt(budget, work)
    }

    fn prove<T>(&self, proof: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
        self.prove(proof)
    }

    fn race<T>(&self, least_terms: usize, turns: impl FnMut(&Round) -> Result<Option<T>>) -> Result<T> {
        self.race(least_terms, turns)
    }

    fn take_turns<T>(&self, turns: impl FnMut(u64) -> Result<Option<T>>) -> Result<T> {
        self.take_turns(turns)
    }

    fn cached<K, V>(&self, key: K, compute: impl FnOnce(&Context) -> Result<(V, usize)>) -> Result<V>
    where
        K: Hash + Eq + Send + 'static,
        V: Clone + Send + 'static,
    {
        self.cached(key, compute)
    }

    fn stage<T, E>(&self, name: &'static str, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        self.stage(name, work)
    }

    fn stage_work(&self, name: &str) -> Option<(u64, u64)> {
        self.stage_work(name)
    }

    fn count_branches(&self, started: usize, done: usize) {
        self.count_branches(started, done);
    }
}
