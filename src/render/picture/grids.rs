//! Several tables of results side by side, with a sign in each cell.

use super::font::{Font, NORMAL, SMALL};
use super::marks::{Area, Figure, Ink, Mark, Spot, Style, spot};
use super::{svg, symbols};

const ROW: f64 = 11.5;
const SIGN_PITCH: f64 = 9.0;
const HEADER_LINE: f64 = 9.0;
const GAP: f64 = 9.0;
const MAX_STACKS: usize = 2;
const KEY_WIDTH: f64 = 220.0;
const HATCH_PITCH: f64 = 3.5;

/// Only a proof gets a heavy sign. No two differ in colour alone.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    Tick,
    NoEntry,
    Ring,
    DashedRing,
    Cross,
    Triangle,
    Letter(char),
}

/// Two pale colours are one grey in print, so the second is hatched.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Tint {
    #[default]
    None,
    Plain,
    Hatched,
}

#[derive(Clone, Default)]
pub(crate) struct GridCell {
    /// Side by side.
    pub signs: Vec<Sign>,
    pub tint: Tint,
    pub is_framed: bool,
}

pub(crate) struct Grid {
    pub title: String,
    /// Each column's heading, from its widest part to its own. Neighbours share the parts that they can.
    pub columns: Vec<Vec<String>>,
    pub rows: Vec<(String, Vec<GridCell>)>,
}

fn small() -> Font {
    Font::new(SMALL, Ink::BLACK)
}

/// These pictures are only ever set in Helvetica, which is narrower than the measure allows for.
fn width(text: &str) -> f64 {
    small().width(text) * 0.93
}

fn rectangle(center: Spot, Spot { x, y }: Spot, style: Style) -> Mark {
    Mark::polygon(center, &[(-x, -y), (x, -y), (x, y), (-x, y)], style)
}

fn sign(center: Spot, sign: Sign) -> Vec<Mark> {
    let line = Style::line(Ink::BLACK, 0.8);
    match sign {
        Sign::Tick => {
            let corners = [(-4.2, 0.4), (-2.7, -1.0), (-1.3, 0.7), (2.8, -4.0), (4.3, -2.7), (-1.3, 3.8)];
            vec![Mark::polygon(center, &corners, Style::solid(Ink::GREEN))]
        }
        Sign::NoEntry => {
            vec![Mark::dot(center, 4.0, Ink::ACCENT), rectangle(center, spot(2.8, 0.8), Style::solid(Ink::WHITE))]
        }
        Sign::Ring => vec![Mark::Circle { center, radius: 2.9, style: line }],
        Sign::DashedRing => vec![Mark::Circle { center, radius: 2.9, style: line.dashed() }],
        Sign::Cross => symbols::cross(center),
        Sign::Triangle => vec![Mark::polygon(center, &[(0.0, 2.8), (3.0, -2.4), (-3.0, -2.4)], line)],
        Sign::Letter(letter) => vec![Mark::text(center, letter, Font::new(NORMAL, Ink::BLACK).centered())],
    }
}

/// Rising diagonals, cut off at the area's sides.
fn hatching(area: Area) -> impl Iterator<Item = Mark> {
    let Spot { x: wide, y: high } = area.size;
    let offsets = (1..).map(|line| f64::from(line) * HATCH_PITCH).take_while(move |&offset| offset < wide + high);
    offsets.map(move |offset| {
        let end = |x: f64| area.corner() + spot(x, offset - x);
        Mark::line(end((offset - high).max(0.0)), end(offset.min(wide)), Style::line(Ink::FAINT, 0.3))
    })
}

impl GridCell {
    fn least_width(&self) -> f64 {
        SIGN_PITCH * self.signs.len().max(1) as f64 + 5.5
    }

    fn marks(&self, area: Area) -> Vec<Mark> {
        let fill = match self.tint {
            Tint::None => Ink::WHITE,
            Tint::Plain => Ink::PALE_BLUE,
            Tint::Hatched => Ink::PALE_ORANGE,
        };
        let mut marks = vec![rectangle(area.center, area.size * 0.5, Style::line(Ink::FAINT, 0.4).filled(fill))];
        if self.tint == Tint::Hatched {
            marks.extend(hatching(area));
        }
        if self.is_framed {
            marks.push(rectangle(area.center, area.grown(-0.6).size * 0.5, Style::line(Ink::BLACK, 1.2)));
        }
        let middle = (self.signs.len() as f64 - 1.0) / 2.0;
        for (place, &each) in self.signs.iter().enumerate() {
            marks.extend(sign(area.center + spot(SIGN_PITCH * (place as f64 - middle), 0.0), each));
        }
        marks
    }
}

