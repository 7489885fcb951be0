//! What the answers of one run say about the way to its targets.

use std::ops::BitAnd;

use super::course::SideMove;
use super::{Aim, Course, Detail, Guesses, LocationSet, Mix, Recipe};
use crate::geometry::{Number, Point};
use crate::model::{Target, View};

impl Guesses {
    /// `None` for a target that a proof with this detail cannot follow.
    pub(super) fn course_in(&self, detail: Detail, view: &View, target: &Target) -> Option<Course> {
        match detail {
            Detail::Ends => Some(Course::bare(Aim::Location(self.location(&target.at)?), target.color)),
            Detail::Courses => self.course(view, target),
        }
    }

    fn course(&self, view: &View, target: &Target) -> Option<Course> {
        let (own, all) = (view.own, self.all_locations());
        let is_blocked = |&to: &usize| self.known_between(own, to).is_some_and(|way| !way.is_empty());
        let blocked: LocationSet = all.iter().filter(is_blocked).collect();
        let course = |aim| Course { shared: self.shared(), ..Course::bare(aim, target.color) };
        let straight = |course: Course, to: usize| Course {
            toward: Some(to),
            rivals: self.rivals(own, to) & all,
            way: self.way_to(own, to),
            ..course
        };

        if let Some(to) = self.location(&target.at) {
            let course = course(Aim::Location(to));
            let as_far = blocked.iter().map(|to| (self.rivals(own, to) & all) | LocationSet::only(to));
            let rivals = as_far.reduce(BitAnd::bitand).unwrap_or_default();
            return Some(if to == own { Course { blocked, rivals, ..course } } else { straight(course, to) });
        }
        if let Some(to) = self.side_move_to(&target.at) {
            let (side_move, only) = (self.side_move(view, to), LocationSet::only);
            let rivals =
                if side_move.is_to_nearest_top { side_move.tops - only(own) - only(to) } else { LocationSet::EMPTY };
            return Some(Course {
                toward: Some(to),
                rivals,
                blocked: blocked & only(to),
                ..course(Aim::Aside(side_move))
            });
        }
        let recipe = self.recipe_of(view, &target.at)?;
        let others = recipe.ingredients() - LocationSet::only(own);
        let is_part_of_the_way = recipe.is_in_hull() && recipe.ingredients().contains(own) && others.len() == 1;
        let course = course(Aim::Made(recipe));
        Some(match others.iter().next().filter(|_| is_part_of_the_way) {
            Some(to) => straight(course, to),
            None => Course { way: all - LocationSet::only(own), ..course },
        })
    }

    fn way_to(&self, own: usize, to: usize) -> LocationSet {
        let others = self.all_locations() - LocationSet::only(own) - LocationSet::only(to);
        self.known_between(own, to).unwrap_or(others) - self.rivals(own, to)
    }

    fn side_move(&self, view: &View, to: usize) -> SideMove {
        let tops: LocationSet = view.tops().filter_map(|top| self.location(top)).collect();
        let ends = LocationSet::only(view.own) | LocationSet::only(to);
        SideMove {
            tops,
            is_to_nearest_top: tops.contains(to) && (tops - ends).is_subset(self.rivals(view.own, to)),
            spans_all: (ends | self.known_between(view.own, to).unwrap_or_default()) == self.all_locations(),
        }
    }

    /// On two locations a run has real coordinates, from which the recipe of a point on their line is read.
    fn recipe_of(&self, view: &View, target: &Point) -> Option<Recipe> {
        let [first, second] = &view.locations[..] else { return self.recipe(self.place(target)?).cloned() };
        let share = (target - &first.at).over(&(&second.at - &first.at));
        share.y.is_zero().then(|| Recipe::Mix(Mix::of([(0, Number::ONE - &share.x), (1, share.x)])))
    }
}
