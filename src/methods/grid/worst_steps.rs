//! Runs the searches that decide the worst number of steps or epochs.

use super::race::{Decided, Race};
use crate::budget::{Budget, Halt};
use crate::error::Result;
use crate::evidence::trace::PlacedRobot;
use crate::methods::attempt::{End, Search};
use crate::methods::towers::objection;
use crate::methods::towers::space::TowerPatterns;
use crate::methods::{Effort, Scope};
use crate::model::{Fairness, Measure, Model, Property};
use crate::search::analysis::{Steps, most_epochs, most_steps};
use crate::search::explore::Explorer;
use crate::search::space::Question;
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

/// Any loop takes steps for ever, but only a fair one begins epochs for ever.
fn question(model: &Model, measure: Measure) -> Question {
    let fairness = if measure == Measure::Steps { Fairness::Free } else { model.scheduler.fairness() };
    Question::Liveness { ends_at_goal: true, fairness }
}

pub fn worst_case(model: &Model, measure: Measure, budget: &Budget) -> Result<WorstSteps> {
    budget.for_last_look().enforce(|| race_for(model, measure, budget)).or_else(|error| {
        let steps = Steps::Unknown(error.limit().ok_or(error)?);
        Ok(WorstSteps { steps, start: Vec::new(), effort: Effort::none(Scope::Exact) })
    })
}

fn race_for(model: &Model, measure: Measure, budget: &Budget) -> Result<WorstSteps> {
    // No trace confirms an infinite value, so only adversaries that the problem's includes take part.
    let scopes = [Scope::Exact, Scope::ScaleFree, Scope::Centralized, Scope::Corner];
    let scopes: Vec<Scope> = scopes.into_iter().filter(|scope| scope.can_refute(model)).collect();
    let mut race = Race::new(model, question(model, measure), &scopes, &format!("worst {measure}"));
    race.counts_time = true;
    let mut has_tried_towers = false;
    let decided = loop {
        if let Some(decided) = race.advance(budget)? {
            break decided;
        }
        if race.work >= HEAD_START
            && !std::mem::replace(&mut has_tried_towers, true)
            && let Some(worst) = worst_case_on_towers(model, measure, budget)?
        {
            return Ok(worst);
        }
    };
    drop(race);
    solved(decided, model, measure, budget)
}

/// The worst case from tower patterns, if their executions are exactly the grid's.
pub fn worst_case_on_towers(model: &Model, measure: Measure, budget: &Budget) -> Result<Option<WorstSteps>> {
    let applies = objection(model, &Property::CONVERGENCE).is_none() && model.byzantine == 0 && model.ignores_scale();
    let rules = Scope::Towers.rules(model, &question(model, measure), !budget.options.no_reduction);
    let Some(rules) = rules.filter(|_| applies) else { return Ok(None) };
    let mut search = Box::new(Search::with_space(Scope::Towers, Box::new(TowerPatterns::exact(rules))));
    loop {
        match search.advance(budget) {
            Ok(None) => budget.report(&format!("worst {measure}"), search.explorer.graph.states.len()),
            Ok(Some(End::Stopped(_))) | Err(_) => return Ok(None),
            Ok(Some(end)) => return solved(Decided::By(search, end), model, measure, budget).map(Some),
        }
    }
}

fn solved(mut decided: Decided, model: &Model, measure: Measure, budget: &Budget) -> Result<WorstSteps> {
    let solve = if measure == Measure::Steps { most_steps } else { most_epochs };
    let budget = budget.for_analysis();
    let effort = match &mut decided {
        // Once a search has ended, the size of its graph is no obstacle.
        Decided::By(search, _) => Effort { looks_infinite: false, ..search.effort() },
        Decided::Undecided(_, effort) => *effort,
    };
    let attained = |explorer: &Explorer, (steps, root): (Steps, u32)| {
        let start = Walker::at_start(explorer, root, &budget)?.configuration;
        Ok(WorstSteps { steps, start: PlacedRobot::all(&start, model.has_lights()), effort })
    };
    let worst = match decided {
        Decided::By(search, End::BadComponent(component)) => {
            attained(&search.explorer, (Steps::Infinite, search.explorer.graph.path_to(component.nodes[0].state)[0]))
        }
        Decided::By(search, _) => solve(&search.explorer, &budget).and_then(|worst| attained(&search.explorer, worst)),
        Decided::Undecided(limit, _) => Err(Halt::Limit(limit)),
    };
    worst.or_else(|halt| Ok(WorstSteps { steps: Steps::Unknown(halt.into_limit()?), start: Vec::new(), effort }))
}
