//! Sets a story's panels in rows, for a given width.

use itertools::Itertools;

use super::font::{Font, NORMAL, SMALL};
use super::marks::{Area, Figure, Ink, Mark, Style, spot};
use super::panel::{self, Drawing};
use super::stage::{Cast, Stage};
use super::story::{Part, Story, Telling};
use super::symbols;
use crate::render::FigureOptions;
use crate::text::joined;

const GAP: f64 = 6.0;
/// The least width of a panel, and of one whose caption is to read well.
pub(super) const LEAST_PANEL: f64 = 48.0;
const CAPTIONED_PANEL: f64 = 76.0;
const TALLEST_PANEL: f64 = 200.0;
/// The lengths at which a story is told, until it fits the height.
const LENGTHS: [usize; 11] = [48, 24, 19, 15, 11, 9, 8, 7, 5, 3, 2];
/// The most that a panel in the plane is high for its width, and what that is squeezed to.
const ASPECTS: [f64; 2] = [1.15, 0.85];
/// Such a panel is squeezed to this width before any step is left out.
const SQUEEZED_PANEL: f64 = 105.0;
/// If where a robot is takes this share of a line of the caption, each robot gets a line.
const LONG_PLACE: f64 = 0.7;

pub(super) fn columns_within(width: f64, panel: f64) -> usize {
    (((width + GAP) / (panel + GAP)) as usize).max(1)
}

pub(super) struct Sheet<'a> {
    pub width: f64,
    /// What the figure should keep to.
    pub height: f64,
    pub is_titled: bool,
    pub is_for_tex: bool,
    pub options: &'a FigureOptions,
}

/// A panel, or a detail of one, with the text beneath it.
struct Tile {
    drawing: Drawing,
    heading: String,
    lines: Vec<String>,
    border: Style,
}

