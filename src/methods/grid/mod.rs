//! The check against a discretised adversary, with stronger and weaker ones beside it.

mod anchor;
mod configurations;
mod contender;
mod drawing;
mod pending;
pub(super) mod worst_steps;

pub use drawing::explored_graph;
pub use worst_steps::{WorstSteps, worst_case};

use super::{Approach, Check, Conclusion, Entrant, Finding, Scope, Share, Turn, does_not_replay};
use crate::budget::{Budget, Halt};
use crate::error::Result;
use crate::evidence::trace::Counterexample;
use crate::model::{Model, Property};
use crate::search::space::{Question, Rules, Space, lost};
use crate::search::witness::Witness;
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
        let contender = Contender::new(scope, model, Question::about(property, model));
        Entrant { share, check: Box::new(GridCheck { contender, property: property.clone() }) }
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

/// Turns the end of one adversary's search into a verdict.
struct GridCheck {
    contender: Contender,
    property: Property,
}

impl GridCheck {
    /// The violation that the search ended at, replayed against the problem's own adversary.
    fn counterexample(&self, finished: &Finished, budget: &Budget) -> Result<Counterexample, Halt> {
        let witness = finished.search.witness(&finished.end, budget)?;
        let Witness { trace, strategy } = witness.ok_or_else(|| lost("the violation"))?;
        let replayed =
            budget.enforce(|| Counterexample::replay(&self.contender.model, &self.property, trace, strategy));
        Ok(replayed.map_err(does_not_replay)?)
    }
}

impl Check for GridCheck {
    fn work(&self) -> u64 {
        self.contender.work()
    }

    fn search(&self) -> Option<&Search> {
        self.contender.search()
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        let finished = match self.contender.advance(budget)? {
            Turn::Answered(finished) => finished,
            Turn::Going => return Ok(Turn::Going),
            Turn::Undecided(conclusion) => return Ok(Turn::Undecided(conclusion)),
            Turn::Withdrawn => return Ok(Turn::Withdrawn),
        };
        let (model, effort) = (&self.contender.model, finished.effort);
        if let End::Complete = finished.end {
            return Ok(Turn::Answered(Conclusion {
                search: Some(finished.search),
                ..Conclusion::new(Finding::Holds, effort)
            }));
        }
        Ok(Turn::Answered(match self.counterexample(&finished, &budget.for_last_look()) {
            Ok(found) => Conclusion::violated(found.shortened(model), effort),
            Err(_) if !effort.scope.is_part_of_problem(model) => return Ok(Turn::Withdrawn),
            Err(halt) => Conclusion::unconfirmed(halt.into_limit()?, effort),
        }))
    }
}
