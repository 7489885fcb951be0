//! What a check found, and how that compares with what was expected.

use std::borrow::Cow;

use crate::algorithms::Caveat;
use crate::budget::Limit;
use crate::error::Error;
use crate::evidence::trace::Counterexample;
use crate::methods::{Approach, Conclusion, Effort, Finding, GapStep, WorstSteps};
use crate::model::{Measure, Model, Property};
use crate::problem::{Problem, Verdict};
use crate::script::UnreachedBranch;
use crate::search::Steps;

/// How a run compares with what its problem expects. Without `expect`, success is that all hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// Everything holds, or is as expected.
    Success,
    /// Nothing failed, but a limit left something open.
    Inconclusive,
    /// A violation that was not expected, or another mismatch.
    Failure,
}

impl Status {
    pub(crate) fn of(is_wanted: bool, is_inconclusive: bool) -> Self {
        match (is_wanted, is_inconclusive) {
            (true, _) => Self::Success,
            (false, true) => Self::Inconclusive,
            (false, false) => Self::Failure,
        }
    }
}

/// The answer for one property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PropertyResult {
    /// The property.
    pub property: Property,
    /// The verdict.
    pub verdict: Verdict,
    /// The states that the deciding search stored.
    pub states: u64,
    /// The successors that it generated.
    pub transitions: u64,
    /// The limit, if the verdict is inconclusive.
    pub limit: Option<Limit>,
    /// The evidence, if the property is violated.
    pub counterexample: Option<Counterexample>,
    /// Why a `holds` of a user's algorithm covers less than it seems to. For a violation, what the algorithm
    /// reads that its robots cannot sense.
    pub caveats: Vec<Caveat>,
    /// What a short look at the plane found, if [`Options::looks_at_plane`](crate::Options) called for one.
    pub plane: Option<Box<PropertyResult>>,
    /// Whether the adversary had the whole plane.
    pub(crate) in_plane: bool,
    pub(crate) approach: Approach,
    pub(crate) effort: Effort,
    /// See [`Conclusion`].
    pub(crate) account: Vec<String>,
    pub(crate) obstacle: Option<String>,
    pub(crate) gap: Vec<GapStep>,
    /// The error that ended a look at the plane.
    pub(crate) failure: Option<Error>,
}

impl PropertyResult {
    /// `model` is the one that was checked.
    pub(super) fn new(
        problem: &Problem,
        model: &Model,
        property: &Property,
        approach: Approach,
        conclusion: Conclusion,
    ) -> Self {
        let Conclusion { finding, effort, account, obstacle, gap, .. } = conclusion;
        let (verdict, limit, counterexample) = match finding {
            Finding::Holds => (Verdict::Holds, None, None),
            Finding::Violated(counterexample) => (Verdict::Violated, None, Some(*counterexample)),
            Finding::Inconclusive(limit) => (Verdict::Inconclusive, Some(limit), None),
        };
        Self {
            property: property.clone(),
            verdict,
            states: effort.states,
            transitions: effort.transitions,
            limit,
            counterexample,
            caveats: match verdict {
                Verdict::Holds => problem.subject.observations().caveats,
                Verdict::Violated => problem.lacks(),
                Verdict::Inconclusive => Vec::new(),
            },
            plane: None,
            in_plane: model.in_plane,
            approach,
            effort,
            account,
            obstacle,
            gap,
            failure: None,
        }
    }

    /// Whether this is a theorem about the plane: a violation or a proof.
    pub fn is_for_the_plane(&self) -> bool {
        self.verdict == Verdict::Violated || (self.verdict == Verdict::Holds && self.in_plane)
    }

