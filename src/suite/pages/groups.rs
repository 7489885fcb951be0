//! A page for each folder of problem files, and one for the recorded results.

use std::collections::{BTreeMap, BTreeSet};

use super::{Site, headed, paragraphs, surprise};
use crate::answer::{Answer, Artifact};
use crate::check::Report;
use crate::keyword::Keyword;
use crate::problem::Problem;
use crate::render::escape::markdown;
use crate::render::table::{Ground, Standing, caveats_of_holds};
use crate::render::{self, FigureOptions, TraceFormat};
use crate::suite::Run;
use crate::suite::run::Refutation;
use crate::synthesis::Synthesis;
use crate::text::{counted, joined};

/// What a problem is about decides its section, so that no restricted class stands among theorems.
fn section(problem: &Problem) -> (u8, &'static str) {
    match problem.subject.class() {
        _ if problem.subject.is_every_algorithm() => (0, "Every algorithm, in the whole plane, if frames can change"),
        None => (1, "Single algorithms"),
        Some(_) => (2, "Restricted classes, which say nothing of other algorithms"),
    }
}

fn about(problem: &Problem) -> String {
    let setting = format!("<sub>{}</sub>", markdown(&render::setting(problem)));
    joined(problem.description.iter().map(|text| markdown(text)).chain([setting]), "<br>")
}

impl Site<'_> {
    /// Returns the list of the problems that are in no folder.
    pub(super) fn group_pages(&mut self) -> String {
        let mut folders: BTreeMap<&str, Vec<&Run>> = BTreeMap::new();
        for run in self.runs.iter().filter(|run| !run.is_cell) {
            folders.entry(run.stem.rsplit_once('/').map_or("", |(folder, _)| folder)).or_default().push(run);
        }
        let loose = folders.remove("").unwrap_or_default();
        for (folder, runs) in folders {
            let group = self.layout.groups.iter().find(|group| group.folder == folder);
            let body = [group.map(|group| group.note.clone()).unwrap_or_default(), self.list(&runs)];
            self.page(&format!("group {folder}"), group.map_or(folder, |group| &group.title), &body, &runs);
        }
        self.list(&loose)
    }

    fn list(&mut self, runs: &[&Run]) -> String {
        let mut sections: BTreeMap<(u8, &str), Vec<Vec<String>>> = BTreeMap::new();
        for run in runs {
            let details = match &run.answer {
                Answer::Check(report) => self.verdicts(run, report),
                Answer::Synthesis(synthesis) => self.outcome(run, synthesis),
            };
            let name = self.problem_link(run.stem.rsplit('/').next().unwrap_or_default(), run);
            let result = format!("**{}**<br>{}{}", run.finding().told(), details.join("<br>"), surprise(run));
            sections.entry(section(run.answer.problem())).or_default().push(vec![
                name,
                about(run.answer.problem()),
                result,
            ]);
        }
        let table = |((_, title), rows)| {
            format!("## {title}\n\n{}", headed(&["Problem", "Claim and instance", "Result"], rows))
        };
        paragraphs(&sections.into_iter().map(table).collect::<Vec<_>>())
    }

    fn outcome(&mut self, run: &Run, synthesis: &Synthesis) -> Vec<String> {
        let (certificate, options) = (synthesis.certificate.as_ref(), FigureOptions::default());
        let size = certificate.map(|proof| counted(proof.parts().0, proof.parts().1));
        let strategies = (0..).map_while(|index| certificate?.strategy(&synthesis.problem, index, &options));
        let pictures = strategies.zip(1..).map(|(strategy, number)| {
            let mut link = |text: &str, format| {
                let path = format!("{}.case-{number}.{format}", run.stem);
                self.link(text, Artifact { path, contents: strategy.render(format).text })
            };
            format!("{} {}", link(&format!("case {number}"), TraceFormat::Svg), link("dot", TraceFormat::Dot))
        });
        let pictures = Some(joined(pictures, ", ")).filter(|links| !links.is_empty());
        let rules = render::synthesis::surviving_rules(synthesis).into_iter().map(|rule| markdown(&rule));
        let details = size.into_iter().chain(pictures).chain(rules).chain(run.count());
        [self.evidence_link(&run.result, run)]
            .into_iter()
            .chain(details.map(|detail| format!("<sub>{detail}</sub>")))
            .collect()
    }

    fn verdicts(&mut self, run: &Run, report: &Report) -> Vec<String> {
        let mut lines = Vec::new();
        for result in &report.results {
            let label = run.standing_of(result).label(result.verdict.word());
            let verdict = match Refutation::of(&report.problem, result) {
                Some(found) => {
                    let files =
                        [(label.as_str(), TraceFormat::Svg), ("json", TraceFormat::Json), ("dot", TraceFormat::Dot)];
                    let [picture, json, dot] = files.map(|(text, format)| self.trace_link(text, run, &found, format));
                    format!("{picture} <sub>{json} {dot}</sub>")
                }
                None => markdown(&label),
            };
            lines.push(format!("{}:&nbsp;{verdict}", markdown(&result.property.label())));
            let families = result.account.iter().filter(|_| result.limit.is_some());
            lines.extend(families.map(|sentence| format!("<sub>{}</sub>", markdown(sentence))));
        }
        lines.extend(run.worst_cases());
        let shown = report.results.iter().flat_map(|result| result.caveats.iter().chain(caveats_of_holds(result)));
        lines.extend(BTreeSet::from_iter(shown.map(|caveat| format!("<sub>{}</sub>", markdown(&caveat.text)))));
        lines
    }

    pub(super) fn recorded_page(&mut self) {
        let mut rows = Vec::new();
        for entry in &self.layout.recorded {
            let (problem, path) = (&entry.problem, self.free_path(&format!("recorded/{}", entry.name), "toml"));
            let expected = problem.expectation(|_| true);
            let results = expected.as_object().into_iter().flatten().map(|(name, value)| {
                let value = value.as_str().map_or_else(|| value.to_string(), String::from);
                let standing = Standing::of_word(&value, Ground::of(problem), problem.class_asked_about());
                markdown(&format!("{name}: {}", standing.label(&value)))
            });
            let result = format!("*recorded*<br>{}", joined(results, "<br>"));
            let name = self.link(&entry.name, Artifact { path, contents: problem.to_toml() });
            rows.push(vec![name, about(problem), result, entry.note.replace('\n', " ")]);
        }
        if rows.is_empty() {
            return;
        }
        let warning = "**The suite did not repeat these runs,** which its layout marks as slow. No count in the summary \
                       includes them. Each result is the `expect` of its problem file, so running that file tests it.";
        let table = headed(&["Problem", "Instance", "Result", "Note"], rows);
        self.page("recorded", "Recorded results of long runs", &[warning.into(), table], &[]);
        if let Some(entry) = self.contents.last_mut() {
            entry[1] = format!("{} recorded, not repeated", self.layout.recorded.len());
        }
    }
}
