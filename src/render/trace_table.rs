//! A counterexample as a table for the terminal.

use itertools::Itertools;

use super::beats::{self, Beat, Grouping};
use super::deed::Detail;
use super::narrate;
use super::picture::Labeller;
use super::table::indented;
use super::text::paragraph;
use crate::evidence::trace::{Counterexample, RobotNumber};
use crate::geometry::Point;
use crate::model::{Configuration, Moment, Pending};
use crate::problem::Problem;
use crate::text::{flowed, folded, hanging, joined, terminal_width, words};

/// The most steps of a trace that are shown whole.
const MAX_STEPS: usize = 120;
/// Before the table, between its columns, and before a line that goes on.
const GAP: &str = "  ";
const DEEDS_HEADING: &str = "what happens";
const STATE_HEADING: &str = "locations[robots] afterwards";
/// If less than this is left for what happens, the locations go beneath it.
const LEAST_DEED_WIDTH: usize = 26;
const MAX_DEED_WIDTH: usize = 48;

/// Such as `(0, 0)[1]  (1, 0)[2 3†]`, exactly, so that it reads back as a start.
pub(super) fn towers(configuration: &Configuration, lights: bool) -> String {
    each_tower(configuration, lights, Point::to_string).join(GAP)
}

fn each_tower(configuration: &Configuration, lights: bool, name: impl Fn(&Point) -> String) -> Vec<String> {
    let robot = |index: usize| {
        let mark = narrate::role_mark(configuration[index].role);
        let color = if lights { format!(":{}", configuration[index].color) } else { String::new() };
        format!("{}{mark}{color}", RobotNumber::of(index))
    };
    let towers = configuration.towers();
    let sorted = towers.iter().sorted_by_key(|tower| tower.at);
    sorted.map(|tower| format!("{}[{}]", name(tower.at), joined(tower.robots.iter().map(robot), " "))).collect()
}

/// Such as `1→(1, 0)  2:1`: the stops not yet reached, and the colours not yet shown.
fn pending(moment: &Moment, labeller: &Labeller) -> Vec<String> {
    let told = |(robot, pending): (usize, &Pending)| {
        let color = pending.color.map(|color| format!(":{color}")).unwrap_or_default();
        let stop = (pending.stop != moment[robot].at).then(|| format!("→{}", labeller.point(&pending.stop)));
        format!("{}{color}{}", RobotNumber::of(robot), stop.unwrap_or_default())
    };
    moment.all_pending().map(told).collect()
}

fn widest<'a>(lines: impl IntoIterator<Item = &'a String>) -> usize {
    lines.into_iter().map(|line| line.chars().count()).max().unwrap_or(0)
}

/// The start or a step, before it is broken into lines.
#[derive(Default)]
struct Entry {
    margin: &'static str,
    number: String,
    deeds: Vec<String>,
    towers: Vec<String>,
    pending: Vec<String>,
}

impl Entry {
    fn deed_lines(&self, width: usize) -> Vec<String> {
        self.deeds.iter().flat_map(|deed| folded(deed, width)).collect()
    }

    /// The towers, and beneath them what is pending. Only a tower too long for a line is broken, between its robots.
    fn state_lines(&self, width: usize) -> Vec<String> {
        let towers = flowed(self.towers.clone(), GAP, width).into_iter().flat_map(|line| folded(&line, width));
        let heading = (!self.pending.is_empty()).then(|| "pending".to_owned());
        let pending = flowed(heading.into_iter().chain(self.pending.clone()), GAP, width.saturating_sub(GAP.len()));
        towers.chain(hanging(pending)).collect()
    }

