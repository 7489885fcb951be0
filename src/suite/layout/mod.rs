//! The optional `suite.layout`: prose, tables and plots of problems, the claims that they bear on,
//! recorded results, and the claims that are not checked.

mod claims;
mod plots;
mod tables;

use std::path::Path;

pub(super) use claims::Claim;
pub(super) use plots::PlotLayout;
pub(super) use tables::{CellLayout, TableLayout};

use super::{Job, Question, stem_of};
use crate::answer::in_file_name;
use crate::error::Result;
use crate::files::{self, MAX_INPUT_BYTES};
use crate::problem::{Problem, Source, Value};
use crate::text::joined;

const FILE: &str = "suite.layout";
const EXAMPLE: &str = "the tables of properties/suite.layout";

#[derive(Default)]
pub(super) struct Layout {
    pub title: Option<String>,
    /// Markdown, like every note.
    pub introduction: String,
    /// How to read the overview.
    pub caption: String,
    /// What the words of the claims mean.
    pub terms: String,
    pub tables: Vec<TableLayout>,
    pub plots: Vec<PlotLayout>,
    pub groups: Vec<Group>,
    pub claims: Vec<Claim>,
    pub recorded: Vec<Recorded>,
    pub unchecked: Vec<Unchecked>,
}

/// The heading of the page for a folder's problems.
pub(super) struct Group {
    pub folder: String,
    pub title: String,
    pub note: String,
}

/// A run that is too long to repeat. Its result is what its problem expects.
pub(super) struct Recorded {
    pub name: String,
    pub problem: Problem,
    pub note: String,
}

pub(super) struct Unchecked {
    pub claim: String,
    pub reason: String,
}

fn text(value: Option<&Value>) -> Result<String> {
    Ok(value.map(Value::text).transpose()?.unwrap_or_default().trim().into())
}

fn is_set(value: Option<&Value>) -> Result<bool> {
    match (value, text(value)?.as_str()) {
        (None, _) | (_, "false") => Ok(false),
        (_, "true") => Ok(true),
        (Some(value), _) => Err(value.error("expected true or false", "write one of them, without quotes")),
    }
}

fn items(value: Option<&Value>) -> &[Value] {
    value.map(Value::items).unwrap_or_default()
}

fn required<'a>(table: &Value, value: Option<&'a Value>, name: &str, example: &str) -> Result<&'a Value> {
    value.ok_or_else(|| table.error(format!("`{name}` is missing"), format!("add it, like {name} = {example}")))
}

pub(super) fn slug(text: &str) -> String {
    let text = text.to_lowercase();
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    in_file_name(&joined(words, "-"))
}

/// Returns its index.
fn add_job(jobs: &mut Vec<Job>, job: Job, origin: &Value) -> Result<usize> {
    if jobs.iter().any(|other| other.stem == job.stem) {
        let cause = format!("two problems would be saved as {}", job.stem);
        return Err(origin.error(cause, "give the rows, or the tables, different labels"));
    }
    jobs.push(job);
    Ok(jobs.len() - 1)
}

impl Layout {
    /// Adds a job for each cell, and takes away those whose results are recorded.
    pub fn read(folder: &Path, jobs: &mut Vec<Job>) -> Result<Self> {
        let path = folder.join(FILE);
        if !path.exists() {
            return Ok(Self::default());
        }
        let source =
            Source::of_text(&path.display().to_string(), files::read_text(&path, MAX_INPUT_BYTES)?, Some(folder));
        let document = Value::from_toml_document(&source)?;
        let keys =
            ["title", "introduction", "caption", "terms", "table", "plot", "group", "claim", "recorded", "unchecked"];
        let [title, introduction, caption, terms, tables, plots, groups, claims, recorded, unchecked] =
            document.named(keys, EXAMPLE)?;
        let read_unchecked = |value: &Value| {
            let [claim, reason] = value.named(["claim", "reason"], EXAMPLE)?;
            Ok(Unchecked { claim: text(claim)?, reason: text(reason)? })
        };
        Ok(Self {
            title: Some(text(title)?).filter(|title| !title.is_empty()),
            introduction: text(introduction)?,
            caption: text(caption)?,
            terms: text(terms)?,
            recorded: items(recorded).iter().map(|entry| read_recorded(entry, folder, jobs)).collect::<Result<_>>()?,
            groups: items(groups).iter().map(|group| read_group(group, jobs)).collect::<Result<_>>()?,
            tables: items(tables).iter().map(|table| tables::read(table, jobs)).collect::<Result<_>>()?,
            plots: items(plots).iter().map(|plot| plots::read(plot, jobs)).collect::<Result<_>>()?,
            claims: items(claims).iter().map(|claim| claims::read(claim, jobs)).collect::<Result<_>>()?,
            unchecked: items(unchecked).iter().map(read_unchecked).collect::<Result<_>>()?,
        })
    }
}

fn read_group(group: &Value, jobs: &[Job]) -> Result<Group> {
    let [folder, title, note] = group.named(["folder", "title", "note"], EXAMPLE)?;
    let folder = required(group, folder, "folder", "\"crash\"")?;
    let name = text(Some(folder))?;
    if !jobs.iter().any(|job| job.stem.rsplit_once('/').is_some_and(|(parent, _)| parent == name)) {
        return Err(folder.error(format!("`{name}` is no folder of problems in the suite"), "correct the name"));
    }
    Ok(Group { title: text(title.or(Some(folder)))?, note: text(note)?, folder: name })
}

fn read_recorded(entry: &Value, folder: &Path, jobs: &mut Vec<Job>) -> Result<Recorded> {
    let [file, note] = entry.named(["problem", "note"], EXAMPLE)?;
    let file = required(entry, file, "problem", "\"../frontier/long-run.toml\"")?;
    let path = Path::new(file.text()?);
    let problem = file.locate(Problem::from_file(folder.join(path)))?;
    if problem.expectation(|_| true).as_object().is_none_or(|expected| expected.is_empty()) {
        return Err(file.error("this problem records no result", "give it an `expect` with what the run found"));
    }
    jobs.retain(|job| !matches!(job.question, Question::File) || job.stem != stem_of(path));
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
    Ok(Recorded { name, problem, note: text(note)? })
}
