//! Computes, saves and loads one cell of a sweep.

use std::path::Path;
use std::sync::atomic::Ordering;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::entry::{self, Entry, Role};
use super::plan::PlannedCell;
use super::{Asked, CELLS_FOLDER};
use crate::answer::{Answer, Threshold};
use crate::budget::{Budget, Limit, Options};
use crate::check::Status;
use crate::error::Result;
use crate::files::{self, MAX_SAVED_BYTES};
use crate::json::{FORMAT, pretty};
use crate::keyword::Keyword;
use crate::problem::{Key, Problem, Source, Verdict};
use crate::render::table::{Gloss, Reservation, Standing};
use crate::saved;

pub(super) const SUFFIX: &str = ".cell.json";

/// The limits that a user set.
#[derive(PartialEq, Eq, Serialize, Deserialize)]
struct Limits {
    max_states: Option<u64>,
    max_memory: Option<u64>,
    max_candidates: Option<u64>,
    timeout_milliseconds: Option<u64>,
}

impl Limits {
    fn of(options: &Options) -> Self {
        let timeout_milliseconds = options.timeout.map(|timeout| timeout.as_millis().try_into().unwrap_or(u64::MAX));
        Self {
            max_states: options.max_states,
            max_memory: options.max_memory,
            max_candidates: options.max_candidates,
            timeout_milliseconds,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedCell {
    format: u64,
    problem: serde_json::Value,
    pub entries: Vec<Entry>,
    /// Whether a result differs from the problem's `expect`.
    mismatch: bool,
    /// The limits under which some result stayed inconclusive, if one did.
    stopped_under: Option<Limits>,
    /// The limits that it reached. Cells of the first release do not say.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stopped_by: Vec<Limit>,
    /// The bytes that the process could use, if it ran out of them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    usable_memory: Option<u64>,
    /// Whether each `holds` was followed by the look at the plane. Releases 0.1 and 0.2 do not say.
    looked_at_plane: Option<bool>,
    /// The limits under which a trace was too large to save, if one was.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    unsaved_under: Option<Limits>,
    /// The columns in which one of those releases may have been wrong.
    #[serde(skip)]
    unconfirmed: Vec<String>,
}

fn has_word(script: &str, wanted: &str) -> bool {
    script.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| word == wanted)
}

fn may_have_a_constant_point(script: &str) -> bool {
    has_word(script, "const") && has_word(script, "point")
}

impl SavedCell {
    pub fn load(folder: &Path, id: &str) -> Result<Option<Self>> {
        let path = folder.join(CELLS_FOLDER).join(format!("{id}{SUFFIX}"));
        let read = || {
            saved::parse(&Source::of_text(&path.display().to_string(), files::read_text(&path, MAX_SAVED_BYTES)?, None))
        };
        let cell: Option<Self> = (path.exists().then(read).transpose())
            .map_err(|error| error.note("to compute this cell again, delete its file"))?;
        Ok(cell.map(|cell| Self { unconfirmed: cell.doubtful_columns(folder), ..cell }))
    }

    fn is_of_an_earlier_release(&self) -> bool {
        self.looked_at_plane.is_none()
    }

    /// Earlier releases proved some wrong scripts, and let some asynchronous strategies foresee coins.
    fn doubtful_columns(&self, folder: &Path) -> Vec<String> {
        let text_of = |key: Key| self.problem[key.word()].as_str();
        // Their proofs also ended long searches of grids.
        let could_mislead_a_proof = text_of(Key::Script).is_some_and(may_have_a_constant_point);
        // They took the built-in goal where none was named.
        let has_another_goal = text_of(Key::Goal) == Some("weak")
            && text_of(Key::Script).is_some_and(|script| has_word(script, "goal_weak"));
        let is_asynchronous = text_of(Key::Scheduler).is_some_and(|scheduler| scheduler.starts_with("async"));
        // Under this scheduler they had robots look one at a time, though a joint look shows the adversary more coins.
        let may_toss_coins = text_of(Key::Script).is_some_and(|script| has_word(script, "lottery"))
            || text_of(Key::Algorithm).is_some_and(|name| has_word(name, "random"));
        let lacked_joint_looks = text_of(Key::Scheduler) == Some("async-lc-atomic") && may_toss_coins;
        let replays = |file: &String| {
            files::read_text(&folder.join(file), MAX_SAVED_BYTES).and_then(|text| saved::replay(&text)).is_ok()
        };
        let is_doubtful = |entry: &&Entry| match entry.role() {
            Role::Result | Role::Threshold if has_another_goal => true,
            Role::Threshold => could_mislead_a_proof && entry.value != "1",
            Role::Result if entry.value == Verdict::Violated.word() => {
                is_asynchronous && !entry.file.as_ref().is_some_and(replays)
            }
            Role::Result => {
                (could_mislead_a_proof || lacked_joint_looks) && entry.value != Verdict::Inconclusive.word()
            }
            Role::Remark => false,
        };
        let old = self.entries.iter().filter(|_| self.is_of_an_earlier_release());
        old.filter(is_doubtful).map(|entry| entry.column.clone()).collect()
    }

    pub fn may_hide_a_vacuous_result(&self) -> bool {
        self.is_of_an_earlier_release() && self.entries.iter().any(|entry| entry.value == Verdict::Holds.word())
    }

    pub fn without_looks(mut self) -> Self {
        self.entries.iter_mut().for_each(|entry| entry.plane = None);
        self
    }

    /// How much the entry's own value shows, if it is a result. It follows from the problem, so old cells have it too.
    pub fn standing(&self, entry: &Entry, PlannedCell { ground, class, .. }: &PlannedCell) -> Option<Standing> {
        let standing = match entry.role() {
            Role::Remark => return None,
            _ if self.unconfirmed.contains(&entry.column) => Standing::Other(Gloss::Unconfirmed),
            Role::Threshold => Standing::of_threshold(&entry.value, ground.clone(), *class),
            Role::Result => Standing::of_word(&entry.value, ground.clone(), *class),
        };
        // Old cells have only the column, and a caveat weakens a worst case as it does a `holds`.
        let caveat = self.entries.iter().any(|entry| entry.column == entry::CAVEATS).then_some(Reservation::Caveat);
        Some(standing.with_reservations(entry.reservations.iter().copied().chain(caveat).sorted().dedup().collect()))
    }

    /// An inconclusive cell is tried again only under other limits, or with the memory that it lacked.
    pub fn is_final_under(&self, options: &Options) -> bool {
        if !self.unconfirmed.is_empty() || (options.looks_at_plane && self.looked_at_plane == Some(false)) {
            return false;
        }
        // Free memory differs a little from run to run.
        let has_more_memory =
            self.usable_memory.is_some_and(|then| options.usable_memory() > then.saturating_add(then / 32));
        if has_more_memory || self.unsaved_under.as_ref().is_some_and(|limits| *limits != Limits::of(options)) {
            return false;
        }
        let Some(limits) = &self.stopped_under else { return true };
        let may_have_lacked_memory = self.stopped_by.is_empty() && limits.max_states.or(limits.max_memory).is_none();
        *limits == Limits::of(options) && !may_have_lacked_memory
    }

    pub fn status(&self) -> Status {
        Status::of(!self.mismatch && self.stopped_under.is_none() && self.unconfirmed.is_empty(), !self.mismatch)
    }
}

/// Saves the cell, unless it is interrupted. Returns whether it did.
pub(super) fn compute(folder: &Path, id: &str, problem: &Problem, asked: Asked, options: &Options) -> Result<bool> {
    let (stem, budget) = (format!("{CELLS_FOLDER}/{id}"), Budget::new(options));
    // An interruption can also cut a search short that then reports another limit.
    let is_interrupted = || options.interrupt.load(Ordering::Relaxed);
    let (findings, answer) = if asked.least_bound {
        let threshold = Threshold::of(problem, options)?;
        ((!is_interrupted()).then(|| entry::of_threshold(&threshold, &stem, &budget)), threshold.answer)
    } else {
        let answer = Answer::to(problem, options, asked.count)?;
        ((!is_interrupted()).then(|| entry::of_answer(&answer, &stem, &budget)), answer)
    };
    let Some(entry::Findings { entries, artifacts, .. }) = findings.filter(|_| !is_interrupted()) else {
        return Ok(false);
    };
    let stopped_by = answer.limits();
    let has_unsaved = entries.iter().any(|entry| entry.column == entry::UNSAVED);
    let cell = SavedCell {
        format: FORMAT,
        problem: problem.to_json(),
        unsaved_under: has_unsaved.then(|| Limits::of(options)),
        entries,
        mismatch: answer.contradicts_expectation(),
        stopped_under: (!stopped_by.is_empty()).then(|| Limits::of(options)),
        usable_memory: (has_unsaved || stopped_by.contains(&Limit::Memory)).then(|| options.usable_memory()),
        stopped_by,
        looked_at_plane: Some(options.looks_at_plane),
        unconfirmed: Vec::new(),
    };
    // The cell's own file comes last, so that a cell that exists has all its traces.
    artifacts.iter().try_for_each(|artifact| files::write(&folder.join(&artifact.path), &artifact.contents))?;
    files::write(&folder.join(CELLS_FOLDER).join(format!("{id}{SUFFIX}")), &pretty(&serde_json::json!(cell)))?;
    Ok(true)
}
