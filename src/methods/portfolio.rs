//! The one scheduler. It deals turns to a list of checks until one of them has the answer.

use super::share::{Share, Standings, TRIAL_WORK};
use super::{Approach, Conclusion, Finding, Scope, entrants};
use crate::budget::{Budget, Halt, Limit};
use crate::error::{Error, Result};
use crate::model::{Model, Property};
use crate::search::Search;

/// A way to answer one question, a turn at a time.
pub trait Check<Answer = Conclusion>: Send {
    /// The work so far, in transitions.
    fn work(&self) -> u64;

    fn advance(&mut self, budget: &Budget) -> Result<Turn<Answer>>;

    /// Its search, if it is a single one. Progress is reported on that, and others can follow its lead.
    fn search(&self) -> Option<&Search> {
        None
    }
}

/// What one turn came to. A check gets no further turn unless it is still going.
pub enum Turn<Answer = Conclusion> {
    Going,
    /// This ends all the checks.
    Answered(Answer),
    /// It has no answer, and this is what to tell if no other has one.
    Undecided(Conclusion),
    /// It has no answer, and nothing to tell.
    Withdrawn,
}

impl From<Conclusion> for Turn {
    fn from(conclusion: Conclusion) -> Self {
        if conclusion.limit().is_some() { Self::Undecided(conclusion) } else { Self::Answered(conclusion) }
    }
}

impl Turn {
    pub fn conclusion(self) -> Option<Conclusion> {
        match self {
            Self::Answered(conclusion) | Self::Undecided(conclusion) => Some(conclusion),
            Self::Going | Self::Withdrawn => None,
        }
    }
}

pub struct Entrant<Answer = Conclusion> {
    pub share: Share,
    pub check: Box<dyn Check<Answer>>,
}

/// The checks of one question. It can be paused, so that quick answers never wait for slow ones.
pub struct Portfolio<Answer = Conclusion> {
    /// The question's name, for reports of progress.
    task: String,
    entrants: Vec<Entrant<Answer>>,
    pub(super) work: u64,
    /// The lead that examined the most states before a limit stopped it, and its work.
    furthest_lead: Option<(Conclusion, u64)>,
    /// What all the other undecided checks had to tell.
    undecided: Option<Conclusion>,
    looks_infinite: bool,
}

impl<Answer> Portfolio<Answer> {
    pub(super) fn of(task: &str, entrants: Vec<Entrant<Answer>>) -> Self {
        Self { task: task.into(), entrants, work: 0, furthest_lead: None, undecided: None, looks_infinite: false }
    }

    /// Whose turn it is: the first entrant that is behind its share, or else the lead.
    fn next_turn(&self) -> Option<usize> {
        let standings = self.standings();
        let behind = self.entrants.iter().position(|entrant| entrant.share.is_due(entrant.check.work(), &standings));
        let was_too_wide = self.furthest_lead.as_ref().is_some_and(|(lead, _)| lead.limit() == Some(Limit::Branching));
        let last_resort = self.first_with(Share::Fourfold).filter(|_| was_too_wide);
        behind.or(self.first_with(Share::Lead)).or(last_resort)
    }

    fn first_with(&self, share: Share) -> Option<usize> {
        self.entrants.iter().position(|entrant| entrant.share == share)
    }

    fn standings(&self) -> Standings {
        let equals = self.entrants.iter().filter(|entrant| entrant.share == Share::Equal);
        let lead = self.first_with(Share::Lead).map(|index| &self.entrants[index].check);
        let furthest = self.furthest_lead.as_ref().map_or(0, |(_, work)| *work);
        Standings {
            total_work: self.work,
            least_equal: equals.map(|entrant| entrant.check.work()).min().unwrap_or(0),
            lead_work: lead.map_or(furthest, |lead| lead.work()),
            lead: lead.map(|lead| lead.search().map(|search| search.explorer.graph.findings).unwrap_or_default()),
        }
    }

