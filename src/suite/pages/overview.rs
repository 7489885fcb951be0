//! The tables as compact grids, in one picture.

use std::collections::{BTreeMap, BTreeSet};

use super::Site;
use crate::render::{Grid, GridCell, Tint, grids_to_svg};
use crate::suite::finding::Finding;
use crate::suite::layout::{CellLayout, TableLayout};

const DEFAULT_CAPTION: &str =
    "A cell has the strongest results for the numbers of robots that were tried; the table's page gives them.";

impl Site<'_> {
    /// The picture in Markdown, if any table asks to be in it.
    pub(super) fn overview(&mut self) -> Option<String> {
        let tables: Vec<&TableLayout> = self.layout.tables.iter().filter(|table| table.is_in_overview).collect();
        let cells = || tables.iter().flat_map(|table| &table.rows).flat_map(|row| &row.cells);
        let findings: BTreeSet<Finding> = cells().flat_map(|cell| self.findings_in(cell)).collect();
        findings.first()?;
        let signed =
            |finding: Finding| (GridCell { signs: vec![finding.sign()], ..GridCell::default() }, finding.words());
        let tinted = |tint| GridCell { tint, ..GridCell::default() };
        let others = [
            (cells().any(CellLayout::says_solvable), tinted(Tint::Plain), "claimed to be solvable"),
            (cells().any(CellLayout::says_impossible), tinted(Tint::Hatched), "claimed to be impossible"),
            (
                cells().any(|cell| self.differs(cell)),
                GridCell { is_framed: true, ..GridCell::default() },
                "differs from the claim, or from its proof",
            ),
        ];
        let others = others.into_iter().filter(|(is_used, ..)| *is_used).map(|(_, sample, meaning)| (sample, meaning));
        let mixed = cells().map(|cell| self.findings_in(cell)).find(|findings| findings.len() > 1).map(|findings| {
            let signs = findings.into_iter().map(Finding::sign).collect();
            (GridCell { signs, ..GridCell::default() }, "two signs: it depends on the number of robots")
        });
        let key: Vec<(GridCell, &str)> = findings.into_iter().map(signed).chain(mixed).chain(others).collect();
        let grids: Vec<Grid> = tables.iter().map(|table| self.grid(table)).collect();
        let (title, path) = ("The tables, with a sign for the result in each cell", self.free_path("overview", "svg"));
        self.files.insert(path.clone(), grids_to_svg(title, &grids, &key));
        let caption = if self.layout.caption.is_empty() { DEFAULT_CAPTION } else { &self.layout.caption };
        Some(format!("![{title}]({path})\n\n{caption}"))
    }

    /// What is known for each number of robots. A game that is open says less than an algorithm that
    /// works, and one that is won says more than an algorithm that fails.
    fn findings_in(&self, cell: &CellLayout) -> BTreeSet<Finding> {
        let Some(own) = cell.job.map(|job| &self.runs[job]) else { return BTreeSet::new() };
        let against = self.difference_in(cell).filter(|_| cell.says_impossible()).map(|claim| self.runs_of(claim));
        let mut best_by_size: BTreeMap<usize, Finding> = BTreeMap::new();
        for run in against.into_iter().flatten().chain([own]).filter(|run| run.finding().says_it_works()) {
            let best = best_by_size.entry(run.answer.problem().model.robots).or_insert(run.finding());
            *best = run.finding().min(*best);
        }
        let mut findings: BTreeSet<Finding> = cell.games.iter().map(|&job| self.runs[job].finding()).collect();
        if !best_by_size.is_empty() {
            findings.retain(|&finding| finding == Finding::NoAlgorithm);
            findings.extend(best_by_size.into_values());
        }
        if findings.is_empty() {
            findings.insert(own.finding());
        }
        findings
    }

    fn grid(&self, table: &TableLayout) -> Grid {
        let heading =
            |label: &String| label.split('<').next().unwrap_or_default().split(", ").map(String::from).collect();
        let cell = |cell: &CellLayout| GridCell {
            signs: self.findings_in(cell).into_iter().map(Finding::sign).collect(),
            tint: match () {
                () if cell.says_solvable() => Tint::Plain,
                () if cell.says_impossible() => Tint::Hatched,
                () => Tint::None,
            },
            is_framed: self.differs(cell),
        };
        Grid {
            title: table.title.clone(),
            columns: table.columns.iter().map(heading).collect(),
            rows: table.rows.iter().map(|row| (row.label.clone(), row.cells.iter().map(cell).collect())).collect(),
        }
    }
}
