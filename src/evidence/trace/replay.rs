//! Decides whether a legal execution is a counterexample.

use std::ops::Range;

use super::execution::{Execution, illegal, record, within};
use super::moments::Moments;
use super::numbers::check_numbers;
use super::{Move, RobotNumber, Step, Strategy, Trace};
use crate::budget::{self, Work};
use crate::error::Result;
use crate::geometry::{Number, Point, Similarity};
use crate::model::{Condition, Failure, Fairness, Model, Moment, Property, RobotSet, Role};

/// A trace that has been replayed against the model, and found to break a property. There is no
/// other way to make one.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub(crate) property: Property,
    pub(crate) trace: Trace,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) execution: Execution,
    /// Takes the loop's first configuration to its last.
    pub(crate) closing: Option<Similarity>,
    /// How the script fails in the last configuration, if that is what the trace shows.
    pub(crate) failure: Option<Failure>,
}

impl Counterexample {
    /// The property that it breaks.
    pub fn property(&self) -> &Property {
        &self.property
    }

    /// The execution. For a randomised algorithm, one fair loop inside the strategy.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// How the adversary answers every fall of the coins, for a randomised liveness violation.
    pub fn strategy(&self) -> Option<&Strategy> {
        self.strategy.as_ref()
    }

    /// The index of the first step of the loop, or of the offending step. A failure comes after all steps.
    pub(crate) fn bad_from(&self) -> usize {
        let length = self.trace.steps.len();
        self.trace.loop_from.unwrap_or(if self.failure.is_some() { length } else { length - 1 })
    }

    /// A measure of its size: the moves and other events of its trace and its strategy.
    pub(crate) fn move_count(&self) -> usize {
        let of_trace = self.trace.steps.iter().map(|step| step.moves().len().max(1));
        let outcomes = self.strategy.iter().flat_map(Strategy::outcomes);
        of_trace.chain(outcomes.map(|(_, outcome)| outcome.moves.len())).sum()
    }

    /// Replays what a file holds, once its numbers are known to be within the limits.
    pub(crate) fn replay_saved(
        model: &Model,
        property: &Property,
        trace: Trace,
        mut strategy: Option<Strategy>,
    ) -> Result<Self> {
        check_numbers(&trace, strategy.as_ref())?;
        strategy.iter_mut().try_for_each(|strategy| strategy.order_saved_looks(model))?;
        Self::replay(model, property, trace, strategy)
    }

    /// An error that has a [`limit`](crate::Error::limit) says nothing of the trace.
    pub(crate) fn replay(model: &Model, property: &Property, trace: Trace, strategy: Option<Strategy>) -> Result<Self> {
        let execution = Execution::of(model, &trace)?;
        let closing = check_violation(model, property, &trace, &execution)?;
        let failure = check_failure(model, property, &execution)?;
        match (trace.loop_from, &strategy) {
            (Some(from), Some(strategy)) => strategy
                .verify(model, property, &execution.configurations[from], &execution.waits_before_loop)
                .map_err(|error| within("the strategy fails", error))?,
            (None, Some(_)) => return Err(illegal(format!("a counterexample to {property} has no strategy"))),
            (_, None) => check_loop_needs_no_coins(&trace, &execution)?,
        }
        Ok(Self { property: property.clone(), trace, strategy, execution, closing, failure })
    }

    /// Takes this trace in place of its own, if it is a counterexample too. On an error nothing has changed.
    pub(super) fn replace_trace(&mut self, model: &Model, trace: Trace) -> Result<()> {
        let execution = Execution::of(model, &trace)?;
        let closing = check_violation(model, &self.property, &trace, &execution)?;
        let failure = check_failure(model, &self.property, &execution)?;
        match (trace.loop_from, &self.strategy) {
            // The rest of the strategy has been verified, and does not depend on the way to it.
            (Some(from), Some(strategy)) => {
                strategy.check_entry(model, &execution.configurations[from], &execution.waits_before_loop)?
            }
            _ => check_loop_needs_no_coins(&trace, &execution)?,
        }
        (self.trace, self.execution, self.closing, self.failure) = (trace, execution, closing, failure);
        Ok(())
    }
}

