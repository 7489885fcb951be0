//! Gives each state the least rank at which the checker's rule lets it pass.
//!
//! Components are ranked after all that they lead to. In one, each rank in turn goes to the largest set of states
//! that can keep their excuses at it.

use super::exploration::{Exploration, STATES_AT_ONCE};
use crate::budget::{self, Budget, Halt, Work};
use crate::error::Error;
use crate::evidence::holds::{Entry, Excuse, Footing, StepList, System};
use crate::search::analysis::for_each_component;

const UNRANKED: Footing = Footing { rank: u32::MAX, excuse: Excuse::NONE };

pub(super) fn enter_ranks(explored: &Exploration<'_>, entries: &mut [Entry], budget: &Budget) -> Result<(), Halt> {
    let count = explored.states.len();
    let mut ranking = Ranking { system: explored.system, footings: budget.filled(count, || UNRANKED)? };
    // Most components are one state, so their steps are listed for many at once.
    let (mut states, mut sizes) = (Vec::new(), Vec::new());
    let mut rank_batch = |states: &mut Vec<u32>, sizes: &mut Vec<usize>| {
        let steps = explored.steps_of(states, budget)?;
        let mut members = states.drain(..).zip(&steps);
        sizes.drain(..).try_for_each(|size| ranking.rank_component(members.by_ref().take(size).collect()))
    };
    let successors = |state: u32| explored.successors[state as usize].iter().copied();
    for_each_component(count, 0..count as u32, successors, budget, |component| {
        component.sort_unstable();
        states.extend_from_slice(component);
        sizes.push(component.len());
        if states.len() >= STATES_AT_ONCE { rank_batch(&mut states, &mut sizes) } else { Ok(()) }
    })?;
    rank_batch(&mut states, &mut sizes)?;

    for ((entry, state), Footing { rank, excuse }) in entries.iter_mut().zip(&explored.states).zip(ranking.footings) {
        entry.rank = Some(rank);
        entry.keeps_goal = excuse.keeps_goal;
        entry.waiting =
            (excuse.waiting != state.live()).then(|| excuse.waiting.iter().map(|robot| robot as u8 + 1).collect());
    }
    Ok(())
}

struct Ranking<'a> {
    system: &'a System,
    footings: Vec<Footing>,
}

impl Ranking<'_> {
    fn rank_component(&mut self, mut unranked: Vec<(u32, &StepList)>) -> Result<(), Halt> {
        let ranks_below =
            unranked.iter().flat_map(|(_, steps)| steps.successors()).filter_map(|next| self.rank_of(next.state));
        let mut highest_known = ranks_below.max().unwrap_or(0);
        let mut rank = unranked.iter().map(|(_, steps)| self.least_possible_rank(steps)).min().unwrap_or(0);
        while !unranked.is_empty() {
            // Above every known rank, a higher one passes nothing more.
            if rank > highest_known + 1 {
                return Err(Error::new("a fair execution can stay out of the goal").into());
            }
            let before = unranked.len();
            self.give_rank(rank, &unranked)?;
            unranked.retain(|&(state, _)| self.rank_of(state).is_none());
            if unranked.len() < before {
                highest_known = highest_known.max(rank);
            }
            rank += 1;
        }
        Ok(())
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
                let excuse = self.system.excuse_left(steps, rank, &|next| self.footings[next as usize]);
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
