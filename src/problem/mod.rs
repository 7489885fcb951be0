//! A validated question, from a file or from flags.

mod adversary;
mod cited;
mod every_algorithm;
mod expectation;
mod export;
mod settings;
mod subject;
mod value;

use std::path::Path;
use std::sync::Arc;

pub(crate) use adversary::MovementKind;
pub(crate) use expectation::Expectation;
pub use expectation::{Outcome, Verdict};
pub(crate) use settings::{Key, Layer, Settings};
pub(crate) use subject::{Class, Subject, algorithm_names};
pub(crate) use value::{Kind, Source, Value, json_error};

use itertools::Itertools;

use crate::budget::Method;
use crate::error::{Error, Place, Result};
use crate::files::MAX_INPUT_BYTES;
use crate::geometry::Agreement;
use crate::keyword::{Keyword, normalise, suggest};
use crate::model::{
    Algorithm, Condition, Fairness, Goal, GoalKind, Lights, MAX_COLORS, Measure, Model, Multiplicity, Property, Sensing,
};

/// An algorithm or a class of algorithms, an adversary, and the properties to check.
///
/// It is written with the keys of a problem file, whichever way it is made.
#[derive(Clone)]
pub struct Problem {
    pub(crate) name: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) subject: Subject,
    pub(crate) model: Model,
    pub(crate) properties: Vec<Property>,
    pub(crate) expect: Expectation,
    /// Whether `grid` was left out, so that nobody chose the model's.
    pub(crate) has_default_grid: bool,
}

