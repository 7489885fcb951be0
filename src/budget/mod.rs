//! The time and memory that a command may use.

mod allowance;
mod limit;
mod memory;
mod meter;
mod options;
mod slices;
#[cfg(test)]
mod tests;
mod threads;
mod work;

use std::hash::Hash;
use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use fxhash::FxHashMap;

pub use allowance::Allowance;
pub use limit::Limit;
pub use memory::check_room_to_start;
pub use meter::{admit, charge, charge_or_unwind, lifted};
pub use options::*;
pub use slices::map_slices;
pub use threads::{in_pool, start_pool, threads_that_fit};
pub use work::Work;

use crate::error::Error;

/// How long all last looks together may go on after the timeout or an interruption.
const GRACE: Duration = Duration::from_millis(1500);
/// The same for writing what was found, which comes after them.
const SAVING_GRACE: Duration = Duration::from_millis(2300);
/// Exploration leaves the rest of the memory to that search.
const EXPLORATION_PERCENT: u64 = 85;
/// Address space kept free for the allocator, which reserves it in large blocks.
const ADDRESS_SPACE_MARGIN: u64 = 96 << 20;
/// Smaller allocations are not worth a look at the process's memory.
const NOTABLE_BYTES: usize = 256 << 10;
/// Merely to fill a vector of gigabytes takes seconds.
const ITEMS_BETWEEN_CHECKS: usize = 1 << 22;

/// Why work stopped short.
#[derive(Debug)]
pub enum Halt {
    Limit(Limit),
    Failed(Error),
    /// A step grew a configuration that was taken to be small for good.
    Outgrown,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        error.limit().map_or(Self::Failed(error), Self::Limit)
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Halt {
    /// The limit, if that is what this is. An outgrown search is restarted before it gets here.
    pub fn into_limit(self) -> Result<Limit, Error> {
        match self {
            Self::Limit(limit) => Ok(limit),
            Self::Failed(error) => error.limit().ok_or(error),
            Self::Outgrown => Err(Error::internal("a finished search outgrew its small configurations")),
        }
    }
}

/// The limits in force.
#[derive(Clone)]
pub struct Budget {
    pub options: Options,
    deadline: Option<Instant>,
    /// When any copy of this budget first saw the interrupt flag set.
    interrupted_at: Arc<OnceLock<Instant>>,
    /// How long work may go on past either of those.
    grace: Duration,
    memory_percent: u64,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        let deadline = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self {
            options: options.clone(),
            deadline,
            interrupted_at: Arc::default(),
            grace: Duration::ZERO,
            memory_percent: EXPLORATION_PERCENT,
        }
    }

    /// The same limits, for searches too many and too small to report on.
    pub fn without_progress(&self) -> Self {
        let mut budget = self.clone();
        budget.options.progress = None;
        budget
    }

    /// The budget for looking at what has been explored, with the memory that exploration left.
    pub(crate) fn for_analysis(&self) -> Self {
        Self { memory_percent: 100, ..self.clone() }
    }

    /// The budget for a last look at what was explored, or for confirming what was found.
    /// However many there are, they share one period of grace.
    pub(crate) fn for_last_look(&self) -> Self {
        Self { grace: GRACE, ..self.for_analysis() }
    }

    pub(crate) fn for_saving(&self) -> Self {
        Self { grace: SAVING_GRACE, ..self.for_analysis() }
    }

    pub(crate) fn max_states(&self) -> usize {
        // State numbers are 32 bits wide, and the largest few are markers.
        self.options.max_states.unwrap_or(u64::MAX).min(3 << 30) as usize
    }

    pub fn check_time(&self) -> Result<(), Halt> {
        self.time_limit_reached().map_or(Ok(()), |limit| Err(limit.into()))
    }

    /// Checks time, and the process's real memory with `bytes` more.
    pub fn check(&self, bytes: usize) -> Result<(), Halt> {
        self.limit_reached(bytes).map_or(Ok(()), |limit| Err(limit.into()))
    }

