//! Tables, for the terminal, CSV, Markdown and LaTeX.

mod ground;
mod reservation;
mod standing;

pub(crate) use ground::Ground;
pub(crate) use reservation::{Reservation, caveats_of_holds, with_caveats};
pub(crate) use standing::{Gloss, Standing};

use console::Alignment;

use super::escape;
use crate::text::{joined, printable, wrapped};

/// Characters in a line of a legend.
const TEXT_LEGEND_WIDTH: usize = 78;
const LATEX_LEGEND_WIDTH: usize = 70;

/// A legend for the terminal, after an empty line. Each sentence hangs from its first line.
pub(crate) fn legend<'a>(sentences: impl IntoIterator<Item = &'a str>) -> String {
    let hanging = |sentence| format!("{}\n", wrapped(sentence, TEXT_LEGEND_WIDTH).join("\n  "));
    let text: String = sentences.into_iter().map(hanging).collect();
    if text.is_empty() { text } else { format!("\n{text}") }
}

/// Left-aligned columns, two spaces apart.
pub(crate) fn aligned(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| console::measure_text_width(cell)).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(width).collect();
    let padded = |(cell, &width): (&String, &usize)| console::pad_str(cell, width, Alignment::Left, None).into_owned();
    let line = |row: &Vec<String>| joined(row.iter().zip(&widths).map(padded), "  ");
    rows.iter().map(|row| format!("{}\n", line(row).trim_end())).collect()
}

/// [`aligned`], set in under a heading.
pub(crate) fn indented(rows: &[Vec<String>]) -> String {
    aligned(rows).lines().map(|line| format!("  {line}\n")).collect()
}

/// Rows of cells that are already Markdown. The first row is the header.
pub(crate) fn markdown_rows(rows: &[Vec<String>]) -> String {
    let mut lines: Vec<String> = rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    lines.insert(1, format!("|{}\n", "---|".repeat(rows[0].len())));
    lines.concat()
}

pub(crate) fn markdown_link(text: &str, path: &str) -> String {
    format!("[{}]({})", escape::markdown(text), escape::url(path))
}

#[derive(Clone, Default)]
pub(crate) struct Cell {
    pub text: String,
    /// A relative path.
    pub link: Option<String>,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.into(), link: None }
    }
}

pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// Sentences that every format but CSV keeps with the table.
    pub legend: Vec<&'static str>,
}

impl Table {
    pub fn add_column_if_filled(&mut self, name: String, cells: impl Iterator<Item = Option<Cell>>) {
        let cells: Vec<Option<Cell>> = cells.collect();
        if cells.iter().any(Option::is_some) {
            self.header.push(name);
            self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell.unwrap_or_default()));
        }
    }

    fn mapped(&self, cell: impl Fn(&Cell) -> String) -> Vec<Vec<String>> {
        let header = self.header.iter().map(|name| cell(&name.as_str().into())).collect();
        std::iter::once(header).chain(self.rows.iter().map(|row| row.iter().map(&cell).collect())).collect()
    }

    /// For formats without links: each column that has any is followed by one with their paths.
    fn with_links_spelt_out(&self, prefix: &str, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let mut rows = self.mapped(|cell| escape(&cell.text));
        let has_links = |&column: &usize| self.rows.iter().any(|row| row[column].link.is_some());
        for column in (0..self.header.len()).rev().filter(has_links) {
            let path = |row: &Vec<Cell>| row[column].link.iter().map(|link| format!("{prefix}{link}")).collect();
            let texts = std::iter::once(format!("{} file", self.header[column])).chain(self.rows.iter().map(path));
            rows.iter_mut().zip(texts).for_each(|(row, text)| row.insert(column + 1, escape(&text)));
        }
        rows
    }

    /// `prefix` leads from the current folder to the one that links start from.
    pub fn to_text(&self, prefix: &str) -> String {
        aligned(&self.with_links_spelt_out(prefix, printable)) + legend(self.legend.iter().copied()).as_str()
    }

    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.with_links_spelt_out("", escape::spreadsheet) {
            writer.write_record(row).expect("rows have one length, and memory takes every write");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }

    pub fn to_markdown(&self) -> String {
        let rows = markdown_rows(&self.mapped(|cell| {
            cell.link.as_ref().map_or_else(|| escape::markdown(&cell.text), |link| markdown_link(&cell.text, link))
        }));
        let legend = self.legend.iter().map(|sentence| format!("\n{}\n", escape::markdown(sentence)));
        std::iter::once(rows).chain(legend).collect()
    }

    /// A `tabular` for `\input`. Its links work if the document loads hyperref.
    pub fn to_latex(&self) -> String {
        let cell = |cell: &Cell| match &cell.link {
            Some(link) => format!("\\href{{{}}}{{{}}}", escape::url(link).replace('%', "\\%"), escape::tex(&cell.text)),
            None => escape::tex(&cell.text),
        };
        let lines: Vec<String> = self.mapped(cell).iter().map(|row| format!("  {} \\\\\n", row.join(" & "))).collect();
        let (columns, header, body) = ("l".repeat(self.header.len()), &lines[0], lines[1..].concat());
        let legend_row = |line: String| {
            format!("  \\multicolumn{{{}}}{{l}}{{\\footnotesize {}}} \\\\\n", self.header.len(), escape::tex(&line))
        };
        let legend: String =
            self.legend.iter().flat_map(|sentence| wrapped(sentence, LATEX_LEGEND_WIDTH)).map(legend_row).collect();
        format!(
            "{{\\providecommand{{\\href}}[2]{{#2}}%\n\\begin{{tabular}}{{{columns}}}\n  \\hline\n{header}  \\hline\n{body}  \\hline\n{legend}\\end{{tabular}}}}\n"
        )
    }
}
