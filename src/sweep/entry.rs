//! What a cell adds to its row: a value for each column, and the files behind them.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::answer::{Answer, Artifact, SynthesisFile, Threshold};
use crate::budget::Budget;
use crate::check::{Report, off_the_grid};
use crate::evidence::trace::Counterexample;
use crate::problem::{Problem, Verdict};
use crate::render::table::{Cell, Reservation, caveats_of_holds};
use crate::render::{self, TraceFormat};
use crate::text::joined;

const LEAST_BOUND: &str = "least failing bound";
pub(super) const CAVEATS: &str = "caveats";
pub(super) const UNSAVED: &str = "too large to save";
const UNREACHED: &str = "unreached lines";

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Entry {
    pub column: String,
    pub value: String,
    /// A trace, certificate or algorithm, relative to the sweep's folder.
    pub file: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reservations: Vec<Reservation>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plane: Option<Look>,
}

/// What the short look at the plane found.
#[derive(Serialize, Deserialize)]
pub(super) struct Look {
    pub verdict: Verdict,
    pub file: Option<String>,
    /// Beside a least failing bound, the bound that was looked at.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<u8>,
}

pub(super) enum Role {
    Result,
    Threshold,
    Remark,
}

impl Entry {
    fn new(column: &str, value: impl ToString, file: Option<String>) -> Self {
        Self { column: column.into(), value: value.to_string(), file, ..Self::default() }
    }

    pub fn role(&self) -> Role {
        match self.column.as_str() {
            LEAST_BOUND => Role::Threshold,
            CAVEATS | UNREACHED | UNSAVED => Role::Remark,
            _ => Role::Result,
        }
    }

    pub fn to_cell(&self) -> Cell {
        Cell { text: self.value.clone(), link: self.file.clone() }
    }
}

impl Look {
    pub fn to_cell(&self) -> Cell {
        Cell { text: self.verdict.to_string(), link: self.file.clone() }
    }
}

pub(super) struct Findings {
    budget: Budget,
    /// The properties whose traces were too large to save, or the certificate that was.
    unsaved: Vec<String>,
    pub entries: Vec<Entry>,
    pub artifacts: Vec<Artifact>,
}

impl Findings {
    fn of(answer: &Answer, stem: &str, budget: &Budget) -> Self {
        let mut findings =
            Self { budget: budget.clone(), unsaved: Vec::new(), entries: Vec::new(), artifacts: Vec::new() };
        match answer {
            Answer::Check(report) => {
                findings.add_results(stem, report);
                findings.add_remarks(report);
            }
            Answer::Synthesis(synthesis) => {
                let file = SynthesisFile::of(synthesis).and_then(|file| findings.add_synthesis_file(stem, &file));
                findings.entries.push(Entry::new("outcome", synthesis.outcome, file));
                findings.entries.extend(synthesis.count.map(|count| Entry::new("count", count, None)));
            }
        }
        findings
    }

    /// Returns its path, unless it is too large to save.
    fn add_synthesis_file(&mut self, stem: &str, file: &SynthesisFile<'_>) -> Option<String> {
        let Ok(contents) = file.contents(&self.budget) else {
            self.unsaved.push("certificate".into());
            return None;
        };
        let path = format!("{stem}.{}", file.name());
        self.artifacts.push(Artifact { path: path.clone(), contents });
        Some(path)
    }

    /// Returns the path of the exact trace, unless it is too large to save.
    fn add_trace(&mut self, stem: &str, problem: &Problem, found: &Counterexample) -> Option<String> {
        let [json, svg] = [TraceFormat::Json, TraceFormat::Svg]
            .map(|format| Artifact::of_trace(stem, format, problem, found, &self.budget));
        let path = json.as_ref().map(|json| json.path.clone());
        self.unsaved.extend(path.is_none().then(|| found.property.to_string()));
        self.artifacts.extend([json, svg].into_iter().flatten());
        path
    }

