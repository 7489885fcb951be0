//! A configuration as a small picture inside a Graphviz node: a table with a cell for each point.

use std::collections::BTreeSet;

use super::marks::light;
use crate::geometry::{Point, Rational};
use crate::model::{Configuration, Role};
use crate::text::joined;
use crate::trace::RobotNumber;

/// Up to this span, the integers between robots get columns or rows too, so distances are true.
const MAX_FILLED_SPAN: i64 = 12;

/// The coordinates that get a column or a row.
pub(super) struct Axes {
    columns: Vec<Rational>,
    rows: Vec<Rational>,
}

impl Axes {
    pub fn through<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> Self {
        let axis = |coordinate: fn(&Point) -> &Rational| {
            let mut values: BTreeSet<Rational> = points.clone().map(|point| coordinate(point).clone()).collect();
            let ends = values
                .first()
                .and_then(|low| (-(-low).floor()).to_i64())
                .zip(values.last().and_then(|high| high.floor().to_i64()));
            if let Some((low, high)) = ends.filter(|(low, high)| high.saturating_sub(*low) <= MAX_FILLED_SPAN) {
                values.extend((low..=high).map(Rational::from));
            }
            values.into_iter().collect()
        };
        Self { columns: axis(|point| &point.x), rows: axis(|point| &point.y) }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }
}

/// `caption` is already escaped. Robots show their numbers if `numbered`.
pub(super) fn picture(
    axes: &Axes,
    configuration: &Configuration,
    caption: &str,
    numbered: bool,
    lights: bool,
) -> String {
    let small =
        |text: &dyn std::fmt::Display| format!("<td><font point-size=\"9\" color=\"#666666\">{text}</font></td>");
    let is_flat = axes.rows == [Rational::ZERO];
    let margin = |text: &dyn std::fmt::Display| if is_flat { String::new() } else { small(text) };
    let cell = |at: Point| {
        let robots: Vec<String> = (0..configuration.len())
            .filter(|&index| configuration[index].at == at)
            .map(|index| robot(configuration, index, numbered, lights))
            .collect();
        if robots.is_empty() {
            return "<td width=\"22\" height=\"22\"><font color=\"#aaaaaa\">·</font></td>".into();
        }
        let across = if is_flat { robots.len().div_ceil(5) } else { (robots.len() - 1).isqrt() + 1 };
        let stack = joined(robots.chunks(across).rev().map(|row| format!("<tr>{}</tr>", row.concat())), "");
        format!(
            "<td valign=\"{}\"><table border=\"0\" cellspacing=\"1\" cellpadding=\"1\" fixedsize=\"true\" width=\"{}\" height=\"{}\">{stack}</table></td>",
            if is_flat { "bottom" } else { "middle" },
            across * (marker_width(lights) + 1) + 1,
            robots.len().div_ceil(across) * 21 + 1
        )
    };
    let row = |y: &Rational| {
        format!(
            "<tr>{}{}</tr>",
            margin(y),
            joined(axes.columns.iter().map(|x| cell(Point::new(x.clone(), y.clone()))), "")
        )
    };
    let heading = if caption.is_empty() {
        String::new()
    } else {
        format!("<tr><td colspan=\"{}\">{caption}</td></tr>", axes.width() + usize::from(!is_flat))
    };
    let (rows, ruler) =
        (joined(axes.rows.iter().rev().map(row), ""), joined(axes.columns.iter().map(|x| small(x)), ""));
    format!(
        "<table border=\"0\" cellspacing=\"2\" cellpadding=\"1\">{heading}{rows}<tr>{}{ruler}</tr></table>",
        margin(&" ")
    )
}

fn marker_width(lights: bool) -> usize {
    if lights { 32 } else { 24 }
}

fn robot(configuration: &Configuration, index: usize, numbered: bool, lights: bool) -> String {
    let robot = &configuration[index];
    let (mark, style, fill, ink) = match robot.role {
        Role::Correct => ("", "style=\"rounded\"", "#dbe9f6", "black"),
        Role::Crashed => ("†", "", "#d9d9d9", "#444444"),
        Role::Byzantine => ("*", "", "#222222", "white"),
    };
    let fill = if lights && robot.role == Role::Correct { light(robot.color).hex() } else { fill.into() };
    let name = if numbered { RobotNumber::of(index).to_string() } else { String::new() };
    let color = if lights { format!("{}{}", if numbered { ":" } else { "" }, robot.color) } else { String::new() };
    let text = Some(format!("{name}{mark}{color}")).filter(|text| !text.is_empty()).unwrap_or(" ".into());
    format!(
        "<td border=\"1\" {style} bgcolor=\"{fill}\" width=\"{}\" height=\"20\"><font point-size=\"10\" color=\"{ink}\">{text}</font></td>",
        marker_width(lights)
    )
}
