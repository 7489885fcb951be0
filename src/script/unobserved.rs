//! Runs of a script that leave no trace.

use std::cell::Cell;

thread_local!(static IS_OBSERVED: Cell<bool> = const { Cell::new(true) });

/// Runs `work` so that on this thread scripts print nothing, and their goals and step properties note nothing.
pub(crate) fn unobserved<T>(work: impl FnOnce() -> T) -> T {
    /// A limit may end `work` by unwinding.
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_OBSERVED.set(self.0);
        }
    }
    let _restore = Restore(IS_OBSERVED.replace(false));
    work()
}

pub(super) fn is_observed() -> bool {
    IS_OBSERVED.get()
}
