//! The one explorer: breadth first, a batch at a time, with starts fed in as it goes.
//!
//! Threads expand slices of a batch against read-only stores, then one thread stores what is new
//! in order. Batch sizes depend on counted work alone. So every number is the same on any threads.

use std::hint::black_box;
use std::iter::Peekable;

use super::expansion::Expansion;
use super::space::{Question, Rules, Space, map_slices};
use super::starts::{Start, StartStream, starts};
use super::store::{ABSENT, Keys, Lookup};
use super::{Budget, Halt, Limit};
use crate::model::Fairness;

/// The parent of a start.
pub(super) const ROOT: u32 = u32::MAX;
/// Work is counted in transitions. Geometry costs about this many of them for each move or start.
const GEOMETRY_COST: u64 = 6;
/// The work to aim for in one batch.
const BATCH_WORK: u64 = 1 << 18;
/// The work below which a slice is not worth a task of its own.
const TASK_WORK: u64 = 1 << 12;
/// Move tables are dropped when they outgrow both this and the rest of the graph's half.
const MIN_CACHE_BYTES: usize = 64 << 20;

/// For each expanded state, the successors that a loop could use: crashes are left out.
#[derive(Default)]
pub(super) struct Edges {
    ends: Vec<usize>,
    targets: Vec<u32>,
}

impl Edges {
    /// The number of expanded states.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Some of these may be unexpanded, or [`ABSENT`].
    #[inline]
    pub fn from(&self, state: u32) -> &[u32] {
        let state = state as usize;
        &self.targets[state.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[state]]
    }
}

pub(super) struct Explorer {
    pub space: Space,
    /// The state from which each was first reached, or [`ROOT`].
    pub parents: Vec<u32>,
    pub edges: Edges,
    pub expanded: usize,
    pub transitions: u64,
    pub work: u64,
    /// The states that are starts.
    pub roots: u64,
    /// The first state with a step that breaks the safety property.
    pub offender: Option<u32>,
    /// The limit for which some state or successor was passed over.
    pub obstacle: Option<Limit>,
    pub invents_points: bool,
    starts: Peekable<StartStream>,
    starts_fed: usize,
    batch: usize,
}

/// What one task found for a slice of states.
struct Harvest {
    lookup: Lookup,
    /// For each state, where its activations and its crashes end among the successors.
    ends: Vec<SuccessorEnds>,
    offender: Option<u32>,
    obstacle: Option<Limit>,
    invents_points: bool,
}

struct SuccessorEnds {
    activations: usize,
    all: usize,
}

impl Explorer {
    pub fn new(rules: Rules) -> Self {
        Self {
            starts: starts(&rules.model, rules.reductions).peekable(),
            space: Space::new(rules),
            parents: Vec::new(),
            edges: Edges::default(),
            expanded: 0,
            transitions: 0,
            work: 0,
            roots: 0,
            offender: None,
            obstacle: None,
            invents_points: false,
            starts_fed: 0,
            batch: 1,
        }
    }

    pub fn has_fed_every_start(&mut self) -> bool {
        self.starts.peek().is_none()
    }

    pub fn is_exhausted(&mut self) -> bool {
        self.expanded == self.space.states.len() && self.has_fed_every_start()
    }

    /// The states from a start to `state`.
    pub fn path_to(&self, state: u32) -> Vec<u32> {
        let parent = |&state: &u32| Some(self.parents[state as usize]).filter(|&parent| parent != ROOT);
        let mut path: Vec<u32> = std::iter::successors(Some(state), parent).collect();
        path.reverse();
        path
    }

