//! Looks for a fair loop under a table of rules, many times a millisecond.
//!
//! The engine's search for components needs the whole graph first. This one stops at the first fair loop, which
//! makes counting tables nearly twice as fast.

use fxhash::FxHashMap;

use super::events::{Adversary, State};
use super::line::Powers;
use crate::algorithms::{Rendezvous, Rule};
use crate::budget::{Work, charge_or_unwind};
use crate::model::{Configuration, Model, RobotSet, Sensing};

/// A successor that the search has yet to go to, and the robots that the step serves.
#[derive(Clone, Copy)]
struct Successor {
    key: u64,
    served: RobotSet,
}

/// The first state of a set that is known to be strongly connected.
#[derive(Clone, Copy)]
struct Root {
    number: u32,
    /// The robots that are served inside the set, and on the step into it.
    inside: RobotSet,
    entering: RobotSet,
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
    /// The order in which states were met, from 1.
    order: FxHashMap<u64, u32>,
    /// For each state in that order, whether its component is complete.
    is_finished: Vec<bool>,
    unfinished: Vec<u32>,
    roots: Vec<Root>,
    /// Each state on the path, with where its successors begin.
    path: Vec<(u32, usize)>,
    successors: Vec<Successor>,
}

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
            is_finished: Vec::new(),
            unfinished: Vec::new(),
            roots: Vec::new(),
            path: Vec::new(),
            successors: Vec::new(),
        }
    }

    /// Robots look only where the table has a rule. This is Couvreur's algorithm, which merges strongly connected
    /// sets as it goes: O(states + edges).
    pub fn search(&mut self, table: &[Option<Rule>]) -> Loops {
        let mut without_loop = Loops::None;
        self.order.clear();
        self.is_finished.clear();
        self.unfinished.clear();
        self.roots.clear();
        self.path.clear();
        self.successors.clear();
        let starts = self.starts.iter().filter(|start| !self.adversary.is_goal(start));
        self.successors.extend(starts.map(|start| Successor { key: start.pack(), served: RobotSet::EMPTY }));
        loop {
            while let Some(&(number, _)) = self.path.last().filter(|(_, begin)| *begin == self.successors.len()) {
                self.leave(number);
            }
            let Some(Successor { key, served }) = self.successors.pop() else { return without_loop };
            let fresh = self.is_finished.len() as u32 + 1;
            let number = *self.order.entry(scrambled(key)).or_insert(fresh);
            if number == fresh {
                if self.enter(State::unpack(key), number, served, table) {
                    without_loop = Loops::Depends;
                }
            } else if !self.is_finished[number as usize - 1] {
                let (inside, live) = (self.merge(number, served), State::unpack(key).live());
                if self.adversary.scheduler.fairness().is_met(inside, live, live) {
                    return Loops::Found;
                }
            }
        }
    }

    /// Whether the last search went through this state, or had no need to.
    pub fn has_covered(&self, key: u64) -> bool {
        self.order.contains_key(&scrambled(key)) || self.adversary.is_goal(&State::unpack(key))
    }

    /// Returns whether a robot comes to a gap.
    fn enter(&mut self, state: State, number: u32, entering: RobotSet, table: &[Option<Rule>]) -> bool {
        charge_or_unwind(Work::units(16));
        self.is_finished.push(false);
        self.unfinished.push(number);
        self.roots.push(Root { number, inside: RobotSet::EMPTY, entering });
        self.path.push((number, self.successors.len()));
        let Self { adversary, sensing, successors, .. } = self;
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
                let listed = || table[Rendezvous::position(*sensing, table.len(), own, seen, together)];
                if look.active.contains(robot) { listed() } else { Some(Rule::default()) }
            };
            if let (Some(first), Some(second)) = (rule(0), rule(1)) {
                let served = adversary.served(&state, &look);
                adversary.after_look(&state, look.active, [first, second], |after, _| add(after, served));
            } else {
                meets_gap = true;
            }
        });
        meets_gap
    }

    /// Takes a step back to state `number`. Returns the robots that are served in the set that this closes.
    fn merge(&mut self, number: u32, mut served: RobotSet) -> RobotSet {
        while let Some(root) = self.roots.pop() {
            served = served | root.inside;
            if root.number <= number {
                self.roots.push(Root { inside: served, ..root });
                break;
            }
            served = served | root.entering;
        }
        served
    }

    fn leave(&mut self, number: u32) {
        self.path.pop();
        if self.roots.pop_if(|root| root.number == number).is_some() {
            while let Some(member) = self.unfinished.pop_if(|member| *member >= number) {
                self.is_finished[member as usize - 1] = true;
            }
        }
    }
}
