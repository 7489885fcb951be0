//! Graphviz graphs of counterexamples, strategies and explored graphs.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use super::dot_picture::{Axes, picture};
use super::escape;
use super::narrate::{self, Deed, wrapped};
use crate::geometry::Rational;
use crate::model::{Configuration, Property, Role};
use crate::problem::Problem;
use crate::search::{Graph, GraphEdge};
use crate::text::joined;
use crate::trace::{Counterexample, MoveFacts, PlacedRobot, Strategy, StrategyOutcome};

/// Nodes and edges carry their DOT attributes.
type Drawing = DiGraph<String, String>;

const BAD: &str = "color=\"#d55e00\" penwidth=2.5";
const COIN: &str = "color=\"#0072b2\" fontcolor=\"#0072b2\" style=dashed";
const GOAL: &str = "fillcolor=\"#e3f4ec\" peripheries=2";
/// About how many picture columns fit across a slide.
const COLUMNS_ACROSS: usize = 32;

fn lines(lines: impl IntoIterator<Item = String>) -> String {
    joined(lines.into_iter().map(|line| escape::dot(&line)), "<br/>")
}

fn export(drawing: &Drawing, title: &str, notes: &[String], layout: &str) -> String {
    let config = [Config::NodeNoLabel, Config::EdgeNoLabel, Config::GraphContentOnly];
    let body = Dot::with_attr_getters(drawing, &config, &|_, edge| format!("{} ", edge.weight()), &|_, (_, node)| {
        format!("{node} ")
    });
    let notes = lines(notes.iter().flat_map(|note| wrapped(note, 90)));
    let label = format!("<font point-size=\"18\"><b>{}</b></font><br/> <br/>{notes}<br/> ", escape::dot(title));
    format!(
        "digraph gathercheck {{\n    graph [fontname=\"Helvetica\" fontsize=12 labelloc=t pad=0.2 label=<{label}>]\n    \
         node [fontname=\"Helvetica\" fontsize=11 shape=box style=\"rounded,filled\" fillcolor=white color=\"#777777\" margin=0.06]\n    \
         edge [fontname=\"Helvetica\" fontsize=11 color=\"#444444\"]\n{layout}{body}}}\n"
    )
}

fn legend<'a>(problem: &Problem, configurations: impl Iterator<Item = &'a Configuration> + Clone) -> Vec<&'static str> {
    let has = |role| configurations.clone().any(|configuration| !configuration.with_role(role).is_empty());
    let keys = [
        (has(Role::Crashed), "† crashed"),
        (has(Role::Byzantine), "* Byzantine"),
        (problem.model.has_lights(), "a robot's last digit is its colour"),
    ];
    keys.into_iter().filter(|(used, _)| *used).map(|(_, key)| key).collect()
}

fn key_line(keys: &[&str]) -> String {
    format!("Key: {}.", keys.join("; "))
}

pub(super) fn counterexample(problem: &Problem, counterexample: &Counterexample) -> String {
    let (trace, configurations) = (&counterexample.trace, &counterexample.execution.configurations);
    let bad_from = trace.loop_from.unwrap_or(trace.steps.len() - 1);
    let likeness = counterexample.closing.as_ref().map(narrate::likeness);
    // A strategy takes over where the loop begins, and a loop that closes exactly needs no last node.
    let (steps, nodes) = match (&counterexample.strategy, &likeness) {
        (Some(_), _) => (bad_from, bad_from + 1),
        (None, Some(None)) => (trace.steps.len(), trace.steps.len()),
        (None, _) => (trace.steps.len(), trace.steps.len() + 1),
    };
    let axes = Axes::through(configurations.iter().flat_map(Configuration::points));
    let mut drawing = Drawing::new();
    for (index, configuration) in configurations[..nodes].iter().enumerate() {
        let is_goal = problem.model.goal.is_reached(configuration).unwrap_or(false);
        let caption = format!(
            "{}{}",
            if index == 0 { "start".into() } else { format!("after step {index}") },
            if is_goal { ", at the goal" } else { "" }
        );
        let style = [if index >= bad_from { BAD } else { "" }, if is_goal { GOAL } else { "" }].join(" ");
        drawing.add_node(format!(
            "label=<{}> {style}",
            picture(&axes, configuration, &caption, true, problem.model.has_lights())
        ));
    }

    let mut keys = legend(problem, configurations.iter());
    let rows = Rows {
        across: if counterexample.strategy.is_some() {
            usize::MAX
        } else {
            (COLUMNS_ACROSS / (axes.width() + 4)).clamp(1, 4)
        },
    };
    for index in 0..steps {
        let deeds =
            Deed::of_step(counterexample, index).iter().flat_map(|deed| wrapped(&deed.full(), 26)).collect::<Vec<_>>();
        let style = format!(
            "label=<<b>step {}</b><br/>{}<br/> > {}",
            index + 1,
            lines(deeds),
            if index >= bad_from { BAD } else { "" }
        );
        rows.link(&mut drawing, index, if index + 1 < nodes { index + 1 } else { bad_from }, &style);
    }
    let layout = if let Some(strategy) = &counterexample.strategy {
        add_strategy(&mut drawing, problem, strategy, NodeIndex::new(bad_from));
        keys.extend([
            "thick solid: the adversary's choices",
            "dashed, from a diamond: the coins",
            "arrows lead to states up to similarity and renaming",
        ]);
        "    rankdir=LR\n".into()
    } else {
        if let Some(Some(likeness)) = likeness {
            rows.link(
                &mut drawing,
                nodes - 1,
                bad_from,
                &format!("label=<<i> the same, {} </i>> {BAD} style=dashed", escape::dot(&likeness)),
            );
        }
        keys.push(if trace.loop_from.is_some() { "thick: the loop" } else { "thick: the offending step" });
        rows.ranks(nodes)
    };
    let notes = [narrate::setting(problem), narrate::reason(problem, counterexample), key_line(&keys)];
    export(&drawing, &narrate::title(problem, counterexample), &notes, &layout)
}

