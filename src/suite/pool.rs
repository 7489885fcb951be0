//! Lets the runs of a suite share their counterexamples, so that no `holds` stands beside its own refutation.

use std::sync::atomic::Ordering;

use super::Run;
use crate::budget::{Budget, Options};
use crate::check::{PropertyResult, Report};
use crate::evidence::trace::Counterexample;
use crate::problem::{Problem, Verdict};

/// A violated property, and the problem in which it was found.
struct Violation {
    problem: Problem,
    result: PropertyResult,
}

/// Refutes in the plane each `holds` on a grid for which some run has a counterexample that replays there.
pub(super) fn share_counterexamples(runs: &mut [Run], options: &Options) {
    let known: Vec<Violation> = runs.iter().filter_map(Run::report).flat_map(violations).collect();
    for report in runs.iter_mut().filter_map(Run::tested_report) {
        if options.interrupt.load(Ordering::Relaxed) {
            return;
        }
        let (problem, budget) = (report.problem.afresh().in_the_plane(), Budget::new(options));
        for result in report.results.iter_mut().filter(|result| is_only_tested(result)) {
            let refutation = known.iter().find_map(|violation| violation.replayed_against(&problem, result, &budget));
            result.plane = refutation.map(Box::new).or(result.plane.take());
        }
    }
}

fn violations(report: &Report) -> impl Iterator<Item = Violation> {
    let results = report.results.iter().map(|result| result.plane.as_deref().unwrap_or(result));
    results
        .filter(|result| result.verdict == Verdict::Violated)
        .map(|result| Violation { problem: report.problem.clone(), result: result.clone() })
}

fn is_only_tested(result: &PropertyResult) -> bool {
    result.verdict == Verdict::Holds && result.plane.as_ref().is_none_or(|plane| plane.verdict == Verdict::Inconclusive)
}

impl Violation {
    /// The replay alone decides. The names only spare it the hopeless cases.
    fn replayed_against(&self, problem: &Problem, tested: &PropertyResult, budget: &Budget) -> Option<PropertyResult> {
        let is_alike = self.problem.subject.name() == problem.subject.name()
            && self.problem.model.robots == problem.model.robots
            && self.result.property.name() == tested.property.name();
        let Counterexample { trace, strategy, .. } = self.result.counterexample.clone().filter(|_| is_alike)?;
        let replayed = budget.enforce(|| Counterexample::replay(&problem.model, &tested.property, trace, strategy));
        Some(PropertyResult { counterexample: Some(replayed.ok()?), ..self.result.clone() })
    }
}
