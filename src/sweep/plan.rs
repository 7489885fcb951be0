//! Expands lists and ranges into cells.

use fxhash::FxHashSet;
use itertools::Itertools;

use super::Asked;
use crate::answer::short_hash;
use crate::error::{Error, Result};
use crate::keyword::Keyword;
use crate::model::{MAX_BOUND, SchedulerKind, Starts};
use crate::problem::{Class, Key, Kind, Layer, Problem, Settings, Value};
use crate::render::table::Ground;
use crate::text::{grouped, joined};

const MAX_CELLS: usize = 100_000;

struct Axis {
    key: Key,
    values: Vec<Value>,
}

pub(super) struct Row {
    /// For each axis, the index of its value.
    picks: Vec<usize>,
    /// For each axis, its value as the problem has it.
    pub shown: Vec<String>,
    /// The cell, or why these values make no problem.
    pub planned: Result<PlannedCell>,
}

/// What the table needs to know of a cell's problem.
#[derive(Clone)]
pub(super) struct PlannedCell {
    /// The name of its files.
    pub id: String,
    pub ground: Ground,
    /// If the problem is about a class.
    pub class: Option<Class>,
    /// The names of its script's properties that a reader would take for built-in ones.
    pub namesakes: Vec<String>,
}

pub(super) struct Plan {
    settings: Settings,
    asked: Asked,
    axes: Vec<Axis>,
    pub rows: Vec<Row>,
}

/// Counts the corrections that can have changed this problem's results since format 1, so that a cell
/// saved before one of them is computed again. Scripts were evaluated inexactly, and no robot that
/// `start` left unmarked was ever Byzantine.
fn revision(problem: &Problem) -> Option<u32> {
    let has_unmarked = matches!(problem.model.starts, Starts::Given { .. }) && problem.model.unmarked_byzantine() > 0;
    (problem.subject.script().is_some() || has_unmarked).then_some(1)
}

/// A name that changes with the problem, its script, and what is asked. Keys that do not apply are
/// left out, so that a later version with more keys still finds its cells.
pub(super) fn identify(problem: &Problem, asked: Asked) -> String {
    let mut keys = problem.to_json();
    // Cells have always been named by all of `expect`, also where `--property` narrows it.
    keys[Key::Expect.word()] = problem.expectation(|_| true);
    keys["asked"] = serde_json::json!(asked);
    keys["revision"] = serde_json::json!(revision(problem));
    let words = [Key::Name.word(), Key::Description.word()];
    let entries = keys.as_object().into_iter().flatten();
    let telling = entries.filter(|(key, value)| !value.is_null() && !words.contains(&key.as_str()));
    short_hash(&joined(telling.map(|(key, value)| format!("{key}={value}")), "\n"))
}

fn namesakes(problem: &Problem) -> Vec<String> {
    let marked = problem.properties.iter().filter(|property| property.label() != property.name());
    marked.map(|property| property.name().into()).collect()
}

impl Plan {
    pub fn new(settings: &Settings, asked: Asked) -> Result<Self> {
        let mut plan = Self { settings: settings.clone(), asked, axes: Vec::new(), rows: Vec::new() };
        let mut cells = 1usize;
        for (key, value) in settings.iter().filter(|(key, _)| !key.is_compound()) {
            let Some(values) = expand(value)? else { continue };
            cells = cells.saturating_mul(values.len());
            if cells > MAX_CELLS {
                return Err(too_many(value));
            }
            plan.axes.push(Axis { key, values });
        }

        let mut seen = FxHashSet::default();
        let mut is_used: Vec<Vec<bool>> = plan.axes.iter().map(|axis| vec![false; axis.values.len()]).collect();
        for picks in plan.axes.iter().map(|axis| 0..axis.values.len()).multi_cartesian_product() {
            let row = plan.row(picks);
            row.picks.iter().zip(&mut is_used).for_each(|(&pick, used)| used[pick] |= row.planned.is_ok());
            // A key without effect, such as a bound under round-robin, repeats a cell.
            if row.planned.as_ref().map_or(true, |cell| seen.insert(cell.id.clone())) {
                plan.rows.push(row);
            }
        }
        // Some combinations make no problem. But a value that fits in none is a mistake.
        let has_useless_value =
            |row: &&Row| seen.is_empty() || row.picks.iter().zip(&is_used).any(|(&pick, used)| !used[pick]);
        match plan.rows.iter().filter(has_useless_value).find_map(|row| row.planned.clone().err()) {
            Some(error) => Err(error),
            None => Ok(plan),
        }
    }

