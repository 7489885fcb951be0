//! The README: what the runs prove, what they only test, what differs, and what is unchecked.

use super::{Site, by_finding, headed, key, paragraphs, sizes};
use crate::check::Status;
use crate::render::escape::markdown;
use crate::render::table::markdown_link;
use crate::suite::finding::Finding;
use crate::suite::layout::Claim;
use crate::suite::{Certified, Run};
use crate::text::{counted, joined};

impl Site<'_> {
    /// `claims` and `recorded` are the paths of those pages.
    pub(super) fn readme(&mut self, claims: Option<&str>, recorded: Option<&str>, loose_problems: &str) -> String {
        let (layout, all): (_, Vec<&Run>) = (self.layout, self.runs.iter().collect());
        let unexpected = all.iter().filter(|run| run.status != Status::Success).count();
        let warning = (unexpected > 0)
            .then(|| format!("**{} did not give the expected result.**", counted(unexpected, "problem")));
        let points = [
            claims.and_then(|page| self.differences(page)),
            self.point(
                "Proved for the plane",
                &[
                    (Finding::NoAlgorithm, "If frames can change between activations, no algorithm exists"),
                    (Finding::Proved, "The algorithm works"),
                    (Finding::StepsProved, "Closure or a step property holds"),
                ],
            ),
            self.point("Holds on a grid or from one start, which is no proof", &[(Finding::OnGrid, "")]),
            self.point("Holds vacuously or with a caveat", &[(Finding::WithCaveat, "")]),
            self.point("Nothing found in the families tried, which is weaker still", &[(Finding::NothingFound, "")]),
            self.point("Counterexamples, each to one algorithm", &[(Finding::Refuted, "")]),
            self.point(
                "Impossible in a restricted class, which is no evidence about all algorithms",
                &[(Finding::NoneInClass, "")],
            ),
            self.point("Undecided", &[(Finding::Open, "Left open"), (Finding::Undecided, "Stopped at a limit")]),
            self.unchecked(recorded),
        ];
        let mut parts = vec![format!("# {}", markdown(layout.title.as_deref().unwrap_or("Results")))];
        parts.extend(warning);
        parts.push(layout.introduction.clone());
        parts.push(joined(points.into_iter().flatten().map(|point| format!("- {point}")), "\n"));
        parts.extend(self.overview());
        parts.extend(
            (!self.contents.is_empty())
                .then(|| format!("## Details\n\n{}", headed(&["Page", "Results"], self.contents.clone()))),
        );
        parts.extend([loose_problems.into(), key(&all)]);
        if !layout.unchecked.is_empty() {
            let rows = layout.unchecked.iter().map(|entry| vec![markdown(&entry.claim), markdown(&entry.reason)]);
            parts.push(format!("## Claims that were not checked\n\n{}", headed(&["Claim", "Reason"], rows)));
        }
        let certified = Certified::of_all(self.runs).map(|certified| format!(" {certified}")).unwrap_or_default();
        parts.push(format!("`gathercheck suite` wrote this folder from {}.{certified}", counted(all.len(), "problem")));
        paragraphs(&parts)
    }

    /// The major ones in full, each with what its runs show, and the others by name.
    fn differences(&self, page: &str) -> Option<String> {
        let differing = self.layout.claims.iter().filter(|claim| claim.differs.is_some());
        let (major, minor): (Vec<&Claim>, Vec<&Claim>) = differing.partition(|claim| claim.is_major);
        let in_full = |claim: &&Claim| {
            let findings = by_finding(self.runs_of(claim)).into_iter();
            let shown = joined(findings.map(|(finding, runs)| format!("{}, {}", finding.told(), sizes(&runs))), "; ");
            format!("**{}** {} ({shown})", markdown(&claim.name), self.difference(claim).unwrap_or_default())
        };
        let named =
            |claim: &&Claim| markdown(&claim.name) + if self.bears_out(claim) { "" } else { " (**not as expected**)" };
        let also = if major.is_empty() { "In" } else { "In smaller ways:" };
        let rest = (!minor.is_empty()).then(|| format!("{also} {}.", joined(minor.iter().map(named), ", ")));
        let items: Vec<String> = major.iter().map(in_full).chain(rest).collect();
        let heading = markdown_link("Differs from the paper", page);
        (!items.is_empty()).then(|| format!("**{heading}**<br>{}", items.join("<br>")))
    }

    /// For each of these findings that some run has: how many do, and for which claims. They get
    /// lines and no nested list, whose hollow bullets would read as signs.
    fn point(&self, heading: &str, findings: &[(Finding, &str)]) -> Option<String> {
        let sentence = |&(finding, words): &(Finding, &str)| {
            let count = self.runs.iter().filter(|run| run.finding() == finding).count();
            let with_sizes = |claim: &Claim| {
                let runs = by_finding(self.runs_of(claim)).remove(&finding)?;
                Some(format!("{}&nbsp;({})", markdown(&claim.name).replace(". ", ".&nbsp;"), sizes(&runs)))
            };
            // A claim's name beside a restricted class would read as support for it.
            let claims =
                self.layout.claims.iter().filter(|claim| claim.differs.is_none() && finding != Finding::NoneInClass);
            let named = Some(joined(claims.filter_map(with_sizes), ", ")).filter(|names| !names.is_empty());
            let lead = if words.is_empty() { String::new() } else { format!("{words} in ") };
            let named = named.map(|names| format!(", among them {names}")).unwrap_or_default();
            (count > 0).then(|| format!("{}&nbsp;{lead}{}{named}.", finding.symbol(), counted(count, "problem")))
        };
        let sentences: Vec<String> = findings.iter().filter_map(sentence).collect();
        match &sentences[..] {
            [] => None,
            [only] => Some(format!("**{heading}.** {only}")),
            several => Some(format!("**{heading}**<br>{}", several.join("<br>"))),
        }
    }

    fn unchecked(&self, recorded: Option<&str>) -> Option<String> {
        let names =
            self.layout.unchecked.iter().map(|entry| markdown(entry.claim.split(':').next().unwrap_or_default()));
        let names = Some(joined(names, "; ")).filter(|names| !names.is_empty());
        let unchecked = names.map(|names| format!("**[Not checked](#claims-that-were-not-checked).** {names}."));
        let recorded = recorded.map(|page| {
            format!(
                "**{}.** {}.",
                markdown_link("Recorded, not repeated", page),
                counted(self.layout.recorded.len(), "long run")
            )
        });
        Some(joined(unchecked.into_iter().chain(recorded), " ")).filter(|text| !text.is_empty())
    }
}
