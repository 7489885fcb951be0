//! Reads `start`: robots as tables, as points, or as the towers that a report prints.

use itertools::Itertools;

use crate::error::{Error, Result};
use crate::geometry::Number;
use crate::keyword::normalise;
use crate::model::{Color, Configuration, MAX_COLORS, MAX_ROBOTS, Robot, Role};
use crate::problem::{Kind, Value};
use crate::text::characters::{fix_for_disguised, is_blank, named};
use crate::text::{counted, elided};

const EXAMPLE: &str = "[{ at = [0, 0] }, { at = [\"1/2\", 2], role = \"crashed\" }]";
const HOW_TO_LIST: &str = "write the points like [[0, 0], [1, 0]] or \"(0, 0) (1, 0)\"";
const HOW_TO_MARK: &str =
    "write a tower like (0, 0)[1 2† 3*], with † for crashed, * for Byzantine, and a colour after a colon, as in 1:0";

/// A start as it is given.
pub(super) struct Start {
    pub configuration: Configuration,
    /// Whether it gives the colours.
    pub colored: bool,
}

/// One robot as it is written. Its point is evaluated only once the robots are known not to be too many.
struct Entry {
    at: Value,
    role: Role,
    color: Option<Value>,
    /// In a report's notation.
    number: Option<Value>,
}

impl Entry {
    fn at(point: &Value) -> Self {
        Self { at: point.clone(), role: Role::Correct, color: None, number: None }
    }

    fn robot(&self, colors: u8) -> Result<Robot> {
        let at = self.at.point()?;
        let color = self.color.as_ref().map_or(Ok(Color::default()), |color| read_color(color, colors))?;
        Ok(Robot { at, role: self.role, color })
    }
}

pub(super) fn read(start: &Value, colors: u8) -> Result<Start> {
    let entries = entries(start)?;
    if !(1..=MAX_ROBOTS).contains(&entries.len()) {
        let count = if entries.is_empty() { "no".into() } else { format!("over {MAX_ROBOTS}") };
        let cause = format!("`start` has {count} robots; the robots limit is 1 to {MAX_ROBOTS}");
        return Err(start.error(cause, if entries.is_empty() { HOW_TO_LIST } else { "give fewer robots" }));
    }
    let entries = in_order_of_number(start, entries)?;
    let robots = entries.iter().map(|entry| entry.robot(colors)).collect::<Result<_>>()?;
    let colored = entries.iter().filter(|entry| entry.color.is_some()).count();
    if colored != 0 && colored != entries.len() {
        return Err(
            start.error("only some robots have a `color`", "give every robot one, or none to try every colouring")
        );
    }
    Ok(Start { configuration: Configuration(robots), colored: colored > 0 })
}

fn read_color(value: &Value, colors: u8) -> Result<Color> {
    let most = usize::from(colors) - 1;
    let color = value.whole("color", 0, most).map_err(|error| {
        let error = error.note(format!("colors = {colors}"));
        match value.whole("color", most, MAX_COLORS - 1) {
            Ok(wanted) => error.fix(format!("set `colors` to {} or more, or give a colour up to {most}", wanted + 1)),
            Err(_) => error,
        }
    })?;
    Ok(Color(color as u8))
}

fn entries(written: &Value) -> Result<Vec<Entry>> {
    let start = written.unfolded()?;
    let is_number = |item: &Value| matches!(&item.kind, Kind::Text(text) if !text.contains([',', ';']));
    match &start.kind {
        // A start may be pasted with its key, or with the whole trace around it.
        Kind::Table(fields) => match fields.iter().find(|field| ["start", "trace"].contains(&&*normalise(&field.name)))
        {
            Some(field) => entries(&field.value),
            None => Ok(vec![described(&start)?]),
        },
        Kind::List(items) if !items.is_empty() && items.iter().all(is_number) => match start.origin.character() {
            Some('(') => Ok(vec![Entry::at(&start)]),
            _ => Err(start.error("`start` is a list of points, each in brackets of its own", HOW_TO_LIST)),
        },
        Kind::List(items) => items.iter().take(MAX_ROBOTS + 1).map(entries_of_item).flatten_ok().collect(),
        Kind::Text(_) => towers(&start),
    }
}

fn entries_of_item(written: &Value) -> Result<Vec<Entry>> {
    let item = written.unfolded()?;
    match &item.kind {
        Kind::Table(_) => Ok(vec![described(&item)?]),
        Kind::List(_) => Ok(vec![Entry::at(&item)]),
        Kind::Text(_) => towers(&item),
    }
}

/// `{ at = [0, 0], role = "crashed", color = 1 }`, or with `x` and `y`.
fn described(table: &Value) -> Result<Entry> {
    let has_coordinates = table.fields(EXAMPLE)?.iter().any(|field| normalise(&field.name) == "x");
    let (at, role, color) = if has_coordinates {
        let [x, y, role, color] = table.named(["x", "y", "role", "color"], EXAMPLE)?;
        let coordinates = Kind::List(x.into_iter().chain(y).cloned().collect());
        (Some(Value { kind: coordinates, origin: table.origin.clone() }), role, color)
    } else {
        let [at, role, color] = table.named(["at", "role", "color"], EXAMPLE)?;
        (at.cloned(), role, color)
    };
    Ok(Entry {
        at: at.ok_or_else(|| table.error("this robot has no `at`", format!("write it like {EXAMPLE}")))?,
        role: role.map_or(Ok(Role::Correct), |role| role.keyword("role"))?,
        color: color.cloned(),
        number: None,
    })
}

