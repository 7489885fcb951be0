//! Runs the searches that decide the worst number of steps or epochs.

use super::ADVERSARIES;
use super::contender::{Contender, Finished, NewSearch};
use crate::budget::{Budget, Halt, Limit};
use crate::error::Result;
use crate::evidence::holds::objection_to_towers;
use crate::evidence::trace::PlacedRobot;
use crate::methods::examination::Examination;
use crate::methods::towers::space::{ByTowers, TowerPatterns};
use crate::methods::{Check, Effort, Entrant, Portfolio, Scope, Share, towers};
use crate::model::{Fairness, Measure, Model, Property};
use crate::search::End;
use crate::search::analysis::{Steps, most_epochs, most_steps};
use crate::search::space::{Question, Rules};
use crate::search::witness::Walker;

/// The worst case over all starts and adversaries.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WorstSteps {
    /// The number of steps, or of epochs.
    pub steps: Steps,
    /// A start that attains it. Empty if it is unknown.
    pub start: Vec<PlacedRobot>,
    pub(crate) effort: Effort,
}

/// The work that the grid has to itself before tower patterns are tried.
const HEAD_START: u64 = 1 << 16;

fn contender(scope: Scope, model: &Model, measure: Measure, begin: NewSearch) -> Box<dyn Check<Finished>> {
    // Any loop takes steps for ever, but only a fair one begins epochs for ever.
    let fairness = if measure == Measure::Steps { Fairness::Free } else { model.scheduler.fairness() };
    let question = Question::Liveness { ends_at_goal: true, fairness };
    Box::new(Contender::new(scope, model, question, begin, Box::new(|finished, _, _| Ok(Some(finished)))))
}

impl WorstSteps {
    fn unknown(limit: Limit, effort: Effort) -> Self {
        Self { steps: Steps::Unknown(limit), start: Vec::new(), effort }
    }
}

pub fn worst_case(model: &Model, measure: Measure, budget: &Budget) -> Result<WorstSteps> {
    let timed = |scope, rules| super::search(scope, Rules { counts_time: true, ..rules });
    let on_grid = |(scope, share)| Entrant::new(share, contender(scope, model, measure, timed));
    // No trace confirms an infinite value, so only parts of the problem's adversary take part.
    let on_grid = ADVERSARIES.into_iter().filter(|(scope, _)| scope.is_part_of_problem(model)).map(on_grid);
    let on_towers = on_towers(model, measure).map(|check| Entrant::new(Share::AllAfter(HEAD_START), check));
    let mut searches = Portfolio::of(&format!("worst {measure}"), on_towers.into_iter().chain(on_grid).collect());
    loop {
        match searches.advance(budget)? {
            None => {}
            Some(Err(why)) => return Ok(WorstSteps::unknown(why.limit().unwrap_or(Limit::Unproved), why.effort)),
            Some(Ok(finished)) => {
                drop(searches);
                return solved(&finished, model, measure, budget);
            }
        }
    }
}

/// The search of tower patterns, if their executions can be exactly the grid's. It withdraws where they are not.
pub fn on_towers(model: &Model, measure: Measure) -> Option<Box<dyn Check<Finished>>> {
    let applies = objection_to_towers(model, &Property::CONVERGENCE).is_none() && model.byzantine == 0;
    let exact = |_, rules| towers::search(TowerPatterns::exact(rules));
    (applies && model.ignores_scale()).then(|| contender(Scope::Towers, model, measure, exact))
}

pub fn solved(finished: &Finished, model: &Model, measure: Measure, budget: &Budget) -> Result<WorstSteps> {
    // Once a search has ended, the size of its graph is no obstacle.
    let effort = Effort { looks_infinite: false, ..finished.effort };
    let (explorer, budget) = (&finished.search.explorer, budget.for_analysis());
    let worst = budget.enforce(|| {
        if effort.scope == Scope::Towers {
            let examination = Examination::of(explorer).of_part(!matches!(finished.end, End::Complete));
            examination.run(&ByTowers::new(explorer.space.rules()), &budget)?;
        }
        let (steps, root) = match (&finished.end, measure) {
            (End::BadComponent(component), _) => (Steps::Infinite, explorer.graph.path_to(component.nodes[0].state)[0]),
            (_, Measure::Steps) => most_steps(explorer, &budget)?,
            (_, Measure::Epochs) => most_epochs(explorer, &budget)?,
        };
        let start = Walker::at_start(explorer, root, &budget)?.configuration;
        Ok(WorstSteps { steps, start: PlacedRobot::all(&start, model.has_lights()), effort })
    });
    worst.or_else(|halt: Halt| Ok(WorstSteps::unknown(halt.into_limit()?, effort)))
}
