//! Two robots that stay, go halfway or go to the other. Only the order of the points on their line is kept.
//!
//! `docs/arguments/two-robots.md` argues that every real execution has an image here.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use smallvec::smallvec;

use super::scene::{Form, Forms, Layout, Lotteries, Scene};
use super::state::{Counters, Place, Places, RobotState, places_in_use, with_role};
use super::system::System;
use crate::budget::Halt;
use crate::error::{Error, Result};
use crate::geometry::{Number, Point};
use crate::json::list;
use crate::model::{
    Condition, Configuration, Ending, Model, Moment, Movement, Pauses, Property, Robot, Role, Starts, StepProperty,
    Target, Toss,
};

/// Only the order of positions has a meaning.
type Position = i32;
/// Neighbours in a layout are this far apart. Two stops fit between them in any order, at even positions, and the
/// robots' midpoint fits between any two of those.
const GAP: Position = 8;
/// Lengths are counted in this many parts of `delta`.
const DELTA: i32 = 12;
/// A given start that is longer is taken to be of any length.
const MAX_LENGTH: i32 = 64 * DELTA;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Phase {
    /// Any move can be cut, and an execution is here only for a time.
    Opening,
    /// No move is cut any more.
    Complete,
    /// Moves are cut for ever, and the hull keeps reaching below `low` and above `high`.
    Steady { low: Position, high: Position },
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LineLayout {
    #[serde(deserialize_with = "list")]
    places: Vec<Position>,
    midpoint: Position,
    phase: Phase,
    /// A bound on the length of the hull, which has both robots and both stops.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    length: Option<i32>,
}

impl LineLayout {
    pub(super) fn of_start(model: &Model, are_apart: bool) -> Self {
        let (places, midpoint) = if are_apart { (vec![0, 2 * GAP], GAP) } else { (vec![0], 0) };
        let Movement::NonRigid { delta, .. } = &model.movement else {
            return Self { places, midpoint, phase: Phase::Complete, length: None };
        };
        let Starts::Given { configuration, .. } = &model.starts else {
            return Self { places, midpoint, phase: Phase::Opening, length: None };
        };
        let is_enough = |length: &i32| {
            let length = delta * Number::new((*length).into(), DELTA.into());
            &length * &length >= configuration[0].at.distance_squared(&configuration[1].at)
        };
        Self { places, midpoint, phase: Phase::Opening, length: (0..=MAX_LENGTH).find(is_enough) }
    }

    /// -1 or 1 for a position in the low or the high end of a steady hull, and otherwise 0.
    fn end_of(&self, position: Position) -> i32 {
        let Phase::Steady { low, high } = self.phase else { return 0 };
        i32::from(position > high) - i32::from(position < low)
    }

    fn borders(&self) -> Vec<Position> {
        if let Phase::Steady { low, high } = self.phase { vec![low, high] } else { Vec::new() }
    }

    /// The same order with neighbours a gap apart, read from the left if `direction` is 1 and from the right if -1.
    fn spread(&self, direction: i32) -> Self {
        let all = self.places.iter().copied().chain([self.midpoint]).chain(self.borders());
        let all = all.sorted_unstable().dedup().collect_vec();
        let spread =
            |at: Position| GAP * all.iter().filter(|&&other| direction * other < direction * at).count() as i32;
        let phase = match self.phase {
            Phase::Steady { low, high } => {
                Phase::Steady { low: spread(low).min(spread(high)), high: spread(low).max(spread(high)) }
            }
            phase => phase,
        };
        let places = self.places.iter().copied().map(spread).sorted_unstable().collect();
        Self { places, midpoint: spread(self.midpoint), phase, length: self.length }
    }
}

pub(super) struct LineScene<'a> {
    system: &'a System,
    /// Its list of places grows as robots head for new ones.
    line: LineLayout,
}

impl<'a> LineScene<'a> {
    pub fn new(system: &'a System, layout: &LineLayout) -> Self {
        Self { system, line: layout.clone() }
    }

    fn position(&self, place: Place) -> Position {
        self.line.places[usize::from(place)]
    }

    fn positions(&self, robots: &[RobotState]) -> [Position; 2] {
        [0, 1].map(|robot| self.position(robots[robot].at))
    }

    fn place(&mut self, position: Position) -> Place {
        if !self.line.places.contains(&position) {
            self.line.places.push(position);
        }
        self.line.places.iter().take_while(|&&known| known != position).count() as Place
    }

