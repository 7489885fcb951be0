//! Whether what a step of tower patterns says of the geometry is true of a real step, in exact numbers.

use itertools::Itertools;

use crate::evidence::holds::{Leg, Shift};
use crate::evidence::trace::Move;
use crate::geometry::{Circle, Number, Order, Point, convex_hull, in_convex_hull};
use crate::model::{Aim, Course, LocationSet, Model, Moment, Movement, Recipe, Ruler, Shared};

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
            Aim::Aside(_) => {
                let view = self.model.sensing.view(before, robot.index());
                let sides = course.toward.and_then(|to| Ruler(None).side_moves(&view, &self.points[to]).ok());
                sides.is_some_and(|sides| sides.contains(target)) && !before.is_occupied(target)
            }
        };
        let is_on_the_way = |point: &&Point| point.is_strictly_between(from, target);
        let is_blocked = |to: &Point| before.points().any(|point| point.is_strictly_between(from, to));
        let is_true = |answer: &Shared| match answer {
            Shared::Made(recipe, Some(at)) => self.made(recipe) == self.points[*at],
            Shared::Made(recipe, None) => !before.is_occupied(&self.made(recipe)),
            Shared::Hull { of, corners } => convex_hull(self.of(*of)).iter().sorted().eq(self.of(*corners).sorted()),
        };
        let is_as_far =
            |rival: &Point| self.of(course.blocked).all(|to| from.distance_squared(to) <= from.distance_squared(rival));
        aims_there
            && before.points().filter(is_on_the_way).all(|point| self.of(course.way).any(|allowed| allowed == point))
            && self.of(course.blocked).all(is_blocked)
            && course.shared.iter().all(is_true)
            && (course.toward.is_some() || self.of(course.rivals).all(is_as_far))
            && course.toward.is_none_or(|to| self.comes_nearer(course, from, stop, &self.points[to], stop != target))
            && self.keeps_bounds(course, stop)
    }

    fn comes_nearer(&self, course: &Course, from: &Point, stop: &Point, to: &Point, is_cut: bool) -> bool {
        let (old, new) = (from.distance_squared(to), stop.distance_squared(to));
        let beats = |rival: &Point| old <= from.distance_squared(rival) && new < stop.distance_squared(rival);
        let gains_enough = if is_cut { self.has_fallen(&old, &new) } else { new < old };
        gains_enough && self.of(course.rivals).all(beats)
    }

    /// Zero for rigid moves, which are never cut.
    pub fn delta(&self) -> Number {
        if let Movement::NonRigid { delta, .. } = &self.model.movement { delta.clone() } else { Number::ZERO }
    }

    /// Whether a length has fallen by half of `delta`. It is given by its square, before and after.
    pub fn has_fallen(&self, old: &Number, new: &Number) -> bool {
        let delta = self.delta();
        let rest = old - new - &delta * &delta / Number::integer(4);
        rest >= Number::ZERO && &rest * &rest >= &delta * &delta * new
    }

    fn keeps_bounds(&self, course: &Course, stop: &Point) -> bool {
        match course.aim {
            Aim::Location(_) => true,
            _ if course.is_in_hull() => in_convex_hull(stop, &convex_hull(self.before.points())),
            _ => !course.is_in_circle() || Circle::enclosing(self.before.points()).contains(stop),
        }
    }

    pub fn of(&self, places: LocationSet) -> impl Iterator<Item = &Point> {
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
