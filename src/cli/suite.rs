//! `suite`.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::arguments::SuiteArguments;
use super::monitor::Monitor;
use super::terminal::{note, print};
use crate::check::Status;
use crate::error::Result;
use crate::render::table::{Gloss, aligned, legend};
use crate::suite::{Certified, Run, Suite};
use crate::text::{counted, joined, printable};

pub(super) fn suite(arguments: &SuiteArguments) -> Result<Status> {
    let mut options = arguments.limits.options();
    let (monitor, done) = (Monitor::watching(&mut options), AtomicUsize::new(0));
    let suite = Suite::run(&arguments.folder, &options, arguments.certify, |all| {
        monitor.set_stage(&format!("{} of {all}", done.fetch_add(1, Ordering::Relaxed) + 1))
    })?;
    drop(monitor);

    let is_notable = |run: &&Run| !run.is_cell || run.status != Status::Success || run.has_reservation();
    let shown: Vec<&Run> = suite.runs.iter().filter(is_notable).collect();
    print(&aligned(&shown.iter().map(|run| row(run)).collect::<Vec<_>>()))?;
    let glosses: BTreeSet<Gloss> =
        shown.iter().flat_map(|run| run.results()).flat_map(|told| told.standing.glosses()).collect();
    print(&legend(glosses.into_iter().map(Gloss::sentence)))?;
    let with = |status| suite.runs.iter().filter(|run| run.status == status).count();
    let cells = Some(suite.runs.iter().filter(|run| run.is_cell).count())
        .filter(|&cells| cells > 0)
        .map(|cells| format!(", {cells} of them table cells"));
    let (problems, cells) = (counted(suite.runs.len() + suite.skipped, "problem"), cells.unwrap_or_default());
    print(&format!(
        "\n{problems}{cells}: {} as expected, {} not, {} inconclusive\n",
        with(Status::Success),
        with(Status::Failure),
        with(Status::Inconclusive) + suite.skipped
    ))?;
    if let Some(certified) = Certified::of_all(&suite.runs) {
        print(&format!("{certified}\n"))?;
    }
    match &arguments.out {
        Some(folder) if options.interrupt.load(Ordering::Relaxed) => {
            note(&format!("interrupted, so {} was left as it was", folder.display()))
        }
        Some(folder) => {
            for path in suite.save(folder)? {
                note(&format!("{} was not written: it is too large for its problem's limits", printable(&path)));
            }
            note(&format!("saved the results; start at {}", folder.join("README.md").display()));
        }
        None => {}
    }
    Ok(suite.status())
}

fn row(run: &Run) -> Vec<String> {
    let status = match run.status {
        Status::Success => console::style("ok").green(),
        Status::Inconclusive => console::style("OPEN").yellow(),
        Status::Failure => console::style("MISMATCH").red(),
    };
    vec![status.to_string(), printable(&run.stem), printable(&joined(run.results(), "; "))]
}
