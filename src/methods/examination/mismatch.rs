//! The error for a real execution that the search lacks.

use super::offers::Offer;
use super::player::{Record, Turn};
use crate::error::Error;
use crate::evidence::trace::{Advance, Move, RobotNumber, Step};
use crate::geometry::{Point, Similarity};
use crate::model::{Color, Moment, RobotSet, Role, View};
use crate::text::joined;

/// The most items of any list in a message.
const MAX_SHOWN: usize = 6;

pub struct Mismatch {
    cause: String,
    /// They follow the execution.
    notes: Vec<String>,
}

impl Mismatch {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), notes: Vec::new() }
    }

    pub fn note(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }

    pub fn of_failure(robot: usize, view: &View, error: &Error) -> Self {
        let failure = error.to_string();
        Self::new("the algorithm fails on a real view, for which the search has an answer")
            .note(format!("the view of robot {}: {view}", RobotNumber::of(robot)))
            .note(format!("the failure: {}", failure.lines().next().unwrap_or_default()))
    }

    /// None of the `actions` from `state` is the real turn. `describe` says where a transition leads.
    pub fn of_step<'a>(
        turn: &Turn,
        state: String,
        actions: impl Iterator<Item = &'a [Offer]>,
        describe: impl Fn(&Offer) -> String,
    ) -> Self {
        let mut notes = vec![format!("it leads to: {}", placed_robots(&turn.falls[0].after))];
        for fall in turn.falls[1..].iter().take(MAX_SHOWN) {
            notes.push(format!("or, if the coins fall otherwise, to: {}", placed_robots(&fall.after)));
        }
        notes.push(format!("the search's state before it: {state}"));
        let mut actions = actions.peekable();
        if actions.peek().is_none() {
            notes.push("the search offers no such step".into());
        }
        for action in actions.take(MAX_SHOWN) {
            let outcomes = action.chunk_by(|a, b| a.branch.outcome == b.branch.outcome);
            let outcomes = outcomes.map(|outcome| shortened(outcome.iter().map(&describe), " or "));
            notes.push(format!("the search offers: {}", shortened(outcomes, "; if the coins fall otherwise, ")));
        }
        Self { cause: "a real step is no transition of the search".into(), notes }
    }

    pub fn into_error(self, Record { start, steps, current, frames }: &Record) -> Error {
        let mut notes = vec![format!("the start: {}", placed_robots(&start.clone().into()))];
        let numbered = steps.iter().chain(current).zip(1..);
        notes.extend(numbered.map(|(step, number)| format!("step {number}: {}", step_in_words(step))));
        notes.extend(frames.iter().map(|(robot, frame)| frame_in_words(*robot, frame)));
        let error = Error::internal(format!("a proof fails its cross-examination: {}", self.cause));
        notes.into_iter().chain(self.notes).fold(error, Error::note)
    }
}

fn shortened(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut shown: Vec<String> = items.by_ref().take(MAX_SHOWN).collect();
    shown.extend(items.next().map(|_| "...".into()));
    shown.join(separator)
}

/// Such as `(0, 0)[1, 2 crashed] (1, 0)[3]`.
pub fn placed_robots(moment: &Moment) -> String {
    joined(moment.towers().iter().map(|tower| format!("{}{}", tower.at, members(moment, tower.robots))), " ")
}

/// Such as `[1, 2 crashed] [3]`.
pub fn robots_by_tower(moment: &Moment) -> String {
    joined(moment.towers().iter().map(|tower| members(moment, tower.robots)), " ")
}

fn members(moment: &Moment, robots: RobotSet) -> String {
    let member = |robot: usize| {
        let (role, color, stop) = (moment[robot].role, moment[robot].color, moment.stop(robot));
        let words = [
            Some(RobotNumber::of(robot).to_string()),
            (role != Role::Correct).then(|| role.to_string()),
            (color != Color(0)).then(|| format!("in colour {color}")),
            moment.pending(robot).and_then(|pending| pending.color).map(|color| format!("about to show {color}")),
            (*stop != moment[robot].at).then(|| format!("on its way to {stop}")),
        ];
        joined(words.into_iter().flatten(), " ")
    };
    format!("[{}]", joined(robots.iter().map(member), ", "))
}

fn step_in_words(step: &Step) -> String {
    match step {
        Step::Crash(robot) => format!("robot {robot} crashes"),
        Step::Show(robot) => format!("robot {robot} shows its colour"),
        Step::Advance(Advance { robot, to }) => format!("robot {robot} advances to {to}"),
        Step::Activation(moves) | Step::Looks(moves) => joined(moves.iter().map(move_in_words), "; "),
    }
}

fn move_in_words(Move { robot, target, stop, color, saw }: &Move) -> String {
    let words = [
        Some(format!("robot {robot} heads for {target}")),
        (stop != target).then(|| format!("is cut at {stop}")),
        color.map(|color| format!("takes colour {color}")),
        (!saw.is_empty()).then(|| format!("having seen the colours {}", joined(saw, " "))),
    ];
    joined(words.into_iter().flatten(), ", ")
}

fn frame_in_words(robot: usize, frame: &Similarity) -> String {
    let back = frame.inverse();
    let [x, y] = [Point::new(1, 0), Point::new(0, 1)].map(|unit| back.apply(&unit) - &back.shift);
    format!("the frame of robot {}: its (1, 0) is the true vector {x}, and its (0, 1) is {y}", RobotNumber::of(robot))
}
