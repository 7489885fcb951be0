//! The steps of a trace, and what each does to the robots.

use serde::{Deserialize, Serialize};

use super::RobotNumber;
use crate::geometry::{Point, Similarity};
use crate::json::list;
use crate::model::{Color, Model, Moment, Pending, RobotSet};

/// What one activated robot does, or under an asynchronous scheduler, decides to do.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Move {
    /// Who.
    pub robot: RobotNumber,
    /// Where it heads.
    pub target: Point,
    /// Where it ends.
    pub stop: Point,
    /// Its light afterwards, if the problem has lights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color: Option<Color>,
    /// The colour that it saw of each robot, if it misread a light that was changing. Otherwise empty.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "list")]
    pub saw: Vec<Color>,
}

impl Move {
    pub(crate) fn new(robot: usize, target: Point, stop: Point, color: Option<Color>) -> Self {
        Self { robot: RobotNumber::of(robot), target, stop, color, saw: Vec::new() }
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.stop == self.target
    }

    pub(crate) fn robots(moves: &[Self]) -> RobotSet {
        moves.iter().map(|moved| moved.robot.index()).collect()
    }
}

/// An asynchronous robot's progress towards its stop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Advance {
    /// Who.
    pub robot: RobotNumber,
    /// Its stop, or the point where it pauses.
    pub to: Point,
}

/// One step of a trace. Under an asynchronous scheduler it is one event.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Step {
    /// A correct robot crashes.
    #[serde(rename = "crash")]
    Crash(RobotNumber),
    /// These robots are activated, those that stay too. Under an asynchronous scheduler, a Byzantine robot jumps.
    #[serde(rename = "moves", deserialize_with = "list")]
    Activation(Vec<Move>),
    /// Asynchronous robots look and decide. There are several only under `async-lc-atomic`.
    #[serde(rename = "looks", deserialize_with = "list")]
    Looks(Vec<Move>),
    /// An asynchronous robot's new colour appears.
    #[serde(rename = "show")]
    Show(RobotNumber),
    /// An asynchronous robot goes on towards its stop.
    #[serde(rename = "advance")]
    Advance(Advance),
}

impl Step {
    /// The moves that are decided in this step. Their robots are the ones that fairness counts.
    pub(crate) fn moves(&self) -> &[Move] {
        match self {
            Self::Activation(moves) | Self::Looks(moves) => moves,
            Self::Crash(_) | Self::Show(_) | Self::Advance(_) => &[],
        }
    }

    /// Every robot that takes part. They must exist.
    pub(crate) fn robots(&self) -> RobotSet {
        match self {
            Self::Activation(moves) | Self::Looks(moves) => Move::robots(moves),
            Self::Crash(robot) | Self::Show(robot) | Self::Advance(Advance { robot, .. }) => {
                RobotSet::only(robot.index())
            }
        }
    }

    /// Gives each robot i the index `new(i)`, in a trace of this many `robots`.
    pub(crate) fn rename(&mut self, robots: usize, new: impl Fn(usize) -> usize) {
        let rename = |robot: &mut RobotNumber| *robot = RobotNumber::of(new(robot.index()));
        match self {
            Self::Crash(robot) | Self::Show(robot) | Self::Advance(Advance { robot, .. }) => rename(robot),
            Self::Activation(moves) | Self::Looks(moves) => {
                for moved in moves.iter_mut() {
                    rename(&mut moved.robot);
                    let saw = moved.saw.clone();
                    (0..robots).zip(saw).for_each(|(robot, color)| moved.saw[new(robot)] = color);
                }
                moves.sort_by_key(|moved| moved.robot);
            }
        }
    }

    pub(crate) fn transformed(&self, map: &Similarity) -> Self {
        let mut step = self.clone();
        match &mut step {
            Self::Activation(moves) | Self::Looks(moves) => {
                moves
                    .iter_mut()
                    .for_each(|moved| (moved.target, moved.stop) = (map.apply(&moved.target), map.apply(&moved.stop)));
            }
            Self::Advance(advance) => advance.to = map.apply(&advance.to),
            Self::Crash(_) | Self::Show(_) => {}
        }
        step
    }

    /// The step's robots must exist.
    pub(crate) fn apply(&self, model: &Model, moment: &mut Moment) {
        match self {
            Self::Crash(robot) => moment.crash(robot.index()),
            Self::Show(robot) => moment.show(robot.index()),
            Self::Advance(Advance { robot, to }) => moment.advance(robot.index(), to.clone()),
            Self::Activation(moves) => {
                for moved in moves {
                    let robot = &mut moment[moved.robot.index()];
                    (robot.at, robot.color) = (moved.stop.clone(), moved.color.unwrap_or(robot.color));
                }
            }
            Self::Looks(moves) => {
                for (moved, robot) in moves.iter().map(|moved| (moved, moved.robot.index())) {
                    let color = model.has_lights().then(|| moved.color.unwrap_or(moment[robot].color));
                    moment.set_pending(robot, Some(Pending { stop: moved.stop.clone(), color }));
                    if model.scheduler.shows_on_look() {
                        moment.show(robot);
                    }
                }
            }
        }
    }
}
