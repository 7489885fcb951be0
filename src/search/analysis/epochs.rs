//! The largest (expected) number of epochs begun before the goal.
//!
//! Each state is paired with how far every robot has got in the present epoch, and the activation
//! that begins an epoch costs 1. The adversary can stall inside an epoch for nothing, so each end
//! component becomes one node. `docs/arguments/worst-cases.md` has the argument, and the bound on the error.

use fxhash::FxHashMap;
use smallvec::SmallVec;

use super::end_components::end_components;
use super::mdp::{Action, Mdp, Node};
use super::worst_steps::{AIMED_ERROR, Steps, Values, whole_graph};
use crate::budget::{Budget, Halt};
use crate::geometry::Order;
use crate::model::{MAX_ROBOTS, RobotSet};
use crate::search::explore::Explorer;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Part {
    /// It has not been activated since the epoch began.
    #[default]
    Waiting,
    /// It has looked since, and has not finished that cycle.
    Begun,
    Done,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Epoch {
    is_under_way: bool,
    /// By slot, rising among twins.
    parts: [Part; MAX_ROBOTS],
}

/// The slots of each group of twins.
fn groups(twins: RobotSet, robots: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let end = move |first: usize| (first + 1..robots).find(|&slot| !twins.contains(slot)).unwrap_or(robots);
    (0..robots).filter(move |&slot| !twins.contains(slot)).map(move |first| first..end(first))
}

impl Epoch {
    /// An action takes the first of twins, and twins can differ in their parts. These are the ways to
    /// line them up that the action can tell apart.
    fn line_ups(self, node: &Node, active: RobotSet, robots: usize) -> SmallVec<[Self; 4]> {
        let mut all = SmallVec::<[Self; 4]>::from_slice(&[self]);
        for group in groups(node.twins, robots).filter(|group| self.parts[group.start] != self.parts[group.end - 1]) {
            // A show, an advance or a crash is one robot's, and activated twins are idle, so they have two kinds of part.
            let taken = if active.is_empty() { 1 } else { group.clone().filter(|&slot| active.contains(slot)).count() };
            let others = if active.is_empty() { 1 } else { all.len() };
            for (index, turn) in (0..others).flat_map(|index| (1..=group.len() - taken).map(move |turn| (index, turn)))
            {
                let mut turned = all[index];
                turned.parts[group.clone()].rotate_left(turn);
                let first = group.start..group.start + taken;
                let is_known = |known: &Self| {
                    known.parts[first.clone()] == turned.parts[first.clone()]
                        && known.parts[..group.start] == turned.parts[..group.start]
                };
                if taken > 0 && !all.iter().any(is_known) {
                    all.push(turned);
                }
            }
        }
        all
    }

    fn after(self, active: RobotSet, order: Order, next: &Node, robots: usize) -> Self {
        let mut after = Self { is_under_way: self.is_under_way || !active.is_empty(), ..Self::default() };
        for slot in next.live.iter() {
            let source = order.source(slot);
            after.parts[slot] =
                match self.parts[source].max(if active.contains(source) { Part::Begun } else { Part::Waiting }) {
                    Part::Begun if !next.busy.contains(slot) => Part::Done,
                    part => part,
                };
        }
        if next.is_goal || next.live.iter().all(|slot| after.parts[slot] == Part::Done) {
            return Self::default();
        }
        groups(next.twins, robots).for_each(|group| after.parts[group].sort_unstable());
        after
    }
}

/// The process on pairs of a node and an epoch. The pair of node i and no epoch is its node i.
fn with_epochs(graph: &Mdp, robots: usize, budget: &Budget) -> Result<Mdp, Halt> {
    let mut count = 0..;
    let mut pairs = budget.filled(graph.nodes.len(), || (count.next().unwrap_or(0u32), Epoch::default()))?;
    let (mut numbers, mut product) = (FxHashMap::<(u32, Epoch), u32>::default(), Mdp::default());
    while let Some(&(index, epoch)) = pairs.get(product.nodes.len()) {
        let node = graph.nodes[index as usize];
        for (action, &Action { active, .. }) in
            graph.actions_of(index as usize).map(|action| (action, &graph.actions[action]))
        {
            for lined_up in epoch.line_ups(&node, active, robots) {
                for outcome in graph.outcomes_of(action) {
                    for edge in &graph.edges[graph.edges_of(outcome)] {
                        let pair =
                            (edge.to, lined_up.after(active, edge.order, &graph.nodes[edge.to as usize], robots));
                        budget.reserve(&mut pairs, 1)?;
                        budget.make_room(&mut numbers)?;
                        let number = || {
                            pairs.push(pair);
                            pairs.len() as u32 - 1
                        };
                        let to =
                            if pair.1.is_under_way { *numbers.entry(pair).or_insert_with(number) } else { edge.to };
                        product.push_edge(to, budget)?;
                    }
                    product.end_outcome(graph.outcomes[outcome].probability, budget)?;
                }
                product.end_action(!epoch.is_under_way && !active.is_empty(), budget)?;
            }
        }
        product.end_node(budget)?;
    }
    Ok(product)
}

/// The same values with no end component: its first node takes over every way out, and the others lead there.
/// Also returns, for each node, the one that has taken over.
pub fn without_end_components(mdp: &Mdp, budget: &Budget) -> Result<(Mdp, Vec<u32>), Halt> {
    let (mut copy, mut numbers) = (Mdp::default(), 0..);
    (0..mdp.nodes.len()).try_for_each(|node| copy.copy_node(mdp, node, |to| to, budget))?;
    let mut first = budget.filled(mdp.nodes.len(), || numbers.next().unwrap_or(0u32))?;
    let mut members = FxHashMap::default();
    for component in end_components(copy, |_| true, budget)? {
        budget.admit(size_of::<u32>() * component.nodes.len())?;
        budget.make_room(&mut members)?;
        let states: Vec<u32> = component.nodes.iter().map(|node| node.state).collect();
        states.iter().for_each(|&state| first[state as usize] = states[0]);
        members.insert(states[0], states);
    }
    let mut merged = Mdp::default();
    let go_for_nothing = |merged: &mut Mdp, to: u32| {
        merged.push_edge(to, budget)?;
        merged.end_outcome(1.0, budget)?;
        merged.end_action(false, budget)
    };
    for node in 0..mdp.nodes.len() as u32 {
        let owned = members.get(&node).map_or(std::slice::from_ref(&node), Vec::as_slice);
        if first[node as usize] != node {
            go_for_nothing(&mut merged, first[node as usize])?;
        }
        for action in
            owned.iter().filter(|_| first[node as usize] == node).flat_map(|&member| mdp.actions_of(member as usize))
        {
            let targets = |edges: std::ops::Range<usize>| mdp.edges[edges].iter().map(|edge| first[edge.to as usize]);
            if mdp.outcomes_of(action).all(|outcome| targets(mdp.edges_of(outcome)).any(|to| to == node)) {
                // The adversary can repeat it until the coins offer whichever way out it wants.
                targets(mdp.edges_of_action(action))
                    .filter(|&to| to != node)
                    .try_for_each(|to| go_for_nothing(&mut merged, to))?;
                continue;
            }
            for outcome in mdp.outcomes_of(action) {
                targets(mdp.edges_of(outcome)).try_for_each(|to| merged.push_edge(to, budget))?;
                merged.end_outcome(mdp.outcomes[outcome].probability, budget)?;
            }
            merged.end_action(mdp.actions[action].counts, budget)?;
        }
        merged.end_node(budget)?;
    }
    Ok((merged, first))
}

/// The most epochs from any start, and that start's state. No fair end component may avoid the goal.
pub fn most_epochs(explorer: &Explorer, budget: &Budget) -> Result<(Steps, u32), Halt> {
    budget.enforce(|| solve(explorer, budget))
}

fn solve(explorer: &Explorer, budget: &Budget) -> Result<(Steps, u32), Halt> {
    let product = with_epochs(&whole_graph(explorer, budget)?, explorer.space.rules().model.robots, budget)?;
    let (mdp, _) = without_end_components(&product, budget)?;
    drop(product);
    // An error in one update can add up over every action that is taken, whatever it costs.
    let actions = match mdp.has_coins() {
        true => Values::of(&mdp, |_| 1.0, 1e-3, budget)?.upper_bound(),
        false => 0.0,
    };
    let values = Values::of(&mdp, Action::cost, AIMED_ERROR / actions.max(1.0), budget)?;
    values.at_worst_start(explorer, |highest| values.residual * actions / highest.max(1.0))
}
