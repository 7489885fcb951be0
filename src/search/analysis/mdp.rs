//! A set of states with every detail of their transitions, as a Markov decision process.
//!
//! The explorer stores bare successors. This regenerates the rest, and only where it is needed.

use std::ops::Range;

use crate::budget::{Budget, Halt, Limit, Work, charge, map_slices};
use crate::geometry::Order;
use crate::model::RobotSet;
use crate::search::explore::Explorer;
use crate::search::space::{StateFacts, Transition};
use crate::search::store::ABSENT;

const STATES_PER_TASK: usize = 256;

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub state: u32,
    actions_end: u32,
    pub live: RobotSet,
    pub correct: RobotSet,
    pub twins: RobotSet,
    pub busy: RobotSet,
    pub is_goal: bool,
}

/// What the adversary picks before the coins fall.
#[derive(Clone, Copy)]
pub struct Action {
    outcomes_end: u32,
    /// The robots that it serves, as fairness counts.
    pub active: RobotSet,
    /// Whether it adds one to the time. A crash does not.
    pub counts: bool,
}

impl Action {
    pub fn cost(self) -> f64 {
        if self.counts { 1.0 } else { 0.0 }
    }
}

#[derive(Clone, Copy)]
pub struct Outcome {
    edges_end: u32,
    /// Whether every active robot stays. It only serves to pick a telling loop.
    pub is_idle: bool,
    pub probability: f64,
}

/// What the adversary picks after the coins fall.
#[derive(Clone, Copy)]
pub struct Edge {
    pub to: u32,
    /// Which of its state's transitions this is.
    pub ordinal: u32,
    /// For each slot after it, the slot before it.
    pub order: Order,
}

/// Only actions that the adversary can keep inside the set are there, with the edges that do.
#[derive(Default)]
pub struct Mdp {
    pub nodes: Vec<Node>,
    pub actions: Vec<Action>,
    pub outcomes: Vec<Outcome>,
    pub edges: Vec<Edge>,
}

#[inline]
fn span<T>(items: &[T], indices: Range<usize>, end: impl Fn(&T) -> u32) -> Range<usize> {
    let end_before = |index: usize| index.checked_sub(1).map_or(0, |previous| end(&items[previous]) as usize);
    end_before(indices.start)..end_before(indices.end)
}

impl Mdp {
    #[inline]
    pub fn actions_of(&self, node: usize) -> Range<usize> {
        span(&self.nodes, node..node + 1, |node| node.actions_end)
    }

    #[inline]
    pub fn outcomes_of(&self, action: usize) -> Range<usize> {
        span(&self.actions, action..action + 1, |action| action.outcomes_end)
    }

    #[inline]
    pub fn edges_of(&self, outcome: usize) -> Range<usize> {
        span(&self.outcomes, outcome..outcome + 1, |outcome| outcome.edges_end)
    }

    #[inline]
    pub fn edges_of_action(&self, action: usize) -> Range<usize> {
        span(&self.outcomes, self.outcomes_of(action), |outcome| outcome.edges_end)
    }

    /// Each edge of the node, after its action.
    pub fn edges_with_actions(&self, node: usize) -> impl Iterator<Item = (usize, usize)> {
        self.actions_of(node).flat_map(|action| self.edges_of_action(action).map(move |edge| (action, edge)))
    }

    #[inline]
    fn edges_of_node(&self, node: usize) -> Range<usize> {
        let outcomes = span(&self.actions, self.actions_of(node), |action| action.outcomes_end);
        span(&self.outcomes, outcomes, |outcome| outcome.edges_end)
    }

    #[inline]
    pub fn successors(&self, node: u32) -> impl Iterator<Item = u32> {
        self.edges[self.edges_of_node(node as usize)].iter().map(|edge| edge.to)
    }

    /// That of one pass over the node's edges.
    #[inline]
    pub fn work_at(&self, node: usize) -> Work {
        Work::items(1 + self.edges_of_node(node).len())
    }

    pub fn has_coins(&self) -> bool {
        self.outcomes.len() > self.actions.len()
    }

    /// These four build a process that has only values: each ends what was pushed since the last.
    pub fn push_edge(&mut self, to: u32, budget: &Budget) -> Result<(), Halt> {
        if self.edges.len() == u32::MAX as usize {
            return Err(Halt::Limit(Limit::States));
        }
        charge(Work::units(2))?;
        budget.push(&mut self.edges, Edge { to, ordinal: 0, order: Order::IDENTITY })
    }

    pub fn end_outcome(&mut self, probability: f64, budget: &Budget) -> Result<(), Halt> {
        budget.push(&mut self.outcomes, Outcome { edges_end: self.edges.len() as u32, is_idle: false, probability })
    }

    pub fn end_action(&mut self, counts: bool, budget: &Budget) -> Result<(), Halt> {
        budget.push(
            &mut self.actions,
            Action { outcomes_end: self.outcomes.len() as u32, active: RobotSet::EMPTY, counts },
        )
    }

    pub fn end_node(&mut self, budget: &Budget) -> Result<(), Halt> {
        let node = Node { state: self.nodes.len() as u32, actions_end: self.actions.len() as u32, ..Node::default() };
        budget.push(&mut self.nodes, node)
    }

