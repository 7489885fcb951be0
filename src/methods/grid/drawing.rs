//! Runs the search whose graph is drawn.

use crate::budget::{Budget, Halt};
use crate::error::{Error, Result};
use crate::methods::Scope;
use crate::model::{Model, Property};
use crate::search::End;
use crate::search::space::Rules;
use crate::search::witness::{Graph, draw};

/// The most states in a graph that is drawn.
const MAX_GRAPH_STATES: u64 = 500;

/// The graph of the exact search for `property`, as far as its verdict. It may use the grace after a timeout.
pub fn explored_graph(model: &Model, property: &Property, budget: &Budget) -> Result<Graph> {
    let mut budget = budget.for_last_look();
    budget.options.max_states = Some(MAX_GRAPH_STATES + 1);
    let drawn = budget.enforce(|| search_and_draw(model, property, &budget));
    drawn.or_else(|halt| Err(Error::from(halt.into_limit()?).prefixed("cannot draw the graph")))
}

fn search_and_draw(model: &Model, property: &Property, budget: &Budget) -> Result<Graph, Halt> {
    let mut search = super::search(Scope::Exact, Rules::about(model.clone(), property, !budget.options.no_reduction));
    let end = search.run(budget)?;
    if search.explorer.graph.states.len() as u64 > MAX_GRAPH_STATES {
        return Err(Error::new(format!(
            "the graph for {property} is past the drawing limit of {MAX_GRAPH_STATES} states"
        ))
        .fix("use fewer robots or a smaller grid, or draw the counterexample alone with --trace")
        .into());
    }
    if let End::Stopped(limit) = end { Err(Halt::Limit(limit)) } else { draw(&search.explorer, budget) }
}
