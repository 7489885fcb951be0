//! Checks asynchronous robots under the `fair` scheduler, whose counterexamples are theirs too, and are simpler.
//!
//! The methods that prove take part as well, since a proof under `fair` ends the search for a counterexample there.

use super::share::Track;
use super::{Approach, Check, Conclusion, Effort, Entrant, Finding, Scope, Turn};
use crate::budget::Budget;
use crate::error::Result;
use crate::evidence::trace::Counterexample;
use crate::model::{Model, Property};
use crate::search::Search;

/// One check of the problem under `fair`.
struct UnderFair {
    asynchronous: Model,
    check: Box<dyn Check>,
}

pub(super) fn entrants(model: &Model, property: &Property, approach: Approach) -> Vec<Entrant> {
    // On a grid, only the search of single events finds the shortest way to a failure.
    let Some(fair) = model.semi_synchronous().filter(|_| model.in_plane || !property.is_about_failure()) else {
        return Vec::new();
    };
    let adapted = |Entrant { share, mut check, .. }: Entrant| {
        check.discard_proofs();
        Entrant { track: Track::Side, share, check: Box::new(UnderFair { asynchronous: model.clone(), check }) }
    };
    super::entrants(&fair, property, approach, true).into_iter().map(adapted).collect()
}

impl UnderFair {
    fn retold(&self, found: &Counterexample, effort: Effort, budget: &Budget) -> Turn {
        match budget.for_last_look().enforce(|| found.in_events(&self.asynchronous)) {
            Ok(found) => {
                Turn::Answered(Conclusion::violated(found, Effort { scope: Scope::SemiSynchronous, ..effort }))
            }
            Err(error) => match error.limit() {
                Some(limit) => Turn::Answered(Conclusion::unconfirmed(limit, effort)),
                None => Turn::TrackClosed,
            },
        }
    }
}

impl Check for UnderFair {
    fn work(&self) -> u64 {
        self.check.work()
    }

    fn search(&self) -> Option<&Search> {
        self.check.search()
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        Ok(match self.check.take_turn(budget)? {
            Ok(Turn::Answered(Conclusion { finding: Finding::Violated(found), effort, .. })) => {
                self.retold(&found, effort, budget)
            }
            Ok(Turn::Answered(_)) | Err(_) => Turn::TrackClosed,
            Ok(turn) => turn,
        })
    }
}
