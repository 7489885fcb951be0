//! Which checks run, and how long they go on when they decide nothing.

use crate::budget::{Budget, Method};

/// The default runs every check in full.
#[derive(Clone, Copy, Debug, Default)]
pub struct Approach {
    /// The only kind of check that runs.
    pub method: Option<Method>,
    /// Whether the checks in the plane get about a second's work between them, whatever the timeout.
    pub is_brief: bool,
}

impl Approach {
    pub(super) fn proves(self) -> bool {
        self.method != Some(Method::Refutation)
    }

    pub(super) fn refutes(self) -> bool {
        self.method != Some(Method::Proof)
    }

    /// The most work that a check with this limit may do.
    pub(super) fn allowance(self, limit: WorkLimit, budget: &Budget) -> u64 {
        match budget.options.timeout {
            _ if self.is_brief => limit.brief,
            Some(_) => u64::MAX,
            None => limit.full,
        }
    }

    /// Whether a check with this limit has done all the work that it may.
    pub(super) fn is_spent(self, work: u64, limit: WorkLimit, budget: &Budget) -> bool {
        work >= self.allowance(limit, budget)
    }
}

/// The work after which a check in the plane gives up.
#[derive(Clone, Copy)]
pub(super) struct WorkLimit {
    /// A timeout takes its place.
    pub full: u64,
    pub brief: u64,
}
