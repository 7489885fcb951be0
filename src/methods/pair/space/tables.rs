//! Looks for a fair loop under a table of rules, many times a millisecond.
//!
//! It stores no graph and stops at the first fair loop, which makes counting tables nearly twice as fast as a
//! search by the explorer.

use fxhash::FxHashMap;

use super::events::{Adversary, State};
use super::line::Powers;
use crate::algorithms::{Rendezvous, Rule};
use crate::budget::{Work, charge_or_unwind};
use crate::model::{Configuration, Model, RobotSet, Sensing};
use crate::search::analysis::{ComponentSearch, Unfolding};

/// A successor that the search has yet to go to, and the robots that the step serves.
#[derive(Clone, Copy)]
struct Successor {
    key: u64,
    served: RobotSet,
}

/// What a search under a table with gaps came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loops {
    /// A fair loop avoids the goal, and needs no rule that is missing.
    Found,
    /// There is none, whatever fills the gaps: no robot ever comes to one.
    None,
    /// There is none yet, but a robot comes to a gap.
    Depends,
}

#[derive(Clone)]
pub struct LoopFinder {
    adversary: Adversary,
    sensing: Sensing,
    starts: Vec<State>,
    /// The order in which states were met.
    order: FxHashMap<u64, u32>,
    /// Those of all states on the search's path, the last state's on top.
    successors: Vec<Successor>,
    search: ComponentSearch<usize, RobotSet>,
}

/// The states off the goal under one table.
struct UnderTable<'a> {
    adversary: &'a Adversary,
    sensing: Sensing,
    table: &'a [Option<Rule>],
    order: &'a mut FxHashMap<u64, u32>,
    successors: &'a mut Vec<Successor>,
    /// Whether a robot has come to a gap.
    meets_gap: bool,
}

struct FairLoop;

/// The hash table looks at low bits, and those of a key depend on one robot alone.
#[inline]
fn scrambled(key: u64) -> u64 {
    key.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32)
}

impl LoopFinder {
    pub fn new(model: &Model, powers: Powers, starts: &[Configuration]) -> Self {
        Self {
            adversary: Adversary::new(model, powers),
            sensing: model.sensing,
            starts: starts.iter().map(State::of_start).collect(),
            order: FxHashMap::default(),
            successors: Vec::new(),
            search: ComponentSearch::default(),
        }
    }

    /// Robots look only where the table has a rule.
    pub fn search(&mut self, table: &[Option<Rule>]) -> Loops {
        let Self { adversary, sensing, starts, order, successors, search } = self;
        order.clear();
        successors.clear();
        search.clear();
        let mut graph = UnderTable { adversary, sensing: *sensing, table, order, successors, meets_gap: false };
        for start in starts.iter().rev().filter(|start| !adversary.is_goal(start)) {
            if let Err(FairLoop) = search.run_from(start.pack(), &mut graph) {
                return Loops::Found;
            }
        }
        if graph.meets_gap { Loops::Depends } else { Loops::None }
    }

    /// Whether the last search went through this state, or had no need to.
    pub fn has_covered(&self, key: u64) -> bool {
        self.order.contains_key(&scrambled(key)) || self.adversary.is_goal(&State::unpack(key))
    }
}

impl Unfolding for UnderTable<'_> {
    type Node = u64;
    /// The robots that are served.
    type Marks = RobotSet;
    /// Where a state's successors begin.
    type Steps = usize;
    type Stop = FairLoop;

    #[inline]
    fn number(&mut self, key: u64) -> u32 {
        let fresh = self.order.len() as u32;
        *self.order.entry(scrambled(key)).or_insert(fresh)
    }

    fn steps_from(&mut self, key: u64) -> Result<usize, FairLoop> {
        charge_or_unwind(Work::units(16));
        let Self { adversary, sensing, table, ref mut successors, .. } = *self;
        let (state, begin) = (State::unpack(key), successors.len());
        let mut add = |after: State, served| {
            if !adversary.is_goal(&after) {
                successors.push(Successor { key: after.pack(), served });
            }
        };
        let (together, mut meets_gap) = (adversary.node(&state).placement.is_together(), false);
        adversary.each_event(&state, |_, after| add(after, RobotSet::EMPTY));
        adversary.each_look(&state, |look| {
            let rule = |robot: usize| {
                let (own, seen) = (state.robots[robot].color, look.saw[robot]);
                let listed = || table[Rendezvous::position(sensing, table.len(), own, seen, together)];
                if look.active.contains(robot) { listed() } else { Some(Rule::default()) }
            };
            if let (Some(first), Some(second)) = (rule(0), rule(1)) {
                let served = adversary.served(&state, &look);
                adversary.after_look(&state, look.active, [first, second], |after, _| add(after, served));
            } else {
                meets_gap = true;
            }
        });
        self.meets_gap |= meets_gap;
        Ok(begin)
    }

    #[inline]
    fn next_step(&mut self, begin: &mut usize) -> Option<(u64, RobotSet)> {
        let is_left = self.successors.len() > *begin;
        self.successors.pop_if(|_| is_left).map(|Successor { key, served }| (key, served))
    }

    #[inline]
    fn on_cycle(&mut self, key: u64, served: RobotSet) -> Result<(), FairLoop> {
        let live = State::unpack(key).live();
        if self.adversary.scheduler.fairness().is_met(served, live, live) { Err(FairLoop) } else { Ok(()) }
    }
}
