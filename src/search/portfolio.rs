//! Runs the exact search beside cheaper ones that can settle the question one way.
//!
//! A search against a stronger adversary can prove a property; one against a weaker adversary can
//! refute it. They take turns by counted work, so the outcome does not depend on timing.

use super::end_components::first_bad_component;
use super::explorer::Explorer;
use super::mdp::Mdp;
use super::shape::Reductions;
use super::space::{Question, Rules};
use super::witness::{Witness, fair_loop, offending_step};
use super::{Budget, Halt, Limit};
use crate::error::{Error, Result};
use crate::model::{Condition, Goal, GoalKind, Grid, Initial, Model, Movement, Property, Starts};
use crate::trace::Counterexample;

/// The work before the first look for loops. Each later look comes after four times the work.
const FIRST_LOOK: u64 = 1 << 10;
/// The work that a weaker adversary gets in a graph that looks finite.
const GLANCE: u64 = 1 << 14;

/// The adversary of one search, beside the problem's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Stronger: starts in every gathered configuration, reachable or not.
    FromGoal,
    /// Stronger: fair, with no bound.
    Unbounded,
    Exact,
    /// Weaker: completes every move and never uses the grid, so that scale does not matter.
    ScaleFree,
    /// Weaker: activates one robot at a time.
    Centralized,
}

impl Scope {
    fn can_prove(self) -> bool {
        matches!(self, Self::FromGoal | Self::Unbounded | Self::Exact)
    }

    fn can_refute(self) -> bool {
        !matches!(self, Self::FromGoal | Self::Unbounded)
    }

    /// The rules of this search, if it applies and differs from the exact one.
    fn rules(self, model: &Model, question: &Question, reduce: bool) -> Option<Rules> {
        let (mut model, mut question, mut reductions) = (model.clone(), question.clone(), Reductions::sound(reduce));
        match self {
            Self::Exact => {}
            _ if !reduce => return None,
            Self::FromGoal => {
                let goal_is_one_location =
                    matches!(model.goal, Goal::BuiltIn(kind) if kind == GoalKind::Strong || model.crashes == 0);
                let is_closure = matches!(question, Question::Safety(Property(Condition::Closure)));
                (is_closure && goal_is_one_location && model.byzantine == 0 && !model.has_lights()).then_some(())?;
                (model.starts, model.grid) = (Starts::Class(Initial::Univalent), Grid { width: 1, height: 1 });
                model.scheduler = model.scheduler.unbounded().unwrap_or(model.scheduler);
            }
            Self::Unbounded => {
                model.scheduler = model.scheduler.unbounded()?;
                if let Question::Liveness { fairness, .. } = &mut question {
                    *fairness = model.scheduler.fairness();
                }
            }
            Self::ScaleFree => {
                (model.movement != Movement::Rigid || model.byzantine > 0).then_some(())?;
                (model.movement, reductions.ignore_grid) = (Movement::Rigid, true);
            }
            Self::Centralized => model.scheduler = model.scheduler.centralized()?,
        }
        Some(Rules::new(model, question, reductions))
    }
}

/// How much the deciding search did.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub scope: Scope,
    pub states: u64,
    pub expanded: u64,
    pub transitions: u64,
    pub starts: u64,
    pub all_starts: bool,
}

pub(crate) enum Finding {
    Holds,
    Violated(Box<Counterexample>),
    Inconclusive(Limit),
}

pub(crate) struct Conclusion {
    pub finding: Finding,
    pub effort: Effort,
}

/// How a search ended.
pub(super) enum End {
    Complete,
    Offence(u32),
    BadComponent(Mdp),
    Stopped(Limit),
}

pub(super) struct Search {
    pub scope: Scope,
    pub explorer: Explorer,
    next_look: u64,
}

impl Search {
    pub fn new(scope: Scope, rules: Rules) -> Self {
        Self { scope, explorer: Explorer::new(rules), next_look: FIRST_LOOK }
    }

