//! What a proof could not rule out.

use std::collections::VecDeque;

use fxhash::FxHashMap;
use itertools::iproduct;

use super::wording::Seated;
use crate::budget::{Work, charge_or_unwind};
use crate::certify::distances::{Knot, Survey};
use crate::evidence::holds::{Action, Leg, Outcome, StepList, Successor};
use crate::geometry::Order;
use crate::methods::GapStep;
use crate::model::{Fairness, RobotSet};
use crate::search::space::first_twin;

/// How many states are tried as the beginning of a loop of one kind.
const MAX_BEGINNINGS: usize = 16;

/// A step, with the slots that it activates.
type Edge<'a> = (RobotSet, &'a Successor);

/// The cuts that a loop may have. One that only cuts moves at new points is seldom what stands in the way.
#[derive(Clone, Copy)]
enum Cuts {
    None,
    AtTowers,
    Any,
}

impl Cuts {
    fn allow(self, next: &Successor) -> bool {
        let Some(shift) = next.shift.as_ref().filter(|shift| shift.has_cut) else { return true };
        let is_at_a_tower = |leg: &Leg| leg.end.is_some_and(|end| usize::from(shift.places[end]) < shift.places_before);
        match self {
            Self::None => false,
            Self::AtTowers => shift.moves().all(is_at_a_tower),
            Self::Any => true,
        }
    }
}

pub(super) fn one_step(survey: &Survey, state: usize, step: &Successor) -> Vec<GapStep> {
    let mut walk = Walk::new(survey, &survey.steps, state as u32, Cuts::Any, true);
    walk.take((RobotSet::EMPTY, step));
    walk.end()
}

/// A loop through a state off the goal that activates all whom fairness asks for.
pub(super) fn through(survey: &Survey, knot: &Knot) -> Vec<GapStep> {
    let off_the_goal = knot.states.iter().copied().filter(|&state| !knot.steps[state as usize].is_goal);
    iproduct!([false, true], [Cuts::None, Cuts::AtTowers, Cuts::Any], off_the_goal.take(MAX_BEGINNINGS))
        .find_map(|(may_idle, cuts, first)| Walk::new(survey, &knot.steps, first, cuts, may_idle).round())
        .unwrap_or_default()
}

struct Walk<'a> {
    survey: &'a Survey,
    steps: &'a [StepList],
    cuts: Cuts,
    /// Whether it may take a fall of the coins on which nobody moves, which explains nothing.
    may_idle: bool,
    state: u32,
    seats: Order,
    /// By name, and not by slot.
    served: RobotSet,
    lines: Vec<GapStep>,
}

impl<'a> Walk<'a> {
    fn new(survey: &'a Survey, steps: &'a [StepList], state: u32, cuts: Cuts, may_idle: bool) -> Self {
        Self {
            survey,
            steps,
            cuts,
            may_idle,
            state,
            seats: Order::IDENTITY,
            served: RobotSet::EMPTY,
            lines: Vec::new(),
        }
    }

    /// Goes to each robot that is owed an activation, and then back.
    fn round(mut self) -> Option<Vec<GapStep>> {
        let (first, &StepList { live, correct, .. }) = (self.state, &self.steps[self.state as usize]);
        let needs_only_one = self.survey.system.model.scheduler.fairness() == Fairness::SomeCorrectRobot;
        if needs_only_one {
            correct.iter().find_map(|robot| self.go_until(robot, |served, _| served))?;
        }
        for robot in live.iter().filter(|_| !needs_only_one) {
            if !self.served.contains(robot) {
                self.go_until(robot, |served, _| served)?;
            }
        }
        if self.state != first {
            self.go_until(0, |_, state| state == first)?;
        }
        Some(self.end())
    }

    fn seated(&self) -> Seated<'a> {
        let is_asynchronous = self.survey.system.model.scheduler.is_asynchronous();
        Seated { state: &self.survey.states[self.state as usize], seats: self.seats, is_asynchronous }
    }

    fn end(mut self) -> Vec<GapStep> {
        self.lines.push(GapStep { towers: self.seated().towers(), step: None });
        self.lines
    }

    fn take(&mut self, (served, next): Edge<'_>) {
        let (before, after) = (self.seated(), &self.survey.states[next.state as usize]);
        self.lines.push(GapStep { towers: before.towers(), step: Some(before.step(next, after)) });
        self.served = self.served | served.iter().map(|slot| self.seats.source(slot)).collect();
        (self.state, self.seats) = (next.state, self.seats.then(next.order, after.robots.len()));
    }

    fn edges(&self, state: u32) -> impl Iterator<Item = Edge<'a>> + use<'a> {
        let (cuts, may_idle) = (self.cuts, self.may_idle);
        let moves = |outcome: &Outcome| {
            outcome.successors.iter().flat_map(|next| &next.shift).any(|shift| shift.moves().next().is_some())
        };
        let of_action = move |action: &'a Action| {
            let takes_all = may_idle || !action.outcomes.iter().any(moves);
            let outcomes = action.outcomes.iter().filter(move |outcome| takes_all || moves(outcome));
            outcomes.flat_map(|outcome| &outcome.successors).map(|next| (action.served, next))
        };
        self.steps[state as usize].actions.iter().flat_map(of_action).filter(move |(_, next)| cuts.allow(next))
    }

    /// Of twins the first one acts, so the robot that is followed takes its seat.
    fn first_twin(&self, state: u32, slot: usize) -> usize {
        first_twin(self.steps[state as usize].twins, slot)
    }

    /// Takes the fewest steps up to one that `is_last`, given whether it activates the robot, and where it leads.
    fn go_until(&mut self, robot: usize, is_last: impl Fn(bool, u32) -> bool) -> Option<()> {
        for edge in self.path(robot, is_last)? {
            let slot = self.seats.destination(robot);
            self.seats = self.seats.swapped(slot, self.first_twin(self.state, slot));
            self.take(edge);
        }
        Some(())
    }

    fn path(&self, robot: usize, is_last: impl Fn(bool, u32) -> bool) -> Option<Vec<Edge<'a>>> {
        let root = (self.state, self.first_twin(self.state, self.seats.destination(robot)));
        let (mut waiting, mut came_by) = (VecDeque::from([root]), FxHashMap::from_iter([(root, None)]));
        while let Some((state, slot)) = waiting.pop_front() {
            for edge @ (served, next) in self.edges(state) {
                charge_or_unwind(Work::units(4));
                if is_last(served.contains(slot), next.state) {
                    let back = std::iter::successors(Some(((state, slot), edge)), |(from, _)| came_by[from]);
                    let mut path: Vec<Edge<'a>> = back.map(|(_, edge)| edge).collect();
                    path.reverse();
                    return Some(path);
                }
                let reached = (next.state, self.first_twin(next.state, next.order.destination(slot)));
                came_by.entry(reached).or_insert_with(|| {
                    waiting.push_back(reached);
                    Some(((state, slot), edge))
                });
            }
        }
        None
    }
}