impl Problem {
    /// Reads a problem file in TOML, or in JSON if its extension is `.json`.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_settings(&Settings::from_file(path.as_ref())?)
    }

    /// Reads the text of a problem file. A script's path starts from the current folder.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::from_settings(&Settings::from_toml(&source(text))?)
    }

    /// Reads a problem written as a JSON object.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::from_settings(&Settings::from_json(&source(text))?)
    }

    /// A problem about an algorithm written in Rust. `keys` is a problem file without `algorithm`.
    pub fn for_algorithm(algorithm: impl Algorithm + 'static, keys: &str) -> Result<Self> {
        Self::build(&Settings::from_toml(&source(keys))?, Some(Arc::new(algorithm)))
    }

    /// The `name` key.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The properties that [`check`](crate::check) decides.
    pub fn properties(&self) -> &[Property] {
        &self.properties
    }

    pub(crate) fn from_settings(settings: &Settings) -> Result<Self> {
        Self::build(settings, None)
    }

    fn build(settings: &Settings, own: Option<Arc<dyn Algorithm>>) -> Result<Self> {
        let colors = settings.whole(Key::Colors, 1, MAX_COLORS)?.unwrap_or(1) as u8;
        let lights = settings.keyword(Key::Lights, Lights::Full)?;
        let multiplicity = settings.keyword(Key::Multiplicity, Multiplicity::None)?;
        let sensing =
            Sensing { multiplicity, lights, colors, agreement: settings.keyword(Key::Agreement, Agreement::None)? };
        let (subject, sensing) = match cited::read(settings, sensing)?.filter(|_| own.is_none()) {
            Some(cited) => cited,
            None => {
                let subject = Subject::read(settings, sensing, own)?;
                let multiplicity = settings.keyword(Key::Multiplicity, subject.default_multiplicity())?;
                (subject, Sensing { multiplicity, ..sensing })
            }
        };
        let model = adversary::read(settings, &subject, sensing, read_goal(settings, &subject, sensing.agreement)?)?;

        let known = subject.known_properties(sensing.agreement)?;
        let mut expect = Expectation::read(settings.get(Key::Expect), &known, matches!(subject, Subject::Class(_)))?;
        let mut properties = match settings.get(Key::Properties) {
            Some(list) => read_properties(list, &known)?,
            None if expect.properties().is_empty() => Property::OF_GATHERING.to_vec(),
            None => Vec::new(),
        };
        // Only a flag's list narrows what a file expects.
        if settings.unless_replaced(Key::Expect, Key::Properties).is_some() {
            properties.extend(expect.properties());
        }
        let properties: Vec<Property> = properties.into_iter().unique_by(Property::to_string).collect();
        expect.gathering.take_if(|_| !Property::OF_GATHERING.iter().all(|part| properties.contains(part)));
        Ok(Self {
            name: settings.text(Key::Name)?,
            description: settings.text(Key::Description)?,
            subject,
            model,
            properties,
            expect,
            has_default_grid: settings.get(Key::Grid).is_none(),
        })
    }

    /// The same problem about another algorithm with the same sensing.
    pub(crate) fn about(&self, subject: Subject) -> Self {
        let model = Model { algorithm: subject.algorithm(), ..self.model.clone() };
        Self { subject, model, expect: Expectation::default(), ..self.clone() }
    }

    /// The same problem, with nothing yet observed of a user's algorithm.
    pub(crate) fn afresh(&self) -> Self {
        Self { expect: self.expect.clone(), ..self.about(self.subject.afresh()) }
    }

    /// The same problem with `grid = "plane"`. What it expects was meant for its own grid, and is dropped.
    pub(crate) fn in_the_plane(&self) -> Self {
        let expect = if self.model.in_plane { self.expect.clone() } else { Expectation::default() };
        Self { model: self.model.in_the_plane(), expect, has_default_grid: false, ..self.clone() }
    }

    /// The problem that is checked by this method. Both methods are about the plane, so it replaces the default grid.
    pub(crate) fn for_method(self, method: Option<Method>) -> Self {
        if method.is_some() && self.has_default_grid {
            Self { expect: self.expect.clone(), ..self.in_the_plane() }
        } else {
            self
        }
    }

    /// Refuses a problem about a class.
    pub(crate) fn of_one_algorithm(self) -> Result<Self> {
        match self.subject {
            Subject::Class(class) => {
                Err(Error::new(format!("the problem is about the class `{class}`, not one algorithm"))
                    .fix("run `gathercheck synthesize` on it"))
            }
            _ => Ok(self),
        }
    }

    /// Refuses a problem whose scheduler has no bound to vary.
    pub(crate) fn needing_bound(self) -> Result<Self> {
        match self.model.scheduler.kind {
            kind if kind.needs_bound() => Ok(self),
            kind => Err(Error::new(format!("the {kind} scheduler has no bound to vary"))
                .fix("use the bounded or bounded-centralized scheduler")),
        }
    }

    /// The worst cases that are asked for or expected. It refuses one that the problem gives no meaning.
    pub(crate) fn measures(&self, steps: bool, epochs: bool) -> Result<Vec<Measure>> {
        let is_wanted = |(measure, is_asked)| (is_asked || self.expect.worst(measure).is_some()).then_some(measure);
        let measures =
            [(Measure::Steps, steps), (Measure::Epochs, epochs)].into_iter().filter_map(is_wanted).collect_vec();
        if let Some(measure) = measures.first().filter(|_| self.model.in_plane) {
            return Err(Error::new(format!("worst {measure} are counted on a grid, not in the whole plane"))
                .fix("give a grid such as 3x3, or do not ask for them"));
        }
        if measures.contains(&Measure::Epochs) && self.model.scheduler.fairness() == Fairness::SomeCorrectRobot {
            let cause = format!("under the {} scheduler an epoch need never end", self.model.scheduler.kind);
            return Err(Error::new(cause).fix("use a fair or bounded scheduler, or ask for --worst-steps"));
        }
        Ok(measures)
    }

    /// A property that this problem could check.
    pub(crate) fn property_named(&self, name: &str) -> Result<Property> {
        if name.len() as u64 > MAX_INPUT_BYTES {
            return Err(
                Error::new("the name of a property is longer than any script").fix("check that this is the right file")
            );
        }
        let known = self.subject.known_properties(self.model.sensing.agreement)?;
        find_property(name, &known)
            .or_else(|| find_property(name, &[Property::NO_FAILURE]))
            .ok_or_else(|| Error::new(format!("unknown property `{name}`")).fix(suggest(name, &names(&known))))
    }
}

impl std::fmt::Debug for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.to_toml())
    }
}

