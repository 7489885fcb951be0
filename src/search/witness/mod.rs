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
use crate::evidence::trace::{Strategy, Trace};
use lasso::shortest_lasso;
use strategy::strategy;

/// Evidence of a violation, not yet replayed.
pub struct Witness {
    pub trace: Trace,
    pub strategy: Option<Strategy>,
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
    budget.enforce(|| {
        let (mut trace, walker) = walk_to(explorer, offender, budget)?;
        if !explorer.space.rules().question.seeks_failure() {
            // Only a show that changes nothing can follow the first step of a transition.
            trace.steps.extend(walker.offend()?.steps.into_iter().take(1));
        }
        Ok(Witness { trace, strategy: None })
    })
}

pub fn fair_loop(explorer: &Explorer, component: &Mdp, budget: &Budget) -> Result<Witness, Halt> {
    budget.enforce(|| walk_round(explorer, component, budget))
}

fn walk_round(explorer: &Explorer, component: &Mdp, budget: &Budget) -> Result<Witness, Halt> {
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
