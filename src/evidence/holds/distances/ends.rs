//! Where the robots of one step can end, once each has its course, and which of them can meet there.

use super::{Leg, Shift};
use crate::budget::{self, Work};
use crate::evidence::holds::coins::{Fall, arrive};
use crate::evidence::holds::state::{Place, RobotState, Robots, places_in_use};
use crate::model::{Aim, Ending, LocationSet, Model, Movement};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ends {
    Whole,
    WholeOrCut,
}

impl Ends {
    pub fn of(model: &Model) -> Self {
        if model.movement == Movement::Rigid { Self::Whole } else { Self::WholeOrCut }
    }
}

/// Adds every result of these legs. `None` if the fall would then have more than `most`.
pub(super) fn add_ends(
    fall: &mut Fall,
    robots: &[RobotState],
    legs: &mut [Leg],
    ends: Ends,
    most: usize,
) -> Option<()> {
    let towers = places_in_use(robots).len();
    let options = |leg: &Leg, earlier: &[Leg]| {
        let new_points = towers..=first_unused(earlier, towers);
        let mut options: Vec<(usize, bool)> = match leg.course.aim {
            Aim::Location(to) => vec![(to, false)],
            Aim::Made(_) | Aim::Aside(_) => new_points.clone().map(|end| (end, false)).collect(),
            Aim::Anywhere => (0..towers).chain(new_points.clone()).map(|end| (end, false)).collect(),
        };
        if ends == Ends::WholeOrCut && !leg.stays() && !leg.is_byzantine() {
            options.extend(leg.course.way.iter().chain(new_points).map(|end| (end, true)));
        }
        let ending = |(end, is_cut)| Leg { end: Some(end), is_cut, ..leg.clone() };
        let is_possible = |leg: &Leg| {
            let is_bound_by = |other: &&Leg| leg.end >= Some(towers) || (leg.is_cut && other.is_cut);
            earlier.iter().filter(is_bound_by).all(|other| fit_together(leg, other)) && have_an_outermost(leg, earlier)
        };
        options.into_iter().map(ending).filter(is_possible).collect()
    };
    each_way(legs, 0, &options, &mut |legs| {
        let mut after = Robots::from_slice(robots);
        for leg in legs {
            let robot = &mut after[leg.robot];
            (robot.at, robot.color) = (leg.end? as Place, leg.course.color.unwrap_or(robot.color));
        }
        fall.add(after, Shift::of(legs), most)
    })
}

/// As [`add_ends`], for asynchronous robots. Each notes its target, and whether it will stop short of it.
pub(super) fn add_looks(
    fall: &mut Fall,
    model: &Model,
    robots: &[RobotState],
    legs: &mut [Leg],
    most: usize,
) -> Option<()> {
    let places = places_in_use(robots).len();
    let is_unoccupied = |place: &usize| robots.iter().all(|robot| usize::from(robot.at) != *place);
    let options = |leg: &Leg, earlier: &[Leg]| {
        let new_points = (0..=first_unused(earlier, places)).filter(is_unoccupied);
        let targets: Vec<usize> = leg.course.location().map_or_else(|| new_points.collect(), |to| vec![to]);
        let may_be_cut = Ends::of(model) == Ends::WholeOrCut && !leg.stays();
        let ways = |target| [false, true].map(|is_cut| Leg { end: Some(target), is_cut, ..leg.clone() });
        targets.into_iter().flat_map(ways).filter(|leg| may_be_cut || !leg.is_cut).collect()
    };
    each_way(legs, 0, &options, &mut |legs| {
        let (mut after, mut shift) = (Robots::from_slice(robots), Shift::of(legs));
        for leg in &mut shift.legs {
            let robot = &mut after[leg.robot];
            arrive(model, robot, Ending { stop: leg.end? as Place, color: leg.course.color.unwrap_or(robot.color) });
            robot.is_cut = leg.is_cut;
            leg.end = leg.end.filter(|_| !leg.is_cut);
        }
        fall.add(after, shift, most)
    })
}

/// New points are numbered in the order in which robots come to them.
fn first_unused(earlier: &[Leg], places: usize) -> usize {
    earlier.iter().filter_map(|leg| leg.end).map(|end| end + 1).fold(places, usize::max)
}

/// Gives each leg from `turn` on each of its options, until `visit` gives `None`.
fn each_way(
    legs: &mut [Leg],
    turn: usize,
    options: &impl Fn(&Leg, &[Leg]) -> Vec<Leg>,
    visit: &mut impl FnMut(&[Leg]) -> Option<()>,
) -> Option<()> {
    budget::charge_or_unwind(Work::items(legs.len()));
    if turn == legs.len() {
        return visit(legs);
    }
    options(&legs[turn], &legs[..turn]).into_iter().try_for_each(|leg| {
        legs[turn] = leg;
        each_way(legs, turn + 1, options, visit)
    })
}

/// Whether both can end as they say, where the first ends at a point that no robot occupied, or both are cut.
fn fit_together(a: &Leg, b: &Leg) -> bool {
    let have_one_target = matches!(a.course.aim, Aim::Made(_)) && a.course.aim == b.course.aim;
    if have_one_target && !a.is_cut && !b.is_cut { a.end == b.end } else { a.end != b.end || may_meet(a, b) }
}

/// Straight moves towards one location that are cut at one point lie on one ray. So one has all the others on its way.
fn have_an_outermost(leg: &Leg, earlier: &[Leg]) -> bool {
    let is_with_it = |other: &&Leg| {
        let is_straight = other.course.toward.is_some() && !matches!(other.course.aim, Aim::Aside(_));
        is_straight && other.is_cut && (other.end, other.course.toward) == (leg.end, leg.course.toward)
    };
    let group = || earlier.iter().chain([leg]).filter(is_with_it);
    let starts: LocationSet = group().map(|leg| leg.from).collect();
    starts.is_empty() || group().any(|outer| starts.is_subset(outer.course.way | LocationSet::only(outer.from)))
}

/// Whether two moves can end at one point, if no robot occupied it or both are cut. Each `false` is a lemma.
fn may_meet(a: &Leg, b: &Leg) -> bool {
    let (first, second) = (&*a.course, &*b.course);
    let share_a_line = a.from == b.from || first.way.contains(b.from) || second.way.contains(a.from);
    match (&first.aim, &second.aim) {
        (Aim::Anywhere, _) | (_, Aim::Anywhere) => true,
        (Aim::Made(one), Aim::Made(other)) if one == other => a.is_cut == b.is_cut && (!a.is_cut || share_a_line),
        (Aim::Made(one), Aim::Made(other)) if !a.is_cut && !b.is_cut && one.differs_from(other) => false,
        aims => match (first.toward, second.toward, aims) {
            (Some(p), Some(q), _) if p != q => !(first.rivals.contains(q) && second.rivals.contains(p)),
            (Some(_), Some(_), (Aim::Aside(one), Aim::Aside(other))) => a.from == b.from || one.tops != other.tops,
            (Some(_), Some(_), (Aim::Aside(_), _) | (_, Aim::Aside(_))) => false,
            (Some(_), Some(_), _) => share_a_line,
            _ => true,
        },
    }
}