    /// Explores one more batch, and looks for loops when that is due.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<End>> {
        let limit = match self.explore_and_look(budget) {
            Ok(end) => return Ok(end),
            Err(Halt::Outgrown) => {
                let mut rules = self.explorer.space.rules.clone();
                rules.reductions.small = false;
                *self = Self::new(self.scope, rules);
                return Ok(None);
            }
            Err(halt) => halt.into_limit()?,
        };
        if let Some(offender) = self.explorer.ledger.findings.offender {
            return Ok(Some(End::Offence(offender)));
        }
        self.explorer.space.trim_cache(if limit == Limit::Memory { 0 } else { usize::MAX });
        let last_look = if self.scope.can_refute() {
            first_bad_component(&self.explorer, &budget.for_last_look())
        } else {
            Ok(None)
        };
        match last_look {
            Ok(component) => Ok(Some(component.map_or(End::Stopped(limit), End::BadComponent))),
            Err(halt) => halt.into_limit().map(|_| Some(End::Stopped(limit))),
        }
    }

    fn explore_and_look(&mut self, budget: &Budget) -> Result<Option<End>, Halt> {
        self.explorer.advance(budget)?;
        if let Some(offender) = self.explorer.ledger.findings.offender {
            return Ok(Some(End::Offence(offender)));
        }
        let exhausted = self.explorer.is_exhausted();
        if exhausted || self.explorer.work >= self.next_look {
            self.next_look = 4 * self.explorer.work;
            if let Some(component) = first_bad_component(&self.explorer, &budget.for_analysis())? {
                return Ok(Some(End::BadComponent(component)));
            }
        }
        Ok(exhausted.then(|| self.explorer.ledger.findings.obstacle.map_or(End::Complete, End::Stopped)))
    }

    pub fn effort(&mut self) -> Effort {
        let explorer = &mut self.explorer;
        Effort {
            scope: self.scope,
            states: explorer.ledger.states.len() as u64,
            expanded: explorer.ledger.expanded as u64,
            transitions: explorer.ledger.transitions,
            starts: explorer.ledger.starts,
            all_starts: explorer.has_fed_every_start() && explorer.ledger.findings.obstacle != Some(Limit::States),
        }
    }
}

/// A search that has settled the question, or what is known when none could.
pub(super) enum Decided {
    By(Box<Search>, End),
    Undecided(Limit, Effort),
}

/// The searches for one question, strongest adversary first.
pub(super) struct Race {
    model: Model,
    question: Question,
    task: String,
    /// A search is set up at its first turn.
    entrants: Vec<(Scope, Option<Search>)>,
    /// The proving search that got furthest before a limit, and its work.
    best_stopped: Option<(Limit, Effort, u64)>,
    pub work: u64,
}

impl Race {
    pub fn new(model: &Model, question: Question, scopes: &[Scope], task: &str) -> Self {
        let entrants = scopes.iter().map(|&scope| (scope, None)).collect();
        Self { model: model.clone(), question, task: task.into(), entrants, best_stopped: None, work: 0 }
    }

    /// The entrant that is furthest behind its share. The first leads. In a graph that can be
    /// infinite the others get an eighth of its work; in a finite one, weaker adversaries get a
    /// glance, and the exact search waits for the stronger ones to fail.
    fn next_turn(&self) -> Option<usize> {
        let work = |search: &Option<Search>| search.as_ref().map_or(0, |search| search.explorer.work);
        let (lead_scope, lead) = self.entrants.first()?;
        if !lead_scope.can_prove() {
            let allowance = self.best_stopped.map_or(0, |(.., work)| work / 8).max(16 * GLANCE);
            return self.entrants.iter().position(|(_, search)| work(search) < allowance);
        }
        let may_be_infinite = lead.as_ref().is_some_and(|search| search.explorer.ledger.findings.invents_points);
        let is_behind = |(scope, search): &(Scope, Option<Search>)| {
            let has_share = may_be_infinite && *scope != Scope::Centralized;
            let has_glance = !scope.can_prove() && work(search) < GLANCE;
            (has_share || has_glance) && 8 * work(search) + 4 * FIRST_LOOK < work(lead)
        };
        Some(self.entrants.iter().skip(1).position(is_behind).map_or(0, |index| index + 1))
    }

