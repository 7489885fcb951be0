//! Reports on a class of algorithms, and on a replayed file.

mod claim;
mod plays;
mod proof;
mod rules;
mod strategy_dot;
mod strategy_story;

use console::style;
use serde::Serialize;
use serde_json::{Value, json};

use super::FigureOptions;
use super::bounded::json_within;
use super::json::without_nulls;
use super::table::{Ground, indented};
use super::text::{against, coloured, confirmed, heading, paragraph};
use crate::algorithms::Rendezvous;
use crate::budget::{Budget, Limit};
use crate::check::Status;
use crate::evidence::game::Premise;
use crate::json::{FORMAT, pretty};
use crate::keyword::Keyword;
use crate::model::SchedulerKind;
use crate::problem::{Outcome, Problem, Subject};
use crate::saved::{Evidence, Replayed};
use crate::synthesis::{Certificate, MAX_LISTED, SavedCertificate, Synthesis};
use crate::text::{counted, grouped, joined};
use claim::{assumption, claim, exclusions, instance};
use strategy_dot::strategy_dot;

fn impossibility(problem: &Problem, certificate: &Certificate) -> String {
    if let Some(proof) = &certificate.proof {
        return proof::proof(problem, proof);
    }
    let renamed = if certificate.saved.renames_colors { " when their colours are renamed in every way" } else { "" };
    paragraph(&format!(
        "{} The certificate has {}, replayed and shown to cover the class{renamed}. {}",
        claim(problem),
        counted(certificate.counterexamples().len(), "counterexample"),
        exclusions(problem)
    ))
}

/// What follows a `found` or a count, as it follows a `holds`.
fn ground(problem: &Problem) -> String {
    format!(": {}", Ground::of(problem))
}

pub(crate) fn report(synthesis: &Synthesis) -> String {
    let (problem, outcome) = (&synthesis.problem, synthesis.outcome);
    let word = coloured(outcome.word(), outcome == Outcome::Found, outcome != Outcome::Impossible);
    let was_cut_short = outcome == Outcome::Inconclusive && synthesis.limit == Some(Limit::Interrupted);
    let expected = problem.expect.outcome.filter(|_| !was_cut_short);
    let expected = against(expected, Status::of(expected == Some(outcome), false));
    let found_on = if outcome == Outcome::Found { ground(problem) } else { String::new() };
    let candidates = counted(synthesis.candidates, "candidate");
    let mut text = format!("{}\noutcome: {word}{expected}{found_on} ({candidates} checked)\n", heading(problem));
    if let Some(certificate) = &synthesis.certificate {
        text += &impossibility(problem, certificate);
    }
    if outcome == Outcome::Open && problem.model.scheduler.is_asynchronous() {
        text += &proof::open_under_asynchrony(synthesis.survivor.is_some());
    }
    if let Some(survivor) = &synthesis.survivor {
        text += &proof::survivor(&surviving_rules(synthesis), survivor.survives_every_bound);
    }
    if let Some(found) = &synthesis.algorithm {
        let reach = match problem.model.in_plane {
            true => "That is proved",
            false => "That is a test, not a proof: it may fail on other instances",
        };
        text += &paragraph(&format!("This algorithm has {}. {reach}.", instance(problem)));
        text += &algorithm(&found.subject);
    }
    if let Some(count) = synthesis.count {
        let expected = against(problem.expect.count, Status::of(problem.expect.count == Some(count), false));
        text += &format!("\ncount: {}{expected}{}\n", style(grouped(count)).bold(), ground(problem));
    }
    text += &tables(synthesis);
    if let Some(limit) = synthesis.limit {
        let what = if outcome == Outcome::Inconclusive { "outcome" } else { "count" };
        text += &paragraph(&format!("The {what} is not known: {}.", limit.summary()));
    }
    text
}

fn keys(rules: &Rendezvous) -> Vec<String> {
    let together = rules.together_text().map(|together| format!("rules-together = \"{together}\""));
    [format!("rules = \"{rules}\"")].into_iter().chain(together).collect()
}

/// What a count found besides its number.
fn tables(synthesis: &Synthesis) -> String {
    let Some(tally) = &synthesis.tally else { return String::new() };
    let mut text = String::new();
    if let Some(first) = &tally.first_undecided {
        let [least, most] = [tally.working, tally.working.saturating_add(tally.undecided)].map(grouped);
        text += &format!("\ncount: from {least} to {most}{}\n", ground(&synthesis.problem));
        let example = joined(keys(first), " with ");
        text += &paragraph(&format!("The difference is the tables that are undecided, such as {example}."));
    }
    if tally.is_too_long_to_list {
        text += &paragraph(&format!("They are not listed: the limit of a list is {} tables.", grouped(MAX_LISTED)));
    }
    text.extend(tally.listed.iter().flatten().map(|rules| format!("  {}\n", joined(keys(rules), ", "))));
    text
}

