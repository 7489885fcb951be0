//! `replay`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, value_parser};

use super::arguments::{cores, parse_duration, parse_size, reclaim_file};
use super::monitor::Monitor;
use super::outputs::{FigureArguments, Parts, TraceFiles};
use super::terminal::print;
use crate::budget::{self, Budget, Options};
use crate::check::Status;
use crate::error::{Error, Place, Result};
use crate::files;
use crate::keyword::Keyword;
use crate::render::{self, TraceFormat};
use crate::saved::{Evidence, Replayed, replay_file};
use crate::text::{counted, printable};

/// The memory that it takes to choose which steps to show, for each step, and to tell one counterexample.
const BYTES_PER_STEP: usize = 96;
const BYTES_PER_COUNTEREXAMPLE: usize = 16 << 10;

#[derive(Args)]
pub(super) struct ReplayArguments {
    /// A saved trace, certificate or JSON report
    #[arg(value_name = "TRACE.json", required_unless_present = "trace")]
    pub file: Option<PathBuf>,
    /// Save the trace or strategy as .dot, .svg, .tex or .html, or the trace as .json
    #[arg(long, value_name = "OUT", num_args = 1..)]
    pub trace: Vec<PathBuf>,
    /// Which counterexample or case of a report or certificate to save, from 1
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    pub pick: u32,
    /// The most memory, such as 500MB or 8GiB [default: what is available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_memory: Option<u64>,
    /// The most time, such as 30s or 2h
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    pub timeout: Option<Duration>,
    #[command(flatten)]
    pub figure: FigureArguments,
}

pub(super) fn replay(mut arguments: ReplayArguments) -> Result<Status> {
    reclaim_file(&mut arguments.file, &mut arguments.trace, "json");
    let file = (arguments.file.as_deref())
        .ok_or_else(|| Error::new("there is no file to replay").fix("name it first: gathercheck replay TRACE.json"))?;
    if ["toml", "rhai"].contains(&&*files::extension(file)) {
        let error = Error::new("this is a problem or a script, and holds nothing to replay").at(&Place::file(file));
        return Err(error.fix("run `gathercheck check` on it, with --trace t.json to save what `replay` reads"));
    }
    let traces = TraceFiles::new(&arguments.trace, &arguments.figure, &[file])?;
    let mut options = Options {
        max_memory: arguments.max_memory,
        timeout: arguments.timeout,
        threads: Some(cores()),
        ..Options::default()
    };
    let _monitor = Monitor::watching(&mut options);
    let budget = Budget::new(&options).for_analysis();

    let told = replay_file(file, &budget).and_then(|replayed| {
        check_outputs(&arguments, &replayed)?;
        Ok((budget.for_last_look().enforce(|| tell(&replayed))?, replayed))
    });
    let (text, replayed) = match told {
        Ok(told) => told,
        Err(error) => return stopped(error, file, "has not been verified, and may or may not be valid"),
    };
    print(&text)?;
    if arguments.trace.is_empty() {
        return Ok(Status::Success);
    }
    let saved = budget.for_saving().enforce(|| save(&traces, &replayed, arguments.pick as usize - 1, &budget));
    saved.map(|()| Status::Success).or_else(|error| stopped(error, file, "is valid, but not every --trace was saved"))
}

/// Reports a limit, which is no fault of the file. Any other error is passed on.
fn stopped(error: Error, file: &Path, standing: &str) -> Result<Status> {
    let limit = error.limit().ok_or(error)?;
    let (word, file) = (console::style("inconclusive").yellow().bold(), file.display().to_string());
    print(&format!("{word}: {}\n  {} {standing}.\n", limit.summary(), printable(&file)))?;
    Ok(Status::Inconclusive)
}

fn check_outputs(arguments: &ReplayArguments, replayed: &Replayed) -> Result<()> {
    let index = arguments.pick as usize - 1;
    let (count, noun) = match &replayed.evidence {
        Evidence::Certificate(certificate) => certificate.parts(),
        Evidence::Counterexamples(all) => (all.len(), "counterexample"),
        Evidence::Proofs(_) if arguments.trace.is_empty() => return Ok(()),
        Evidence::Proofs(_) => {
            let error = Error::new("a certificate of `holds` has no execution to draw");
            return Err(error.at(&Place::Named("--trace".into())).fix("leave it out"));
        }
    };
    if index >= count {
        return Err(Error::new(format!("the file has only {}", counted(count, noun)))
            .at(&Place::Named("--pick".into()))
            .fix("pick a lower number"));
    }
    let has_strategies = replayed.problem.subject.is_every_algorithm();
    let is_json = |path: &&PathBuf| TraceFormat::of(path).is_ok_and(|format| format == TraceFormat::Json);
    if let Some(path) = arguments.trace.iter().find(|path| has_strategies && is_json(path)) {
        let error = Error::new("a strategy has no coordinates, so it is no trace and can only be drawn");
        return Err(error.at(&Place::file(path)).fix("end the name in .dot, .svg, .tex or .html"));
    }
    Ok(())
}

fn tell(replayed: &Replayed) -> Result<String> {
    if let Evidence::Counterexamples(all) = &replayed.evidence {
        let most_steps = all.iter().map(|found| found.trace.steps.len()).max().unwrap_or(0);
        budget::admit(BYTES_PER_STEP * most_steps + BYTES_PER_COUNTEREXAMPLE * all.len())?;
    }
    Ok(render::synthesis::replayed(replayed))
}

/// Saves the counterexample or the case with this index.
fn save(traces: &TraceFiles<'_>, replayed: &Replayed, index: usize, budget: &Budget) -> Result<()> {
    let problem = match &replayed.evidence {
        Evidence::Certificate(certificate) => {
            if let Some(strategy) = certificate.strategy(&replayed.problem, index, &traces.options) {
                let what = format!("the strategy of case {}", index + 1);
                let parts = Parts { count: strategy.states(), noun: "state", loop_from: 0 };
                return traces.save_each(&what, &parts, |format| Ok(strategy.render(format)));
            }
            certificate.problem_refuted_by(index, &replayed.problem)?
        }
        Evidence::Counterexamples(_) | Evidence::Proofs(_) => replayed.problem.clone(),
    };
    traces.save(&problem, replayed.evidence.counterexamples().get(index), budget)
}
