//! The explored graph, for drawing.

use fxhash::FxHashSet;
use petgraph::graph::{DiGraph, NodeIndex};

use super::attempt::{End, Search};
use super::cycles::cyclic_components;
use super::end_components::bad_components_in;
use super::explorer::Explorer;
use super::shape::Reductions;
use super::space::{Question, Rules};
use super::{Budget, Halt, Options, Scope};
use crate::error::{Error, Result};
use crate::keyword::Keyword;
use crate::model::{Configuration, Model, Property, Role};

/// The most states in a graph that is drawn.
const MAX_GRAPH_STATES: u64 = 500;

pub(crate) struct GraphNode {
    /// In canonical coordinates.
    pub configuration: Configuration,
    pub is_start: bool,
    pub is_goal: bool,
    pub is_expanded: bool,
    /// In a bad component, or the source of an offending step.
    pub is_bad: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum GraphEdge {
    Activation,
    Crash,
    /// Inside a bad component, or an offending step.
    Bad,
}

pub(crate) type Graph = DiGraph<GraphNode, GraphEdge>;

/// The graph of the exact search for `property`, as far as its verdict.
pub(crate) fn explored_graph(model: &Model, property: &Property, options: &Options) -> Result<Graph> {
    let budget = Budget::new(&Options { max_states: Some(MAX_GRAPH_STATES + 1), ..options.clone() });
    let rules = Rules::new(model.clone(), Question::about(property, model), Reductions::sound(!options.no_reduction));
    let mut search = Search::new(Scope::Exact, rules);
    let end = loop {
        if let Some(end) = search.advance(&budget)? {
            break end;
        }
    };
    if search.explorer.ledger.states.len() as u64 > MAX_GRAPH_STATES {
        return Err(Error::new(format!(
            "the graph for {property} is past the drawing limit of {MAX_GRAPH_STATES} states"
        ))
        .fix("use fewer robots or a smaller grid, or draw the counterexample alone with --trace"));
    }
    let drawn = if let End::Stopped(limit) = end { Err(Halt::Limit(limit)) } else { draw(&search.explorer, &budget) };
    drawn.or_else(|halt| Err(Error::new(format!("cannot draw the graph: {}", halt.into_limit()?.summary()))))
}

fn draw(explorer: &Explorer, budget: &Budget) -> Result<Graph, Halt> {
    let (space, model) = (&explorer.space, &explorer.space.rules.model);
    let mut bad_edges: FxHashSet<(u32, u32)> = FxHashSet::default();
    for component in cyclic_components(&explorer.ledger.edges, budget)? {
        for mdp in bad_components_in(explorer, &component, budget)? {
            for (index, node) in mdp.nodes.iter().enumerate() {
                bad_edges.extend(mdp.successors(index as u32).map(|next| (node.state, mdp.nodes[next as usize].state)));
            }
        }
    }

    let mut graph = Graph::new();
    for number in 0..explorer.ledger.states.len() {
        let state = explorer.state(number as u32);
        let shape = space.shape(state.shape);
        let unit =
            if shape.cell.is_zero() { crate::geometry::Rational::ONE } else { &shape.cell / model.movement.cell() };
        let mut configuration = shape.configuration;
        configuration.iter_mut().for_each(|robot| robot.at = &robot.at / &unit);
        space.rules.layout.crashed(&state.tags).iter().for_each(|slot| configuration[slot].role = Role::Crashed);
        let (is_start, is_goal) = (explorer.ledger.is_start(number), model.goal.is_reached(&configuration)?);
        graph.add_node(GraphNode {
            configuration,
            is_start,
            is_goal,
            is_expanded: number < explorer.ledger.expanded,
            is_bad: false,
        });
    }
    for state in 0..explorer.ledger.expanded as u32 {
        explorer.expanding(state, budget, |expansion| {
            if expansion.is_final()? {
                return Ok(());
            }
            expansion.with_offence_test(budget, |is_offence| {
                expansion.for_each_transition(true, |taken| {
                    let Some(next) = explorer.find(taken.next) else { return Ok::<_, Halt>(()) };
                    let (from, to) = (NodeIndex::new(state as usize), NodeIndex::new(next as usize));
                    if is_offence(taken)? || bad_edges.contains(&(state, next)) {
                        graph[from].is_bad = true;
                        graph.update_edge(from, to, GraphEdge::Bad);
                    } else if from != to && !graph.contains_edge(from, to) {
                        graph.add_edge(
                            from,
                            to,
                            if taken.active.is_empty() { GraphEdge::Crash } else { GraphEdge::Activation },
                        );
                    }
                    Ok(())
                })
            })
        })?;
    }
    Ok(graph)
}
