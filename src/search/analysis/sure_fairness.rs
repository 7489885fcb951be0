//! Whether an adversary can be fair *whatever* the coins do, as a bounded scheduler must.
//!
//! A fair scheduler may wait for the coins that it likes; a bounded one may not. So this is a game in
//! which the coins are a player, who wins by forcing a way out or by keeping some live robot waiting
//! for ever. It is a generalised Büchi game, solved by its nested fixed point: O(states² × edges) at worst.

use super::mdp::Mdp;
use crate::budget::{Budget, Halt, charge};
use crate::model::RobotSet;
use crate::search::space::first_twin;

const EVERYONE: RobotSet = RobotSet(u16::MAX);

/// Whether the adversary wins from some node of this end component.
pub fn can_be_surely_fair(mdp: &Mdp, budget: &Budget) -> Result<bool, Halt> {
    budget.admit(size_of::<usize>() * mdp.nodes.len())?;
    let mut open: Vec<usize> = (0..mdp.nodes.len()).rev().collect();
    let mut is_lost = budget.filled(open.len(), || false)?;
    // For each node, the slots whose robot cannot be served without a risk of reaching a lost node.
    let mut starved = budget.filled(open.len(), || RobotSet::EMPTY)?;
    loop {
        open.iter().for_each(|&node| starved[node] = mdp.nodes[node].live);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            budget.check_time()?;
            for &node in &open {
                charge(mdp.work_at(node))?;
                let still = still_starved(mdp, node, &starved, &is_lost);
                has_changed |= std::mem::replace(&mut starved[node], still) != still;
            }
        }
        let before = open.len();
        open.iter().for_each(|&node| is_lost[node] = !starved[node].is_empty());
        open.retain(|&node| !is_lost[node]);
        if open.is_empty() || open.len() == before {
            return Ok(!open.is_empty());
        }
    }
}

fn still_starved(mdp: &Mdp, node: usize, starved: &[RobotSet], is_lost: &[bool]) -> RobotSet {
    let mut slots = starved[node];
    for action in mdp.actions_of(node) {
        if slots.is_empty() {
            return slots;
        }
        let despite_every_pick = |outcome: usize| {
            let edges = mdp.edges[mdp.edges_of(outcome)].iter().filter(|edge| !is_lost[edge.to as usize]);
            edges.fold(EVERYONE, |slots, edge| {
                let later: RobotSet = starved[edge.to as usize].iter().map(|slot| edge.order.source(slot)).collect();
                slots & (later - mdp.actions[action].active)
            })
        };
        slots = slots & mdp.outcomes_of(action).map(despite_every_pick).fold(RobotSet::EMPTY, |a, b| a | b);
    }
    // Only the first of twins are listed as acting, and any of them could stand there.
    let (twins, live) = (mdp.nodes[node].twins, mdp.nodes[node].live);
    let served: RobotSet = (live - slots).iter().map(|slot| first_twin(twins, slot)).collect();
    slots.iter().filter(|&slot| !served.contains(first_twin(twins, slot))).collect()
}
