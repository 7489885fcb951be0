//! The pages of a suite's results, and the files that they link to. A file is written only by
//! linking to it. Unless a limit is reached, nothing depends on the time, the machine or where the suite is.

mod claims;
mod groups;
mod main_claims;
mod overview;
mod plots;
mod summary;
mod tables;

use std::collections::{BTreeMap, BTreeSet};

use super::Run;
use super::finding::Finding;
use super::layout::{Layout, slug};
use super::run::Refutation;
use crate::answer::{Answer, Artifact, SynthesisFile};
use crate::budget::Budget;
use crate::check::Status;
use crate::render::TraceFormat;
use crate::render::escape::markdown;
use crate::render::table::{markdown_link, markdown_rows};
use crate::text::joined;

const README: &str = "README.md";

pub(super) struct Pages {
    pub artifacts: Vec<Artifact>,
    /// The paths of the evidence that was too large to write within its problem's limits.
    pub unsaved: BTreeSet<String>,
}

impl Pages {
    pub fn of(layout: &Layout, runs: &[Run]) -> Self {
        let mut site = Site { layout, runs, files: BTreeMap::new(), unsaved: BTreeSet::new(), contents: Vec::new() };
        let claims = site.claims_page();
        layout.tables.iter().for_each(|table| site.table_page(table));
        layout.plots.iter().for_each(|plot| site.plot_page(plot));
        let loose_problems = site.group_pages();
        site.recorded_page();
        let readme = site.readme(claims.as_deref(), &loose_problems);
        site.files.insert(README.into(), readme);
        let artifacts = site.files.into_iter().map(|(path, contents)| Artifact { path, contents }).collect();
        Self { artifacts, unsaved: site.unsaved }
    }
}

struct Site<'a> {
    layout: &'a Layout,
    runs: &'a [Run],
    files: BTreeMap<String, String>,
    unsaved: BTreeSet<String>,
    /// The README's row for each page.
    contents: Vec<Vec<String>>,
}

impl Site<'_> {
    fn link(&mut self, text: &str, Artifact { path, contents }: Artifact) -> String {
        let link = markdown_link(text, &path);
        self.files.insert(path, contents);
        link
    }

    /// A path that no other file has.
    fn free_path(&self, name: &str, extension: &str) -> String {
        let numbered = (2..).map(|number| format!("{name}-{number}.{extension}"));
        let mut paths = [format!("{name}.{extension}")].into_iter().chain(numbered);
        paths
            .find(|path| {
                !self.files.contains_key(path) && !self.runs.iter().any(|run| *path == format!("{}.toml", run.stem))
            })
            .unwrap_or_default()
    }

    /// Adds a page about these runs, with a key to its signs, and returns its path.
    fn page(&mut self, name: &str, title: &str, body: &[String], runs: &[&Run]) -> String {
        let path = self.free_path(&slug(name), "md");
        let title = if title.is_empty() { name } else { title };
        let opening = format!("# {}\n\n{}\n", markdown(title), markdown_link("Back to the summary", README));
        self.files.insert(path.clone(), paragraphs([opening].iter().chain(body).chain(&[key(runs)])));
        self.contents.push(vec![markdown_link(title, &path), tally(runs)]);
        path
    }

    fn problem_link(&mut self, text: &str, run: &Run) -> String {
        self.link(text, Artifact { path: format!("{}.toml", run.stem), contents: run.answer.problem().to_toml() })
    }

    fn trace_link(&mut self, text: &str, run: &Run, refutation: &Refutation<'_>, format: TraceFormat) -> String {
        let Refutation { problem, counterexample, is_off_the_grid } = refutation;
        let stem = if *is_off_the_grid { format!("{}.plane", run.stem) } else { run.stem.clone() };
        self.link_within_limits(text, run, Artifact::path_of_trace(&stem, format, counterexample), |budget| {
            Artifact::of_trace(&stem, format, problem, counterexample, budget).map(|artifact| artifact.contents)
        })
    }

    /// Evidence is written once, however many pages link to it, and on the clock of its own problem.
    fn link_within_limits(
        &mut self,
        text: &str,
        run: &Run,
        path: String,
        write: impl FnOnce(&Budget) -> Option<String>,
    ) -> String {
        if !self.files.contains_key(&path) && !self.unsaved.contains(&path) {
            match run.allowance.spend(write) {
                Some(contents) => _ = self.files.insert(path.clone(), contents),
                None => _ = self.unsaved.insert(path.clone()),
            }
        }
        if self.unsaved.contains(&path) {
            format!("{} (too large to save)", markdown(text))
        } else {
            markdown_link(text, &path)
        }
    }

    /// The run's result, linked to its picture, certificate or algorithm if it has one.
    fn evidence_link(&mut self, text: &str, run: &Run) -> String {
        let link = match &run.answer {
            Answer::Check(_) => run.refutation().map(|found| self.trace_link(text, run, &found, TraceFormat::Svg)),
            Answer::Synthesis(synthesis) => SynthesisFile::of(synthesis).map(|file| {
                let path = format!("{}.{}", run.stem, file.name());
                self.link_within_limits(text, run, path, |budget| file.contents(budget).ok())
            }),
        };
        link.unwrap_or_else(|| markdown(text))
    }
}

fn paragraphs<'a>(all: impl IntoIterator<Item = &'a String>) -> String {
    joined(all.into_iter().map(|text| text.trim()).filter(|text| !text.is_empty()), "\n\n") + "\n"
}

fn headed(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    markdown_rows(&std::iter::once(header.iter().map(|&name| name.into()).collect()).chain(rows).collect::<Vec<_>>())
}

fn by_finding<'a>(runs: impl IntoIterator<Item = &'a Run>) -> BTreeMap<Finding, Vec<&'a Run>> {
    let mut groups: BTreeMap<Finding, Vec<&Run>> = BTreeMap::new();
    runs.into_iter().for_each(|run| groups.entry(run.finding()).or_default().push(run));
    groups
}

/// Such as `⛔ 12  ○ 3`.
fn tally(runs: &[&Run]) -> String {
    let counts = by_finding(runs.iter().copied())
        .into_iter()
        .map(|(finding, runs)| format!("{}&nbsp;{}", finding.symbol(), runs.len()));
    let surprises = runs.iter().filter(|run| run.status != Status::Success).count();
    joined(counts.chain((surprises > 0).then(|| format!("**{surprises} not as expected**"))), " &ensp;")
}

/// Explains and counts the signs that these runs have.
fn key(runs: &[&Run]) -> String {
    let row = |(finding, runs): (Finding, Vec<&Run>)| {
        vec![finding.symbol().into(), finding.words().into(), runs.len().to_string(), finding.meaning().into()]
    };
    let rows: Vec<Vec<String>> = by_finding(runs.iter().copied()).into_iter().map(row).collect();
    if rows.is_empty() {
        String::new()
    } else {
        format!("## Signs\n\n{}", headed(&["", "Result", "Problems", "What it shows"], rows))
    }
}

/// The numbers of robots in these runs, such as `n=2, 4–6`.
fn sizes(runs: &[&Run]) -> String {
    let sizes = Vec::from_iter(BTreeSet::from_iter(runs.iter().map(|run| run.answer.problem().model.robots)));
    format!("n={}", crate::render::in_runs(&sizes).replace(' ', ""))
}

fn surprise(run: &Run) -> &'static str {
    if run.status == Status::Success { "" } else { "<br>**not as expected**" }
}
