//! Why the configurations of a counterexample miss the goal.

use itertools::Itertools;

use crate::evidence::trace::{Counterexample, RobotNumber};
use crate::geometry::Number;
use crate::model::{Condition, Goal, GoalKind, Model, Moment, Role, Towers};

const TOGETHER_HINT: &str = " With goal = \"together\", that would count as gathered.";

/// What keeps one configuration from a built-in goal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shortfall<'a> {
    /// The correct robots are at this many locations.
    Apart(usize),
    /// They are together, and the strong goal also needs the others.
    Incomplete,
    /// They are together, and the weak goal also needs their tower to be the one largest.
    Outnumbered,
    FartherThan(&'a Number),
    /// The positions will do, but a move is pending.
    Unsettled,
}

impl<'a> Shortfall<'a> {
    /// It never runs a script, so for a script's own goal it only knows of a pending move.
    fn of(goal: &'a Goal, moment: &Moment) -> Option<Self> {
        let locations = Towers::of(moment.correct_points()).valence();
        match goal {
            _ if matches!(goal, Goal::Own(_)) || goal.is_reached(moment).unwrap_or(false) => {
                (!moment.is_settled()).then_some(Self::Unsettled)
            }
            Goal::Close { epsilon } => Some(Self::FartherThan(epsilon)),
            _ if locations > 1 => Some(Self::Apart(locations)),
            Goal::BuiltIn(GoalKind::Strong) => Some(Self::Incomplete),
            _ => Some(Self::Outnumbered),
        }
    }

    /// `moment` gives the robots' roles.
    fn clause(self, moment: &Moment) -> String {
        let has = |role| !moment.with_role(role).is_empty();
        let (robots, faulty) = match (has(Role::Crashed), has(Role::Byzantine)) {
            (false, false) => ("robots", "faulty"),
            (true, false) => ("correct robots", "crashed"),
            (false, true) => ("correct robots", "Byzantine"),
            (true, true) => ("correct robots", "faulty"),
        };
        match self {
            Self::Apart(locations) => format!("the {robots} are at {locations} locations"),
            Self::Incomplete => format!(
                "the correct robots are together, but a {faulty} robot is elsewhere, and the strong goal needs every robot"
            ),
            Self::Outnumbered => format!(
                "the correct robots are together, but {faulty} robots make an equal or larger tower, and the weak goal \
                 needs theirs to be the only largest"
            ),
            Self::FartherThan(epsilon) => format!("two {robots} are farther apart than {epsilon}"),
            Self::Unsettled => "the positions would do, but a robot has a move pending".into(),
        }
    }

    /// Whether the goal `together` is reached where this falls short of the problem's.
    fn is_together(self, moment: &Moment) -> bool {
        matches!(self, Self::Incomplete | Self::Outnumbered) && moment.is_settled()
    }
}

/// The end of the sentence about a step that leaves the goal for `after`, with its full stop.
pub(super) fn after_step(model: &Model, after: &Moment) -> String {
    if let Some(robot) = (0..after.len()).find(|&robot| *after.stop(robot) != after[robot].at) {
        return format!("robot {} is about to move.", RobotNumber::of(robot));
    }
    match Shortfall::of(&model.goal, after) {
        Some(shortfall) => {
            format!("{}.{}", shortfall.clause(after), if shortfall.is_together(after) { TOGETHER_HINT } else { "" })
        }
        None => format!("the script's `{}` no longer holds.", model.goal.name()),
    }
}

/// Sentences about the configurations of a loop, each after a space.
pub(super) fn in_loop(model: &Model, counterexample: &Counterexample) -> String {
    let moments: Vec<&Moment> =
        counterexample.execution.configurations.iter().skip(counterexample.bad_from()).collect();
    if let Goal::Own(judge) = &model.goal {
        return rejected_in_loop(judge.name(), counterexample, &moments);
    }
    let missed: Vec<(Shortfall<'_>, &Moment)> =
        moments.iter().filter_map(|&moment| Some((Shortfall::of(&model.goal, moment)?, moment))).collect();
    let clauses = clauses(missed.iter().map(|&(shortfall, _)| shortfall).unique().collect(), moments[0]);
    let when = match (missed.len() == moments.len(), clauses.len()) {
        (_, 0) => return String::new(),
        (true, 1) => "Throughout the loop",
        (true, _) => "At each point of the loop",
        (false, _) => "At some point of each repeat",
    };
    let is_together = |&(shortfall, moment): &(Shortfall<'_>, &Moment)| shortfall.is_together(moment);
    // One visit is enough to converge, but to stabilize the robots must stay.
    let would_pass = match counterexample.property.0 {
        Condition::Convergence => missed.iter().any(is_together),
        _ => missed.iter().all(is_together),
    };
    format!(" {when}, {}.{}", clauses.join("; or "), if would_pass { TOGETHER_HINT } else { "" })
}

/// One clause for each kind of shortfall. Several numbers of locations are told as the least of them.
fn clauses(distinct: Vec<Shortfall<'_>>, moment: &Moment) -> Vec<String> {
    let locations =
        |shortfall: &Shortfall<'_>| if let Shortfall::Apart(count) = *shortfall { Some(count) } else { None };
    let counts: Vec<usize> = distinct.iter().filter_map(locations).collect();
    let or_more = if counts.len() > 1 { " or more" } else { "" };
    let apart = counts.iter().min().map(|&least| Shortfall::Apart(least).clause(moment) + or_more);
    let others = distinct.into_iter().filter(|shortfall| locations(shortfall).is_none());
    apart.into_iter().chain(others.map(|shortfall| shortfall.clause(moment))).collect()
}

fn rejected_in_loop(goal: &str, counterexample: &Counterexample, moments: &[&Moment]) -> String {
    let is_always_settled = moments.iter().all(|moment| moment.is_settled());
    match (&counterexample.property.0, is_always_settled) {
        (Condition::Convergence, true) => format!(" The script's `{goal}` rejects every configuration of the loop."),
        (Condition::Convergence, false) if moments.iter().any(|moment| moment.is_settled()) => {
            format!(" The script's `{goal}` rejects every configuration of the loop in which no move is pending.")
        }
        (_, true) => format!(" The script's `{goal}` rejects some configuration of the loop."),
        (Condition::Convergence, false) => " Throughout the loop, a robot has a move pending.".into(),
        (_, false) => " At some point of each repeat, a robot has a move pending.".into(),
    }
}
