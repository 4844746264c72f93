//! The one parallel loop. Its result, its error and its cost are those of taking the tasks in their order.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::work::Cost;
use super::{Context, deep, lock};
use crate::{Error, Result};

/// One task of a parallel loop.
#[derive(Clone)]
pub(super) struct Task {
    fork: Arc<Fork>,
    place: usize,
}

struct Fork {
    /// The first task that is known to have failed.
    failed: AtomicUsize,
    within: Option<Task>,
}

impl Task {
    /// Whether one thread would never have come to this task.
    pub(super) fn is_dropped(&self) -> bool {
        let mut tasks = std::iter::successors(Some(self), |task| task.fork.within.as_ref());
        tasks.any(|task| task.fork.failed.load(Relaxed) < task.place)
    }
}

/// The tasks are handed out in order, so that all the finished ones precede the next.
struct Queue {
    next: usize,
    finished_work: u64,
    ends: Vec<Option<(Result<()>, Cost)>>,
}

/// The cost of tasks that do not depend on each other.
#[derive(Default)]
struct Side {
    paths: u64,
    longest: u64,
}

impl Side {
    fn add(&mut self, cost: Cost) {
        (self.paths, self.longest) = (self.paths.saturating_add(cost.path()), self.longest.max(cost.path()));
    }

    fn credit(self, cx: &Context) {
        cx.meter.add(Cost { work: 0, beside: self.paths - self.longest });
    }
}

impl Context {
    /// The results of the tasks. Other threads help at once if `is_long`, and else once the work proves so.
    pub(crate) fn map_if<I: Send, T: Send>(
        &self,
        is_long: bool,
        items: impl IntoIterator<Item = I>,
        task: impl Fn(I, &Self) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut side = Side::default();
        let results = self.in_order(is_long, items.into_iter(), task, &mut side);
        side.credit(self);
        results
    }

    fn in_order<I: Send, T: Send>(
        &self,
        is_long: bool,
        items: impl Iterator<Item = I>,
        task: impl Fn(I, &Self) -> Result<T> + Sync,
        side: &mut Side,
    ) -> Result<Vec<T>> {
        let (mut items, start) = (items.peekable(), self.meter.reading());
        let mut results = Vec::with_capacity(items.size_hint().0);
        while let Some(item) = items.next() {
            let is_due = is_long || self.meter.since(start).work > self.policy().worth_sharing;
            if is_due && items.peek().is_some() && self.thread_count() > 1 {
                let slots: Vec<_> =
                    [item].into_iter().chain(items).map(|item| Mutex::new((Some(item), None))).collect();
                self.share(slots.len(), side, &|place, cx| {
                    let item = lock(&slots[place]).0.take().ok_or(Error::Internal("a task ran twice"))?;
                    let result = task(item, cx)?;
                    lock(&slots[place]).1 = Some(result);
                    Ok(())
                })?;
                results.extend(slots.iter().filter_map(|slot| lock(slot).1.take()));
                break;
            }
            let before = self.meter.reading();
            let result = deep(|| task(item, self));
            side.add(self.meter.since(before));
            results.push(result?);
        }
        Ok(results)
    }

    /// The same for tasks by number, which together take about this much work.
    pub(crate) fn each<T: Send>(
        &self,
        count: usize,
        work: f64,
        task: &(dyn Fn(usize, &Self) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        self.map_if(work > self.policy().worth_sharing as f64, 0..count, task)
    }

    /// A task starts its count at the work of those finished, which is at most where one thread would start it. So
    /// if it runs over the budget, that thread would have too.
    fn share(&self, count: usize, side: &mut Side, task: &(dyn Fn(usize, &Self) -> Result<()> + Sync)) -> Result<()> {
        let fork = Arc::new(Fork { failed: AtomicUsize::new(count), within: self.task.clone() });
        let queue = Mutex::new(Queue { next: 0, finished_work: 0, ends: vec![None; count] });
        self.on_threads(count, &|| {
            loop {
                let mut waiting = lock(&queue);
                let (place, earlier) = (waiting.next, waiting.finished_work);
                if place >= fork.failed.load(Relaxed) {
                    return;
                }
                waiting.next += 1;
                drop(waiting);
                let own = Self { task: Some(Task { fork: fork.clone(), place }), ..self.clone() };
                own.meter.add(Cost { work: earlier, beside: 0 });
                let start = own.meter.reading();
                let (result, cost) = (deep(|| task(place, &own)), own.meter.since(start));
                if result.is_err() {
                    fork.failed.fetch_min(place, Relaxed);
                }
                let mut waiting = lock(&queue);
                waiting.finished_work = waiting.finished_work.saturating_add(cost.work);
                waiting.ends[place] = Some((result, cost));
            }
        });
        for (result, cost) in std::mem::take(&mut lock(&queue).ends).into_iter().map_while(|end| end) {
            side.add(cost);
            self.pay(cost)?;
            result?;
        }
        Ok(())
    }
}
