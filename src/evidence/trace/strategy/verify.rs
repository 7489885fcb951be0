//! Checks that a strategy keeps the robots from the goal for ever.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::coins::looks_in_turn;
use super::{Strategy, StrategyOutcome, StrategyState};
use crate::budget::{self, Work};
use crate::error::Result;
use crate::evidence::trace::execution::{illegal, passes, within};
use crate::evidence::trace::legality::Referee;
use crate::evidence::trace::replay::is_goal;
use crate::evidence::trace::{Move, PlacedRobot, Step};
use crate::geometry::{Number, Point};
use crate::model::{Condition, Model, Moment, Property, Waits};

const REACHES_GOAL: &str = "it does not keep the robots from the goal";

impl Strategy {
    /// Checks that play from `entry` stays inside for ever, is fair with probability 1, and breaks the property.
    pub(in crate::evidence::trace) fn verify(
        &self,
        model: &Model,
        property: &Property,
        entry: &Moment,
        waits: &Waits,
    ) -> Result<()> {
        let moments = self.states.iter().map(|state| checked_moment(model, state)).collect::<Result<Vec<_>>>()?;
        self.check_first_state(entry)?;
        Point::check_one_field(moments.iter().flat_map(Moment::points_and_stops))?;

        let avoids_goal = matches!(property.0, Condition::Convergence);
        let mut play = Play { referee: Referee::new(model), moments: &moments, avoids_goal, changes_scale: false };
        for (index, (state, before)) in self.states.iter().zip(&moments).enumerate() {
            play.check_state(state, before).map_err(|error| within(format_args!("in state {index}"), error))?;
        }
        if play.changes_scale && !self.outcomes().flat_map(|(_, outcome)| &outcome.moves).all(Move::is_complete) {
            return Err(illegal("it changes scale, so it cannot go on cutting moves short"));
        }

        self.check_connection()?;
        let at_goal = moments.iter().map(|moment| is_goal(model, moment)).collect::<Result<Vec<bool>>>()?;
        if !at_goal.contains(&false) || (avoids_goal && at_goal.contains(&true)) {
            return Err(illegal(REACHES_GOAL));
        }
        self.check_fairness(model, entry)?;
        self.check_bound(model, waits)
    }

    /// Puts the looks of each action in an order that needs no later coin, where there is one. Files of release 0.2
    /// list them by the robots' numbers. Whatever else is wrong is left for [`verify`](Self::verify) to name.
    pub(in crate::evidence::trace) fn order_saved_looks(&mut self, model: &Model) -> Result<()> {
        let mut play = Play { referee: Referee::new(model), moments: &[], avoids_goal: false, changes_scale: false };
        for state in self.states.iter_mut().filter(|_| looks_in_turn(model)) {
            let ordered = checked_moment(model, state).and_then(|before| {
                Point::check_one_field(before.points_and_stops())?;
                for action in state.actions.iter_mut().filter(|action| action.outcomes.len() > 1) {
                    action.outcomes.iter().try_for_each(|outcome| play.check_steps(outcome, &before).map(drop))?;
                    action.check_shared_moves(model, &before)?;
                    action.order_looks(&mut play.referee, &before)?;
                }
                Ok(())
            });
            passes(ordered)?;
        }
        Ok(())
    }

    /// The part of [`verify`](Self::verify) that depends on the way to the strategy.
    pub(in crate::evidence::trace) fn check_entry(&self, model: &Model, entry: &Moment, waits: &Waits) -> Result<()> {
        self.check_first_state(entry)?;
        self.check_bound(model, waits)
    }

    fn check_first_state(&self, entry: &Moment) -> Result<()> {
        match self.states.first() {
            Some(first) if PlacedRobot::moment(&first.robots) == *entry => Ok(()),
            _ => Err(illegal("its first state is not where the loop begins")),
        }
    }

