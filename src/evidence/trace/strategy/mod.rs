//! The adversary's strategy against a randomised algorithm, and its check against the model.

mod causality;
mod coins;
mod falls;
mod schedule;
#[cfg(test)]
mod tests;
mod verify;

use serde::{Deserialize, Serialize};

use super::events::decisions;
use super::{Move, PlacedRobot, RobotNumber, Step};
use crate::geometry::Number;
use crate::json::list;
use crate::model::{Model, Moment};

/// A set of states that the adversary can stay in whatever the coins. In each, it picks one of
/// the actions at random, and answers the coins with an outcome that fits them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Strategy {
    /// The first is the configuration at which the trace's loop begins.
    #[serde(deserialize_with = "list")]
    pub states: Vec<StrategyState>,
}

/// A state of a [`Strategy`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StrategyState {
    /// The robots, in order of number.
    #[serde(deserialize_with = "list")]
    pub robots: Vec<PlacedRobot>,
    /// What the adversary does here.
    #[serde(deserialize_with = "list")]
    pub actions: Vec<StrategyAction>,
}

/// An active set and its Byzantine moves, which all the outcomes share.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StrategyAction {
    /// One for each way that the coins can fall.
    #[serde(deserialize_with = "list")]
    pub outcomes: Vec<StrategyOutcome>,
}

/// A fall of the coins, with the adversary's ties and stops.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StrategyOutcome {
    /// The probability of the coins.
    pub probability: Number,
    /// The step. Under an asynchronous scheduler, correct robots only look, in this order, and then
    /// Byzantine ones jump. Which robot looks next may depend on the looks before it.
    #[serde(deserialize_with = "list")]
    pub moves: Vec<Move>,
    /// Under an asynchronous scheduler, the shows and advances that follow.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "list")]
    pub then: Vec<Step>,
    /// The index, from 0, of the state that the result is similar to.
    pub next: usize,
    /// For each robot, the robot of that state whose part it then plays.
    #[serde(deserialize_with = "list")]
    pub renaming: Vec<RobotNumber>,
}

impl StrategyOutcome {
    pub(crate) fn steps(&self, model: &Model, before: &Moment) -> Vec<Step> {
        let mut steps = if model.scheduler.is_asynchronous() {
            decisions(model, before, &self.moves)
        } else {
            vec![Step::Activation(self.moves.clone())]
        };
        steps.extend_from_slice(&self.then);
        steps
    }

    fn renamed_indices(&self) -> Vec<usize> {
        self.renaming.iter().map(|robot| robot.index()).collect()
    }
}

impl Strategy {
    pub(super) fn outcomes(&self) -> impl Iterator<Item = (usize, &StrategyOutcome)> {
        (0..self.states.len()).flat_map(|state| self.outcomes_of(state).map(move |outcome| (state, outcome)))
    }

    fn outcomes_of(&self, state: usize) -> impl Iterator<Item = &StrategyOutcome> {
        self.states[state].actions.iter().flat_map(|action| &action.outcomes)
    }
}
