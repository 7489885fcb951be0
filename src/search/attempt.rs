//! One search: it explores, and looks for loops each time the graph has grown enough.

use super::analysis::{Mdp, first_bad_component};
use super::explore::Explorer;
use super::growth::keeps_growing;
use super::space::{Rules, Space};
use super::witness::{Witness, fair_loop, offending_step};
use crate::budget::{Budget, Halt, Limit};
use crate::error::Result;

/// The work before the first look for loops. Each later look comes after four times the work.
const FIRST_LOOK: u64 = 1 << 10;

/// The least and the most work of a dive for growing coordinates. While a search runs, the dive gets a sixteenth of
/// its work. Once a limit has ended it, the dive gets eight times as much as it had.
const MIN_DIVE: u64 = 1 << 15;
const MAX_DIVE: u64 = 1 << 20;

/// How a search ended.
pub enum End {
    Complete,
    Offence(u32),
    BadComponent(Mdp),
    Stopped(Limit),
}

pub struct Search {
    pub explorer: Explorer,
    /// The states that were expanded at the last look that finished and found nothing.
    pub examined: usize,
    /// Whether it looks for loops once more after a limit, in the grace that follows.
    pub takes_last_look: bool,
    /// Whether it finds out if the graph looks infinite.
    pub watches_growth: bool,
    /// Makes the space in which to begin again after [`Halt::Outgrown`].
    pub new_space: Option<fn(Rules) -> Box<dyn Space>>,
    next_look: u64,
    keeps_growing: bool,
}

impl Search {
    pub fn new(space: Box<dyn Space>) -> Self {
        Self {
            explorer: Explorer::with_space(space),
            examined: 0,
            takes_last_look: true,
            watches_growth: false,
            new_space: None,
            next_look: FIRST_LOOK,
            keeps_growing: false,
        }
    }

    pub fn run(&mut self, budget: &Budget) -> Result<End> {
        loop {
            if let Some(end) = self.advance(budget)? {
                return Ok(end);
            }
        }
    }

    /// Explores one more batch, and looks for loops when that is due.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<End>> {
        let limit = match (budget.for_analysis().enforce(|| self.explore_and_look(budget)), self.new_space) {
            (Ok(end), _) => return Ok(end),
            (Err(Halt::Outgrown), Some(new_space)) => {
                self.explorer = Explorer::with_space(new_space(self.explorer.space.rules().clone().after_outgrowing()));
                (self.examined, self.next_look, self.keeps_growing) = (0, FIRST_LOOK, false);
                return Ok(None);
            }
            (Err(halt), _) => halt.into_limit()?,
        };
        if let Some(offender) = self.explorer.graph.findings.offender {
            return Ok(Some(End::Offence(offender)));
        }
        if !self.takes_last_look {
            return Ok(Some(End::Stopped(limit)));
        }
        if limit == Limit::Memory {
            self.explorer.space.drop_caches();
        }
        let budget = budget.for_last_look();
        match budget.enforce(|| self.look(&budget)) {
            Ok(Some(component)) => return Ok(Some(End::BadComponent(component))),
            Ok(None) => self.measure_growth(8 * self.explorer.work, &budget),
            Err(halt) => return halt.into_limit().map(|_| Some(End::Stopped(limit))),
        }
        Ok(Some(End::Stopped(limit)))
    }

    fn explore_and_look(&mut self, budget: &Budget) -> Result<Option<End>, Halt> {
        self.explorer.advance(budget)?;
        if let Some(offender) = self.explorer.graph.findings.offender {
            return Ok(Some(End::Offence(offender)));
        }
        let (exhausted, drained) = (self.explorer.is_exhausted(), self.explorer.is_drained());
        if exhausted || drained || self.explorer.work >= self.next_look {
            if self.explorer.work >= self.next_look {
                self.next_look = 4 * self.explorer.work;
                if !exhausted {
                    self.measure_growth(self.explorer.work / 16, budget);
                }
            }
            if let Some(component) = self.look(&budget.for_analysis())? {
                return Ok(Some(End::BadComponent(component)));
            }
        }
        if drained {
            self.explorer.graph.edges.seal();
        }
        Ok(exhausted.then(|| self.explorer.graph.findings.obstacle.map_or(End::Complete, End::Stopped)))
    }

    fn look(&mut self, budget: &Budget) -> Result<Option<Mdp>, Halt> {
        let component = first_bad_component(&self.explorer, budget)?;
        if component.is_none() {
            self.examined = self.explorer.graph.expanded - self.explorer.graph.findings.passed_over;
        }
        Ok(component)
    }

    /// Finds out whether the graph looks infinite, if that could be so and would be reported.
    fn measure_growth(&mut self, allowance: u64, budget: &Budget) {
        let may_be_infinite = self.watches_growth && self.explorer.graph.findings.invents_points;
        if may_be_infinite && allowance >= MIN_DIVE && !self.looks_infinite() {
            // Whatever stops the dive, the search meets it too if it matters.
            self.keeps_growing =
                budget.enforce(|| keeps_growing(&mut self.explorer, allowance.min(MAX_DIVE), budget)).unwrap_or(false);
        }
    }

    pub fn looks_infinite(&self) -> bool {
        let findings = &self.explorer.graph.findings;
        // A start alone can have numbers that are too long.
        let has_long_numbers = findings.invents_points && findings.obstacle == Some(Limit::Precision);
        self.watches_growth && (self.keeps_growing || has_long_numbers)
    }

    /// The trace of the violation that it ended at, if any.
    pub fn witness(&self, end: &End, budget: &Budget) -> Result<Option<Witness>, Halt> {
        match end {
            End::Complete | End::Stopped(_) => Ok(None),
            End::Offence(offender) => offending_step(&self.explorer, *offender, budget).map(Some),
            End::BadComponent(component) => fair_loop(&self.explorer, component, budget).map(Some),
        }
    }
}
