//! A strategy of the game as panels: one for each state, with its towers and where the play goes on.

use std::collections::BTreeSet;

use super::plays::{destination, letter, play, reaction, tallest_first};
use super::strategy_dot::{claim, strategy_dot};
use crate::evidence::game::{Edge, Motion, Node, Play, VerifiedCase};
use crate::geometry::{Number, Point};
use crate::problem::Problem;
use crate::render::narrate::setting;
use crate::render::picture::{Actor, Label, Leg, Panel, Part, Scene, Story, Telling};
use crate::render::{FigureOptions, Rendering, TraceFormat};
use crate::synthesis::Certificate;
use crate::text::{counted, listed};

/// A caption names at most this many states that can follow.
const MAX_NAMED: usize = 8;

/// One case of a proof of the game.
pub(crate) struct StrategyStory<'a> {
    problem: &'a Problem,
    number: usize,
    case: &'a VerifiedCase,
    options: &'a FigureOptions,
}

impl Certificate {
    pub(crate) fn strategy<'a>(
        &'a self,
        problem: &'a Problem,
        index: usize,
        options: &'a FigureOptions,
    ) -> Option<StrategyStory<'a>> {
        Some(StrategyStory { problem, number: index + 1, case: self.proof.as_ref()?.cases.get(index)?, options })
    }
}

impl StrategyStory<'_> {
    pub fn states(&self) -> usize {
        self.case.nodes.len()
    }

    /// A strategy has no JSON but its certificate.
    pub fn render(&self, format: TraceFormat) -> Rendering {
        (format.picture(self, self.options))
            .unwrap_or_else(|| strategy_dot(self.problem, self.number, self.case, self.options).into())
    }

    fn panel(&self, index: usize, shown: &[usize]) -> Panel {
        let node = &self.case.nodes[index];
        let mut lines: Vec<String> = node.is_goal.then(|| "at the goal".into()).into_iter().collect();
        lines.push(format!("adversary {}", play(node)));
        for edges in node.edges.chunk_by(|a, b| a.motions == b.motions) {
            let reaction = Some(reaction(node, &edges[0].motions)).filter(|words| !words.is_empty());
            lines.push(format!("{}→ {}", reaction.map(|words| words + " ").unwrap_or_default(), sequels(edges)));
        }
        let next: BTreeSet<usize> = node.edges.iter().filter_map(|edge| edge.to).collect();
        Panel {
            scene: scene(node),
            number: letter(index),
            heading: format!("state {}{}", letter(index), if index == 0 { " (start)" } else { "" }),
            lines,
            part: if node.edges.iter().any(|edge| edge.to.is_none()) { Part::Marked } else { Part::Plain },
            sights: Vec::new(),
            branches: next.iter().filter_map(|next| shown.iter().position(|state| state == next)).collect(),
        }
    }
}

fn sequels(edges: &[Edge]) -> String {
    match BTreeSet::from_iter(edges.iter().map(destination)) {
        names if names.len() > MAX_NAMED => format!("one of {} states", names.len()),
        names => listed(names, "or"),
    }
}

/// Arrows show the moves that are certain.
fn scene(node: &Node) -> Scene {
    let (towers, mut scene) = (tallest_first(&node.company), Scene::default());
    let point = |place: usize| Point::new(Number::from(place as i64), Number::ZERO);
    let place = |robot: usize| towers.iter().take_while(|tower| !tower.contains(robot)).count();
    for (robot, &role) in node.company.roles.iter().enumerate() {
        let is_active = node.play.active().contains(robot) || matches!(node.play, Play::Crash(hit) if hit == robot);
        scene.add(Actor::new(robot + 1, role, is_active), &point(place(robot)), Label::Anywhere);
    }
    let mut empty_places = towers.len()..;
    let mut lead = |robot: usize, to: Option<usize>| {
        let to = to.or_else(|| empty_places.next()).unwrap_or_default();
        scene.lead(robot, &point(place(robot)), &point(to), Leg::Made);
    };
    if let Play::Activate { jumps, .. } = &node.play {
        jumps.iter().for_each(|&(robot, host)| lead(robot, host.map(place)));
    }
    // Where a robot goes `elsewhere` is not known, and several may meet there.
    for &(robot, motion) in node.edges.iter().take(1).flat_map(|edge| &edge.motions) {
        if motion == Motion::Other && node.edges.iter().all(|edge| edge.motions.contains(&(robot, motion))) {
            lead(robot, Some(usize::from(place(robot) == 0)));
        }
    }
    scene
}

impl Telling for StrategyStory<'_> {
    fn in_panels(&self, most: usize) -> Story {
        let is_shown =
            |&index: &usize| self.options.steps.as_ref().map_or(index < most, |steps| steps.includes(index, 0));
        let shown: Vec<usize> = (0..self.states()).filter(is_shown).collect();
        let abridgement = (shown.len() < self.states()).then(|| {
            let (left_out, all) = (self.states() - shown.len(), counted(self.states(), "state"));
            format!("Abridged: {left_out} of {all} are left out here. The certificate has them all.")
        });
        let has_renaming = self.case.nodes.iter().flat_map(|node| &node.edges).any(|edge| edge.renames);
        let renaming = if has_renaming { " a' is a with the robots renamed." } else { "" };
        Story {
            title: format!("The adversary's strategy in case {}", self.number),
            setting: setting(self.problem),
            reason: format!("{} Towers can be anywhere in the plane.{renaming}", claim(self.problem, self.case)),
            abridgement,
            panels: shown.iter().map(|&index| self.panel(index, &shown)).collect(),
            loop_from: None,
            marked: "leaves the goal",
        }
    }

    fn in_frames(&self, most: usize) -> Story {
        self.in_panels(most)
    }
}
