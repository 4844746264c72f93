//! What a watcher sees of the work: the stage, its time, and the branches done.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use hashbrown::HashMap;

use super::work::Cost;
use super::{Context, lock};
use crate::Result;

#[derive(Default)]
pub(super) struct Stages {
    log: Mutex<Log>,
    done: AtomicUsize,
    started: AtomicUsize,
}

#[derive(Default)]
struct Log {
    /// Outlives a stage that was stopped, so that the caller can name it.
    current: Option<&'static str>,
    is_running: bool,
    times: Vec<(&'static str, Duration)>,
    costs: HashMap<&'static str, Cost>,
}

impl Context {
    /// The stage at work, or the one that was stopped. Names are for people, and may change.
    pub fn current_stage(&self) -> Option<&'static str> {
        lock(&self.shared.stages.log).current
    }

    /// The wall time of each finished stage, in order of first appearance.
    pub fn stage_times(&self) -> Vec<(&'static str, Duration)> {
        lock(&self.shared.stages.log).times.clone()
    }

    /// The numbers of branches finished and still pending.
    pub fn progress(&self) -> (usize, usize) {
        let done = self.shared.stages.done.load(Relaxed);
        (done, self.shared.stages.started.load(Relaxed).saturating_sub(done))
    }

    pub(crate) fn stage<T, E>(&self, name: &'static str, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let mut log = lock(&self.shared.stages.log);
        if log.is_running {
            drop(log);
            return tracing::debug_span!("step", name).in_scope(work);
        }
        (log.current, log.is_running) = (Some(name), true);
        drop(log);
        let (start, before) = (Instant::now(), self.meter.reading());
        let result = tracing::info_span!("stage", name).in_scope(work);
        let mut log = lock(&self.shared.stages.log);
        match log.times.iter_mut().find(|(known, _)| *known == name) {
            Some((_, time)) => *time += start.elapsed(),
            None => log.times.push((name, start.elapsed())),
        }
        let (cost, total) = (self.meter.since(before), log.costs.entry(name).or_default());
        *total = Cost { work: total.work.saturating_add(cost.work), beside: total.beside.saturating_add(cost.beside) };
        log.is_running = false;
        if result.is_ok() || self.check().is_ok() {
            log.current = None;
        }
        result
    }

    pub(crate) fn stage_work(&self, name: &str) -> Option<(u64, u64)> {
        lock(&self.shared.stages.log).costs.get(name).map(|cost| (cost.work, cost.path()))
    }

    pub(crate) fn count_branches(&self, started: usize, done: usize) {
        self.shared.stages.started.fetch_add(started, Relaxed);
        self.shared.stages.done.fetch_add(done, Relaxed);
    }
}
