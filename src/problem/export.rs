//! Writes a problem back out, with its defaults filled in. What it writes reads back the same.

use serde_json::{Map, Value, json};

use super::adversary::{MovementKind, PLANE};
use super::{Key, Problem, Subject, names};
use crate::geometry::{Agreement, Lattice, Number};
use crate::keyword::Keyword;
use crate::model::{Goal, InitialColors, Movement, Property, Robot, Starts};
use crate::text::joined;

impl Problem {
    /// Every key; null where it does not apply.
    pub(crate) fn to_json(&self) -> Value {
        Value::Object(Key::ALL.iter().map(|&key| (key.to_string(), self.value_of(key))).collect())
    }

    /// The problem as the text of a problem file. A script's text is included.
    pub fn to_toml(&self) -> String {
        let is_noise = |key: Key| match key {
            Key::Delta | Key::Subdivision => self.model.scale().is_none(),
            Key::Colors | Key::Lights => !self.model.has_lights(),
            // Written out, the default would turn off the look at the plane.
            Key::Grid => self.has_default_grid,
            Key::Bound => !self.model.scheduler.kind.needs_bound(),
            _ => false,
        };
        let line = |&key: &Key| {
            let value = match toml::Value::try_from(self.value_of(key)).ok().filter(|_| !is_noise(key))? {
                toml::Value::Array(rows) if key != Key::Properties && !rows.is_empty() => {
                    format!("[\n  {},\n]", joined(rows, ",\n  "))
                }
                toml::Value::Table(table) if table.is_empty() => return None,
                value => value.to_string(),
            };
            Some(format!("{key} = {value}\n"))
        };
        Key::ALL.iter().filter_map(line).collect()
    }

    fn value_of(&self, key: Key) -> Value {
        let (model, subject) = (&self.model, &self.subject);
        match (key, subject, &model.starts, &model.movement) {
            (Key::Name, ..) => json!(self.name),
            (Key::Description, ..) => json!(self.description),
            (Key::Algorithm, Subject::Class(_), ..) => Value::Null,
            (Key::Algorithm, ..) | (Key::Class, Subject::Class(_), ..) => json!(subject.name()),
            (Key::Robots, ..) => json!(model.robots),
            (Key::Scheduler, ..) => json!(model.scheduler.kind),
            (Key::Bound, ..) => json!(model.scheduler.bound),
            (Key::Multiplicity, ..) => json!(model.sensing.multiplicity),
            (Key::Movement, .., Movement::Rigid) => json!(MovementKind::Rigid),
            (Key::Movement, ..) => json!(MovementKind::NonRigid),
            (Key::Delta, ..) => json!(model.scale().map_or(&Number::ONE, |(delta, _)| delta)),
            (Key::Subdivision, ..) => json!((Number::ONE / model.cell()).to_i64()),
            (Key::Grid, ..) if subject.is_every_algorithm() => Value::Null,
            (Key::Grid, ..) if model.in_plane => json!(PLANE),
            (Key::Grid, ..) => json!(model.grid.to_string()),
            (Key::Initial, _, Starts::Class(initial), _) => json!(initial),
            (Key::Start, _, Starts::Given { configuration, colored }, _) => {
                configuration.iter().map(|robot| written(robot, *colored)).collect()
            }
            (Key::Crashes, ..) => json!(model.crashes),
            (Key::Byzantine, ..) => json!(model.byzantine),
            (Key::Goal, ..) => json!(model.goal.name()),
            (Key::Colors, ..) => json!(model.sensing.colors),
            (Key::Lights, ..) => json!(model.sensing.lights),
            (Key::Lattice, ..) => json!(Some(model.lattice).filter(|&lattice| lattice != Lattice::Square)),
            (Key::Epsilon, ..) => json!(if let Goal::Close { epsilon } = &model.goal { Some(epsilon) } else { None }),
            (Key::Agreement, ..) => json!(Some(model.sensing.agreement).filter(|&shared| shared != Agreement::None)),
            (Key::RulesTogether, Subject::Rendezvous(rules), ..) => json!(rules.together_text()),
            (Key::InitialColors, ..) => {
                json!(Some(model.initial_colors).filter(|&colors| colors != InitialColors::Any))
            }
            (Key::Rules, Subject::Rendezvous(rules), ..) => json!(rules.to_string()),
            (Key::Table, Subject::Locations { rows, .. }, ..) => json!(rows),
            (Key::Script, Subject::Script { script, .. }, ..) => json!(script.source),
            (Key::Properties, ..) => json!(names(&self.properties)),
            (Key::Expect, ..) => self.expectation(|property| self.properties.contains(property)),
            (
                Key::Class | Key::Initial | Key::Start | Key::Rules | Key::RulesTogether | Key::Table | Key::Script,
                ..,
            ) => Value::Null,
        }
    }

    /// The `expect` table, with the verdicts of the properties that are `wanted`.
    pub(crate) fn expectation(&self, wanted: impl Fn(&Property) -> bool) -> Value {
        let expect = &self.expect;
        let verdicts = expect.verdicts.iter().filter(|(property, _)| wanted(property));
        let mut table: Map<String, Value> =
            verdicts.map(|(property, verdict)| (property.to_string(), json!(verdict))).collect();
        table.extend(expect.gathering.map(|verdict| (Property::GATHERING.into(), json!(verdict))));
        table.extend(expect.worst.iter().map(|(measure, steps)| {
            (format!("worst-{measure}"), if steps.0.is_finite() { json!(steps.0) } else { json!("infinite") })
        }));
        table.extend(expect.outcome.map(|outcome| ("outcome".into(), json!(outcome))));
        table.extend(expect.count.map(|count| ("count".into(), json!(count))));
        Value::Object(table)
    }
}

/// An entry of `start`.
fn written(Robot { at, role, color }: &Robot, colored: bool) -> Value {
    if colored { json!({ "at": at, "role": role, "color": color }) } else { json!({ "at": at, "role": role }) }
}
