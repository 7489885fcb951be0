//! A certificate of the game as a case analysis, and the rules that survive when there is none.

use std::collections::BTreeSet;

use super::claim::{claim, exclusions};
use super::plays::{destination, letter, play, reaction, role_keys, tallest_first, towers, verdict};
use super::rules::condition;
use crate::evidence::game::{Aim, Motion, Node, Play, Proof, VerifiedCase};
use crate::model::Role;
use crate::problem::Problem;
use crate::render::dot::key_line;
use crate::render::table::aligned;
use crate::render::text::paragraph;
use crate::text::{counted, joined, listed, wrapped};

/// A longer strategy is summed up instead.
const MAX_ROWS: usize = 14;
const MAX_PATTERNS_LISTED: usize = 10;
const WIDTH: usize = 92;

pub(super) fn proof(problem: &Problem, proof: &Proof) -> String {
    let mut text = paragraph(&format!("{} {}", claim(problem), exclusions(problem)));
    text += "\n";
    if problem.model.scheduler.is_asynchronous() {
        text += &paragraph(
            "This is the game for `fair`, whose proof carries over: the asynchronous adversary plays each step \
             as events, in which the active robots all look before any of them moves.",
        );
        text += "\n";
    }
    text += &paragraph(
        "Proof. The adversary picks a robot's frame at each activation, so views of two locations with the same \
         counts look alike, and the algorithm has one rule for each.",
    );
    let mut has_table = false;
    for (index, case) in proof.cases.iter().enumerate() {
        let opening = match (case.premises.is_empty(), index + 1 == proof.cases.len()) {
            (true, _) => "Whatever the rules,".into(),
            (false, false) => format!("If {}:", condition(problem, &case.premises)),
            (false, true) => format!("Otherwise {}. Then", condition(problem, &case.premises)),
        };
        let table = table(case);
        let summary = if table.is_some() { String::new() } else { summary(problem, case) };
        let number = format!("{}. ", index + 1);
        let margin = " ".repeat(number.len());
        let words = wrapped(&format!("{opening} {}. {summary}", verdict(case)), WIDTH);
        has_table |= table.is_some();
        let lines = words.iter().map(String::as_str).chain(table.iter().flat_map(|table| table.lines()));
        text += &format!("\n  {number}{}\n", joined(lines, &format!("\n  {margin}")));
    }
    let mut keys = vec!["[1 2] is a tower".into()];
    keys.extend(role_keys(&proof.cases));
    keys.extend(has_table.then(|| "a state includes whose turn it can be; a' is a with the robots renamed".into()));
    let ending = format!("{} The strategies were verified, and the cases cover every rule.", key_line(&keys));
    format!("{text}\n{}", paragraph(&ending))
}

fn table(case: &VerifiedCase) -> Option<String> {
    let mut rows = vec![["", "towers", "the adversary", "the robots", "next"].map(String::from).to_vec()];
    for (index, node) in case.nodes.iter().enumerate() {
        let mut lead = vec![letter(index), towers(&node.company), play(node)];
        for edges in node.edges.chunk_by(|a, b| a.motions == b.motions) {
            let next: BTreeSet<String> = edges.iter().map(destination).collect();
            let is_wide = next.len() > 4;
            rows.push([lead, vec![reaction(node, &edges[0].motions), listed(next, "or")]].concat());
            lead = vec![String::new(); 3];
            if is_wide || rows.len() > MAX_ROWS + 1 {
                return None;
            }
        }
    }
    Some(aligned(&rows))
}

