//! Graphviz graphs of counterexamples, strategies and explored graphs.

mod explored;
mod picture;
mod strategy;

use std::fmt::{Debug, Display};
use std::ops::Range;

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

pub(crate) use explored::explored;

use super::beats::Grouping;
use super::deed::Detail;
use super::picture::Labeller;
use super::{FigureOptions, beats, escape, narrate};
use crate::evidence::trace::{Counterexample, PlacedRobot};
use crate::geometry::Point;
use crate::model::Moment;
use crate::problem::Problem;
use crate::text::{joined, shortened, shortened_title, wrapped};
use picture::{Axes, picture};

/// Nodes and edges carry their DOT attributes.
type Drawing = DiGraph<String, String>;

pub(super) const BAD: &str = "color=\"#d55e00\" penwidth=2.5";
const COIN: &str = "color=\"#0072b2\" fontcolor=\"#0072b2\" style=dashed";
pub(super) const GOAL: &str = "fillcolor=\"#e3f4ec\" peripheries=2";
/// About how many picture columns fit across a slide.
const COLUMNS_ACROSS: usize = 44;
const LABEL_WIDTH: usize = 28;
const TITLE_WIDTH: usize = 130;
/// The most steps of a trace, and the most states of a strategy, that are drawn whole.
const MAX_NODES: usize = 48;
/// Pictures share their rows and columns while there are at most this many of them together.
const MAX_SHARED_LINES: usize = 32;

fn lines(lines: impl IntoIterator<Item = String>) -> String {
    joined(lines.into_iter().map(|line| escape::dot(&line)), "<br/>")
}

/// The nodes, which carry their attributes, and the edges with theirs.
pub(super) fn statements<E: Debug>(drawing: &DiGraph<String, E>, attributes: impl Fn(&E) -> String) -> String {
    let config = [Config::NodeNoLabel, Config::EdgeNoLabel, Config::GraphContentOnly];
    let of_node = |_, (_, node): (NodeIndex, &String)| format!("{node} ");
    format!("{:?}", Dot::with_attr_getters(drawing, &config, &|_, edge| attributes(edge.weight()), &of_node))
}

fn export(drawing: &Drawing, title: Option<&str>, notes: &[String], layout: &str) -> String {
    let body = statements(drawing, |edge| format!("{edge} "));
    let notes = lines(notes.iter().flat_map(|note| if note.is_empty() { vec![" ".into()] } else { wrapped(note, 90) }));
    let title = title.map(|title| lines(wrapped(&shortened_title(title), TITLE_WIDTH)));
    let title = title.map(|title| format!("<font point-size=\"18\"><b>{title}</b></font><br/> <br/>"));
    let label = format!("{}{notes}<br/> <br/> ", title.unwrap_or_default());
    format!(
        "digraph gathercheck {{\n    graph [fontname=\"Helvetica\" fontsize=12 labelloc=t pad=0.2 label=<{label}>]\n    \
         node [fontname=\"Helvetica\" fontsize=11 shape=box style=\"rounded,filled\" fillcolor=white color=\"#777777\" margin=0.06]\n    \
         edge [fontname=\"Helvetica\" fontsize=11 color=\"#444444\"]\n{layout}{body}}}\n"
    )
}

fn legend<'a>(problem: &Problem, configurations: impl Iterator<Item = &'a Moment> + Clone) -> Vec<&'static str> {
    let mut keys = narrate::role_keys(configurations.clone());
    keys.extend(problem.model.has_lights().then_some("a robot's last digit is its colour"));
    let has_pending = configurations.clone().any(|moment| !moment.is_settled());
    keys.extend(has_pending.then_some("dashed →1: where robot 1 will stop"));
    let mut pending = configurations.flat_map(Moment::all_pending);
    keys.extend(pending.any(|(_, pending)| pending.color.is_some()).then_some("›1: it has yet to show colour 1"));
    keys
}

pub(super) fn key_line(keys: &[impl Display]) -> String {
    format!("Key: {}.", joined(keys, "; "))
}

/// An edge's label, with room around it.
fn label(heading: &str, body: impl IntoIterator<Item = String>) -> String {
    let body = lines(body.into_iter().flat_map(|line| wrapped(&line, LABEL_WIDTH)));
    let heading = if heading.is_empty() { String::new() } else { format!("<b>{}</b>", escape::dot(heading)) };
    let rows = joined([heading, body].iter().filter(|row| !row.is_empty()), "<br/>");
    format!("label=<<table border=\"0\" cellpadding=\"5\"><tr><td>{rows}</td></tr></table>>")
}

