//! Saved traces and certificates: writing them, and replaying them.

use std::path::Path;
use std::sync::Arc;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::budget::{self, Budget, Options};
use crate::check::{self, Proofs, on_threads};
use crate::error::{Error, Place, Result};
use crate::evidence::holds::{Proved, SavedProof};
use crate::evidence::trace::{Counterexample, Strategy, Trace, within};
use crate::files::{self, MAX_SAVED_BYTES};
use crate::json::{FORMAT, list, pretty, pretty_to_depth};
use crate::problem::{Problem, Settings, Source, Subject, Value, json_error};
use crate::synthesis::{Certificate, SavedCertificate};

/// The largest problem in a saved file. It has room for the largest script, with every character escaped.
const MAX_PROBLEM_BYTES: usize = 16 << 20;
/// The most memory that a byte of a problem or a certificate can take once it has been read.
const MEMORY_PER_BYTE: usize = 32;

/// The file, its proofs, one proof and its list of states.
const DEPTH_OF_STATES: usize = 4;

/// What a saved file has been shown to prove.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Evidence {
    /// Counterexamples to the problem's algorithm: one from a trace, or all from a JSON report.
    Counterexamples(Vec<Counterexample>),
    /// That no algorithm of the problem's class works.
    Certificate(Certificate),
    /// That properties hold of the problem's algorithm, or that its worst cases are within bounds.
    Proofs(Vec<Proved>),
}

impl Evidence {
    /// Every counterexample in it.
    pub fn counterexamples(&self) -> &[Counterexample] {
        match self {
            Self::Counterexamples(counterexamples) => counterexamples,
            Self::Certificate(certificate) => certificate.counterexamples(),
            Self::Proofs(_) => &[],
        }
    }
}

/// A saved file that has passed its replay.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replayed {
    /// The problem that the file carries.
    pub problem: Problem,
    /// What it proves.
    pub evidence: Evidence,
}

#[derive(Deserialize)]
struct Version {
    format: u64,
}

/// What a first pass over a file finds without building anything.
#[derive(Deserialize)]
struct Outline<'a> {
    format: u64,
    #[serde(borrow)]
    problem: Option<&'a RawValue>,
    #[serde(borrow)]
    certificate: Option<&'a RawValue>,
    proofs: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct CertificateFile {
    certificate: SavedCertificate,
}

#[derive(Deserialize)]
struct ProofFile {
    #[serde(deserialize_with = "list")]
    proofs: Vec<SavedProof>,
}

/// A saved trace, a report, or one of a report's results.
#[derive(Deserialize)]
struct Claims {
    property: Option<String>,
    trace: Option<Trace>,
    strategy: Option<Strategy>,
    /// Why a report had no room for the strategy.
    strategy_left_out: Option<String>,
    #[serde(default, deserialize_with = "list")]
    results: Vec<Self>,
    /// The result of the short look at the plane that followed a `holds`.
    plane: Option<Box<Self>>,
}

/// A file to write. It borrows its evidence, which can be large.
#[derive(Serialize)]
struct Document<E> {
    format: u64,
    problem: serde_json::Value,
    #[serde(flatten)]
    evidence: E,
}

fn document(problem: &Problem, evidence: impl Serialize) -> String {
    pretty(&Document { format: FORMAT, problem: problem.to_json(), evidence })
}

impl Counterexample {
    /// The text of a `.json` trace, which [`replay`] needs nothing else to check.
    pub fn to_json(&self, problem: &Problem) -> String {
        #[derive(Serialize)]
        struct Fields<'a> {
            property: &'a str,
            trace: &'a Trace,
            #[serde(skip_serializing_if = "Option::is_none")]
            strategy: Option<&'a Strategy>,
        }
        document(problem, Fields { property: self.property.name(), trace: &self.trace, strategy: self.strategy() })
    }
}

impl Certificate {
    /// The text of a certificate file, which [`replay`] needs nothing else to check.
    pub fn to_json(&self, problem: &Problem) -> String {
        #[derive(Serialize)]
        struct Fields<'a> {
            certificate: &'a SavedCertificate,
        }
        document(problem, Fields { certificate: &self.saved })
    }
}

impl Proofs {
    /// The text of a certificate file, which [`replay`] needs nothing else to check.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Fields<'a> {
            proofs: &'a [SavedProof],
        }
        // There can be a million states, so each gets one tight line.
        let evidence = Fields { proofs: &self.saved };
        pretty_to_depth(&Document { format: FORMAT, problem: self.problem.to_json(), evidence }, DEPTH_OF_STATES)
    }
}

/// Checks the text of a saved trace, certificate or JSON report against the model. The error
/// names the first illegal step.
pub fn replay(json: &str) -> Result<Replayed> {
    replay_with(json, &Options::default())
}

/// As [`replay`], within the `timeout` and `max_memory` of these options, and until their `interrupt` is set.
///
/// An error that has a [`limit`](Error::limit) neither confirms the file nor rejects it.
pub fn replay_with(json: &str, options: &Options) -> Result<Replayed> {
    let read = || budget::admit(json.len()).map(|()| json.into());
    replay_text("trace", read, &Budget::new(options).for_analysis())
}

