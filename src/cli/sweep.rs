//! `sweep`.

use std::path::{Path, PathBuf};

use super::arguments::SweepArguments;
use super::monitor::Monitor;
use super::terminal::{note, print};
use crate::budget::Options;
use crate::check::Status;
use crate::error::Result;
use crate::files;
use crate::problem::Key;
use crate::sweep::{Asked, MAX_ARRAY_TASKS, Shard, Sweep, job_script};
use crate::text::counted;

pub(super) fn sweep(arguments: &SweepArguments) -> Result<Status> {
    let SweepArguments { least_bound, worst_steps, worst_epochs, count, .. } = *arguments;
    let asked = Asked { least_bound, worst_steps, worst_epochs, count, no_reduction: arguments.limits.no_reduction };
    let name = arguments.problem.file.as_deref().and_then(Path::file_name).unwrap_or("gathercheck".as_ref());
    let folder = arguments.out.clone().unwrap_or_else(|| PathBuf::from(name).with_extension("sweep"));
    let settings = arguments.problem.settings()?;
    let sweep = Sweep::new(&settings, asked, &folder)?;
    if least_bound && settings.get(Key::Expect).is_some() {
        note("`expect` speaks of one bound, so --least-bound does not compare with it");
    }
    if let Some(tasks) = arguments.slurm {
        let tasks = (tasks as usize).min(sweep.cell_count());
        if tasks > MAX_ARRAY_TASKS {
            note(&format!(
                "Slurm takes {MAX_ARRAY_TASKS} tasks an array by default, so the cells are shared among that many"
            ));
        }
        return write_job(arguments, tasks.min(MAX_ARRAY_TASKS), &folder).map(|()| Status::Success);
    }
    let stale = sweep.stale_cells();
    if stale > 0 {
        note(&format!(
            "the problem, its script or the checker's answer to it has changed: {} saved in {} no longer count",
            counted(stale, "cell"),
            folder.display()
        ));
    }

    if !arguments.merge {
        let mut options = Options { worst_steps, worst_epochs, ..arguments.limits.options() };
        let (monitor, cells) = (Monitor::watching(&mut options), sweep.cell_count());
        let tally = sweep.run(arguments.shard.unwrap_or(Shard::WHOLE), &options, |number, label| {
            monitor.set_stage(&format!("cell {number} of {cells}, {label}"))
        })?;
        drop(monitor);
        note(&format!("computed {}, and found {} already saved", counted(tally.computed, "cell"), tally.reused));
        if tally.interrupted {
            note("interrupted; run the same command again to resume");
        }
        if arguments.shard.is_some() {
            return Ok(Status::of(!tally.interrupted, true));
        }
    }

    let merged = sweep.merge()?;
    print(&merged.table.to_text(&folder.join("").to_string_lossy()))?;
    sweep.reasons_for_gaps().iter().for_each(|reason| note(&format!("n/a: {reason}")));
    merged.missing.iter().for_each(|(number, label)| note(&format!("missing: cell {number}, {label}")));
    if merged.missing.is_empty() {
        sweep.save_table(&merged)?;
        note(&format!("saved table.csv, table.md and table.tex in {}", folder.display()));
    } else {
        note(&format!("{} missing, so no table was saved", counted(merged.missing.len(), "cell")));
    }
    Ok(merged.status)
}

fn write_job(arguments: &SweepArguments, tasks: usize, folder: &Path) -> Result<()> {
    let located = |what: &str, path: std::io::Result<PathBuf>| {
        path.map_err(|error| files::io_error(what, Path::new("."), &error))
    };
    let (program, directory) = (
        located("find this program", std::env::current_exe())?,
        located("find the current folder", std::env::current_dir())?,
    );
    let mut command = vec![program.to_string_lossy().into_owned(), "sweep".into()];
    command.extend(arguments.problem.file.iter().map(|file| Path::new(".").join(file).to_string_lossy().into_owned()));
    command.extend(arguments.problem.flags.iter().map(|(key, value)| format!("--{key}={value}")));
    let switches = [
        ("--least-bound", arguments.least_bound),
        ("--worst-steps", arguments.worst_steps),
        ("--worst-epochs", arguments.worst_epochs),
        ("--count", arguments.count),
    ];
    command.extend(switches.into_iter().filter(|(_, is_on)| *is_on).map(|(flag, _)| flag.into()));
    command.extend(arguments.limits.to_flags());
    command.push(format!("--out={}", folder.display()));

    let path = folder.join("job.sh");
    files::create_folder(folder)?;
    files::write(&path, &job_script(tasks, arguments.limits.threads.map_or(1, usize::from), &directory, &command)?)?;
    let path = shlex::try_quote(&crate::text::printable(&path.to_string_lossy())).unwrap_or_default().into_owned();
    print(&format!(
        "Wrote an array of {}. Submit it, and merge when it has finished:\n  sbatch {path}\n  sh {path} merge\n",
        counted(tasks, "task")
    ))
}
