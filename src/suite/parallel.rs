//! Runs a suite's problems side by side.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::ThreadPool;
use rayon::prelude::*;

use crate::budget::{Options, lifted, start_pool, threads_that_fit};
use crate::check::on_threads;
use crate::error::Result;

/// The results in the order of `jobs`, or the first error. `run` gets the options for its job.
///
/// A thread of a pool that waits inside one job picks up another, on the first one's clock. So with a timeout
/// the threads are split into pools that each have one job at a time. All start before any job takes memory.
pub(super) fn side_by_side<J: Sync, R: Send>(
    jobs: &[J],
    options: &Options,
    run: impl Fn(&J, &Options) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let each = Options { threads: None, progress: None, ..options.clone() };
    let run = |job| lifted(|| run(job, &each));
    if options.timeout.is_none() {
        let results = on_threads(options, || Ok(jobs.par_iter().with_max_len(1).map(run).collect::<Vec<_>>()))?;
        return results.into_iter().collect();
    }
    let threads = threads_that_fit(options.threads.unwrap_or_else(rayon::current_num_threads));
    let pool_count = threads.min(jobs.len());
    if pool_count <= 1 {
        return on_threads(options, || jobs.iter().map(run).collect());
    }
    let pools = (0..pool_count).map(|_| start_pool(threads / pool_count)).collect::<Result<Vec<_>>>()?;
    let next = AtomicUsize::new(0);
    let take_jobs = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|index| Some((index, run(jobs.get(index)?)))).collect()
    };
    let mut results = in_all_pools(&pools, &take_jobs);
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Runs `work` once in each pool, all at the same time, and joins what they return.
fn in_all_pools<T: Send>(pools: &[ThreadPool], work: &(impl Fn() -> Vec<T> + Sync)) -> Vec<T> {
    let Some((first, others)) = pools.split_first() else { return Vec::new() };
    let mut of_first = Vec::new();
    let mut all = first.in_place_scope(|scope| {
        scope.spawn(|_| of_first = work());
        in_all_pools(others, work)
    });
    all.append(&mut of_first);
    all
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::time::Duration;

    use super::*;

    #[test]
    fn no_job_runs_on_the_clock_of_another() {
        thread_local!(static IS_IN_A_JOB: Cell<bool> = const { Cell::new(false) });
        let options = Options { threads: Some(2), timeout: Some(Duration::from_secs(60)), ..Options::default() };
        let was_nested = side_by_side(&[(); 16], &options, |(), options| {
            on_threads(options, || {
                let was_nested = IS_IN_A_JOB.replace(true);
                // As a thread does while it waits for its share of a search.
                rayon::yield_now();
                IS_IN_A_JOB.set(was_nested);
                Ok(was_nested)
            })
        });
        assert_eq!(was_nested.unwrap(), [false; 16]);
    }

    #[test]
    fn timed_jobs_run_at_the_same_time_and_keep_their_order() {
        let options = Options { threads: Some(3), timeout: Some(Duration::from_secs(60)), ..Options::default() };
        let (jobs, all_three) = (Vec::from_iter(0..12), std::sync::Barrier::new(3));
        let results = side_by_side(&jobs, &options, |&job, _| {
            all_three.wait();
            Ok(job)
        });
        assert_eq!(results.unwrap(), jobs);
    }
}
