//! Finds the proofs on tower patterns that follow distances.
//!
//! No faster search comes before this one. It explores by the checker's own steps, and its result is a certificate.
//!
//! - `survey`: the states, with all their steps
//! - `stages`: orders the components, and finds gauges that rule steps out
//! - `pairs`: ranks what is left by following the distance of two towers

mod pairs;
mod stages;
mod survey;

pub(crate) use survey::Survey;

use super::ranks::Ranking;
use crate::budget::{Budget, Halt};
use crate::error::Error;
use crate::evidence::holds::{Entry, SavedProof, State, StepList, System};
use stages::Sieve;

/// States that are strongly connected by the steps that no stage ruled out, and that no ranks were found for.
pub(crate) struct Knot {
    pub states: Vec<u32>,
    /// Those steps, for every state of the survey.
    pub steps: Vec<StepList>,
    pub has_bounded_distances: bool,
}

impl Survey {
    /// The survey must be complete, and have no offence. Ranking pairs ends with a limit after `most_work`.
    pub fn prove(&self, most_work: u64, budget: &Budget) -> Result<Result<SavedProof, Knot>, Halt> {
        let entry = |state: &State| Entry { state: state.clone(), ..Entry::default() };
        let mut entries: Vec<Entry> = self.states.iter().map(entry).collect();
        if self.system.claim.safety().is_none() {
            budget.admit(self.bytes())?;
            let mut sieve = Sieve::new(self, &mut entries, Ranking::new(&self.system, self.states.len(), budget)?);
            let knots = sieve.run(budget)?;
            let (steps, mut work_left) = (sieve.finish(), most_work);
            for states in knots {
                if let Err(states) = pairs::enter_pairs(self, &steps, &states, &mut entries, &mut work_left)? {
                    let has_bounded_distances = entries[states[0] as usize].has_bounded_distances();
                    return Ok(Err(Knot { states, steps, has_bounded_distances }));
                }
            }
        }
        Ok(Ok(super::saved(&self.system, None, vec![self.system.layout(0)], entries)))
    }
}

pub(super) fn certify(system: System, budget: &Budget) -> Result<SavedProof, Halt> {
    let mut survey = Survey::new(system, budget)?;
    while !survey.is_complete() {
        survey.advance(budget)?;
    }
    if survey.offence().is_some() {
        return Err(Error::new("a step may break the property").into());
    }
    survey.prove(u64::MAX, budget)?.map_err(|_| Error::new("a fair execution may stay out of the goal").into())
}
