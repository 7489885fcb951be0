//! The search for a counterexample in the whole plane. `docs/arguments/refutation.md` describes it.
//!
//! Several strands of work run side by side and share nothing. Each turn takes each to a fixed amount of counted
//! work, so what is found does not depend on the threads.

mod adversary;
mod cost;
mod deepening;
mod draw;
mod grids;
mod jumps;
mod leads;
mod ledger;
mod replay;
mod scout;
mod shapes;
mod simplify;
mod standstill;
mod starts;
mod stops;
#[cfg(test)]
mod tests;
mod trial;
mod walk;

use rayon::prelude::*;

pub(super) use cost::Prices;
pub(super) use draw::Draw;
pub(super) use shapes::Family;

use super::{Approach, Check, Conclusion, Effort, Finding, Scope, Turn, WorkLimit};
use crate::budget::{Budget, Halt, Limit, lifted};
use crate::error::Result;
use crate::evidence::trace::Counterexample;
use crate::geometry::{Number, Point};
use crate::model::{Model, Property, Starts};
use adversary::Adversary;
use deepening::Deepening;
use grids::Grids;
use ledger::Ledger;
use scout::Scout;
use trial::Trial;

const WORK_LIMIT: WorkLimit = WorkLimit { full: 280_000_000, brief: 14_000_000 };
/// The work of the first turn and of the longest. Between them, a turn adds an eighth to what was done.
const FIRST_TURN: u64 = 1 << 15;
const LONGEST_TURN: u64 = 1 << 22;
/// The highest degree of a field that the adversary's own points may lead to. Arithmetic in larger ones is slow.
const MAX_DEGREE: u32 = 12;

fn is_in_small_field<'a>(points: impl IntoIterator<Item = &'a Point>) -> bool {
    Number::degree(points.into_iter().flat_map(|point| [&point.x, &point.y])) <= MAX_DEGREE
}

struct Task {
    model: Model,
    property: Property,
}

impl Task {
    /// Whether the adversary picks the start, and with it the scale.
    fn can_scale(&self) -> bool {
        matches!(self.model.starts, Starts::Class(_))
    }
}

enum Outcome {
    Going,
    Found(Box<Counterexample>),
    Ended { is_complete: bool },
}

impl Outcome {
    fn found(counterexample: Counterexample) -> Self {
        Self::Found(Box::new(counterexample))
    }
}

/// One way to look for a counterexample.
trait Strand: Send {
    /// Does a little more, and enters it in the ledger.
    fn advance(&mut self, task: &Task, ledger: &mut Ledger, budget: &Budget) -> Result<Outcome, Halt>;

    /// The search in hand, which is not in the ledger yet.
    fn running(&self) -> Option<&Trial>;
}

struct Lane {
    /// `None` once it has ended.
    strand: Option<Box<dyn Strand>>,
    share: u64,
    ledger: Ledger,
}

impl Lane {
    fn run_to(&mut self, work: u64, task: &Task, budget: &Budget) -> Result<Option<Box<Counterexample>>, Halt> {
        while let Some(strand) = self.strand.as_mut().filter(|_| self.ledger.work < work * self.share) {
            budget.check_time()?;
            match strand.advance(task, &mut self.ledger, budget)? {
                Outcome::Going => {}
                Outcome::Found(found) => return Ok(Some(found)),
                Outcome::Ended { .. } => self.strand = None,
            }
        }
        Ok(None)
    }
}

struct Refutation {
    task: Task,
    lanes: Vec<Lane>,
    /// The work that the lanes have been given for each share.
    granted: u64,
    approach: Approach,
    work_limit: WorkLimit,
}

pub(super) fn check(model: &Model, property: &Property, approach: Approach) -> Option<Box<dyn Check>> {
    Some(Box::new(Refutation::new(model, property, approach, WORK_LIMIT)))
}

