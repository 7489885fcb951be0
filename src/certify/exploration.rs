//! Finds every state that the checker will reach.

use std::sync::{PoisonError, RwLock};

use fxhash::FxBuildHasher;
use indexmap::IndexSet;
use itertools::Itertools;

use crate::budget::{self, Budget, Halt, Limit};
use crate::error::Error;
use crate::evidence::holds::{MAX_STATES, State, StepList, System};
use crate::text::grouped;

/// The most states whose steps are listed between two reports of progress.
pub(super) const STATES_AT_ONCE: usize = 1 << 14;

/// Threads meet states in any order. Sorting them at the end makes the certificate the same on every run.
pub(super) struct Exploration<'a> {
    pub system: &'a System,
    /// The system's numbers of the layouts, in the order of the file.
    pub layouts: IndexSet<u32, FxBuildHasher>,
    /// Sorted by layout, and then by robots.
    pub states: IndexSet<State, FxBuildHasher>,
    /// By state, each once.
    pub successors: Vec<Box<[u32]>>,
}

fn too_many_states() -> Halt {
    let cause = format!("it is past a certificate's limit of {} states", grouped(MAX_STATES as u64));
    Halt::Failed(
        Error::new(cause)
            .fix("use fewer robots, a lower bound, or a smaller grid if there is one")
            .with_limit(Some(Limit::States)),
    )
}

/// Adds a state, unless it is there.
pub(super) fn number_within_limits(
    found: &mut IndexSet<State, FxBuildHasher>,
    state: &State,
    budget: &Budget,
) -> Result<u32, Halt> {
    let grows = found.len() == found.capacity();
    budget::admit(if grows { 3 * found.len() * size_of::<State>() } else { 1 << 10 })?;
    let (number, _) = found.insert_full(state.clone());
    match number {
        MAX_STATES.. => Err(too_many_states()),
        _ if number >= budget.max_states() => Err(Limit::States.into()),
        _ => Ok(number as u32),
    }
}

impl<'a> Exploration<'a> {
    pub fn of(system: &'a System, budget: &Budget) -> Result<Self, Halt> {
        let found = RwLock::new(IndexSet::<State, FxBuildHasher>::default());
        let read = || found.read().unwrap_or_else(PoisonError::into_inner);
        let numbering = |state: &State| {
            if let Some(number) = read().get_index_of(state) {
                return Ok(number as u32);
            }
            number_within_limits(&mut found.write().unwrap_or_else(PoisonError::into_inner), state, budget)
        };
        system.starts(&numbering, budget)?;

        let mut successors: Vec<Box<[u32]>> = Vec::new();
        while successors.len() < read().len() {
            let waiting = read()
                .iter()
                .enumerate()
                .skip(successors.len())
                .take(STATES_AT_ONCE)
                .map(|(number, state)| (number, state.clone()))
                .collect_vec();
            let waiting = waiting.iter().sorted_by_key(|(_, state)| state.layout).collect_vec();
            let states = waiting.iter().map(|(_, state)| state).collect_vec();
            let listed = system.map_steps(&states, &numbering, budget, |index, steps| {
                let next: Box<[u32]> = steps?.successors().map(|next| next.state).sorted_unstable().dedup().collect();
                Ok((waiting[index].0, next))
            })?;
            budget.reserve(&mut successors, listed.len())?;
            successors.extend(listed.into_iter().sorted_unstable_by_key(|(number, _)| *number).map(|(_, next)| next));
            budget.report("certificate", read().len());
        }
        Self::sorted(system, found.into_inner().unwrap_or_else(PoisonError::into_inner), successors, budget)
    }

    fn sorted(
        system: &'a System,
        found: IndexSet<State, FxBuildHasher>,
        successors: Vec<Box<[u32]>>,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        budget.check(4 * size_of::<State>() * found.len())?;
        let mut layouts: IndexSet<u32, FxBuildHasher> = found.iter().map(|state| state.layout).collect();
        layouts.sort_by_cached_key(|&number| system.layout(number));
        budget.check_time()?;

        let with_place =
            |(old, (state, next)): (usize, (State, _))| (layouts.get_index_of(&state.layout), state, old, next);
        let mut rows = found.into_iter().zip(successors).enumerate().map(with_place).collect_vec();
        rows.sort_unstable();
        budget.check_time()?;
        let mut renumbered = vec![0; rows.len()];
        rows.iter().zip(0..).for_each(|(&(_, _, old, _), new)| renumbered[old] = new);
        let (states, mut successors): (IndexSet<_, _>, Vec<_>) =
            rows.into_iter().map(|(_, state, _, next)| (state, next)).unzip();
        successors.iter_mut().flatten().for_each(|next| *next = renumbered[*next as usize]);
        Ok(Self { system, layouts, states, successors })
    }

    /// Lists the steps of these states again, since those of all would take too much memory.
    pub fn steps_of(&self, states: &[u32], budget: &Budget) -> Result<Vec<StepList>, Halt> {
        let numbering = |state: &State| {
            let number = self.states.get_index_of(state).ok_or_else(|| Error::new("a step has changed its mind"))?;
            Ok(number as u32)
        };
        let in_order = (0..states.len()).sorted_unstable_by_key(|&index| states[index]).collect_vec();
        let sorted = in_order.iter().map(|&index| &self.states[states[index] as usize]).collect_vec();
        let listed = self.system.map_steps(&sorted, &numbering, budget, |_, steps| steps)?;
        Ok(in_order
            .into_iter()
            .zip(listed)
            .sorted_unstable_by_key(|(index, _)| *index)
            .map(|(_, steps)| steps)
            .collect())
    }
}
