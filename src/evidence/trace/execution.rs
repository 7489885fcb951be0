//! Plays steps against the model, and refuses the first illegal one.

use std::sync::Arc;

use super::legality::{MoveFacts, Referee};
use super::moments::{Moments, Pool};
use super::{Move, PlacedRobot, RobotNumber, Trace};
use crate::budget::{self, Work};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{Breach, Model, Moment, RobotSet, View, Waits};

/// A trace whose steps are all legal.
#[derive(Clone, Debug)]
pub(crate) struct Execution {
    pub configurations: Moments,
    /// For each step, for each of its moves.
    pub facts: Vec<Arc<[MoveFacts]>>,
    /// The bound's counts where the loop begins, if there is one.
    pub(super) waits_before_loop: Waits,
    pub(super) waits_at_end: Waits,
}

pub(super) fn illegal(cause: impl Into<String>) -> Error {
    Error::new(cause).fix("the file does not match its problem; save it again from a new run")
}

/// Says where a fault lies. A limit that was reached is no fault, and stays as it is.
pub(crate) fn within(context: impl std::fmt::Display, error: Error) -> Error {
    if error.limit().is_some() { error } else { error.prefixed(context) }
}

/// Whether a check passed. If it reached a limit, that is not known.
pub(super) fn passes<T>(check: Result<T>) -> Result<bool> {
    match check {
        Err(error) if error.limit().is_some() => Err(error),
        check => Ok(check.is_ok()),
    }
}

impl Execution {
    pub fn of(model: &Model, trace: &Trace) -> Result<Self> {
        let mut now = checked_start(model, &trace.start).map_err(|error| within("the start is illegal", error))?;
        let (mut referee, mut known_moments, mut known_facts) = (Referee::new(model), Pool::new(), Pool::new());
        let (mut waits, mut waits_before_loop) = (Waits::default(), Waits::default());

        let length = trace.steps.len();
        budget::admit(length * (size_of::<Arc<Moment>>() + size_of::<Arc<[MoveFacts]>>()))?;
        let (mut moments, mut facts) = (Vec::with_capacity(length + 1), Vec::with_capacity(length));
        let moment_bytes = size_of_val(&now) + size_of_val(&now[..]);
        moments.push(known_moments.shared(&now, moment_bytes)?);
        for (index, step) in trace.steps.iter().enumerate() {
            if trace.loop_from == Some(index) {
                waits_before_loop = waits.clone();
            }
            let in_step = |error| within(format_args!("step {} is illegal", index + 1), error);
            let of_moves = referee.check_step(&now, step).map_err(in_step)?;
            record(model, &mut waits, step.moves(), now.live()).map_err(in_step)?;
            step.apply(model, &mut now);
            moments.push(known_moments.shared(&now, moment_bytes)?);
            facts.push(known_facts.shared(&of_moves[..], size_of_val(&of_moves[..]))?);
        }
        Ok(Self { configurations: Moments(moments), facts, waits_before_loop, waits_at_end: waits })
    }

    /// What the robot of move `position` of step `index` saw.
    pub fn view(&self, model: &Model, trace: &Trace, index: usize, position: usize) -> View {
        let seen = self.facts[index][position].misread.as_ref().unwrap_or(&self.configurations[index]);
        model.sensing.view(seen, trace.steps[index].moves()[position].robot.index())
    }

    pub fn last(&self) -> &Moment {
        &self.configurations[self.facts.len()]
    }
}

fn checked_start(model: &Model, robots: &[PlacedRobot]) -> Result<Moment> {
    if robots.len() != model.robots {
        return Err(illegal(format!("it has {} robots, and the problem has {}", robots.len(), model.robots)));
    }
    let start = PlacedRobot::moment(robots);
    Point::check_one_field(start.points())?;
    match model.objection_to_start(&start) {
        Some(objection) => Err(illegal(objection)),
        None if !start.is_idle() => Err(illegal("a robot is not idle")),
        None => Ok(start),
    }
}

/// Counts a step against the scheduler's bound.
pub(super) fn record(model: &Model, waits: &mut Waits, moves: &[Move], live: RobotSet) -> Result<()> {
    budget::charge(Work::items(model.robots * (1 + moves.len())))?;
    waits.record(model.scheduler, Move::robots(moves), live).map_err(|Breach { hasty, waiting }| {
        let (hasty, waiting, bound) =
            (RobotNumber::of(hasty), RobotNumber::of(waiting), model.scheduler.bound.unwrap_or(0));
        illegal(format!("robot {hasty} is activated more often than bound {bound} allows while robot {waiting} waits"))
    })
}