fn source(text: &str) -> Arc<Source> {
    Source::of_text("problem", text.into(), Some(Path::new(".")))
}

fn names(properties: &[Property]) -> Vec<&str> {
    properties.iter().map(Property::name).collect()
}

fn find_property(name: &str, known: &[Property]) -> Option<Property> {
    known.iter().find(|property| property.name() == normalise(name)).cloned()
}

fn read_properties(list: &Value, known: &[Property]) -> Result<Vec<Property>> {
    let mut properties = Vec::new();
    for item in list.items() {
        match find_property(item.text()?, known) {
            Some(property) => properties.push(property),
            None if normalise(item.text()?) == Property::GATHERING => properties.extend(Property::OF_GATHERING),
            None => return Err(item.unknown("property", &[names(known), vec![Property::GATHERING]].concat())),
        }
    }
    if properties.is_empty() {
        return Err(list.error("there is nothing to check", "name a property, or remove `properties`"));
    }
    Ok(properties)
}

fn read_goal(settings: &Settings, subject: &Subject, agreement: Agreement) -> Result<Goal> {
    // The default is a name like any other, so that a saved problem, which spells it out, means the same.
    let default = Value::of_flag(Key::Goal.word(), GoalKind::Weak.word());
    let goal = find_goal(settings.get(Key::Goal).unwrap_or(&default), settings, subject, agreement)?;
    if !matches!(goal, Goal::Close { .. }) {
        let whose = if matches!(goal, Goal::Own(_)) { "the script's" } else { "the" };
        let why = format!("with {whose} goal `{}`", goal.name());
        settings.refuse_unused(Key::Epsilon, Key::Goal, &why, "use the built-in goal `close`")?;
    }
    Ok(goal)
}

fn read_close(settings: &Settings) -> Result<Goal> {
    let value = settings
        .get(Key::Epsilon)
        .ok_or_else(|| settings.missing(Key::Epsilon, "\"1/10\"").note("the goal `close` needs one"))?;
    match value.rational()? {
        epsilon if epsilon.is_positive() => Ok(Goal::Close { epsilon }),
        epsilon => Err(value
            .error(format!("epsilon = {epsilon} is not positive"), "give a positive length, or use the goal `weak`")),
    }
}

/// A script's own goal comes before a built-in one of its name, so that a new built-in changes no script's meaning.
fn find_goal(value: &Value, settings: &Settings, subject: &Subject, agreement: Agreement) -> Result<Goal> {
    let own = subject.script().map(|script| script.goals(agreement)).unwrap_or_default();
    let name = normalise(value.text()?);
    match &own.iter().filter(|judge| judge.name() == name).collect::<Vec<_>>()[..] {
        [judge] => Ok(Goal::Own(Arc::clone(judge))),
        [] if name == Goal::TOGETHER => Ok(Goal::Together),
        [] if name == Goal::CLOSE => read_close(settings),
        [] => GoalKind::from_word(&name).map(Goal::BuiltIn).ok_or_else(|| {
            let own_names = own.iter().map(|judge| judge.name()).filter(|name| !Goal::words().contains(name));
            value.unknown("goal", &Goal::words().into_iter().chain(own_names).collect::<Vec<_>>())
        }),
        _ => Err(value.error(format!("two of the script's goals are called `{name}`"), "rename one")),
    }
}

impl Subject {
    fn known_properties(&self, agreement: Agreement) -> Result<Vec<Property>> {
        let mut known: Vec<Property> = Property::built_in().collect();
        for judge in self.script().map(|script| script.step_properties(agreement)).unwrap_or_default() {
            // Scripts had a `cautious` before there was a built-in one.
            known.retain(|property| !matches!(property.0, Condition::Cautious) || property.name() != judge.name());
            if find_property(judge.name(), &known).is_some() {
                let error =
                    Error::new(format!("two properties are called `{}`", judge.name())).fix("rename the script's");
                return Err(error.at(&Place::Named(self.name().into())));
            }
            known.push(Property(Condition::OwnStep(judge)));
        }
        Ok(known)
    }
}
