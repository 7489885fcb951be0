//! Turns what a search found into a concrete trace.

mod graph;
mod lasso;
mod strategy;
mod walker;

pub use graph::{Graph, GraphEdge, draw};
pub use walker::Walker;

use super::analysis::Mdp;
use super::explore::Explorer;
use crate::budget::{Budget, Halt};
use crate::error::Error;
use crate::evidence::trace::{Counterexample, Move, PlacedRobot, Step, Strategy, Trace};
use crate::geometry::{Point, Similarity};
use crate::model::{Model, Moment, Property};
use lasso::shortest_lasso;
use strategy::strategy;

/// Evidence of a violation, not yet replayed.
#[derive(Clone)]
pub struct Witness {
    pub trace: Trace,
    pub strategy: Option<Strategy>,
}

impl Witness {
    pub fn replayed(self, model: &Model, property: &Property) -> Result<Counterexample, Error> {
        Counterexample::replay(model, property, self.trace, self.strategy)
    }

    /// How far the robot gets in each move that is cut short.
    pub fn cuts(&self, model: &Model) -> Vec<Point> {
        let mut cuts = Vec::new();
        let mut measure = |before: &Moment, moves: &[Move]| {
            let cut = moves.iter().filter(|moved| !moved.is_complete());
            cuts.extend(cut.map(|moved| &moved.stop - &before[moved.robot.index()].at));
        };
        let mut now = PlacedRobot::moment(&self.trace.start);
        for step in &self.trace.steps {
            measure(&now, step.moves());
            step.apply(model, &mut now);
        }
        for state in self.strategy.iter().flat_map(|strategy| &strategy.states) {
            let before = PlacedRobot::moment(&state.robots);
            state.actions.iter().flat_map(|action| &action.outcomes).for_each(|fall| measure(&before, &fall.moves));
        }
        cuts
    }

    pub fn transformed(&self, map: &Similarity) -> Self {
        let place = |robots: &mut [PlacedRobot]| {
            for robot in robots {
                robot.at = map.apply(&robot.at);
                robot.pending.iter_mut().for_each(|pending| pending.stop = map.apply(&pending.stop));
            }
        };
        let carry = |steps: &mut [Step]| steps.iter_mut().for_each(|step| *step = step.transformed(map));
        let mut image = self.clone();
        place(&mut image.trace.start);
        carry(&mut image.trace.steps);
        for state in image.strategy.iter_mut().flat_map(|strategy| &mut strategy.states) {
            place(&mut state.robots);
            for outcome in state.actions.iter_mut().flat_map(|action| &mut action.outcomes) {
                outcome.moves = Step::Activation(std::mem::take(&mut outcome.moves)).transformed(map).moves().to_vec();
                carry(&mut outcome.then);
            }
        }
        image
    }
}

/// The trace from a start to `state`, and a walker that stands there.
fn walk_to<'a>(explorer: &'a Explorer, state: u32, budget: &'a Budget) -> Result<(Trace, Walker<'a>), Halt> {
    let path = explorer.graph.path_to(state);
    let mut walker = Walker::at_start(explorer, path[0], budget)?;
    let mut trace = Trace::starting(&walker.configuration, explorer.space.rules().model.has_lights());
    for &next in &path[1..] {
        trace.steps.extend(walker.step_to(next)?.steps);
    }
    Ok((trace, walker))
}

pub fn offending_step(explorer: &Explorer, offender: u32, budget: &Budget) -> Result<Witness, Halt> {
    let (mut trace, walker) = walk_to(explorer, offender, budget)?;
    if !explorer.space.rules().question.seeks_failure() {
        // Only a show that changes nothing can follow the first step of a transition.
        trace.steps.extend(walker.offend()?.steps.into_iter().take(1));
    }
    Ok(Witness { trace, strategy: None })
}

pub fn fair_loop(explorer: &Explorer, component: &Mdp, budget: &Budget) -> Result<Witness, Halt> {
    let model = &explorer.space.rules().model;
    let lasso = shortest_lasso(explorer, component, model.scheduler.fairness());
    let lasso = lasso.ok_or_else(|| Error::internal("a fair component has no fair loop"))?;
    let (mut trace, mut walker) = walk_to(explorer, component.nodes[lasso.hops[0].node].state, budget)?;
    trace.loop_from = Some(trace.steps.len());
    let tosses_coins = lasso.hops.iter().any(|hop| component.outcomes_of(hop.action).len() > 1);
    let needs_strategy = tosses_coins || model.algorithm.is_randomised();
    let strategy =
        needs_strategy.then(|| strategy(component, &lasso, walker.clone(), model.has_lights(), budget)).transpose()?;
    for hop in lasso.hops.iter().cycle().take(lasso.hops.len() * lasso.passes) {
        walker.shuffle(hop.shuffle);
        trace.steps.extend(walker.step_along(component, hop.edge)?.steps);
    }
    Ok(Witness { trace, strategy })
}
