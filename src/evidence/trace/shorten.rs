//! Makes a counterexample shorter. Every candidate is replayed, so a bad guess costs only time.

use super::execution::passes;
use super::replay::close_loop;
use super::{Counterexample, Move, RobotNumber, Step, Trace};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Model, Moment, Robot, Role, Starts};

/// Longer traces are left as they are, since the search for a better loop is quadratic.
const MAX_STEPS: usize = 160;
/// The most candidates replayed.
const MAX_TRIES: usize = 24;
/// The most steps that an idle step is offered to.
const MAX_HOSTS: usize = 4;

/// The steps from `start` to `end`, with a loop from `loop_from`.
#[derive(Clone, Copy)]
struct Window {
    start: usize,
    loop_from: Option<usize>,
    end: usize,
}

impl Counterexample {
    /// If the budget in force runs out, this is the shortest that has been confirmed by then.
    pub(crate) fn shortened(mut self, model: &Model) -> Self {
        if self.trace.steps.len() > MAX_STEPS {
            return self;
        }
        let mut shorten = || {
            self.drop_idle_moves(model)?;
            self.take_best_window(model)?;
            self.drop_idle_moves(model)?;
            self.merge_idle_steps(model)?;
            self.tidy_events(model)
        };
        // In a scope of its own, a limit ends the shortening alone.
        let _ = match Budget::in_force() {
            Some(budget) => budget.enforce(shorten),
            None => shorten(),
        };
        self
    }

    /// Takes the candidate if it replays, and returns whether it did. It fails only at a limit.
    pub(super) fn try_trace(&mut self, model: &Model, candidate: Trace) -> Result<bool> {
        passes(self.replace_trace(model, candidate))
    }

    /// The number of steps, from the first, that may change. A strategy is tied to its loop.
    pub(super) fn changeable(&self) -> usize {
        self.trace.loop_from.filter(|_| self.strategy.is_some()).unwrap_or(self.trace.steps.len())
    }

    /// Starts as late as the problem allows, and takes the shortest stretch that closes as the loop.
    fn take_best_window(&mut self, model: &Model) -> Result<()> {
        let (steps, configurations) = self.unrolled();
        let length = self.trace.steps.len();
        let restarts: Vec<Option<Trace>> =
            configurations.iter().map(|configuration| restart_at(model, configuration)).collect();
        let loops: Vec<(Option<usize>, usize)> = match self.trace.loop_from {
            None => vec![(None, length)],
            // A strategy is tied to its first state.
            Some(from) if self.strategy.is_some() => (from + 1..=length).map(|end| (Some(from), end)).collect(),
            Some(_) => (0..length)
                .flat_map(|from| (from + 1..=steps.len().min(from + length)).map(move |end| (Some(from), end)))
                .collect(),
        };
        let cost = |window: &Window| {
            restarts[window.start].as_ref().map(|restart| restart.steps.len() + window.end - window.start)
        };
        let mut windows: Vec<Window> = Vec::new();
        for (loop_from, end) in loops {
            let starts = (0..=loop_from.unwrap_or(self.bad_from())).map(|start| Window { start, loop_from, end });
            let shorter: Vec<Window> = starts.filter(|window| cost(window).is_some_and(|cost| cost < length)).collect();
            let closes = |from: usize| {
                passes(close_loop(model, [&configurations[from], &configurations[end]], &steps, from..end))
            };
            if !shorter.is_empty() && loop_from.map_or(Ok(true), closes)? {
                windows.extend(shorter);
            }
        }
        windows.sort_by_key(cost);
        for window in windows.iter().take(MAX_TRIES) {
            let Some(mut trace) = restarts[window.start].clone() else { continue };
            trace.loop_from = window.loop_from.map(|from| trace.steps.len() + from - window.start);
            trace.steps.extend_from_slice(&steps[window.start..window.end]);
            if self.try_trace(model, trace)? {
                break;
            }
        }
        Ok(())
    }

    /// The steps and configurations with the loop gone round once more, so that it can begin anywhere.
    fn unrolled(&self) -> (Vec<Step>, Vec<Moment>) {
        let mut steps = self.trace.steps.clone();
        let mut configurations: Vec<Moment> = self.execution.configurations.iter().cloned().collect();
        if let (Some(from), Some(closing)) = (self.trace.loop_from, &self.closing) {
            steps.extend(self.trace.steps[from..].iter().map(|step| step.transformed(closing)));
            configurations.extend(
                self.execution.configurations[from + 1..]
                    .iter()
                    .map(|configuration| configuration.transformed(closing)),
            );
        }
        (steps, configurations)
    }

