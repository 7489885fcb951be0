//! The limits of one problem among many, whose work comes in several stretches.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::{Budget, Options};

/// One timeout for all the stretches. Its clock stands still between them.
pub struct Allowance {
    options: Options,
    spent: Cell<Duration>,
}

impl Allowance {
    /// What is left after a first stretch that began at `started` and ends now.
    pub fn left_since(started: Instant, options: &Options) -> Self {
        Self { options: options.clone(), spent: Cell::new(started.elapsed()) }
    }

    /// Runs a further stretch. Time that earlier ones took past the timeout is gone from its grace too.
    pub fn spend<T>(&self, work: impl FnOnce(&Budget) -> T) -> T {
        let (resumed, mut budget) = (Instant::now(), Budget::new(&self.options));
        budget.deadline = budget.deadline.map(|deadline| deadline.checked_sub(self.spent.get()).unwrap_or(resumed));
        let result = work(&budget);
        self.spent.set(self.spent.get() + resumed.elapsed());
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stretches_share_one_timeout_and_one_grace() {
        let options = Options { timeout: Some(Duration::from_secs(10)), ..Options::default() };
        let after = |seconds| Allowance { options: options.clone(), spent: Cell::new(Duration::from_secs(seconds)) };
        let may_save = |allowance: Allowance| allowance.spend(|budget| budget.for_saving().check_time().is_ok());
        assert!(may_save(after(0)) && !may_save(after(13)));

        let (allowance, pause) = (after(0), Duration::from_millis(5));
        (0..2).for_each(|_| allowance.spend(|_| std::thread::sleep(pause)));
        assert!(allowance.spent.get() >= 2 * pause);
    }
}
