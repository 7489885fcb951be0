//! Reports for the terminal.

mod proofs;
mod result;

use console::{Color, style};

pub(crate) use proofs::confirmed_proofs;
pub(crate) use result::result;

use super::narrate;
use super::table::indented;
use super::trace_table::{counterexample, towers};
use crate::algorithms::Caveat;
use crate::check::{Report, Status};
use crate::evidence::trace::{Counterexample, PlacedRobot};
use crate::model::Property;
use crate::problem::{Problem, Verdict};
use crate::script::UnreachedBranch;
use crate::text::{grouped, joined, printable, terminal_width, wrapped};
use result::{caveats, notes, verdict_line};

/// The most unreached branches whose lines are quoted.
const MAX_QUOTED: usize = 12;
/// The most further ones whose places are listed.
const MAX_LISTED: usize = 100;
/// The last view that exact numbers can hold may have coordinates of pages.
const MAX_UNHELD_LINE: usize = 240;
const MIN_QUOTED_WIDTH: usize = 8;

pub(super) fn paragraph(text: &str) -> String {
    set_in(2, text)
}

fn set_in(by: usize, text: &str) -> String {
    wrapped(&printable(text), terminal_width() - by).iter().map(|line| format!("{:by$}{line}\n", "")).collect()
}

/// A line that begins at the margin and goes on, set in, beneath itself.
fn folded(text: &str) -> Vec<String> {
    crate::text::folded(&printable(text), terminal_width())
}

/// A remark of its own, after an empty line.
fn remark(text: &str) -> String {
    format!("\n{}\n", folded(text).join("\n"))
}

pub(crate) fn heading(problem: &Problem) -> String {
    let name = problem.name().map(|name| format!("{}\n", style(folded(name).join("\n")).bold()));
    format!("{}{}\n", name.unwrap_or_default(), folded(&narrate::setting(problem)).join("\n"))
}

pub(super) fn coloured(word: &str, is_good: bool, is_open: bool) -> String {
    let colour = match (is_good, is_open) {
        (true, _) => Color::Green,
        (false, true) => Color::Yellow,
        (false, false) => Color::Red,
    };
    style(word).bold().fg(colour).to_string()
}

pub(super) fn against(expected: Option<impl std::fmt::Display>, status: Status) -> String {
    match expected {
        None => String::new(),
        Some(_) if status == Status::Success => ", as expected".into(),
        Some(expected) => format!(", but expected {expected}"),
    }
}

/// What the search never made the script do.
fn unreached(report: &Report) -> String {
    let Some(script) = report.problem.subject.script().filter(|_| !report.unreached.is_empty()) else {
        return String::new();
    };
    let (shown, rest) = report.unreached_branches.split_at(report.unreached_branches.len().min(MAX_QUOTED));
    let place = |branch: &UnreachedBranch| format!("{}:{}", branch.line, branch.column);
    let widest = |text: &dyn Fn(&UnreachedBranch) -> String| shown.iter().map(|branch| text(branch).len()).max();
    let taken = widest(&place).unwrap_or(0) + widest(&|branch| branch.name.clone()).unwrap_or(0) + "  line     ".len();
    let quoted = |branch: &UnreachedBranch| {
        // The rest of the line may have run, so the quotation begins at the branch.
        let line = script.source.lines().nth(branch.line.saturating_sub(1)).unwrap_or_default();
        let code = printable(line.chars().skip(branch.column.saturating_sub(1)).collect::<String>().trim());
        let code = console::truncate_str(&code, terminal_width().saturating_sub(taken).max(MIN_QUOTED_WIDTH), "…")
            .into_owned();
        vec![format!("line {}", place(branch)), printable(&branch.name), code]
    };
    let more = match rest {
        [] => String::new(),
        rest if rest.len() > MAX_LISTED => {
            paragraph(&format!("and {} more, which --json lists", grouped(rest.len() as u64)))
        }
        rest => paragraph(&format!("and those at {}", joined(rest.iter().map(place), ", "))),
    };
    let opening = format!("unreached: no explored view took these branches of {}, so they are untested", script.path);
    [remark(&opening), indented(&shown.iter().map(quoted).collect::<Vec<_>>()), more].concat()
}

/// What follows the results: the worst steps, and what a user's algorithm was not tried on.
pub(crate) fn ending(report: &Report) -> String {
    let mut text = String::new();
    if let Some((verdict, status)) = report.gathering() {
        text += &verdict_line(Property::GATHERING, verdict, &against(report.problem.expect.gathering, status), "");
    }
    for (measure, worst) in report.worst_cases() {
        let expected = report.problem.expect.worst(measure);
        let expected = expected.map(|steps| if steps.0.is_finite() { steps.0.to_string() } else { "infinite".into() });
        let expected = against(expected, report.status_of(measure, worst));
        text += &format!("\nworst {measure}: {}{expected}\n", style(narrate::steps(worst.steps)).bold());
        let model = &report.problem.model;
        let start = towers(&PlacedRobot::configuration(&worst.start), model.has_lights());
        text += &paragraph(&narrate::worst_case(model, measure, worst, &start));
        text += &notes(narrate::worst_case_note(model, worst));
    }
    if let Some(error) = report.unheld() {
        text += &remark("note: the search went round the views that exact numbers cannot answer, such as this one");
        let abridged = |line| paragraph(&console::truncate_str(line, MAX_UNHELD_LINE, "…"));
        text.extend(error.to_string().lines().map(abridged));
    }
    if report.worst_cases().next().is_some() || report.results.iter().any(|result| result.verdict != Verdict::Violated)
    {
        let violations = report.results.iter().filter(|result| result.verdict == Verdict::Violated);
        let told: Vec<&Caveat> = violations.flat_map(|result| &result.caveats).collect();
        for caveat in report.caveats.iter().filter(|caveat| !told.contains(caveat)) {
            text += &remark(&format!("caveat: {}", caveat.text));
        }
        // A script that never finished a view has taken no branch, which says nothing of any.
        if report.results.iter().any(|result| result.limit.is_none() || result.transitions > 0) {
            text += &unreached(report);
        }
    }
    if report.depended_on_frame {
        text += "\nnote: the algorithm's answer depended on the frame\n";
        text += &paragraph(
            "Robots have their own frames, so the adversary picked among its answers in those that `agreement` allows.",
        );
    }
    if let Some(advice) = &report.advice {
        text += &format!("\nnote: the script uses what the robots do not agree on\n{}", paragraph(advice));
    }
    text
}

/// The execution that leads to a script's error.
pub(crate) fn way_to_failure(problem: &Problem, found: &Counterexample) -> String {
    [remark("The script fails at the end of this execution."), counterexample(problem, found), "\n".into()].concat()
}

/// A remark with its "confirmed" in colour. It is folded first, as the colour's codes take no room.
fn confirmation(text: &str) -> String {
    remark(text).replacen(", confirmed", &format!(", {}", coloured("confirmed", true, false)), 1)
}

/// A counterexample that was read from a file.
pub(super) fn confirmed(problem: &Problem, found: &Counterexample) -> String {
    let line =
        confirmation(&format!("{}: violated, confirmed by replay{}", found.property.label(), narrate::gloss(found)));
    [line, caveats(&problem.lacks()), counterexample(problem, found)].concat()
}
