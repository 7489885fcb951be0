//! Gives each state the least rank at which the checker's rule lets it pass.
//!
//! Components are ranked after all that they lead to. In one, each rank in turn goes to the largest set of states
//! that can keep their excuses at it.

use super::exploration::{Exploration, STATES_AT_ONCE};
use crate::budget::{self, Budget, Halt, Work};
use crate::error::Error;
use crate::evidence::holds::{Entry, Excuse, Footing, State, StepList, System};
use crate::search::analysis::for_each_component;

const UNRANKED: Footing = Footing { rank: u32::MAX, excuse: Excuse::NONE };

pub(super) fn enter_ranks(explored: &Exploration<'_>, entries: &mut [Entry], budget: &Budget) -> Result<(), Halt> {
    let count = explored.states.len();
    let mut ranking = Ranking::new(explored.system, count, budget)?;
    // Most components are one state, so their steps are listed for many at once.
    let (mut states, mut sizes) = (Vec::new(), Vec::new());
    let mut rank_batch = |states: &mut Vec<u32>, sizes: &mut Vec<usize>| {
        let steps = explored.steps_of(states, budget)?;
        let mut members = states.drain(..).zip(&steps);
        sizes.drain(..).try_for_each(|size| match ranking.rank_component(members.by_ref().take(size).collect())? {
            true => Ok(()),
            false => Err(Halt::from(Error::new("a fair execution can stay out of the goal"))),
        })
    };
    let successors = |state: u32| explored.successors[state as usize].iter().copied();
    for_each_component(count, 0..count as u32, successors, budget, |component| {
        component.sort_unstable();
        states.extend_from_slice(component);
        sizes.push(component.len());
        if states.len() >= STATES_AT_ONCE { rank_batch(&mut states, &mut sizes) } else { Ok(()) }
    })?;
    rank_batch(&mut states, &mut sizes)?;

    ranking.enter(entries, explored.states.iter());
    Ok(())
}

pub(super) struct Ranking<'a> {
    system: &'a System,
    footings: Vec<Footing>,
}

impl<'a> Ranking<'a> {
    pub fn new(system: &'a System, states: usize, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self { system, footings: budget.filled(states, || UNRANKED)? })
    }

    /// Writes down the states that have a rank.
    pub fn enter<'s>(&self, entries: &mut [Entry], states: impl Iterator<Item = &'s State>) {
        let all = entries.iter_mut().zip(states).zip(&self.footings);
        for ((entry, state), &Footing { rank, excuse }) in all.filter(|(_, footing)| **footing != UNRANKED) {
            entry.rank = Some(rank);
            entry.keeps_goal = excuse.keeps_goal;
            entry.waiting =
                (excuse.waiting != state.live()).then(|| excuse.waiting.iter().map(|robot| robot as u8 + 1).collect());
        }
    }

    /// Ranks all the states of a component that no step leaves, or none.
    pub fn try_to_rank(&mut self, states: &[u32], steps: &[StepList]) -> Result<bool, Halt> {
        if self.rank_of(states[0]).is_some() {
            return Ok(true);
        }
        let is_ranked = self.rank_component(states.iter().map(|&state| (state, &steps[state as usize])).collect())?;
        states.iter().filter(|_| !is_ranked).for_each(|&state| self.footings[state as usize] = UNRANKED);
        Ok(is_ranked)
    }

    /// Whether every state got a rank.
    fn rank_component(&mut self, mut unranked: Vec<(u32, &StepList)>) -> Result<bool, Halt> {
        let ranks_below =
            unranked.iter().flat_map(|(_, steps)| steps.successors()).filter_map(|next| self.rank_of(next.state));
        let mut highest_known = ranks_below.max().unwrap_or(0);
        let mut rank = unranked.iter().map(|(_, steps)| self.least_possible_rank(steps)).min().unwrap_or(0);
        while !unranked.is_empty() {
            // Above every known rank, a higher one passes nothing more.
            if rank > highest_known + 1 {
                return Ok(false);
            }
            let before = unranked.len();
            self.give_rank(rank, &unranked)?;
            unranked.retain(|&(state, _)| self.rank_of(state).is_none());
            if unranked.len() < before {
                highest_known = highest_known.max(rank);
            }
            rank += 1;
        }
        Ok(true)
    }

    fn rank_of(&self, state: u32) -> Option<u32> {
        Some(self.footings[state as usize].rank).filter(|&rank| rank != UNRANKED.rank)
    }

    /// Each action needs some fall of the coins after which the rank has not risen.
    fn least_possible_rank(&self, steps: &StepList) -> u32 {
        let for_each_action = steps.actions.iter().filter_map(|action| {
            let after_each_fall = action.outcomes.iter().map(|outcome| {
                let counted = outcome.successors.iter().filter(|next| !next.shrinks);
                counted.filter_map(|next| self.rank_of(next.state)).max().unwrap_or(0)
            });
            after_each_fall.min()
        });
        for_each_action.max().unwrap_or(0)
    }

    /// Offers the rank to all, with every excuse, and takes back what the rule does not leave until nothing changes.
    fn give_rank(&mut self, rank: u32, candidates: &[(u32, &StepList)]) -> Result<(), Halt> {
        let mut candidates = candidates.to_vec();
        candidates.iter().for_each(|&(state, _)| self.footings[state as usize] = Footing { rank, excuse: Excuse::ANY });
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &(state, steps) in &candidates {
                budget::charge(Work::items(1 + steps.actions.len()))?;
                let excuse = self.system.excuse_left(steps, rank, &|next| self.footings[next.state as usize]);
                let footing = if self.system.accepts(excuse, steps) { Footing { rank, excuse } } else { UNRANKED };
                has_changed |= std::mem::replace(&mut self.footings[state as usize], footing) != footing;
            }
            candidates.retain(|&(state, _)| self.rank_of(state).is_some());
            // What one sweep learns last, the next passes on first.
            candidates.reverse();
        }
        Ok(())
    }
}
