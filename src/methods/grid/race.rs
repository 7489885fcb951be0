//! Runs the searches for one question side by side. They take turns by counted work, so the
//! outcome does not depend on timing.

use crate::budget::{Budget, Halt, Limit};
use crate::error::{Error, Result};
use crate::methods::attempt::{End, FIRST_LOOK, Search};
use crate::methods::{Effort, Scope};
use crate::model::Model;
use crate::search::space::{Question, Rules};

/// The work that a weaker adversary gets in a graph that looks finite.
const TRIAL_WORK: u64 = 1 << 14;

/// A search that has an answer, or what is known when none is left. A violation by a stronger
/// adversary only counts if it replays against the real one; if not, the race can go on.
pub enum Decided {
    By(Box<Search>, End),
    Undecided(Limit, Effort),
}

/// The searches for one question, strongest adversary first.
pub struct Race {
    pub model: Model,
    question: Question,
    task: String,
    /// A search is set up at its first turn.
    entrants: Vec<(Scope, Option<Search>)>,
    /// The proving search that got furthest before a limit, and its work.
    best_stopped: Option<(Limit, Effort, u64)>,
    /// Whether the graph of the problem's own adversary does.
    looks_infinite: bool,
    pub work: u64,
    /// See [`Rules::counts_time`].
    pub counts_time: bool,
}

impl Race {
    pub fn new(model: &Model, question: Question, scopes: &[Scope], task: &str) -> Self {
        let entrants = scopes.iter().map(|&scope| (scope, None)).collect();
        Self {
            model: model.clone(),
            question,
            task: task.into(),
            entrants,
            best_stopped: None,
            looks_infinite: false,
            work: 0,
            counts_time: false,
        }
    }

    /// The entrant that is furthest behind its share. The first leads. In a graph that can be
    /// infinite the others get an eighth of its work; in a finite one, weaker adversaries get a
    /// short trial, and the exact search waits for the stronger ones to fail.
    fn next_turn(&self) -> Option<usize> {
        let work = |search: &Option<Search>| search.as_ref().map_or(0, |search| search.explorer.work);
        let (lead_scope, lead) = self.entrants.first()?;
        if !lead_scope.can_prove() {
            let allowance = self.best_stopped.map_or(0, |(.., work)| work / 8).max(16 * TRIAL_WORK);
            return self.entrants.iter().position(|(_, search)| work(search) < allowance);
        }
        let findings = lead.as_ref().map(|search| search.explorer.graph.findings).unwrap_or_default();
        let is_behind = |(scope, search): &(Scope, Option<Search>)| {
            let has_share = findings.obstacle.is_some() || (findings.invents_points && *scope != Scope::Centralized);
            let is_on_trial = !scope.can_prove() && work(search) < TRIAL_WORK;
            // One state of a large grid can cost more than the corner's whole trial.
            (is_on_trial && *scope == Scope::Corner)
                || ((has_share || is_on_trial) && 8 * work(search) + 4 * FIRST_LOOK < work(lead))
        };
        Some(self.entrants.iter().skip(1).position(is_behind).map_or(0, |index| index + 1))
    }

    /// Gives one search one turn.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Decided>> {
        let Some(index) = self.next_turn() else {
            let (limit, effort, _) =
                self.best_stopped.ok_or_else(|| Error::internal("every search ended without a result"))?;
            // An interruption may have stopped another search that would have settled the question.
            let limit =
                if let Err(Halt::Limit(Limit::Interrupted)) = budget.check_time() { Limit::Interrupted } else { limit };
            return Ok(Some(Decided::Undecided(limit, Effort { looks_infinite: self.looks_infinite, ..effort })));
        };
        let (scope, search) = self.entrants.remove(index);
        let set_up = || {
            scope
                .rules(&self.model, &self.question, !budget.options.no_reduction)
                .map(|rules| Search::new(scope, Rules { counts_time: self.counts_time, ..rules }))
        };
        let Some(mut search) = search.or_else(set_up) else { return Ok(None) };
        let work_before = search.explorer.work;
        let end = match search.advance(budget) {
            // A stronger adversary can reach views on which the algorithm never has to work.
            Err(_) if !scope.can_refute(&self.model) => return Ok(None),
            outcome => outcome?,
        };
        self.work += search.explorer.work.saturating_sub(work_before);
        self.looks_infinite |= scope == Scope::Exact && search.looks_infinite();
        if index == 0 && search.explorer.work > TRIAL_WORK {
            budget.report_search(&self.task, search.explorer.graph.states.len(), self.looks_infinite);
        }
        match end {
            None => self.entrants.insert(index, (scope, Some(search))),
            Some(End::Complete) if scope.can_prove() => return Ok(Some(Decided::By(Box::new(search), End::Complete))),
            Some(end @ (End::Offence(_) | End::BadComponent(_))) if scope != Scope::FromGoal => {
                return Ok(Some(Decided::By(Box::new(search), end)));
            }
            Some(End::Stopped(limit)) if scope.can_prove() => {
                if (scope, limit) == (Scope::Exact, Limit::Precision) {
                    // A stronger adversary reaches the same numbers, so it can prove nothing either.
                    self.entrants.retain(|(scope, _)| *scope != Scope::Unbounded);
                }
                let effort = search.effort();
                if self.best_stopped.is_none_or(|(_, best, _)| effort.examined > best.examined) {
                    self.best_stopped = Some((limit, effort, search.explorer.work));
                }
            }
            Some(_) => {}
        }
        Ok(None)
    }
}
