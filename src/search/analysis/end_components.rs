//! Finds the sets of states in which a fair adversary can stay for ever, whatever the coins.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::components::for_each_component;
use super::cycles::cyclic_components;
use super::mdp::Mdp;
use super::sure_fairness::can_be_surely_fair;
use crate::budget::{Budget, Halt, charge, charge_or_unwind, lifted};
use crate::model::{Fairness, RobotSet};
use crate::search::explore::Explorer;
use crate::search::store::ABSENT;

/// A fair end component with a state off the goal, from the first component that has one.
pub fn first_bad_component(explorer: &Explorer, budget: &Budget) -> Result<Option<Mdp>, Halt> {
    let components = cyclic_components(&explorer.graph.edges, budget)?;
    let examine =
        |states: &Vec<u32>| bad_components_in(explorer, states, budget).map(|bad| bad.into_iter().next()).transpose();
    let (early, late) = components.split_at(components.len().min(4));
    let in_parallel = || lifted(|| late.par_chunks(16).find_map_first(|slice| slice.iter().find_map(examine)));
    early
        .iter()
        .find_map(examine)
        .or_else(|| if late.len() > 16 { in_parallel() } else { late.iter().find_map(examine) })
        .transpose()
}

/// The maximal end components among `states` that are fair and have a state off the goal, in
/// order of first state.
pub fn bad_components_in(explorer: &Explorer, states: &[u32], budget: &Budget) -> Result<Vec<Mdp>, Halt> {
    budget.enforce(|| bad_end_components(explorer, states, budget))
}

fn bad_end_components(explorer: &Explorer, states: &[u32], budget: &Budget) -> Result<Vec<Mdp>, Halt> {
    let rules = explorer.space.rules();
    let Some(fairness) = rules.question.fairness() else { return Ok(Vec::new()) };
    let (leaves_goal, mut bad) = (|mdp: &Mdp| mdp.nodes.iter().any(|node| !node.is_goal), Vec::new());
    for mdp in end_components(Mdp::of(explorer, states, budget)?, leaves_goal, budget)? {
        let may_need_luck = rules.stands_for_bounded && mdp.has_coins();
        if is_fair(&mdp, fairness, rules.model.robots, budget)? && (!may_need_luck || can_be_surely_fair(&mdp, budget)?)
        {
            bad.push(mdp);
        }
    }
    Ok(bad)
}

/// The maximal end components, in order of first state, leaving out every part that is not
/// `worth_splitting`. It splits into strongly connected parts and drops the actions that can leave a
/// part, until nothing changes: O(states × edges) at worst.
pub fn end_components(whole: Mdp, worth_splitting: impl Fn(&Mdp) -> bool, budget: &Budget) -> Result<Vec<Mdp>, Halt> {
    let (mut pending, mut found) = (vec![whole], Vec::new());
    while let Some(mdp) = pending.pop() {
        budget.check_time()?;
        if mdp.actions.is_empty() || !worth_splitting(&mdp) {
            continue;
        }
        let count = mdp.nodes.len();
        let alive = able_to_stay(&mdp, budget)?;
        let mut renumbered = budget.filled(count, || ABSENT)?;
        let mut is_end_component = false;
        let successors = |node| mdp.successors(node).filter(|&next| alive[next as usize]);
        for_each_component(
            count,
            (0..count as u32).filter(|&node| alive[node as usize]),
            successors,
            budget,
            |members| {
                if members.len() == count {
                    is_end_component = true;
                } else if members.len() > 1 || mdp.successors(members[0]).any(|next| next == members[0]) {
                    members.sort_unstable();
                    members.iter().zip(0..).for_each(|(&member, index)| renumbered[member as usize] = index);
                    let mut part = Mdp::default();
                    members.iter().try_for_each(|&member| {
                        part.copy_node(&mdp, member as usize, |to| renumbered[to as usize], budget)
                    })?;
                    members.iter().for_each(|&member| renumbered[member as usize] = ABSENT);
                    budget.push(&mut pending, part)?;
                }
                Ok(())
            },
        )?;
        if is_end_component {
            budget.push(&mut found, mdp)?;
        }
    }
    found.sort_by_key(|mdp| mdp.nodes[0].state);
    Ok(found)
}

/// Strikes out nodes from which the coins can force a way out, while that goes quickly. What is
/// missed here is caught by the next split.
fn able_to_stay(mdp: &Mdp, budget: &Budget) -> Result<Vec<bool>, Halt> {
    let mut alive = budget.filled(mdp.nodes.len(), || true)?;
    budget.admit(size_of::<u32>() * mdp.nodes.len())?;
    let mut left: Vec<u32> = (0..mdp.nodes.len() as u32).collect();
    loop {
        budget.check_time()?;
        let before = left.len();
        left.retain(|&node| {
            charge_or_unwind(mdp.work_at(node as usize));
            let can_stay = |outcome| mdp.edges[mdp.edges_of(outcome)].iter().any(|edge| alive[edge.to as usize]);
            let stays = mdp.actions_of(node as usize).any(|action| mdp.outcomes_of(action).all(can_stay));
            alive[node as usize] = stays;
            stays
        });
        if (before - left.len()) * 256 <= left.len() {
            return Ok(alive);
        }
        left.reverse();
    }
}

/// Renaming loses who was activated, so this follows each robot's thread through the edges'
/// permutations, after Emerson and Sistla. In a strongly connected graph a thread can get from any
/// (node, slot) to any other of its class, so it is enough that each class meets an activation.
fn is_fair(mdp: &Mdp, fairness: Fairness, robots: usize, budget: &Budget) -> Result<bool, Halt> {
    let activated_at =
        |node: usize| mdp.actions_of(node).fold(RobotSet::EMPTY, |set, action| set | mdp.actions[action].active);
    let nodes = || mdp.nodes.iter().enumerate();
    if fairness != Fairness::EveryLiveRobot {
        return Ok(nodes().any(|(index, node)| fairness.is_met(activated_at(index), node.live, node.correct)));
    }
    let served = mdp.nodes.len() * robots;
    budget.admit(9 * served)?;
    let mut threads = UnionFind::<usize>::new(served + 1);
    let thread = |node: usize, slot: usize| node * robots + slot;
    for (index, node) in nodes() {
        charge(mdp.work_at(index) * robots as u64)?;
        activated_at(index).iter().for_each(|slot| _ = threads.union(thread(index, slot), served));
        node.twins.iter().for_each(|slot| _ = threads.union(thread(index, slot), thread(index, slot - 1)));
        for edge in mdp.actions_of(index).flat_map(|action| &mdp.edges[mdp.edges_of_action(action)]) {
            (0..robots).for_each(|slot| {
                _ = threads.union(thread(edge.to as usize, slot), thread(index, edge.order.source(slot)))
            });
        }
    }
    Ok(mdp.nodes[0].live.iter().all(|slot| threads.equiv(thread(0, slot), served)))
}
