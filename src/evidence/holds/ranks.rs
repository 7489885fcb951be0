//! The rule by which ranks show that no fair execution stays out of the goal.
//!
//! Every action must lower the rank for some fall of the coins, or else not raise it and keep the state's *excuse*.
//! With probability 1 an execution then settles at one rank, where the excuse makes it unfair or keeps it at the goal.

use std::cmp::Ordering;
use std::ops::BitAnd;

use super::step_list::{Action, StepList, Successor};
use super::system::System;
use crate::model::{MAX_ROBOTS, RobotSet};

/// What stays so for as long as the rank does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Excuse {
    /// The robots that are not activated.
    pub waiting: RobotSet,
    pub keeps_goal: bool,
}

impl Excuse {
    pub const ANY: Self = Self { waiting: RobotSet(u16::MAX), keeps_goal: true };
    pub const NONE: Self = Self { waiting: RobotSet::EMPTY, keeps_goal: false };
}

impl BitAnd for Excuse {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self { waiting: self.waiting & other.waiting, keeps_goal: self.keeps_goal && other.keeps_goal }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Footing {
    pub rank: u32,
    pub excuse: Excuse,
}

impl System {
    /// Whether an execution that keeps the excuse for ever is no counterexample.
    pub fn accepts(&self, excuse: Excuse, steps: &StepList) -> bool {
        let could_be_fair =
            self.model.scheduler.fairness().is_met(steps.live - excuse.waiting, steps.live, steps.correct);
        excuse.keeps_goal || !could_be_fair
    }

    /// All the excuse that the steps of a state leave it, if it has this rank.
    pub fn excuse_left(&self, steps: &StepList, rank: u32, footing_of: &impl Fn(&Successor) -> Footing) -> Excuse {
        let mut left = Excuse { waiting: steps.live, keeps_goal: steps.is_goal && !self.claim.ends_at_goal() };
        for action in &steps.actions {
            left = left & self.left_by_action(action, rank, footing_of);
            if left == Excuse::NONE {
                return left;
            }
        }
        // Only the first of twins were activated, so what befell one of them could befall any.
        for twin in steps.twins.iter().chain((1..MAX_ROBOTS).rev().filter(|&robot| steps.twins.contains(robot))) {
            let pair = RobotSet::only(twin - 1) | RobotSet::only(twin);
            if !pair.is_subset(left.waiting) {
                left.waiting = left.waiting - pair;
            }
        }
        left
    }

    fn left_by_action(&self, action: &Action, rank: u32, footing_of: &impl Fn(&Successor) -> Footing) -> Excuse {
        // `None` if the rank falls.
        let left_by_successor = |successor: &Successor| {
            let next = footing_of(successor);
            match next.rank.cmp(&rank) {
                _ if successor.shrinks => None,
                Ordering::Less => None,
                Ordering::Greater => Some(Excuse::NONE),
                Ordering::Equal => {
                    let waiting: RobotSet =
                        next.excuse.waiting.iter().map(|robot| successor.order.source(robot)).collect();
                    Some(Excuse { waiting: waiting - action.served, ..next.excuse })
                }
            }
        };
        let (mut by_every_fall, mut by_some_fall) = (Excuse::ANY, RobotSet::EMPTY);
        for outcome in &action.outcomes {
            let Some(left) = outcome.successors.iter().filter_map(left_by_successor).reduce(Excuse::bitand) else {
                return Excuse::ANY;
            };
            (by_every_fall, by_some_fall) = (by_every_fall & left, by_some_fall | left.waiting);
        }
        // A bound must be kept however the coins fall, so one fall that keeps a robot waiting is enough.
        if self.basis.without_counters { Excuse { waiting: by_some_fall, ..by_every_fall } } else { by_every_fall }
    }
}
