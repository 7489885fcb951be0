//! Every tower pattern that the starts reach, with its steps.

use std::sync::{Mutex, PoisonError};

use fxhash::FxBuildHasher;
use indexmap::IndexSet;

use crate::budget::{Budget, Halt};
use crate::certify::exploration::number_within_limits;
use crate::evidence::holds::{State, StepList, Successor, System};

/// One call of [`Survey::advance`] lists states until it has this many successors.
const SUCCESSORS_AT_ONCE: usize = 1 << 10;

type States = IndexSet<State, FxBuildHasher>;

/// It lists one state at a time, so states have the same numbers on every run.
pub(crate) struct Survey {
    pub system: System,
    /// The starts come first.
    pub states: States,
    pub starts: usize,
    /// For the states that have been listed.
    pub steps: Vec<StepList>,
    pub successors: usize,
    offender: Option<usize>,
}

impl Survey {
    pub fn new(system: System, budget: &Budget) -> Result<Self, Halt> {
        let states = Mutex::default();
        system.starts(&|state| number(&states, state, budget), budget)?;
        let states = states.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Self { system, starts: states.len(), states, steps: Vec::new(), successors: 0, offender: None })
    }

    /// Whether there is nothing more to list, or no need to.
    pub fn is_complete(&self) -> bool {
        self.steps.len() == self.states.len() || self.offender.is_some()
    }

    /// A state, and a step from it that may break the safety property.
    pub fn offence(&self) -> Option<(usize, &Successor)> {
        self.offender.and_then(|state| Some((state, self.steps[state].offence()?)))
    }

    pub(super) fn bytes(&self) -> usize {
        self.successors * 4 * size_of::<Successor>()
    }

    pub fn advance(&mut self, budget: &Budget) -> Result<(), Halt> {
        let enough = self.successors + SUCCESSORS_AT_ONCE;
        while !self.is_complete() && self.successors < enough {
            let state = self.states[self.steps.len()].clone();
            let states = Mutex::new(std::mem::take(&mut self.states));
            let listed =
                self.system.map_steps(&[&state], &|next| number(&states, next, budget), budget, |_, steps| steps);
            self.states = states.into_inner().unwrap_or_else(PoisonError::into_inner);
            for steps in listed? {
                self.successors += 1 + steps.successors().count();
                self.offender = steps.offence().map(|_| self.steps.len());
                budget.push(&mut self.steps, steps)?;
            }
        }
        Ok(())
    }
}

fn number(states: &Mutex<States>, state: &State, budget: &Budget) -> Result<u32, Halt> {
    let mut states = states.lock().unwrap_or_else(PoisonError::into_inner);
    states
        .get_index_of(state)
        .map_or_else(|| number_within_limits(&mut states, state, budget), |known| Ok(known as u32))
}
