//! One search: it explores, and looks for loops each time the graph has grown enough.

use super::Scope;
use super::growth::keeps_growing;
use crate::budget::{Budget, Halt, Limit};
use crate::error::Result;
use crate::methods::grid::space_for;
use crate::search::analysis::{Mdp, first_bad_component};
use crate::search::explore::Explorer;
use crate::search::space::{Rules, Space};

/// The work before the first look for loops. Each later look comes after four times the work.
pub const FIRST_LOOK: u64 = 1 << 10;

/// The least and the most work of a dive for growing coordinates. While a search runs, the dive gets a sixteenth of
/// its work. Once a limit has ended it, the dive gets eight times as much as it had.
const MIN_DIVE: u64 = 1 << 15;
const MAX_DIVE: u64 = 1 << 20;

/// How much the deciding search did.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub scope: Scope,
    pub states: u64,
    /// The states among which there is no violation.
    pub examined: u64,
    pub transitions: u64,
    pub starts: u64,
    pub all_starts: bool,
    /// Whether the property asked anything of some state.
    pub met_premise: bool,
    pub looks_infinite: bool,
    /// Whether the adversary could cut some move short, and whether it could have some robot pause on its way.
    pub cuts_moves: bool,
    pub pauses_robots: bool,
    /// A counterexample was found, but a limit came before it was traced and replayed.
    pub has_unconfirmed: bool,
}

impl Effort {
    /// That of a search that never began.
    pub fn none(scope: Scope) -> Self {
        Self {
            scope,
            states: 0,
            examined: 0,
            transitions: 0,
            starts: 0,
            all_starts: false,
            met_premise: false,
            looks_infinite: false,
            cuts_moves: false,
            pauses_robots: false,
            has_unconfirmed: false,
        }
    }
}

/// How a search ended.
pub enum End {
    Complete,
    Offence(u32),
    BadComponent(Mdp),
    Stopped(Limit),
}

pub struct Search {
    pub scope: Scope,
    pub explorer: Explorer,
    next_look: u64,
    /// The states that were expanded at the last look that finished and found nothing.
    examined: usize,
    keeps_growing: bool,
}

impl Search {
    pub fn new(scope: Scope, rules: Rules) -> Self {
        Self::with_space(scope, space_for(rules))
    }

    pub fn with_space(scope: Scope, space: Box<dyn Space>) -> Self {
        Self { scope, explorer: Explorer::with_space(space), next_look: FIRST_LOOK, examined: 0, keeps_growing: false }
    }

    /// Explores one more batch, and looks for loops when that is due.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<End>> {
        let limit = match budget.for_analysis().enforce(|| self.explore_and_look(budget)) {
            Ok(end) => return Ok(end),
            Err(Halt::Outgrown) => {
                *self = Self::new(self.scope, self.explorer.space.rules().clone().after_outgrowing());
                return Ok(None);
            }
            Err(halt) => halt.into_limit()?,
        };
        if let Some(offender) = self.explorer.graph.findings.offender {
            return Ok(Some(End::Offence(offender)));
        }
        // Tower patterns cannot refute, so a last look would only run past the limit.
        if matches!(self.scope, Scope::Towers | Scope::TowersUnbounded) {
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
        let may_be_infinite = self.scope == Scope::Exact && self.explorer.graph.findings.invents_points;
        if may_be_infinite && allowance >= MIN_DIVE && !self.looks_infinite() {
            // Whatever stops the dive, the search meets it too if it matters.
            self.keeps_growing =
                budget.enforce(|| keeps_growing(&mut self.explorer, allowance.min(MAX_DIVE), budget)).unwrap_or(false);
        }
    }

    pub fn looks_infinite(&self) -> bool {
        let findings = &self.explorer.graph.findings;
        // A start alone can have numbers that are too long.
        self.keeps_growing || (findings.invents_points && findings.obstacle == Some(Limit::Precision))
    }

    pub fn effort(&mut self) -> Effort {
        let (looks_infinite, explorer) = (self.looks_infinite(), &mut self.explorer);
        Effort {
            looks_infinite,
            met_premise: explorer.graph.findings.met_premise,
            cuts_moves: explorer.graph.findings.cuts_moves,
            pauses_robots: explorer.graph.findings.pauses_robots,
            has_unconfirmed: false,
            scope: self.scope,
            states: explorer.graph.states.len() as u64,
            examined: self.examined as u64,
            transitions: explorer.graph.transitions,
            starts: explorer.graph.starts,
            all_starts: explorer.has_fed_every_start() && explorer.graph.findings.obstacle != Some(Limit::States),
        }
    }
}
