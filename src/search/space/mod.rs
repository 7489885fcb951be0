//! The kinds of state. Each says what its starts, transitions and goals are, and shares the rest.

pub mod combinations;
pub mod packing;
mod rules;
pub mod starts;
pub mod tags;

use std::cmp::Ordering;

pub use rules::{Probes, Question, Reductions, Rules};
pub use starts::{Start, StartStream};

use super::store::{Findings, Keys, SuccessorEnds, Successors};
use crate::budget::{Budget, Halt, Limit, Work, charge, charge_or_unwind, map_slices};
use crate::error::Error;
use crate::evidence::trace::Step;
use crate::geometry::{Number, Order, Point};
use crate::model::{Configuration, Moment, RobotSet, Scheduler};

/// Work is counted in transitions. Geometry costs about this many of them for each move or start.
pub const GEOMETRY_COST: u64 = 6;

/// The most transitions of one state, or moves of one shape.
pub const MAX_BRANCHING: usize = 1 << 21;
/// The most bits in a coordinate of a state that is expanded.
const MAX_COORDINATE_BITS: u64 = 1024;

pub fn is_too_precise(point: &Point) -> bool {
    point.x.bits().max(point.y.bits()) > MAX_COORDINATE_BITS
}

/// The usual order, for sorting millions of points, which takes seconds.
pub fn charged_order<T: Ord>(a: &T, b: &T) -> Ordering {
    charge_or_unwind(Work::units(1));
    a.cmp(b)
}

/// What the analyses need to know of a state. Its robots are sorted, and an index into them is a *slot*.
#[derive(Clone, Copy, Default)]
pub struct StateFacts {
    pub live: RobotSet,
    pub correct: RobotSet,
    /// The slots whose robot is interchangeable with the one before. Only the first of such twins act.
    pub twins: RobotSet,
    /// The asynchronous robots that are in the middle of a cycle.
    pub busy: RobotSet,
    pub is_goal: bool,
    /// Whether the property asks anything of this state.
    pub meets_premise: bool,
    /// Whether some robot heads for a point that is not occupied. If none ever does, the graph is finite.
    pub invents_points: bool,
    /// See [`Findings`].
    pub cuts_moves: bool,
    pub pauses_robots: bool,
    /// The limit that kept the transitions from being listed.
    pub obstacle: Option<Limit>,
}

/// The first slot of the group of twins that `slot` is in.
#[inline]
pub fn first_twin(twins: RobotSet, slot: usize) -> usize {
    (RobotSet::first(slot + 1) - twins).0.ilog2() as usize
}

/// The non-empty sets of the robots `among`, with the first ones of each group of twins.
#[inline]
pub fn active_sets(among: RobotSet, twins: RobotSet) -> impl Iterator<Item = RobotSet> {
    // This counts through the numbers of active robots in each group.
    let following = move |&active: &RobotSet| {
        let slot = (among - active).iter().next()?;
        Some((active - RobotSet::first(first_twin(twins, slot))) | RobotSet::only(slot))
    };
    std::iter::successors(following(&RobotSet::EMPTY), following)
}

/// Offers each set that a semi-synchronous scheduler allows, its bound aside. Of twins, the first are taken.
#[inline]
pub fn each_scheduled_set<E>(
    scheduler: Scheduler,
    live: RobotSet,
    twins: RobotSet,
    mut offer: impl FnMut(RobotSet) -> Result<(), E>,
) -> Result<(), E> {
    if scheduler.is_centralized() {
        return (live - twins).iter().try_for_each(|slot| offer(RobotSet::only(slot)));
    }
    if scheduler.is_synchronous() {
        return offer(live);
    }
    charge_or_unwind(Work::units(1 << (live - twins).len()));
    active_sets(live, twins).try_for_each(offer)
}

/// Where a transition stands among its state's: the adversary picks an action, the coins pick an
/// outcome, and the adversary picks one of the outcome's transitions. All count up from 0.
#[derive(Clone, Copy, Default)]
pub struct Branch {
    pub action: u32,
    pub outcome: u32,
    /// The position among all the state's transitions.
    pub ordinal: u32,
    /// That of the outcome.
    pub probability: f64,
}

pub struct Transition<'a> {
    pub branch: Branch,
    /// The key of the next state.
    pub next: &'a [u64],
    /// For each slot after the transition, the slot before it.
    pub order: Order,
    /// The robots that it serves, as fairness counts.
    pub active: RobotSet,
    pub is_crash: bool,
    /// Whether every robot is left as it was.
    pub is_idle: bool,
    /// Whether it breaks the search's safety property.
    pub offends: bool,
    /// Whether it narrows robots that are close for good. A loop through it shrinks, which the goal `close` accepts.
    pub comes_closer: bool,
}

/// The transitions of a state that activate so many `robots`, unless there are more than `most`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Excerpt {
    pub robots: usize,
    pub most: usize,
}

/// Why a walk through a state's transitions ends early.
pub enum Exit {
    Found,
    Halt(Halt),
}