/// Points in a row, each of which may have its robots after it: `(0, 0)[1 2]  (1/2, √3/2)[3†]`.
fn towers(text: &Value) -> Result<Vec<Entry>> {
    let opens = |part: &Value, brackets: &[char]| part.text().is_ok_and(|text| text.starts_with(brackets));
    let mut parts = text.parts()?.into_iter().peekable();
    // The first column of the table's row.
    parts.next_if(|first| first.text().is_ok_and(|word| normalise(word) == "start"));
    let mut entries = Vec::new();
    while let Some(point) = parts.next().filter(|_| entries.len() <= MAX_ROBOTS) {
        if !opens(&point, &['(', '[', '{']) {
            return Err(not_a_point(&point, text));
        }
        match parts.next_if(|next| opens(&point, &['(']) && opens(next, &['['])) {
            Some(robots) if could_be_a_point(&robots, &point, text) => {
                let fix = "write every point in one kind of brackets, and robots right after their point";
                return Err(robots.error("this could be a point, or the robots at the one before", fix));
            }
            Some(robots) => entries.extend(tower(&point, &robots)?),
            None => entries.push(Entry::at(&point)),
        }
    }
    Ok(entries)
}

/// As `[1, 2]` in `(0, 0) [1, 2]`.
fn could_be_a_point(robots: &Value, point: &Value, whole: &Value) -> bool {
    let [robots, point, whole] = [robots, point, whole].map(|value| value.text().unwrap_or_default());
    robots.contains(',') && !whole.contains(&format!("{point}{robots}"))
}

fn not_a_point(part: &Value, whole: &Value) -> Error {
    let word = part.text().unwrap_or_default();
    if word.starts_with(['≈', '~']) {
        return Number::refusal_of_rounded("the point after `≈` is").at(&part.origin.place());
    }
    let fix = match fix_for_disguised(word) {
        Some(fix) => fix,
        None if word.contains('→') || word == "pending" => "leave out the pending moves; a start has none".into(),
        None if whole.text().is_ok_and(|text| text.ends_with(".json")) => {
            "give the trace's `start` itself, not the name of its file".into()
        }
        None => HOW_TO_LIST.into(),
    };
    let shown = word.parse().map_or_else(|_| format!("`{}`", elided(word, 40)), named);
    part.error(format!("expected a point in brackets, not {shown}"), fix)
}

/// The robots of `[1 2†:0]`, which are at `point`.
fn tower(point: &Value, robots: &Value) -> Result<Vec<Entry>> {
    let inside = robots.text()?.trim_start_matches('[').trim_end_matches(']');
    let names = inside.split(|character| is_blank(character) || character == ',').filter(|name| !name.is_empty());
    let entry = |name: &str| {
        let (name, color) = name.split_once(':').map_or((name, None), |(name, color)| (name, Some(color)));
        let mark = name.trim_start_matches(|character: char| character.is_ascii_digit());
        let number = &name[..name.len() - mark.len()];
        let role = match mark {
            _ if number.is_empty() => None,
            "" => Some(Role::Correct),
            "†" => Some(Role::Crashed),
            "*" | "∗" => Some(Role::Byzantine),
            _ => None,
        };
        let role = role.ok_or_else(|| {
            let stray = named(mark.chars().next().unwrap_or(':'));
            robots.error(format!("{stray} is not understood in the robot `{}`", elided(name, 40)), HOW_TO_MARK)
        })?;
        let color = color.map(|color| robots.with_text(color));
        Ok(Entry { role, color, number: Some(robots.with_text(number)), ..Entry::at(point) })
    };
    // One robot too many is enough for the refusal, and each has a copy of the point's text.
    let entries: Vec<Entry> = names.take(MAX_ROBOTS + 1).map(entry).collect::<Result<_>>()?;
    if entries.is_empty() { Err(robots.error("this tower has no robots", HOW_TO_MARK)) } else { Ok(entries) }
}

/// Robots keep the numbers that they are given, which must be those from 1 on.
fn in_order_of_number(start: &Value, entries: Vec<Entry>) -> Result<Vec<Entry>> {
    if entries.iter().all(|entry| entry.number.is_none()) {
        return Ok(entries);
    }
    let count = entries.len();
    let fix = format!("number the {} from 1 to {count}, each once", counted(count, "robot"));
    let mut ordered: Vec<Option<Entry>> = std::iter::repeat_with(|| None).take(count).collect();
    for entry in entries {
        let Some(written) = entry.number.clone() else {
            return Err(start.error("only some points list their robots", "list them at every point, or at none"));
        };
        let text = written.text()?;
        let place = text.parse::<usize>().ok().and_then(|number| ordered.get_mut(number.checked_sub(1)?));
        let cause = || format!("there is no robot {} among {count}", elided(text, 20));
        if place.ok_or_else(|| written.error(cause(), &fix))?.replace(entry).is_some() {
            return Err(written.error(format!("robot {text} is given twice"), fix));
        }
    }
    Ok(ordered.into_iter().flatten().collect())
}
