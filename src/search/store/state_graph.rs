//! The states found so far, how each was reached, and where each leads.

use super::{ABSENT, Keys, Lookup, Store, prefetch};
use crate::budget::{Budget, Halt, Limit};

/// The parent of a start.
const ROOT: u32 = u32::MAX;

/// For each expanded state that is not sealed, the successors that a loop could use: crashes and
/// sealed states are left out. States are counted from `first` here.
#[derive(Default)]
pub struct Edges {
    /// The number of sealed states. They lead only to one another, and have no violation.
    pub first: u32,
    ends: Vec<usize>,
    targets: Vec<u32>,
}

impl Edges {
    /// The number of expanded states that are not sealed.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Forgets every edge. All states must be expanded, and their components judged.
    pub fn seal(&mut self) {
        self.first += self.ends.len() as u32;
        self.ends.clear();
        self.targets.clear();
    }

    /// Some of these may be unexpanded, or not stored at all.
    #[inline]
    pub fn from(&self, state: u32) -> &[u32] {
        let state = state as usize;
        &self.targets[state.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[state]]
    }

    #[inline]
    pub fn prefetch(&self, state: u32) {
        prefetch(self.ends.get(state as usize));
    }
}

/// Where a state's activations, and then its crashes, end in a list of successors.
pub struct SuccessorEnds {
    pub activations: usize,
    pub all: usize,
}

/// What expanding some states turned up besides their successors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Findings {
    /// The first state with a step that breaks the safety property.
    pub offender: Option<u32>,
    /// The limit for which some state or successor was passed over.
    pub obstacle: Option<Limit>,
    /// The states that were passed over.
    pub passed_over: usize,
    pub invents_points: bool,
    /// Whether the adversary could cut some move short, and whether it could have some robot pause on its way.
    pub cuts_moves: bool,
    pub pauses_robots: bool,
    /// Whether the property asked anything of some state.
    pub met_premise: bool,
}

impl Findings {
    /// Takes in the findings of later states.
    pub fn add(&mut self, later: Self) {
        self.offender = self.offender.or(later.offender);
        self.obstacle = self.obstacle.or(later.obstacle);
        self.passed_over += later.passed_over;
        self.invents_points |= later.invents_points;
        self.cuts_moves |= later.cuts_moves;
        self.pauses_robots |= later.pauses_robots;
        self.met_premise |= later.met_premise;
    }
}

/// The successors of a run of states, as keys or looked up.
pub struct Successors<K> {
    pub keys: K,
    pub ends: Vec<SuccessorEnds>,
    pub findings: Findings,
}

pub struct StateGraph {
    pub states: Store,
    /// The state from which each was first reached, or [`ROOT`].
    parents: Vec<u32>,
    /// Kept only by a search for loops.
    pub edges: Edges,
    keeps_edges: bool,
    pub expanded: usize,
    pub transitions: u64,
    pub starts: u64,
    pub findings: Findings,
}

impl StateGraph {
    pub fn new(key_words: usize, keeps_edges: bool) -> Self {
        let (states, edges) = (Store::new(Keys::of_width(key_words)), Edges::default());
        Self {
            states,
            parents: Vec::new(),
            edges,
            keeps_edges,
            expanded: 0,
            transitions: 0,
            starts: 0,
            findings: Findings::default(),
        }
    }

    pub fn is_start(&self, state: usize) -> bool {
        self.parents[state] == ROOT
    }

    /// The states from a start to `state`.
    pub fn path_to(&self, state: u32) -> Vec<u32> {
        let parent = |&state: &u32| Some(self.parents[state as usize]).filter(|&parent| parent != ROOT);
        let mut path: Vec<u32> = std::iter::successors(Some(state), parent).collect();
        path.reverse();
        path
    }

    /// A state that was first reached from another still counts as a start.
    pub fn add_starts(&mut self, mut starts: Lookup, budget: &Budget) -> Result<(), Halt> {
        self.store(&mut starts, budget, |_| 0)?;
        starts.numbers.iter().for_each(|&state| prefetch(self.parents.get(state as usize)));
        for state in starts.numbers.into_iter().filter(|&state| state != ABSENT) {
            self.starts += u64::from(std::mem::replace(&mut self.parents[state as usize], ROOT) != ROOT);
        }
        Ok(())
    }

    /// Records the successors of the next unexpanded states.
    pub fn add_successors(&mut self, listed: Successors<Lookup>, budget: &Budget) -> Result<(), Halt> {
        let Successors { keys: mut successors, ends, findings } = listed;
        self.findings.add(findings);
        let (first, mut offset) = (self.expanded, 0);
        self.store(&mut successors, budget, |position| {
            while ends[offset].all <= position {
                offset += 1;
            }
            (first + offset) as u32
        })?;
        if self.keeps_edges {
            budget.reserve(&mut self.edges.targets, successors.numbers.len())?;
            budget.reserve(&mut self.edges.ends, ends.len())?;
            let mut begin = 0;
            for ends in &ends {
                let unsealed = successors.numbers[begin..ends.activations]
                    .iter()
                    .filter_map(|next| next.checked_sub(self.edges.first));
                self.edges.targets.extend(unsealed);
                self.edges.ends.push(self.edges.targets.len());
                begin = ends.all;
            }
        }
        self.expanded += ends.len();
        self.transitions += successors.numbers.len() as u64;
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
            .states
            .complete(lookup, budget.max_states(), budget, |position| self.parents.push(parent_of(position)))?
        {
            self.findings.obstacle = Some(Limit::States);
        }
        Ok(())
    }
}