    /// A row for each line of the tallest cell.
    fn rows(&self, cells: Vec<Vec<String>>) -> Vec<Vec<String>> {
        let cells = [vec![vec![self.margin.into()], vec![self.number.clone()]], cells].concat();
        let row = |line: usize| cells.iter().map(|cell| cell.get(line).cloned().unwrap_or_default()).collect();
        (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect()
    }
}

fn entries(counterexample: &Counterexample, beats: &[Beat], labeller: &Labeller, lights: bool) -> Vec<Entry> {
    let (trace, moments) = (&counterexample.trace, &counterexample.execution.configurations);
    let entry = |margin, number, deeds, after: &Moment| Entry {
        margin,
        number,
        deeds,
        towers: each_tower(after, lights, |point| labeller.point(point)),
        pending: pending(after, labeller),
    };
    let of_beat = |beat: &Beat| {
        let margin = match trace.loop_from {
            Some(from) if beat.steps.start >= from => "loop",
            None if beat.steps.start + 1 == trace.steps.len() => "bad",
            _ => "",
        };
        entry(margin, beat.numbers(), beat.lines(counterexample, labeller, Detail::Full), &moments[beat.steps.end])
    };
    [entry("", "start".into(), Vec::new(), &moments[0])].into_iter().chain(beats.iter().map(of_beat)).collect()
}

/// The width for what happens that makes the table shortest, if the locations fit beside it in this much room.
fn deed_width(entries: &[Entry], room: usize) -> Option<usize> {
    let deeds = || entries.iter().flat_map(|entry| &entry.deeds);
    let wanted = widest(deeds()).clamp(DEEDS_HEADING.len(), MAX_DEED_WIDTH);
    let longest_word = widest(&deeds().flat_map(|deed| words(deed)).collect::<Vec<_>>());
    let least = wanted.min(LEAST_DEED_WIDTH).max(longest_word + GAP.len());
    let longest_tower = widest(entries.iter().flat_map(|entry| &entry.towers));
    let longest_pending = widest(entries.iter().flat_map(|entry| &entry.pending));
    let least_state = STATE_HEADING.len().max(longest_tower).max(longest_pending + GAP.len());
    let most = room.checked_sub(GAP.len() + least_state).filter(|&most| most >= least)?;
    let height = |&width: &usize| -> usize {
        let lines =
            |entry: &Entry| entry.deed_lines(width).len().max(entry.state_lines(room - width - GAP.len()).len());
        entries.iter().map(lines).sum()
    };
    (least..=wanted.clamp(least, most)).rev().min_by_key(height)
}

fn table(entries: &[Entry], width: usize) -> String {
    let margin = entries.iter().map(|entry| entry.margin.len()).max().unwrap_or(0);
    let room = width.saturating_sub(3 * GAP.len() + margin + widest(entries.iter().map(|entry| &entry.number)));
    let header = Entry { number: "step".into(), ..Entry::default() };
    let rows: Vec<Vec<String>> = match deed_width(entries, room) {
        Some(most) => {
            let used =
                entries.iter().map(|entry| widest(&entry.deed_lines(most))).fold(DEEDS_HEADING.len(), usize::max);
            let rows =
                |entry: &Entry| entry.rows(vec![entry.deed_lines(most), entry.state_lines(room - used - GAP.len())]);
            let headings = vec![vec![DEEDS_HEADING.into()], vec![STATE_HEADING.into()]];
            header.rows(headings).into_iter().chain(entries.iter().flat_map(rows)).collect()
        }
        None => {
            let rows = |entry: &Entry| entry.rows(vec![[entry.deed_lines(room), entry.state_lines(room)].concat()]);
            let heading = folded(&format!("{DEEDS_HEADING}, and {STATE_HEADING}"), room);
            header.rows(vec![heading]).into_iter().chain(entries.iter().flat_map(rows)).collect()
        }
    };
    indented(&rows)
}

pub(super) fn counterexample(problem: &Problem, counterexample: &Counterexample) -> String {
    let (moments, lights, width) =
        (&counterexample.execution.configurations, problem.model.has_lights(), terminal_width());
    let beats = Grouping::StepByStep.abridged(counterexample, MAX_STEPS);
    let labeller = Labeller::of(beats::points(counterexample, &beats));
    let table = table(&entries(counterexample, &beats, &labeller, lights), width);

    // A robot never gets its role back, so the last moment has them all.
    let keys = narrate::role_keys(moments.last().into_iter()).into_iter().chain(lights.then_some("robot:colour"));
    let legend = joined(keys.chain(table.contains('≈').then_some("≈ rounded here, and exact in a .json trace")), ", ");
    let notes = [Some(legend), labeller.key(), beats::abridgement(&beats)];
    let notes: String = notes.iter().flatten().map(|note| paragraph(note)).collect();
    format!("\n{table}{notes}\n{}", paragraph(&narrate::reason(problem, counterexample)))
}
