//! Groups a trace's steps into the panels of a picture, and abridges a long one.

use std::collections::VecDeque;
use std::ops::Range;

use super::deed::{self, Deed, Detail};
use super::picture::Labeller;
use crate::budget::{self, Work};
use crate::evidence::trace::{Counterexample, Step};
use crate::geometry::Point;
use crate::model::RobotSet;
use crate::text::counted;

/// The steps of one panel: a step, a run of crashes, events with nothing in between, a stretch that is
/// left out, or none at the end.
#[derive(Clone)]
pub(super) struct Beat {
    pub steps: Range<usize>,
    pub is_left_out: bool,
}

impl Beat {
    pub fn of(steps: Range<usize>) -> Self {
        Self { steps, is_left_out: false }
    }

    /// The steps that its panel draws.
    pub fn drawn(&self) -> Range<usize> {
        self.steps.start..if self.is_left_out { self.steps.start } else { self.steps.end }
    }

    pub fn deeds(&self, counterexample: &Counterexample, labeller: &Labeller) -> Vec<Deed> {
        Deed::of_steps(counterexample, self.drawn(), labeller)
    }

    /// `3` or `1 to 4`.
    pub fn numbers(&self) -> String {
        match self.steps.len() {
            1 => self.steps.end.to_string(),
            _ => format!("{} to {}", self.steps.start + 1, self.steps.end),
        }
    }

    pub fn heading(&self) -> String {
        format!("{} {}", if self.steps.len() == 1 { "step" } else { "steps" }, self.numbers())
    }

    /// What happens.
    pub fn lines(&self, counterexample: &Counterexample, labeller: &Labeller, detail: Detail) -> Vec<String> {
        if self.is_left_out {
            return vec![format!("abridged: {} left out", counted(self.steps.len(), "step"))];
        }
        deed::told(&self.deeds(counterexample, labeller), detail)
    }
}

/// Every point that a table or a picture of these beats can name: robots, stops and targets.
pub(super) fn points<'a>(counterexample: &'a Counterexample, beats: &[Beat]) -> Vec<&'a Point> {
    let (steps, moments) = (&counterexample.trace.steps, &counterexample.execution.configurations);
    let mut points: Vec<&Point> = moments[0].points_and_stops().collect();
    for beat in beats {
        points.extend(moments[beat.steps.end].points_and_stops());
        points.extend(steps[beat.drawn()].iter().flat_map(Step::moves).map(|moved| &moved.target));
    }
    points
}

/// How steps are put together.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grouping {
    /// A beat for each step, or for each run of events with nothing in between.
    StepByStep,
    /// Each run of crashes is one beat too, so that pictures stay short.
    CrashesMerged,
}

impl Grouping {
    /// They come one at a time, since a trace can have millions.
    pub fn all(self, counterexample: &Counterexample) -> impl Iterator<Item = Beat> {
        let (steps, bad_from) = (&counterexample.trace.steps, counterexample.bad_from());
        let is_further_crash = move |run: &Beat| {
            let index = run.steps.start;
            index != bad_from
                && index + 1 < steps.len()
                && matches!(steps[..=index], [.., Step::Crash(_), Step::Crash(_)])
        };
        let mut runs = runs(counterexample).peekable();
        std::iter::from_fn(move || {
            let mut beat = runs.next()?;
            while let Some(crash) = runs.next_if(|run| self == Self::CrashesMerged && is_further_crash(run)) {
                beat.steps.end = crash.steps.end;
            }
            Some(beat)
        })
    }

    /// At most `most` beats. Of more, it keeps both ends of the way to the loop, and both ends of the loop, which
    /// gets the larger share. A trace far too long to show is not read step by step either, so it keeps fewer
    /// than it could.
    pub fn abridged(self, counterexample: &Counterexample, most: usize) -> Vec<Beat> {
        let (mut way, mut bad) = (Ends::of_length(most), Ends::of_length(most));
        for beat in self.all(counterexample) {
            if beat.steps.start < counterexample.bad_from() { &mut way } else { &mut bad }.push(beat);
        }
        if way.count + bad.count <= most {
            return [way.first, bad.first].concat();
        }
        let room = most.min(most / 4 + 18);
        let for_the_way = room.saturating_sub(bad.count).max(room / 3).min(way.count);
        [way.within(for_the_way), bad.within(room - for_the_way)].concat()
    }
}

