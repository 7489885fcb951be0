//! `synthesize`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::arguments::{LimitArguments, ProblemArguments};
use super::monitor::Monitor;
use super::outputs::{note_unwritten, save, status_of_saving};
use super::terminal::{note, print};
use crate::answer::{SynthesisFile, time_left};
use crate::budget::Budget;
use crate::check::Status;
use crate::error::Result;
use crate::files;
use crate::problem::{Key, Problem};
use crate::render;
use crate::synthesis::{Synthesis, Wanted, synthesize_as_wanted};

#[derive(Args)]
pub(super) struct SynthesizeArguments {
    /// Also count the rendezvous tables that work
    #[arg(long)]
    pub count: bool,
    /// Count them, and list them too
    #[arg(long)]
    pub list: bool,
    /// Print the report as JSON, with the algorithm or the certificate
    #[arg(long)]
    pub json: bool,
    /// Save algorithm.toml, or certificate.json and any strategies as case-N.dot, in this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub problem: ProblemArguments,
    #[command(flatten)]
    pub limits: LimitArguments,
}

pub(super) fn synthesize(arguments: &SynthesizeArguments) -> Result<Status> {
    let started = Instant::now();
    let settings = arguments.problem.settings()?;
    if settings.get(Key::Class).or(settings.get(Key::Algorithm)).is_none() {
        return Err(settings.missing(Key::Class, "\"locations\""));
    }
    let problem = Problem::from_settings(&settings)?;
    if let Some(folder) = &arguments.out {
        files::create_folder(folder)?;
        for name in ["algorithm.toml", "certificate.json"] {
            files::ensure_writable(&folder.join(name), arguments.problem.file.as_deref().as_slice())?;
        }
    }
    let mut options = arguments.limits.options();
    let monitor = Monitor::watching(&mut options);
    let wanted = match arguments {
        SynthesizeArguments { list: true, .. } => Wanted::List,
        SynthesizeArguments { count: true, .. } => Wanted::Count,
        _ => Wanted::Outcome,
    };
    let budget = Budget::new(&time_left(&options, started));
    let synthesis = synthesize_as_wanted(&problem, &budget, wanted)?;
    drop(monitor);
    print(&if arguments.json { synthesis.to_json_within(&budget) } else { render::synthesis::report(&synthesis) })?;
    let Some(folder) = &arguments.out else {
        if let Some(file) = SynthesisFile::of(&synthesis).filter(|_| !arguments.json) {
            note(&format!("\npass --out DIR to save {}", file.name()));
        }
        return Ok(synthesis.status());
    };
    let least_status = status_of_saving(save_files(&synthesis, folder, &budget))?;
    Ok(synthesis.status().max(least_status))
}

fn save_files(synthesis: &Synthesis, folder: &Path, budget: &Budget) -> Result<()> {
    let Some(file) = SynthesisFile::of(synthesis) else { return Ok(()) };
    let path = folder.join(file.name());
    save(&path, &file.contents(budget).inspect_err(|error| note_unwritten(&path, error))?, "it")?;

    let SynthesisFile::Certificate(certificate, problem) = file else { return Ok(()) };
    let each_case = folder.join("case-N.dot");
    let pictures =
        certificate.strategies_as_dot_within(problem, budget).inspect_err(|error| note_unwritten(&each_case, error))?;
    for (picture, number) in pictures.iter().zip(1..) {
        files::write(&folder.join(format!("case-{number}.dot")), picture)?;
    }
    if !pictures.is_empty() {
        note(&format!("saved the strategy of each case as {}", each_case.display()));
    }
    Ok(())
}
