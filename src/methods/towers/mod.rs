//! Proofs on tower patterns, for every placement of the robots at once.
//!
//! A fast search of bare patterns comes first. What that cannot prove goes to `distances`.

mod distances;
pub(super) mod space;

use crate::budget::{Budget, Halt, Limit};
use crate::error::Result;
use crate::evidence::holds::{objection_to_distances, objection_to_towers};
use crate::methods::examination::Examination;
use crate::methods::towers::space::{ByTowers, TowerPatterns};
use crate::methods::{Approach, Check, Conclusion, Effort, Finding, Scope, Turn, WorkLimit};
use crate::model::{Model, Property};
use crate::search::space::{Question, Rules};
use crate::search::{End, Search};
use crate::text::{counted, joined};
use distances::DistanceProof;

const WORK_LIMIT: WorkLimit = WorkLimit { full: 60_000_000, brief: 3_000_000 };
/// The attempts, cheapest first.
const SCOPES: [Scope; 5] =
    [Scope::FromGoal, Scope::TowersUnbounded, Scope::Towers, Scope::DistancesUnbounded, Scope::Distances];
const NO_FAIR_LOOP: &str =
    "It works because the scheduler cannot keep the robots in any loop of patterns off the goal.";
const TOO_MANY: &str = "There are too many tower patterns to search.";
const UNFINISHED: &str = "The search of tower patterns did not end.";

enum Attempt {
    Bare(Scope, Box<Search>),
    WithDistances(Box<DistanceProof>),
}

struct TowerProof {
    model: Model,
    property: Property,
    approach: Approach,
    upcoming: std::array::IntoIter<Scope, 5>,
    attempt: Option<Attempt>,
    work: u64,
    /// The last attempt, with a sentence on why it proved nothing.
    failure: Conclusion,
    discards_proofs: bool,
}

pub(super) fn check(model: &Model, property: &Property, approach: Approach) -> Option<Box<dyn Check>> {
    Some(Box::new(TowerProof {
        model: model.clone(),
        property: property.clone(),
        approach,
        upcoming: SCOPES.into_iter(),
        attempt: None,
        work: 0,
        failure: Conclusion::unproved(objection_to_distances(model, property).unwrap_or_default()),
        discards_proofs: false,
    }))
}

pub(super) fn search(patterns: TowerPatterns) -> Search {
    let mut search = Search::new(Box::new(patterns));
    // Tower patterns cannot refute, so a last look would only run past the limit.
    search.takes_last_look = false;
    search
}

impl TowerProof {
    /// `None` if that attempt does not apply.
    fn begin(&self, scope: Scope, budget: &Budget) -> Result<Option<Attempt>, Halt> {
        let (model, property) = (&self.model, &self.property);
        if matches!(scope, Scope::Distances | Scope::DistancesUnbounded) {
            let applies = model.in_plane
                && objection_to_distances(model, property).is_none()
                && (!scope.ignores_bound() || model.scheduler.bound.is_some())
                && !self.is_spent(budget);
            let proof = applies.then(|| DistanceProof::new(model, property, scope, budget)).transpose()?;
            return Ok(proof.map(|proof| Attempt::WithDistances(Box::new(proof))));
        }
        // A grid has a search of its own from the goal.
        let applies =
            if scope == Scope::FromGoal { model.in_plane } else { objection_to_towers(model, property).is_none() };
        Ok(scope.rules(model, &Question::about(property, model), true).filter(|_| applies).map(|rules| {
            // Asynchronous robots are only searched from the goal. No robot moves there, so none need be in a cycle.
            let rules = Rules { model: rules.model.semi_synchronous().unwrap_or(rules.model), ..rules };
            Attempt::Bare(scope, Box::new(search(TowerPatterns::new(rules))))
        }))
    }

    fn is_spent(&self, budget: &Budget) -> bool {
        self.model.in_plane && self.approach.is_spent(self.work, WORK_LIMIT, budget)
    }

    fn proved(&self, effort: Effort, search: &Search, budget: &Budget) -> Result<Conclusion> {
        let rules = search.explorer.space.rules();
        // The search takes asynchronous robots to be at rest, which real ones must bear out.
        let scheduler =
            if self.model.scheduler.is_asynchronous() { self.model.scheduler } else { rules.model.scheduler };
        let played = Model { scheduler, pauses: self.model.pauses.clone(), ..rules.model.clone() };
        let examination = Examination::of(&search.explorer).playing(&played).run(&ByTowers::new(rules), budget);
        let sentence = match effort.scope {
            Scope::FromGoal => "No robot of a gathered configuration leaves it.".into(),
            _ => complete_search(effort),
        };
        let why = self.property.is_liveness().then_some(NO_FAIR_LOOP);
        Conclusion::proved(effort, joined([&*sentence].into_iter().chain(why), " "), examination)
    }