/// The rules behind an open outcome, a sentence each.
pub(crate) fn surviving_rules(synthesis: &Synthesis) -> Vec<String> {
    let rules = synthesis.survivor.iter().flat_map(|survivor| &survivor.rules);
    rules.map(|rule| rules::sentence(&synthesis.problem, rule)).collect()
}

fn algorithm(subject: &Subject) -> String {
    match subject {
        Subject::Rendezvous(rules) => format!("\n  {}\n", joined(keys(rules), "\n  ")),
        Subject::Locations { rows, .. } => {
            let mut lines = vec![["own location", "other locations", "go to"].map(String::from).to_vec()];
            for row in rows {
                let seen: Vec<String> = row.view.iter().map(|seen| format!("{}×{}", seen.at, seen.count)).collect();
                lines.push(vec![seen[0].clone(), seen[1..].join("  "), row.go.to_string()]);
            }
            let table = indented(&lines);
            let coverage = paragraph(
                "Views are up to similarity. In any other view the robot stays, and only the views of this instance \
                 were tried, so the table need not be an algorithm for the plane. No square grid has an equilateral \
                 triangle, for one.",
            );
            format!("\n{table}\n{coverage}")
        }
        _ => String::new(),
    }
}

pub(crate) fn replayed(Replayed { problem, evidence }: &Replayed) -> String {
    let body = match evidence {
        Evidence::Certificate(certificate) => {
            let claim = impossibility(problem, certificate);
            format!("\nimpossible: {}\n{claim}", coloured("confirmed", true, false))
        }
        Evidence::Proofs(all) => super::text::confirmed_proofs(problem, all),
        Evidence::Counterexamples(all) => joined(all.iter().map(|found| confirmed(problem, found)), ""),
    };
    // The file's author chose the name, which must not read as a verdict.
    let name = problem.name().map(|name| format!("name: {name:?}"));
    heading(&Problem { name, ..problem.clone() }) + body.as_str()
}

impl Certificate {
    /// The adversary's strategy in each case of the proof, as a Graphviz graph of tower patterns.
    /// A certificate that is made of counterexamples has none.
    pub fn strategies_as_dot(&self, problem: &Problem) -> Vec<String> {
        let cases = self.proof.iter().flat_map(|proof| &proof.cases);
        cases.zip(1..).map(|(case, number)| strategy_dot(problem, number, case, &FigureOptions::default())).collect()
    }
}

/// A JSON report. It borrows its certificate, which can be large.
#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    summary: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<&'a SavedCertificate>,
}

impl Synthesis {
    /// The report that `gathercheck synthesize --json` prints.
    pub fn to_json(&self) -> String {
        let certificate = self.certificate.as_ref().map(|certificate| &certificate.saved);
        pretty(&Document { summary: self.summary(), certificate })
    }

    /// As [`to_json`](Self::to_json), but without the certificate if it is too large to write.
    pub(crate) fn to_json_within(&self, budget: &Budget) -> String {
        let Some(certificate) = &self.certificate else { return self.to_json() };
        json_within(certificate.move_count(), budget, || self.to_json()).unwrap_or_else(|error| {
            let mut summary = self.summary();
            summary["certificate_left_out"] = json!(error.cause());
            pretty(&summary)
        })
    }

    fn summary(&self) -> Value {
        let rule = |rule: &Premise| json!({ "own": rule.own, "other": rule.other, "rule": rule.rules.concat() });
        let table = |rules: &Rendezvous| {
            without_nulls(json!({ "rules": rules.to_string(), "rules-together": rules.together_text() }))
        };
        let listed = self.tally.as_ref().and_then(|tally| tally.listed.as_ref());
        let undecided = self.tally.as_ref().filter(|tally| tally.undecided > 0);
        let (problem, is_impossible) = (&self.problem, self.outcome == Outcome::Impossible);
        let is_decided = is_impossible || self.outcome == Outcome::Found;
        let is_for_fair = problem.subject.is_every_algorithm() && problem.model.scheduler.is_asynchronous();
        without_nulls(json!({
            "format": FORMAT,
            "problem": problem.to_json(),
            "outcome": self.outcome,
            "candidates": self.candidates,
            "scope": is_decided.then(|| Ground::scope_word(is_impossible || Ground::of(problem).is_proof())),
            "claim": is_impossible.then(|| format!("{} {}", claim(problem), exclusions(problem))),
            "assumes": is_impossible.then(|| assumption(problem)),
            "game_scheduler": is_for_fair.then_some(SchedulerKind::Fair),
            "count": self.count,
            "proved": undecided.map(|tally| tally.working),
            "undecided": undecided.map(|tally| tally.undecided),
            "tables": listed.map(|listed| Vec::from_iter(listed.iter().map(table))),
            "limit": self.limit,
            "algorithm": self.algorithm.as_ref().map(Problem::to_json),
            "rules": self.survivor.as_ref().map(|survivor| Vec::from_iter(survivor.rules.iter().map(rule))),
        }))
    }
}
