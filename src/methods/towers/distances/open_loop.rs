//! What a proof could not rule out.

use std::collections::VecDeque;

use fxhash::FxHashMap;

use super::wording::Seated;
use crate::certify::distances::{Knot, Survey};
use crate::evidence::holds::{Action, Outcome, StepList, Successor};
use crate::geometry::Order;
use crate::methods::GapStep;
use crate::model::{Fairness, RobotSet};
use crate::search::space::first_twin;

/// A step, with the slots that it activates.
type Edge<'a> = (RobotSet, &'a Successor);

pub(super) fn one_step(survey: &Survey, state: usize, step: &Successor) -> Vec<GapStep> {
    let mut walk = Walk::new(survey, &survey.steps, state as u32);
    walk.take((RobotSet::EMPTY, step));
    walk.end()
}

/// A loop through a state off the goal that activates all whom fairness asks for.
pub(super) fn through(survey: &Survey, knot: &Knot) -> Vec<GapStep> {
    let first =
        knot.states.iter().copied().find(|&state| !knot.steps[state as usize].is_goal).unwrap_or(knot.states[0]);
    let (mut walk, steps) = (Walk::new(survey, &knot.steps, first), &knot.steps[first as usize]);
    let owed = match survey.system.model.scheduler.fairness() {
        Fairness::SomeCorrectRobot => steps.correct,
        Fairness::EveryLiveRobot | Fairness::Free => steps.live,
    };
    for robot in owed.iter() {
        let is_fair = survey.system.model.scheduler.fairness() == Fairness::SomeCorrectRobot && walk.served.meets(owed);
        if !is_fair && !walk.served.contains(robot) {
            walk.go_until(robot, |served, _| served);
        }
    }
    if walk.state != first {
        walk.go_until(0, |_, state| state == first);
    }
    walk.end()
}

struct Walk<'a> {
    survey: &'a Survey,
    steps: &'a [StepList],
    state: u32,
    seats: Order,
    /// By name, and not by slot.
    served: RobotSet,
    lines: Vec<GapStep>,
}

impl<'a> Walk<'a> {
    fn new(survey: &'a Survey, steps: &'a [StepList], state: u32) -> Self {
        Self { survey, steps, state, seats: Order::IDENTITY, served: RobotSet::EMPTY, lines: Vec::new() }
    }

    fn seated(&self) -> Seated<'a> {
        Seated { state: &self.survey.states[self.state as usize], seats: self.seats }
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

    /// Falls of the coins on which nobody moves explain nothing, so they are taken only `if_need_be`.
    fn edges(&self, state: u32, if_need_be: bool) -> impl Iterator<Item = Edge<'a>> + use<'a> {
        let moves = |outcome: &Outcome| {
            outcome.successors.iter().flat_map(|next| &next.shift).any(|shift| shift.moves().next().is_some())
        };
        let of_action = move |action: &'a Action| {
            let takes_all = if_need_be || !action.outcomes.iter().any(moves);
            let outcomes = action.outcomes.iter().filter(move |outcome| takes_all || moves(outcome));
            outcomes.flat_map(|outcome| &outcome.successors).map(|next| (action.served, next))
        };
        self.steps[state as usize].actions.iter().flat_map(of_action)
    }

    /// Of twins the first one acts, so the robot that is followed takes its seat.
    fn first_twin(&self, state: u32, slot: usize) -> usize {
        first_twin(self.steps[state as usize].twins, slot)
    }

    /// Takes the fewest steps up to one that `is_last`, given whether it activates the robot, and where it leads.
    fn go_until(&mut self, robot: usize, is_last: impl Fn(bool, u32) -> bool) {
        let path = [false, true].into_iter().find_map(|if_need_be| self.path(robot, if_need_be, &is_last));
        for edge in path.into_iter().flatten() {
            let slot = self.seats.destination(robot);
            self.seats = self.seats.swapped(slot, self.first_twin(self.state, slot));
            self.take(edge);
        }
    }

    fn path(&self, robot: usize, if_need_be: bool, is_last: &impl Fn(bool, u32) -> bool) -> Option<Vec<Edge<'a>>> {
        let root = (self.state, self.first_twin(self.state, self.seats.destination(robot)));
        let (mut waiting, mut came_by) = (VecDeque::from([root]), FxHashMap::from_iter([(root, None)]));
        while let Some((state, slot)) = waiting.pop_front() {
            for edge @ (served, next) in self.edges(state, if_need_be) {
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
