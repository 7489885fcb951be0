//! One property's part of a report: its verdict's line, and what comes beneath.

use console::style;
use itertools::Itertools;

use super::{against, coloured, folded, paragraph, set_in};
use crate::algorithms::Caveat;
use crate::budget::{Limit, Method};
use crate::check::{PropertyResult, Status};
use crate::keyword::Keyword;
use crate::methods::GapStep;
use crate::problem::{Problem, Verdict};
use crate::render::narrate;
use crate::render::table::with_caveats;
use crate::render::trace_table::counterexample;
use crate::text::{counted, terminal_width};

/// Without --verbose, a longer loop of tower patterns is cut short.
const MAX_GAP_STEPS: usize = 12;

/// It leads with what a look at the plane found.
pub(crate) fn result(problem: &Problem, result: &PropertyResult, is_verbose: bool) -> String {
    let expected = problem.expect.verdict(&result.property).filter(|_| result.limit != Some(Limit::Interrupted));
    let expected = against(expected, result.status(problem));
    let (checked, plane) = (result.problem(problem), problem.in_the_plane());
    let ground = narrate::ground(&problem.model);
    let line = |verdict: Verdict, rest: String| verdict_line(&result.property.label(), verdict, &rest, &effort(result));
    let Some(look) = &result.plane else {
        let rest = format!("{expected}{}", gloss(&checked, result));
        return [line(result.verdict, rest), body(&checked, result, is_verbose)].concat();
    };
    match look.verdict {
        Verdict::Violated => {
            // What is expected is the grid's verdict, so the words about that stay beside the grid's.
            let rest = match result.status(problem) {
                Status::Success if !expected.is_empty() => {
                    format!(" in the plane, though it holds as expected on {ground}")
                }
                _ => format!(" in the plane, though it holds on {ground}{expected}"),
            };
            let note = "note: No grid was named, so the verdict and the exit status are the default grid's. \
                        With --grid plane they are the plane's.";
            let line = verdict_line(&look.property.label(), look.verdict, &rest, &effort(look));
            [line, body(&plane, look, is_verbose), paragraph(note)].concat()
        }
        Verdict::Holds => {
            let rest = format!("{expected}{}, and searched on {ground}", gloss(&plane, look));
            let vacuity = notes(narrate::vacuity(result).filter(|_| !look.is_vacuous()));
            [line(result.verdict, rest), body(&plane, look, is_verbose), vacuity].concat()
        }
        Verdict::Inconclusive => {
            let rest = format!("{expected}{}; not settled in the plane", gloss(&checked, result));
            [line(result.verdict, rest), open_look(&plane, look, is_verbose), body(&checked, result, is_verbose)]
                .concat()
        }
    }
}

fn effort(result: &PropertyResult) -> String {
    match (result.verdict, result.in_plane) {
        // These counts add up searches of many kinds, so they say little.
        (Verdict::Inconclusive, true) => String::new(),
        _ => format!("({}, {})", counted(result.states, "state"), counted(result.transitions, "transition")),
    }
}

/// `rest` follows the verdict's word. `effort` stays in one piece.
pub(super) fn verdict_line(property: &str, verdict: Verdict, rest: &str, effort: &str) -> String {
    let mut lines = folded(&format!("{property}: {verdict}{rest}"));
    match lines.last_mut() {
        _ if effort.is_empty() => {}
        Some(last) if last.chars().count() + effort.len() < terminal_width() => *last += &format!(" {effort}"),
        _ => lines.push(format!("  {effort}")),
    }
    // Colours come last, since they take no room.
    let word = coloured(verdict.word(), verdict == Verdict::Holds, verdict == Verdict::Inconclusive);
    let text = lines.join("\n").replacen(&format!(": {verdict}"), &format!(": {word}"), 1);
    format!("\n{}\n", text.replace(" caveat", &format!(" {}", style("caveat").yellow())))
}

