//! Two robots in the whole plane. The abstraction tries for a proof, and larger and larger samples of real
//! executions try for a counterexample.

mod counterexample;
mod space;
mod tables;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use tables::{Judgement, TableJudge};

use super::examination::Examination;
use super::{Approach, Check, Conclusion, Effort, Finding, Scope, Turn};
use crate::budget::{Budget, Limit, Method};
use crate::error::Result;
use crate::evidence::holds::about_meeting;
use crate::geometry::Point;
use crate::methods::pair::space::{Behaviour, ByOrder, Pair, Powers};
use crate::model::{Color, Configuration, Goal, InitialColors, Model, Property, Robot, Role, Starts};
use crate::search::space::Rules;
use crate::search::{End, Search};
use counterexample::counterexample;

/// The work after which a sample is given up. Only many colours or a given start make one so large.
const MAX_SAMPLE_WORK: u64 = 1 << 23;
const BRIEF_SAMPLE_WORK: u64 = 1 << 19;

const CLOSE_BY_MEETING: &str = "For two robots, `close` is proved only where they are proved to meet.";

pub(super) fn check(model: &Model, property: &Property, approach: Approach) -> Option<Box<dyn Check>> {
    (model.robots == 2).then_some(())?;
    let mut check = PairCheck {
        model: model.clone(),
        property: property.clone(),
        approach,
        asks_too_much: !model.ignores_scale() && property.is_liveness(),
        behaviour: Arc::new(Behaviour::of(model)),
        stages: Vec::new(),
        current: None,
        unproved: None,
        spent: 0,
        discards_proofs: false,
    };
    if let Err(objection) = check.plan_stages() {
        approach.proves().then_some(())?;
        check.unproved = Some(Conclusion::unproved(objection));
    }
    Some(Box::new(check))
}

/// Whether the robots keep to one line, and the goal is that they meet.
fn is_pair(model: &Model) -> bool {
    model.robots == 2
        && model.byzantine == 0
        && (matches!(model.goal, Goal::BuiltIn(_)) || model.goal_is_one_location())
}

/// One start for each that the model allows, up to similarity and the order of the robots.
fn starts(model: &Model) -> Vec<Configuration> {
    let placed = |other: Point| [Point::ORIGIN, other].map(|at| Robot { at, role: Role::Correct, color: Color(0) });
    let placements: Vec<Configuration> = match &model.starts {
        Starts::Given { configuration, colored: true } => return vec![configuration.clone()],
        Starts::Given { configuration, .. } => vec![configuration.clone()],
        Starts::Class(initial) => {
            let apart = model.grid_points().nth(1).filter(|_| initial.admits(&[1, 1]));
            let together = initial.admits(&[2]).then_some(Point::ORIGIN);
            apart.into_iter().chain(together).map(|other| placed(other).into_iter().collect()).collect()
        }
    };
    let colors = model.sensing.colors;
    let is_needed = |[first, second]: &[Color; 2]| match (model.initial_colors, &model.starts) {
        (InitialColors::Equal, _) => first == second,
        (InitialColors::Any, Starts::Class(_)) => first <= second,
        (InitialColors::Any, Starts::Given { .. }) => true,
    };
    let colorings = || (0..colors).flat_map(|first| (0..colors).map(move |second| [Color(first), Color(second)]));
    let colored = |placement: &Configuration| -> Vec<Configuration> {
        colorings().filter(is_needed).map(|colors| placement.recolored(&colors)).collect()
    };
    placements.iter().flat_map(colored).collect()
}

fn search(model: &Model, property: &Property, powers: Powers, behaviour: &Arc<Behaviour>) -> Search {
    let mut rules = Rules::about(model.clone(), property, true);
    rules.starts = Some(starts(model).into());
    Search::new(Box::new(Pair::new(rules, powers, behaviour.clone())))
}

struct PairCheck {
    model: Model,
    property: Property,
    approach: Approach,
    /// Whether the problem's goal is `close`, which asks less than that the robots meet.
    asks_too_much: bool,
    behaviour: Arc<Behaviour>,
    /// The abstraction and the samples that are still to end, the current one last.
    stages: Vec<Powers>,
    current: Option<Search>,
    /// Once the abstraction has failed to prove the property: what it did, and why that is no proof.
    unproved: Option<Conclusion>,
    spent: u64,
    discards_proofs: bool,
}