    /// Gives one search one turn.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Decided>> {
        let Some(index) = self.next_turn() else {
            let (limit, effort, _) =
                self.best_stopped.ok_or_else(|| Error::internal("every search ended without a result"))?;
            return Ok(Some(Decided::Undecided(limit, effort)));
        };
        let (scope, search) = self.entrants.remove(index);
        let set_up = || {
            scope
                .rules(&self.model, &self.question, !budget.options.no_reduction)
                .map(|rules| Search::new(scope, rules))
        };
        let Some(mut search) = search.or_else(set_up) else { return Ok(None) };
        let work_before = search.explorer.work;
        let end = match search.advance(budget) {
            // A stronger adversary can reach views on which the algorithm never has to work.
            Err(_) if !scope.can_refute() => return Ok(None),
            outcome => outcome?,
        };
        self.work += search.explorer.work.saturating_sub(work_before);
        if index == 0 && search.explorer.work > GLANCE {
            budget.report(&self.task, search.explorer.ledger.states.len());
        }
        match end {
            None => self.entrants.insert(index, (scope, Some(search))),
            Some(End::Complete) if scope.can_prove() => return Ok(Some(Decided::By(Box::new(search), End::Complete))),
            Some(end @ (End::Offence(_) | End::BadComponent(_))) if scope.can_refute() => {
                return Ok(Some(Decided::By(Box::new(search), end)));
            }
            Some(End::Stopped(limit)) if scope.can_prove() => {
                let effort = search.effort();
                if self.best_stopped.is_none_or(|(_, best, _)| effort.expanded > best.expanded) {
                    self.best_stopped = Some((limit, effort, search.explorer.work));
                }
            }
            Some(_) => {}
        }
        Ok(None)
    }
}

/// The check of one property. It can be paused, so that quick answers never wait for slow ones.
pub(crate) struct Portfolio {
    property: Property,
    race: Race,
}

impl Portfolio {
    pub fn new(model: &Model, property: &Property) -> Self {
        let scopes = [Scope::FromGoal, Scope::Unbounded, Scope::Exact, Scope::ScaleFree, Scope::Centralized];
        Self {
            property: property.clone(),
            race: Race::new(model, Question::about(property, model), &scopes, property.name()),
        }
    }

    /// Runs until the verdict, or until about `work` transitions have been generated in all.
    pub fn run_for(&mut self, work: u64, budget: &Budget) -> Result<Option<Conclusion>> {
        while self.race.work < work {
            if let Some(decided) = self.race.advance(budget)? {
                self.race.entrants.clear();
                return self.conclude(decided, budget).map(Some);
            }
        }
        Ok(None)
    }

    pub fn run(mut self, budget: &Budget) -> Result<Conclusion> {
        self.run_for(u64::MAX, budget)?.ok_or_else(|| Error::internal("a search ran out of work"))
    }

    fn conclude(&self, decided: Decided, budget: &Budget) -> Result<Conclusion> {
        let (mut search, end) = match decided {
            Decided::By(search, end) => (search, end),
            Decided::Undecided(limit, effort) => {
                return Ok(Conclusion { finding: Finding::Inconclusive(limit), effort });
            }
        };
        let (effort, budget) = (search.effort(), budget.for_last_look());
        let witness = match end {
            End::Complete => return Ok(Conclusion { finding: Finding::Holds, effort }),
            End::Stopped(limit) => Err(Halt::Limit(limit)),
            End::Offence(offender) => offending_step(&search.explorer, offender, &budget),
            End::BadComponent(component) => fair_loop(&search.explorer, &component, &budget),
        };
        let finding = match witness {
            Ok(Witness { trace, strategy }) => {
                let replayed = Counterexample::replay(&self.race.model, &self.property, trace, strategy);
                let replayed =
                    replayed.map_err(|error| Error::internal(format!("a counterexample does not replay: {error}")))?;
                Finding::Violated(Box::new(replayed.shortened(&self.race.model)))
            }
            Err(halt) => Finding::Inconclusive(halt.into_limit()?),
        };
        Ok(Conclusion { finding, effort })
    }
}
