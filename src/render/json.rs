//! The JSON reports.

use serde::Serialize;
use serde_json::{Value, json};

use super::bounded::json_within;
use super::narrate;
use super::table::Ground;
use crate::budget::Budget;
use crate::check::{PropertyResult, Report};
use crate::error::Error;
use crate::evidence::trace::{Counterexample, Strategy, Trace};
use crate::json::{FORMAT, pretty};
use crate::model::Measure;
use crate::problem::Problem;
use crate::search::Steps;

#[derive(Serialize)]
struct Document<'a> {
    format: u64,
    problem: Value,
    results: Vec<Entry<'a>>,
    #[serde(flatten)]
    rest: Value,
}

/// One result. Its evidence is borrowed, since a copy of a large strategy as a [`Value`] takes gigabytes.
#[derive(Serialize)]
struct Entry<'a> {
    #[serde(flatten)]
    summary: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<&'a Trace>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strategy: Option<&'a Strategy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plane: Option<Box<Entry<'a>>>,
}

impl<'a> Entry<'a> {
    /// `left_out` says why there is no room for strategies, if there is none.
    fn of(problem: &Problem, result: &'a PropertyResult, left_out: Option<&str>) -> Self {
        let (counterexample, mut summary) = (result.counterexample.as_ref(), summary(problem, result));
        let mut strategy = counterexample.and_then(|found| found.strategy.as_ref());
        if let Some(reason) = left_out
            && strategy.take().is_some()
        {
            summary["strategy_left_out"] = json!(reason);
        }
        Self {
            summary,
            trace: counterexample.map(|found| &found.trace),
            strategy,
            plane: result.plane.as_ref().map(|look| Box::new(Self::of(&problem.in_the_plane(), look, left_out))),
        }
    }
}

impl Report {
    /// The report that `gathercheck check --json` prints.
    pub fn to_json(&self) -> String {
        self.json(None)
    }

    /// As [`to_json`](Self::to_json), but without the strategies if they are too large to write.
    pub(crate) fn to_json_within(&self, budget: &Budget) -> String {
        let results = self.results.iter().flat_map(|result| [Some(result), result.plane.as_deref()]).flatten();
        let moves = results.filter_map(|result| result.counterexample.as_ref()).map(Counterexample::move_count).sum();
        json_within(moves, budget, || self.json(None)).unwrap_or_else(|error| self.json(Some(error.cause())))
    }

    fn json(&self, left_out: Option<&str>) -> String {
        let is_script = self.problem.subject.script().is_some();
        let mut report = without_nulls(json!({
            "depended_on_frame": self.depended_on_frame,
            "advice": self.advice,
            "unreached": is_script.then_some(&self.unreached),
            "unreached_branches": is_script.then_some(&self.unreached_branches),
            "unheld": self.unheld().map(|error| error.to_string()),
            "caveats": (!self.caveats.is_empty()).then_some(&self.caveats),
        }));
        for (measure, worst) in self.worst_cases() {
            let key = |ending: &str| format!("worst_{measure}{ending}");
            match worst.steps {
                Steps::Finite { value, lower, upper } => {
                    (report[key("")], report[key("_bounds")]) = (json!(value), json!([lower, upper]))
                }
                Steps::Infinite => report[key("")] = json!("infinite"),
                Steps::Unknown(limit) => (report[key("")], report[key("_limit")]) = (Value::Null, json!(limit)),
            }
            // Every execution on a grid is one in the plane, so only a finite value depends on the grid.
            report[key("_scope")] = json!(Ground::scope_word(matches!(worst.steps, Steps::Infinite)));
            if let Some(note) = narrate::worst_case_note(&self.problem.model, worst) {
                report[key("_note")] = json!(note);
            }
            if matches!(worst.steps, Steps::Unknown(_)) && worst.effort.looks_infinite {
                report[key("_looks_infinite")] = json!(true);
            }
            let start = if measure == Measure::Steps { "worst_start".into() } else { key("_start") };
            report[start] = json!(Some(&worst.start).filter(|start| !start.is_empty()));
        }
        let results = self.results.iter().map(|result| Entry::of(&self.problem, result, left_out)).collect();
        pretty(&Document { format: FORMAT, problem: self.problem.to_json(), results, rest: report })
    }
}

/// What `check --json` prints when a script fails. With an execution it is a saved trace too.
pub(crate) fn failure(problem: &Problem, error: &Error, way: Option<&Counterexample>) -> String {
    let rest = without_nulls(json!({
        "error": error.to_string(),
        "property": way.map(|found| found.property.name()),
        "reason": way.map(|found| narrate::reason(problem, found)),
        "trace": way.map(|found| &found.trace),
    }));
    pretty(&Document { format: FORMAT, problem: problem.to_json(), results: Vec::new(), rest })
}

/// The object without the keys that do not apply.
pub(super) fn without_nulls(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|entries| entries.retain(|_, value| !value.is_null()));
    object
}

fn summary(problem: &Problem, result: &PropertyResult) -> Value {
    let (checked, counterexample) = (result.problem(problem), result.counterexample.as_ref());
    let notes = narrate::notes(&checked.model, result);
    without_nulls(json!({
        "property": result.property.name(),
        "verdict": result.verdict,
        "states": result.states,
        "transitions": result.transitions,
        "scope": Ground::scope_word(result.is_for_the_plane()),
        "method": result.approach.method,
        "not_ruled_out": (!result.gap.is_empty()).then_some(&result.gap),
        "caveats": (!result.caveats.is_empty()).then_some(&result.caveats),
        "note": (!notes.is_empty()).then(|| notes.join(" ")),
        "expected": problem.expect.verdict(&result.property),
        "limit": result.limit,
        "looks_infinite": (result.limit.is_some() && result.effort.looks_infinite).then_some(true),
        "error": result.failure.as_ref().map(Error::to_string),
        "covered": counterexample.is_none().then(|| narrate::coverage(&checked.model, result)),
        "reason": counterexample.map(|found| narrate::reason(problem, found)),
    }))
}