    /// The multiples of `stride` strictly between two positions. A point on a border counts as inside its end.
    fn between(&self, a: Position, b: Position, stride: i32) -> Vec<Position> {
        let borders = self.line.borders();
        (a.min(b) + 1..a.max(b)).filter(|position| position % stride == 0 && !borders.contains(position)).collect()
    }

    /// Where a move can end that covers this many halves of the way to the other robot.
    fn stops(&self, from: Position, other: Position, halves: i32) -> Vec<Position> {
        let target = [from, self.line.midpoint, other][halves as usize];
        let may_be_long = self.line.length.is_none_or(|length| length * halves > 2 * DELTA);
        let mut stops =
            if may_be_long && self.line.phase != Phase::Complete { self.between(from, target, 2) } else { Vec::new() };
        // A cut move is longer than an end.
        stops.retain(|&stop| self.line.end_of(from) * self.line.end_of(stop) <= 0);
        stops.push(target);
        stops
    }

    /// The midpoint stays between the robots. If one alone has moved, it moves the same way.
    fn midpoints(&self, from: [Position; 2], to: [Position; 2]) -> Vec<Position> {
        let (old, shifts) = (self.line.midpoint, [to[0] - from[0], to[1] - from[1]]);
        let mut midpoints = match shifts {
            [0, 0] => return vec![old],
            _ if to[0] == to[1] => vec![to[0]],
            _ => self.between(to[0], to[1], 1),
        };
        if let [0, shift] | [shift, 0] = shifts {
            midpoints.retain(|midpoint| (midpoint - old) * shift > 0);
        }
        // Any position will do for a whole gap, so only those at or just past a point are kept.
        let points = [&self.line.places[..], &self.line.borders(), &[old]].concat();
        midpoints.retain(|midpoint| points.contains(midpoint) || points.contains(&(midpoint - 1)));
        midpoints
    }

    /// A bound on the hull after a step, if the hull was within `length` before it.
    fn length_after(&self, length: i32, from: [Position; 2], to: [Position; 2], hull: &[Position]) -> i32 {
        let (midpoint, halves_of) = (self.line.midpoint, |halves: i32| (halves * length + 1) / 2);
        let is_between = |at: Position, end: Position| (end.min(midpoint)..=end.max(midpoint)).contains(&at);
        if self.system.model.scheduler.is_asynchronous() {
            let is_in_one_half = from.iter().any(|&end| hull.iter().all(|&at| is_between(at, end)));
            return if is_in_one_half { halves_of(1) } else { length };
        }
        // The halves of the distance that the robots have covered, at least and at most, and their cuts in a first half.
        let (mut least, mut most, mut early_cuts) = (0, 0, 0);
        for robot in (0..2).filter(|&robot| to[robot] != from[robot]) {
            let (fewest_halves, most_halves) = match to[robot] {
                stop if stop == from[1 - robot] => (2, 2),
                stop if stop == midpoint => (1, 1),
                stop if is_between(stop, from[robot]) => (0, 1),
                _ => (1, 2),
            };
            (least, most) = (least + fewest_halves, most + most_halves);
            early_cuts += i32::from(fewest_halves == 0);
        }
        let (short_of_each_other, past_each_other) = (halves_of(2 - least) - DELTA * early_cuts, halves_of(most - 2));
        short_of_each_other.max(past_each_other).max(0)
    }

    /// `None` if it is steady and impossible: its hull must reach into both ends, and these are too short to hold
    /// the midpoint while a robot is in the other.
    fn form(&self, robots: &[RobotState], midpoint: Position, phase: Phase, length: Option<i32>) -> Option<Form> {
        let mut listing = places_in_use(robots);
        listing.sort_by_key(|&place| self.position(place));
        let places = listing.iter().map(|&place| self.position(place)).collect_vec();
        let line = LineLayout { places, midpoint, phase, length: length.filter(|_| phase != Phase::Complete) };

        let reaches_both_ends = line.end_of(line.places[0]) < 0 && line.end_of(line.places[listing.len() - 1]) > 0;
        let fits = self.positions(robots).iter().all(|&at| line.end_of(at) * line.end_of(midpoint) >= 0);
        if matches!(phase, Phase::Steady { .. }) && !(reaches_both_ends && fits) {
            return None;
        }
        let (plain, mirrored) = (line.spread(1), line.spread(-1));
        let reversed: Places = listing.iter().rev().copied().collect();
        let (layout, listings) = match plain.cmp(&mirrored) {
            std::cmp::Ordering::Less => (plain, smallvec![listing]),
            std::cmp::Ordering::Equal => (plain, smallvec![listing, reversed]),
            std::cmp::Ordering::Greater => (mirrored, smallvec![reversed]),
        };
        Some(Form { layout: self.system.number_of(Layout::Line(layout)), listings, shrinks: false })
    }
}