    /// Deals one turn. It is never [`Turn::Withdrawn`].
    pub(super) fn advance(&mut self, budget: &Budget) -> Result<Turn<Answer>> {
        let Some(index) = self.next_turn() else { return self.shortfall(budget).map(Turn::Undecided) };
        let check = &mut self.entrants[index].check;
        let work_before = check.work();
        // Searches stop at a limit by themselves. The grace after it is for confirming what they found.
        let turn = match budget.for_last_look().enforce(|| check.advance(budget)) {
            Ok(turn) => turn,
            Err(error) => return Ok(Turn::Undecided(Conclusion::stopped(error.limit().ok_or(error)?, Scope::Exact))),
        };
        // A search that begins again counts from zero.
        self.work += check.work().saturating_sub(work_before);
        match turn {
            Turn::Going => self.report_progress(index, budget),
            Turn::Answered(answer) => return Ok(Turn::Answered(answer)),
            Turn::Undecided(conclusion) => self.set_aside(index, conclusion),
            Turn::Withdrawn => drop(self.entrants.remove(index)),
        }
        Ok(Turn::Going)
    }

    /// Only the first search is reported on, so that the figures do not jump about.
    fn report_progress(&mut self, index: usize, budget: &Budget) {
        let Some(search) = self.entrants[index].check.search() else { return };
        self.looks_infinite |= search.looks_infinite();
        let is_first = self.entrants[..index].iter().all(|entrant| entrant.check.search().is_none());
        if is_first && search.explorer.work > TRIAL_WORK {
            budget.report_search(&self.task, search.explorer.graph.states.len(), self.looks_infinite);
        }
    }

    fn set_aside(&mut self, index: usize, conclusion: Conclusion) {
        let Entrant { share, check } = self.entrants.remove(index);
        if share != Share::Lead {
            self.undecided = self.undecided.take().into_iter().chain([conclusion]).reduce(Conclusion::followed_by);
            return;
        }
        self.looks_infinite |= conclusion.effort.looks_infinite;
        if (conclusion.effort.scope, conclusion.limit()) == (Scope::Exact, Some(Limit::Precision)) {
            // The other leads face stronger adversaries, which reach the same numbers.
            self.entrants.retain(|entrant| entrant.share != Share::Lead);
        }
        if self.furthest_lead.as_ref().is_none_or(|(best, _)| conclusion.effort.examined > best.effort.examined) {
            self.furthest_lead = Some((conclusion, check.work()));
        }
    }

    /// What there is to tell when no check is left that could answer.
    fn shortfall(&mut self, budget: &Budget) -> Result<Conclusion> {
        let Some((mut conclusion, _)) = self.furthest_lead.take() else {
            return self.undecided.take().ok_or_else(|| Error::internal("every check ended without a result"));
        };
        conclusion.effort.looks_infinite = self.looks_infinite;
        // An interruption may have stopped another search that would have settled the question.
        if let Err(Halt::Limit(Limit::Interrupted)) = budget.check_time() {
            conclusion.finding = Finding::Inconclusive(Limit::Interrupted);
        }
        Ok(conclusion)
    }
}

impl Portfolio {
    /// The check of one property by every method that the approach allows.
    pub fn new(model: &Model, property: &Property, approach: Approach, budget: &Budget) -> Self {
        let mut portfolio = Self::of(property.name(), Vec::new());
        // Setting a method up takes arithmetic too.
        match budget.for_last_look().enforce(|| Ok(entrants(model, property, approach, !budget.options.no_reduction))) {
            Ok(entrants) => portfolio.entrants = entrants,
            Err(limit) => portfolio.undecided = Some(Conclusion::stopped(limit, Scope::Exact)),
        }
        portfolio
    }

    /// Runs until the verdict, or until about `work` transitions have been generated in all.
    pub fn run_for(&mut self, work: u64, budget: &Budget) -> Result<Option<Conclusion>> {
        while self.work < work {
            if let Some(conclusion) = self.advance(budget)?.conclusion() {
                self.entrants.clear();
                return Ok(Some(conclusion));
            }
        }
        Ok(None)
    }

    pub fn run(mut self, budget: &Budget) -> Result<Conclusion> {
        self.run_for(u64::MAX, budget)?.ok_or_else(|| Error::internal("a search ran out of work"))
    }
}
