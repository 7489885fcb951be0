//! The states that a search explored.

use petgraph::graph::NodeIndex;

use super::picture::{Axes, picture};
use super::{BAD, GOAL, export, key_line, legend};
use crate::model::Property;
use crate::problem::Problem;
use crate::render::narrate;
use crate::render::picture::Labeller;
use crate::search::{Graph, GraphEdge};
use crate::text::{counted, joined, shortened};

/// `dot` takes minutes to route a thousand edges through its ranks.
const MAX_RANKED_EDGES: usize = 150;
/// It hands the graph to its spring layout, with straight edges beneath the nodes.
const SPRING_LAYOUT: &str = "    graph [layout=neato overlap=false sep=\"+14\" outputorder=edgesfirst]\n";

pub(crate) fn explored(problem: &Problem, property: &Property, graph: &Graph) -> String {
    let is_dense = graph.edge_count() > MAX_RANKED_EDGES;
    let labeller = Labeller::of(graph.node_weights().flat_map(|node| node.configuration.points_and_stops()));
    let node = |index: NodeIndex| {
        let node = &graph[index];
        let words = |words: &[(bool, &str)], separator| {
            joined(words.iter().filter(|(is, _)| *is).map(|(_, word)| word), separator)
        };
        let caption = words(&[(node.is_start, "start"), (node.is_goal, "goal")], ", ");
        let points = node.configuration.points_and_stops();
        let axes = if is_dense { Axes::filled_up_to(None, points) } else { Axes::through(points) };
        let picture = picture(&axes, &labeller, &node.configuration, &caption, false, problem.model.has_lights());
        let styles = [(node.is_goal, GOAL), (node.is_bad, BAD), (!node.is_expanded, "style=\"rounded,filled,dashed\"")];
        format!("label=<{picture}> {}", words(&styles, " "))
    };
    let edge = |edge: &GraphEdge| match edge {
        GraphEdge::Activation if is_dense => "color=\"#999999\"",
        GraphEdge::Activation => "",
        GraphEdge::Crash if is_dense => "color=\"#999999\" style=dotted",
        GraphEdge::Crash => "style=dotted",
        GraphEdge::Bad => BAD,
    };
    let mut keys = legend(problem, graph.raw_nodes().iter().map(|node| &node.weight.configuration));
    keys.extend([
        "states are up to symmetry",
        "double border: goal",
        if property.is_liveness() { "thick: bad component" } else { "thick: offending step" },
    ]);
    keys.extend(graph.edge_weights().any(|edge| *edge == GraphEdge::Crash).then_some("dotted: a crash"));
    let has_unexpanded = graph.node_weights().any(|node| !node.is_expanded);
    keys.extend(has_unexpanded.then_some("dashed: not yet expanded at the verdict"));
    keys.extend(problem.model.scheduler.bound.map(|_| "states that look alike differ in the scheduler's counters"));
    let name = problem.name().unwrap_or(problem.subject.name());
    let title = format!("{name}: the {} explored for {property}", counted(graph.node_count(), "state"));
    let notes: Vec<String> =
        [shortened(&narrate::setting(problem)), key_line(&keys)].into_iter().chain(labeller.key()).collect();
    let drawing = graph.map(|index, _| node(index), |_, weight| edge(weight).into());
    export(&drawing, Some(&title), &notes, if is_dense { SPRING_LAYOUT } else { "" })
}