impl From<Halt> for Exit {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

pub type Visitor<'a> = &'a mut dyn FnMut(&Transition<'_>) -> Result<(), Exit>;

/// The real steps of a transition, with robots numbered by slot, and the probability that the coins
/// fell as they did.
pub struct Taken {
    pub steps: Vec<Step>,
    pub probability: Number,
}

pub fn lost(what: &str) -> Halt {
    Error::internal(format!("cannot find {what} of a counterexample")).into()
}

/// A kind of state, packed into keys of one width. The provided methods are what the explorer calls;
/// a space overrides them only to be faster.
pub trait Space: Send + Sync {
    fn rules(&self) -> &Rules;

    fn key_words(&self) -> usize;

    fn starts(&self) -> StartStream {
        starts::starts(self.rules())
    }

    /// Appends the key of a start, and returns the robot in each of its slots.
    fn locate(&self, start: Configuration, key: &mut Vec<u64>, budget: &Budget) -> Result<Order, Halt>;

    /// Visits the state's transitions, crashes last. A goal has none if the question ends there.
    fn transitions(&self, state: &[u64], budget: &Budget, visit: Visitor<'_>) -> Result<StateFacts, Exit>;

    /// As [`transitions`](Self::transitions), but it may leave out those that are not in the excerpt, and number the
    /// rest anew. It may end with [`Limit::Branching`] as soon as it sees that they are too many.
    fn some_transitions(
        &self,
        state: &[u64],
        _: Excerpt,
        budget: &Budget,
        visit: Visitor<'_>,
    ) -> Result<StateFacts, Exit> {
        self.transitions(state, budget, visit)
    }

    /// The steps that transition `ordinal` stands for, from `real`: robots that `state` stands for, by slot.
    fn lift(&self, state: &[u64], ordinal: u32, real: &Moment, budget: &Budget) -> Result<Taken, Halt>;

    /// [`lift`](Self::lift) for each of these ordinals, which must rise.
    fn lift_all(&self, state: &[u64], ordinals: &[u32], real: &Moment, budget: &Budget) -> Result<Vec<Taken>, Halt> {
        ordinals.iter().map(|&ordinal| self.lift(state, ordinal, real, budget)).collect()
    }

    /// Some robots that the state stands for, by slot.
    fn example(&self, state: &[u64]) -> Moment;

    /// The keys of these starts, in order, in batches.
    fn pack_starts(&mut self, starts: &[Start], budget: &Budget) -> Result<Vec<Keys>, Halt> {
        map_slices(starts, 256, |slice| {
            let (mut keys, mut key) = (Keys::of_width(self.key_words()), Vec::new());
            for start in slice {
                key.clear();
                self.locate(start.configuration(self.rules()), &mut key, budget)?;
                keys.push(&key);
            }
            Ok(keys)
        })
    }

    /// Called before a batch is expanded, with the bytes that the graph takes. Returns the work that it did.
    fn prepare(&mut self, _batch: &Keys, _graph_bytes: usize, _: &Budget) -> Result<u64, Halt> {
        Ok(0)
    }

    /// Frees what can be computed again.
    fn drop_caches(&mut self) {}

    /// The bare successors of `states`, which are keys end to end, numbered from `first`.
    fn successors(&self, states: &[u64], first: u32, budget: &Budget) -> Result<Successors<Keys>, Halt> {
        let (mut keys, mut ends, mut findings) = (Keys::of_width(self.key_words()), Vec::new(), Findings::default());
        budget.check_time()?;
        for (state, number) in states.chunks(self.key_words()).zip(first..) {
            let (mut crashes, mut resting, mut offends) = (Vec::new(), RobotSet::EMPTY, false);
            let facts = self.each_transition(state, budget, &mut |taken| {
                charge(Work::units(4))?;
                keys.keep_room(budget)?;
                offends |= taken.offends;
                match () {
                    () if taken.is_crash => crashes.extend_from_slice(taken.next),
                    () if taken.is_idle && taken.next == state => resting = resting | taken.active,
                    () => keys.push(taken.next),
                }
                Ok(())
            })?;
            // Steps that change nothing matter here only if they alone make a fair loop.
            let resting = facts.live.iter().filter(|&slot| resting.contains(first_twin(facts.twins, slot))).collect();
            if self.rules().question.fairness().is_some_and(|rule| rule.is_met(resting, facts.live, facts.correct)) {
                keys.push(state);
            }
            let activations = keys.len();
            crashes.chunks(self.key_words()).for_each(|key| keys.push(key));
            ends.push(SuccessorEnds { activations, all: keys.len() });
            findings.add(Findings {
                offender: offends.then_some(number),
                obstacle: facts.obstacle,
                passed_over: facts.obstacle.is_some().into(),
                invents_points: facts.invents_points,
                cuts_moves: facts.cuts_moves,
                pauses_robots: facts.pauses_robots,
                met_premise: facts.meets_premise,
            });
        }
        Ok(Successors { keys, ends, findings })
    }

    /// [`transitions`](Self::transitions), for a walk that goes to the end.
    fn each_transition(
        &self,
        state: &[u64],
        budget: &Budget,
        visit: &mut dyn FnMut(&Transition<'_>) -> Result<(), Halt>,
    ) -> Result<StateFacts, Halt> {
        self.transitions(state, budget, &mut |taken| Ok(visit(taken)?)).map_err(|exit| match exit {
            Exit::Halt(halt) => halt,
            Exit::Found => Error::internal("a walk through transitions ended early").into(),
        })
    }
}