    fn limit_reached(&self, bytes: usize) -> Option<Limit> {
        self.time_limit_reached().or_else(|| (!self.has_room_for(bytes as u64)).then_some(Limit::Memory))
    }

    fn time_limit_reached(&self) -> Option<Limit> {
        let is_over = |end: Instant| Instant::now().checked_duration_since(end).is_some_and(|late| late >= self.grace);
        if self.options.interrupt.load(Ordering::Relaxed) && is_over(*self.interrupted_at.get_or_init(Instant::now)) {
            Some(Limit::Interrupted)
        } else {
            self.deadline.is_some_and(is_over).then_some(Limit::Time)
        }
    }

    fn has_room_for(&self, bytes: u64) -> bool {
        let (usage, share) = (memory::usage(), |limit: u64| limit / 100 * self.memory_percent);
        let resident_limit = share(self.options.max_memory.unwrap_or_else(memory::default_limit));
        let address_limit = memory::address_space_limit()
            .map_or(u64::MAX, |limit| share(limit.saturating_sub(ADDRESS_SPACE_MARGIN.min(limit / 4))));
        usage.resident.saturating_add(bytes) <= resident_limit
            && usage.address_space.saturating_add(bytes) <= address_limit
    }

    /// Call before allocating `bytes`.
    pub(crate) fn admit(&self, bytes: usize) -> Result<(), Halt> {
        if bytes < NOTABLE_BYTES { Ok(()) } else { self.check(bytes) }
    }

    /// Makes room for `additional` items. Large vectors grow by an eighth, to waste little.
    #[inline]
    pub(crate) fn reserve<T>(&self, vector: &mut Vec<T>, additional: usize) -> Result<(), Halt> {
        if vector.capacity() - vector.len() >= additional { Ok(()) } else { self.grow(vector, additional) }
    }

    #[inline]
    pub(crate) fn push<T>(&self, vector: &mut Vec<T>, item: T) -> Result<(), Halt> {
        self.reserve(vector, 1).map(|()| vector.push(item))
    }

    #[cold]
    fn grow<T>(&self, vector: &mut Vec<T>, additional: usize) -> Result<(), Halt> {
        let is_large = vector.len() * size_of::<T>() > 32 << 20;
        let additional = additional.max(if is_large { vector.len() / 8 } else { vector.len().max(16) });
        self.admit(additional * size_of::<T>())?;
        vector.try_reserve_exact(additional).map_err(|_| Halt::Limit(Limit::Memory))?;
        Ok(())
    }

    /// Makes room for one more entry. A full table is replaced by one of twice its size.
    #[inline]
    pub(crate) fn make_room<K: Eq + Hash, V>(&self, map: &mut FxHashMap<K, V>) -> Result<(), Halt> {
        if map.len() == map.capacity() {
            self.admit(map.len() * 5 / 2 * size_of::<(K, V)>())?;
            map.try_reserve(1).map_err(|_| Halt::Limit(Limit::Memory))?;
        }
        Ok(())
    }

    /// A vector of `len` zeros, or the like.
    pub(crate) fn filled<T>(&self, len: usize, mut item: impl FnMut() -> T) -> Result<Vec<T>, Halt> {
        let mut vector = Vec::new();
        self.reserve(&mut vector, len)?;
        while len - vector.len() > ITEMS_BETWEEN_CHECKS {
            vector.resize_with(vector.len() + ITEMS_BETWEEN_CHECKS, &mut item);
            self.check_time()?;
        }
        vector.resize_with(len, item);
        Ok(vector)
    }

    pub fn report(&self, task: &str, states: usize) {
        self.report_search(task, states, false);
    }

    pub(crate) fn report_search(&self, task: &str, states: usize, looks_infinite: bool) {
        if let Some(observer) = &self.options.progress {
            observer(Progress { task, states: states as u64, memory: memory::usage().resident, looks_infinite });
        }
    }
}
