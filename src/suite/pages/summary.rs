//! The README: the picture, the main claims, what differs, and the way to everything else.

use super::{Site, headed, key, paragraphs};
use crate::check::Status;
use crate::render::escape::markdown;
use crate::suite::layout::Claim;
use crate::suite::{Certified, Run};
use crate::text::{counted, joined};

fn section(title: &str, body: &str) -> String {
    if body.is_empty() { String::new() } else { format!("## {title}\n\n{body}") }
}

fn table_if_filled(header: &[&str], rows: Vec<Vec<String>>) -> String {
    if rows.is_empty() { String::new() } else { headed(header, rows) }
}

impl Site<'_> {
    /// `claims_page` is the path of the page of all claims, if there are any.
    pub(super) fn readme(&mut self, claims_page: Option<&str>, loose_problems: &str) -> String {
        let (layout, all): (_, Vec<&Run>) = (self.layout, self.runs.iter().collect());
        let unexpected = all.iter().filter(|run| run.status != Status::Success).count();
        let warning = (unexpected > 0)
            .then(|| format!("**{} did not give the expected result.**", counted(unexpected, "problem")));
        let unchecked = layout.unchecked.iter().map(|entry| vec![markdown(&entry.claim), markdown(&entry.reason)]);
        let certified = Certified::of_all(self.runs).map(|certified| format!(" {certified}")).unwrap_or_default();
        paragraphs(&[
            format!("# {}", markdown(layout.title.as_deref().unwrap_or("Results"))),
            warning.unwrap_or_default(),
            layout.introduction.clone(),
            self.overview().unwrap_or_default(),
            claims_page.map(|page| self.main_claims(page)).unwrap_or_default(),
            section("Where the results differ", &claims_page.map(|page| self.differences(page)).unwrap_or_default()),
            section("Terms", &layout.terms),
            section("Details", &table_if_filled(&["Page", "Results"], self.contents.clone())),
            loose_problems.into(),
            key(&all),
            section("Claims that were not checked", &table_if_filled(&["Claim", "Reason"], unchecked.collect())),
            format!("`gathercheck suite` wrote this folder from {}.{certified}", counted(all.len(), "problem")),
        ])
    }

    /// A list of all of them, the major ones first.
    fn differences(&self, page: &str) -> String {
        let (major, minor): (Vec<&Claim>, Vec<&Claim>) = self.layout.claims.iter().partition(|claim| claim.is_major);
        let item = |claim: &Claim| Some(format!("- {} {}", self.claim_link(claim, page), self.difference(claim)?));
        joined(major.into_iter().chain(minor).filter_map(item), "\n")
    }
}
