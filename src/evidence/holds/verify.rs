//! Checks one saved proof against its problem.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use fxhash::FxHashMap;
use itertools::Itertools;

use super::format::{Basis, Claim, Entry, Extent, Heading, MAX_STATES, ProofKind, SavedProof};
use super::ranks::{Excuse, Footing};
use super::state::State;
use super::step_list::{Outcome, StepList, Successor};
use super::system::System;
use super::towers::stays_gathered_when_blind;
use crate::budget::{self, Budget, Halt};
use crate::error::{Error, Result};
use crate::geometry::Number;
use crate::model::{Condition, Model, Property, RobotSet};
use crate::text::grouped;

/// A `holds`, or an upper bound on the worst steps or epochs, whose certificate the checker has accepted.
#[derive(Clone, Debug)]
pub struct Proved {
    pub(crate) claim: Claim,
    pub(crate) basis: Basis,
    /// Whether liveness has no state off the goal, or closure none at it.
    pub(crate) is_vacuous: bool,
    /// Whether some step can go more than one way by luck.
    pub(crate) has_coins: bool,
    is_for_the_plane: bool,
    states: usize,
    upper_bound: Option<Number>,
}

impl Proved {
    /// The property that holds, unless this is an upper bound.
    pub fn property(&self) -> Option<&Property> {
        if let Claim::Holds(property) = &self.claim { Some(property) } else { None }
    }

    /// Whether it is a theorem about the plane. If not, it covers the problem's grid.
    pub fn is_for_the_plane(&self) -> bool {
        self.is_for_the_plane
    }

    /// The number of states in the certificate.
    pub fn states(&self) -> usize {
        self.states
    }

    /// The most (expected) steps or epochs, if that is what it shows.
    pub fn upper_bound(&self) -> Option<&Number> {
        self.upper_bound.as_ref()
    }

    /// The model's algorithm must not have been run yet, since what it reads here decides a proof for the plane.
    pub(crate) fn verify(
        model: &Model,
        property_named: impl Fn(&str) -> Result<Property>,
        saved: &SavedProof,
        budget: &Budget,
    ) -> Result<Self> {
        let (claim, model) = match &saved.claim {
            Heading::Holds { scope: Extent::Grid, .. } if model.in_plane => {
                return Err(rejected("the problem has no grid"));
            }
            Heading::Holds { property, scope: Extent::Grid } => {
                (Claim::Holds(property_named(property)?), model.clone())
            }
            Heading::Holds { property, scope: Extent::Plane } => {
                (Claim::Holds(property_named(property)?), model.in_the_plane())
            }
            Heading::UpperBound { worst } => (Claim::UpperBound(*worst), model.clone()),
        };
        let system = System::new(&model, claim, saved.basis).map_err(|error| rejected(error.cause()))?;
        let checker = budget.enforce(|| Checker::new(&system, saved))?;
        let starts = budget.enforce(|| checker.check(budget)).map_err(|halt| match halt {
            Halt::Outgrown => rejected("a step widens a configuration that it takes to be small"),
            Halt::Limit(limit) => limit.into(),
            Halt::Failed(error) => error,
        })?;
        // A blind run covers every frame. Other runs are in a few frames, which must stand for all in the plane.
        let runs_blind = match saved.basis.method {
            ProofKind::TowerPatterns | ProofKind::TowerDistances => true,
            ProofKind::GatheredRobotsStay => stays_gathered_when_blind(&model),
            ProofKind::Configurations | ProofKind::Pair => false,
        };
        let doubts = if model.in_plane && !runs_blind { model.doubts() } else { Vec::new() };
        if !doubts.is_empty() {
            return Err(rejected(doubts.join(" ")));
        }

        let highest = starts.iter().filter_map(|&start| saved.states[start].value).max();
        let upper_bound = highest.zip(saved.unit).map(|(highest, unit)| Number::reduced(highest.into(), unit.into()));
        let (goals, has_coins) = (checker.goals.into_inner(), checker.has_coins.into_inner());
        let is_vacuous = match system.claim.safety() {
            Some(property) => goals == 0 && matches!(property.0, Condition::Closure),
            None => goals == saved.states.len(),
        };
        let (claim, states) = (system.claim.clone(), saved.states.len());
        Ok(Self {
            claim,
            basis: saved.basis,
            is_vacuous,
            has_coins,
            is_for_the_plane: model.in_plane,
            states,
            upper_bound,
        })
    }
}

