//! One problem of a suite with its answer, and the words for how much that shows.

use std::collections::BTreeSet;
use std::fmt;
use std::time::Instant;

use super::certified::Certified;
use super::finding::Finding;
use super::{Job, Question};
use crate::answer::{Answer, Threshold, time_left};
use crate::budget::{Allowance, Limit, Options};
use crate::check::{PropertyResult, Report, Status, off_the_grid};
use crate::error::Result;
use crate::evidence::trace::Counterexample;
use crate::keyword::Keyword;
use crate::model::{Measure, Movement};
use crate::problem::{Problem, Verdict};
use crate::render;
use crate::render::table::{Ground, Reservation, Standing, caveats_of_holds, with_caveats};

pub(crate) struct Run {
    pub stem: String,
    pub answer: Answer,
    /// The answer in a word, or the least bound.
    pub result: String,
    pub status: Status,
    pub is_cell: bool,
    pub is_threshold: bool,
    /// Beside a least bound, the report for the highest bound that did not fail.
    pub(super) passed: Option<Box<Report>>,
    /// Not empty if all that holds on its grid has a proof for the plane as well.
    pub(super) further_proofs: Vec<PropertyResult>,
    /// What became of the certificates of its proofs, if they were asked for.
    pub certified: Option<Certified>,
    /// What its limits leave for trying the counterexamples of other runs, and for writing its files.
    pub(super) allowance: Allowance,
}

/// One of a run's results, which displays like `closure holds, tested on the 3x3 grid`.
pub(crate) struct Told {
    name: String,
    value: String,
    pub standing: Standing,
}

impl Told {
    fn new(name: &str, value: &str, standing: Standing) -> Self {
        Self { name: name.into(), value: value.into(), standing }
    }
}

impl fmt::Display for Told {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} {}", self.name, self.standing.label(&self.value)).trim_start())
    }
}

/// A counterexample, with the problem in which it replays.
pub(super) struct Refutation<'a> {
    pub problem: Problem,
    pub counterexample: &'a Counterexample,
    pub is_off_the_grid: bool,
}

impl<'a> Refutation<'a> {
    pub fn of(problem: &Problem, result: &'a PropertyResult) -> Option<Self> {
        match &result.counterexample {
            Some(counterexample) => Some(Self { problem: problem.clone(), counterexample, is_off_the_grid: false }),
            None => Some(Self {
                counterexample: off_the_grid(result)?,
                problem: problem.in_the_plane(),
                is_off_the_grid: true,
            }),
        }
    }
}

impl Run {
    pub(super) fn of(job: &Job, options: &Options) -> Result<Self> {
        let started = Instant::now();
        let asks = |wanted| matches!(job.question, Question::Worst(measure) if measure == wanted);
        let own_limit = if let Question::Cell { max_states, .. } = job.question { max_states } else { None };
        let is_threshold = matches!(job.question, Question::Cell { least_bound: true, .. });
        // A worst case or a least bound is about its grid, whatever else can be proved.
        let is_about_its_grid = is_threshold || matches!(job.question, Question::Worst(_));
        let options = &Options {
            worst_steps: asks(Measure::Steps),
            worst_epochs: asks(Measure::Epochs),
            max_states: own_limit.into_iter().chain(options.max_states).min(),
            looks_at_plane: !matches!(job.question, Question::Worst(_)),
            ..options.clone()
        };
        let (result, answer, passed) = if is_threshold {
            let Threshold { text, answer, passed } = Threshold::of(&job.problem, options)?;
            (text, answer, passed)
        } else {
            let answer = Answer::to(&job.problem, options, false)?;
            (answer.word().into(), answer, None)
        };
        let limits = answer.limits();
        let status = match (&job.question, &answer) {
            (Question::Cell { expected, .. }, _) => {
                Status::of(result == *expected && !limits.contains(&Limit::Interrupted), !limits.is_empty())
            }
            (Question::Worst(_), Answer::Check(report)) => report.steps_status(),
            _ => answer.status(),
        };
        let further_proofs = match &answer {
            Answer::Check(report) if !is_about_its_grid && Finding::of(&answer) == Finding::OnGrid => {
                report.proofs_for_the_plane(&time_left(options, started))?
            }
            _ => Vec::new(),
        };
        let is_cell = !matches!(job.question, Question::File);
        let (stem, allowance) = (job.stem.clone(), Allowance::left_since(started, options));
        Ok(Self {
            stem,
            answer,
            result,
            status,
            is_cell,
            is_threshold,
            passed,
            further_proofs,
            certified: None,
            allowance,
        })
    }

