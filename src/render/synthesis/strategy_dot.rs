//! A strategy of the game as a Graphviz graph of tower patterns.

use std::collections::BTreeSet;

use fxhash::FxHashMap;
use petgraph::graph::{DiGraph, NodeIndex};

use super::claim::assumption;
use super::plays::{letter, play, reaction, robot, role_keys, tallest_first, verdict};
use super::rules::condition;
use crate::budget::{self, Work};
use crate::evidence::game::{Company, Node, Play, VerifiedCase};
use crate::model::{RobotSet, Role};
use crate::problem::Problem;
use crate::render::narrate::{role_mark, setting};
use crate::render::{FigureOptions, dot, escape};
use crate::text::{counted, joined, wrapped};

/// In a larger strategy, states with the same towers and roles are drawn as one.
const MAX_STATES_DRAWN: usize = 12;

/// Nodes carry their attributes, and edges the lines of their labels.
type Drawing = DiGraph<String, BTreeSet<String>>;

/// The rules that the strategy defeats, how, and what that rests on.
pub(super) fn claim(problem: &Problem, case: &VerifiedCase) -> String {
    let defeat = if case.premises.is_empty() {
        format!("Whatever the rules, {}.", verdict(case))
    } else {
        format!("If {}: {}.", condition(problem, &case.premises), verdict(case))
    };
    format!("{defeat} This assumes that {}.", assumption(problem))
}

pub(super) fn strategy_dot(problem: &Problem, number: usize, case: &VerifiedCase, options: &FigureOptions) -> String {
    let is_merged = case.nodes.len() > MAX_STATES_DRAWN;
    let drawing = drawing(case, is_merged);
    let mut keys = vec!["a column is a tower".into()];
    keys.extend(role_keys(std::slice::from_ref(case)));
    keys.push(if is_merged {
        format!("the strategy's {} are merged by towers and roles", counted(case.nodes.len(), "state"))
    } else {
        "an arrow may rename the robots".into()
    });
    let is_titled = options.title.unwrap_or(true);
    let title = if is_titled { format!("<b>Case {number}</b><br/>") } else { String::new() };
    let mut notes = if is_titled { vec![setting(problem), claim(problem, case)] } else { Vec::new() };
    // A merged graph would mislead without its key.
    notes.extend((options.has_key || is_merged).then(|| dot::key_line(&keys)));
    let notes = joined(notes.iter().flat_map(|note| wrapped(note, 80)).map(|line| escape::dot(&line)), "<br/>");
    let edge_label = |lines: &BTreeSet<String>| match joined(lines.iter().map(|line| escape::dot(line)), " <br/> ") {
        text if text.is_empty() || !options.has_captions => String::new(),
        text => format!("label=< {text} > "),
    };
    let body = dot::statements(&drawing, edge_label);
    format!(
        "digraph strategy {{\n    graph [fontname=Helvetica labelloc=t pad=0.2 rankdir=LR label=<{title}{notes}<br/> >]\n    \
         node [fontname=Helvetica fontsize=11 shape=box style=\"rounded,filled\" fillcolor=white color=gray45]\n    \
         edge [fontname=Helvetica fontsize=10 color=gray30]\n{body}}}\n"
    )
}

fn drawing(case: &VerifiedCase, is_merged: bool) -> Drawing {
    let (mut drawing, mut drawn) = (Drawing::new(), FxHashMap::default());
    let mut add = |drawing: &mut Drawing, attributes: String| {
        *drawn.entry(attributes).or_insert_with_key(|attributes| drawing.add_node(attributes.clone()))
    };
    let state = |(index, node): (usize, &Node)| {
        budget::charge_or_unwind(Work::items(128 * node.company.roles.len()));
        let caption = [format!("<b>{}</b>", letter(index)), escape::dot(&play(node))].join("<br/>");
        let fill = if node.is_goal { format!(" {}", dot::GOAL) } else { String::new() };
        format!("label=<{}>{fill}", picture(&node.company, if is_merged { "" } else { &caption }, is_merged))
    };
    let states: Vec<NodeIndex> = case.nodes.iter().enumerate().map(|node| add(&mut drawing, state(node))).collect();
    let start = drawing.add_node("label=start shape=plain style=solid".into());
    drawing.add_edge(start, states[0], BTreeSet::new());
    for (node, &from) in case.nodes.iter().zip(&states) {
        for edge in &node.edges {
            budget::charge_or_unwind(Work::items(16 * node.company.roles.len()));
            let exit = || format!("label=<{}> {}", picture(&edge.company, "out of the goal", is_merged), dot::BAD);
            let to = edge.to.map_or_else(|| add(&mut drawing, exit()), |next| states[next]);
            let arrow = drawing.find_edge(from, to).unwrap_or_else(|| drawing.add_edge(from, to, BTreeSet::new()));
            let label = match &node.play {
                _ if !is_merged => reaction(node, &edge.motions),
                Play::Crash(_) => "crash".into(),
                Play::Activate { jumps, .. } if !jumps.is_empty() => "Byzantine".into(),
                Play::Activate { .. } => joined(BTreeSet::from_iter(edge.motions.iter().map(|made| made.1)), ", "),
            };
            drawing[arrow].extend(Some(label).filter(|label| !label.is_empty()));
        }
    }
    drawing
}

/// Towers as columns of boxes. Anonymous ones look the same for every renaming.
fn picture(company: &Company, caption: &str, is_anonymous: bool) -> String {
    let boxes = |tower: RobotSet| {
        let name =
            |index: usize| if is_anonymous { role_mark(company.roles[index]).into() } else { robot(company, index) };
        let mut boxes: Vec<(Role, String)> = tower.iter().map(|index| (company.roles[index], name(index))).collect();
        boxes.sort_by_key(|&(role, _)| role);
        boxes
    };
    let mut towers: Vec<Vec<(Role, String)>> = tallest_first(company).into_iter().map(boxes).collect();
    if is_anonymous {
        towers.sort_by(|a, b| b.len().cmp(&a.len()).then_with(|| a.cmp(b)));
    }
    let cell = |tower: &Vec<(Role, String)>, level: usize| {
        let Some((role, name)) = tower.get(level) else { return "<td></td>".into() };
        let colour = match role {
            Role::Correct => "#cfe3f5",
            Role::Crashed => "#d9d9d9",
            Role::Byzantine => "#f7c9a3",
        };
        format!("<td border=\"1\" width=\"22\" height=\"18\" bgcolor=\"{colour}\">{name}</td>")
    };
    let row =
        |level| format!("<tr>{}</tr>", joined(towers.iter().map(|tower| cell(tower, level)), "<td width=\"6\"></td>"));
    let columns =
        format!("<table border=\"0\" cellspacing=\"0\">{}</table>", joined((0..towers[0].len()).rev().map(row), ""));
    if caption.is_empty() {
        return columns;
    }
    let centred = format!("<tr><td width=\"1\"></td><td>{columns}</td><td width=\"1\"></td></tr>");
    format!("<table border=\"0\" cellpadding=\"0\">{centred}<tr><td colspan=\"3\">{caption}</td></tr></table>")
}