impl Sheet<'_> {
    /// The figure and its title. To keep to the height it takes smaller panels, and then leaves steps out.
    pub fn lay_out(&self, telling: &dyn Telling) -> (Figure, String) {
        let (mut shortest, mut told) = (None::<Figure>, None::<Story>);
        for most in LENGTHS.into_iter().take(if self.options.steps.is_some() { 1 } else { LENGTHS.len() }) {
            let story = telling.in_panels(most).shortened();
            if told.as_ref().is_some_and(|last| last.panels.len() == story.panels.len()) {
                continue;
            }
            let cast = Cast::of(story.panels.iter().map(|panel| &panel.scene));
            let aspects = &ASPECTS[..if cast.is_flat() { 1 } else { 2 }];
            let choices = self.columns(&cast, story.panels.len());
            for (columns, &aspect) in choices.flat_map(|columns| aspects.iter().map(move |aspect| (columns, aspect))) {
                let figure = self.set(&story, &cast, columns, aspect);
                if figure.size.y <= self.height {
                    return (figure, story.title);
                }
                shortest = shortest.into_iter().chain([figure]).min_by(|a, b| a.size.y.total_cmp(&b.size.y));
            }
            told = Some(story);
        }
        shortest.zip(told.map(|story| story.title)).expect("a story is told at least once")
    }

    /// The numbers of columns to try, the best first.
    fn columns(&self, cast: &Cast, panels: usize) -> std::ops::RangeInclusive<usize> {
        if let Some(columns) = self.options.columns {
            return columns..=columns;
        }
        let least = if self.options.has_captions { CAPTIONED_PANEL } else { LEAST_PANEL };
        let wanted = cast.wanted_width(self.width);
        // A line bears squeezing better, since its towers are only set aside in order.
        let widths =
            if cast.is_flat() { [wanted, wanted * 0.45] } else { [wanted * 0.8, SQUEEZED_PANEL.min(wanted * 0.65)] };
        let [best, most] = widths.map(|panel| columns_within(self.width, panel.max(least)));
        panels.div_ceil(panels.div_ceil(best))..=most
    }

    fn font(&self, size: f64, ink: Ink) -> Font {
        Font { is_for_tex: self.is_for_tex, ..Font::new(size, ink) }
    }

    fn set(&self, story: &Story, cast: &Cast, columns: usize, aspect: f64) -> Figure {
        // On a screen the figure brings its own margin. In print it fills the width.
        let inset = if self.is_for_tex || self.options.width.is_some() { 0.8 } else { 6.0 };
        let mut page = Page { marks: Vec::new(), y: 0.0, width: self.width - 2.0 * inset };
        if self.is_titled {
            page.write(&story.title, self.font(10.0, Ink::BLACK).bold());
            page.write(&story.setting, self.font(NORMAL, Ink::GREY));
            page.y += 4.0;
        }
        let width = (page.width + GAP) / columns as f64 - GAP;
        let stage = cast.stage(width, (width * aspect).min(TALLEST_PANEL));
        let tiles = self.tiles(story, &stage);
        let has_tethers = tiles.iter().any(|tile| tile.drawing.has_tethers);
        for row in &tiles.into_iter().chunks(columns) {
            let mut tallest: f64 = 0.0;
            for (column, tile) in row.map(|tile| self.captioned(tile)).enumerate() {
                tallest = tallest.max(tile.size.y);
                page.marks.push(Mark::Group { shift: spot(column as f64 * (width + GAP), page.y), marks: tile.marks });
            }
            page.y += tallest + GAP;
        }
        page.y -= GAP / 2.0;
        if self.options.has_key {
            let key = symbols::key(story.panels.iter().map(|panel| &panel.scene), has_tethers, page.width);
            page.marks.push(Mark::Group { shift: spot(0.0, page.y), marks: key.marks });
            page.y += key.size.y + 2.0;
        }
        let closing = story.abridgement.iter().chain(self.is_titled.then_some(&story.reason));
        closing.for_each(|text| page.write(text, self.font(NORMAL, Ink::BLACK)));
        let marks = vec![Mark::Group { shift: spot(inset, inset), marks: page.marks }];
        Figure { size: spot(self.width, page.y + 2.0 * inset), marks }
    }

    fn tiles(&self, story: &Story, stage: &Stage) -> Vec<Tile> {
        let mut tiles = Vec::new();
        for shown in &story.panels {
            let border = match shown.part {
                Part::Plain => Style::line(Ink::FAINT, 0.7),
                Part::Marked => Style::line(Ink::ACCENT, 1.5),
                Part::Repeated => Style::line(Ink::GREY, 0.7).dashed(),
            };
            let (heading, lines) = (shown.heading.clone(), shown.lines.clone());
            tiles.push(Tile { drawing: panel::draw(stage, &shown.scene), heading, lines, border });
            tiles.extend(stage.detail(&shown.scene).map(|detail| Tile {
                drawing: panel::draw(stage, &detail),
                heading: format!("detail of {}", shown.number),
                lines: Vec::new(),
                border: Style::line(Ink::BLUE, 0.7),
            }));
        }
        tiles
    }

    /// The heading and the zoom stay when captions are left out, since the picture would mislead without them.
    fn captioned(&self, Tile { drawing, heading, lines, border }: Tile) -> Figure {
        let Figure { size, marks } = drawing.figure;
        let frame = Mark::Border { area: Area { center: size * 0.5, size }, style: border };
        let mut tile = Page { marks: [vec![frame], marks].concat(), y: size.y + 2.5, width: size.x };
        let small = |ink| self.font(SMALL, ink).centered();
        tile.write(&heading, self.font(if size.x < 100.0 { SMALL } else { NORMAL }, Ink::BLACK).centered().bold());
        drawing.zoom.iter().for_each(|zoom| tile.write(zoom, small(Ink::BLUE).bold()));
        if self.options.has_captions {
            lines.iter().for_each(|line| tile.write(line, small(Ink::BLACK)));
            let is_long = |place: &String| small(Ink::GREY).width(place) > size.x * LONG_PLACE;
            let in_a_row = if drawing.unlabelled.iter().any(is_long) { 1 } else { usize::MAX };
            drawing.unlabelled.chunks(in_a_row).for_each(|row| tile.write(&joined(row, "; "), small(Ink::GREY)));
        }
        Figure { size: spot(size.x, tile.y), marks: tile.marks }
    }
}

struct Page {
    marks: Vec<Mark>,
    y: f64,
    width: f64,
}

impl Page {
    fn write(&mut self, text: &str, font: Font) {
        for line in font.wrap(text, self.width) {
            let x = if font.centered { self.width / 2.0 } else { 0.0 };
            self.marks.push(Mark::text(spot(x, self.y + font.line_height() / 2.0), line, font));
            self.y += font.line_height();
        }
    }
}