    fn extends_to_plane(&self) -> bool {
        !self.further_proofs.is_empty()
    }

    pub(super) fn is_rigid(&self) -> bool {
        self.answer.problem().model.movement == Movement::Rigid
    }

    pub(super) fn report(&self) -> Option<&Report> {
        if let Answer::Check(report) = &self.answer { Some(report) } else { None }
    }

    /// The report whose `holds` are tests of a grid, if there is one.
    pub(super) fn tested_report(&self) -> Option<&Report> {
        let report = self.passed.as_deref().or(self.report())?;
        (!report.problem.model.in_plane && !self.extends_to_plane()).then_some(report)
    }

    /// Gives the result at `index` of the [`tested_report`](Self::tested_report) its refutation in the plane.
    pub(super) fn refute_in_the_plane(&mut self, index: usize, refutation: PropertyResult) {
        if let (Some(report), _) | (None, Answer::Check(report)) = (&mut self.passed, &mut self.answer) {
            report.results[index].plane = Some(Box::new(refutation));
        }
    }

    fn verdicts(&self) -> impl Iterator<Item = &PropertyResult> {
        self.report().into_iter().flat_map(|report| &report.results)
    }

    pub(super) fn finding(&self) -> Finding {
        match self.below_threshold() {
            Some(_) => Finding::Refuted,
            None if self.extends_to_plane() => Finding::of_proof(self.answer.problem()),
            None => Finding::of(&self.answer),
        }
    }

    pub(super) fn standing_of(&self, result: &PropertyResult) -> Standing {
        Standing::of_result(self.answer.problem(), result)
            .after_look(self.extends_to_plane().then_some(Verdict::Holds), None)
    }