/// What follows the verdict on its line.
fn gloss(checked: &Problem, result: &PropertyResult) -> String {
    let (model, reservation) = (&checked.model, reservation(&result.caveats));
    match (&result.counterexample, result.limit, model.in_plane) {
        (Some(found), ..) => narrate::gloss(found),
        (_, None, true) if model.has_given_start() => format!(": proved for the plane, from this start{reservation}"),
        (_, None, true) => format!(": proved for the plane{reservation}"),
        (_, None, false) => format!(": on {}{reservation}", narrate::ground(model)),
        (_, Some(_), false) => String::new(),
        (_, Some(_), true) => match result.approach.method {
            _ if result.effort.has_unconfirmed => String::new(),
            Some(Method::Proof) => ": no proof, and refutation was left out".into(),
            Some(Method::Refutation) => ": nothing found, and proofs were left out".into(),
            None => ": no proof, and nothing found in the families tried".into(),
        },
    }
}

/// What comes beneath the verdict's line.
fn body(checked: &Problem, result: &PropertyResult, is_verbose: bool) -> String {
    let evidence = match (&result.counterexample, result.limit) {
        (Some(found), _) => [caveats(&result.caveats), counterexample(checked, found)].concat(),
        (_, Some(limit)) if result.in_plane && !is_verbose => {
            let (obstacle, way_on) =
                (result.obstacle.as_deref().unwrap_or_default(), narrate::way_on_in_brief(result, limit));
            return [two_lines(obstacle, &way_on), gap(result, is_verbose)].concat();
        }
        _ => [paragraph(&narrate::coverage(&checked.model, result)), gap(result, is_verbose)].concat(),
    };
    [evidence, notes(narrate::notes(&checked.model, result))].concat()
}

/// The tower patterns that a proof could not rule out.
fn gap(result: &PropertyResult, is_verbose: bool) -> String {
    let heading = match result.property.is_liveness() {
        _ if result.gap.is_empty() => return String::new(),
        true => "The loop, which ends in its first pattern. Each bracket is a tower. Real robots need not follow it.",
        false => "The step. Each bracket is a tower. Real robots need not take it.",
    };
    let shown = if is_verbose { result.gap.len() } else { result.gap.len().min(MAX_GAP_STEPS) };
    let mut text = paragraph(heading);
    for GapStep { towers, step } in &result.gap[..shown] {
        text += &set_in(4, towers);
        text.extend(step.iter().map(|step| set_in(6, step)));
    }
    if shown < result.gap.len() {
        text += &set_in(4, &format!("… and {}", counted(result.gap.len() - shown, "more pattern")));
    }
    text
}

pub(super) fn notes(notes: impl IntoIterator<Item = String>) -> String {
    notes.into_iter().map(|note| paragraph(&format!("note: {note}"))).collect()
}

pub(super) fn caveats(caveats: &[Caveat]) -> String {
    caveats.iter().map(|caveat| paragraph(&format!("caveat: {}", caveat.text))).collect()
}

/// A look at the plane that decided nothing.
fn open_look(plane: &Problem, look: &PropertyResult, is_verbose: bool) -> String {
    let summary = "A short look at the plane found neither a proof nor a violation.";
    if is_verbose || look.limit != Some(Limit::Unproved) || look.failure.is_some() {
        let account = if is_verbose { narrate::coverage(&plane.model, look) } else { narrate::way_on(look) };
        paragraph(&format!("{summary} {account}"))
    } else {
        paragraph(summary)
    }
}

/// As many words of `opening` as leave room for all of `ending` in two lines.
fn two_lines(opening: &str, ending: &str) -> String {
    let words: Vec<&str> = opening.split_whitespace().collect();
    let keeping = |count: usize| {
        let ellipsis = if count < words.len() { "…" } else { "" };
        paragraph(&format!("{}{ellipsis} {ending}", words[..count].join(" ")))
    };
    let most = words.len().min(terminal_width());
    (1..=most).rev().map(keeping).find(|text| text.lines().count() <= 2).unwrap_or_else(|| paragraph(ending))
}

/// What the verdict line says of caveats. They are told in full once, at the end.
fn reservation(caveats: &[Caveat]) -> String {
    let lines = caveats.iter().filter_map(|caveat| caveat.line).dedup().collect_vec();
    if caveats.is_empty() { String::new() } else { format!(", {}", with_caveats(caveats.len() > 1, &lines)) }
}
