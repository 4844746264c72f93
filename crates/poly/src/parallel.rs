//! The one parallel loop of the crate.

use rayon::prelude::*;

use crate::Result;

/// Work of fewer nanoseconds than this is not worth waking a thread for.
const WORTH_SHARING: f64 = 200_000.0;

/// The results of `count` tasks, in their order, which together take about `nanoseconds`.
pub(crate) fn each<T: Send>(
    count: usize,
    nanoseconds: f64,
    task: &(dyn Fn(usize) -> Result<T> + Sync),
) -> Result<Vec<T>> {
    if count > 1 && nanoseconds > WORTH_SHARING {
        (0..count).into_par_iter().map(task).collect()
    } else {
        (0..count).map(task).collect()
    }
}
