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

    /// Whether a check with this limit has done all the work that it may.
    pub(super) fn is_spent(self, work: u64, limit: WorkLimit, budget: &Budget) -> bool {
        if self.is_brief { work >= limit.brief } else { work >= limit.full && budget.options.timeout.is_none() }
    }
}

/// The work after which a check in the plane gives up.
#[derive(Clone, Copy)]
pub(super) struct WorkLimit {
    /// A timeout takes its place.
    pub full: u64,
    pub brief: u64,
}
