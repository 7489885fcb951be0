//! What each robot does in a step, or in a run of asynchronous events, in words.

use std::hash::Hash;
use std::ops::Range;

use indexmap::IndexMap;
use itertools::Itertools;

use super::picture::Labeller;
use crate::evidence::trace::{Counterexample, Move, MoveFacts, RobotNumber, Step};
use crate::geometry::Point;
use crate::model::{Moment, RobotSet, Role};
use crate::text::joined;

/// Beyond this many lines, a caption gives up some detail.
const MAX_LINES: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// For a panel, whose picture shows where robots go.
    Brief,
    Full,
}

pub(super) struct Deed {
    pub robot: RobotNumber,
    /// Whether an asynchronous robot begins its cycle.
    pub looks: bool,
    verb: Verb,
    /// What follows the verb, such as ` to (1, 0)`.
    object: Phrase,
    /// What the adversary or the coins had to do with it.
    remarks: Vec<Phrase>,
    /// Where it gets to, if it moves.
    reaches: Option<Point>,
    /// The target of a move that it decides on here, if that is cut short.
    pub missed_target: Option<Point>,
}

/// For one robot, and for several.
type Verb = [&'static str; 2];

struct Phrase {
    brief: String,
    full: String,
}

fn phrase(brief: &str, full: String) -> Phrase {
    Phrase { brief: brief.into(), full }
}

fn plain(text: String) -> Phrase {
    Phrase { brief: text.clone(), full: text }
}

impl Deed {
    /// `decided` is the move that the robot decides on between the two moments, if it does.
    pub fn between(
        before: &Moment,
        after: &Moment,
        robot: usize,
        decided: Option<(&Move, &MoveFacts)>,
        labeller: &Labeller,
    ) -> Self {
        let label = |point: &Point| labeller.point(point);
        let (was, now, stop) = (&before[robot], &after[robot], after.stop(robot));
        let reaches = (now.at != was.at).then(|| now.at.clone());
        let has_arrived = *stop == now.at;
        let (verb, object): (Verb, Phrase) = match (&reaches, has_arrived) {
            _ if now.role != was.role => (["crashes", "crash"], plain(String::new())),
            (Some(at), true) => (["moves", "move"], phrase("", format!(" to {}", label(at)))),
            (Some(at), false) => {
                (["pauses", "pause"], phrase(" on the way", format!(" at {} on the way to {}", label(at), label(stop))))
            }
            (None, _) if decided.is_none() => (["shows", "show"], plain(format!(" colour {}", now.color))),
            (None, true) => (["stays", "stay"], plain(String::new())),
            (None, false) => (["will move"; 2], phrase("", format!(" to {}", label(stop)))),
        };
        let mut remarks = Vec::new();
        remarks.extend((was.role == Role::Byzantine).then(|| plain("Byzantine".into())));
        if let Some((_, facts)) = decided {
            for (other, seen) in facts.misread.iter().flat_map(|seen| seen.iter().enumerate()) {
                let other_number = RobotNumber::of(other);
                let misreads =
                    || phrase("misreads a light", format!("reads the light of {other_number} as {}", seen.color));
                remarks.extend((seen.color != before[other].color).then(misreads));
            }
            remarks.extend(facts.chance.as_ref().map(|chance| plain(format!("coin {chance}"))));
            remarks.extend(facts.tie.map(|targets| phrase("tie", format!("tie among {targets} targets"))));
            remarks.extend(facts.frame.as_ref().map(|frame| plain(format!("frame: {frame}"))));
        }
        let missed_target = decided.filter(|(moved, _)| !moved.is_complete()).map(|(moved, _)| moved.target.clone());
        remarks
            .extend(missed_target.iter().map(|target| phrase("cut short", format!("cut short of {}", label(target)))));
        let unshown = after.pending(robot).and_then(|pending| pending.color);
        remarks.extend(unshown.map(|color| plain(format!("will show colour {color}"))));
        let says_color = decided.is_some() || reaches.is_some();
        remarks.extend((says_color && now.color != was.color).then(|| plain(format!("takes colour {}", now.color))));
        Self { robot: RobotNumber::of(robot), looks: false, verb, object, remarks, reaches, missed_target }
    }

    /// The deeds in these steps, counted from 0. No robot may begin two cycles in them.
    pub fn of_steps(counterexample: &Counterexample, steps: Range<usize>, labeller: &Labeller) -> Vec<Self> {
        let (trace, execution) = (&counterexample.trace, &counterexample.execution);
        let (before, after) = (&execution.configurations[steps.start], &execution.configurations[steps.end]);
        let robots = trace.steps[steps.clone()].iter().fold(RobotSet::EMPTY, |robots, step| robots | step.robots());
        let deed = |robot: usize| {
            let decision = decision(counterexample, robot, &steps);
            let is_here = decision.is_some_and(|(index, _)| steps.contains(&index));
            let decided = decision
                .map(|(index, position)| (&trace.steps[index].moves()[position], &execution.facts[index][position]));
            let mut deed = Self::between(before, after, robot, decided.filter(|_| is_here), labeller);
            match decision.map(|(index, _)| index).filter(|&index| matches!(trace.steps[index], Step::Looks(_))) {
                Some(_) if is_here => deed.looks = true,
                Some(index) if deed.reaches.is_some() => {
                    let seen = &execution.configurations[index];
                    if (0..before.len()).any(|other| other != robot && seen[other] != before[other]) {
                        deed.remarks.push(phrase("stale view", format!("on a stale view of step {}", index + 1)));
                    }
                }
                _ => {}
            }
            deed
        };
        robots.iter().map(deed).collect()
    }

    /// What follows the name of one robot, and the names of several.
    fn predicate(&self, detail: Detail, has_remarks: bool) -> [String; 2] {
        let words = |phrase: &Phrase| if detail == Detail::Full { phrase.full.clone() } else { phrase.brief.clone() };
        let look = if self.looks { ["looks and ", "look and "] } else { ["", ""] };
        let remarks = self.remarks.iter().filter(|_| has_remarks).map(words).join(", ");
        let remarks = if remarks.is_empty() { remarks } else { format!(" ({remarks})") };
        [0, 1].map(|number| format!("{}{}{}{remarks}", look[number], self.verb[number], words(&self.object)))
    }
}

/// The step, and the position in it, of the move that the robot makes or decides on in these steps.
pub(super) fn decision(counterexample: &Counterexample, robot: usize, steps: &Range<usize>) -> Option<(usize, usize)> {
    let trace = &counterexample.trace;
    let is_under_way = counterexample.execution.configurations[steps.start].pending(robot).is_some();
    let decides = trace.steps[steps.clone()].iter().any(|step| Move::robots(step.moves()).contains(robot));
    // Otherwise the search would go back through a trace of any length.
    (is_under_way || decides).then(|| trace.decision_before(robot, steps.end)).flatten()
}

/// A line for each group of robots that do the same. If that makes many, it leaves out the targets,
/// which the picture or the next configuration shows, and in a panel also the remarks.
pub(super) fn told(deeds: &[Deed], detail: Detail) -> Vec<String> {
    let lines = |detail: Detail, has_remarks: bool| {
        let words = |deed: &Deed| (deed.robot.index(), deed.predicate(detail, has_remarks));
        let line = |(verb, robots): ([String; 2], RobotSet)| {
            format!("{} {}", robots_named(robots), verb[usize::from(robots.len() > 1)])
        };
        robots_by(deeds.iter().map(words)).map(line).collect_vec()
    };
    // Nothing else in a table tells the target of a move that is cut short.
    let needs_targets = deeds.iter().any(|deed| deed.missed_target.is_some());
    match (lines(detail, true), detail) {
        (all, _) if all.len() <= MAX_LINES => all,
        (all, Detail::Full) if needs_targets => all,
        (all, Detail::Full) => Some(lines(Detail::Brief, true)).filter(|fewer| fewer.len() < all.len()).unwrap_or(all),
        (_, Detail::Brief) => lines(Detail::Brief, false),
    }
}

/// The robots that have each thing in common, in the order in which those come up.
pub(super) fn robots_by<T: Hash + Eq>(robots: impl Iterator<Item = (usize, T)>) -> impl Iterator<Item = (T, RobotSet)> {
    let mut groups: IndexMap<T, Vec<usize>> = IndexMap::new();
    robots.for_each(|(robot, thing)| groups.entry(thing).or_default().push(robot));
    groups.into_iter().map(|(thing, robots)| (thing, RobotSet::from_iter(robots)))
}

/// `robot 2`, or `robots 1, 2, 4–7`.
pub(super) fn robots_named(robots: RobotSet) -> String {
    let numbers: Vec<usize> = robots.iter().map(|robot| robot + 1).collect();
    format!("{} {}", if numbers.len() == 1 { "robot" } else { "robots" }, in_runs(&numbers))
}

/// Rising numbers as `1, 2, 4–7`.
pub(crate) fn in_runs(numbers: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, _, .., last] => format!("{first}–{last}"),
        _ => joined(run, ", "),
    };
    joined(numbers.chunk_by(|a, b| a + 1 == *b).map(run), ", ")
}
