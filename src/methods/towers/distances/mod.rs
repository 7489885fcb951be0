//! Proofs on tower patterns that follow distances: for cut moves, new points, asynchrony and a script's own judges.
//!
//! The proof is found as a certificate, and counts only once the checker has accepted it.

mod claims;
mod follower;
mod open_loop;
mod readings;
mod reason;
mod seating;
#[cfg(test)]
mod tests;
mod wording;

use itertools::Itertools;

use crate::budget::{Budget, Halt, Limit};
use crate::certify::distances::Survey;
use crate::error::{Error, Result};
use crate::evidence::holds::{Basis, Claim, ProofKind, System};
use crate::geometry::Point;
use crate::methods::examination::Hearing;
use crate::methods::{Approach, Conclusion, Effort, Scope, WorkLimit};
use crate::model::{Condition, Model, Property, Towers};
use crate::search::store::Findings;
use follower::Follower;

/// A successor is listed, sifted and checked, which takes about as long as this many transitions of a search.
const SUCCESSOR_COST: u64 = 24;
/// The work that ranking pairs may take.
const RANKING_LIMIT: WorkLimit = WorkLimit { full: 1 << 29, brief: 1 << 23 };

pub(super) struct DistanceProof {
    scope: Scope,
    survey: Survey,
}

impl DistanceProof {
    pub fn new(model: &Model, property: &Property, scope: Scope, budget: &Budget) -> Result<Self, Halt> {
        let basis =
            Basis { method: ProofKind::TowerDistances, without_counters: scope.ignores_bound(), small_doublings: None };
        let system = System::new(model, Claim::Holds(property.clone()), basis)?;
        Ok(Self { scope, survey: Survey::new(system, budget)? })
    }

    pub fn work(&self) -> u64 {
        self.survey.successors as u64 * SUCCESSOR_COST + self.survey.system.blind_runs() * super::space::RUN_COST
    }

    pub fn effort(&self) -> Effort {
        let Survey { states, steps, successors, starts, .. } = &self.survey;
        Effort {
            states: states.len() as u64,
            examined: steps.len() as u64,
            transitions: (successors - steps.len()) as u64,
            starts: *starts as u64,
            all_starts: true,
            findings: Findings { met_premise: self.meets_premise(), ..Findings::default() },
            ..Effort::none(self.scope)
        }
    }

    /// Whether the property asks anything of some state or step.
    fn meets_premise(&self) -> bool {
        let Survey { states, steps, system, .. } = &self.survey;
        let points =
            |state: usize| states[state].robots.iter().map(|robot| Point::new(i64::from(robot.at), 0)).collect_vec();
        steps.iter().enumerate().any(|(state, steps)| match system.claim.safety().map(|property| &property.0) {
            None => !steps.is_goal,
            Some(Condition::Closure) => steps.is_goal,
            Some(Condition::Step(property)) => steps
                .successors()
                .any(|next| property.applies(&Towers::of(&points(state)), &Towers::of(&points(next.state as usize)))),
            Some(_) => true,
        })
    }

    /// `None` while there is more to do.
    pub fn advance(&mut self, approach: Approach, budget: &Budget) -> Result<Option<Conclusion>, Halt> {
        if !self.survey.is_complete() {
            return self.survey.advance(budget).map(|()| None);
        }
        let (survey, effort) = (&self.survey, self.effort());
        let unproved =
            |reason: &str, gap| Some(Conclusion { gap, ..Conclusion::no_proof(Limit::Unproved, effort, reason) });
        if let Some((state, step)) = survey.offence() {
            let reason = "A step of tower patterns that breaks it is not ruled out.";
            return Ok(unproved(reason, open_loop::one_step(survey, state, step)));
        }
        let proof = match survey.prove(approach.allowance(RANKING_LIMIT, budget), budget)? {
            Ok(proof) => proof,
            Err(knot) => {
                let has_coins = knot.states.iter().any(|&state| knot.steps[state as usize].has_coins());
                let reason = if has_coins && !knot.has_bounded_distances {
                    "Some moves may widen the robots, so luck need not end a loop of tower patterns."
                } else {
                    "A loop of tower patterns is not ruled out."
                };
                return Ok(unproved(reason, open_loop::through(survey, &knot)));
            }
        };
        survey.system.confirm(&proof, budget).map_err(|halt| match halt {
            Halt::Failed(error) if error.limit().is_none() => {
                Error::internal(format!("the checker refuses a proof on tower patterns: {}", error.cause())).into()
            }
            halt => halt,
        })?;
        let hearing = Hearing::of(&survey.system.model, survey.states.len(), self.work());
        let examination = hearing.run(&mut Follower::new(survey), budget);
        Ok(Some(Conclusion::proved(effort, reason::sentences(survey, &proof, effort), examination)?))
    }
}