impl System {
    /// For a method that has made the proof itself. Unlike a replay, it takes the algorithm's answers as they are known.
    pub fn confirm(&self, saved: &SavedProof, budget: &Budget) -> Result<(), Halt> {
        Checker::new(self, saved)?.check(budget).map(drop)
    }
}

pub(super) fn rejected(cause: impl Into<String>) -> Error {
    Error::new(cause).fix("the certificate does not prove its problem; save it again from a new run")
}

struct Checker<'a> {
    system: &'a System,
    entries: &'a [Entry],
    unit: u64,
    numbers: FxHashMap<&'a State, u32>,
    footings: Vec<Footing>,
    is_reached: Vec<AtomicBool>,
    /// How many states are at the goal.
    goals: AtomicUsize,
    has_coins: AtomicBool,
}

impl<'a> Checker<'a> {
    fn new(system: &'a System, saved: &'a SavedProof) -> Result<Self> {
        let entries = &saved.states[..];
        if entries.len() > MAX_STATES {
            return Err(rejected(format!("it is past the limit of {} states", grouped(MAX_STATES as u64))));
        }
        budget::admit(64 * entries.len() + 256 * saved.layouts.len())?;
        for (layout, number) in saved.layouts.iter().zip(0..) {
            if system.number_of(layout.clone()) != number {
                return Err(rejected(format!("layout {number} is listed twice")));
            }
        }
        let follows_distances = system.basis.method == ProofKind::TowerDistances;
        let is_plain = |entry: &Entry| entry.stages.is_empty() && entry.pairs.is_empty();
        if !entries.iter().map(|entry| entry.stages.len()).all_equal()
            || !(follows_distances || entries.iter().all(is_plain))
        {
            return Err(rejected(
                "stages and pairs are for proofs that follow distances, and all states need equally many stages",
            ));
        }
        // A state that is listed twice is reached only once, which is found at the end.
        let numbers = entries.iter().map(|entry| &entry.state).zip(0..).collect();
        let footing = |entry: &Entry| {
            let named = |robots: &Vec<u8>| {
                (0..system.model.robots).filter(|&robot| robots.contains(&(robot as u8 + 1))).collect()
            };
            let waiting: RobotSet = entry.waiting.as_ref().map_or(entry.state.live(), named);
            Footing { rank: entry.rank.unwrap_or(0), excuse: Excuse { waiting, keeps_goal: entry.keeps_goal } }
        };
        let (footings, is_reached) = entries.iter().map(|entry| (footing(entry), AtomicBool::new(false))).unzip();
        Ok(Self {
            system,
            entries,
            unit: saved.unit.unwrap_or(0),
            numbers,
            footings,
            is_reached,
            goals: AtomicUsize::new(0),
            has_coins: AtomicBool::new(false),
        })
    }

    /// Works outwards from the starts, so that it never runs on a state that a file has made up. Returns the starts.
    fn check(&self, budget: &Budget) -> Result<Vec<usize>, Halt> {
        let mark = |number: u32| {
            !self.is_reached[number as usize].load(Relaxed) && !self.is_reached[number as usize].swap(true, Relaxed)
        };
        let mark_start = |state: &State| self.number_of(state, "a start").inspect(|&number| _ = mark(number));
        self.system.starts(&mark_start, budget)?;
        let starts: Vec<usize> =
            (0..self.entries.len()).filter(|&state| self.is_reached[state].load(Relaxed)).collect();
        if starts.is_empty() {
            return Err(rejected("the problem has no start").into());
        }

        let mut frontier = starts.clone();
        while !frontier.is_empty() {
            let states: Vec<&State> = frontier.iter().map(|&state| &self.entries[state].state).collect();
            let numbering = |state: &State| self.number_of(state, "a successor");
            let found = self.system.map_steps(&states, &numbering, budget, |index, steps| {
                let checked = steps.and_then(|steps| {
                    let next: Vec<u32> = steps.successors().map(|successor| successor.state).collect();
                    Ok(self.check_state(frontier[index], steps).map(|()| next)?)
                });
                let next = checked.map_err(|halt| self.blame(frontier[index], halt))?;
                Ok(next.into_iter().filter(|&state| mark(state)).collect::<Vec<_>>())
            })?;
            frontier = found.into_iter().flatten().map(|state| state as usize).collect();
            frontier.sort_unstable();
        }
        match self.is_reached.iter().position(|is_reached| !is_reached.load(Relaxed)) {
            Some(state) => Err(self.blame(state, rejected("no execution reaches it").into())),
            None => Ok(starts),
        }
    }

