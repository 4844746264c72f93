//! Where the sum for a key lives while its window is open.

use std::collections::BinaryHeap;

use super::keys::Key;
use super::sums::Sums;

pub(super) trait Slots: Default {
    type Key: Key;
    /// The work of finding the slot of one product.
    const COST: u64;

    /// Opens the window below the last one, from `top` down, and returns its floor.
    ///
    /// `hint` is a floor that gives a window of about the right number of products, if one is known.
    fn open(&mut self, top: &Self::Key, hint: Option<Self::Key>, size: usize, sums: &mut impl Sums) -> Self::Key;
    /// Makes room for `count` new keys.
    fn reserve(&mut self, count: usize, sums: &mut impl Sums);
    fn slot(&mut self, key: Self::Key) -> usize;
    /// The greatest key not yet popped that may have a sum. Smaller keys can still be added.
    fn pop(&mut self, sums: &impl Sums) -> Option<(Self::Key, usize)>;
    /// Pops all keys.
    fn drain<S: Sums>(&mut self, sums: &mut S, mut visit: impl FnMut(Self::Key, usize, &mut S)) {
        while let Some((key, slot)) = self.pop(sums) {
            visit(key, slot, sums);
        }
    }
}

/// A slot for every key of the window.
#[derive(Default)]
pub(super) struct Direct {
    floor: u64,
    unread: usize,
}

/// The bytes of sums in a direct window, to stay in the second-level cache.
const WINDOW_BYTES: usize = 1 << 19;

impl Slots for Direct {
    type Key = u64;
    const COST: u64 = 0;

    fn open(&mut self, &top: &u64, _: Option<u64>, _: usize, sums: &mut impl Sums) -> u64 {
        self.floor = top.saturating_sub((WINDOW_BYTES / sums.slot_bytes()).max(1 << 12) as u64);
        self.unread = (top - self.floor) as usize + 1;
        sums.grow(self.unread);
        self.floor
    }

    #[inline]
    fn reserve(&mut self, _: usize, _: &mut impl Sums) {}

    #[inline]
    fn slot(&mut self, key: u64) -> usize {
        (key - self.floor) as usize
    }

    #[inline]
    fn pop(&mut self, sums: &impl Sums) -> Option<(u64, usize)> {
        self.unread = (0..self.unread).rfind(|&slot| sums.is_used(slot))?;
        Some((self.floor + self.unread as u64, self.unread))
    }
}

/// A slot for every key met, found by linear probing.
#[derive(Default)]
pub(super) struct Hashed<K> {
    /// One more than a slot, or 0. The length is a power of two, at least three times the keys.
    table: Vec<u32>,
    shift: u32,
    keys: Vec<K>,
    queue: BinaryHeap<(K, u32)>,
    queued: usize,
}

impl<K: Key> Hashed<K> {
    #[inline]
    fn probe(&self, key: &K) -> usize {
        let mut place = (key.hash() >> self.shift) as usize;
        while self.table[place] != 0 && self.keys[self.table[place] as usize - 1] != *key {
            place = (place + 1) & (self.table.len() - 1);
        }
        place
    }
}

impl<K: Key> Slots for Hashed<K> {
    type Key = K;
    const COST: u64 = 2;

    fn open(&mut self, _: &K, hint: Option<K>, size: usize, sums: &mut impl Sums) -> K {
        self.table.fill(0);
        self.keys.clear();
        self.queued = 0;
        self.reserve(size, sums);
        hint.unwrap_or_default()
    }

    #[inline]
    fn reserve(&mut self, count: usize, sums: &mut impl Sums) {
        let needed = self.keys.len() + count;
        if 3 * needed > self.table.len() {
            self.table = vec![0; (4 * needed).next_power_of_two()];
            self.shift = 64 - self.table.len().ilog2();
            self.keys.reserve(count);
            for slot in 0..self.keys.len() {
                let place = self.probe(&self.keys[slot]);
                self.table[place] = slot as u32 + 1;
            }
        }
        sums.grow(needed);
    }

    #[inline]
    fn slot(&mut self, key: K) -> usize {
        let place = self.probe(&key);
        if self.table[place] == 0 {
            self.keys.push(key);
            self.table[place] = self.keys.len() as u32;
        }
        self.table[place] as usize - 1
    }

    fn pop(&mut self, _: &impl Sums) -> Option<(K, usize)> {
        self.queue.extend(self.keys[self.queued..].iter().cloned().zip(self.queued as u32..));
        self.queued = self.keys.len();
        self.queue.pop().map(|(key, slot)| (key, slot as usize))
    }

    fn drain<S: Sums>(&mut self, sums: &mut S, mut visit: impl FnMut(K, usize, &mut S)) {
        let mut order: Vec<(K, u32)> = self.keys.drain(..).zip(0..).collect();
        order.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        order.into_iter().for_each(|(key, slot)| visit(key, slot as usize, sums));
    }
}
