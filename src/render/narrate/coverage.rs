//! The sentences about what a search without a counterexample has shown, and what it has not.

use super::{adversary, scheduler};
use crate::budget::{Limit, Method};
use crate::check::PropertyResult;
use crate::keyword::Keyword;
use crate::methods::{Effort, Scope, WorstSteps};
use crate::model::{Condition, Measure, Model, Movement, Property};
use crate::problem::Verdict;
use crate::render::table::Reservation;
use crate::search::Steps;
use crate::text::{counted, grouped, joined};

/// What a search that found no violation went through. `model` is the one that it checked.
pub(in crate::render) fn coverage(model: &Model, result: &PropertyResult) -> String {
    match (result.limit, model.in_plane) {
        (None, true) => {
            let claim = format!("Proved for {}; every schedule of the {}.", adversary(model), scheduler(model));
            joined([&claim].into_iter().chain(&result.account), " ")
        }
        (Some(_), true) => joined(result.account.iter().chain([&way_on(result)]), " "),
        (None, false) => complete_search(model, result),
        (Some(limit), false) => cut_short(model, result.effort, limit),
    }
}

/// Why the plane was left open, and how to go on.
pub(in crate::render) fn way_on(result: &PropertyResult) -> String {
    let limit = result.limit.unwrap_or(Limit::Unproved);
    match (limit, &result.failure) {
        (_, Some(error)) => format!("The look ended at an error, which --grid plane shows in full: {}", error.cause()),
        _ if result.effort.has_unconfirmed => unconfirmed(limit),
        (Limit::Unproved, _) => match longer_search(result) {
            Some(flag) => format!("This shows nothing about the plane. With {flag}, the search goes on."),
            None => "This shows nothing about the plane, and there is nothing more to try.".into(),
        },
        (limit, _) => format!("Then {}.", limit.summary()),
    }
}

/// The flag that would try more in the plane, if there is more to try.
fn longer_search(result: &PropertyResult) -> Option<&'static str> {
    let effort = result.effort;
    let has_run_out = effort.scope == Scope::PartOfPlane && effort.all_starts;
    match result.approach.method {
        _ if result.approach.is_brief => Some("--grid plane"),
        Some(Method::Proof) => Some("--method refutation"),
        Some(_) if has_run_out => Some("--method proof"),
        _ => (!has_run_out).then_some("--timeout"),
    }
}

/// [`coverage`] of a plane that was left open, in a line: what prevents a proof is told apart.
pub(in crate::render) fn way_on_in_brief(result: &PropertyResult, limit: Limit) -> String {
    let cause = limit.cause_and_fix().0;
    match (limit, longer_search(result)) {
        _ if result.effort.has_unconfirmed => format!("Before a counterexample could be replayed, {cause}."),
        (Limit::Unproved, Some(flag)) => format!("Try {flag}; --verbose says more."),
        (Limit::Unproved, None) => "--verbose says more.".into(),
        // What follows a colon is detail.
        _ => format!("Then {}; --verbose says more.", cause.split(':').next().unwrap_or(cause)),
    }
}

fn unconfirmed(limit: Limit) -> String {
    format!("The search found what looks like a counterexample. Before it could be replayed, {}.", limit.summary())
}

fn complete_search(model: &Model, result: &PropertyResult) -> String {
    let schedules = match result.effort.scope {
        Scope::FromGoal => {
            return "Covered every step from a gathered configuration, wherever it is and however it was reached."
                .into();
        }
        Scope::Unbounded | Scope::TowersUnbounded => "every bounded schedule, whatever the bound".into(),
        _ => format!("every schedule of the {}", scheduler(model)),
    };
    let mut sentences = vec![format!("Covered {}; {schedules}.", adversary(model))];
    if matches!(result.effort.scope, Scope::Towers | Scope::TowersUnbounded) {
        sentences.push("The states are tower patterns, each for many configurations.".into());
    }
    sentences.push(match result.plane.as_ref().map(|look| look.verdict) {
        Some(Verdict::Holds) => "The look at the plane went on to prove it.".into(),
        Some(Verdict::Violated) => "The look at the plane found a violation that this grid lacks.".into(),
        _ => "This is evidence about the plane, not a proof; --grid plane looks for one.".into(),
    });
    sentences.join(" ")
}

fn cut_short(model: &Model, effort: Effort, limit: Limit) -> String {
    if effort.has_unconfirmed {
        return unconfirmed(limit);
    }
    if effort.starts == 0 {
        return format!("Before any start was explored, {}.", limit.summary());
    }
    let starts = if effort.all_starts && effort.starts == 1 {
        "the one start".into()
    } else if effort.all_starts {
        format!("all {}", counted(effort.starts, "start"))
    } else {
        format!("the {} most compact starts", grouped(effort.starts))
    };
    let explored = format!("No violation in the {} explored, from {starts}.", counted(effort.examined, "state"));
    if limit == Limit::Numbers {
        return format!("{explored} In the rest, {}.", limit.cause_and_fix().0);
    }
    if !effort.looks_infinite {
        return format!("{explored} Then {}.", limit.summary());
    }
    let plane = "--grid plane, which looks for a proof and tries other starts";
    let (cause, changes) = (limit.cause_and_fix().0, finite_graphs(model, ", or "));
    format!("{explored} Then {cause}. {} Try {plane}{changes}.", infinite("`holds`"))
}