impl Refutation {
    fn new(model: &Model, property: &Property, approach: Approach, work_limit: WorkLimit) -> Self {
        let (task, adversaries) = (Task { model: model.clone(), property: property.clone() }, Adversary::series(model));
        let has_freedom = !adversaries.is_empty();
        // With two locations at most, or a given start, searches can cover all that rigid walks come to.
        let has_many_starts =
            matches!(model.starts, Starts::Class(initial) if *initial.valences(model.robots).end() > 2);
        let mut lanes = Vec::new();
        let mut add = |is_useful: bool, share, strand: Box<dyn Strand>| {
            lanes.extend(is_useful.then(|| Lane { strand: Some(strand), share, ledger: Ledger::default() }));
        };
        add(has_freedom || has_many_starts || !model.ignores_scale(), 2, Box::new(Grids::new(model)));
        add(true, 4, Box::new(Scout::new(&task, false, 1)));
        add(true, 2, Box::new(Deepening::new(&task, vec![Adversary::default()], 1)));
        add(has_freedom, 2, Box::new(Deepening::new(&task, adversaries, 1)));
        add(has_freedom || has_many_starts, 2, Box::new(Scout::new(&task, true, 2)));
        add(has_freedom, 2, Box::new(Scout::new(&task, true, 3)));
        Self { task, lanes, granted: 0, approach, work_limit }
    }

    fn ledger(&self) -> Ledger {
        let mut total = Ledger::default();
        for lane in &self.lanes {
            total.add(&lane.ledger);
            lane.strand.iter().filter_map(|strand| strand.running()).for_each(|trial| trial.enter_in(&mut total));
        }
        total
    }

    /// The first lane to find something wins, once all have finished the turn.
    fn turn(&mut self, budget: &Budget) -> Result<Option<Box<Counterexample>>, Halt> {
        budget.check(0)?;
        let shares: u64 = self.lanes.iter().filter(|lane| lane.strand.is_some()).map(|lane| lane.share).sum();
        self.granted += (self.work() / 8).clamp(FIRST_TURN, LONGEST_TURN) / shares.max(1);
        let Self { task, lanes, granted, .. } = self;
        let run = |lane: &mut Lane| budget.for_analysis().enforce(|| lane.run_to(*granted, task, budget));
        let ends: Vec<_> = lifted(|| lanes.par_iter_mut().with_max_len(1).map(run).collect());
        let (found, halts): (Vec<_>, Vec<_>) = ends.into_iter().filter_map(Result::transpose).partition(Result::is_ok);
        found.into_iter().chain(halts).next().transpose()
    }
}

impl Check for Refutation {
    fn work(&self) -> u64 {
        self.lanes.iter().map(|lane| lane.ledger.work).sum()
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        let (found, mut ledger) = (self.turn(budget), self.ledger());
        ledger.states += ledger.starts();
        let is_spent = self.approach.is_spent(ledger.work, self.work_limit, budget);
        let has_run_out = self.lanes.iter().all(|lane| lane.strand.is_none());
        let finding = match found {
            Ok(Some(found)) => {
                Finding::Violated(Box::new(simplify::simplified(&self.task, *found, &mut ledger.clone(), budget)))
            }
            Ok(None) if is_spent || has_run_out => Finding::Inconclusive(Limit::Unproved),
            Ok(None) => {
                budget.report(self.task.property.name(), ledger.states as usize);
                return Ok(Turn::Going);
            }
            Err(halt) => Finding::Inconclusive(halt.into_limit()?),
        };
        self.lanes.iter_mut().for_each(|lane| lane.strand = None);
        let effort = Effort {
            states: ledger.states,
            examined: ledger.states,
            transitions: ledger.transitions,
            starts: ledger.starts(),
            all_starts: has_run_out,
            ..Effort::none(Scope::PartOfPlane)
        };
        let account = if let Finding::Violated(_) = finding { Vec::new() } else { ledger.account(&self.task.model) };
        Ok(Conclusion { account, ..Conclusion::new(finding, effort) }.into())
    }
}
