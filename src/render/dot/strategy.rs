//! The adversary's strategy against a randomised algorithm, and why it is fair.

use std::collections::VecDeque;

use fxhash::FxHashMap;
use petgraph::graph::NodeIndex;

use super::picture::{Axes, picture};
use super::{BAD, COIN, Drawing, GOAL, label};
use crate::budget::{self, Work};
use crate::evidence::trace::{Move, MoveFacts, RobotNumber, Step, Strategy, StrategyOutcome};
use crate::geometry::Point;
use crate::model::{Fairness, Model, Moment};
use crate::render::deed::{self, Deed, Detail, robots_by, robots_named};
use crate::render::picture::Labeller;
use crate::text::{counted, joined};

/// A longer way to an activation is given by its length.
const MAX_WAY: usize = 5;
/// The most actions of a state, and the most outcomes of an action, that are drawn.
const MAX_ARROWS: usize = 32;

pub(super) fn state_name(index: usize) -> String {
    format!("S{index}")
}

/// Every point that the drawing of these states can name.
pub(super) fn points(model: &Model, strategy: &Strategy, moments: &[Moment]) -> Vec<Point> {
    let mut points = Vec::new();
    for (state, before) in strategy.states.iter().zip(moments) {
        points.extend(before.points_and_stops().cloned());
        for outcome in drawn(&state.actions).iter().flat_map(|action| drawn(&action.outcomes)) {
            points.extend(after(model, before, &outcome.steps(model, before)).points_and_stops().cloned());
            points.extend(outcome.moves.iter().map(|moved| moved.target.clone()));
        }
    }
    points
}

fn drawn<T>(arrows: &[T]) -> &[T] {
    &arrows[..arrows.len().min(MAX_ARROWS)]
}

/// Adds a node that stands for the states, actions or outcomes that are not drawn, if there are any.
fn left_out(drawing: &mut Drawing, count: usize, noun: &str) -> Option<NodeIndex> {
    let words = (count > 0).then(|| format!("abridged: {} left out", counted(count, noun)))?;
    Some(drawing.add_node(format!("{} {BAD}", label("", [words]))))
}

fn after(model: &Model, before: &Moment, steps: &[Step]) -> Moment {
    budget::charge_or_unwind(Work::items(before.len() * steps.len()));
    let mut moment = before.clone();
    steps.iter().for_each(|step| step.apply(model, &mut moment));
    moment
}

/// `entry` already shows the strategy's first state. `moments` are those of the states that are drawn.
pub(super) fn add(
    drawing: &mut Drawing,
    model: &Model,
    strategy: &Strategy,
    moments: &[Moment],
    labeller: &Labeller,
    entry: NodeIndex,
    has_captions: bool,
) {
    let mut nodes = vec![entry];
    for (index, moment) in moments.iter().enumerate().skip(1) {
        let caption = format!("<b>{}</b>", state_name(index));
        let picture =
            picture(&Axes::through(moment.points_and_stops()), labeller, moment, &caption, true, model.has_lights());
        let goal = if model.is_goal(moment).unwrap_or(false) { GOAL } else { "" };
        nodes.push(drawing.add_node(format!("label=<{picture}> {BAD} {goal}")));
    }
    if let Some(rest) = left_out(drawing, strategy.states.len() - moments.len(), "state") {
        nodes.resize(strategy.states.len(), rest);
    }
    for ((state, before), &node) in strategy.states.iter().zip(moments).zip(&nodes) {
        let tell = |outcome: &StrategyOutcome| {
            let deeds = if has_captions { deeds(model, before, outcome, labeller) } else { Vec::new() };
            deeds.into_iter().chain(renaming(outcome))
        };
        for action in drawn(&state.actions) {
            // An asynchronous action may only carry on with moves that are under way.
            let active = joined(action.outcomes[0].moves.iter().map(|moved| moved.robot), ", ");
            let choice = if active.is_empty() { "go on".into() } else { format!("activate {active}") };
            if let [only] = &action.outcomes[..] {
                drawing.add_edge(node, nodes[only.next], format!("{} {BAD}", label(&choice, tell(only))));
                continue;
            }
            let toss = drawing
                .add_node("label=\"\" shape=diamond width=0.25 height=0.25 style=filled fillcolor=\"#0072b2\"".into());
            drawing.add_edge(node, toss, format!("{} {BAD}", label(&choice, [])));
            for outcome in drawn(&action.outcomes) {
                let text = label(&outcome.probability.to_string(), tell(outcome));
                drawing.add_edge(toss, nodes[outcome.next], format!("{text} {COIN}"));
            }
            if let Some(rest) = left_out(drawing, action.outcomes.len().saturating_sub(MAX_ARROWS), "outcome") {
                drawing.add_edge(toss, rest, COIN.into());
            }
        }
        if let Some(rest) = left_out(drawing, state.actions.len().saturating_sub(MAX_ARROWS), "choice") {
            drawing.add_edge(node, rest, BAD.into());
        }
    }
}

