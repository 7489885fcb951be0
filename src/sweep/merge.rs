//! Puts saved cells together: a table for readers, in which each result says how much it shows, and
//! records for programs, which have bare values and say the same in their last columns.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::cell::SavedCell;
use super::entry::{Entry, Look};
use super::plan::{Plan, Row};
use crate::render::table::{Cell, Gloss, Standing, Table};
use crate::text::joined;

const EARLIER_RELEASE: &str =
    "Some cells were saved by an earlier release, which did not note a vacuous result or an uncut move.";
const OWN: &str = "the script's own";

/// A row of the plan, with its cell if that is saved.
pub(super) struct Line<'a> {
    pub row: &'a Row,
    pub cell: Option<&'a SavedCell>,
}

impl Line<'_> {
    fn entry(&self, column: &str) -> Option<&Entry> {
        self.cell?.entries.iter().find(|entry| entry.column == column)
    }

    fn standing(&self, column: &str) -> Option<Standing> {
        self.cell?.standing(self.entry(column)?, self.row.planned.as_ref().ok()?)
    }

    fn bare(&self, column: &str) -> Cell {
        match (&self.row.planned, self.cell) {
            (Err(_), _) => "n/a".into(),
            (_, None) => "missing".into(),
            _ => self.entry(column).map(Entry::to_cell).unwrap_or_default(),
        }
    }

    /// With what the look at the plane found.
    fn strongest_standing(&self, column: &str) -> Option<Standing> {
        let look = self.look(column);
        Some(self.standing(column)?.after_look(look.map(|look| look.verdict), look.and_then(|look| look.bound)))
    }

    fn look(&self, column: &str) -> Option<&Look> {
        self.entry(column)?.plane.as_ref()
    }

    fn is_scripts_own(&self, column: &str) -> bool {
        self.row.planned.as_ref().is_ok_and(|planned| planned.namesakes.iter().any(|name| name == column))
    }

    fn labelled(&self, column: &str) -> Cell {
        let mut cell = self.bare(column);
        if let Some(standing) = self.strongest_standing(column) {
            cell.text = standing.label(&cell.text);
        }
        cell.link = self.look(column).and_then(|look| look.file.clone()).or(cell.link);
        cell
    }

    fn values(&self) -> impl Iterator<Item = Cell> {
        self.row.shown.iter().map(Cell::from)
    }
}

/// The results' names, in the order in which the rows bring them.
fn columns<'a>(lines: &[Line<'a>]) -> Vec<&'a str> {
    let entries = lines.iter().filter_map(|line| line.cell).flat_map(|cell| &cell.entries);
    let columns = entries.map(|entry| entry.column.as_str()).unique().collect_vec();
    if columns.is_empty() { vec!["result"] } else { columns }
}

fn laid_out(
    plan: &Plan,
    lines: &[Line<'_>],
    heading: impl Fn(&str) -> String,
    cell: impl Fn(&Line<'_>, &str) -> Cell,
) -> Table {
    let columns = columns(lines);
    let row = |line: &Line<'_>| line.values().chain(columns.iter().map(|column| cell(line, column))).collect();
    Table {
        header: plan.axis_names().chain(columns.iter().map(|column| heading(column))).collect(),
        rows: lines.iter().map(row).collect(),
        legend: Vec::new(),
    }
}

pub(super) fn table(plan: &Plan, lines: &[Line<'_>]) -> Table {
    let columns = columns(lines);
    let standings = lines.iter().flat_map(|line| columns.iter().filter_map(|column| line.strongest_standing(column)));
    let glosses: BTreeSet<Gloss> = standings.flat_map(|standing| standing.glosses()).collect();
    let has_old_cells = lines.iter().filter_map(|line| line.cell).any(SavedCell::may_hide_a_vacuous_result);
    let legend = glosses.into_iter().map(Gloss::sentence).chain(has_old_cells.then_some(EARLIER_RELEASE));
    // A script's property shares its column with a built-in one of that name, if other rows have that.
    let is_all_own = |column: &&str| {
        let mut filled = lines.iter().filter(|line| line.entry(column).is_some()).peekable();
        filled.peek().is_some() && filled.all(|line| line.is_scripts_own(column))
    };
    let all_own = columns.iter().copied().filter(is_all_own).collect_vec();
    let heading = |column: &str| if all_own.contains(&column) { format!("{OWN} {column}") } else { column.into() };
    let cell = |line: &Line<'_>, column: &str| {
        let cell = line.labelled(column);
        let needs_mark = line.is_scripts_own(column) && !all_own.contains(&column);
        if needs_mark { Cell { text: format!("{OWN}: {}", cell.text), ..cell } } else { cell }
    };
    Table { legend: legend.collect(), ..laid_out(plan, lines, heading, cell) }
}

/// Columns that qualify the results follow all others, so that those keep their places.
pub(super) fn records(plan: &Plan, lines: &[Line<'_>]) -> Table {
    let columns = columns(lines);
    let mut table = laid_out(plan, lines, str::to_owned, |line, column| line.bare(column));
    for column in &columns {
        let reservations = lines.iter().map(|line| {
            let reservations = &line.entry(column)?.reservations;
            (!reservations.is_empty()).then(|| joined(reservations, " ").into())
        });
        table.add_column_if_filled(format!("{column} reservations"), reservations);
        let looks = lines.iter().map(|line| line.look(column).map(Look::to_cell));
        table.add_column_if_filled(format!("{column} in the plane"), looks);
    }
    for column in &columns {
        let scopes = lines.iter().map(|line| line.standing(column).map(|standing| standing.scope().into()));
        table.add_column_if_filled(format!("{column} scope"), scopes);
    }
    table
}