/// The first and the last beats of a stretch. In a short one they overlap.
struct Ends {
    first: Vec<Beat>,
    last: VecDeque<Beat>,
    length: usize,
    count: usize,
}

impl Ends {
    fn of_length(length: usize) -> Self {
        Self { first: Vec::new(), last: VecDeque::new(), length, count: 0 }
    }

    fn push(&mut self, beat: Beat) {
        self.count += 1;
        if self.count <= self.length {
            self.first.push(beat.clone());
        } else {
            self.last.pop_front();
        }
        self.last.push_back(beat);
    }

    /// In `room` beats, one of which is the gap. That is at most their length.
    fn within(mut self, room: usize) -> Vec<Beat> {
        if self.count <= room.max(1) {
            return self.first;
        }
        let tail = self.last.split_off(self.last.len() - room.saturating_sub(1) / 2);
        let gap = self.first[room / 2].steps.start..self.last[self.last.len() - 1].steps.end;
        self.first.truncate(room / 2);
        self.first.into_iter().chain([Beat { steps: gap, is_left_out: true }]).chain(tail).collect()
    }
}

fn runs(counterexample: &Counterexample) -> impl Iterator<Item = Beat> {
    let (length, bad_from) = (counterexample.trace.steps.len(), counterexample.bad_from());
    let from = move |start: usize| {
        budget::charge_or_unwind(Work::items(1));
        let room = start..if start < bad_from { bad_from } else { length };
        (start < length)
            .then(|| start..end_of_round(counterexample, &room).unwrap_or_else(|| end_of_run(counterexample, &room)))
    };
    std::iter::successors(from(0), move |run| from(run.end)).map(Beat::of)
}

/// Where a round ends, if one begins here: robots look, then finish their cycles, unseen by any other.
fn end_of_round(counterexample: &Counterexample, room: &Range<usize>) -> Option<usize> {
    let (steps, moments) = (&counterexample.trace.steps, &counterexample.execution.configurations);
    let (mut robots, mut is_acting, mut end) = (RobotSet::EMPTY, false, None);
    for index in room.clone() {
        match &steps[index] {
            Step::Looks(_) if !is_acting && !robots.meets(steps[index].robots()) => {
                robots = robots | steps[index].robots()
            }
            Step::Activation(_) if !robots.is_empty() && end.is_none() && !robots.meets(steps[index].robots()) => {
                robots = robots | steps[index].robots();
            }
            Step::Show(_) | Step::Advance(_) if steps[index].robots().is_subset(robots) => {}
            _ => break,
        }
        is_acting |= moments[index].configuration != moments[index + 1].configuration;
        if robots.iter().all(|robot| moments[index + 1].pending(robot).is_none()) {
            end = Some(index + 1);
        }
    }
    end
}

/// Where one robot's events in a row end, within one cycle.
fn end_of_run(counterexample: &Counterexample, room: &Range<usize>) -> usize {
    let steps = &counterexample.trace.steps[room.clone()];
    let goes_on = |step: &&Step| matches!(step, Step::Show(_) | Step::Advance(_)) && step.robots() == steps[0].robots();
    room.start + 1 + steps[1..].iter().take_while(goes_on).count()
}

/// Leaves out the beats that have no wanted step. No gap runs on into the loop.
pub(super) fn only(all: impl Iterator<Item = Beat>, bad_from: usize, is_wanted: impl Fn(usize) -> bool) -> Vec<Beat> {
    let mut beats: Vec<Beat> = Vec::new();
    for beat in all {
        let is_left_out = !beat.steps.clone().any(&is_wanted);
        match beats.last_mut().filter(|last| last.is_left_out && is_left_out && beat.steps.start != bad_from) {
            Some(gap) => gap.steps.end = beat.steps.end,
            None => beats.push(Beat { is_left_out, ..beat }),
        }
    }
    beats
}

/// Says where the rest is, if some steps are left out.
pub(super) fn abridgement(beats: &[Beat]) -> Option<String> {
    let left_out: usize = beats.iter().filter(|beat| beat.is_left_out).map(|beat| beat.steps.len()).sum();
    let all = beats.last().filter(|_| left_out > 0)?.steps.end;
    Some(format!("Abridged: {left_out} of {all} steps are left out here. A trace saved as .json has them all."))
}
