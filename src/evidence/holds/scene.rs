//! What the steps need to know of the geometry that a state stands for.

use std::rc::Rc;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::line::LineLayout;
use super::points::PointLayout;
use super::state::{Counters, Place, Places, RobotState};
use crate::budget::Halt;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{BlindAnswer, Ending, Model, Moment, Pending, Plan, Property, Robot};

/// The places of a state, without its robots.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Layout {
    Points(PointLayout),
    /// Places that are anywhere, but all different.
    Towers,
    Line(LineLayout),
}

/// The adversary picks one lottery, before the coins fall.
pub(super) type Lotteries = Rc<[Plan<Ending<Place>>]>;

/// Each lists a scene's places in the order of another layout's. A symmetric layout has several.
pub(super) type Listings = SmallVec<[Places; 2]>;

/// A layout that the robots can have after a step.
#[derive(Clone)]
pub(super) struct Form {
    pub layout: u32,
    pub listings: Listings,
    /// Whether it narrows robots that are close for good. To do that for ever reaches the goal `close`.
    pub shrinks: bool,
}

pub(super) type Forms = SmallVec<[Form; 1]>;

/// The geometry of one layout, with the further points that have come up in it.
pub(super) trait Scene {
    /// A point that can stand for the place, when goals and step properties are judged.
    fn point(&self, place: Place) -> Point;

    /// What a correct robot may decide if it sees these robots.
    fn lotteries(&mut self, seen: &[RobotState], robot: usize) -> Result<Lotteries, Halt>;

    /// The same, with what is known of the way to each target.
    fn courses(&mut self, _seen: &[RobotState], _robot: usize) -> Result<Arc<BlindAnswer>> {
        Err(Error::internal("only tower patterns have courses"))
    }

    /// Where a Byzantine robot can go.
    fn jumps(&mut self, robots: &[RobotState]) -> Result<Vec<Place>, Halt>;

    /// Where an asynchronous robot can pause on its way to `stop`.
    fn pauses(&mut self, robots: &[RobotState], robot: usize, stop: Place) -> Result<Vec<Place>, Halt>;

    /// Every layout that the robots can have once a step has left them as `after`.
    fn forms(&mut self, before: &[RobotState], after: &[RobotState], counters: &Counters) -> Result<Forms, Halt>;

    /// If no execution stays among layouts of this kind for ever, those to which it can pass without a step.
    fn ways_on(&mut self, _robots: &[RobotState]) -> Option<Forms> {
        None
    }

    fn is_goal(&self, model: &Model, moment: &Moment) -> Result<bool> {
        model.is_goal(moment)
    }

    /// Whether a step may break a step property.
    fn may_break(&self, property: &Property, model: &Model, before: &Moment, after: &Moment) -> Result<bool> {
        property.is_broken_by(model, before, after)
    }

    fn moment(&self, robots: &[RobotState]) -> Moment {
        let placed = |robot: &RobotState| {
            let pending = || Pending { stop: self.point(robot.stop.unwrap_or(robot.at)), color: robot.unshown };
            (Robot { at: self.point(robot.at), role: robot.role, color: robot.color }, (!robot.is_idle()).then(pending))
        };
        robots.iter().map(placed).collect()
    }
}