/// Lays a chain out in rows that run left to right and back in turn.
struct Rows {
    across: usize,
}

impl Rows {
    fn link(&self, drawing: &mut Drawing, from: usize, to: usize, style: &str) {
        let (row, source, target) = (from / self.across, NodeIndex::new(from), NodeIndex::new(to));
        match () {
            () if to != from + 1 => drawing.add_edge(source, target, format!("{style} constraint=false")),
            // Graphviz puts an edge's tail on the left, so a leftward edge is drawn from its head.
            () if row % 2 == 1 && to / self.across == row => {
                drawing.add_edge(target, source, format!("{style} dir=back"))
            }
            () => drawing.add_edge(source, target, format!("{style} weight=10")),
        };
    }

    fn ranks(&self, nodes: usize) -> String {
        let nodes: Vec<usize> = (0..nodes).collect();
        let ranks: String =
            nodes.chunks(self.across).map(|row| format!("    {{ rank=same; {} }}\n", joined(row, "; "))).collect();
        format!("    nodesep=0.3\n    ranksep=0.3\n{ranks}")
    }
}

/// `entry` already shows the strategy's first state.
fn add_strategy(drawing: &mut Drawing, problem: &Problem, strategy: &Strategy, entry: NodeIndex) {
    let configurations: Vec<Configuration> =
        strategy.states.iter().map(|state| PlacedRobot::configuration(&state.robots)).collect();
    let mut nodes = vec![entry];
    for configuration in &configurations[1..] {
        let picture =
            picture(&Axes::through(configuration.points()), configuration, "", true, problem.model.has_lights());
        let goal = if problem.model.goal.is_reached(configuration).unwrap_or(false) { GOAL } else { "" };
        nodes.push(drawing.add_node(format!("label=<{picture}> {BAD} {goal}")));
    }
    for ((state, before), &node) in strategy.states.iter().zip(&configurations).zip(&nodes) {
        let deeds = |outcome: &StrategyOutcome| {
            lines(
                outcome
                    .moves
                    .iter()
                    .flat_map(|moved| wrapped(&Deed::of_move(before, moved, &MoveFacts::default()).full(), 26)),
            )
        };
        // Actions that differ only in how robots are renamed look alike, and are drawn once.
        let mut drawn: Vec<Vec<(String, usize)>> = Vec::new();
        for action in &state.actions {
            let look: Vec<(String, usize)> =
                action.outcomes.iter().map(|outcome| (deeds(outcome), outcome.next)).collect();
            if drawn.contains(&look) {
                continue;
            }
            if let [only] = &action.outcomes[..]
                && only.probability == Rational::ONE
            {
                drawing.add_edge(node, nodes[only.next], format!("label=<{}> {BAD}", look[0].0));
            } else {
                let toss = drawing.add_node(
                    "label=\"\" shape=diamond width=0.25 height=0.25 style=filled fillcolor=\"#0072b2\"".into(),
                );
                let active = joined(action.outcomes[0].moves.iter().map(|moved| moved.robot), ", ");
                drawing.add_edge(node, toss, format!("label=<activate {active}> {BAD}"));
                for (outcome, (deeds, next)) in action.outcomes.iter().zip(&look) {
                    drawing.add_edge(
                        toss,
                        nodes[*next],
                        format!("label=<<b>{}</b><br/>{deeds}> {COIN}", outcome.probability),
                    );
                }
            }
            drawn.push(look);
        }
    }
}

pub(crate) fn explored(problem: &Problem, property: &Property, graph: &Graph) -> String {
    let drawing = graph.map(
        |_, node| {
            let caption = joined(
                [(node.is_start, "start"), (node.is_goal, "goal")]
                    .into_iter()
                    .filter(|(is, _)| *is)
                    .map(|(_, word)| word),
                ", ",
            );
            let picture = picture(
                &Axes::through(node.configuration.points()),
                &node.configuration,
                &caption,
                false,
                problem.model.has_lights(),
            );
            let styles =
                [(node.is_goal, GOAL), (node.is_bad, BAD), (!node.is_expanded, "style=\"rounded,filled,dashed\"")];
            format!(
                "label=<{picture}> {}",
                joined(styles.into_iter().filter(|(is, _)| *is).map(|(_, style)| style), " ")
            )
        },
        |_, edge| match edge {
            GraphEdge::Activation => String::new(),
            GraphEdge::Crash => "style=dotted label=\" crash\"".into(),
            GraphEdge::Bad => BAD.into(),
        },
    );
    let mut keys = legend(problem, graph.raw_nodes().iter().map(|node| &node.weight.configuration));
    keys.extend([
        "double border: goal",
        if property.is_liveness() { "thick: bad component" } else { "thick: offending step" },
    ]);
    keys.extend(
        graph.node_weights().any(|node| !node.is_expanded).then_some("dashed: not yet expanded at the verdict"),
    );
    keys.extend(problem.model.scheduler.bound.map(|_| "states that look alike differ in the scheduler's counters"));
    let title = format!(
        "{}: the {} explored for {property}",
        problem.name().unwrap_or(problem.subject.name()),
        crate::text::counted(graph.node_count(), "state")
    );
    export(&drawing, &title, &[narrate::setting(problem), key_line(&keys)], "")
}
