//! The explored graph, for drawing.

use fxhash::FxHashSet;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::budget::{Budget, Halt};
use crate::model::Moment;
use crate::search::analysis::{bad_components_in, cyclic_components};
use crate::search::explore::Explorer;

pub struct GraphNode {
    /// In canonical coordinates.
    pub configuration: Moment,
    pub is_start: bool,
    pub is_goal: bool,
    pub is_expanded: bool,
    /// In a bad component, or the source of an offending step.
    pub is_bad: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum GraphEdge {
    Activation,
    Crash,
    /// Inside a bad component, or an offending step.
    Bad,
}

pub type Graph = DiGraph<GraphNode, GraphEdge>;

pub fn draw(explorer: &Explorer, budget: &Budget) -> Result<Graph, Halt> {
    let (space, states) = (&explorer.space, &explorer.graph.states);
    let mut bad_edges: FxHashSet<(u32, u32)> = FxHashSet::default();
    for component in cyclic_components(&explorer.graph.edges, budget)? {
        for mdp in bad_components_in(explorer, &component, budget)? {
            for (index, node) in mdp.nodes.iter().enumerate() {
                bad_edges.extend(mdp.successors(index as u32).map(|next| (node.state, mdp.nodes[next as usize].state)));
            }
        }
    }

    let mut graph = Graph::new();
    for number in 0..states.len() {
        let configuration = space.example(states.key(number as u32));
        let is_start = explorer.graph.is_start(number);
        let is_goal = space.rules().model.is_goal(&configuration)?;
        let is_expanded = number < explorer.graph.expanded;
        graph.add_node(GraphNode { configuration, is_start, is_goal, is_expanded, is_bad: false });
    }
    for state in 0..explorer.graph.expanded as u32 {
        let facts = space.each_transition(states.key(state), budget, &mut |taken| {
            let Some(next) = states.find(taken.next) else { return Ok(()) };
            let (from, to) = (NodeIndex::new(state as usize), NodeIndex::new(next as usize));
            if taken.offends || bad_edges.contains(&(state, next)) {
                graph[from].is_bad = true;
                graph.update_edge(from, to, GraphEdge::Bad);
            } else if from != to && !graph.contains_edge(from, to) {
                graph.add_edge(from, to, if taken.is_crash { GraphEdge::Crash } else { GraphEdge::Activation });
            }
            Ok(())
        })?;
        // An example of a small state has lost its scale.
        graph[NodeIndex::new(state as usize)].is_goal = facts.is_goal;
    }
    Ok(graph)
}
