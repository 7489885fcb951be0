//! Whether what a step of tower patterns says of the geometry is true of a real step, in exact numbers.

use crate::evidence::holds::{Leg, Shift};
use crate::evidence::trace::Move;
use crate::geometry::{Circle, Number, Order, Point, convex_hull, in_convex_hull};
use crate::model::{Aim, Course, LocationSet, Model, Moment, Movement, Recipe};

pub(super) struct RealStep<'a> {
    pub model: &'a Model,
    pub before: &'a Moment,
    pub moves: &'a [Move],
    /// The robot in each slot, and the real point of each place, before the step.
    pub seats: Order,
    pub points: &'a [Point],
}

impl RealStep<'_> {
    /// `later` has the real point of each place after the step.
    pub fn bears_out(&self, shift: &Shift, later: &[Point]) -> bool {
        let is_kept = |(place, point): (usize, &Point)| shift.kept(place).is_none_or(|kept| later[kept] == *point);
        let has_leg = |moved: &Move| {
            let ends_so = |leg: &Leg| match leg.end {
                Some(end) => later[end] == moved.stop && leg.is_cut == (moved.stop != moved.target),
                None => !leg.is_cut || moved.stop != moved.target,
            };
            let mut legs = shift.legs.iter().filter(|leg| self.seats.source(leg.robot) == moved.robot.index());
            // A Byzantine robot's jump under asynchrony has no leg.
            shift.legs.is_empty() || legs.any(|leg| ends_so(leg) && self.follows(&leg.course, moved))
        };
        self.points.iter().enumerate().all(is_kept)
            && (!shift.has_cut || self.moves.iter().any(|moved| moved.stop != moved.target))
            && self.moves.iter().all(has_leg)
    }

    fn follows(&self, course: &Course, Move { robot, target, stop, .. }: &Move) -> bool {
        let (from, before) = (&self.before[robot.index()].at, self.before);
        let aims_there = match &course.aim {
            Aim::Anywhere => return true,
            Aim::Location(to) => self.points[*to] == *target,
            Aim::Made(recipe) => self.made(recipe) == *target && !before.is_occupied(target),
            Aim::Aside(_) => !before.is_occupied(target),
        };
        let is_on_the_way = |point: &&Point| point.is_strictly_between(from, target);
        let is_blocked = |to: &Point| before.points().any(|point| point.is_strictly_between(from, to));
        let falls_as_said = |(recipe, at): &(Recipe, Option<usize>)| match at {
            Some(at) => self.made(recipe) == self.points[*at],
            None => !before.is_occupied(&self.made(recipe)),
        };
        aims_there
            && before.points().filter(is_on_the_way).all(|point| self.of(course.way).any(|allowed| allowed == point))
            && self.of(course.blocked).all(is_blocked)
            && course.made.iter().all(falls_as_said)
            && course.toward.is_none_or(|to| self.comes_nearer(course, from, stop, &self.points[to], stop != target))
            && self.keeps_bounds(course, stop)
    }

    fn comes_nearer(&self, course: &Course, from: &Point, stop: &Point, to: &Point, is_cut: bool) -> bool {
        let (old, new) = (from.distance_squared(to), stop.distance_squared(to));
        let beats = |rival: &Point| old <= from.distance_squared(rival) && new < stop.distance_squared(rival);
        let gains_enough = match &self.model.movement {
            Movement::NonRigid { delta, .. } if is_cut => is_shorter_by(&new, &old, &(delta / Number::integer(2))),
            _ => new < old,
        };
        gains_enough && self.of(course.rivals).all(beats)
    }

    fn keeps_bounds(&self, course: &Course, stop: &Point) -> bool {
        match course.aim {
            Aim::Location(_) => true,
            _ if course.is_in_hull() => in_convex_hull(stop, &convex_hull(self.before.points())),
            _ => !course.is_in_circle() || Circle::enclosing(self.before.points()).contains(stop),
        }
    }

    fn of(&self, places: LocationSet) -> impl Iterator<Item = &Point> {
        places.iter().map(|place| &self.points[place])
    }

    fn made(&self, recipe: &Recipe) -> Point {
        match recipe {
            Recipe::Mix(mix) => {
                mix.terms().fold(Point::ORIGIN, |sum, (place, factor)| sum + &self.points[place] * factor)
            }
            Recipe::Center(places) => Circle::enclosing(self.of(*places).collect::<Vec<_>>()).center,
        }
    }
}

/// Whether one length is shorter than another by `gain` or more. The two are given by their squares.
pub(super) fn is_shorter_by(short: &Number, long: &Number, gain: &Number) -> bool {
    let rest = long - short - gain * gain;
    rest >= Number::ZERO && &rest * &rest >= Number::integer(4) * gain * gain * short
}