fn deeds(model: &Model, before: &Moment, outcome: &StrategyOutcome, labeller: &Labeller) -> Vec<String> {
    let (steps, facts) = (outcome.steps(model, before), MoveFacts::default());
    let after = after(model, before, &steps);
    let deed = |robot: usize| {
        let first = steps.iter().find(|step| step.robots().contains(robot))?;
        let decided = first.moves().iter().find(|moved| moved.robot.index() == robot);
        let mut deed = Deed::between(before, &after, robot, decided.map(|moved| (moved, &facts)), labeller);
        deed.looks = matches!(first, Step::Looks(_));
        Some(deed)
    };
    deed::told(&(0..before.len()).filter_map(deed).collect::<Vec<_>>(), Detail::Full)
}

fn renaming(outcome: &StrategyOutcome) -> Option<String> {
    let renamed = outcome.renaming.iter().zip(1..).filter(|(new, old)| new.0 != *old);
    let pairs = joined(renamed.map(|(new, old)| format!("{old}→{new}")), " ");
    (!pairs.is_empty()).then(|| format!("renamed {pairs}"))
}

/// A robot of one state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    state: usize,
    robot: usize,
}

/// The fewest parts that a robot of the first state goes on to play until it is activated.
fn way_to_activation(strategy: &Strategy, robot: usize) -> Option<Vec<Part>> {
    let first = Part { state: 0, robot };
    let (mut pending, mut previous) = (VecDeque::from([first]), FxHashMap::default());
    while let Some(part) = pending.pop_front() {
        for outcome in strategy.states[part.state].actions.iter().flat_map(|action| &action.outcomes) {
            budget::charge_or_unwind(Work::items(1));
            if Move::robots(&outcome.moves).contains(part.robot) {
                let back = std::iter::successors(Some(part), |part| previous.get(part).copied());
                let mut way: Vec<Part> = back.take_while(|part| *part != first).collect();
                way.reverse();
                return Some(way);
            }
            let next = Part { state: outcome.next, robot: outcome.renaming[part.robot].index() };
            if next != first && !previous.contains_key(&next) {
                previous.insert(next, part);
                pending.push_back(next);
            }
        }
    }
    None
}

/// Follows each live robot through the renamings. Without this, a strategy that only ever says
/// "activate 1" looks unfair.
pub(super) fn why_fair(model: &Model, strategy: &Strategy, first: &Moment) -> Vec<String> {
    let part = |part: &Part| format!("{} in {}", RobotNumber::of(part.robot), state_name(part.state));
    let fate = |robot: usize| match way_to_activation(strategy, robot).as_deref() {
        None => "never activated, as this scheduler allows".into(),
        Some([]) => "activated there".into(),
        Some(way @ [.., last]) if way.len() > MAX_WAY => {
            format!("can be activated {} later, as {}", counted(way.len(), "arrow"), part(last))
        }
        Some(way) => format!("can go on as {}, and be activated", joined(way.iter().map(part), ", then ")),
    };
    let fates = robots_by(first.live().iter().map(|robot| (robot, fate(robot))));
    let outcome = match model.scheduler.fairness() {
        Fairness::EveryLiveRobot => "every live robot is activated again and again",
        Fairness::SomeCorrectRobot => {
            "a correct robot is activated again and again, which is all that this scheduler asks"
        }
        Fairness::Free => "these activations recur",
    };
    let bound = model.scheduler.bound.map(|bound| format!(" Every path keeps the bound {bound}.")).unwrap_or_default();
    let opening = format!(
        "Why the schedule is allowed: the states all lead to one another, and the adversary picks among its arrows at \
         random, so with probability 1 {outcome}.{bound}"
    );
    let lines = fates.map(|(fate, robots)| format!("In {}, {}: {fate}.", state_name(0), robots_named(robots)));
    [opening].into_iter().chain(lines).collect()
}