    fn add_trace_off_the_grid(&mut self, stem: &str, problem: &Problem, found: &Counterexample) -> Option<String> {
        self.add_trace(&format!("{stem}.plane"), &problem.in_the_plane(), found)
    }

    fn add_results(&mut self, stem: &str, report: &Report) {
        let model = &report.problem.model;
        for result in &report.results {
            let file = result.counterexample.as_ref().and_then(|found| self.add_trace(stem, &report.problem, found));
            let plane = result.plane.as_ref().map(|plane| Look {
                verdict: plane.verdict,
                file: off_the_grid(result).and_then(|found| self.add_trace_off_the_grid(stem, &report.problem, found)),
                bound: None,
            });
            let entry = Entry::new(result.property.name(), result.verdict, file);
            self.entries.push(Entry { reservations: Reservation::of_result(model, result), plane, ..entry });
        }
        for (measure, worst) in report.worst_cases() {
            let entry = Entry::new(&format!("worst {measure}"), render::steps(worst.steps), None);
            self.entries.push(Entry { reservations: Reservation::of_worst_case(model, worst), ..entry });
        }
    }

    /// What a reader of the table must know about a script's results.
    fn add_remarks(&mut self, report: &Report) {
        let holds = report.results.iter().any(|result| result.verdict == Verdict::Holds);
        let of_results = report.results.iter().flat_map(|result| result.caveats.iter().chain(caveats_of_holds(result)));
        let caveats = report.caveats.iter().filter(|_| holds).chain(of_results).map(|caveat| &caveat.text);
        let columns = [
            (CAVEATS, caveats.unique().join(" ")),
            (UNREACHED, joined(report.unreached.iter().filter(|_| holds), " ")),
        ];
        let filled = columns.into_iter().filter(|(_, text)| !text.is_empty());
        self.entries.extend(filled.map(|(column, text)| Entry::new(column, text, None)));
    }

    fn with_remark_on_unsaved(mut self) -> Self {
        if !self.unsaved.is_empty() {
            self.entries.push(Entry::new(UNSAVED, joined(&self.unsaved, " "), None));
        }
        self
    }
}

/// `stem` begins the path of each file.
pub(super) fn of_answer(answer: &Answer, stem: &str, budget: &Budget) -> Findings {
    Findings::of(answer, stem, budget).with_remark_on_unsaved()
}

pub(super) fn of_threshold(Threshold { text, answer, passed }: &Threshold, stem: &str, budget: &Budget) -> Findings {
    let mut findings = Findings { entries: Vec::new(), ..Findings::of(answer, stem, budget) };
    let evidence = findings.artifacts.first().filter(|_| answer.is_negative());
    let mut entry = Entry::new(LEAST_BOUND, text, evidence.map(|artifact| artifact.path.clone()));
    if let Some(report) = passed {
        let of_results = report.results.iter().flat_map(|result| Reservation::of_result(&report.problem.model, result));
        entry.reservations = of_results.sorted().dedup().collect();
        // A proof at one bound says nothing of the others, so only a violation counts.
        entry.plane = report.counterexample_in_the_plane().map(|found| Look {
            verdict: Verdict::Violated,
            file: findings.add_trace_off_the_grid(stem, &report.problem, found),
            bound: report.problem.model.scheduler.bound,
        });
    }
    findings.entries.push(entry);
    passed.iter().for_each(|report| findings.add_remarks(report));
    findings.with_remark_on_unsaved()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Options;

    #[test]
    fn a_least_bound_says_that_its_trace_was_not_saved() {
        let problem = crate::testing::with_a_large_strategy();
        let answer = Answer::to(&problem, &Options::default(), false).unwrap();
        let tight = Budget::new(&Options { max_memory: Some(1), ..Options::default() });
        let findings = of_threshold(&Threshold { text: "1".into(), answer, passed: None }, "cell", &tight);
        let entries: Vec<_> = findings.entries.iter().map(|entry| (&entry.column[..], &entry.value[..])).collect();
        assert_eq!(entries, [(LEAST_BOUND, "1"), (UNSAVED, "convergence")]);
    }
}