pub(crate) fn replay_file(path: &Path, budget: &Budget) -> Result<Replayed> {
    replay_text(&path.display().to_string(), || files::read_text(path, MAX_SAVED_BYTES), budget)
}

fn replay_text(name: &str, read: impl FnOnce() -> Result<String>, budget: &Budget) -> Result<Replayed> {
    let replayed = budget.enforce(|| {
        let source = Source::of_text(name, read()?, None);
        if let Err(halt) = budget.check(0) {
            return Err(halt.into_limit()?.into());
        }
        replay_source(&source, budget)
    });
    replayed.map_err(|error| error.at(&Place::Named(name.into())))
}

/// Parses a file that an earlier run wrote, once its format is known to be readable.
pub(crate) fn parse<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T> {
    source.check_format(parse_as::<Version>(source)?.format)?;
    parse_as(source)
}

fn parse_as<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T> {
    serde_json::from_str(&source.text).map_err(|error| json_error(source, &error))
}

fn replay_source(source: &Arc<Source>, budget: &Budget) -> Result<Replayed> {
    let outline: Outline<'_> = parse_as(source)?;
    source.check_format(outline.format)?;
    let problem = read_problem(source, outline.problem.ok_or_else(|| nothing_to_replay("problem"))?)?;
    if outline.proofs.is_some() {
        return replay_proofs(problem.of_one_algorithm()?, parse_as(source)?, budget);
    }
    let Some(certificate) = outline.certificate else { return replay_claims(problem, parse_as(source)?) };
    budget::admit(MEMORY_PER_BYTE.saturating_mul(certificate.get().len()))?;
    let CertificateFile { certificate } = parse_as(source)?;
    Ok(Replayed { evidence: Evidence::Certificate(Certificate::verify(&problem, certificate, budget)?), problem })
}

fn read_problem(source: &Arc<Source>, json: &RawValue) -> Result<Problem> {
    if json.get().len() > MAX_PROBLEM_BYTES {
        return Err(Error::new(format!("its problem is past the size limit of {} MiB", MAX_PROBLEM_BYTES >> 20))
            .fix("check that this is the right file"));
    }
    budget::admit(MEMORY_PER_BYTE * json.get().len())?;
    Problem::from_settings(&Settings::from_table(&Value::from_json(source, json)?)?)
}

fn replay_proofs(problem: Problem, ProofFile { proofs }: ProofFile, budget: &Budget) -> Result<Replayed> {
    if proofs.is_empty() {
        return Err(nothing_to_replay("proof"));
    }
    let verify = |(index, proof): (usize, &SavedProof)| {
        check::verify(&problem, proof, budget).map_err(|error| within(format_args!("proof {}", index + 1), error))
    };
    let proved = on_threads(&budget.options, || proofs.iter().enumerate().map(verify).collect())?;
    Ok(Replayed { problem, evidence: Evidence::Proofs(proved) })
}

fn replay_claims(problem: Problem, mut file: Claims) -> Result<Replayed> {
    let mut claims = std::mem::take(&mut file.results);
    claims.push(file);
    claims.retain(|_| !matches!(problem.subject, Subject::Class(_)));
    let (mut counterexamples, mut plane) = (Vec::new(), None);
    for mut claim in claims {
        let in_plane = claim.plane.take().filter(|result| result.trace.is_some());
        counterexamples.extend(claim.replayed(&problem)?);
        if let Some(claim) = in_plane {
            let plane = plane.get_or_insert_with(|| problem.in_the_plane());
            counterexamples.extend(claim.replayed(plane)?);
        }
    }
    if counterexamples.is_empty() {
        return Err(nothing_to_replay("trace or certificate"));
    }
    // Every execution on a grid is one in the plane too.
    Ok(Replayed { problem: plane.unwrap_or(problem), evidence: Evidence::Counterexamples(counterexamples) })
}

impl Claims {
    fn replayed(self, problem: &Problem) -> Result<Option<Counterexample>> {
        let Some((property, trace)) = self.property.zip(self.trace) else { return Ok(None) };
        if let Some(reason) = self.strategy_left_out {
            return Err(Error::new(format!("the report left out the strategy for {property}, since {reason}"))
                .note("that says nothing against its verdict")
                .fix("run `check` again with higher limits, or with fewer robots"));
        }
        Counterexample::replay_saved(&problem.model, &problem.property_named(&property)?, trace, self.strategy)
            .map(Some)
    }
}

fn nothing_to_replay(missing: &str) -> Error {
    Error::new(format!("there is no {missing} to replay"))
        .fix("save one with `check --trace t.json`, `check --certificate c.json` or `synthesize --out DIR`")
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering;

    use super::*;
    use crate::budget::Limit;

    #[test]
    fn an_interrupted_replay_says_nothing_of_the_file() {
        let (saved, options) = (include_str!("../tests/saved/format-1/strategy.json"), Options::default());
        assert!(replay_with(saved, &options).is_ok());
        options.interrupt.store(true, Ordering::Relaxed);
        assert_eq!(replay_with(saved, &options).unwrap_err().limit(), Some(Limit::Interrupted));
    }
}