impl PairCheck {
    /// The error says why the proof for two robots does not apply.
    fn plan_stages(&mut self) -> Result<(), &'static str> {
        self.model = about_meeting(&self.model, &self.property)?;
        if self.asks_too_much {
            // Robots that never meet may still come close, so a sample's loop would show nothing.
            self.approach.proves().then_some(()).ok_or(CLOSE_BY_MEETING)?;
            self.approach.method = Some(Method::Proof);
        }
        // Most algorithms that fail do so without cuts and pauses, and those samples are the smallest graphs.
        self.stages = Powers::samples(&self.model);
        let plainest = self.stages.partition_point(|sample| sample.is_plain() && sample.is_small());
        self.stages.insert(plainest, Powers::abstraction(&self.model));
        self.stages.retain(|stage| if stage.is_sample() { self.approach.refutes() } else { self.approach.proves() });
        self.stages.reverse();
        Ok(())
    }

    /// Why the abstraction's search, which ended so, is no proof.
    fn obstacles(&self, end: &End) -> Vec<String> {
        let sentence = match end {
            _ if self.behaviour.goes_elsewhere() => {
                "The algorithm goes elsewhere than halfway or to the other robot, which the proof for two robots needs."
            }
            End::Complete => return self.model.doubts(),
            _ if self.asks_too_much => CLOSE_BY_MEETING,
            _ if !self.approach.refutes() => {
                "The abstraction of two robots has a violation, which real robots need not."
            }
            _ => {
                "The abstraction of two robots has a violation, but none of the real executions that were tried does. \
                 It may need exact distances, or cuts at less and less cost, which no trace can show."
            }
        };
        vec![sentence.into()]
    }

    fn after_abstraction(&mut self, search: &Search, end: &End, effort: Effort, budget: &Budget) -> Result<Turn> {
        let obstacles = self.obstacles(end);
        if obstacles.is_empty() && self.discards_proofs {
            return Ok(Turn::TrackClosed);
        }
        if obstacles.is_empty() {
            let proof = "The proof is a complete search of a finite abstraction of two robots on a line.";
            let examination = Examination::of(&search.explorer).run(&ByOrder::new(&self.model), budget);
            return Conclusion::proved(effort, proof, examination).map(Turn::from);
        }
        // A sample has no violation that the abstraction lacks.
        if matches!(end, End::Complete) {
            self.stages.clear();
        }
        self.unproved = Some(Conclusion::no_proof(Limit::Unproved, effort, &obstacles.join(" ")));
        Ok(Turn::Going)
    }

    fn after_sample(&self, search: &Search, end: &End, effort: Effort, budget: &Budget) -> Result<Option<Conclusion>> {
        let budget = budget.for_last_look();
        Ok(match budget.enforce(|| counterexample(&self.model, &self.property, search, end, &budget)) {
            Ok(found) => found.map(|found| Conclusion::violated(found.shortened(&self.model), effort)),
            Err(halt) => Some(Conclusion::unconfirmed(halt.into_limit()?, effort)),
        })
    }
}

impl Check for PairCheck {
    fn work(&self) -> u64 {
        self.spent + self.current.as_ref().map_or(0, |search| search.explorer.work)
    }

    fn discard_proofs(&mut self) {
        self.discards_proofs = true;
    }

    fn advance(&mut self, budget: &Budget) -> Result<Turn> {
        let Some(&powers) = self.stages.last() else {
            let nothing_found = || Conclusion::stopped(Limit::Unproved, Scope::PartOfPlane);
            return Ok(self.unproved.take().unwrap_or_else(nothing_found).into());
        };
        let begin = || search(&self.model, &self.property, powers, &self.behaviour);
        let mut search = self.current.take().unwrap_or_else(begin);
        let end = search.advance(budget)?;
        let most_work = if self.approach.is_brief { BRIEF_SAMPLE_WORK } else { MAX_SAMPLE_WORK };
        if end.is_none() && (!powers.is_sample() || search.explorer.work < most_work) {
            self.current = Some(search);
            return Ok(Turn::Going);
        }
        self.stages.pop();
        if self.behaviour.goes_elsewhere() {
            // A sample has few executions of such an algorithm, however large it is.
            self.stages.retain(|stage| stage.is_small() || !stage.is_sample());
        }
        self.spent += search.explorer.work;
        let scope = if powers.is_sample() { Scope::PartOfPlane } else { Scope::PairAbstraction };
        let effort = Effort::of(&mut search, scope);
        let conclusion = match end {
            None => None,
            Some(End::Stopped(limit)) => Some(Conclusion::new(Finding::Inconclusive(limit), effort)),
            Some(end) if powers.is_sample() => self.after_sample(&search, &end, effort, budget)?,
            Some(end) => return self.after_abstraction(&search, &end, effort, budget),
        };
        Ok(conclusion.map_or(Turn::Going, Turn::from))
    }
}
