//! The cross-examination of a proof: real executions are played, and each step must be a transition of its search.
//!
//! A method says in a [`Mapping`] which of its states stand for real robots. The rest is common to all.
//! `docs/arguments/cross-examination.md` says what this can and cannot catch.

mod follower;
mod look;
mod mismatch;
mod offers;
mod player;
mod start;
#[cfg(test)]
pub(super) mod tests;

pub(super) use mismatch::{Mismatch, placed_robots, robots_by_tower};
pub(super) use offers::Casting;
pub(super) use player::{Fall, Turn};

use super::refute::{Draw, Prices};
use crate::budget::{Budget, Halt, Limit};
use crate::error::Error;
use crate::evidence::trace::Step;
use crate::geometry::Order;
use crate::model::{Color, Model, Moment, RobotSet};
use crate::script::unobserved;
use crate::search::explore::Explorer;
use follower::Follower;
use player::Player;

const SEED: u64 = 2026;
/// An examination gets this much work for each state of a small proof, up to the second number: some milliseconds.
const WORK_FOR_A_STATE: u64 = 1 << 13;
const WORK_FOR_A_SMALL_PROOF: u64 = 1 << 15;
/// It also gets one part in so many of the search's work, up to the second number.
const SHARE_OF_THE_SEARCH: u64 = 16;
const MAX_SHARE: u64 = 1 << 21;
/// No execution goes on after it has had one part in so many of the work, so that several starts are tried.
const FEWEST_EXECUTIONS: u64 = 4;
/// Each counts as at least this much, so that short ones are not played by the hundred.
const WORK_FOR_AN_EXECUTION: u64 = 1 << 9;
/// Some draws give no start.
const MAX_ATTEMPTS: u64 = 1 << 13;

/// Shows that a proof has passed its examination. Only this module can make one, and no proof is reported without.
pub struct Examined(());

/// How one method's states stand for real robots.
pub trait Mapping {
    /// What the method's argument makes of an execution so far.
    type Image: PartialEq;

    fn of_start(&self, start: &Moment) -> Self::Image;

    /// The images after a step. The argument may go on in several ways, and the search must have each of them. There
    /// are none if the step breaks a premise of this image.
    fn after(&self, image: &Self::Image, before: &Moment, step: &Step, after: &Moment) -> Vec<Self::Image>;

    /// The robot in each slot, if `state` stands for the `real` robots. `candidates` has, for each slot, the robots
    /// that can have come to it.
    fn seats(&self, state: &[u64], image: &Self::Image, real: &Moment, candidates: &[RobotSet]) -> Option<Order>;

    /// The state of this image, if there is just one. An execution can then go on past a step with too many
    /// transitions to list.
    fn only_state<'a>(&self, _image: &'a Self::Image) -> Option<&'a [u64]> {
        None
    }

    /// The work of one call of [`seats`](Self::seats).
    fn cost_of_seats(&self, _prices: Prices) -> u64 {
        1
    }

    /// Whether the transitions from the states of this image say which robots are active.
    fn names_active_robots(&self, _image: &Self::Image) -> bool {
        true
    }

    /// The state in words. `example` is the space's, with the robots in their real order.
    fn describe(&self, _state: &[u64], example: &Moment) -> String {
        placed_robots(example)
    }
}

/// The colour that a robot has yet to show, unless no robot could tell that it has not.
pub fn unshown_color(model: &Model, moment: &Moment, robot: usize) -> Option<Color> {
    let is_noticed = |new: &Color| !model.scheduler.shows_at_once(moment[robot].color, *new, model.sensing.colors);
    moment.pending(robot)?.color.filter(is_noticed)
}

/// Why an execution ends early.
pub enum Break {
    Mismatch(Mismatch),
    /// It has come to what the numbers cannot hold, or to where the search makes no claim.
    OutOfReach,
    Halt(Halt),
}

impl From<Halt> for Break {
    fn from(halt: Halt) -> Self {
        if matches!(halt, Halt::Limit(Limit::Numbers)) { Self::OutOfReach } else { Self::Halt(halt) }
    }
}

impl From<Error> for Break {
    fn from(error: Error) -> Self {
        Halt::from(error).into()
    }
}

