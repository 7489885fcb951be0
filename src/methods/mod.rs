//! Decides one property: runs the searches that can settle it, and replays what they find.

mod approach;
mod attempt;
mod few_starts;
mod grid;
mod growth;
mod guarded;
pub mod pair;
mod plane;
mod refute;
mod scope;
#[cfg(test)]
mod tests;
mod towers;

pub use approach::Approach;
pub use attempt::Effort;
pub use grid::explored_graph;
pub use grid::{WorstSteps, worst_case};
pub use scope::Scope;

use crate::budget::{Budget, Limit, Method};
use crate::error::{Error, Result};
use crate::evidence::trace::Counterexample;
use crate::model::{Model, Property};
use approach::WorkLimit;
use guarded::Guarded;

/// The work that the semi-synchronous check has to itself. After that it gets a quarter of the other's.
const HEAD_START: u64 = 1 << 18;

pub enum Finding {
    Holds,
    Violated(Box<Counterexample>),
    Inconclusive(Limit),
}

pub struct Conclusion {
    pub finding: Finding,
    pub effort: Effort,
    /// In the plane, sentences on how it was proved, or on what was tried and what prevents a proof.
    pub account: Vec<String>,
    /// The first of those sentences that says what prevents a proof.
    pub obstacle: Option<String>,
}

impl Conclusion {
    pub fn new(finding: Finding, effort: Effort) -> Self {
        Self { finding, effort, account: Vec::new(), obstacle: None }
    }

    /// A limit came between finding what looks like a counterexample and replaying it.
    fn unconfirmed(limit: Limit, effort: Effort) -> Self {
        Self::new(Finding::Inconclusive(limit), Effort { has_unconfirmed: true, ..effort })
    }

    /// A proof for the plane, and the sentence that says what it is.
    fn proved(effort: Effort, proof: impl Into<String>) -> Self {
        Self { account: vec![proof.into()], ..Self::new(Finding::Holds, effort) }
    }

    /// An attempt at a proof, and the sentences that say why it failed.
    fn no_proof(limit: Limit, effort: Effort, reason: &str) -> Self {
        let sentence = format!("No proof: {reason}");
        Self {
            account: vec![sentence.clone()],
            obstacle: Some(sentence),
            finding: Finding::Inconclusive(limit),
            effort,
        }
    }

    /// As [`no_proof`](Self::no_proof), where nothing was searched.
    fn unproved(reason: &str) -> Self {
        Self::no_proof(Limit::Unproved, Effort::none(Scope::Towers), reason)
    }
}

/// A way to decide a property, a turn at a time. Turns go by counted work, never by the clock.
trait Check: Send {
    /// The work so far, in transitions.
    fn work(&self) -> u64;

    fn advance(&mut self, budget: &Budget) -> Result<Option<Conclusion>>;
}

/// The error for a trace that the search found and its replay refuses. A replay that a limit cut short refuses nothing.
fn does_not_replay(error: Error) -> Error {
    if error.limit().is_some() { error } else { Error::internal(format!("a counterexample does not replay: {error}")) }
}

/// The check of one property. It can be paused, so that quick answers never wait for slow ones.
pub struct Portfolio {
    /// `None` once there is a verdict.
    own: Option<Guarded>,
    /// For asynchronous robots, the check under `fair`, whose counterexamples are simpler.
    simpler: Option<Guarded>,
}

impl Portfolio {
    pub fn new(model: &Model, property: &Property) -> Self {
        Self::with_approach(model, property, Approach::default())
    }

    pub fn with_approach(model: &Model, property: &Property, approach: Approach) -> Self {
        let check = |model| Guarded::new(model, property, approach);
        // On a grid, only the search of single events finds the shortest way to a failure.
        let is_wanted = approach.refutes() && (model.in_plane || !property.is_about_failure());
        let simpler = model.semi_synchronous().filter(|_| is_wanted);
        Self { own: Some(check(model.clone())), simpler: simpler.map(check) }
    }

    /// Runs until the verdict, or until about `work` transitions have been generated in all.
    pub fn run_for(&mut self, work: u64, budget: &Budget) -> Result<Option<Conclusion>> {
        self.simpler.take_if(|_| budget.options.no_reduction);
        while let Some(own) = &mut self.own
            && own.work() + self.simpler.as_ref().map_or(0, |simpler| simpler.work()) < work
        {
            let conclusion = match self.simpler.as_mut().filter(|simpler| simpler.work() < HEAD_START + own.work() / 4)
            {
                Some(simpler) => simpler.advance(budget)?.and_then(|conclusion| self.carried_over(conclusion, budget)),
                None => own.advance(budget)?,
            };
            if conclusion.is_some() {
                (self.own, self.simpler) = (None, None);
                return Ok(conclusion);
            }
        }
        Ok(None)
    }

    pub fn run(mut self, budget: &Budget) -> Result<Conclusion> {
        self.run_for(u64::MAX, budget)?.ok_or_else(|| Error::internal("a search ran out of work"))
    }

    /// What the end of the check under `fair` shows of asynchronous robots: a violation, if it replays.
    fn carried_over(&mut self, Conclusion { finding, effort, .. }: Conclusion, budget: &Budget) -> Option<Conclusion> {
        self.simpler = None;
        let (Finding::Violated(counterexample), Some(own)) = (finding, &self.own) else { return None };
        Some(match budget.for_last_look().enforce(|| counterexample.in_events(&own.model)) {
            Ok(found) => {
                Conclusion::new(Finding::Violated(Box::new(found)), Effort { scope: Scope::SemiSynchronous, ..effort })
            }
            Err(error) => Conclusion::unconfirmed(error.limit()?, effort),
        })
    }
}

/// Whether a proof for the plane is found within the budget. It looks for no counterexample, so it ends soon.
pub fn has_proof(model: &Model, property: &Property, budget: &Budget) -> Result<bool> {
    let approach = Approach { method: Some(Method::Proof), is_brief: false };
    Ok(matches!(Portfolio::with_approach(model, property, approach).run(budget)?.finding, Finding::Holds))
}