    fn number_of(&self, state: &State, what: &str) -> Result<u32, Halt> {
        let missing = || {
            let (robots, layout) = (serde_json::json!(state), serde_json::json!(self.system.layout(state.layout)));
            rejected(format!("{what} is not listed")).note(format!("it is {robots}, on the layout {layout}")).into()
        };
        self.numbers.get(state).copied().ok_or_else(missing)
    }

    fn blame(&self, state: usize, halt: Halt) -> Halt {
        match halt {
            Halt::Failed(error) => error.prefixed(format_args!("state {}", state + 1)).into(),
            halt => halt,
        }
    }

    /// Listing the steps has already shown that they lead to listed states.
    fn check_state(&self, state: usize, mut steps: StepList) -> Result<()> {
        self.goals.fetch_add(steps.is_goal.into(), Relaxed);
        if steps.has_coins() {
            self.has_coins.store(true, Relaxed);
        }
        if steps.offence().is_some() {
            return Err(self.system.claim.broken());
        }
        let entry = &self.entries[state];
        match (&self.system.claim, entry.rank, entry.value) {
            (claim, None, None) if claim.safety().is_some() => Ok(()),
            (Claim::Holds(property), Some(rank), None) if property.is_liveness() => {
                self.system.pass_stages(self.entries, state, &mut steps)?;
                if entry.pairs.is_empty() {
                    self.check_rank(state, rank, &steps)
                } else {
                    self.system.check_pairs(self.entries, state, rank, &steps)
                }
            }
            (Claim::UpperBound(_), None, Some(value)) if self.unit > 0 => self.check_value(value, &steps),
            _ => Err(rejected("liveness needs a rank, a bound needs a value and a unit, and safety needs neither")),
        }
    }

    fn check_rank(&self, state: usize, rank: u32, steps: &StepList) -> Result<()> {
        let excuse = self.footings[state].excuse;
        let passes_at = |rank: u32| {
            let footing_of = |next: &Successor| {
                if next.state as usize == state { Footing { rank, excuse } } else { self.footings[next.state as usize] }
            };
            self.system.excuse_left(steps, rank, &footing_of) & excuse == excuse
        };
        if !self.system.accepts(excuse, steps) {
            Err(rejected("the robots that it lets wait do not make an execution unfair"))
        } else if !passes_at(rank) {
            Err(rejected(format!("a step from it neither lowers its rank of {rank} nor keeps its excuse")))
        } else if rank > 0 && passes_at(rank - 1) {
            // The proof would stand all the same. With this rule no single rank can be changed unnoticed.
            Err(rejected(format!("its rank of {rank} is higher than its steps need")))
        } else {
            Ok(())
        }
    }

    /// No action may cost more than the state's value, with the expected value of what follows it.
    fn check_value(&self, value: u64, steps: &StepList) -> Result<()> {
        let whole = |value: u64| Number::reduced(value.into(), 1);
        let expected = |outcome: &Outcome| {
            let values = outcome.successors.iter().filter_map(|next| self.entries[next.state as usize].value);
            &outcome.probability * whole(values.max().unwrap_or(0))
        };
        for action in &steps.actions {
            let cost = whole(if action.takes_time { self.unit } else { 0 });
            if cost + action.outcomes.iter().map(expected).sum::<Number>() > whole(value) {
                return Err(rejected(format!("a step from it needs more than its value of {value}")));
            }
        }
        Ok(())
    }
}
