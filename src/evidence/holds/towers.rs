//! Tower patterns: which robots share a location, with the geometry forgotten.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex, PoisonError};

use fxhash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::scene::{Form, Forms, Layout, Lotteries, Scene};
use super::state::{Counters, Place, RobotState, with_role};
use super::system::System;
use crate::budget::Halt;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{BlindAnswer, Color, Configuration, Ending, Model, Robot, Role, Toss, View};

/// What the algorithm may answer to each view, wherever its locations are.
#[derive(Default)]
pub(super) struct BlindAnswers(Mutex<FxHashMap<View, Arc<BlindAnswer>>>);

pub(super) struct TowerScene<'a> {
    system: &'a System,
    layout: u32,
}

impl<'a> TowerScene<'a> {
    pub fn new(system: &'a System) -> Self {
        Self { system, layout: system.number_of(Layout::Towers) }
    }

    fn answer(&self, view: View) -> Result<Arc<BlindAnswer>> {
        let known = || self.system.blind_answers.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = known().get(&view) {
            return Ok(answer.clone());
        }
        let insight = self.system.model.algorithm.insight();
        let insight =
            insight.ok_or_else(|| Error::new("An algorithm written in Rust cannot be watched as it runs."))?;
        let answer = Arc::new(BlindAnswer::to(&view, insight)?);
        known().insert(view, answer.clone());
        Ok(answer)
    }
}

/// Whether the algorithm answers the view of one location without reading its frame. It can then only stay.
pub(super) fn stays_gathered_when_blind(model: &Model) -> bool {
    let robot = Robot { at: Point::ORIGIN, role: Role::Correct, color: Color(0) };
    let view = model.sensing.view(&Configuration(vec![robot; model.robots]), 0);
    model.algorithm.insight().is_some_and(|insight| BlindAnswer::to(&view, insight).is_ok())
}

impl Scene for TowerScene<'_> {
    /// Towers stand on a parabola, so that none is in the convex hull of others.
    fn point(&self, place: Place) -> Point {
        Point::new(i64::from(place), i64::from(place).pow(2))
    }

    fn lotteries(&mut self, seen: &[RobotState], robot: usize) -> Result<Lotteries, Halt> {
        // A state's robots are sorted by tower, so the view lists the towers in the order of their numbers.
        let answer = self.answer(self.system.model.sensing.view(&self.moment(seen), robot))?;
        let arrival = |&(tower, color): &(usize, Option<_>)| Ending {
            stop: tower as Place,
            color: color.unwrap_or(seen[robot].color),
        };
        let lotteries = answer.lotteries.iter().map(|lottery| {
            let tosses = lottery.iter().map(|(probability, targets)| Toss {
                probability: probability.clone(),
                picks: targets.iter().map(arrival).collect(),
            });
            tosses.collect()
        });
        Ok(lotteries.collect())
    }

    /// Any tower, or a new point, which other Byzantine robots may share.
    fn jumps(&mut self, robots: &[RobotState]) -> Result<Vec<Place>, Halt> {
        let towers = robots.iter().map(|robot| robot.at + 1).max().unwrap_or(0);
        Ok((0..towers + with_role(robots, Role::Byzantine).len() as Place).collect())
    }

    fn pauses(&mut self, _: &[RobotState], _: usize, _: Place) -> Result<Vec<Place>, Halt> {
        Err(Error::internal("tower patterns have no pauses").into())
    }

    /// Tall towers come first, and towers of one height go by their robots.
    fn forms(&mut self, _: &[RobotState], after: &[RobotState], counters: &Counters) -> Result<Forms, Halt> {
        let member =
            |(index, robot): (usize, &RobotState)| (robot.at, (RobotState { at: 0, ..*robot }, counters.marks[index]));
        let mut members: SmallVec<[_; 16]> = after.iter().enumerate().map(member).collect();
        members.sort_unstable();
        let mut towers: SmallVec<[_; 16]> = members.chunk_by(|(a, _), (b, _)| a == b).collect();
        towers.sort_by(|a, b| {
            let by_robots = || a.iter().map(|(_, robot)| robot).cmp(b.iter().map(|(_, robot)| robot));
            Reverse(a.len()).cmp(&Reverse(b.len())).then_with(by_robots)
        });
        let listing = towers.iter().map(|tower| tower[0].0).collect();
        Ok(smallvec![Form { layout: self.layout, listings: smallvec![listing], shrinks: false }])
    }
}
