//! What a check comes to, and what it took.

use serde::Serialize;

use super::Scope;
use super::examination::Examined;
use crate::budget::{Halt, Limit};
use crate::error::Result;
use crate::evidence::trace::Counterexample;
use crate::search::Search;
use crate::search::store::Findings;

pub enum Finding {
    Holds,
    Violated(Box<Counterexample>),
    Inconclusive(Limit),
}

/// A tower pattern, and what happens in it, in words. Nothing happens in the last of a gap.
#[derive(Clone, Debug, Serialize)]
pub struct GapStep {
    pub towers: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<String>,
}

pub struct Conclusion {
    pub finding: Finding,
    pub effort: Effort,
    /// In the plane, sentences on how it was proved, or on what was tried and what prevents a proof.
    pub account: Vec<String>,
    /// The first of those sentences that says what prevents a proof.
    pub obstacle: Option<String>,
    /// The loop, or the step, of tower patterns that a proof could not rule out.
    pub gap: Vec<GapStep>,
    /// The complete search behind a `holds` on a grid, for a method that makes a proof of it.
    pub(super) search: Option<Box<Search>>,
}

impl Conclusion {
    pub fn new(finding: Finding, effort: Effort) -> Self {
        Self { finding, effort, account: Vec::new(), obstacle: None, gap: Vec::new(), search: None }
    }

    /// That of a check that has nothing to tell but what stopped it.
    pub fn stopped(limit: Limit, scope: Scope) -> Self {
        Self::new(Finding::Inconclusive(limit), Effort::none(scope))
    }

    pub(super) fn violated(found: Counterexample, effort: Effort) -> Self {
        Self::new(Finding::Violated(Box::new(found)), effort)
    }

    /// A limit came between finding what looks like a counterexample and replaying it.
    pub(super) fn unconfirmed(limit: Limit, effort: Effort) -> Self {
        Self::new(Finding::Inconclusive(limit), Effort { has_unconfirmed: true, ..effort })
    }

    /// A proof for the plane, and the sentence that says what it is. It counts only if it has passed its examination.
    pub(super) fn proved(
        effort: Effort,
        proof: impl Into<String>,
        examination: Result<Examined, Halt>,
    ) -> Result<Self> {
        Ok(match examination {
            Ok(_) => Self { account: vec![proof.into()], ..Self::new(Finding::Holds, effort) },
            Err(halt) => {
                Self::no_proof(halt.into_limit()?, effort, "A search ended, but its cross-examination did not.")
            }
        })
    }

    /// An attempt at a proof, and the sentences that say why it failed.
    pub(super) fn no_proof(limit: Limit, effort: Effort, reason: &str) -> Self {
        let (sentence, finding) = (format!("No proof: {reason}"), Finding::Inconclusive(limit));
        Self { account: vec![sentence.clone()], obstacle: Some(sentence), ..Self::new(finding, effort) }
    }

    /// As [`no_proof`](Self::no_proof), where nothing was searched.
    pub(super) fn unproved(reason: &str) -> Self {
        Self::no_proof(Limit::Unproved, Effort::none(Scope::Towers), reason)
    }

    /// What kept it from a verdict.
    pub(super) fn limit(&self) -> Option<Limit> {
        if let Finding::Inconclusive(limit) = self.finding { Some(limit) } else { None }
    }

    /// Whether the problem's own adversary came to numbers that are too long. Stronger ones reach the same numbers.
    pub(super) fn is_past_precision(&self) -> bool {
        (self.effort.scope, self.limit()) == (Scope::Exact, Some(Limit::Precision))
    }

    /// Keeps what two undecided checks have to say, and the limit that a user could raise, if one was reached.
    pub(super) fn followed_by(self, later: Self) -> Self {
        Self {
            finding: if later.limit() == Some(Limit::Unproved) { self.finding } else { later.finding },
            effort: Effort {
                states: self.effort.states + later.effort.states,
                transitions: self.effort.transitions + later.effort.transitions,
                has_unconfirmed: self.effort.has_unconfirmed || later.effort.has_unconfirmed,
                ..later.effort
            },
            account: [self.account, later.account].concat(),
            gap: if self.gap.is_empty() { later.gap } else { self.gap },
            obstacle: self.obstacle.or(later.obstacle),
            search: None,
        }
    }
}

/// How much the deciding search did.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub scope: Scope,
    pub states: u64,
    /// The states among which there is no violation.
    pub examined: u64,
    pub transitions: u64,
    pub starts: u64,
    pub all_starts: bool,
    pub findings: Findings,
    pub looks_infinite: bool,
    /// A counterexample was found, but a limit came before it was traced and replayed.
    pub has_unconfirmed: bool,
}

impl Effort {
    pub(super) fn of(search: &mut Search, scope: Scope) -> Self {
        let has_fed_every_start = search.explorer.has_fed_every_start();
        let (graph, findings) = (&search.explorer.graph, search.explorer.graph.findings);
        Self {
            scope,
            states: graph.states.len() as u64,
            examined: search.examined as u64,
            transitions: graph.transitions,
            starts: graph.starts,
            all_starts: has_fed_every_start && findings.obstacle != Some(Limit::States),
            findings,
            looks_infinite: search.looks_infinite(),
            has_unconfirmed: false,
        }
    }

    /// That of a search that never began.
    pub fn none(scope: Scope) -> Self {
        Self { scope, ..Self::default() }
    }
}