fn infinite(answer: &str) -> String {
    format!(
        "The graph looks infinite, since the robots keep going to new points, so no limit is likely to be enough for {answer}."
    )
}

/// Changes to a problem that can make its graph finite, after `lead`.
fn finite_graphs(model: &Model, lead: &str) -> String {
    let mut changes = Vec::new();
    changes.extend((model.robots > 2).then_some("fewer robots"));
    changes.extend((!model.ignores_scale()).then_some("a larger `epsilon`"));
    changes.extend((model.movement != Movement::Rigid).then_some("rigid movement"));
    changes.extend((!model.scheduler.is_synchronous()).then_some("a weaker scheduler such as `fsync`"));
    changes.extend((!model.has_given_start()).then_some("one `start`"));
    match changes.is_empty() {
        true => format!("{lead}another `start`"),
        false => format!("{lead}a problem whose graph may be finite: {}", changes.join(", ")),
    }
}

/// What a verdict's line leaves unsaid. `model` is the one that was checked.
pub(in crate::render) fn notes(model: &Model, result: &PropertyResult) -> Vec<String> {
    let already_fails = "It already fails under the `fair` scheduler, so this trace needs no stale view.";
    let is_simpler = result.effort.scope == Scope::SemiSynchronous;
    let has_no_moves = result.is_vacuous() && result.property.is_liveness();
    let is_test = Reservation::is_test_of_moves(model, result) && !has_no_moves;
    let unused = unused_freedom(model, result.effort, ", or --grid plane").filter(|_| is_test);
    let notes = [is_simpler.then(|| already_fails.into()), vacuity(result), unused, left_out(result)];
    notes.into_iter().flatten().collect()
}

/// What `--method` kept from running.
fn left_out(result: &PropertyResult) -> Option<String> {
    let method = result.approach.method?;
    let other = if method == Method::Proof { "the search for a counterexample" } else { "the proofs for the plane" };
    Some(format!("With --method {method}, {other} did not run."))
}

/// That a `holds` shows nothing.
pub(in crate::render) fn vacuity(result: &PropertyResult) -> Option<String> {
    why_vacuous(&result.property).filter(|_| result.is_vacuous())
}

/// What to say if the property held without asking anything.
pub(in crate::render) fn why_vacuous(property: &Property) -> Option<String> {
    Some(match &property.0 {
        Condition::Convergence => "Every start is already at the goal, so no robot had to do anything.".into(),
        Condition::Stabilization => "Every start is already at the goal, and no step leaves it.".into(),
        Condition::Closure => "No execution reaches the goal, so no step met the premise.".into(),
        Condition::Step(property) => format!("No step met the premise: there is none that {}.", property.premise()?),
        Condition::Cautious | Condition::OwnStep(_) | Condition::NoFailure { .. } => return None,
    })
}

/// That the adversary of a complete search never had a point at which to cut a move, or to show a robot on its way.
fn unused_freedom(model: &Model, effort: Effort, last_resort: &str) -> Option<String> {
    let (what, consequence) = match Reservation::unused_freedoms(model, effort)[..] {
        [] => return None,
        [Reservation::NoCut] => ("No move was cut", "rigid moves"),
        [Reservation::NoPause] => ("No robot was seen on its way", "atomic moves"),
        _ => ("No move was cut and no robot was seen on its way", "rigid, atomic moves"),
    };
    Some(format!(
        "{what}: no move longer than `delta` had a lattice point or a robot to stop at. So this tested only \
         {consequence}. Try a larger `subdivision`, a smaller `delta`, wider starts{last_resort}."
    ))
}

/// What a worst number of steps or epochs is, and what it is for. `start` attains it.
pub(in crate::render) fn worst_case(model: &Model, measure: Measure, worst: &WorstSteps, start: &str) -> String {
    let picks_points = model.scale().is_some() || model.byzantine > 0;
    let (ground, beyond) = match (model.has_given_start(), picks_points) {
        (true, false) => ("this start only", "From others"),
        (true, true) => ("this grid only, from this start", "With other stops or starts in the plane"),
        (false, _) => ("this grid only", "In the plane"),
    };
    let rest = format!("{beyond} it can be larger. A start that attains it: {start}");
    match worst.steps {
        Steps::Finite { lower, upper, .. } if lower == upper => format!("Exact for {ground}. {rest}"),
        Steps::Finite { lower, upper, .. } => {
            format!("In expectation, between {lower} and {upper} for {ground}. {rest}")
        }
        Steps::Infinite => {
            format!("The adversary can put the goal off for as long as it likes, from the start {start}")
        }
        Steps::Unknown(limit) if worst.effort.looks_infinite => format!(
            "Not known: {}. {} {}.",
            limit.cause_and_fix().0,
            infinite(&format!("a number of {measure}")),
            finite_graphs(model, "Try ")
        ),
        Steps::Unknown(limit) => format!("Not known: {}.", limit.summary()),
    }
}

/// As [`notes`], for a worst case.
pub(in crate::render) fn worst_case_note(model: &Model, worst: &WorstSteps) -> Option<String> {
    unused_freedom(model, worst.effort, ", or --grid plane for the verdicts")
        .filter(|_| matches!(worst.steps, Steps::Finite { value, .. } if value > 0.0))
}