impl Grid {
    /// The runs of columns that share a heading at this level.
    fn headings(&self, level: usize) -> impl Iterator<Item = (usize, &str)> {
        let runs = self.columns.chunk_by(move |a, b| a.iter().take(level + 1).eq(b.iter().take(level + 1)));
        runs.map(move |run| (run.len(), run[0].get(level).map_or("", String::as_str)))
    }

    fn figure(&self) -> Figure {
        let levels = self.columns.iter().map(Vec::len).max().unwrap_or(0);
        let headings = (0..levels).flat_map(|level| self.headings(level));
        let contents = self.rows.iter().flat_map(|(_, cells)| cells).map(GridCell::least_width);
        let pitch = headings.map(|(span, text)| (width(text) + 2.0) / span as f64).chain(contents).fold(0.0, f64::max);
        let left = self.rows.iter().map(|(label, _)| width(label) + 2.0).fold(0.0, f64::max);
        let (whole, bold) = (left + pitch * self.columns.len() as f64, small().bold());
        let (mut marks, mut y) = (Vec::new(), 0.0);
        for line in bold.wrap(&self.title, whole * 1.1) {
            marks.push(Mark::text(spot(0.0, y + HEADER_LINE / 2.0), line, bold));
            y += HEADER_LINE;
        }
        for level in 0..levels {
            let mut x = left;
            for (span, text) in self.headings(level) {
                let (end, rule) = (x + pitch * span as f64, y + HEADER_LINE);
                let font = Font::new(SMALL, Ink::GREY).centered();
                marks.push(Mark::text(spot((x + end) / 2.0, y + HEADER_LINE / 2.0), text, font));
                if span > 1 {
                    marks.push(Mark::line(spot(x + 2.0, rule), spot(end - 2.0, rule), Style::line(Ink::FAINT, 0.4)));
                }
                x = end;
            }
            y += HEADER_LINE;
        }
        for (label, cells) in &self.rows {
            marks.push(Mark::text(spot(0.0, y + ROW / 2.0), label, small()));
            for (column, cell) in cells.iter().enumerate() {
                let center = spot(left + pitch * (column as f64 + 0.5), y + ROW / 2.0);
                marks.extend(cell.marks(Area { center, size: spot(pitch, ROW) }));
            }
            y += ROW;
        }
        Figure { size: spot(whole, y), marks }
    }
}

fn key_figure(key: &[(GridCell, &str)]) -> Figure {
    let (mut marks, mut y) = (Vec::new(), 0.0);
    let wide = key.iter().map(|(sample, _)| sample.least_width()).fold(0.0, f64::max);
    for (sample, meaning) in key {
        marks.extend(sample.marks(Area { center: spot(wide / 2.0, y + ROW / 2.0), size: spot(wide, ROW - 1.0) }));
        for line in small().wrap(meaning, KEY_WIDTH) {
            marks.push(Mark::text(spot(wide + 4.0, y + ROW / 2.0), line, small()));
            y += HEADER_LINE;
        }
        y += ROW - HEADER_LINE;
    }
    Figure { size: spot(KEY_WIDTH + wide - 5.0, y), marks }
}

fn height(stack: &[Figure]) -> f64 {
    stack.iter().map(|figure| figure.size.y + GAP).sum()
}

/// In order down a few stacks, with the key under the lowest of them.
pub(crate) fn grids_to_svg(title: &str, grids: &[Grid], key: &[(GridCell, &str)]) -> String {
    let figures: Vec<Figure> = grids.iter().map(Grid::figure).collect();
    let share = height(&figures) / MAX_STACKS as f64;
    let mut stacks: Vec<Vec<Figure>> = Vec::new();
    for figure in figures {
        let is_last = stacks.len() == MAX_STACKS;
        match stacks.last_mut().filter(|stack| is_last || height(stack) + figure.size.y < 1.3 * share) {
            Some(stack) => stack.push(figure),
            None => stacks.push(vec![figure]),
        }
    }
    if stacks.len() < MAX_STACKS {
        stacks.push(Vec::new());
    }
    if let Some(lowest) = stacks.iter_mut().min_by(|a, b| height(a).total_cmp(&height(b))) {
        lowest.push(key_figure(key));
    }
    let (mut marks, mut size) = (Vec::new(), spot(3.0, 0.0));
    for stack in stacks {
        let (mut at, wide) = (spot(size.x, 3.0), stack.iter().map(|figure| figure.size.x).fold(0.0, f64::max));
        for figure in stack {
            marks.push(Mark::Group { shift: at, marks: figure.marks });
            at.y += figure.size.y + GAP;
        }
        size = spot(size.x + wide + GAP, size.y.max(at.y - GAP + 3.0));
    }
    svg::document(&Figure { size, marks }, title, false)
}
