//! A parallel loop that keeps what it finished before it was stopped.

use std::sync::Mutex;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

/// Adds to `done` the results for the items that it lacks. After a failure it has those that one thread would have
/// finished, whatever the threads were.
pub(super) fn resume<I: Sync, T: Send>(
    done: &mut Vec<T>,
    items: &[I],
    task: impl Fn(&I, &Context) -> Result<T> + Sync,
    cx: &Context,
) -> Result<()> {
    let (items, mut reached) = (&items[done.len()..], cx.work());
    let slots: Vec<Mutex<Option<(T, u64)>>> = items.iter().map(|_| Mutex::default()).collect();
    let outcome = cx.map(items.iter().zip(&slots), |(item, slot), cx| {
        let start = cx.work();
        let result = task(item, cx)?;
        cx.charge(0)?;
        if let Ok(mut slot) = slot.lock() {
            *slot = Some((result, cx.work() - start));
        }
        Ok(())
    });
    for (result, work) in slots.into_iter().map_while(|slot| slot.into_inner().ok().flatten()) {
        reached = reached.saturating_add(work);
        // A task beside others starts its count too low, and so may end where one thread would have been stopped.
        if outcome.is_err() && reached > cx.work() {
            break;
        }
        done.push(result);
    }
    outcome.map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_kept_is_what_one_thread_finishes() {
        let costs: Vec<usize> = (0..40).map(|i| 1 + i * i % 17).collect();
        let task = |&cost: &usize, cx: &Context| (0..cost).try_for_each(|_| cx.charge(1)).map(|()| cost);
        for (budget, threads) in (0..300).step_by(7).flat_map(|budget| [(budget, 1), (budget, 4)]) {
            let (cx, mut done) = (Context::new().with_threads(threads), Vec::new());
            cx.run(|cx| cx.attempt(budget as u64, |cx| resume(&mut done, &costs, task, cx))).unwrap();
            let within = (0..=costs.len()).rfind(|&count| costs[..count].iter().sum::<usize>() <= budget).unwrap();
            assert_eq!(done, costs[..within]);
            resume(&mut done, &costs, task, &cx).unwrap();
            assert_eq!(done, costs);
        }
    }
}
