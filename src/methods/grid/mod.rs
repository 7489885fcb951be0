//! The check against a discretised adversary.

mod anchor;
mod configurations;
mod drawing;
mod pending;
mod race;
pub(super) mod worst_steps;

pub use drawing::explored_graph;
pub use worst_steps::{WorstSteps, worst_case};

use crate::budget::{Budget, Halt, Limit};
use crate::error::Result;
use crate::evidence::trace::Counterexample;
use crate::methods::attempt::{End, Search};
use crate::methods::towers::TowerProof;
use crate::methods::{Approach, Check, Conclusion, Finding, Scope, does_not_replay};
use crate::model::{Model, Property};
use crate::search::space::{Question, Rules, Space};
use crate::search::witness::{Witness, fair_loop, offending_step};
use race::{Decided, Race};

const SCOPES: [Scope; 7] = [
    Scope::FromGoal,
    Scope::Unbounded,
    Scope::Exact,
    Scope::ScaleFree,
    Scope::ScaleFreeUnbounded,
    Scope::Centralized,
    Scope::Corner,
];

/// The work that the grid has to itself, about a tenth of a second's, so that small problems report their own states
/// and branches. After that, tower patterns get four times its work until they prove the property or fail to.
const HEAD_START: u64 = 1 << 19;

/// The space of states that these rules call for.
pub fn space_for(rules: Rules) -> Box<dyn Space> {
    if rules.model.scheduler.is_asynchronous() {
        Box::new(pending::PendingMoves::new(rules))
    } else {
        Box::new(configurations::Configurations::new(rules))
    }
}

pub struct GridCheck {
    property: Property,
    race: Race,
    proof: Option<TowerProof>,
    proof_work: u64,
    /// The verdict if tower patterns prove nothing, once the grid's states have proved to branch too widely.
    fallback: Option<Conclusion>,
}

impl GridCheck {
    /// An approach without proofs leaves out the shortcuts that stand for more than this grid.
    pub fn new(model: &Model, property: &Property, approach: Approach) -> Self {
        let scopes: Vec<Scope> =
            SCOPES.into_iter().filter(|&scope| approach.proves() || scope != Scope::FromGoal).collect();
        let race = Race::new(model, Question::about(property, model), &scopes, property.name());
        Self {
            property: property.clone(),
            race,
            proof: approach.proves().then(|| TowerProof::new(model, property, approach)),
            proof_work: 0,
            fallback: None,
        }
    }

    /// `None` if a stronger adversary's counterexample is none against the problem's.
    fn conclude(&self, mut search: Box<Search>, end: End, budget: &Budget) -> Result<Option<Conclusion>> {
        let (effort, budget, model) = (search.effort(), budget.for_last_look(), &self.race.model);
        let witness = match end {
            End::Complete => return Ok(Some(Conclusion::new(Finding::Holds, effort))),
            End::Stopped(limit) => Err(Halt::Limit(limit)),
            End::Offence(offender) => budget.enforce(|| offending_step(&search.explorer, offender, &budget)),
            End::BadComponent(component) => budget.enforce(|| fair_loop(&search.explorer, &component, &budget)),
        };
        let replay = |Witness { trace, strategy }| {
            let replayed = budget.enforce(|| Counterexample::replay(model, &self.property, trace, strategy));
            replayed.map_err(|error| Halt::from(does_not_replay(error)))
        };
        Ok(Some(match witness.and_then(replay) {
            Ok(replayed) => Conclusion::new(Finding::Violated(Box::new(replayed.shortened(model))), effort),
            Err(_) if !search.scope.can_refute(model) => return Ok(None),
            Err(halt) => Conclusion::unconfirmed(halt.into_limit()?, effort),
        }))
    }
}

impl Check for GridCheck {
    fn work(&self) -> u64 {
        self.race.work + self.proof_work
    }

    fn advance(&mut self, budget: &Budget) -> Result<Option<Conclusion>> {
        self.proof.take_if(|_| budget.options.no_reduction);
        let is_due = self.fallback.is_some() || HEAD_START + self.proof_work / 4 < self.race.work;
        if let Some(proof) = self.proof.as_mut().filter(|_| is_due) {
            let conclusion = proof.advance(budget)?;
            self.proof_work = proof.work();
            self.proof.take_if(|_| conclusion.is_some());
            return Ok(conclusion.filter(|conclusion| matches!(conclusion.finding, Finding::Holds)));
        }
        if self.fallback.is_some() {
            return Ok(self.fallback.take());
        }
        match self.race.advance(budget)? {
            None => Ok(None),
            Some(Decided::By(search, end)) => self.conclude(search, end, budget),
            Some(Decided::Undecided(limit, effort)) => {
                self.fallback = Some(Conclusion::new(Finding::Inconclusive(limit), effort));
                Ok(self.fallback.take_if(|_| limit != Limit::Branching))
            }
        }
    }
}