/// The examination of a search whose states an explorer has stored.
pub struct Examination<'a> {
    explorer: &'a Explorer,
    is_complete: bool,
    hearing: Hearing<'a>,
}

impl<'a> Examination<'a> {
    /// That of a complete search, by the executions of the adversary that it faced.
    pub fn of(explorer: &'a Explorer) -> Self {
        let hearing = Hearing::of(&explorer.space.rules().model, explorer.graph.states.len(), explorer.work);
        Self { explorer, is_complete: true, hearing }
    }

    /// By the executions of a model that the search stands in for.
    pub fn playing(self, model: &'a Model) -> Self {
        Self { hearing: Hearing { model, ..self.hearing }, ..self }
    }

    /// If the search ended early, an execution is followed only as far as it went.
    pub fn of_part(self, ended_early: bool) -> Self {
        Self { is_complete: !ended_early, ..self }
    }

    pub fn run(&self, mapping: &impl Mapping, budget: &Budget) -> Result<Examined, Halt> {
        self.hearing.run(&mut Follower::new(self, mapping, &budget.for_analysis()), budget)
    }
}

/// Keeps track of where a real execution is among the states of a proof.
pub trait Follow {
    fn begin(&mut self, start: &Moment) -> Result<(), Break>;

    fn follow(&mut self, before: &Moment, turn: &Turn) -> Result<(), Break>;

    /// Whether the execution has come to a goal at which the question ends.
    fn has_ended(&self) -> bool;

    fn work(&self) -> u64;
}

/// The executions that one proof is examined by.
#[derive(Clone, Copy)]
pub struct Hearing<'a> {
    pub model: &'a Model,
    pub seed: u64,
    /// In transitions, as all work of a search.
    pub allowance: u64,
}

impl<'a> Hearing<'a> {
    /// For a search of so many states, which took this much work.
    pub fn of(model: &'a Model, states: usize, work: u64) -> Self {
        let least = (states as u64 * WORK_FOR_A_STATE).min(WORK_FOR_A_SMALL_PROOF);
        Self { model, seed: SEED, allowance: least + (work / SHARE_OF_THE_SEARCH).min(MAX_SHARE) }
    }

    /// A mismatch is an internal error.
    pub fn run(&self, follower: &mut impl Follow, budget: &Budget) -> Result<Examined, Halt> {
        let budget = &budget.for_analysis();
        budget.enforce(|| unobserved(|| self.play_all(follower, budget)))
    }

    fn play_all(&self, follower: &mut impl Follow, budget: &Budget) -> Result<Examined, Halt> {
        let mut player = Player::new(self.model, Draw::new(self.seed));
        let mut executions = 0;
        for _ in 0..MAX_ATTEMPTS {
            let is_spent = (player.work + follower.work()).max(executions * WORK_FOR_AN_EXECUTION) >= self.allowance;
            if executions > 0 && is_spent {
                break;
            }
            budget.check_time()?;
            let most_work = self.allowance.min(player.work + follower.work() + self.allowance / FEWEST_EXECUTIONS);
            let begun = player.begin().and_then(|()| follower.begin(&player.now)).inspect(|()| executions += 1);
            match begun.and_then(|_| Self::play_one(&mut player, follower, most_work, budget)) {
                Ok(()) | Err(Break::OutOfReach) => {}
                Err(Break::Halt(halt)) => return Err(halt),
                Err(Break::Mismatch(mismatch)) => return Err(Halt::Failed(mismatch.into_error(&player.record))),
            }
        }
        // An examination that played nothing has shown nothing.
        if executions == 0 { Err(Limit::Unproved.into()) } else { Ok(Examined(())) }
    }

    fn play_one(
        player: &mut Player<'_>,
        follower: &mut impl Follow,
        most_work: u64,
        budget: &Budget,
    ) -> Result<(), Break> {
        while !follower.has_ended() && !player.has_played_enough() {
            budget.check_time()?;
            let turn = player.next_turn()?;
            follower.follow(&player.now, &turn)?;
            player.take(turn);
            if player.work + follower.work() >= most_work {
                break;
            }
        }
        Ok(())
    }
}
