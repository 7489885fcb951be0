//! Quantities that some steps lower by a fixed amount, and that therefore cannot fall for ever.

use serde::{Deserialize, Serialize};

use super::{Leg, Shift};
use crate::evidence::holds::state::State;
use crate::model::{Aim, Course, Fairness, LocationSet, Mix, Model, Recipe, Role, Shared};

/// Places go by their numbers in the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Gauge {
    /// The sum, over the robots that are not Byzantine, of the distance from each one's stop to the nearest of these.
    Nearness(LocationSet),
    /// The number of robots off these tops that have another in front of one of the nearest.
    Blocked(LocationSet),
    /// The square of the largest distance.
    Diameter,
    /// The sum of the squared distances to the barycenter.
    Spread,
    /// No quantity. Nobody moves, and the robots that are nearest to these places are kept waiting.
    Innermost(LocationSet),
    /// That of the smallest enclosing circle. No step is known to lower it, but it bounds all distances.
    Radius,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trend {
    Falls,
    DoesNotRise,
    Unknown,
}

impl Trend {
    pub fn of(does_not_rise: bool, then_falls: bool) -> Self {
        match (does_not_rise, then_falls) {
            (true, true) => Self::Falls,
            (true, false) => Self::DoesNotRise,
            (false, _) => Self::Unknown,
        }
    }
}

impl Gauge {
    /// How the `next` gauge after a step compares with this one before it.
    pub fn trend(self, next: Self, shift: &Shift, before: &State, model: &Model) -> Trend {
        match (self, next) {
            (Self::Nearness(places), Self::Nearness(next)) => nearness(places, next, shift),
            // The others speak of where robots are, and not of where they will stop.
            _ if model.scheduler.is_asynchronous() => Trend::Unknown,
            (Self::Blocked(tops), Self::Blocked(next)) if shift.all_kept(tops) == Some(next) => blocked(tops, shift),
            (Self::Diameter, Self::Diameter) => diameter(shift, before),
            (Self::Spread, Self::Spread) => spread(shift, before),
            (Self::Innermost(places), Self::Innermost(next)) if shift.all_kept(places) == Some(next) => {
                let serves_everyone = model.scheduler.fairness() != Fairness::SomeCorrectRobot;
                Trend::of(serves_everyone && starves_innermost(places, shift, before), true)
            }
            (Self::Radius, Self::Radius) => Trend::of(shift.moves().all(|leg| leg.course.is_in_circle()), false),
            _ => Trend::Unknown,
        }
    }
}

fn nearness(places: LocationSet, next: LocationSet, shift: &Shift) -> Trend {
    let are_kept = !places.is_empty() && shift.all_kept(places).is_some_and(|kept| kept.is_subset(next));
    let nears = |leg: &Leg| leg.nears_within(places).is_some_and(|to| places.contains(to));
    let arrives = |leg: &Leg| leg.end.is_some_and(|end| next.contains(end));
    let mut moves = shift.moves().filter(|leg| !leg.is_byzantine());
    Trend::of(are_kept && moves.clone().all(|leg| nears(leg) || arrives(leg)), shift.has_cut && moves.all(nears))
}

fn blocked(tops: LocationSet, shift: &Shift) -> Trend {
    let is_whole = |leg: &Leg| leg.end.is_some() && !leg.is_cut;
    let arrives = |leg: &Leg| leg.course.location().is_some_and(|to| tops.contains(to));
    let goes_round = |leg: &Leg| {
        let is_to_these = matches!(leg.course.aim, Aim::Aside(side) if side.is_to_nearest_top && side.tops == tops);
        is_to_these && !tops.contains(leg.from) && leg.course.toward.is_some_and(|to| leg.course.blocked.contains(to))
    };
    let mut moves = shift.moves();
    Trend::of(moves.clone().all(|leg| is_whole(leg) && (arrives(leg) || goes_round(leg))), moves.any(goes_round))
}

fn diameter(shift: &Shift, before: &State) -> Trend {
    let all_go_to = |aim: &Aim| {
        let is_there = |robot: usize| *aim == Aim::Location(before.robots[robot].at.into());
        shift.moves().all(|leg| leg.course.aim == *aim)
            && (0..before.robots.len()).all(|robot| is_there(robot) || shift.moves().any(|leg| leg.robot == robot))
    };
    let have_one_target = shift.moves().next().is_some_and(|leg| all_go_to(&leg.course.aim));
    Trend::of(shift.moves().all(|leg| leg.course.is_in_hull()), shift.has_cut && have_one_target)
}

fn spread(shift: &Shift, before: &State) -> Trend {
    let positions: Vec<usize> = before.robots.iter().map(|robot| robot.at.into()).collect();
    let barycenter = Recipe::Mix(Mix::mean(&positions));
    let heads_there = |leg: &Leg| match &leg.course.aim {
        Aim::Made(recipe) => *recipe == barycenter,
        Aim::Location(to) => leg.course.shared.contains(&Shared::Made(barycenter.clone(), Some(*to))),
        Aim::Aside(_) | Aim::Anywhere => false,
    };
    Trend::of(shift.moves().all(heads_there), shift.has_cut)
}

/// The other tower that is nearest to these places has a clear way to the nearest of them. So its robots are not among
/// those that see someone in front of that place.
fn starves_innermost(places: LocationSet, shift: &Shift, before: &State) -> bool {
    let others = LocationSet::first(shift.places_before) - places;
    let with_correct_robot: LocationSet =
        before.with_role(Role::Correct).iter().map(|robot| before.robots[robot].at.into()).collect();
    let is_blocked = |Course { blocked, rivals, .. }: &Course| {
        places.is_subset(*blocked) || (places.meets(*blocked) && places.is_subset(*rivals))
    };
    let is_excused = |leg: &Leg| leg.stays() && (places.contains(leg.from) || is_blocked(&leg.course));
    !places.is_empty()
        && !others.is_empty()
        && others.is_subset(with_correct_robot)
        && shift.legs.iter().all(is_excused)
}