    /// Drops the activations that change nothing and that the scheduler does not insist on.
    fn drop_idle_moves(&mut self, model: &Model) -> Result<()> {
        for index in (0..self.changeable()).rev() {
            let (before, after) = (&self.execution.configurations[index], &self.execution.configurations[index + 1]);
            let mut trace = self.trace.clone();
            let (Step::Activation(moves) | Step::Looks(moves)) = &mut trace.steps[index] else { continue };
            let changes = |robot: usize| before[robot] != after[robot] || after.pending(robot).is_some();
            moves.retain(|moved| changes(moved.robot.index()));
            if moves.is_empty() {
                trace.steps.remove(index);
                trace.loop_from = trace.loop_from.map(|from| from - usize::from(index < from));
            }
            if trace != self.trace {
                self.try_trace(model, trace)?;
            }
        }
        Ok(())
    }

    /// Where fairness wants a robot activated to no effect, lets that happen in another step of the loop.
    fn merge_idle_steps(&mut self, model: &Model) -> Result<()> {
        let can_merge =
            self.strategy.is_none() && !model.scheduler.is_centralized() && !model.scheduler.is_asynchronous();
        let Some(from) = self.trace.loop_from.filter(|_| can_merge) else { return Ok(()) };
        for index in (from..self.trace.steps.len()).rev() {
            if self.execution.configurations[index] != self.execution.configurations[index + 1] {
                continue;
            }
            let hosts = (index + 1..self.trace.steps.len()).take(1).chain((from..index).rev());
            for host in hosts.take(MAX_HOSTS) {
                if self.try_trace(model, self.merged(model, index, host))? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The trace without step `idle`, whose robots stay in step `host` instead.
    fn merged(&self, model: &Model, idle: usize, host: usize) -> Trace {
        let mut trace = self.trace.clone();
        let mut moves = trace.steps[host].moves().to_vec();
        let guests = Move::robots(trace.steps[idle].moves()) - Move::robots(&moves);
        moves.extend(guests.iter().map(|robot| {
            let Robot { at, color, .. } = &self.execution.configurations[host][robot];
            Move::new(robot, at.clone(), at.clone(), model.has_lights().then_some(*color))
        }));
        moves.sort_by_key(|moved| moved.robot);
        trace.steps[host] = Step::Activation(moves);
        trace.steps.remove(idle);
        trace
    }
}

/// A trace that gets to this configuration by crashes alone, if the problem allows one.
fn restart_at(model: &Model, configuration: &Moment) -> Option<Trace> {
    configuration.is_idle().then_some(())?;
    let mut crashed = configuration.with_role(Role::Crashed);
    if let Starts::Given { configuration: given, .. } = &model.starts {
        crashed = crashed - given.with_role(Role::Crashed);
    }
    let mut start = configuration.clone();
    crashed.iter().for_each(|robot| start[robot].role = Role::Correct);
    let crashes = crashed.iter().map(|robot| Step::Crash(RobotNumber::of(robot))).collect();
    model
        .objection_to_start(&start)
        .is_none()
        .then(|| Trace { steps: crashes, ..Trace::starting(&start, model.has_lights()) })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering;

    use super::*;
    use crate::budget::{self, Options, Work};
    use crate::saved::{Replayed, replay};

    #[test]
    fn a_budget_that_has_run_out_leaves_the_confirmed_trace() {
        let Replayed { problem, evidence } = replay(include_str!("../../../tests/saved/format-1/trace.json")).unwrap();
        let found = &evidence.counterexamples()[0];
        let mut padded = found.trace.clone();
        padded.steps.extend(found.trace.steps.iter().map(|step| step.transformed(found.closing.as_ref().unwrap())));
        let padded = Counterexample::replay(&problem.model, &found.property, padded, None).unwrap();
        assert_eq!(padded.clone().shortened(&problem.model).trace.steps.len(), found.trace.steps.len());

        let (options, mut kept) = (Options::default(), None);
        options.interrupt.store(true, Ordering::Relaxed);
        let _ = Budget::new(&options).enforce(|| {
            // After a refusal, the very next charge looks at the limits.
            let refusal = budget::charge(Work::units(u64::MAX));
            kept = Some(padded.clone().shortened(&problem.model));
            refusal
        });
        assert_eq!(kept.unwrap().trace, padded.trace);
    }
}
