//! The check against a discretised adversary, with stronger and weaker ones beside it.

mod anchor;
mod configurations;
mod contender;
mod drawing;
mod pending;
pub(super) mod worst_steps;

pub use drawing::explored_graph;
pub use worst_steps::{WorstSteps, worst_case};

use super::{Approach, Conclusion, Entrant, Finding, Scope, Share, does_not_replay};
use crate::budget::{Budget, Halt};
use crate::error::Result;
use crate::model::{Model, Property};
use crate::search::space::{Question, Rules, Space, lost};
use crate::search::{End, Search};
use contender::{Contender, Finished};

/// The adversaries that are searched, strongest first, and the share of the work that each gets.
const ADVERSARIES: [(Scope, Share); 7] = [
    (Scope::FromGoal, Share::Lead),
    (Scope::Unbounded, Share::Lead),
    (Scope::Exact, Share::Lead),
    (Scope::ScaleFree, Share::Eighth),
    (Scope::ScaleFreeUnbounded, Share::Eighth),
    (Scope::Centralized, Share::EighthIfStuck),
    // One state of a large grid can cost more than the corner's whole trial.
    (Scope::Corner, Share::EighthAfterTrial),
];

/// An approach without proofs leaves out the search from the goal, which stands for more than this grid.
pub(super) fn entrants(model: &Model, property: &Property, approach: Approach) -> Vec<Entrant> {
    let entrant = |(scope, share)| {
        let (question, property) = (Question::about(property, model), property.clone());
        let conclude = move |finished, model: &Model, budget: &Budget| verdict(finished, model, &property, budget);
        Entrant::new(share, Box::new(Contender::new(scope, model, question, search, Box::new(conclude))))
    };
    ADVERSARIES.into_iter().filter(|&(scope, _)| approach.proves() || scope != Scope::FromGoal).map(entrant).collect()
}

/// The space of states that these rules call for.
pub fn space_for(rules: Rules) -> Box<dyn Space> {
    if rules.model.scheduler.is_asynchronous() {
        Box::new(pending::PendingMoves::new(rules))
    } else {
        Box::new(configurations::Configurations::new(rules))
    }
}

fn search(scope: Scope, rules: Rules) -> Search {
    let mut search = Search::new(space_for(rules));
    search.new_space = Some(space_for);
    search.watches_growth = scope == Scope::Exact;
    search
}

/// `None` if a stronger adversary's counterexample is none against the problem's.
fn verdict(finished: Finished, model: &Model, property: &Property, budget: &Budget) -> Result<Option<Conclusion>> {
    let (Finished { search, end, effort }, budget) = (finished, budget.for_last_look());
    if let End::Complete = end {
        return Ok(Some(Conclusion { search: Some(search), ..Conclusion::new(Finding::Holds, effort) }));
    }
    let replayed = budget.enforce(|| {
        let witness = search.witness(&end, &budget)?.ok_or_else(|| lost("the violation"))?;
        witness.replayed(model, property).map_err(|error| Halt::from(does_not_replay(error)))
    });
    Ok(match replayed {
        Ok(found) => Some(Conclusion::violated(found.shortened(model), effort)),
        Err(_) if !effort.scope.is_part_of_problem(model) => None,
        Err(halt) => Some(Conclusion::unconfirmed(halt.into_limit()?, effort)),
    })
}