fn summary(problem: &Problem, case: &VerifiedCase) -> String {
    let any = |test: &dyn Fn(&Node) -> bool| case.nodes.iter().any(test);
    let is_centralized = !any(&|node| node.play.active().len() > 1);
    let most_crashed = case.nodes.iter().map(|node| node.company.with_role(Role::Crashed).len()).max().unwrap_or(0);
    let crashes = most_crashed - case.nodes[0].company.with_role(Role::Crashed).len();
    let jumps = any(&|node| matches!(&node.play, Play::Activate { jumps, .. } if !jumps.is_empty()));
    let means = [
        Some(if is_centralized { "activates one robot at a time" } else { "activates robots together" }.into()),
        (crashes > 0).then(|| format!("crashes {}", counted(crashes, "robot"))),
        jumps.then(|| "moves Byzantine robots".into()),
    ];
    let opening = format!(
        "From {} the adversary {}, by a strategy of {}.",
        towers(&case.nodes[0].company),
        listed(means.into_iter().flatten(), "and"),
        counted(case.nodes.len(), "state")
    );
    let needs_one_tower = problem.model.goal.name() == "strong"
        || !any(&|node| node.company.roles.iter().any(|&role| role != Role::Correct));
    let joins_as_loner = |node: &Node| motions_of_loners(node).any(|motion| motion == Motion::Other);
    let has_crashed_apart = |node: &Node| {
        let crashed = node.company.with_role(Role::Crashed);
        node.company.towers().iter().filter(|tower| tower.meets(crashed)).count() > 1
    };
    let never_gathers = !any(&|node| node.is_goal || node.aim == Aim::Leave);
    let crashes_at_once = || {
        let mut after_crashes = case.nodes.iter().skip_while(|node| matches!(node.play, Play::Crash(_)));
        after_crashes.all(has_crashed_apart)
    };
    let reason = if never_gathers && needs_one_tower && crashes_at_once() {
        "Two crashed robots are apart for good.".into()
    } else if never_gathers && needs_one_tower && is_centralized && !jumps && !any(&joins_as_loner) {
        let obstacle = if any(&|node| motions_of_loners(node).next().is_some()) {
            "which the rules forbid"
        } else {
            "and the adversary never lets such a loner move"
        };
        format!("The last step would have to be a loner's, to a tower of all the others, {obstacle}.")
    } else {
        format!("Wherever robots go on three locations or more, {}.", heights(case))
    };
    format!("{opening} {reason}")
}

/// What a robot that is alone, and sees two locations, does in this state.
fn motions_of_loners(node: &Node) -> impl Iterator<Item = Motion> {
    let motions = node.edges.iter().flat_map(|edge| &edge.motions);
    motions.filter(|(robot, _)| node.company.tower_of(*robot).len() == 1).map(|&(_, motion)| motion)
}

fn heights(case: &VerifiedCase) -> String {
    let of = |node: &Node| tallest_first(&node.company).iter().map(|tower| tower.len()).collect::<Vec<_>>();
    let all: BTreeSet<Vec<usize>> = case.nodes.iter().map(of).collect();
    let until = if case.nodes.iter().any(|node| node.aim == Aim::Leave) { " until the goal is left" } else { "" };
    if all.len() > MAX_PATTERNS_LISTED {
        return format!("the towers keep to {} of heights{until}", counted(all.len(), "pattern"));
    }
    format!("the towers' heights are {}{until}", listed(all.iter().rev().map(|heights| joined(heights, "+")), "or"))
}

pub(super) fn survivor(rules: &[String], survives_every_bound: bool) -> String {
    let rules = rules.iter().map(|rule| format!("    {rule}\n"));
    let under = if survives_every_bound { ", whatever the bound" } else { "" };
    let finding = match joined(rules, "") {
        rules if rules.is_empty() => paragraph("One robot is always gathered, so there is no rule to defeat."),
        rules => format!("{}\n{rules}", paragraph(&format!("The adversary cannot defeat these rules{under}:"))),
    };
    let warning = "This proves nothing. On three locations or more, the game lets the algorithm know who is faulty and \
                   whose turn it is, which no robot does. Take the rules as a hint, and try a script with `check`.";
    format!("{finding}\n{}", paragraph(warning))
}

/// Why an open outcome says even less of asynchronous robots.
pub(super) fn open_under_asynchrony(has_survivor: bool) -> String {
    paragraph(if has_survivor {
        "This is the game for `fair`. Its adversary gives no robot a stale view, as an asynchronous one can."
    } else {
        "The game for `fair` ends in `impossible`, but its proof does not carry over. It has Byzantine robots jump \
         together, and asynchronous ones may pass through the goal on the way. Ask for closure too."
    })
}
