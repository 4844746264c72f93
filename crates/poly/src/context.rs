//! What every long operation receives: cancellation, a deadline, progress and caches.

use std::any::{Any, TypeId};
use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use hashbrown::{DefaultHashBuilder, HashMap};

use crate::{Error, Result};

/// Products of words between two looks at the context.
const CHECK_INTERVAL: usize = 1 << 16;
/// Locks per cache, so that threads seldom meet.
const SHARDS: usize = 16;
/// Distinct pairs of key and value types that can be cached.
const CACHES: usize = 12;
/// A shard is emptied when its entries weigh this many terms, which keeps a cache near 200 MB.
const SHARD_WEIGHT: usize = 1 << 18;
/// What an entry weighs apart from its terms.
const ENTRY_WEIGHT: usize = 8;

/// Stops long operations, reports their progress, and remembers results that they need again.
///
/// Clones share all but the deadline, so a clone sent to another thread can [`cancel`](Self::cancel) the work.
/// Parallel work runs on the current rayon pool, and no answer depends on the number of threads.
///
/// ```
/// use std::time::Duration;
///
/// use ctd_poly::{Context, Error, Field, Ring};
///
/// let p = Ring::new(["x", "y", "z"], Field::RATIONALS)?.parse("x + y + z + 1")?;
/// let cx = Context::new().with_timeout(Duration::from_millis(10));
/// assert_eq!(p.pow(10_000, &cx), Err(Error::TimedOut));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Context {
    shared: Arc<Shared>,
    deadline: Option<Instant>,
}

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    stages: Mutex<Stages>,
    done: AtomicUsize,
    started: AtomicUsize,
    caches: [OnceLock<(TypeId, Box<dyn Any + Send + Sync>)>; CACHES],
}

#[derive(Default)]
struct Stages {
    /// Outlives a stage that was stopped, so that the caller can name it.
    current: Option<&'static str>,
    is_running: bool,
    times: Vec<(&'static str, Duration)>,
}

struct Cache<K, V> {
    hasher: DefaultHashBuilder,
    shards: [Mutex<(HashMap<K, V>, usize)>; SHARDS],
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Counts products, and looks at the context now and then.
#[inline]
pub(crate) fn spend(work: &mut usize, products: usize, cx: &Context) -> Result<()> {
    *work += products;
    if *work < CHECK_INTERVAL {
        return Ok(());
    }
    *work = 0;
    cx.check()
}

impl Context {
    /// A context with no deadline.
    pub fn new() -> Self {
        Self::default()
    }

    /// This context, with operations failing as [`Error::TimedOut`] once `limit` has passed from now.
    ///
    /// This replaces any earlier deadline, so a context that has timed out can go on with what it remembers.
    #[must_use]
    pub fn with_timeout(mut self, limit: Duration) -> Self {
        self.deadline = Instant::now().checked_add(limit);
        self
    }

    /// Makes every operation on this context and its clones fail as [`Error::Cancelled`], for good.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// Fails if the context is cancelled or past its deadline.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.shared.cancelled.load(Relaxed) {
            Err(Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::TimedOut)
        } else {
            Ok(())
        }
    }

    /// The stage at work, or the one that was stopped. Names are for people, and may change.
    pub fn current_stage(&self) -> Option<&'static str> {
        lock(&self.shared.stages).current
    }

    /// The wall time of each finished stage, in order of first appearance.
    pub fn stage_times(&self) -> Vec<(&'static str, Duration)> {
        lock(&self.shared.stages).times.clone()
    }

    /// The numbers of branches finished and still pending.
    pub fn progress(&self) -> (usize, usize) {
        let done = self.shared.done.load(Relaxed);
        (done, self.shared.started.load(Relaxed).saturating_sub(done))
    }

    /// Runs `work` as a timed stage in a tracing span. Inside another stage it only opens the span.
    #[doc(hidden)]
    pub fn stage<T, E>(&self, name: &'static str, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let mut stages = lock(&self.shared.stages);
        if stages.is_running {
            drop(stages);
            return tracing::debug_span!("step", name).in_scope(work);
        }
        (stages.current, stages.is_running) = (Some(name), true);
        drop(stages);
        let start = Instant::now();
        let result = tracing::info_span!("stage", name).in_scope(work);
        let mut stages = lock(&self.shared.stages);
        match stages.times.iter_mut().find(|(known, _)| *known == name) {
            Some((_, time)) => *time += start.elapsed(),
            None => stages.times.push((name, start.elapsed())),
        }
        stages.is_running = false;
        if result.is_ok() || self.check().is_ok() {
            stages.current = None;
        }
        result
    }

    /// Counts branches for [`progress`](Self::progress).
    #[doc(hidden)]
    pub fn count_branches(&self, started: usize, done: usize) {
        self.shared.started.fetch_add(started, Relaxed);
        self.shared.done.fetch_add(done, Relaxed);
    }

    /// The value of a pure function, remembered by key. The two types name the cache.
    ///
    /// `compute` also returns the number of terms that the entry keeps alive. Two threads may both compute a
    /// value: waiting for the other could deadlock under work stealing.
    #[doc(hidden)]
    pub fn cached<K, V>(&self, key: K, compute: impl FnOnce() -> Result<(V, usize)>) -> Result<V>
    where
        K: Hash + Eq + Send + 'static,
        V: Clone + Send + 'static,
    {
        let Some(cache) = self.cache::<K, V>() else { return Ok(compute()?.0) };
        let shard = &cache.shards[(cache.hasher.hash_one(&key) >> 32) as usize % SHARDS];
        if let Some(value) = lock(shard).0.get(&key) {
            return Ok(value.clone());
        }
        let (value, weight) = compute()?;
        let mut shard = lock(shard);
        if shard.1 > SHARD_WEIGHT {
            *shard = Default::default();
        }
        shard.1 += weight + ENTRY_WEIGHT;
        shard.0.insert(key, value.clone());
        Ok(value)
    }

    fn cache<K: Send + 'static, V: Send + 'static>(&self) -> Option<&Cache<K, V>> {
        let id = TypeId::of::<Cache<K, V>>();
        let empty = || Cache::<K, V> { hasher: Default::default(), shards: Default::default() };
        let mut caches = self.shared.caches.iter().map(|slot| slot.get_or_init(|| (id, Box::new(empty()))));
        caches.find(|(known, _)| *known == id)?.1.downcast_ref()
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
