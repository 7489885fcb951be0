//! The files that a command is asked to save.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::terminal::note;
use crate::budget::Budget;
use crate::check::Status;
use crate::error::{Error, Place, Result};
use crate::evidence::trace::Counterexample;
use crate::files;
use crate::problem::Problem;
use crate::render::{self, FigureOptions, Rendering, StepChoice, TraceFormat};
use crate::text::counted;

/// TeX's largest dimension, in points.
const MAX_TEX_HEIGHT: f64 = 16_000.0;

const MAX_CHOSEN: usize = 500;

/// What `--steps` chooses among.
pub(super) struct Parts {
    pub count: usize,
    pub noun: &'static str,
    pub loop_from: usize,
}

/// The flags that shape what `--trace` draws.
#[derive(Args)]
pub(super) struct FigureArguments {
    /// Lay .svg and .tex out for this width, such as 84mm [default for .tex: 122mm]
    #[arg(long, value_name = "LENGTH", value_parser = render::length, requires = "trace", help_heading = "Figures")]
    width: Option<f64>,
    /// Abridge .svg and .tex to this height [default for .tex: 500pt]
    #[arg(long, value_name = "LENGTH", value_parser = render::length, requires = "trace", help_heading = "Figures")]
    height: Option<f64>,
    /// Panels in each row of .svg and .tex
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..), requires = "trace", help_heading = "Figures")]
    columns: Option<u16>,
    /// The steps to draw: all, loop, or a list such as 1,4..6
    #[arg(long, value_name = "STEPS", requires = "trace", help_heading = "Figures")]
    steps: Option<StepChoice>,
    /// Add the title, the setting and the closing sentence to .tex too
    #[arg(long, conflicts_with = "no_title", requires = "trace", help_heading = "Figures")]
    title: bool,
    /// Leave out the title, the setting and the closing sentence
    #[arg(long, requires = "trace", help_heading = "Figures")]
    no_title: bool,
    /// Leave out what is said of each step
    #[arg(long, requires = "trace", help_heading = "Figures")]
    no_captions: bool,
    /// Leave out the key to the symbols
    #[arg(long, requires = "trace", help_heading = "Figures")]
    no_key: bool,
}

impl FigureArguments {
    fn options(&self, formats: impl Iterator<Item = TraceFormat>) -> Result<FigureOptions> {
        let columns = self.columns.map(usize::from);
        let most = formats.filter_map(|format| render::most_columns(format, self.width)).min();
        if let Some(most) = most.filter(|&most| columns > Some(most)) {
            let error = Error::new(format!("this width has room for only {}", counted(most, "column")));
            return Err(error.at(&Place::Named("--columns".into())).fix("ask for fewer, or for a larger --width"));
        }
        Ok(FigureOptions {
            width: self.width,
            height: self.height,
            title: (self.title || self.no_title).then_some(self.title),
            columns,
            steps: self.steps.clone(),
            has_captions: !self.no_captions,
            has_key: !self.no_key,
        })
    }
}

/// Trace files whose formats and folders have been checked, before any long work.
pub(super) struct TraceFiles<'a> {
    files: Vec<(&'a Path, TraceFormat)>,
    pub options: FigureOptions,
}

impl<'a> TraceFiles<'a> {
    pub fn new(paths: &'a [PathBuf], figure: &FigureArguments, inputs: &[&Path]) -> Result<Self> {
        let checked = |path: &'a PathBuf| {
            Ok((
                path.as_path(),
                TraceFormat::of(path).and_then(|format| files::ensure_writable(path, inputs).map(|()| format))?,
            ))
        };
        let mut files: Vec<_> = paths.iter().map(checked).collect::<Result<_>>()?;
        // The exact trace comes first, so that a picture that cannot be drawn does not lose a long search.
        files.sort_by_key(|&(_, format)| format != TraceFormat::Json);
        Ok(Self { options: figure.options(files.iter().map(|&(_, format)| format))?, files })
    }

    pub fn save(&self, problem: &Problem, counterexample: Option<&Counterexample>, budget: &Budget) -> Result<()> {
        let Some(found) = counterexample else {
            for (path, _) in &self.files {
                note(&format!("there is no counterexample, so {} was not written", path.display()));
            }
            return Ok(());
        };
        let what = match found.failure {
            Some(_) => "the way to the failure".into(),
            None => format!("the counterexample to {}", found.property),
        };
        let parts = Parts { count: found.trace.steps.len(), noun: "step", loop_from: found.bad_from() };
        self.save_each(&what, &parts, |format| format.render_within(problem, found, &self.options, budget))
    }

    fn check_choice(&self, what: &str, &Parts { count, noun, loop_from }: &Parts) -> Result<()> {
        let Some(choice) = &self.options.steps else { return Ok(()) };
        let refuse = |cause: String, fix: &str| Err(Error::new(cause).at(&Place::Named("--steps".into())).fix(fix));
        if choice.last() > Some(count) {
            return refuse(format!("{what} has only {}", counted(count, noun)), "choose among those");
        }
        match (0..count).filter(|&index| choice.includes(index, loop_from)).count() {
            ..=MAX_CHOSEN => Ok(()),
            chosen => refuse(
                format!("{} are too many to draw", counted(chosen, noun)),
                &format!("choose at most {MAX_CHOSEN}"),
            ),
        }
    }

    /// A file that a limit keeps from being written does not hold up the others. Its error comes at the end.
    pub fn save_each(
        &self,
        what: &str,
        parts: &Parts,
        render: impl Fn(TraceFormat) -> Result<Rendering>,
    ) -> Result<()> {
        let mut outcome = Ok(());
        for &(path, format) in &self.files {
            if format != TraceFormat::Json {
                self.check_choice(what, parts)?;
            }
            let Rendering { text, excess_height } = match render(format) {
                Ok(rendering) => rendering,
                Err(error) => {
                    note_unwritten(path, &error);
                    outcome = Err(error);
                    continue;
                }
            };
            if format == TraceFormat::Tikz && excess_height > Some(MAX_TEX_HEIGHT) {
                let error = Error::new("the figure would be higher than TeX can measure");
                return Err(error.at(&Place::file(path)).fix("choose fewer --steps"));
            }
            save(path, &text, what)?;
            if let Some(height) = excess_height {
                note(&format!("it is {height:.0}pt high; fewer --steps or more --columns make it shorter"));
            }
        }
        outcome
    }
}

pub(super) fn save(path: &Path, contents: &str, what: &str) -> Result<()> {
    files::write(path, contents)?;
    note(&format!("saved {what} as {}", path.display()));
    Ok(())
}

/// Says that a limit kept this file from being written.
pub(super) fn note_unwritten(path: &Path, error: &Error) {
    note(&format!("{} was not written: {}{}", path.display(), error.cause(), mention_of_older(path)));
}

/// Keeps a file from an earlier run from being taken for the one that was not written.
pub(super) fn mention_of_older(path: &Path) -> &'static str {
    if path.exists() { "; the file there is an older one" } else { "" }
}

/// A file that a limit kept from being written has had its note. The result stands, but the run is no success.
pub(super) fn status_of_saving(saved: Result<()>) -> Result<Status> {
    match saved {
        Err(error) if error.limit().is_some() => Ok(Status::Inconclusive),
        saved => saved.map(|()| Status::Success),
    }
}