impl Scene for LineScene<'_> {
    fn point(&self, place: Place) -> Point {
        Point::new(i64::from(self.position(place)), 0)
    }

    fn lotteries(&mut self, seen: &[RobotState], robot: usize) -> Result<Lotteries, Halt> {
        let (me, other) = (seen[robot], seen[1 - robot]);
        let placed = |x: i64, RobotState { color, .. }| Robot { at: Point::new(x, 0), role: Role::Correct, color };
        let robots = Configuration(vec![placed(0, me), placed(if me.at == other.at { 0 } else { 2 }, other)]);
        let decision = self.system.model.decide(&robots, 0)?;
        let mut arrivals = |target: &Target| {
            let halves = (0..=2).find(|&halves| target.at == Point::new(i64::from(halves), 0));
            let halves =
                halves.ok_or_else(|| Error::new("The algorithm goes elsewhere than halfway or to the other robot."))?;
            let stops = self.stops(self.position(me.at), self.position(other.at), halves);
            let color = target.color.unwrap_or(me.color);
            Ok::<_, Halt>(stops.into_iter().map(|stop| Ending { stop: self.place(stop), color }).collect_vec())
        };
        let mut lotteries = Vec::new();
        for lottery in decision.lotteries {
            let mut tosses = Vec::new();
            for outcome in lottery {
                let arrivals = outcome.targets.iter().map(&mut arrivals).flatten_ok().try_collect()?;
                tosses.push(Toss { probability: outcome.probability, picks: arrivals });
            }
            lotteries.push(tosses);
        }
        Ok(lotteries.into())
    }

    fn jumps(&mut self, _: &[RobotState]) -> Result<Vec<Place>, Halt> {
        Err(Error::internal("a pair has no Byzantine robot").into())
    }

    fn pauses(&mut self, robots: &[RobotState], robot: usize, stop: Place) -> Result<Vec<Place>, Halt> {
        let mut pauses = self.between(self.position(robots[robot].at), self.position(stop), GAP / 2);
        pauses.retain(|_| self.system.model.pauses != Pauses::Nowhere);
        Ok(pauses.into_iter().map(|pause| self.place(pause)).collect())
    }

    fn forms(&mut self, before: &[RobotState], after: &[RobotState], _: &Counters) -> Result<Forms, Halt> {
        // A crash comes at some time, so the steady phase can begin after it.
        let is_crash = with_role(before, Role::Crashed) != with_role(after, Role::Crashed);
        if is_crash && matches!(self.line.phase, Phase::Steady { .. }) {
            return Ok(Forms::new());
        }
        let (from, to) = (self.positions(before), self.positions(after));
        let hull = places_in_use(after).iter().map(|&place| self.position(place)).collect_vec();
        let length = self.line.length.map(|length| self.length_after(length, from, to, &hull));
        let midpoints = self.midpoints(from, to).into_iter();
        Ok(midpoints.filter_map(|midpoint| self.form(after, midpoint, self.line.phase, length)).collect())
    }

    /// The cuts come to an end, or they never do. The borders of the two ends are then in any gaps of the hull.
    fn ways_on(&mut self, robots: &[RobotState]) -> Option<Forms> {
        if self.line.phase != Phase::Opening || self.system.claim.safety().is_some() {
            return None;
        }
        let last = places_in_use(robots).iter().map(|&place| self.position(place)).max()?;
        let gaps = (0..last).step_by(GAP as usize).combinations_with_replacement(2);
        let phases = gaps.map(|gaps| Phase::Steady { low: gaps[0] + 1, high: gaps[1] + 2 }).chain([Phase::Complete]);
        Some(phases.filter_map(|phase| self.form(robots, self.line.midpoint, phase, self.line.length)).collect())
    }

    /// Order does not tell lengths, so a robot that leaves the segment between the two is taken to widen it.
    fn may_break(&self, property: &Property, model: &Model, before: &Moment, after: &Moment) -> Result<bool> {
        let Condition::Step(step @ (StepProperty::ClosestPair | StepProperty::EnclosingRadius)) = property.0 else {
            return property.is_broken_by(model, before, after);
        };
        let leaves_segment = Property(Condition::Step(StepProperty::ConvexHull)).is_broken_by(model, before, after)?;
        Ok(leaves_segment && step.applies(&before.towers(), &after.towers()))
    }
}
