//! One stable sort for all keys that fit a word. The standard library's is compiled anew at every call.

use smallvec::SmallVec;

/// Sorts by rising key, and keeps the order of equal keys.
pub(crate) fn by_key<T>(items: &mut [T], key: impl Fn(&T) -> u64) {
    if items.len() < 2 {
        return;
    }
    let mut order: SmallVec<[(u64, usize); 32]> = SmallVec::from_elem((0, 0), items.len());
    order.iter_mut().zip(&*items).enumerate().for_each(|(place, (entry, item))| *entry = (key(item), place));
    swaps(&mut order);
    order.iter().enumerate().for_each(|(place, &(_, other))| items.swap(place, other));
}

/// Sorts the keys, and leaves with each place the one to swap it with, in turn.
#[inline(never)]
fn swaps(order: &mut [(u64, usize)]) {
    order.sort_unstable();
    for place in 0..order.len() {
        while order[place].1 < place {
            order[place].1 = order[order[place].1].1;
        }
    }
}