    /// Expands one more batch.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Halt> {
        if self.work > TASK_WORK { budget.check(0) } else { budget.check_time() }?;
        let work_before = self.work;
        // Starts also get their turn when an infinite graph never lets the queue run low.
        if self.space.states.len() - self.expanded < self.batch || self.starts_fed * 64 < self.expanded {
            self.feed_starts(budget)?;
        }
        let batch: Vec<u32> = (self.expanded as u32..self.space.states.len() as u32).take(self.batch).collect();
        self.expand(&batch, budget)?;
        let work_for_each = (self.work - work_before) / batch.len().max(1) as u64;
        let ceiling = (self.work / 4).clamp(TASK_WORK, BATCH_WORK);
        self.batch = (ceiling / work_for_each.max(GEOMETRY_COST)).clamp(1, 4 * self.batch as u64) as usize;
        match self.obstacle {
            Some(Limit::States) if self.offender.is_none() => Err(Halt::Limit(Limit::States)),
            _ => Ok(()),
        }
    }

    fn feed_starts(&mut self, budget: &Budget) -> Result<(), Halt> {
        let starts: Vec<Start> = self.starts.by_ref().take((self.batch / 2).max(16)).collect();
        self.starts_fed += starts.len();
        self.work += starts.len() as u64 * GEOMETRY_COST;
        let space = &self.space;
        let packed = map_slices(&starts, 256, |slice| {
            let mut keys = Keys::of_any_width();
            let pack = |start: &Start| {
                let form = space.rules.pack_start(start.configuration(&space.rules.model), &mut keys);
                space.rules.start_state(ABSENT, &form.orders, form.run_starts).0
            };
            let states: Vec<_> = slice.iter().map(pack).collect();
            Ok((states, space.shapes.look_up(&keys)))
        })?;
        for (states, mut shapes) in packed {
            self.space.store_shapes(&mut shapes, budget)?;
            let mut keys = self.space.states.empty_batch();
            for (mut state, shape) in states.into_iter().zip(shapes.numbers) {
                state.shape = shape;
                keys.push_with(|words| self.space.rules.layout.pack(&state, words));
            }
            let mut lookup = self.space.states.look_up(&keys);
            self.store(&mut lookup, budget, |_| 0)?;
            for state in lookup.numbers.into_iter().filter(|&state| state != ABSENT) {
                self.roots += u64::from(std::mem::replace(&mut self.parents[state as usize], ROOT) != ROOT);
            }
        }
        Ok(())
    }

    fn store(
        &mut self,
        lookup: &mut Lookup,
        budget: &Budget,
        mut parent_of: impl FnMut(usize) -> u32,
    ) -> Result<(), Halt> {
        budget.reserve(&mut self.parents, lookup.numbers.len())?;
        if !self
            .space
            .states
            .complete(lookup, budget.max_states(), budget, |position| self.parents.push(parent_of(position)))?
        {
            self.obstacle = Some(Limit::States);
        }
        Ok(())
    }

    fn expand(&mut self, batch: &[u32], budget: &Budget) -> Result<(), Halt> {
        self.space.trim_cache(MIN_CACHE_BYTES.max(20 * self.space.states.len() + 2 * self.transitions as usize));
        let space = &self.space;
        let unbuilt = |slice: &[u32]| {
            let shapes = slice.iter().map(|&state| space.shape_of(state));
            Ok(shapes.filter(|&shape| space.cached_table(shape).is_none()).collect::<Vec<u32>>())
        };
        let mut shapes = map_slices(batch, 4096, unbuilt)?.concat();
        shapes.sort_unstable();
        shapes.dedup();
        self.work += self.space.build_tables(&shapes, budget)? as u64 * GEOMETRY_COST;

        let transitions_for_each = self.transitions / self.expanded.max(1) as u64 + 1;
        let space = &self.space;
        for harvest in map_slices(batch, (TASK_WORK / transitions_for_each).clamp(1, 1024) as usize, |slice| {
            harvest(space, slice, budget)
        })? {
            self.merge(harvest, budget)?;
        }
        Ok(())
    }

    fn merge(&mut self, mut harvest: Harvest, budget: &Budget) -> Result<(), Halt> {
        self.offender = self.offender.or(harvest.offender);
        self.obstacle = self.obstacle.or(harvest.obstacle);
        self.invents_points |= harvest.invents_points;
        let (first, mut offset) = (self.expanded, 0);
        self.store(&mut harvest.lookup, budget, |position| {
            while harvest.ends[offset].all <= position {
                offset += 1;
            }
            (first + offset) as u32
        })?;
        let successors = &harvest.lookup.numbers;
        if matches!(self.space.rules.question, Question::Liveness { .. }) {
            budget.reserve(&mut self.edges.targets, successors.len())?;
            budget.reserve(&mut self.edges.ends, harvest.ends.len())?;
            let mut begin = 0;
            for ends in &harvest.ends {
                self.edges.targets.extend_from_slice(&successors[begin..ends.activations]);
                self.edges.ends.push(self.edges.targets.len());
                begin = ends.all;
            }
        }
        self.expanded += harvest.ends.len();
        self.transitions += successors.len() as u64;
        self.work += (successors.len() + harvest.ends.len()) as u64;
        Ok(())
    }
}

