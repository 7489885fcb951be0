//! Lets the runs of a suite share their counterexamples, so that no `holds` stands beside its own refutation.

use std::sync::atomic::Ordering;

use super::Run;
use crate::budget::{self, Budget, Options};
use crate::check::{PropertyResult, Report};
use crate::evidence::trace::{Counterexample, Move};
use crate::problem::{Problem, Verdict};

/// A violated property, and the problem in which it was found.
struct Violation<'a> {
    problem: &'a Problem,
    result: &'a PropertyResult,
}

/// Refutes in the plane each `holds` on a grid for which some run has a counterexample that replays there.
pub(super) fn share_counterexamples(runs: &mut [Run], options: &Options) {
    let known: Vec<Violation<'_>> = runs.iter().filter_map(Run::report).flat_map(violations).collect();
    let in_time = runs.iter().take_while(|_| !options.interrupt.load(Ordering::Relaxed));
    let found: Vec<_> = in_time.map(|run| refutations(run, &known)).collect();
    for (run, refutations) in runs.iter_mut().zip(found) {
        refutations.into_iter().for_each(|(index, refutation)| run.refute_in_the_plane(index, refutation));
    }
}

/// Each comes with the index of the result that it refutes.
fn refutations(run: &Run, known: &[Violation<'_>]) -> Vec<(usize, PropertyResult)> {
    let Some(report) = run.tested_report() else { return Vec::new() };
    run.allowance.spend(|budget| {
        let (problem, budget) = (report.problem.afresh().in_the_plane(), budget.for_last_look());
        let refute = |tested| known.iter().find_map(|violation| violation.replayed_against(&problem, tested, &budget));
        let tests = report.results.iter().enumerate().filter(|(_, result)| is_only_tested(result));
        tests.filter_map(|(index, tested)| Some((index, refute(tested)?))).collect()
    })
}

fn violations(report: &Report) -> impl Iterator<Item = Violation<'_>> {
    let results = report.results.iter().map(|result| result.plane.as_deref().unwrap_or(result));
    results
        .filter(|result| result.verdict == Verdict::Violated)
        .map(|result| Violation { problem: &report.problem, result })
}

fn is_only_tested(result: &PropertyResult) -> bool {
    result.verdict == Verdict::Holds && result.plane.as_ref().is_none_or(|plane| plane.verdict == Verdict::Inconclusive)
}

impl Violation<'_> {
    /// The replay alone decides. The names only spare it the hopeless cases.
    fn replayed_against(&self, problem: &Problem, tested: &PropertyResult, budget: &Budget) -> Option<PropertyResult> {
        let is_alike = self.problem.subject.name() == problem.subject.name()
            && self.problem.model.robots == problem.model.robots
            && self.result.property.name() == tested.property.name();
        let found = self.result.counterexample.as_ref().filter(|_| is_alike)?;
        let replay = || {
            budget::admit(2 * found.move_count() * size_of::<Move>())?;
            let mut copy = self.result.clone();
            let replayed = copy.counterexample.take().map(|Counterexample { trace, strategy, .. }| {
                Counterexample::replay(&problem.model, &tested.property, trace, strategy)
            });
            replayed.transpose().map(|counterexample| PropertyResult { counterexample, ..copy })
        };
        budget.enforce(replay).ok()
    }
}
