//! The one explorer: breadth first, a batch at a time, with starts fed in as it goes.
//!
//! Threads list a batch's successors and look them up in the read-only store. One thread then
//! stores the new ones in order, while the others list the next batch. Batch sizes depend on
//! counted work alone, so every number is the same on any threads.

use std::iter::Peekable;
use std::ops::Range;

use rayon::prelude::*;

use super::space::{GEOMETRY_COST, Space, Start, StartStream};
use super::store::{Findings, Lookup, StateGraph, Successors};
use crate::budget::{Budget, Halt, Limit, lifted, map_slices};

/// The work to aim for in one batch.
const BATCH_WORK: u64 = 1 << 19;
/// The work below which a slice is not worth a task of its own.
const TASK_WORK: u64 = 1 << 12;
/// The fewest and the most states between two attempts to seal what has been explored.
const MIN_SEGMENT: usize = 1 << 10;
const MAX_SEGMENT: usize = 1 << 21;
/// The way to a failure is the shortest of all only if the starts come first.
const STARTS_AT_ONCE: usize = 1 << 15;

pub struct Explorer {
    pub space: Box<dyn Space>,
    pub graph: StateGraph,
    pub work: u64,
    /// The last batch's successors, looked up but not yet stored.
    pending: Vec<Successors<Lookup>>,
    /// The states that are expanded or pending.
    claimed: usize,
    starts: Peekable<StartStream>,
    /// The starts to feed next, listed while other threads were busy.
    upcoming: Vec<Start>,
    starts_fed: usize,
    batch: usize,
}

impl Explorer {
    pub fn with_space(space: Box<dyn Space>) -> Self {
        let keeps_edges = space.rules().question.fairness().is_some();
        Self {
            starts: space.starts().peekable(),
            graph: StateGraph::new(space.key_words(), keeps_edges),
            space,
            work: 0,
            pending: Vec::new(),
            claimed: 0,
            upcoming: Vec::new(),
            starts_fed: 0,
            batch: 1,
        }
    }

    pub fn has_fed_every_start(&mut self) -> bool {
        self.upcoming.is_empty() && self.starts.peek().is_none()
    }

    pub fn is_exhausted(&mut self) -> bool {
        self.graph.expanded == self.graph.states.len() && self.has_fed_every_start()
    }

    /// Whether starts are held back, so that the queue can run dry and the states be sealed. That
    /// may never happen, so it is tried only while the unsealed part doubles, every other time.
    fn is_draining(&self) -> bool {
        let edges = &self.graph.edges;
        (edges.len() / (edges.first as usize).clamp(MIN_SEGMENT, MAX_SEGMENT))
            .checked_ilog2()
            .is_some_and(|doublings| doublings % 2 == 0)
    }

    /// Whether the queue has run dry, so that the states so far lead only to one another.
    pub fn is_drained(&self) -> bool {
        self.graph.expanded == self.graph.states.len() && self.is_draining()
    }

    pub fn key(&self, state: u32) -> &[u64] {
        self.graph.states.key(state)
    }