    /// `None` while the search goes on.
    fn advance_bare(&mut self, scope: Scope, search: &mut Search, budget: &Budget) -> Result<Option<Conclusion>> {
        let work_before = search.explorer.work;
        let end = search.advance(budget);
        self.work += search.explorer.work - work_before;
        let (limit, reason) = match end {
            Ok(None) if !self.is_spent(budget) => return Ok(None),
            Ok(Some(End::Complete)) if self.discards_proofs => {
                return Ok(Some(Conclusion::new(Finding::Holds, Effort::none(scope))));
            }
            Ok(Some(End::Complete)) => return self.proved(Effort::of(search, scope), search, budget).map(Some),
            Ok(None | Some(End::Stopped(Limit::Branching))) => (Limit::Unproved, TOO_MANY.into()),
            Ok(Some(End::Stopped(limit))) => (limit, UNFINISHED.into()),
            Ok(Some(End::Offence(_) | End::BadComponent(_))) => {
                (Limit::Unproved, "It fails once distances are forgotten, which real robots need not.".into())
            }
            // The stand-in views include some that no execution reaches, so this is no error of the problem.
            Err(error) => (Limit::Unproved, error.cause().to_owned()),
        };
        Ok(Some(Conclusion::no_proof(limit, Effort::of(search, scope), &reason)))
    }

    fn advance_with_distances(&mut self, proof: &mut DistanceProof, budget: &Budget) -> Result<Option<Conclusion>> {
        let work_before = proof.work();
        let end = budget.enforce(|| proof.advance(self.approach, budget));
        self.work += proof.work() - work_before;
        match end {
            Ok(None) if self.is_spent(budget) => unfinished(Limit::Branching.into(), proof.effort()).map(Some),
            Ok(conclusion) => Ok(conclusion),
            Err(halt) => unfinished(halt, proof.effort()).map(Some),
        }
    }
}

fn complete_search(effort: Effort) -> String {
    let bound = if effort.scope.ignores_bound() { ", and covers every bound" } else { "" };
    format!("The proof is a complete search of {}{bound}.", counted(effort.states, "tower pattern"))
}

/// What to tell of an attempt with distances that was stopped.
fn unfinished(halt: Halt, effort: Effort) -> Result<Conclusion> {
    let (limit, reason) = match halt {
        Halt::Failed(error) if error.is_internal() => return Err(error),
        Halt::Failed(error) if error.limit().is_none() => (Limit::Unproved, error.cause().to_owned()),
        halt => match halt.into_limit()? {
            Limit::Branching | Limit::Numbers => (Limit::Unproved, TOO_MANY.into()),
            limit => (limit, UNFINISHED.into()),
        },
    };
    Ok(Conclusion::no_proof(limit, effort, &reason))
}

impl Check for TowerProof {
    fn work(&self) -> u64 {
        self.work
    }

    fn discard_proofs(&mut self) {
        self.discards_proofs = true;
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        let conclusion = match self.attempt.take() {
            None => {
                let Some(scope) = self.upcoming.next() else {
                    return Ok(std::mem::replace(
                        &mut self.failure,
                        Conclusion::stopped(Limit::Unproved, Scope::Towers),
                    )
                    .into());
                };
                match self.begin(scope, budget) {
                    Ok(attempt) => {
                        self.attempt = attempt;
                        None
                    }
                    Err(halt) => Some(unfinished(halt, Effort::none(scope))?),
                }
            }
            Some(mut attempt) => {
                let conclusion = match &mut attempt {
                    Attempt::Bare(scope, search) => self.advance_bare(*scope, search, budget)?,
                    Attempt::WithDistances(proof) => self.advance_with_distances(proof, budget)?,
                };
                self.attempt = conclusion.is_none().then_some(attempt);
                conclusion
            }
        };
        match conclusion.map(|conclusion| (conclusion.limit(), conclusion)) {
            Some((None, _)) if self.discards_proofs => return Ok(Turn::TrackClosed),
            Some((None, proof)) => {
                self.model.algorithm.insight().inspect(|insight| insight.adopt_blind_runs());
                return Ok(proof.into());
            }
            // That gathered robots may move says nothing of the starts that the problem has.
            Some((Some(Limit::Unproved), failure)) if failure.effort.scope == Scope::FromGoal => {}
            // A loop tells more than that there are too many patterns.
            Some((Some(Limit::Unproved), failure)) if failure.gap.is_empty() && !self.failure.gap.is_empty() => {}
            Some((_, failure)) => {
                // With nothing else to go by, the branches that a shown loop takes must not be called unreached.
                if !self.approach.refutes() && !failure.gap.is_empty() {
                    self.model.algorithm.insight().inspect(|insight| insight.adopt_blind_runs());
                }
                self.failure = failure;
            }
            None => {}
        }
        Ok(Turn::Going)
    }
}
