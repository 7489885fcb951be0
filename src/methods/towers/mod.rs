//! Proofs on tower patterns, for every placement of the robots at once.

pub(super) mod space;

use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::evidence::holds::objection_to_towers;
use crate::methods::examination::Examination;
use crate::methods::towers::space::{ByTowers, TowerPatterns};
use crate::methods::{Approach, Check, Conclusion, Effort, Scope, Turn, WorkLimit};
use crate::model::{Model, Property};
use crate::search::space::{Question, Rules};
use crate::search::{End, Search};
use crate::text::counted;

const WORK_LIMIT: WorkLimit = WorkLimit { full: 60_000_000, brief: 3_000_000 };
/// The searches, cheapest first.
const SCOPES: [Scope; 3] = [Scope::FromGoal, Scope::TowersUnbounded, Scope::Towers];

struct TowerProof {
    model: Model,
    property: Property,
    approach: Approach,
    upcoming: std::array::IntoIter<Scope, 3>,
    search: Option<(Scope, Search)>,
    work: u64,
    /// The last attempt, with a sentence on why it proved nothing.
    failure: Conclusion,
}

pub(super) fn check(model: &Model, property: &Property, approach: Approach) -> Option<Box<dyn Check>> {
    Some(Box::new(TowerProof {
        model: model.clone(),
        property: property.clone(),
        approach,
        upcoming: SCOPES.into_iter(),
        search: None,
        work: 0,
        failure: Conclusion::unproved(objection_to_towers(model, property).unwrap_or_default()),
    }))
}

pub(super) fn search(patterns: TowerPatterns) -> Search {
    let mut search = Search::new(Box::new(patterns));
    // Tower patterns cannot refute, so a last look would only run past the limit.
    search.takes_last_look = false;
    search
}

impl TowerProof {
    fn next_search(&mut self) -> Option<(Scope, Search)> {
        let (model, applies) = (&self.model, objection_to_towers(&self.model, &self.property).is_none());
        let question = Question::about(&self.property, model);
        self.upcoming.find_map(|scope| {
            // A grid has a search of its own from the goal.
            let rules = scope
                .rules(model, &question, true)
                .filter(|_| if scope == Scope::FromGoal { model.in_plane } else { applies })?;
            // Asynchronous robots are only searched from the goal. No robot moves there, so none need be in a cycle.
            let rules = Rules { model: rules.model.semi_synchronous().unwrap_or(rules.model), ..rules };
            Some((scope, search(TowerPatterns::new(rules))))
        })
    }

    fn proved(&self, effort: Effort, search: &Search, budget: &Budget) -> Result<Conclusion> {
        let rules = search.explorer.space.rules();
        // The search takes asynchronous robots to be at rest, which real ones must bear out.
        let scheduler =
            if self.model.scheduler.is_asynchronous() { self.model.scheduler } else { rules.model.scheduler };
        let played = Model { scheduler, pauses: self.model.pauses.clone(), ..rules.model.clone() };
        let examination = Examination::of(&search.explorer).playing(&played).run(&ByTowers::new(rules), budget);
        if let (Ok(_), Some(insight)) = (&examination, self.model.algorithm.insight()) {
            insight.adopt_blind_runs();
        }
        let patterns = counted(effort.states, "tower pattern");
        let sentence = match effort.scope {
            Scope::FromGoal => "No robot of a gathered configuration leaves it.".into(),
            Scope::TowersUnbounded => format!("The proof is a complete search of {patterns}, and covers every bound."),
            _ => format!("The proof is a complete search of {patterns}."),
        };
        Conclusion::proved(effort, sentence, examination)
    }
}

impl Check for TowerProof {
    fn work(&self) -> u64 {
        self.work
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        let Some((scope, mut search)) = self.search.take().or_else(|| self.next_search()) else {
            return Ok(std::mem::replace(&mut self.failure, Conclusion::stopped(Limit::Unproved, Scope::Towers)).into());
        };
        let work_before = search.explorer.work;
        let end = search.advance(budget);
        self.work += search.explorer.work - work_before;
        let is_spent = self.model.in_plane && self.approach.is_spent(self.work, WORK_LIMIT, budget);
        let (limit, reason) = match end {
            Ok(None) if !is_spent => {
                self.search = Some((scope, search));
                return Ok(Turn::Going);
            }
            Ok(Some(End::Complete)) => return Ok(self.proved(Effort::of(&mut search, scope), &search, budget)?.into()),
            Ok(None | Some(End::Stopped(Limit::Branching))) => {
                (Limit::Unproved, "There are too many tower patterns to search.".into())
            }
            Ok(Some(End::Stopped(limit))) => (limit, "The search of tower patterns did not end.".into()),
            Ok(Some(End::Offence(_) | End::BadComponent(_))) => {
                (Limit::Unproved, "It fails once distances are forgotten, which real robots need not.".into())
            }
            // The stand-in views include some that no execution reaches, so this is no error of the problem.
            Err(error) => (Limit::Unproved, error.cause().to_owned()),
        };
        if scope != Scope::FromGoal || limit != Limit::Unproved {
            self.failure = Conclusion::no_proof(limit, Effort::of(&mut search, scope), &reason);
        }
        Ok(Turn::Going)
    }
}
