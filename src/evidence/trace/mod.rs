//! Concrete executions, and their replay against the model alone.

mod events;
mod execution;
mod legality;
mod moments;
mod numbers;
mod replay;
mod shorten;
mod step;
mod strategy;
mod tidy;

use std::fmt;

use serde::{Deserialize, Serialize};

#[cfg(test)]
pub(crate) use execution::Execution;
pub(crate) use execution::within;
pub(crate) use legality::MoveFacts;
pub(crate) use numbers::check_picked_points;
pub use replay::Counterexample;
pub use step::{Advance, Move, Step};
pub use strategy::{Strategy, StrategyAction, StrategyOutcome, StrategyState};

use crate::geometry::Point;
use crate::json::list;
use crate::model::{Color, Configuration, Moment, Pending, Robot, Role};

/// A robot's number, from 1. It keeps it throughout a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RobotNumber(pub usize);

impl RobotNumber {
    pub(crate) fn of(index: usize) -> Self {
        Self(index + 1)
    }

    /// Robot 0 gets an index that no configuration has.
    pub(crate) fn index(self) -> usize {
        self.0.wrapping_sub(1)
    }
}

impl fmt::Display for RobotNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A robot in a start, or in a state of a strategy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlacedRobot {
    /// Where it is.
    pub at: Point,
    /// How it behaves.
    pub role: Role,
    /// Its light, if the problem has lights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color: Option<Color>,
    /// What it has yet to do, in a state of an asynchronous strategy.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pending: Option<Pending>,
}

impl PlacedRobot {
    pub(crate) fn all(configuration: &Configuration, lights: bool) -> Vec<Self> {
        configuration
            .iter()
            .map(|robot| Self {
                at: robot.at.clone(),
                role: robot.role,
                color: lights.then_some(robot.color),
                pending: None,
            })
            .collect()
    }

    pub(crate) fn with_pending(moment: &Moment, lights: bool) -> Vec<Self> {
        let mut robots = Self::all(moment, lights);
        moment.all_pending().for_each(|(robot, pending)| robots[robot].pending = Some(pending.clone()));
        robots
    }

    pub(crate) fn moment(robots: &[Self]) -> Moment {
        Self::configuration(robots).0.into_iter().zip(robots.iter().map(|robot| robot.pending.clone())).collect()
    }

    pub(crate) fn configuration(robots: &[Self]) -> Configuration {
        robots
            .iter()
            .map(|robot| Robot { at: robot.at.clone(), role: robot.role, color: robot.color.unwrap_or_default() })
            .collect()
    }
}

/// An execution in true coordinates.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trace {
    /// The robots at the start, in order of number.
    #[serde(deserialize_with = "list")]
    pub start: Vec<PlacedRobot>,
    /// The steps.
    #[serde(deserialize_with = "list")]
    pub steps: Vec<Step>,
    /// The number of steps before the loop. `None` if the last step is the offending one.
    pub loop_from: Option<usize>,
}

impl Trace {
    /// The step, and the position in it, of the last move that the robot decides on before step `end`.
    pub(crate) fn decision_before(&self, robot: usize, end: usize) -> Option<(usize, usize)> {
        let position = |step: &Step| step.moves().iter().position(|moved| moved.robot.index() == robot);
        (0..end).rev().find_map(|index| Some((index, position(&self.steps[index])?)))
    }

    pub(crate) fn starting(start: &Configuration, lights: bool) -> Self {
        Self { start: PlacedRobot::all(start, lights), steps: Vec::new(), loop_from: None }
    }
}
