//! What is known of the moves of one step, beyond the towers that they leave.

use std::sync::Arc;

use itertools::Itertools;
use smallvec::SmallVec;

use super::Pair;
use crate::evidence::holds::state::{Place, Places};
use crate::model::{Aim, Condition, Course, LocationSet, Property, RobotSet, StepProperty};

/// One active robot's part in a step. Its places are those of the state before.
#[derive(Clone)]
pub(crate) struct Leg {
    pub robot: usize,
    pub from: usize,
    pub course: Arc<Course>,
    /// Where it stops, among the places after the step, unless that is left open.
    pub end: Option<usize>,
    /// Whether it is known to be cut short.
    pub is_cut: bool,
}

impl Leg {
    pub fn stays(&self) -> bool {
        self.course.location() == Some(self.from)
    }

    pub fn is_byzantine(&self) -> bool {
        self.course.aim == Aim::Anywhere
    }

    /// The location that it comes nearer to, if that is at most as far from its start as each of these places.
    pub fn nears_within(&self, places: LocationSet) -> Option<usize> {
        self.course.toward.filter(|&to| places.is_subset(self.course.rivals | LocationSet::only(to)))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Shift {
    /// One for each active robot. If the step is blurred, there may be several, of which one is real.
    pub legs: SmallVec<[Leg; 1]>,
    /// The robots of a blurred step that may be mixed up among themselves.
    pub loose: RobotSet,
    /// Whether some move is known to be cut short.
    pub has_cut: bool,
    /// For each place after the step, which one it was. A number past those that were in use is a new point.
    pub places: Places,
    /// How many were in use.
    pub places_before: usize,
    /// Whether it may break the claim's safety property.
    pub offends: bool,
}

impl Shift {
    pub(super) fn of(legs: &[Leg]) -> Self {
        Self { legs: legs.iter().cloned().collect(), has_cut: legs.iter().any(|leg| leg.is_cut), ..Self::default() }
    }

    /// Gives the ends the numbers that they have in the next state.
    pub(in crate::evidence::holds) fn renumbered(mut self, listing: &Places, places_before: usize) -> Self {
        for leg in &mut self.legs {
            leg.end = leg.end.and_then(|end| listing.iter().position(|&place| place == end as Place));
        }
        Self { places: listing.clone(), places_before, ..self }
    }

    /// The number that a place has after the step, if it is known to be in use then.
    pub fn kept(&self, place: usize) -> Option<usize> {
        self.places.iter().position(|&old| usize::from(old) == place).filter(|_| place < self.places_before)
    }

    pub fn all_kept(&self, places: LocationSet) -> Option<LocationSet> {
        places.iter().map(|place| self.kept(place)).collect()
    }

    pub fn moves(&self) -> impl Iterator<Item = &Leg> + Clone {
        self.legs.iter().filter(|leg| !leg.stays())
    }

    /// Pairs of towers after the step that are no farther apart than these were, and whether they are nearer by
    /// half of `delta`.
    pub fn pairs_within(&self, Pair([a, b]): Pair) -> impl Iterator<Item = (Pair, bool)> {
        let (a, b) = (usize::from(a), usize::from(b));
        let same = self.kept(a).zip(self.kept(b)).and_then(|(a, b)| Pair::of(a, b)).map(|pair| (pair, false));
        let by_move = move |leg: &Leg| {
            let other = [(a, b), (b, a)].into_iter().find(|&(own, _)| own == leg.from)?.1;
            let to = leg.nears_within(LocationSet::only(other))?;
            Some((Pair::of(leg.end?, self.kept(to)?)?, leg.is_cut))
        };
        same.into_iter().chain(self.legs.iter().filter_map(by_move))
    }

    /// Whether a step of semi-synchronous robots may break a property, if that is about their geometry.
    pub(in crate::evidence::holds) fn may_break(&self, property: &Property, robots: usize) -> Option<bool> {
        Some(match property.0 {
            // The latter is only asked where all robots are correct.
            Condition::Step(StepProperty::ConvexHull) | Condition::Cautious => {
                !self.moves().all(|leg| leg.course.is_in_hull())
            }
            Condition::Step(StepProperty::EnclosingRadius) => !self.moves().all(|leg| leg.course.is_in_circle()),
            Condition::Step(StepProperty::ClosestPair) => {
                let mut pairs = (0..robots).array_combinations().filter_map(|[a, b]| Pair::of(a, b));
                let stay_distinct = self.places_before == robots && self.places.len() == robots;
                stay_distinct && pairs.any(|pair| self.pairs_within(pair).next().is_none())
            }
            _ => return None,
        })
    }
}
