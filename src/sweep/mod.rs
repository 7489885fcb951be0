//! Sweeps: a problem whose keys have several values becomes a table of results.

mod cell;
mod entry;
mod merge;
mod plan;
mod slurm;

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use crate::budget::Options;
use crate::check::Status;
use crate::error::{Error, Result};
use crate::files;
use crate::problem::Settings;
use crate::render::table::Table;
use cell::SavedCell;
use merge::Line;
use plan::{Plan, Row};
pub(crate) use slurm::{MAX_ARRAY_TASKS, job_script};

const CELLS_FOLDER: &str = "cells";

/// What a sweep asks of each cell, besides its problem.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub(crate) struct Asked {
    pub least_bound: bool,
    pub worst_steps: bool,
    /// Left out when false, so that cells keep the names that they had before it existed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub worst_epochs: bool,
    pub count: bool,
    pub no_reduction: bool,
}

/// Every `of`-th cell, from the `number`-th.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    number: usize,
    of: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, of: 1 };
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers =
            text.split_once('/').and_then(|(number, of)| number.trim().parse().ok().zip(of.trim().parse().ok()));
        let shard = numbers.filter(|&(number, of)| (1..=of).contains(&number)).map(|(number, of)| Self { number, of });
        shard.ok_or_else(|| "write I/N with I from 1 to N, such as 2/8".into())
    }
}

pub(crate) struct Sweep {
    plan: Plan,
    asked: Asked,
    folder: PathBuf,
}

/// What one run did.
#[derive(Default)]
pub(crate) struct Tally {
    pub computed: usize,
    pub reused: usize,
    pub interrupted: bool,
}

/// A sweep's saved cells, put together.
pub(crate) struct Merged {
    /// For readers.
    pub table: Table,
    /// For programs.
    records: Table,
    pub status: Status,
    /// The cells without a result, by number from 1 and by values.
    pub missing: Vec<(usize, String)>,
}

impl Sweep {
    pub fn new(settings: &Settings, asked: Asked, folder: &Path) -> Result<Self> {
        Ok(Self { plan: Plan::new(settings, asked)?, asked, folder: folder.into() })
    }

    fn cells(&self) -> impl Iterator<Item = (&Row, &str)> {
        self.plan.rows.iter().filter_map(|row| Some((row, row.planned.as_ref().ok()?.id.as_str())))
    }

    pub fn cell_count(&self) -> usize {
        self.cells().count()
    }

    /// Saved cells that belong to no cell of this sweep: their problem or script was different.
    pub fn stale_cells(&self) -> usize {
        let ids: fxhash::FxHashSet<&str> = self.cells().map(|(_, id)| id).collect();
        let files = std::fs::read_dir(self.folder.join(CELLS_FOLDER)).into_iter().flatten().flatten();
        let is_stale = |name: &str| name.strip_suffix(cell::SUFFIX).is_some_and(|id| !ids.contains(id));
        files.filter(|file| is_stale(&file.file_name().to_string_lossy())).count()
    }

    /// Computes the shard's cells that are not saved yet, and saves each as it finishes.
    pub fn run(&self, shard: Shard, options: &Options, on_cell: impl Fn(usize, &str)) -> Result<Tally> {
        files::create_folder(&self.folder.join(CELLS_FOLDER))?;
        let options = &Options { looks_at_plane: self.plan.looks_at_plane(), ..options.clone() };
        let mut tally = Tally::default();
        for (index, (row, id)) in self.cells().enumerate().skip(shard.number - 1).step_by(shard.of) {
            if options.interrupt.load(Ordering::Relaxed) {
                tally.interrupted = true;
                break;
            }
            if SavedCell::load(&self.folder, id)?.is_some_and(|saved| saved.is_final_under(options)) {
                tally.reused += 1;
                continue;
            }
            let label = self.plan.label(row);
            on_cell(index + 1, &label);
            let problem = self.plan.problem(row)?;
            if plan::identify(&problem, self.asked) != id {
                return Err(Error::new("the script changed while the sweep was running").fix("run the sweep again"));
            }
            let in_the_cell = |error: Error| {
                let way =
                    error.is_of_script().then_some("; `check` with these keys shows an execution that leads there");
                error.note(format!("in the cell {label}{}", way.unwrap_or_default()))
            };
            if !cell::compute(&self.folder, id, &problem, self.asked, options).map_err(in_the_cell)? {
                tally.interrupted = true;
                break;
            }
            tally.computed += 1;
        }
        Ok(tally)
    }

    pub fn merge(&self) -> Result<Merged> {
        let load = |row: &Row| {
            let Ok(planned) = &row.planned else { return Ok(None) };
            let cell = SavedCell::load(&self.folder, &planned.id)?;
            // A sweep that names the default grid shares its cells with one that does not.
            Ok(if self.plan.looks_at_plane() { cell } else { cell.map(SavedCell::without_looks) })
        };
        let saved = self.plan.rows.iter().map(load).collect::<Result<Vec<_>>>()?;
        let lines: Vec<Line<'_>> =
            self.plan.rows.iter().zip(&saved).map(|(row, cell)| Line { row, cell: cell.as_ref() }).collect();
        let numbered = (1..).zip(lines.iter().filter(|line| line.row.planned.is_ok()));
        let unsaved = numbered.filter(|(_, line)| line.cell.is_none());
        let missing: Vec<_> = unsaved.map(|(number, line)| (number, self.plan.label(line.row))).collect();
        let statuses = saved.iter().flatten().map(SavedCell::status);
        Ok(Merged {
            table: merge::table(&self.plan, &lines),
            records: merge::records(&self.plan, &lines),
            status: statuses.fold(Status::of(missing.is_empty(), true), Status::max),
            missing,
        })
    }

    /// Why some rows are `n/a`, once for each reason.
    pub fn reasons_for_gaps(&self) -> std::collections::BTreeSet<&str> {
        self.plan.rows.iter().filter_map(|row| row.planned.as_ref().err()).map(Error::cause).collect()
    }

    pub fn save_table(&self, Merged { table, records, .. }: &Merged) -> Result<()> {
        let formats =
            [("table.csv", records.to_csv()), ("table.md", table.to_markdown()), ("table.tex", table.to_latex())];
        formats.iter().try_for_each(|(name, contents)| files::write(&self.folder.join(name), contents))
    }
}
