//! Tower patterns: which robots share a location, with the geometry forgotten.

use std::cmp::Reverse;
use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use fxhash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::scene::{Form, Forms, Layout, Lotteries, Scene};
use super::state::{Counters, Place, Places, RobotState, places_in_use, with_role};
use super::system::System;
use crate::budget::{self, Halt};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{
    BlindAnswer, Color, Condition, Configuration, Course, Detail, Ending, Goal, Judge, Model, Moment, Property, Robot,
    Role, Toss, View, blind_verdict,
};

/// What the algorithm may answer to each view, and the script's judges to each scene, wherever the locations are.
#[derive(Default)]
pub(super) struct BlindAnswers {
    to_views: Mutex<FxHashMap<View, Arc<BlindAnswer>>>,
    /// A claim asks one judge at most.
    of_judge: Mutex<FxHashMap<Vec<Configuration>, Option<bool>>>,
    pub runs: AtomicU64,
}

fn remembered<K: Eq + Hash, V: Clone>(
    memory: &Mutex<FxHashMap<K, V>>,
    key: K,
    ask: impl FnOnce(&K) -> Result<V>,
) -> Result<V> {
    let known = || memory.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(answer) = known().get(&key) {
        return Ok(answer.clone());
    }
    let answer = ask(&key)?;
    budget::admit(1 << 11)?;
    known().insert(key, answer.clone());
    Ok(answer)
}

pub(super) struct TowerScene<'a> {
    system: &'a System,
    layout: u32,
}

impl<'a> TowerScene<'a> {
    pub fn new(system: &'a System) -> Self {
        Self { system, layout: system.number_of(Layout::Towers) }
    }

    fn answer(&self, seen: &[RobotState], robot: usize, detail: Detail) -> Result<Arc<BlindAnswer>> {
        let System { model, blind_answers, .. } = self.system;
        // A state's robots are sorted by tower, so the view lists the towers in the order of their numbers.
        remembered(&blind_answers.to_views, model.sensing.view(&self.moment(seen), robot), |view| {
            let answer = BlindAnswer::to(view, &*model.algorithm, detail)?;
            blind_answers.runs.fetch_add(answer.runs as u64, Relaxed);
            Ok(Arc::new(answer))
        })
    }

    fn verdict(&self, judge: &dyn Judge, scene: &[&Configuration]) -> Result<Option<bool>> {
        let answers = &self.system.blind_answers;
        remembered(&answers.of_judge, scene.iter().map(|&robots| robots.clone()).collect(), |_| {
            let (verdict, runs) = blind_verdict(judge, scene)?;
            answers.runs.fetch_add(runs as u64, Relaxed);
            Ok(verdict)
        })
    }
}

/// Whether the algorithm answers the view of one location without reading its frame. It can then only stay.
pub(super) fn stays_gathered_when_blind(model: &Model) -> bool {
    let robot = Robot { at: Point::ORIGIN, role: Role::Correct, color: Color(0) };
    let view = model.sensing.view(&Configuration(vec![robot; model.robots]), 0);
    BlindAnswer::to(&view, &*model.algorithm, Detail::Ends).is_ok()
}

impl Scene for TowerScene<'_> {
    /// Towers stand on a parabola, so that none is in the convex hull of others.
    fn point(&self, place: Place) -> Point {
        Point::new(i64::from(place), i64::from(place).pow(2))
    }

    fn lotteries(&mut self, seen: &[RobotState], robot: usize) -> Result<Lotteries, Halt> {
        let answer = self.answer(seen, robot, Detail::Ends)?;
        let arrival = |course: &Arc<Course>| {
            Some(Ending { stop: course.location()? as Place, color: course.color.unwrap_or(seen[robot].color) })
        };
        let lotteries = answer.lotteries.iter().map(|lottery| {
            let tosses = lottery.iter().map(|(probability, targets)| Toss {
                probability: probability.clone(),
                picks: targets.iter().filter_map(arrival).collect(),
            });
            tosses.collect()
        });
        Ok(lotteries.collect())
    }

    fn courses(&mut self, seen: &[RobotState], robot: usize) -> Result<Arc<BlindAnswer>> {
        self.answer(seen, robot, Detail::Courses)
    }

    /// Any place, or a new point, which other Byzantine robots may share.
    fn jumps(&mut self, robots: &[RobotState]) -> Result<Vec<Place>, Halt> {
        Ok((0..(places_in_use(robots).len() + with_role(robots, Role::Byzantine).len()) as Place).collect())
    }

    /// Any place may be on its way, and so is some new point.
    fn pauses(&mut self, robots: &[RobotState], robot: usize, stop: Place) -> Result<Vec<Place>, Halt> {
        Ok((0..=places_in_use(robots).len() as Place)
            .filter(|&place| place != robots[robot].at && place != stop)
            .collect())
    }

    fn is_goal(&self, model: &Model, moment: &Moment) -> Result<bool> {
        let Goal::Own(judge) = &model.goal else { return model.is_goal(moment) };
        let undecided = || Error::new(format!("The goal `{}` depends on more than the towers.", judge.name()));
        Ok(moment.is_settled() && self.verdict(&**judge, &[moment])?.ok_or_else(undecided)?)
    }

    fn may_break(&self, property: &Property, model: &Model, before: &Moment, after: &Moment) -> Result<bool> {
        let Condition::OwnStep(judge) = &property.0 else { return property.is_broken_by(model, before, after) };
        Ok(model.judges_step(before, after) && self.verdict(&**judge, &[before, after])? != Some(true))
    }

    /// Tall towers come first, and towers of one height go by their robots. Targets that nobody occupies come last.
    fn forms(&mut self, _: &[RobotState], after: &[RobotState], counters: &Counters) -> Result<Forms, Halt> {
        let height = |place: Place| after.iter().filter(|robot| robot.at == place).count() as Place;
        let member = |(index, robot): (usize, &RobotState)| {
            (robot.at, (RobotState { at: 0, stop: robot.stop.map(height), ..*robot }, counters.marks[index]))
        };
        let mut members: SmallVec<[_; 16]> = after.iter().enumerate().map(member).collect();
        members.sort_unstable();
        let mut towers: SmallVec<[_; 16]> = members.chunk_by(|(a, _), (b, _)| a == b).collect();
        towers.sort_by(|a, b| {
            let by_robots = || a.iter().map(|(_, robot)| robot).cmp(b.iter().map(|(_, robot)| robot));
            Reverse(a.len()).cmp(&Reverse(b.len())).then_with(by_robots)
        });
        let mut listing: Places = towers.iter().map(|tower| tower[0].0).collect();
        for tower in towers {
            for stop in after.iter().filter(|robot| robot.at == tower[0].0).filter_map(|robot| robot.stop) {
                listing.extend((!listing.contains(&stop)).then_some(stop));
            }
        }
        Ok(smallvec![Form { layout: self.layout, listings: smallvec![listing], shrinks: false }])
    }
}
