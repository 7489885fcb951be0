//! A configuration as a small picture inside a Graphviz node: a table with a cell for each point.

use std::collections::BTreeSet;

use crate::evidence::trace::RobotNumber;
use crate::geometry::{Number, Point};
use crate::model::{Moment, Role};
use crate::render::narrate::role_mark;
use crate::render::picture::{AxisLabels, Labeller, across, light, whole_numbers};
use crate::text::joined;

/// Up to this span, the integers between robots get columns or rows too, so distances are true.
const MAX_FILLED_SPAN: i64 = 12;

/// The coordinates that get a column or a row.
#[derive(Clone)]
pub(super) struct Axes {
    columns: Vec<Number>,
    rows: Vec<Number>,
}

impl Axes {
    pub fn through<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> Self {
        Self::filled_up_to(Some(MAX_FILLED_SPAN), points)
    }

    /// With the integers between the points, along an axis on which those span no more than this.
    pub fn filled_up_to<'a>(span: Option<i64>, points: impl Iterator<Item = &'a Point> + Clone) -> Self {
        let axis = |coordinate: fn(&Point) -> &Number| {
            let mut values: BTreeSet<Number> = points.clone().map(|point| coordinate(point).clone()).collect();
            let between = values.first().zip(values.last()).and_then(|(low, high)| whole_numbers(low, high, span?));
            values.extend(between.unwrap_or_default());
            values.into_iter().collect()
        };
        Self { columns: axis(|point| &point.x), rows: axis(|point| &point.y) }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn lines(&self) -> usize {
        self.columns.len() + self.rows.len()
    }
}

/// `caption` is already escaped. Robots show their numbers if `numbered`.
pub(super) fn picture(
    axes: &Axes,
    labeller: &Labeller,
    configuration: &Moment,
    caption: &str,
    numbered: bool,
    lights: bool,
) -> String {
    let tower = |x: &Number, y: &Number| -> Vec<String> {
        let is_here = |&index: &usize| configuration[index].at.x == *x && configuration[index].at.y == *y;
        let robots =
            (0..configuration.len()).filter(is_here).map(|index| robot(configuration, index, numbered, lights));
        let is_bound_here =
            |index: &usize| !is_here(index) && (&configuration.stop(*index).x, &configuration.stop(*index).y) == (x, y);
        robots.chain((0..configuration.len()).filter(is_bound_here).map(|index| stop(index, lights))).collect()
    };
    let small = |axis: &AxisLabels, at: &Number| {
        format!("<td><font point-size=\"9\" color=\"#666666\">{}</font></td>", axis.label(at))
    };
    let vacant = format!("<td width=\"{}\" height=\"20\"><font color=\"#999999\">·</font></td>", marker_width(lights));
    let ruler = joined(axes.columns.iter().map(|x| small(&labeller.x, x)), "");
    let is_flat = axes.rows == [Number::ZERO];
    let rows: Vec<String> = if is_flat {
        // On a line, towers stand upright, a table row for each storey.
        let towers: Vec<Vec<String>> = axes.columns.iter().map(|x| tower(x, &Number::ZERO)).collect();
        let storey = |level: usize| {
            let empty = if level == 0 { &vacant } else { "<td></td>" };
            joined(towers.iter().map(|tower| tower.get(level).map_or(empty, String::as_str)), "")
        };
        (0..towers.iter().map(Vec::len).max().unwrap_or(1)).rev().map(storey).chain([ruler]).collect()
    } else {
        let cell = |robots: Vec<String>| if robots.is_empty() { vacant.clone() } else { cluster(&robots, lights) };
        let row = |y: &Number| {
            format!("{}{}", small(&labeller.y, y), joined(axes.columns.iter().map(|x| cell(tower(x, y))), ""))
        };
        axes.rows.iter().rev().map(row).chain([format!("<td></td>{ruler}")]).collect()
    };
    let heading = (!caption.is_empty())
        .then(|| format!("<td colspan=\"{}\">{caption}</td>", axes.width() + usize::from(!is_flat)));
    let rows = joined(heading.into_iter().chain(rows).map(|row| format!("<tr>{row}</tr>")), "");
    format!("<table border=\"0\" cellspacing=\"{}\" cellpadding=\"1\">{rows}</table>", if is_flat { 2 } else { 7 })
}

/// In the plane, a tower's robots stand together inside one outline.
fn cluster(robots: &[String], lights: bool) -> String {
    let across = across(robots.len());
    let rows = joined(robots.chunks(across).rev().map(|row| format!("<tr>{}</tr>", row.concat())), "");
    let border = usize::from(robots.len() > 1);
    let [width, height] = [(across, marker_width(lights)), (robots.len().div_ceil(across), 20)]
        .map(|(count, size)| count * (size + 2) + 2 + 2 * border);
    format!(
        "<td><table border=\"{border}\" color=\"#777777\" cellspacing=\"2\" cellpadding=\"1\" fixedsize=\"true\" width=\"{width}\" height=\"{height}\">{rows}</table></td>"
    )
}

fn marker_width(lights: bool) -> usize {
    if lights { 38 } else { 24 }
}

/// Marks the stop that a robot has yet to reach.
fn stop(index: usize, lights: bool) -> String {
    format!(
        "<td border=\"1\" color=\"#0072b2\" style=\"dashed\" width=\"{}\" height=\"20\"><font point-size=\"10\" color=\"#0072b2\">→{}</font></td>",
        marker_width(lights),
        RobotNumber::of(index)
    )
}

fn robot(configuration: &Moment, index: usize, numbered: bool, lights: bool) -> String {
    // A robot needs its number to be matched with its stop.
    let numbered = numbered || *configuration.stop(index) != configuration[index].at;
    let unshown = configuration.pending(index).and_then(|pending| pending.color);
    let unshown = unshown.map(|color| format!("<font color=\"#0072b2\">›{color}</font>")).unwrap_or_default();
    let robot = &configuration[index];
    let mark = role_mark(robot.role);
    let (style, fill, ink) = match robot.role {
        Role::Correct => ("style=\"rounded\"", "#dbe9f6", "black"),
        Role::Crashed => ("", "#d9d9d9", "#444444"),
        Role::Byzantine => ("", "#222222", "white"),
    };
    let fill = if lights && robot.role == Role::Correct { light(robot.color).hex() } else { fill.into() };
    let name = if numbered { RobotNumber::of(index).to_string() } else { String::new() };
    let color = if lights { format!("{}{}", if numbered { ":" } else { "" }, robot.color) } else { String::new() };
    let text = Some(format!("{name}{mark}{color}{unshown}")).filter(|text| !text.is_empty()).unwrap_or(" ".into());
    format!(
        "<td border=\"1\" color=\"#555555\" {style} bgcolor=\"{fill}\" width=\"{}\" height=\"20\"><font point-size=\"10\" color=\"{ink}\">{text}</font></td>",
        marker_width(lights)
    )
}
