//! The words for a strategy's states and moves, which the proof and its pictures share.

use crate::evidence::game::{Aim, Company, Edge, Motion, Node, Play, VerifiedCase};
use crate::keyword::Keyword;
use crate::model::{RobotSet, Role};
use crate::render::narrate::role_mark;
use crate::text::{joined, listed};

/// `a` to `z`, then `aa` and so on.
pub(super) fn letter(index: usize) -> String {
    let last = char::from(b'a' + (index % 26) as u8);
    if index < 26 { last.into() } else { format!("{}{last}", letter(index / 26 - 1)) }
}

pub(super) fn robot(company: &Company, index: usize) -> String {
    format!("{}{}", index + 1, role_mark(company.roles[index]))
}

pub(super) fn tallest_first(company: &Company) -> Vec<RobotSet> {
    let mut towers = company.towers();
    towers.sort_by_key(|tower| std::cmp::Reverse(tower.len()));
    towers
}

/// Such as `[1 2] [3†]`.
pub(super) fn towers(company: &Company) -> String {
    let tower = |tower: RobotSet| format!("[{}]", joined(tower.iter().map(|index| robot(company, index)), " "));
    joined(tallest_first(company).into_iter().map(tower), " ")
}

/// Explains the marks that these cases use.
pub(super) fn role_keys(cases: &[VerifiedCase]) -> Vec<String> {
    let is_used = |role| cases.iter().flat_map(|case| &case.nodes).any(|node| node.company.roles.contains(&role));
    let keys = [(Role::Crashed, "crashed"), (Role::Byzantine, "Byzantine")].into_iter();
    keys.filter(|&(role, _)| is_used(role)).map(|(role, name)| format!("{} is {name}", role_mark(role))).collect()
}

/// What the adversary does.
pub(super) fn play(Node { company, play, .. }: &Node) -> String {
    let (active, jumps) = match play {
        Play::Crash(index) => return format!("crashes {}", index + 1),
        Play::Activate { active, jumps } => (*active, jumps),
    };
    let resting = active - jumps.iter().map(|&(index, _)| index).collect();
    let activation = format!("activates {}", joined(resting.iter().map(|index| robot(company, index)), " "));
    let jump = |&(index, host): &(usize, Option<usize>)| {
        format!("sends {} {}", robot(company, index), host.map_or("away".into(), |host| format!("to {}", host + 1)))
    };
    joined((!resting.is_empty()).then_some(activation).into_iter().chain(jumps.iter().map(jump)), ", ")
}

/// What the active correct robots do.
pub(super) fn reaction(node: &Node, motions: &[(usize, Motion)]) -> String {
    let deciding = node.play.active() & node.company.with_role(Role::Correct);
    let phrase = |robots: RobotSet, [one, several]: [&str; 2]| {
        let names = joined(robots.iter().map(|index| index + 1), " ");
        (!robots.is_empty()).then(|| format!("{names} {}", if robots.len() == 1 { one } else { several }))
    };
    let with = |motion: Motion| {
        let robots = motions.iter().filter(|(_, made)| *made == motion).map(|&(index, _)| index).collect();
        match motion {
            Motion::Stay => phrase(robots, ["stays", "stay"]),
            Motion::Other => phrase(robots, ["crosses", "cross"]),
            Motion::Elsewhere => phrase(robots, ["goes elsewhere", "go elsewhere"]),
        }
    };
    match node.company.towers().len() {
        1 => phrase(deciding, ["stays", "stay"]).unwrap_or_default(),
        2 => joined(Motion::ALL.iter().copied().filter_map(with), ", "),
        _ => phrase(deciding, ["goes anywhere", "go anywhere"]).unwrap_or_default(),
    }
}

/// The state that comes next, or the towers outside the goal.
pub(super) fn destination(edge: &Edge) -> String {
    match edge.to {
        None => format!("{}, out of the goal", towers(&edge.company)),
        Some(next) => format!("{}{}", letter(next), if edge.renames { "'" } else { "" }),
    }
}

/// What the strategy achieves.
pub(super) fn verdict(case: &VerifiedCase) -> String {
    let avoiding = || case.nodes.iter().filter(|node| node.aim == Aim::Avoid);
    let never = if avoiding().any(|node| node.is_goal) { "never stay gathered" } else { "never gather" };
    let can_leave = case.nodes.iter().any(|node| node.aim == Aim::Leave);
    let failures = [avoiding().next().map(|_| never), can_leave.then_some("can be made to leave the goal")];
    format!("the robots {}", listed(failures.into_iter().flatten(), "or"))
}
