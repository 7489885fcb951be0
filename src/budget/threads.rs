//! Starts threads only where `ulimit -v` has room for them.
//!
//! A new thread maps an arena for the allocator and then a stack for signals, before any code of ours runs in it.
//! If the first leaves no room for the second, the process aborts. So the room must be known beforehand.

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{ADDRESS_SPACE_MARGIN, memory};
use crate::error::{Error, Result};

/// Users' algorithms in Rust expect the main thread's stack.
const STACK_BYTES: usize = 8 << 20;
/// glibc maps 128 MiB for a new thread, of which it keeps the 64 MiB that are aligned.
const BYTES_TO_START: u64 = STACK_BYTES as u64 + (128 << 20);
/// The part of the limit that a thread needs if it is to leave room to search in.
const BYTES_TO_WORK: u64 = 384 << 20;

/// How many of `wanted` new threads can start now. It may be none.
pub fn threads_that_fit(wanted: usize) -> usize {
    memory::address_space_limit().map_or(wanted, |limit| wanted.min(most_threads(limit, memory::usage().address_space)))
}

fn most_threads(limit: u64, used: u64) -> usize {
    let free = limit.saturating_sub(used + ADDRESS_SPACE_MARGIN);
    (limit / BYTES_TO_WORK).min(free / BYTES_TO_START) as usize
}

/// Runs `work` in a pool of as many of `wanted` threads as fit, or on this thread if none does.
pub fn in_pool<T: Send>(wanted: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    match threads_that_fit(wanted.max(1)) {
        0 => keep_work_on_this_thread().and_then(|()| work()),
        threads => start_pool(threads)?.install(work),
    }
}

/// `threads` must fit. They are all running when this returns, so no later allocation can take their room.
pub fn start_pool(threads: usize) -> Result<ThreadPool> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build().map_err(|error| {
        Error::new(format!("cannot start {threads} threads: {error}")).fix("pass a smaller --threads")
    })?;
    pool.broadcast(|_| ());
    Ok(pool)
}

/// Outside any pool, parallel work would start rayon's global one, with a thread for each core.
fn keep_work_on_this_thread() -> Result<()> {
    if rayon::current_thread_index().is_none() {
        let pool = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
        // The thread stays in this pool for good.
        std::mem::forget(pool.map_err(|error| Error::internal(format!("a thread is in two pools: {error}")))?);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_need_room_under_the_limit_and_beside_what_is_in_use() {
        let most = |limit: u64, used: u64| most_threads(limit << 20, used << 20);
        assert_eq!([most(160, 20), most(400, 20), most(3072, 20)], [0, 1, 8]);
        assert_eq!([most(3072, 2600), most(3072, 2900), most(3072, 4000)], [2, 0, 0]);
    }
}