    /// What refutes in the plane a bound that passed on the grid.
    fn below_threshold(&self) -> Option<Refutation<'_>> {
        let report = self.passed.as_ref()?;
        report.results.iter().find_map(|result| Refutation::of(&report.problem, result))
    }

    /// The counterexample at the lowest bound. One on the grid goes before one off it.
    pub(super) fn refutation(&self) -> Option<Refutation<'_>> {
        let all = self.verdicts().filter_map(|result| Refutation::of(self.answer.problem(), result));
        self.below_threshold().or(all.min_by_key(|refutation| refutation.is_off_the_grid))
    }

    fn tell(&self, name: &str, value: String) -> Told {
        let problem = self.answer.problem();
        let standing = Standing::of_word(&value, Ground::of(problem), problem.class_asked_about());
        Told::new(name, &value, standing)
    }

    fn threshold(&self) -> Told {
        let problem = self.answer.problem();
        let bound = self.below_threshold().and_then(|refutation| refutation.problem.model.scheduler.bound);
        let standing = Standing::of_threshold(&self.result, Ground::of(problem), problem.class_asked_about());
        Told::new("least failing bound", &self.result, standing.after_look(bound.map(|_| Verdict::Violated), bound))
    }

    /// Everything that the run found.
    pub fn results(&self) -> Vec<Told> {
        let verdict = |result: &PropertyResult| {
            Told::new(&result.property.label(), result.verdict.word(), self.standing_of(result))
        };
        match &self.answer {
            _ if self.is_threshold => vec![self.threshold()],
            Answer::Check(_) => self.verdicts().map(verdict).chain(self.told_worst_cases()).collect(),
            Answer::Synthesis(_) => [self.tell("", self.result.clone())].into_iter().chain(self.told_count()).collect(),
        }
    }

    /// The result, with what the sign of its finding does not say.
    pub(super) fn beside_its_sign(&self) -> String {
        let refuted = self.verdicts().find(|result| off_the_grid(result).is_some());
        match refuted.filter(|_| !self.answer.is_negative()) {
            _ if self.is_threshold => self.threshold().standing.label(&self.result),
            Some(result) => self.standing_of(result).label(result.verdict.word()),
            None => self.result.clone(),
        }
    }

    fn told_worst_cases(&self) -> impl Iterator<Item = Told> {
        let all = self.report().into_iter().flat_map(|report| report.worst_cases());
        all.map(|(measure, worst)| {
            let told = self.tell(&format!("worst {measure}"), render::steps(worst.steps));
            let reservations = Reservation::of_worst_case(&self.answer.problem().model, worst);
            Told { standing: told.standing.with_reservations(reservations), ..told }
        })
    }

    /// Such as `worst epochs 3, tested on the 3x1 grid`.
    pub(super) fn worst_cases(&self) -> impl Iterator<Item = String> {
        self.told_worst_cases().map(|told| told.to_string())
    }

    fn told_count(&self) -> Option<Told> {
        let Answer::Synthesis(synthesis) = &self.answer else { return None };
        synthesis.count.map(|count| self.tell("count", count.to_string()))
    }

    /// How many algorithms of the class work, if they were counted.
    pub(super) fn count(&self) -> Option<String> {
        self.told_count().map(|told| told.to_string())
    }

    /// Whether some `holds` is refuted off its grid, or covers less than it seems to.
    pub fn has_reservation(&self) -> bool {
        !self.reservation().is_empty() || self.refutation().is_some_and(|refutation| refutation.is_off_the_grid)
    }

    /// What stands beside the run's result if some `holds` in it covers less than it seems to.
    pub(super) fn reservation(&self) -> String {
        if self.answer.is_negative() {
            return String::new();
        }
        let caveats = self.verdicts().flat_map(caveats_of_holds);
        let lines: BTreeSet<Option<usize>> = caveats.map(|caveat| caveat.line).collect();
        let numbers = Vec::from_iter(lines.iter().flatten().copied());
        let caveat = (!lines.is_empty()).then(|| with_caveats(numbers.len() > 1, &numbers));
        let vacuous = self.verdicts().filter(|result| result.is_vacuous());
        let vacuous = vacuous.map(|result| format!("{} vacuously", result.property));
        let is_test = self.finding() == Finding::OnGrid;
        let all = self.verdicts().flat_map(|result| Reservation::of_result(&self.answer.problem().model, result));
        let unused = BTreeSet::from_iter(all.filter(|reservation| is_test && reservation.is_of_the_grid()));
        let parts: Vec<String> =
            vacuous.chain(unused.into_iter().map(|freedom| freedom.summary().into())).chain(caveat).collect();
        if parts.is_empty() { String::new() } else { format!(" ({})", parts.join("; ")) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::Caveat;
    use crate::suite::layout::Layout;
    use crate::suite::pages::Pages;

    #[test]
    fn a_caveat_stands_beside_holds() {
        let problem = Problem::from_toml("algorithm = 'nearest'\nrobots = 2\nscheduler = 'round-robin'").unwrap();
        let job = Job { stem: "two".into(), problem, question: Question::File };
        let mut run = Run::of(&job, &Options::default()).unwrap();
        assert_eq!((run.reservation().as_str(), run.finding()), ("", Finding::Proved));
        let Answer::Check(report) = &mut run.answer else { panic!("the problem has an algorithm") };
        report.caveats = vec![Caveat { line: Some(3), text: "Line 3 compares a length with a constant.".into() }];
        report.results[0].caveats = report.caveats.clone();
        assert_eq!((run.reservation().as_str(), run.finding()), (" (with a caveat at line 3)", Finding::WithCaveat));
        let readme = Pages::of(&Layout::default(), &[run]).artifacts.swap_remove(0).contents;
        assert!(readme.contains(", with a caveat") && readme.contains("compares a length"), "{readme}");
    }

    #[test]
    fn a_trace_is_written_within_the_limits_of_its_own_problem() {
        let problem = crate::testing::with_a_large_strategy();
        let mut run =
            Run::of(&Job { stem: "blink".into(), problem, question: Question::File }, &Options::default()).unwrap();
        run.allowance = Allowance::left_since(Instant::now(), &Options { max_memory: Some(1), ..Options::default() });
        let Pages { artifacts, unsaved } = Pages::of(&Layout::default(), &[run]);
        assert!(unsaved.contains("blink.convergence.json"));
        assert!(artifacts.iter().all(|artifact| !unsaved.contains(&artifact.path)));
        let readme = &artifacts[0].contents;
        assert!(readme.contains("violated") && readme.contains("json (too large to save)"), "{readme}");
    }
}