/// Checks that the last step offends, or that the loop does. Returns the similarity that closes a loop.
fn check_violation(
    model: &Model,
    property: &Property,
    trace: &Trace,
    execution: &Execution,
) -> Result<Option<Similarity>> {
    let (configurations, length) = (&execution.configurations, trace.steps.len());
    match (trace.loop_from, property.is_liveness()) {
        (None, false) if property.is_about_failure() => Ok(None),
        (None, false) => {
            if length == 0 || !property.is_broken_by(model, &configurations[length - 1], execution.last())? {
                return Err(illegal(format!("the steps are legal, but the last does not break {property}")));
            }
            Ok(None)
        }
        (Some(from), true) if from < length => {
            let closing = close_loop(model, [&configurations[from], execution.last()], &trace.steps, from..length)?;
            check_repetition(model, execution, &trace.steps[from..])?;
            check_goal_is_missed(model, property, configurations, from)?;
            Ok(Some(closing))
        }
        (_, true) => {
            Err(illegal(format!("a counterexample to {property} needs a `loop_from` below its {length} steps")))
        }
        (Some(_), false) => {
            Err(illegal(format!("a counterexample to {property} has no loop, so `loop_from` must be null")))
        }
    }
}

/// Checks that the script fails at the end, if the property is about that.
fn check_failure(model: &Model, property: &Property, execution: &Execution) -> Result<Option<Failure>> {
    if !property.is_about_failure() {
        return Ok(None);
    }
    let failure = model.failure_at(execution.last(), property.ends_at_goal())?;
    failure.map(Some).ok_or_else(|| illegal("the steps are legal, but the script does not fail after them"))
}

/// Finitely many coins fall as a trace says with positive probability. Those of a loop do not.
fn check_loop_needs_no_coins(trace: &Trace, execution: &Execution) -> Result<()> {
    let Some(from) = trace.loop_from else { return Ok(()) };
    if execution.facts[from..].iter().flat_map(|of_step| of_step.iter()).any(|facts| facts.chance.is_some()) {
        return Err(illegal("the loop relies on coins, and there is no strategy for their other outcomes"));
    }
    Ok(())
}

/// The similarity that closes the loop over `span`, from `first` to `last`, if it is closed and fair.
pub(super) fn close_loop(
    model: &Model,
    [first, last]: [&Moment; 2],
    steps: &[Step],
    span: Range<usize>,
) -> Result<Similarity> {
    let steps = &steps[span.clone()];
    budget::charge(Work::items(32 * model.robots + steps.len()))?;
    Point::check_one_field(first.points_and_stops().chain(last.points_and_stops()))?;
    let closing = first.similarity_to(last, model.sensing.agreement).ok_or_else(|| {
        illegal(format!(
            "the loop does not close: the robots after step {} are not placed like those before step {}",
            span.end,
            span.start + 1
        ))
    })?;
    if closing.scale_squared() < Number::ONE && !model.ignores_scale() {
        return Err(illegal("the loop shrinks, so the robots come close in the end"));
    }
    if closing.scale_squared() < Number::ONE && !steps.iter().flat_map(Step::moves).all(Move::is_complete) {
        return Err(illegal("the loop shrinks, so it cannot go on cutting moves short"));
    }
    let activated = steps.iter().fold(RobotSet::EMPTY, |set, step| set | Move::robots(step.moves()));
    // Under a bound, too, a robot that is never activated would wait too long in the end.
    let fairness = if model.scheduler.bound.is_some() { Fairness::EveryLiveRobot } else { model.scheduler.fairness() };
    if !fairness.is_met(activated, first.live(), first.with_role(Role::Correct)) {
        let starved = (first.live() - activated)
            .iter()
            .next()
            .map(RobotNumber::of)
            .filter(|_| fairness == Fairness::EveryLiveRobot);
        return Err(illegal(match starved {
            Some(robot) => format!("the loop is unfair: it never activates robot {robot}"),
            None => "the loop is unfair: it activates no correct robot".into(),
        }));
    }
    Ok(closing)
}

/// Every robot is activated in the loop, so one more round shows every wait that can occur.
fn check_repetition(model: &Model, execution: &Execution, steps: &[Step]) -> Result<()> {
    let mut waits = execution.waits_at_end.clone();
    let live = execution.last().live();
    let repeated = steps.iter().try_for_each(|step| record(model, &mut waits, step.moves(), live));
    repeated.map_err(|error| within("the loop cannot be repeated", error))
}

fn check_goal_is_missed(model: &Model, property: &Property, configurations: &Moments, loop_from: usize) -> Result<()> {
    let mut loop_leaves_goal = false;
    for (steps, configuration) in configurations.iter().enumerate() {
        match (is_goal(model, configuration)?, &property.0) {
            (true, Condition::Convergence) if steps == 0 => return Err(illegal("the start is already at the goal")),
            (true, Condition::Convergence) => return Err(illegal(format!("step {steps} reaches the goal"))),
            (true, _) => {}
            (false, _) => loop_leaves_goal |= steps >= loop_from,
        }
    }
    if loop_leaves_goal { Ok(()) } else { Err(illegal("the loop never leaves the goal")) }
}

pub(super) fn is_goal(model: &Model, moment: &Moment) -> Result<bool> {
    budget::charge(Work::items(model.robots.pow(2)))?;
    model.is_goal(moment)
}
