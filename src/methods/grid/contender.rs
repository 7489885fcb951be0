//! The search against one of a grid's adversaries, and which of its ends say something of the problem.

use crate::budget::Budget;
use crate::error::Result;
use crate::methods::{Check, Conclusion, Effort, Finding, Scope, Turn};
use crate::model::Model;
use crate::search::space::{Question, Rules};
use crate::search::{End, Search};

pub type NewSearch = fn(Scope, Rules) -> Search;
/// Makes the answer out of a finished search, if it shows one for this model.
type Conclude<Answer> = Box<dyn Fn(Finished, &Model, &Budget) -> Result<Option<Answer>> + Send>;

pub struct Contender<Answer> {
    /// The problem's.
    model: Model,
    /// Sets the search up at its first turn, which most contenders never get.
    begin: NewSearch,
    conclude: Conclude<Answer>,
    scope: Scope,
    question: Question,
    search: Option<Box<Search>>,
    work: u64,
}

/// A complete search of an adversary that includes the problem's, or any search that met a violation.
pub struct Finished {
    pub search: Box<Search>,
    pub end: End,
    pub effort: Effort,
}

impl<Answer> Contender<Answer> {
    pub fn new(scope: Scope, model: &Model, question: Question, begin: NewSearch, conclude: Conclude<Answer>) -> Self {
        Self { model: model.clone(), begin, conclude, scope, question, search: None, work: 0 }
    }
}

impl<Answer> Check<Answer> for Contender<Answer> {
    fn work(&self) -> u64 {
        self.work
    }

    fn search(&self) -> Option<&Search> {
        self.search.as_deref()
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn<Answer>> {
        let scope = self.scope;
        let set_up = || {
            let rules = scope.rules(&self.model, &self.question, !budget.options.no_reduction)?;
            Some(Box::new((self.begin)(scope, rules)))
        };
        let Some(mut search) = self.search.take().or_else(set_up) else { return Ok(Turn::Withdrawn) };
        let end = match search.advance(budget) {
            // A stronger adversary can reach views on which the algorithm never has to work.
            Err(_) if !scope.is_part_of_problem(&self.model) => return Ok(Turn::Withdrawn),
            end => end?,
        };
        self.work = search.explorer.work;
        let Some(end) = end else {
            self.search = Some(search);
            return Ok(Turn::Going);
        };
        let effort = Effort::of(&mut search, scope);
        Ok(match end {
            End::Complete | End::Stopped(_) if !scope.includes_problem() => Turn::Withdrawn,
            End::Stopped(limit) => Turn::Undecided(Conclusion::new(Finding::Inconclusive(limit), effort)),
            // Its trace would begin at the goal, not at a start.
            End::Offence(_) | End::BadComponent(_) if scope == Scope::FromGoal => Turn::Withdrawn,
            end => (self.conclude)(Finished { search, end, effort }, &self.model, budget)?
                .map_or(Turn::Withdrawn, Turn::Answered),
        })
    }
}