    /// The process on `states`, which are sorted and have been expanded.
    pub fn of(explorer: &Explorer, states: &[u32], budget: &Budget) -> Result<Self, Halt> {
        let first = states.first().copied().unwrap_or(0);
        let is_contiguous = states.last().is_some_and(|last| (last - first) as usize == states.len() - 1);
        let index: fxhash::FxHashMap<u32, u32> = if is_contiguous {
            fxhash::FxHashMap::default()
        } else {
            budget.admit(20 * states.len())?;
            states.iter().copied().zip(0..).collect()
        };
        let node_of = |state: u32| {
            let node = if is_contiguous { state.checked_sub(first) } else { index.get(&state).copied() };
            node.filter(|&node| (node as usize) < states.len()).unwrap_or(ABSENT)
        };
        let mut whole = Self::default();
        for wave in states.chunks(64 * STATES_PER_TASK) {
            let parts = map_slices(wave, STATES_PER_TASK, |slice| {
                let (open, mut part) = (Self::leading_to_states(explorer, slice, budget)?, Self::default());
                (0..slice.len()).try_for_each(|node| part.copy_node(&open, node, node_of, budget))?;
                Ok(part)
            })?;
            parts.iter().try_for_each(|part| whole.append(part, budget))?;
        }
        Ok(whole)
    }

    /// Every transition of `states`, with a state's number, or [`ABSENT`], in `to`.
    fn leading_to_states(explorer: &Explorer, states: &[u32], budget: &Budget) -> Result<Self, Halt> {
        budget.check_time()?;
        let (mut open, mut keys, mut in_no_loop) = (Self::default(), explorer.graph.states.empty_batch(), Vec::new());
        for &state in states {
            let (first_action, first_outcome) = (open.actions.len(), open.outcomes.len());
            let facts = explorer.space.each_transition(explorer.key(state), budget, &mut |taken| {
                let Transition { branch, order, active, is_crash, is_idle, .. } = *taken;
                charge(Work::units(4))?;
                keys.keep_room(budget)?;
                in_no_loop.extend(taken.comes_closer.then_some(keys.len()));
                keys.push(taken.next);
                budget.reserve(&mut open.edges, 1)?;
                budget.reserve(&mut open.outcomes, 1)?;
                budget.reserve(&mut open.actions, 1)?;
                open.edges.push(Edge { to: ABSENT, ordinal: branch.ordinal, order });
                open.outcomes.truncate(first_outcome + branch.outcome as usize);
                open.outcomes.push(Outcome {
                    edges_end: open.edges.len() as u32,
                    is_idle,
                    probability: branch.probability,
                });
                open.actions.truncate(first_action + branch.action as usize);
                open.actions.push(Action { outcomes_end: open.outcomes.len() as u32, active, counts: !is_crash });
                Ok(())
            })?;
            let StateFacts { live, correct, twins, busy, is_goal, .. } = facts;
            open.nodes.push(Node {
                state,
                actions_end: open.actions.len() as u32,
                live,
                correct,
                twins,
                busy,
                is_goal,
            });
        }
        open.edges
            .iter_mut()
            .zip(explorer.graph.states.look_up_within(&keys, budget)?.numbers)
            .for_each(|(edge, state)| edge.to = state);
        in_no_loop.into_iter().for_each(|edge| open.edges[edge].to = ABSENT);
        Ok(open)
    }

    /// Adds a node of `other`, with its edges renumbered. Edges to [`ABSENT`] are dropped, and so
    /// is every action with an outcome that has no edge left.
    pub fn copy_node(
        &mut self,
        other: &Self,
        node: usize,
        renumber: impl Fn(u32) -> u32,
        budget: &Budget,
    ) -> Result<(), Halt> {
        charge(other.work_at(node))?;
        for action in other.actions_of(node) {
            let (edges_before, outcomes_before) = (self.edges.len(), self.outcomes.len());
            budget.reserve(&mut self.edges, other.edges_of_action(action).len())?;
            budget.reserve(&mut self.outcomes, other.outcomes_of(action).len())?;
            let stays_inside = other.outcomes_of(action).all(|outcome| {
                let first = self.edges.len();
                let renumbered =
                    other.edges[other.edges_of(outcome)].iter().map(|edge| Edge { to: renumber(edge.to), ..*edge });
                self.edges.extend(renumbered.filter(|edge| edge.to != ABSENT));
                self.outcomes.push(Outcome { edges_end: self.edges.len() as u32, ..other.outcomes[outcome] });
                self.edges.len() > first
            });
            if stays_inside {
                budget.reserve(&mut self.actions, 1)?;
                self.actions.push(Action { outcomes_end: self.outcomes.len() as u32, ..other.actions[action] });
            } else {
                self.edges.truncate(edges_before);
                self.outcomes.truncate(outcomes_before);
            }
        }
        budget.reserve(&mut self.nodes, 1)?;
        self.nodes.push(Node { actions_end: self.actions.len() as u32, ..other.nodes[node] });
        Ok(())
    }

    fn append(&mut self, part: &Self, budget: &Budget) -> Result<(), Halt> {
        if u32::try_from(self.edges.len() + part.edges.len()).is_err() {
            return Err(Halt::Limit(Limit::States));
        }
        charge(Work::items(part.edges.len()))?;
        let (actions, outcomes, edges) =
            (self.actions.len() as u32, self.outcomes.len() as u32, self.edges.len() as u32);
        budget.reserve(&mut self.nodes, part.nodes.len())?;
        budget.reserve(&mut self.actions, part.actions.len())?;
        budget.reserve(&mut self.outcomes, part.outcomes.len())?;
        budget.reserve(&mut self.edges, part.edges.len())?;
        self.nodes.extend(part.nodes.iter().map(|node| Node { actions_end: node.actions_end + actions, ..*node }));
        self.actions.extend(
            part.actions.iter().map(|action| Action { outcomes_end: action.outcomes_end + outcomes, ..*action }),
        );
        self.outcomes
            .extend(part.outcomes.iter().map(|outcome| Outcome { edges_end: outcome.edges_end + edges, ..*outcome }));
        self.edges.extend_from_slice(&part.edges);
        Ok(())
    }
}