    /// The problem that this result of a report on `problem` is about.
    pub(crate) fn problem<'a>(&self, problem: &'a Problem) -> Cow<'a, Problem> {
        if self.in_plane && !problem.model.in_plane {
            Cow::Owned(problem.in_the_plane())
        } else {
            Cow::Borrowed(problem)
        }
    }

    pub(crate) fn status(&self, problem: &Problem) -> Status {
        // `Report::gathering` judges the two parts of gathering together.
        let is_left_open = problem.expect.gathering.is_some() && Property::OF_GATHERING.contains(&self.property);
        let unless_expected = if is_left_open { self.verdict } else { Verdict::Holds };
        let wanted = problem.expect.verdict(&self.property).unwrap_or(unless_expected);
        let is_wanted = self.verdict == wanted && self.limit != Some(Limit::Interrupted);
        Status::of(is_wanted, self.verdict == Verdict::Inconclusive)
    }

    /// Whether the property holds only because it never asked anything: every start was at the goal,
    /// the goal was never reached, or no step met its premise.
    pub fn is_vacuous(&self) -> bool {
        self.verdict == Verdict::Holds && !self.effort.findings.met_premise
    }
}

/// Everything that [`check`](crate::check) found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The problem.
    pub problem: Problem,
    /// One result for each property, in the problem's order.
    pub results: Vec<PropertyResult>,
    /// The worst number of steps, if the options or `expect` asked for it.
    pub worst_steps: Option<WorstSteps>,
    /// The worst number of epochs, likewise.
    pub worst_epochs: Option<WorstSteps>,
    /// Whether a user's algorithm answered some view differently in different frames.
    pub depended_on_frame: bool,
    /// Which `agreement` would grant the signs and axes that a script's answers depended on.
    pub advice: Option<String>,
    /// The lines of a script's branches that no explored view took.
    pub unreached: Vec<usize>,
    pub(crate) unreached_branches: Vec<UnreachedBranch>,
    /// See [`Self::unheld`].
    pub(super) unheld: Option<Error>,
    /// Why a `holds` of a user's algorithm covers less than it seems to.
    pub caveats: Vec<Caveat>,
}

impl Report {
    /// How the results compare with what the problem expects.
    pub fn status(&self) -> Status {
        let of_results = self.results.iter().map(|result| result.status(&self.problem));
        of_results.chain(self.gathering().map(|(_, status)| status)).fold(self.steps_status(), Status::max)
    }

    /// The verdict of convergence and closure as one, if one is expected, and how the two compare.
    pub(crate) fn gathering(&self) -> Option<(Verdict, Status)> {
        let expected = self.problem.expect.gathering?;
        let parts = self.results.iter().filter(|result| Property::OF_GATHERING.contains(&result.property));
        let is_found = |verdict: &Verdict| parts.clone().any(|part| part.verdict == *verdict);
        let verdict = [Verdict::Violated, Verdict::Inconclusive].into_iter().find(is_found).unwrap_or(Verdict::Holds);
        Some((verdict, Status::of(verdict == expected, verdict == Verdict::Inconclusive)))
    }

    /// The counterexample of the first violated property.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.results.iter().find_map(|result| result.counterexample.as_ref())
    }

    /// An example of what exact numbers could not hold, if that may be why something is left open.
    pub(crate) fn unheld(&self) -> Option<&Error> {
        let has_open_verdict = self.results.iter().any(|result| result.verdict == Verdict::Inconclusive);
        let has_open_value = self.worst_cases().any(|(_, worst)| matches!(worst.steps, Steps::Unknown(_)));
        self.unheld.as_ref().filter(|_| has_open_verdict || has_open_value)
    }

    pub(crate) fn worst_cases(&self) -> impl Iterator<Item = (Measure, &WorstSteps)> {
        let all = [(Measure::Steps, &self.worst_steps), (Measure::Epochs, &self.worst_epochs)];
        all.into_iter().filter_map(|(measure, worst)| Some((measure, worst.as_ref()?)))
    }

    pub(crate) fn steps_status(&self) -> Status {
        self.worst_cases().map(|(measure, worst)| self.status_of(measure, worst)).fold(Status::Success, Status::max)
    }

    pub(crate) fn status_of(&self, measure: Measure, worst: &WorstSteps) -> Status {
        let matches = |steps: f64| {
            Status::of(self.problem.expect.worst(measure).is_none_or(|expected| expected.matches(steps)), false)
        };
        match worst.steps {
            Steps::Finite { value, .. } => matches(value),
            Steps::Infinite => matches(f64::INFINITY),
            Steps::Unknown(_) => Status::Inconclusive,
        }
    }
}
