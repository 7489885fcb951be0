//! Retells a semi-synchronous counterexample in asynchronous events. Each step becomes a round in
//! which all its robots look before any acts.

use super::legality::Referee;
use super::{Advance, Counterexample, Move, PlacedRobot, Step, Strategy, StrategyState, Trace};
use crate::budget::{self, Work};
use crate::error::Result;
use crate::model::{Configuration, Model, Role};

/// The events in which these moves are decided: the looks, then the Byzantine jumps.
pub(super) fn decisions(model: &Model, before: &Configuration, moves: &[Move]) -> Vec<Step> {
    let is_correct = |moved: &Move| before.get(moved.robot.index()).is_some_and(|robot| robot.role == Role::Correct);
    let (looks, jumps): (Vec<Move>, Vec<Move>) = moves.iter().cloned().partition(is_correct);
    let together = if model.scheduler.shows_on_look() { looks.len().max(1) } else { 1 };
    let looks = looks.chunks(together).map(|looks| Step::Looks(looks.to_vec()));
    looks.chain(jumps.into_iter().map(|jump| Step::Activation(vec![jump]))).collect()
}

/// The events that carry out the correct robots' moves.
fn completions(model: &Model, before: &Configuration, moves: &[Move]) -> Vec<Step> {
    let correct = moves.iter().filter(|moved| before[moved.robot.index()].role == Role::Correct);
    let shows = correct.clone().filter(|_| model.has_shows());
    let advances = correct.filter(|moved| moved.stop != before[moved.robot.index()].at);
    let advance = |moved: &Move| Step::Advance(Advance { robot: moved.robot, to: moved.stop.clone() });
    shows.map(|moved| Step::Show(moved.robot)).chain(advances.map(advance)).collect()
}

fn strategy_in_events(model: &Model, strategy: &Strategy) -> Result<Strategy> {
    let (mut referee, mut states) = (Referee::new(model), Vec::new());
    for state in &strategy.states {
        let (before, mut actions) = (PlacedRobot::moment(&state.robots), Vec::new());
        for action in &state.actions {
            budget::admit(action.outcomes.len() * model.robots * (size_of::<Move>() + 2 * size_of::<Step>()))?;
            let mut action = action.clone();
            action.order_looks(&mut referee, &before)?;
            for outcome in &mut action.outcomes {
                outcome.then = completions(model, &before, &outcome.moves);
            }
            actions.push(action);
        }
        states.push(StrategyState { robots: state.robots.clone(), actions });
    }
    Ok(Strategy { states })
}

impl Counterexample {
    /// This semi-synchronous counterexample, replayed against the asynchronous `model`. That can fail: a step
    /// property may be broken by a whole step and by none of its events, and a strategy may need to see all the
    /// coins of a step before it makes any pick.
    pub(crate) fn in_events(&self, model: &Model) -> Result<Self> {
        let mut trace = Trace { steps: Vec::new(), ..self.trace.clone() };
        for (index, (step, before)) in self.trace.steps.iter().zip(&self.execution.configurations).enumerate() {
            if self.trace.loop_from == Some(index) {
                trace.loop_from = Some(trace.steps.len());
            }
            match step {
                Step::Activation(moves) => {
                    trace.steps.extend(decisions(model, before, moves));
                    trace.steps.extend(completions(model, before, moves));
                }
                _ => trace.steps.push(step.clone()),
            }
        }
        let mut moment = self.execution.configurations[0].clone();
        for index in (0..trace.steps.len()).filter(|_| !self.property.is_liveness()) {
            budget::charge(Work::items(16 * model.robots.pow(2)))?;
            let before = moment.clone();
            trace.steps[index].apply(model, &mut moment);
            if self.property.is_broken_by(model, &before, &moment)? {
                trace.steps.truncate(index + 1);
                break;
            }
        }
        let strategy = self.strategy.as_ref().map(|strategy| strategy_in_events(model, strategy)).transpose()?;
        Self::replay(model, &self.property, trace, strategy)
    }
}
