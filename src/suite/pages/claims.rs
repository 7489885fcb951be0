//! The page that sets each claim beside the runs that bear on it.

use std::collections::BTreeMap;

use super::{Site, headed, sizes};
use crate::check::Status;
use crate::render::escape::{markdown, url};
use crate::suite::Run;
use crate::suite::finding::Finding;
use crate::suite::layout::{Claim, slug};
use crate::suite::statement::moves;
use crate::text::joined;

impl<'a> Site<'a> {
    pub(super) fn runs_of(&self, claim: &Claim) -> Vec<&'a Run> {
        claim.jobs.iter().map(|&job| &self.runs[job]).collect()
    }

    /// What a layout says of a claim rests on the results that it expects.
    pub(super) fn bears_out(&self, claim: &Claim) -> bool {
        claim.jobs.iter().chain(&claim.marked_jobs).all(|&job| self.runs[job].status == Status::Success)
    }

    /// The layout's words for a difference, which are withheld unless the runs bear them out.
    pub(super) fn difference(&self, claim: &Claim) -> Option<String> {
        let words = claim.differs.as_ref()?.replace('\n', " ");
        Some(if self.bears_out(claim) { words } else { "**did not come out as expected in this run.**".into() })
    }

    /// The claim's name, linked to its row on the page of all claims.
    pub(super) fn claim_link(&self, claim: &Claim, page: &str) -> String {
        format!("[{}]({}#{})", markdown(&claim.name), url(page), self.anchor(claim))
    }

    /// Names can differ only in what an anchor leaves out, so a later one gets a number.
    fn anchor(&self, claim: &Claim) -> String {
        let name = slug(&claim.name);
        let earlier = self.layout.claims.iter().take_while(|other| !std::ptr::eq(*other, claim));
        match earlier.filter(|other| slug(&other.name) == name).count() {
            0 => name,
            alike => format!("{name}--{}", alike + 1),
        }
    }

    pub(super) fn claims_page(&mut self) -> Option<String> {
        let claims = &self.layout.claims;
        claims.first()?;
        let (differing, others): (Vec<&Claim>, Vec<&Claim>) = claims.iter().partition(|claim| claim.differs.is_some());
        let mut body = Vec::new();
        for (title, claims) in [("Differences", differing), ("The other claims", others)] {
            let rows: Vec<Vec<String>> = claims.iter().map(|claim| self.claim_row(claim)).collect();
            body.extend(
                (!rows.is_empty()).then(|| format!("## {title}\n\n{}", headed(&["Claim", "What the runs show"], rows))),
            );
        }
        let runs: Vec<&Run> = (0..self.runs.len())
            .filter(|job| claims.iter().any(|claim| claim.jobs.contains(job)))
            .map(|job| &self.runs[job])
            .collect();
        Some(self.page("claims", "Claim by claim", &body, &runs))
    }

    fn claim_row(&mut self, claim: &Claim) -> Vec<String> {
        let name = format!("<a id=\"{}\"></a>**{}**", self.anchor(claim), markdown(&claim.name));
        let heading = joined([name].into_iter().chain(self.difference(claim)), " ");
        let says = (!claim.says.is_empty()).then(|| format!("The claim: {}", markdown(&claim.says)));
        let note = Some(claim.note.replace('\n', " ")).filter(|note| !note.is_empty() && self.bears_out(claim));
        let mut groups: BTreeMap<(Finding, bool), Vec<&Run>> = BTreeMap::new();
        for run in self.runs_of(claim) {
            groups.entry((run.finding(), run.is_rigid())).or_default().push(run);
        }
        let mut lines = Vec::new();
        for ((finding, is_rigid), runs) in groups {
            let links = runs.iter().map(|run| {
                let name = run.stem.rsplit('/').next().unwrap_or_default();
                let name = if run.is_cell { sizes(&[run]) } else { name.into() };
                let surprise = if run.status == Status::Success { "" } else { ", **not as expected**" };
                let worst = joined(run.worst_cases().map(|worst| format!(", {worst}")), "");
                let result = self.evidence_link(&run.beside_its_sign(), run) + markdown(&run.reservation()).as_str();
                format!("{} ({result}{worst}{surprise})", self.problem_link(&name, run))
            });
            let shown = format!("{}, {}, {}", finding.told(), sizes(&runs), moves(finding, is_rigid));
            lines.push(format!("{shown}<br><sub>{}</sub>", joined(links, ", ")));
        }
        vec![joined([heading].into_iter().chain(says).chain(note), "<br>"), lines.join("<br>")]
    }
}
