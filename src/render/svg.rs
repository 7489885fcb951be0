//! Writes a figure as SVG.

use super::escape::xml;
use super::marks::{Figure, Ink, Mark, Spot, Style, rounded};
use crate::text::joined;

/// CSS pixels for each point of the figure.
const ZOOM: f64 = 1.25;

pub(super) fn document(figure: &Figure, title: &str) -> String {
    let (width, height) = (rounded(figure.size.x * ZOOM), rounded(figure.size.y * ZOOM));
    element(
        figure,
        title,
        &format!("xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\""),
        false,
    )
}

/// For a web page, with the marks that slide.
pub(super) fn inline(figure: &Figure, title: &str) -> String {
    element(figure, title, &format!("style=\"--width:{}px\"", rounded(figure.size.x)), true)
}

fn element(figure: &Figure, title: &str, attributes: &str, animated: bool) -> String {
    let (size, body) = (pair(figure.size), marks(&figure.marks, animated));
    format!(
        "<svg {attributes} viewBox=\"0 0 {size}\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\">\n\
         <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        xml(title)
    )
}

fn pair(spot: Spot) -> String {
    format!("{} {}", rounded(spot.x), rounded(spot.y))
}

fn paint(style: &Style) -> String {
    let stroke = style
        .stroke
        .map(|ink| format!(" stroke=\"{}\" stroke-width=\"{}\"", ink.hex(), style.width))
        .unwrap_or_default();
    format!(
        "fill=\"{}\"{stroke}{}",
        style.fill.map_or("none".into(), Ink::hex),
        if style.dashed { " stroke-dasharray=\"3 2\"" } else { "" }
    )
}

fn marks(all: &[Mark], animated: bool) -> String {
    let write = |mark: &Mark| match mark {
        Mark::Circle { center, radius, style } => format!(
            "<circle cx=\"{}\" cy=\"{}\" r=\"{}\" {}/>\n",
            rounded(center.x),
            rounded(center.y),
            rounded(*radius),
            paint(style)
        ),
        Mark::Frame { corner, size, style } => {
            let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(rounded);
            format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"6\" {}/>\n", paint(style))
        }
        Mark::Polygon { corners, style } => {
            format!("<polygon points=\"{}\" {}/>\n", joined(corners.iter().copied().map(pair), " "), paint(style))
        }
        Mark::Curve { from, control, to, style } => {
            format!("<path d=\"M{} Q{} {}\" {}/>\n", pair(*from), pair(*control), pair(*to), paint(style))
        }
        Mark::Text { text, .. } if text.is_empty() => String::new(),
        Mark::Text { at, text, font } => {
            let (anchor, weight) = (
                if font.centered { " text-anchor=\"middle\"" } else { "" },
                if font.bold { " font-weight=\"bold\"" } else { "" },
            );
            let (x, y) = (rounded(at.x), rounded(at.y + 0.35 * font.size));
            format!(
                "<text x=\"{x}\" y=\"{y}\" font-size=\"{}\" fill=\"{}\"{anchor}{weight}>{}</text>\n",
                font.size,
                font.ink.hex(),
                xml(text)
            )
        }
        Mark::Group { shift, marks: inner } => {
            format!("<g transform=\"translate({})\">\n{}</g>\n", pair(*shift), marks(inner, animated))
        }
        Mark::Slide { by, marks: inner } if animated => {
            format!(
                "<g class=\"slide\" style=\"--x:{}px;--y:{}px\">\n{}</g>\n",
                rounded(by.x),
                rounded(by.y),
                marks(inner, animated)
            )
        }
        Mark::Slide { .. } => String::new(),
    };
    all.iter().map(write).collect()
}
