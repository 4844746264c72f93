//! Remembers the values of pure functions, each with what it cost.

use std::any::{Any, TypeId};
use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, OnceLock};

use hashbrown::{DefaultHashBuilder, HashMap};

use super::work::Cost;
use super::{Context, lock};
use crate::Result;

/// Locks per cache, so that threads seldom meet.
const SHARDS: usize = 16;
/// Distinct pairs of key and value types that can be cached.
const CACHES: usize = 16;
/// A shard is emptied when its entries weigh this many terms, which keeps a cache near 200 MB.
const SHARD_WEIGHT: usize = 1 << 18;
/// What an entry weighs apart from its terms.
const ENTRY_WEIGHT: usize = 8;

#[derive(Default)]
pub(super) struct Caches([OnceLock<(TypeId, Box<dyn Any + Send + Sync>)>; CACHES]);

/// The entries, and their weight.
type Shard<K, V> = (HashMap<K, (V, Cost)>, usize);

struct Cache<K, V> {
    hasher: DefaultHashBuilder,
    shards: [Mutex<Shard<K, V>>; SHARDS],
}

impl Caches {
    fn of<K: Send + 'static, V: Send + 'static>(&self) -> Option<&Cache<K, V>> {
        let id = TypeId::of::<Cache<K, V>>();
        let empty = || Cache::<K, V> { hasher: Default::default(), shards: Default::default() };
        let mut caches = self.0.iter().map(|slot| slot.get_or_init(|| (id, Box::new(empty()))));
        caches.find(|(known, _)| *known == id)?.1.downcast_ref()
    }
}

impl Context {
    /// Two threads may both compute a value: waiting for the other could deadlock under work stealing.
    pub(crate) fn cached<K, V>(&self, key: K, compute: impl FnOnce(&Self) -> Result<(V, usize)>) -> Result<V>
    where
        K: Hash + Eq + Send + 'static,
        V: Clone + Send + 'static,
    {
        let Some(cache) = self.shared.caches.of::<K, V>() else { return Ok(compute(self)?.0) };
        let shard = &cache.shards[(cache.hasher.hash_one(&key) >> 32) as usize % SHARDS];
        let known = lock(shard).0.get(&key).cloned();
        if let Some((value, cost)) = known {
            return self.pay(cost).map(|()| value);
        }
        let (result, cost) = self.metered(u64::MAX, compute);
        self.pay(cost)?;
        let (value, weight) = result?;
        // Work that was stopped may have gone another way, at another cost.
        self.check()?;
        let mut shard = lock(shard);
        if shard.1 > SHARD_WEIGHT {
            *shard = Default::default();
        }
        shard.1 += weight + ENTRY_WEIGHT;
        shard.0.insert(key, (value.clone(), cost));
        Ok(value)
    }
}