    /// Expands one more batch.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Halt> {
        if self.work > TASK_WORK { budget.check(0) } else { budget.check_time() }?;
        budget.enforce(|| self.feed_and_expand(budget))
    }

    fn feed_and_expand(&mut self, budget: &Budget) -> Result<(), Halt> {
        let work_before = self.work;
        // Starts also get their turn when an infinite graph never lets the queue run low.
        let wants_starts = self.graph.states.len() - self.claimed < self.batch || self.starts_fed * 64 < self.claimed;
        let seeks_failure = self.space.rules().question.seeks_failure();
        if wants_starts && !self.is_draining() {
            self.feed_starts(if seeks_failure { STARTS_AT_ONCE } else { self.batch }, budget)?;
        }
        let (first, size) = (self.claimed, self.batch.min(self.graph.states.len() - self.claimed));
        match self.expand(size, budget) {
            Err(Halt::Failed(error)) if seeks_failure && error.is_of_script() => {
                self.graph.findings.offender = Some(self.first_failure(first..first + size, budget)?.ok_or(error)?);
            }
            expanded => expanded?,
        }
        let work_for_each = (self.work - work_before) / size.max(1) as u64;
        let ceiling = (self.work / 8).clamp(TASK_WORK, BATCH_WORK);
        self.batch = (ceiling / work_for_each.max(GEOMETRY_COST)).clamp(1, 4 * self.batch as u64) as usize;
        match self.graph.findings {
            Findings { obstacle: Some(Limit::States), offender: None, .. } => Err(Halt::Limit(Limit::States)),
            _ => Ok(()),
        }
    }

    /// The first of these states on which the script fails.
    fn first_failure(&mut self, states: Range<usize>, budget: &Budget) -> Result<Option<u32>, Halt> {
        for state in states {
            let alone = self.graph.states.copy_of(state..state + 1);
            let prepared = self.space.prepare(&alone, 0, budget);
            match prepared.and_then(|_| self.space.successors(alone.words(0..1), state as u32, budget)) {
                Err(Halt::Failed(error)) if error.is_of_script() => return Ok(Some(state as u32)),
                listed => listed?,
            };
        }
        Ok(None)
    }

    fn feed_starts(&mut self, batch: usize, budget: &Budget) -> Result<(), Halt> {
        top_up(&mut self.upcoming, &mut self.starts, batch);
        let starts = std::mem::take(&mut self.upcoming);
        self.starts_fed += starts.len();
        self.work += starts.len() as u64 * GEOMETRY_COST;
        let packed = self.space.pack_starts(&starts, budget)?;
        let lookups = map_slices(&packed, 1, |slice| Ok(self.graph.states.look_up(&slice[0])))?;
        lookups.into_iter().try_for_each(|lookup| self.graph.add_starts(lookup, budget))
    }

    fn expand(&mut self, size: usize, budget: &Budget) -> Result<(), Halt> {
        let Self { space, graph, upcoming, starts, .. } = self;
        let numbers: Vec<u32> = (self.claimed as u32..).take(size).collect();
        let (first, batch) = (self.claimed, graph.states.copy_of(self.claimed..self.claimed + size));
        self.claimed += size;
        let graph_bytes = 40 * graph.states.len() + 4 * graph.transitions as usize;
        let transitions_for_each = graph.transitions / graph.expanded.max(1) as u64 + 1;
        let slice_size = (TASK_WORK / transitions_for_each).clamp(1, 1024) as usize;

        let pending = std::mem::take(&mut self.pending);
        let is_small = size <= slice_size && pending.len() <= 1;
        let store = || {
            top_up(upcoming, starts, size);
            pending.into_iter().try_for_each(|listed| graph.add_successors(listed, budget))
        };
        let mut list = || {
            let work = space.prepare(&batch, graph_bytes, budget)?;
            let successors = |slice: &[u32]| {
                let offset = slice[0] as usize - first;
                space.successors(batch.words(offset..offset + slice.len()), slice[0], budget)
            };
            Ok::<_, Halt>((work, map_slices(&numbers, slice_size, successors)?))
        };
        let (stored, listed) = if is_small {
            (store(), list())
        } else {
            lifted(|| rayon::join(|| budget.enforce(store), || budget.enforce(list)))
        };
        let (work, lists) = stored.and(listed)?;
        self.work += work + (size + lists.iter().map(|listed| listed.keys.len()).sum::<usize>()) as u64;

        let look_up = |Successors { keys, ends, findings }| {
            Ok::<_, Halt>(Successors { keys: graph.states.look_up_within(&keys, budget)?, ends, findings })
        };
        if is_small {
            let lists: Vec<Successors<Lookup>> = lists.into_iter().map(look_up).collect::<Result<_, _>>()?;
            return lists.into_iter().try_for_each(|listed| graph.add_successors(listed, budget));
        }
        self.pending = lifted(|| lists.into_par_iter().with_max_len(1).map(look_up).collect::<Result<_, _>>())?;
        Ok(())
    }
}

/// Lists enough starts to go with a batch of this size.
fn top_up(upcoming: &mut Vec<Start>, starts: &mut Peekable<StartStream>, batch: usize) {
    upcoming.extend(starts.take((batch / 2).max(16).saturating_sub(upcoming.len())));
}
