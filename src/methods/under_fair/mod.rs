//! Checks asynchronous robots under the `fair` scheduler, whose counterexamples are theirs too, and are simpler.

use super::{Approach, Check, Conclusion, Effort, Finding, Portfolio, Scope, Turn, entrants};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Model, Property};

struct UnderFair {
    asynchronous: Model,
    /// The checks of the problem under `fair`.
    checks: Portfolio,
}

pub(super) fn check(model: &Model, property: &Property, approach: Approach) -> Option<Box<dyn Check>> {
    // On a grid, only the search of single events finds the shortest way to a failure.
    let fair = model.semi_synchronous().filter(|_| model.in_plane || !property.is_about_failure())?;
    let checks = Portfolio::of(property.name(), entrants(&fair, property, approach, true));
    Some(Box::new(UnderFair { asynchronous: model.clone(), checks }))
}

impl Check for UnderFair {
    fn work(&self) -> u64 {
        self.checks.work
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        let (found, effort) = match self.checks.advance(budget)? {
            Turn::Going => return Ok(Turn::Going),
            Turn::Answered(Conclusion { finding: Finding::Violated(found), effort, .. }) => (found, effort),
            _ => return Ok(Turn::Withdrawn),
        };
        Ok(match budget.for_last_look().enforce(|| found.in_events(&self.asynchronous)) {
            Ok(found) => {
                Turn::Answered(Conclusion::violated(found, Effort { scope: Scope::SemiSynchronous, ..effort }))
            }
            Err(error) => match error.limit() {
                Some(limit) => Turn::Answered(Conclusion::unconfirmed(limit, effort)),
                None => Turn::Withdrawn,
            },
        })
    }
}
