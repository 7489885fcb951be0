//! A page for each table of the layout.

use std::collections::BTreeMap;

use super::{Site, sizes, surprise};
use crate::render::TraceFormat;
use crate::render::escape::markdown;
use crate::render::table::markdown_rows;
use crate::suite::Run;
use crate::suite::finding::Finding;
use crate::suite::layout::{CellLayout, Claim, TableLayout};

impl Site<'_> {
    pub(super) fn table_page(&mut self, table: &TableLayout) {
        let mut rows = vec![std::iter::once(String::new()).chain(table.columns.iter().cloned()).collect::<Vec<_>>()];
        for row in &table.rows {
            let cells = row.cells.iter().map(|cell| self.cell(cell));
            rows.push(std::iter::once(format!("**{}**", markdown(&row.label))).chain(cells).collect());
        }
        let (all, cells) = (self.runs, || table.rows.iter().flat_map(|row| &row.cells));
        let mut reading =
            "A cell has the source's claim, if there is one, and then our result, which links to its evidence."
                .to_owned();
        if cells().any(|cell| !cell.games.is_empty()) {
            reading += " A line with **all** is the outcome for every algorithm, if frames can change, with the \
                        numbers of robots that it covers; its links are for the first number.";
        }
        if cells().any(|cell| self.differs(cell)) {
            reading += " **≠** marks a cell where the results and the source differ.";
        }
        let runs: Vec<&Run> = cells().flat_map(CellLayout::jobs).map(|job| &all[job]).collect();
        self.page(
            &format!("table {}", table.name),
            &table.title,
            &[table.note.clone(), reading, markdown_rows(&rows)],
            &runs,
        );
    }

    /// Whether a result points the other way from the cell's claim, or a claim that differs names the cell.
    /// A restricted class that fails does not speak against an OK.
    pub(super) fn differs(&self, cell: &CellLayout) -> bool {
        let contradicts = |job: usize| match self.runs[job].finding() {
            Finding::Refuted | Finding::NoAlgorithm => cell.says_solvable(),
            Finding::Proved | Finding::OnGrid => cell.says_impossible(),
            _ => false,
        };
        self.difference_in(cell).is_some() || cell.jobs().any(contradicts)
    }

    pub(super) fn difference_in(&self, cell: &CellLayout) -> Option<&Claim> {
        let mut differing = self.layout.claims.iter().filter(|claim| claim.differs.is_some() && self.bears_out(claim));
        differing.find(|claim| cell.jobs().any(|job| claim.marked_jobs.contains(&job)))
    }

    fn cell(&mut self, cell: &CellLayout) -> String {
        let claim = (!cell.claim.is_empty()).then(|| markdown(&cell.claim).replace(' ', "&nbsp;") + "<br>");
        let claim = claim.unwrap_or_default();
        let Some(run) = cell.job.map(|job| &self.runs[job]) else {
            return if claim.is_empty() { claim } else { claim + "no instance" };
        };
        let mut result = self.evidence_link(&run.beside_its_sign(), run) + markdown(&run.reservation()).as_str();
        let mut files = self.problem_link("problem", run);
        if let Some(refutation) = run.refutation() {
            let (property, strategy) = (&refutation.counterexample.property, refutation.counterexample.strategy());
            result.extend((!property.is_liveness()).then(|| format!("&nbsp;({})", markdown(property.name()))));
            files += &format!(" {}", self.trace_link("json", run, &refutation, TraceFormat::Json));
            // Only the graph shows a whole strategy.
            files.extend(strategy.map(|_| format!(" {}", self.trace_link("dot", run, &refutation, TraceFormat::Dot))));
        }
        result.extend(run.count().map(|count| format!("<br>{count}")));
        files.extend((!cell.own_keys.is_empty()).then(|| format!("<br>{}", markdown(&cell.own_keys))));
        let finding = run.finding();
        let scope = match finding {
            Finding::NoneInClass if !run.is_threshold => {
                format!("<br>for `{}` only", run.answer.problem().subject.name())
            }
            Finding::Proved | Finding::StepsProved => "<br>in the plane".into(),
            _ => String::new(),
        };
        let differs = if self.differs(cell) { "**≠**&nbsp;" } else { "" };
        let (symbol, surprise, games) = (finding.symbol(), surprise(run), self.games(cell));
        format!("{differs}{claim}{symbol}&nbsp;{result}{scope}{surprise}<br><sub>{files}</sub>{games}")
    }

    /// A line for each outcome of the game, with its numbers of robots. It links to the first's files.
    fn games(&mut self, cell: &CellLayout) -> String {
        let mut outcomes: BTreeMap<(Finding, &str), Vec<&Run>> = BTreeMap::new();
        for run in cell.games.iter().map(|&job| &self.runs[job]) {
            outcomes.entry((run.finding(), surprise(run))).or_default().push(run);
        }
        let line = |((finding, surprise), runs): ((Finding, &str), Vec<&Run>)| {
            let (outcome, sizes) =
                (self.evidence_link(&runs[0].result, runs[0]), self.problem_link(&sizes(&runs), runs[0]));
            format!("<br>{}&nbsp;all: {outcome} {sizes}{surprise}", finding.symbol())
        };
        outcomes.into_iter().map(line).collect()
    }
}
