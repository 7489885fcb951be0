//! Pictures that are laid out here: the strip of panels in SVG and TikZ, the player, and plots.
//!
//! A [`Story`] says what there is to show. A `Stage` gives its panels a size and a scale, `seating`
//! keeps their robots apart, `panel` draws them, and `strip` or `player` sets them on a page.

mod font;
mod grids;
mod labeller;
mod labels;
mod marks;
mod panel;
mod player;
mod plot;
mod scene;
mod seating;
mod stage;
mod story;
mod strip;
mod svg;
mod symbols;
mod tikz;
mod trace_story;

pub(crate) use grids::{Grid, GridCell, Sign, Tint, grids_to_svg};
pub(super) use labeller::{AxisLabels, Labeller};
pub(super) use marks::light;
pub(super) use player::page as html;
pub(crate) use plot::{Plot, Series};
pub(super) use scene::{Actor, Label, Leg, Scene, whole_numbers};
pub(super) use seating::across;
pub(super) use story::{Panel, Part, Story, Telling};
pub(super) use trace_story::TraceStory;

use super::{FigureOptions, Rendering, TraceFormat};
use strip::Sheet;

/// The text width of Springer's LNCS, 122 mm, and a height that leaves room on its page for a caption.
const PAPER: marks::Spot = marks::Spot { x: 347.0, y: 500.0 };
const SCREEN: marks::Spot = marks::Spot { x: 480.0, y: MAX_LENGTH };
/// TeX's largest dimension is 16,383 points.
pub(super) const MAX_LENGTH: f64 = 12_000.0;

/// In print, a paper has its own caption, so there is no title unless it is asked for.
pub(super) fn strip(telling: &dyn Telling, options: &FigureOptions, is_for_tex: bool) -> Rendering {
    let page = if is_for_tex { PAPER } else { SCREEN };
    let (width, height) = (options.width.unwrap_or(page.x), options.height.unwrap_or(page.y));
    let sheet = Sheet { width, height, is_titled: options.title.unwrap_or(!is_for_tex), is_for_tex, options };
    let (figure, title) = sheet.lay_out(telling);
    let text = match is_for_tex {
        true => tikz::document(&figure, &title),
        false => svg::document(&figure, &title, options.width.is_some()),
    };
    Rendering { text, excess_height: Some(figure.size.y).filter(|&taken| taken > height) }
}

/// The most columns that fit, if the format has columns.
pub(crate) fn most_columns(format: TraceFormat, width: Option<f64>) -> Option<usize> {
    let default = match format {
        TraceFormat::Svg => SCREEN.x,
        TraceFormat::Tikz => PAPER.x,
        _ => return None,
    };
    Some(strip::columns_within(width.unwrap_or(default) - 2.0, strip::LEAST_PANEL))
}
