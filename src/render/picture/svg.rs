//! Writes a figure as SVG.

use super::marks::{Curve, Figure, Ink, Mark, ROUNDING, Spot, Style, rounded};
use crate::render::escape::xml;
use crate::text::joined;

/// CSS pixels for each point of a figure that is meant for a screen.
const MAGNIFICATION: f64 = 1.75;

/// A figure for print has its true size.
pub(super) fn document(figure: &Figure, title: &str, is_for_print: bool) -> String {
    let [width, height] = [figure.size.x, figure.size.y].map(|length| match is_for_print {
        true => format!("{}pt", rounded(length)),
        false => rounded(length * MAGNIFICATION).to_string(),
    });
    element(figure, title, &format!("xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" "))
}

/// For a web page, whose style gives the size.
pub(super) fn inline(figure: &Figure, title: &str) -> String {
    element(figure, title, "")
}

fn element(figure: &Figure, title: &str, attributes: &str) -> String {
    let (size, body) = (pair(figure.size), marks(&figure.marks, Spot::default()));
    format!(
        "<svg {attributes}viewBox=\"0 0 {size}\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\">\n\
         <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        xml(title)
    )
}

fn pair(spot: Spot) -> String {
    format!("{} {}", rounded(spot.x), rounded(spot.y))
}

fn paint(style: &Style) -> String {
    let stroke = style.stroke.map(|ink| format!(" stroke=\"{}\" stroke-width=\"{}\"", ink.hex(), style.width));
    let dashes = if style.dashed { " stroke-dasharray=\"2 1.5\"" } else { "" };
    format!("fill=\"{}\"{}{dashes}", style.fill.map_or("none".into(), Ink::hex), stroke.unwrap_or_default())
}

fn marks(all: &[Mark], shift: Spot) -> String {
    let point = |spot: Spot| pair(spot + shift);
    let coordinates = |spot: Spot| [spot.x + shift.x, spot.y + shift.y].map(rounded);
    let write = |mark: &Mark| match mark {
        Mark::Circle { center, radius, style } => {
            let [x, y] = coordinates(*center);
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\" {}/>\n", rounded(*radius), paint(style))
        }
        Mark::Border { area, style } => {
            let ([x, y], [width, height]) = (coordinates(area.corner()), [area.size.x, area.size.y].map(rounded));
            let paint = paint(style);
            format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{ROUNDING}\" {paint}/>\n")
        }
        Mark::Polygon { corners, style } => {
            format!("<polygon points=\"{}\" {}/>\n", joined(corners.iter().copied().map(point), " "), paint(style))
        }
        Mark::Curve { curve: Curve { from, control, to }, style } => {
            format!("<path d=\"M{} Q{} {}\" {}/>\n", point(*from), point(*control), point(*to), paint(style))
        }
        Mark::Text { text, .. } if text.is_empty() => String::new(),
        Mark::Text { at, text, font } => {
            let anchor = if font.centered { " text-anchor=\"middle\"" } else { "" };
            let weight = if font.bold { " font-weight=\"bold\"" } else { "" };
            let ([x, y], size, ink) = (coordinates(font.baseline(*at)), font.size, font.ink.hex());
            format!(
                "<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" fill=\"{ink}\"{anchor}{weight}>{}</text>\n",
                xml(text)
            )
        }
        Mark::Group { shift: further, marks: inner } => marks(inner, shift + *further),
        Mark::Robot { index, center, marks: inner } => {
            format!("<g data-robot=\"{}\" data-at=\"{}\">\n{}</g>\n", index + 1, point(*center), marks(inner, shift))
        }
    };
    all.iter().map(write).collect()
}
