//! The README's tables of main claims: what each says, where it is, and what its runs show.

use itertools::Itertools;

use super::{Site, headed, paragraphs};
use crate::render::escape::markdown;
use crate::render::in_runs;
use crate::suite::layout::Claim;
use crate::suite::statement::Statement;
use crate::text::{counted, joined, listed};

impl Site<'_> {
    /// A table for each topic. `page` is the path of the page of all claims.
    pub(super) fn main_claims(&self, page: &str) -> String {
        let all = &self.layout.claims;
        // A layout that gives no claim its words has not chosen any main ones.
        let has_words = all.iter().any(|claim| !claim.says.is_empty());
        let main: Vec<&Claim> = all.iter().filter(|claim| !has_words || !claim.says.is_empty()).collect();
        let header = ["The claim", "Where", "What the runs show"];
        let table = |topic: &str| {
            let of_topic = main.iter().filter(|claim| claim.topic == topic);
            let skipped = usize::from(!has_words);
            let rows = of_topic.map(|claim| self.main_row(claim, page).split_off(skipped));
            let title = if topic.is_empty() { "Main claims" } else { topic };
            format!("## {}\n\n{}", markdown(title), headed(&header[skipped..], rows))
        };
        paragraphs(&main.iter().map(|claim| claim.topic.as_str()).unique().map(table).collect_vec())
    }

    fn main_row(&self, claim: &Claim, page: &str) -> Vec<String> {
        let difference = self.difference(claim).map(|words| match claim.is_major || !self.bears_out(claim) {
            true => format!("**≠ {}** {words}", markdown(&claim.name)),
            false => "≠ [Differs in a detail](#where-the-results-differ)".into(),
        });
        let shown = difference.into_iter().chain(lines(&Statement::all_of(&self.runs_of(claim))));
        vec![markdown(&claim.says), self.claim_link(claim, page), joined(shown, "<br>")]
    }
}

/// Statements with one verdict stand under one line for it.
fn lines(statements: &[Statement]) -> Vec<String> {
    let mut lines = Vec::new();
    for alike in statements.chunk_by(|a, b| verdict(a) == verdict(b)) {
        lines.push(verdict(&alike[0]));
        lines.extend(alike.iter().map(extent));
    }
    lines
}

/// Such as `✔ **Works**, proved for the plane, certified`.
fn verdict(statement: &Statement) -> String {
    let (sign, (result, ground)) = (statement.finding.symbol(), statement.verdict);
    let certified = if statement.is_certified { ", certified" } else { "" };
    let surprise = if statement.is_expected { "" } else { ", **not as expected**" };
    format!("{sign}&nbsp;**{result}**{ground}{certified}{surprise}")
}

/// Such as `**3–5 robots**: rigid moves only, up to 1 crash`.
fn extent(statement: &Statement) -> String {
    let robots = match statement.sizes[..] {
        [only] => counted(only, "robot"),
        _ => format!("{} robots", listed(in_runs(&statement.sizes).split(", "), "and")),
    };
    format!("**{robots}**: {}", markdown(&statement.conditions.join(", ")))
}
