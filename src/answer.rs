//! One way to solve a problem of either kind, for suites and sweeps.

use std::time::Instant;

use sha2::{Digest, Sha256};

use crate::budget::{Budget, Limit, Options};
use crate::check::{Report, Status, check};
use crate::error::Result;
use crate::evidence::trace::Counterexample;
use crate::keyword::Keyword;
use crate::model::MAX_BOUND;
use crate::problem::{Class, Outcome, Problem, Subject, Verdict};
use crate::render::{FigureOptions, TraceFormat};
use crate::search::Steps;
use crate::synthesis::{Certificate, Synthesis, synthesize_and_count};

pub(crate) enum Answer {
    Check(Box<Report>),
    Synthesis(Box<Synthesis>),
}

/// A file to write, with its path inside an output folder.
pub(crate) struct Artifact {
    pub path: String,
    pub contents: String,
}

/// File systems take 255 bytes in a name, and a script's property can be called anything.
const MAX_NAME_PART: usize = 64;

/// The name, or its beginning and a hash of the whole.
pub(crate) fn in_file_name(name: &str) -> String {
    if name.len() <= MAX_NAME_PART {
        return name.into();
    }
    let beginning: String = name.char_indices().take_while(|&(at, _)| at < MAX_NAME_PART).map(|(_, c)| c).collect();
    format!("{beginning}-{}", short_hash(name))
}

pub(crate) fn short_hash(text: &str) -> String {
    Sha256::digest(text)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Artifact {
    pub fn path_of_trace(stem: &str, format: TraceFormat, found: &Counterexample) -> String {
        format!("{stem}.{}.{format}", in_file_name(found.property.name()))
    }

    /// `None` if it is too large to write within the budget.
    pub fn of_trace(
        stem: &str,
        format: TraceFormat,
        problem: &Problem,
        found: &Counterexample,
        budget: &Budget,
    ) -> Option<Self> {
        let rendering = format.render_within(problem, found, &FigureOptions::default(), budget).ok()?;
        Some(Self { path: Self::path_of_trace(stem, format, found), contents: rendering.text })
    }
}

/// What a synthesis has to save.
pub(crate) enum SynthesisFile<'a> {
    Algorithm(&'a Problem),
    Certificate(&'a Certificate, &'a Problem),
}

impl<'a> SynthesisFile<'a> {
    /// The algorithm that was found, or the certificate that there is none.
    pub fn of(synthesis: &'a Synthesis) -> Option<Self> {
        let certificate = synthesis.certificate.as_ref().map(|proof| Self::Certificate(proof, &synthesis.problem));
        synthesis.algorithm.as_ref().map(Self::Algorithm).or(certificate)
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Algorithm(_) => "algorithm.toml",
            Self::Certificate(..) => "certificate.json",
        }
    }

    /// An error is always one with a limit.
    pub fn contents(&self, budget: &Budget) -> Result<String> {
        match self {
            Self::Algorithm(found) => Ok(found.to_toml()),
            Self::Certificate(certificate, problem) => certificate.to_json_within(problem, budget),
        }
    }
}

impl Answer {
    pub fn to(problem: &Problem, options: &Options, count: bool) -> Result<Self> {
        match problem.subject {
            Subject::Class(_) => Ok(Self::Synthesis(Box::new(synthesize_and_count(problem, options, count)?))),
            _ => Ok(Self::Check(Box::new(check(problem, options)?))),
        }
    }

    pub fn problem(&self) -> &Problem {
        match self {
            Self::Check(report) => &report.problem,
            Self::Synthesis(synthesis) => &synthesis.problem,
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Self::Check(report) => report.status(),
            Self::Synthesis(synthesis) => synthesis.status(),
        }
    }

    /// Whether a result differs from one that the problem expects in so many words.
    pub fn contradicts_expectation(&self) -> bool {
        let expect = &self.problem().expect;
        match self {
            Self::Check(report) => {
                let expected = report.results.iter().filter(|result| expect.verdict(&result.property).is_some());
                expected
                    .map(|result| result.status(&report.problem))
                    .chain([report.steps_status()])
                    .any(|status| status == Status::Failure)
            }
            Self::Synthesis(synthesis) => {
                let status = synthesis.status();
                let differs =
                    status == Status::Failure || (status != Status::Success && synthesis.outcome == Outcome::Open);
                (expect.outcome.is_some() || expect.count.is_some()) && differs
            }
        }
    }

    /// Whether a property is violated, or the class has no algorithm.
    pub fn is_negative(&self) -> bool {
        match self {
            Self::Check(report) => report.counterexample().is_some(),
            Self::Synthesis(synthesis) => synthesis.outcome == Outcome::Impossible,
        }
    }

    /// The limits that left some part of the answer open.
    pub fn limits(&self) -> Vec<Limit> {
        match self {
            Self::Check(report) => {
                let steps = report
                    .worst_cases()
                    .filter_map(|(_, worst)| if let Steps::Unknown(limit) = worst.steps { Some(limit) } else { None });
                report.results.iter().filter_map(|result| result.limit).chain(steps).collect()
            }
            Self::Synthesis(synthesis) => synthesis.limit.into_iter().collect(),
        }
    }

