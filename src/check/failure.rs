//! The execution that leads to a script's error.

use super::on_threads;
use crate::budget::{Budget, Method};
use crate::evidence::trace::Counterexample;
use crate::methods::{Approach, Finding, Portfolio};
use crate::model::{Condition, Property};
use crate::problem::Problem;

/// Some seconds' work. The error has been met once, so it is seldom far.
const WORK_LIMIT: u64 = 1 << 27;

/// Searches again, this time for a configuration on which the script fails. On a grid the search is breadth first
/// from all starts together, so the execution is a shortest one. `None` if the work or the budget runs out first.
pub(crate) fn way_to_failure(problem: &Problem, budget: &Budget) -> Option<Counterexample> {
    // A script need not work past the goal if no property goes there.
    let ends_at_goal = problem.properties.iter().all(Property::ends_at_goal);
    let property = Property(Condition::NoFailure { ends_at_goal });
    let approach = Approach { method: Some(Method::Refutation), is_brief: false };
    let search = || Portfolio::new(&problem.model, &property, approach, budget).run_for(WORK_LIMIT, budget);
    match on_threads(&budget.options, search).ok()??.finding {
        Finding::Violated(found) => Some(*found),
        Finding::Holds | Finding::Inconclusive(_) => None,
    }
}