fn harvest(space: &Space, states: &[u32], budget: &Budget) -> Result<Harvest, Halt> {
    let mut keys = space.states.empty_batch();
    let mut ends = Vec::with_capacity(states.len());
    let (mut offender, mut obstacle, mut invents_points) = (None, None, false);
    for window in states.chunks(32) {
        budget.check_time()?;
        // Overlaps the cache misses of the tables that are about to be read.
        let tables = || window.iter().filter_map(|&state| space.cached_table(space.shape_of(state)));
        black_box(tables().fold(0, |sum, table| sum ^ table.moves.len() as u32 ^ u32::from(table.run_starts)));
        black_box(
            tables().flat_map(|table| table.moves.iter().step_by(3).take(4)).fold(0, |sum, joint| sum ^ joint.shape),
        );
        for &number in window {
            let state = space.state(number);
            let table = space.table(state.shape, budget)?;
            let expansion = Expansion::new(space, &table, state);
            let mut activations = keys.len();
            invents_points |= table.invents_points;
            if !(space.rules.question.ends_at_goal() && expansion.is_goal()?) {
                obstacle = obstacle.or(table.obstacle);
                if table.obstacle.is_none() && list_successors(space, &expansion, budget, &mut keys, &mut activations)?
                {
                    offender = offender.or(Some(number));
                }
            }
            ends.push(SuccessorEnds { activations, all: keys.len() });
        }
    }
    Ok(Harvest { lookup: space.states.look_up(&keys), ends, offender, obstacle, invents_points })
}

/// Returns whether some step breaks the safety property.
#[inline]
fn list_successors(
    space: &Space,
    expansion: &Expansion<'_>,
    budget: &Budget,
    keys: &mut Keys,
    activations: &mut usize,
) -> Result<bool, Halt> {
    let rules = &space.rules;
    let mut list = |taken: &super::expansion::Transition<'_>| {
        keys.push_with(|words| rules.layout.pack(&taken.next, words));
        if !taken.active.is_empty() {
            *activations = keys.len();
        }
        if keys.len().is_multiple_of(1 << 15) {
            budget.check(keys.len() * 16 * (rules.layout.key_words() + 1))
        } else {
            Ok(())
        }
    };
    let Question::Liveness { fairness, .. } = rules.question else {
        let mut offends = false;
        expansion.with_offence_test(budget, |is_offence| {
            expansion.for_each_transition(true, |taken| {
                offends = offends || is_offence(taken)?;
                list(taken)
            })
        })?;
        return Ok(offends);
    };
    // Steps that change nothing matter here only if they alone make a fair loop. Larger
    // components get all their steps back when they are examined.
    let resting = expansion.table.restful & expansion.live;
    let with_rests = rules.model.scheduler.fairness() == Fairness::Free
        || fairness.is_met(resting, expansion.live, expansion.correct);
    expansion.for_each_transition(with_rests, list).map(|()| false)
}