    fn row(&self, picks: Vec<usize>) -> Row {
        let problem = self.problem_at(&picks);
        let keys = problem.as_ref().ok().map(Problem::to_json);
        let shown = |(axis, &pick): (&Axis, &usize)| match keys.as_ref().map(|keys| &keys[axis.key.word()]) {
            None => axis.values[pick].text().unwrap_or_default().into(),
            Some(serde_json::Value::Null) => String::new(),
            Some(value) => value.as_str().map_or_else(|| value.to_string(), str::to_owned),
        };
        Row {
            shown: self.axes.iter().zip(&picks).map(shown).collect(),
            planned: problem.map(|problem| PlannedCell {
                id: identify(&problem, self.asked),
                ground: Ground::of(&problem),
                class: problem.class_asked_about(),
                namesakes: namesakes(&problem),
            }),
            picks,
        }
    }

    fn problem_at(&self, picks: &[usize]) -> Result<Problem> {
        let mut settings = self.settings.clone();
        for (axis, &pick) in self.axes.iter().zip(picks) {
            settings.set(axis.key, axis.values[pick].clone(), Layer::Cell);
        }
        if !self.asked.least_bound {
            let problem = Problem::from_settings(&settings)?;
            return problem.measures(self.asked.worst_steps, self.asked.worst_epochs).map(|_| problem);
        }
        let is_bounded = settings.keyword(Key::Scheduler, SchedulerKind::Fair).is_ok_and(SchedulerKind::needs_bound);
        if is_bounded && settings.get(Key::Bound).is_none() {
            settings.set_flag(Key::Bound, &MAX_BOUND.to_string())?;
        }
        Problem::from_settings(&settings)?.needing_bound()
    }

    pub fn problem(&self, row: &Row) -> Result<Problem> {
        self.problem_at(&row.picks)
    }

    /// Someone who chose no grid gets the short look at the plane.
    pub fn looks_at_plane(&self) -> bool {
        self.settings.get(Key::Grid).is_none() && self.settings.get(Key::Start).is_none()
    }

    pub fn axis_names(&self) -> impl Iterator<Item = String> {
        self.axes.iter().map(|axis| axis.key.to_string())
    }

    pub fn label(&self, row: &Row) -> String {
        let filled = self.axis_names().zip(&row.shown).filter(|(_, value)| !value.is_empty());
        joined(filled.map(|(name, value)| format!("{name}={value}")), " ")
    }
}

fn too_many(value: &Value) -> Error {
    let cause = format!("the sweep is past the limit of {} cells", grouped(MAX_CELLS as u64));
    value.error(cause, "use shorter lists, or several sweeps")
}

/// The values of a list or a range such as `3..6`, which includes both ends. `None` for one value.
fn expand(value: &Value) -> Result<Option<Vec<Value>>> {
    let ends_of_range = |text: &str| -> Option<(u32, u32)> {
        let (low, high) = text.split_once("..")?;
        low.trim().parse().ok().zip(high.trim_start_matches('=').trim().parse().ok())
    };
    let (mut values, mut has_range) = (Vec::new(), false);
    for item in value.items() {
        let Some((low, high)) = ends_of_range(item.text()?) else {
            values.push(item.clone());
            continue;
        };
        if low > high {
            return Err(item.error(format!("the range {low}..{high} is empty"), "put the lower end first"));
        }
        if values.len() + (high - low) as usize >= MAX_CELLS {
            return Err(too_many(item));
        }
        values.extend((low..=high).map(|number| item.with_text(number.to_string())));
        has_range = true;
    }
    if values.is_empty() {
        return Err(value.error("the list is empty", "give at least one value"));
    }
    Ok((has_range || matches!(value.kind, Kind::List(_))).then_some(values))
}