pub(super) fn counterexample(problem: &Problem, counterexample: &Counterexample, options: &FigureOptions) -> String {
    let (trace, configurations) = (&counterexample.trace, &counterexample.execution.configurations);
    let mut beats = options.beats(Grouping::CrashesMerged, counterexample, MAX_NODES);
    let entry = beats.iter().take_while(|beat| beat.steps.start < counterexample.bad_from()).count();
    let likeness = counterexample.closing.as_ref().map(narrate::likeness);
    // A strategy takes over where the loop begins, and a loop that closes exactly needs no last node.
    beats.truncate(if counterexample.strategy.is_some() { entry } else { usize::MAX });
    let closes_exactly = counterexample.strategy.is_none() && likeness == Some(None);
    let ends = [0].into_iter().chain(beats.iter().map(|beat| beat.steps.end));
    let shown: Vec<usize> = ends.take(beats.len() + usize::from(!closes_exactly)).collect();

    let strategy_states = counterexample.strategy.iter().flat_map(|strategy| &strategy.states).take(MAX_NODES);
    let strategy_states: Vec<Moment> = strategy_states.map(|state| PlacedRobot::moment(&state.robots)).collect();
    let strategy_points =
        counterexample.strategy.iter().map(|found| strategy::points(&problem.model, found, &strategy_states));
    let strategy_points: Vec<Point> = strategy_points.flatten().collect();
    let labeller = Labeller::of(beats::points(counterexample, &beats).into_iter().chain(&strategy_points));

    let shared = Axes::through(shown.iter().flat_map(|&index| configurations[index].points_and_stops()));
    let axes_of = |index: usize| match shared.lines() {
        ..=MAX_SHARED_LINES => shared.clone(),
        _ => Axes::through(configurations[index].points_and_stops()),
    };
    let mut drawing = Drawing::new();
    for &index in &shown {
        let is_goal = problem.model.is_goal(&configurations[index]).unwrap_or(false);
        let moment = if index == 0 { "start".into() } else { format!("after step {index}") };
        let is_entry = counterexample.strategy.is_some() && index == counterexample.bad_from();
        let name = if is_entry { format!("<b>{}</b>, ", strategy::state_name(0)) } else { String::new() };
        let caption = format!("{name}{moment}{}", if is_goal { "<br/>at the goal" } else { "" });
        let style =
            [if index >= counterexample.bad_from() { BAD } else { "" }, if is_goal { GOAL } else { "" }].join(" ");
        let picture =
            picture(&axes_of(index), &labeller, &configurations[index], &caption, true, problem.model.has_lights());
        drawing.add_node(format!("label=<{picture}> {style}"));
    }

    let is_ring = trace.loop_from.is_some() && counterexample.strategy.is_none();
    let ring = Ring { nodes: if is_ring { entry..shown.len() } else { shown.len()..shown.len() } };
    for (index, beat) in beats.iter().enumerate() {
        let is_told = options.has_captions || beat.is_left_out;
        let (heading, body) =
            (beat.heading(), beat.lines(counterexample, &labeller, Detail::Full).into_iter().filter(|_| is_told));
        ring.link(&mut drawing, index, &format!("{} {}", label(&heading, body), if index >= entry { BAD } else { "" }));
    }
    let mut keys = legend(problem, shown.iter().map(|&index| &configurations[index]).chain(&strategy_states));
    let mut why_fair = Vec::new();
    if let Some(found) = &counterexample.strategy {
        let (model, entry) = (&problem.model, NodeIndex::new(entry));
        strategy::add(&mut drawing, model, found, &strategy_states, &labeller, entry, options.has_captions);
        why_fair = strategy::why_fair(model, found, &strategy_states[0]);
        keys.extend([
            "thick: the adversary's choices",
            "dashed, from a diamond: the coins",
            "renamed 1→2: robot 1 goes on as robot 2",
        ]);
    } else {
        if let Some(Some(likeness)) = likeness {
            let label = label("", [format!("the same, {likeness}")]);
            ring.link(&mut drawing, shown.len() - 1, &format!("{label} {BAD} style=dashed"));
        }
        keys.push(match counterexample.failure {
            Some(_) => "thick: where the script fails",
            None if is_ring => "thick: the loop",
            None => "thick: the offending step",
        });
    }
    let ranks = shown.len() + 1 - ring.nodes.len() / 2;
    let direction = if ranks * (axes_of(0).width() + 5) <= COLUMNS_ACROSS { "LR" } else { "TB" };
    let title = options.title.unwrap_or(true).then(|| narrate::title(problem, counterexample));
    let mut notes = Vec::new();
    if title.is_some() {
        notes
            .extend([narrate::setting(problem), narrate::reason(problem, counterexample)].map(|note| shortened(&note)));
    }
    notes.extend(options.has_key.then(|| key_line(&keys)));
    notes.extend(labeller.key());
    notes.extend(beats::abridgement(&beats));
    if !why_fair.is_empty() {
        notes.extend([String::new()].into_iter().chain(why_fair));
    }
    export(&drawing, title.as_deref(), &notes, &format!("    rankdir={direction}\n    ranksep=0.25\n    nodesep=0.4\n"))
}

/// Folds the loop in two, out and back, so that its last edge is as short as the others.
struct Ring {
    nodes: Range<usize>,
}

impl Ring {
    /// Adds the edge from a node to the next.
    fn link(&self, drawing: &mut Drawing, from: usize, style: &str) {
        let to = if from + 1 == self.nodes.end && !self.nodes.is_empty() { self.nodes.start } else { from + 1 };
        let (from_node, to_node) = (NodeIndex::new(from), NodeIndex::new(to));
        // Graphviz ranks a tail before its head, so an edge on the way back is drawn from its head.
        if self.nodes.contains(&from) && from >= self.nodes.start + self.nodes.len().div_ceil(2) {
            drawing.add_edge(to_node, from_node, format!("{style} dir=back"));
        } else {
            drawing.add_edge(from_node, to_node, style.into());
        }
    }
}