    /// The whole answer in one word.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Synthesis(synthesis) => synthesis.outcome.word(),
            Self::Check(_) if self.is_negative() => Verdict::Violated.word(),
            Self::Check(report) if report.results.iter().all(|result| result.verdict == Verdict::Holds) => {
                Verdict::Holds.word()
            }
            Self::Check(_) => Verdict::Inconclusive.word(),
        }
    }
}

/// The least bound at which a problem fails.
pub(crate) struct Threshold {
    /// `2`, `none up to 5`, `none` for no bound at all, or `inconclusive at 3`. The game for every
    /// algorithm says `open` in place of `none`.
    pub text: String,
    /// The answer at the last bound that was tried.
    pub answer: Answer,
    /// The report for the highest bound at which an algorithm did not fail. Only it gets a look at the plane.
    pub passed: Option<Box<Report>>,
}

impl Threshold {
    /// Tries the bounds from 1 to the problem's. An execution that keeps a bound keeps every higher
    /// one, so the problem fails at all bounds from the first at which it does. They share the timeout.
    pub fn of(problem: &Problem, options: &Options) -> Result<Self> {
        let highest = problem.clone().needing_bound()?.model.scheduler.bound.unwrap_or(MAX_BOUND);
        let (mut bound, started) = (1, Instant::now());
        let none = if problem.subject.is_every_algorithm() { Outcome::Open.word() } else { "none" };
        let mut passed = None;
        let (text, answer) = loop {
            let mut bounded = problem.about(problem.subject.clone());
            bounded.model.scheduler.bound = Some(bound);
            let options = Options { looks_at_plane: false, ..time_left(options, started) };
            let answer = Answer::to(&bounded, &options, false)?;
            if let Answer::Check(report) = &answer
                && report.results.iter().all(|result| result.verdict == Verdict::Holds)
            {
                passed = Some(report.clone());
            }
            let holds_without_bound = match &answer {
                Answer::Check(report) => report.results.iter().all(|result| result.effort.scope.ignores_bound()),
                Answer::Synthesis(synthesis) => {
                    synthesis.survivor.as_ref().is_some_and(|rules| rules.survives_every_bound)
                }
            };
            let text = match () {
                () if answer.is_negative() => bound.to_string(),
                () if !answer.limits().is_empty() => format!("inconclusive at {bound}"),
                () if holds_without_bound => none.into(),
                () if bound >= highest => format!("{none} up to {bound}"),
                () => {
                    bound += 1;
                    continue;
                }
            };
            break (text, answer);
        };
        if let Some(report) = passed.as_mut().filter(|_| options.looks_at_plane && problem.has_default_grid) {
            report.look_at_the_plane(&time_left(options, started))?;
        }
        Ok(Self { text, answer, passed })
    }
}

/// The options for a later part of the work on one problem, which shares its timeout.
pub(crate) fn time_left(options: &Options, started: Instant) -> Options {
    Options { timeout: options.timeout.map(|timeout| timeout.saturating_sub(started.elapsed())), ..options.clone() }
}

impl Problem {
    /// The class, if the problem is about all of it and not about one of its tables.
    pub(crate) fn class_asked_about(&self) -> Option<Class> {
        if let Subject::Class(class) = self.subject { Some(class) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;
    use std::time::Duration;

    use super::*;
    use crate::algorithms::BuiltIn;
    use crate::{Algorithm, Decision, View};

    #[test]
    fn the_bounds_share_one_timeout() {
        /// Each bound asks it in twelve frames, so fifteen bounds outlast the timeout and one does not.
        struct Slow;
        impl Algorithm for Slow {
            fn decide(&self, view: &View) -> Result<Decision> {
                if view.valence() == 2 {
                    std::thread::sleep(Duration::from_millis(2));
                }
                BuiltIn::RandomLocation.decide(view)
            }
        }
        let keys = "robots = 3\ngrid = '2x1'\nscheduler = 'bounded-centralized'\nbound = 15";
        let options = Options { timeout: Some(Duration::from_millis(300)), no_reduction: true, ..Options::default() };
        let threshold = Threshold::of(&Problem::for_algorithm(Slow, keys).unwrap(), &options).unwrap();
        assert!(threshold.text.starts_with("inconclusive at"), "{}", threshold.text);
    }

    #[test]
    fn an_interrupted_synthesis_is_never_as_expected() {
        let options = Options { interrupt: Arc::new(AtomicBool::new(true)), ..Options::default() };
        for class in ["locations", "deterministic"] {
            let keys = format!("class = '{class}'\nrobots = 4\nexpect = {{ outcome = 'inconclusive' }}");
            let answer = Answer::to(&Problem::from_toml(&keys).unwrap(), &options, false).unwrap();
            assert_eq!((answer.limits(), answer.status()), (vec![Limit::Interrupted], Status::Inconclusive));
        }
    }
}