    /// Play then comes back to every state, and takes every outcome, again and again.
    fn check_connection(&self) -> Result<()> {
        budget::admit(64 * self.outcomes().count())?;
        let edges = self.outcomes().map(|(state, outcome)| (state as u32, outcome.next as u32));
        if kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges)).len() != 1 {
            return Err(illegal("its states do not all lead to one another"));
        }
        Ok(())
    }
}

fn checked_moment(model: &Model, state: &StrategyState) -> Result<Moment> {
    let colors_of = |robot: &PlacedRobot| [robot.color, robot.pending.as_ref().and_then(|pending| pending.color)];
    let mut colors = state.robots.iter().flat_map(colors_of).flatten();
    if state.robots.len() != model.robots || colors.any(|color| color.0 >= model.sensing.colors) {
        return Err(illegal("a state does not have the problem's robots"));
    }
    budget::admit(2 * size_of_val(&state.robots[..]))?;
    Ok(PlacedRobot::moment(&state.robots))
}

/// Plays the outcomes of a strategy, one at a time.
struct Play<'a> {
    referee: Referee<'a>,
    /// The robots of each state.
    moments: &'a [Moment],
    /// Whether no step may reach the goal.
    avoids_goal: bool,
    /// Whether some outcome has led to a larger or smaller copy of its next state.
    changes_scale: bool,
}

impl Play<'_> {
    fn check_state(&mut self, state: &StrategyState, before: &Moment) -> Result<()> {
        if state.actions.is_empty() {
            return Err(illegal("there is no action"));
        }
        for action in &state.actions {
            for outcome in &action.outcomes {
                let after = self.check_steps(outcome, before)?;
                self.check_arrival(outcome, &after)?;
            }
            action.check_coins(&mut self.referee, before)?;
        }
        Ok(())
    }

    /// Returns the robots after the outcome's steps.
    fn check_steps(&mut self, outcome: &StrategyOutcome, before: &Moment) -> Result<Moment> {
        let (model, StrategyOutcome { moves, then, .. }) = (self.referee.model, outcome);
        let is_completion = |step: &Step| matches!(step, Step::Show(_) | Step::Advance(_));
        if (moves.is_empty() && then.is_empty()) || !then.iter().all(is_completion) {
            return Err(illegal("an outcome has no step, or its `then` has more than shows and advances"));
        }
        let is_repeated = |index: usize| moves[..index].iter().any(|earlier| earlier.robot == moves[index].robot);
        if moves.len() > model.robots || (0..moves.len()).any(is_repeated) {
            return Err(illegal("an outcome lists a robot twice, or one that does not exist"));
        }
        budget::admit(2 * size_of_val(&then[..]))?;
        let mut after = before.clone();
        for step in outcome.steps(model, before) {
            self.referee.check_step(&after, &step)?;
            step.apply(model, &mut after);
            if self.avoids_goal && is_goal(model, &after)? {
                return Err(illegal(REACHES_GOAL));
            }
        }
        Ok(after)
    }

    /// The robots, renamed, must be similar to those of the next state.
    fn check_arrival(&mut self, outcome: &StrategyOutcome, after: &Moment) -> Result<()> {
        let model = self.referee.model;
        budget::charge(Work::items(32 * model.robots))?;
        let astray = || illegal(format!("an outcome does not lead to state {}", outcome.next));
        let is_named = |robot: usize| outcome.renaming.iter().any(|name| name.index() == robot);
        if outcome.renaming.len() != model.robots || !(0..model.robots).all(is_named) {
            return Err(astray());
        }
        let next = self.moments.get(outcome.next).ok_or_else(astray)?.reordered(outcome.renamed_indices());
        if next == *after {
            return Ok(());
        }
        Point::check_one_field(next.points_and_stops().chain(after.points_and_stops()))?;
        let scale = next.similarity_to(after, model.sensing.agreement).ok_or_else(astray)?.scale_squared();
        // A smaller copy of a state that is off the goal `close` may be at it.
        if scale < Number::ONE && !model.ignores_scale() {
            return Err(astray());
        }
        self.changes_scale |= scale != Number::ONE;
        Ok(())
    }
}
