//! Gives each state a whole number that bounds its worst (expected) time from above.

use itertools::Itertools;

use super::exploration::{Exploration, STATES_AT_ONCE};
use crate::budget::{Budget, Halt, Limit};
use crate::evidence::holds::Entry;
use crate::search::analysis::{AIMED_ERROR, Action, Mdp, Values, without_end_components};

/// The value of one step or epoch, if there are coins.
const FINE_UNIT: u64 = 100_000_000_000;

/// Returns the value that stands for one step or epoch.
///
/// With coins the engine's values are nearly right, and the checker is exact. So each gets a margin in proportion to
/// the actions that can still follow, which leaves every action some slack.
pub(super) fn enter_values(explored: &Exploration<'_>, entries: &mut [Entry], budget: &Budget) -> Result<u64, Halt> {
    let (mdp, stand_ins) = without_end_components(&process(explored, budget)?, budget)?;
    let actions = Values::of(&mdp, |_| 1.0, 1e-3, budget)?;
    let time = Values::of(&mdp, Action::cost, AIMED_ERROR / 10.0, budget)?;
    let (unit, margin) = if mdp.has_coins() { (FINE_UNIT, AIMED_ERROR.max(4.0 * time.residual)) } else { (1, 0.0) };
    for (entry, node) in entries.iter_mut().zip(stand_ins) {
        let value = ((time.at(node) + margin * actions.at(node)) * unit as f64).ceil();
        if value >= u64::MAX as f64 {
            return Err(Limit::Precision.into());
        }
        entry.value = Some(value as u64);
    }
    Ok(unit)
}

fn process(explored: &Exploration<'_>, budget: &Budget) -> Result<Mdp, Halt> {
    let mut mdp = Mdp::default();
    for states in &(0..explored.states.len() as u32).chunks(STATES_AT_ONCE) {
        for steps in explored.steps_of(&states.collect_vec(), budget)? {
            for action in &steps.actions {
                for outcome in &action.outcomes {
                    outcome.successors.iter().try_for_each(|next| mdp.push_edge(next.state, budget))?;
                    mdp.end_outcome(outcome.probability.to_f64(), budget)?;
                }
                mdp.end_action(action.takes_time, budget)?;
            }
            mdp.end_node(budget)?;
        }
    }
    Ok(mdp)
}
