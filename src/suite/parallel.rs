//! Runs a suite's problems side by side.

use rayon::prelude::*;

use crate::budget;
use crate::budget::Options;
use crate::check::on_threads;
use crate::error::{Error, Result};

/// The results in the order of `jobs`, or the first error. `run` gets the options for its job.
///
/// A thread of a pool that waits inside one job picks up another, on the first one's clock. So
/// with a timeout each job gets a pool of its own, and the thread that starts it only waits.
pub(super) fn side_by_side<J: Sync, R: Send>(
    jobs: &[J],
    options: &Options,
    run: impl Fn(&J, &Options) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    on_threads(options, || {
        let threads = options.timeout.map(|_| (rayon::current_num_threads() / jobs.len().max(1)).max(1));
        let each = Options { threads, progress: None, ..options.clone() };
        let here = |job| budget::lifted(|| run(job, &each));
        let apart = |job| {
            std::thread::scope(|scope| match std::thread::Builder::new().spawn_scoped(scope, || run(job, &each)) {
                Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(error) => {
                    Err(Error::new(format!("cannot start a thread: {error}")).fix("pass a smaller --threads"))
                }
            })
        };
        let results = jobs.par_iter().with_max_len(1).map(|job| if threads.is_some() { apart(job) } else { here(job) });
        results.collect::<Vec<_>>().into_iter().collect()
    })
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
}
