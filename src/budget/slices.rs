//! Shares work among threads, within the budget in force.

use rayon::prelude::*;

use super::{Budget, Halt, lifted};

/// Maps slices of at most `most` items in order, on all threads if there is more than one slice.
/// The first failure in order is the one returned, whichever thread met one first.
/// The budget in force holds on every thread.
pub fn map_slices<T: Sync, R: Send>(
    items: &[T],
    most: usize,
    task: impl Fn(&[T]) -> Result<R, Halt> + Send + Sync,
) -> Result<Vec<R>, Halt> {
    if items.len() <= most {
        return items.chunks(most).map(task).collect();
    }
    let budget = Budget::in_force();
    let task = |slice| match &budget {
        Some(budget) => budget.check_time().and_then(|()| budget.enforce(|| task(slice))),
        None => task(slice),
    };
    lifted(|| items.par_chunks(most).with_max_len(1).map(task).collect::<Vec<_>>()).into_iter().collect()
}
