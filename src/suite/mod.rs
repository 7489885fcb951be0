//! Runs a folder of problems, and writes their results as a folder that can be committed.

mod certified;
mod finding;
mod layout;
mod output;
mod pages;
mod parallel;
mod pool;
mod run;
mod statement;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::Ordering;

use crate::budget::Options;
use crate::check::Status;
use crate::error::{Error, Place, Result};
use crate::files;
use crate::model::Measure;
use crate::problem::Problem;
use crate::text::joined;
pub(crate) use certified::Certified;
use layout::Layout;
use pages::Pages;
pub(crate) use run::Run;

/// One problem of a suite.
struct Job {
    /// Its path without the extension, in the suite and in the results.
    stem: String,
    problem: Problem,
    question: Question,
}

enum Question {
    /// A problem file, with its own `expect`.
    File,
    /// A cell of a table, and what its result must read.
    Cell { least_bound: bool, max_states: Option<u64>, expected: String },
    /// A value of a plot.
    Worst(Measure),
}

pub(crate) struct Suite {
    layout: Layout,
    pub runs: Vec<Run>,
    /// The problems that an interruption kept from starting.
    pub skipped: usize,
}

impl Suite {
    /// Reads everything before it runs anything. `on_run` gets the number of problems in all.
    pub fn run(folder: &Path, options: &Options, certifies: bool, on_run: impl Fn(usize) + Sync) -> Result<Self> {
        let mut jobs = problem_files(folder)?;
        let layout = Layout::read(folder, &mut jobs)?;
        if jobs.is_empty() {
            return Err(Error::new("there is no .toml problem file in this folder")
                .at(&Place::file(folder))
                .fix("name a folder of problems"));
        }
        let runs = parallel::side_by_side(&jobs, options, |job, options| {
            if options.interrupt.load(Ordering::Relaxed) {
                return Ok(None);
            }
            let certified = |mut run: Run| if certifies { run.certify().map(|()| run) } else { Ok(run) };
            let run = Run::of(job, options)
                .and_then(certified)
                .map_err(|error| error.note(format!("in the problem {}", job.stem)));
            on_run(jobs.len());
            run.map(Some)
        })?;
        let mut runs: Vec<Run> = runs.into_iter().flatten().collect();
        pool::share_counterexamples(&mut runs, options);
        Ok(Self { layout, skipped: jobs.len() - runs.len(), runs })
    }

    pub fn status(&self) -> Status {
        let lacks_certificates = Certified::of_all(&self.runs).is_some_and(|certified| certified.left_out > 0);
        self.runs
            .iter()
            .map(|run| run.status)
            .fold(Status::of(self.skipped == 0 && !lacks_certificates, true), Status::max)
    }

    /// The pages need every run, so this is not for a suite that was interrupted.
    /// Returns the paths of the files that were too large to save within their problems' limits.
    pub fn save(&self, folder: &Path) -> Result<BTreeSet<String>> {
        let Pages { artifacts, unsaved } = Pages::of(&self.layout, &self.runs);
        output::save(folder, &artifacts).map(|()| unsaved)
    }
}

/// A path inside the suite, without its extension.
fn stem_of(relative: &Path) -> String {
    let path = relative.with_extension("");
    joined(path.iter().filter(|&part| part != ".").map(|part| part.to_string_lossy()), "/")
}

/// Every `.toml` file, in order of path. Hidden folders and earlier results are passed over.
fn problem_files(folder: &Path) -> Result<Vec<Job>> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        entry.depth() == 0
            || !(entry.file_name().to_string_lossy().starts_with('.') || output::is_results(entry.path()))
    };
    let mut jobs = Vec::new();
    std::fs::read_dir(folder).map_err(|error| files::io_error("read the folder", folder, &error))?;
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        let path = entry.map_err(|error| files::io_error("read the folder", folder, &error.into()))?.into_path();
        if path.is_file() && files::extension(&path) == "toml" {
            let stem = stem_of(path.strip_prefix(folder).unwrap_or(&path));
            jobs.push(Job { stem, problem: Problem::from_file(&path)?, question: Question::File });
        }
    }
    Ok(jobs)
}
