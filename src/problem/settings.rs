//! The keys of a problem, gathered from a file and flags but not yet validated.

mod file;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::value::{Field, Kind, Source, Value};
use crate::error::{Error, Place, Result};
use crate::keyword::{Keyword, keywords, suggest};
use crate::text::characters::unquoted;

keywords! {
    pub(crate) enum Key {
        /// A name for reports
        Name = "name",
        /// What the problem is about
        Description = "description",
        /// A built-in, or the path of a .rhai script
        Algorithm = "algorithm",
        /// For synthesize, the class of algorithms: deterministic, randomized, locations, rendezvous or rendezvous-together
        Class = "class",
        /// The number of robots, 1 to 16
        Robots = "robots",
        /// Who is activated when (default: fair)
        Scheduler = "scheduler",
        /// The k of the bounded schedulers, 1 to 15
        Bound = "bound",
        /// What robots can tell about counts (default: by algorithm)
        Multiplicity = "multiplicity",
        /// rigid or non-rigid (default: rigid)
        Movement = "movement",
        /// How far a non-rigid move gets at least (default: 1)
        Delta = "delta",
        /// Moves can be cut, or seen, at multiples of 1/subdivision (default: 1)
        Subdivision = "subdivision",
        /// The points of starts and Byzantine moves, as WxH, or plane (default: 3x3)
        Grid = "grid",
        /// square or triangular (default: square)
        Lattice = "lattice",
        /// The class of starts (default: any)
        Initial = "initial",
        /// One start, as a list of robots with at, role and color
        Start = "start",
        /// The most crashes (default: 0)
        Crashes = "crashes",
        /// The most Byzantine robots (default: 0)
        Byzantine = "byzantine",
        /// strong, weak, close, or a goal of the script (default: weak)
        Goal = "goal",
        /// How far apart correct robots may be at the goal close
        Epsilon = "epsilon",
        /// What robots' frames share: none, chirality, axis or compass (default: none)
        Agreement = "agreement",
        /// The number of colours of a robot's light (default: 1)
        Colors = "colors",
        /// Whose lights a robot sees (default: full)
        Lights = "lights",
        /// any, or equal for starts in one colour (default: any)
        InitialColors = "initial-colors",
        /// The rules of the rendezvous algorithm, such as "S1 S0 O1 H0"
        Rules = "rules",
        /// The rules that replace them while both robots are at one location
        RulesTogether = "rules-together",
        /// The rows of the locations algorithm, each with view and go
        Table = "table",
        /// The text of the script, used instead of its file
        Script = "script",
        /// What to check, besides those in expect (default: convergence and closure)
        Properties = "properties",
        /// The results that count as success, such as convergence=violated
        Expect = "expect",
    }
}

impl Key {
    /// Whether the key's one value is itself a list, a table or free text.
    pub fn is_compound(self) -> bool {
        matches!(
            self,
            Self::Name | Self::Description | Self::Start | Self::Table | Self::Script | Self::Properties | Self::Expect
        )
    }
}

/// Later layers override earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    File,
    Flag,
    /// One value of a sweep's list.
    Cell,
}

#[derive(Clone, Default)]
pub(crate) struct Settings {
    entries: BTreeMap<Key, (Value, Layer)>,
    /// Where to point when a key is missing.
    pub place: Place,
    /// What the user should be told of how the file was read.
    pub note: Option<String>,
}

impl Settings {
    pub fn from_toml(source: &Arc<Source>) -> Result<Self> {
        Self::from_table(&Value::from_toml_document(source)?)
    }

    pub fn from_json(source: &Arc<Source>) -> Result<Self> {
        Self::from_table(&Value::from_json_document(source)?)
    }

    pub fn from_table(table: &Value) -> Result<Self> {
        let mut settings = Self { place: Place::Named(table.origin.source.name.clone()), ..Self::default() };
        settings.overlay(table, Layer::File)?;
        Ok(settings)
    }

    pub fn overlay(&mut self, table: &Value, layer: Layer) -> Result<()> {
        for Field { name, origin, value } in table.fields("{ algorithm = \"nearest\", robots = 3 }")? {
            let key = Key::from_word(name)
                .ok_or_else(|| origin.error(format!("unknown key `{name}`"), suggest(name, &Key::words())))?;
            self.set(key, value.clone(), layer);
        }
        Ok(())
    }

    /// A flag's text is a list or a table if it opens with a bracket. Otherwise it needs no quotes,
    /// and commas make a list.
    pub fn set_flag(&mut self, key: Key, text: &str) -> Result<()> {
        let is_verbatim = matches!(key, Key::Name | Key::Description | Key::Script) || Path::new(text).is_file();
        // A shell leaves curly quotes in, and Windows leaves single ones.
        let text = if is_verbatim { text } else { unquoted(text) };
        let whole = Value::of_flag(&format!("--{key}"), text);
        let parts = || text.split(',').map(str::trim);
        let expectation = |part: &str| {
            let (name, value) = part.split_once('=').ok_or_else(|| {
                whole.error(format!("`{part}` names no property"), "write it like convergence=violated")
            })?;
            let value = whole.with_text(unquoted(value.trim()).trim_matches(['"', '\'']));
            Ok(Field { name: name.trim().into(), origin: whole.origin.clone(), value })
        };
        let kind = match key {
            Key::Name | Key::Description | Key::Script => whole.kind.clone(),
            _ if text.trim_start().starts_with(['[', '{']) => Value::from_toml_value(&whole.origin.source)?.kind,
            Key::Start => whole.kind.clone(),
            Key::Expect => Kind::Table(parts().map(expectation).collect::<Result<_>>()?),
            _ if text.contains(',') && ![Key::Rules, Key::RulesTogether].contains(&key) && !is_verbatim => {
                Kind::List(parts().map(|part| whole.with_text(part)).collect())
            }
            _ => whole.kind.clone(),
        };
        self.set(key, Value { kind, ..whole }, Layer::Flag);
        Ok(())
    }

    pub fn set(&mut self, key: Key, value: Value, layer: Layer) {
        self.entries.insert(key, (value, layer));
    }

    pub fn get(&self, key: Key) -> Option<&Value> {
        self.entries.get(&key).map(|(value, _)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, &Value)> {
        self.entries.iter().map(|(key, (value, _))| (*key, value))
    }

    /// The value of `key`, unless a later layer has set `rival`, which replaces it.
    pub fn unless_replaced(&self, key: Key, rival: Key) -> Option<&Value> {
        self.get(key).filter(|_| self.layer(rival) <= self.layer(key))
    }

    /// Refuses `key`, which the value of `governor` leaves without a meaning. It is let go if a
    /// later layer or a sweep chose that value, since the file then meant it for another.
    pub fn refuse_unused(&self, key: Key, governor: Key, why: &str, fix: &str) -> Result<()> {
        match self.unless_replaced(key, governor) {
            Some(value) if self.layer(governor) != Some(Layer::Cell) => {
                Err(value.error(format!("`{key}` has no effect {why}"), format!("remove it, or {fix}")))
            }
            _ => Ok(()),
        }
    }

    fn layer(&self, key: Key) -> Option<Layer> {
        self.entries.get(&key).map(|(_, layer)| *layer)
    }

    pub fn missing(&self, key: Key, example: &str) -> Error {
        Error::new(format!("`{key}` is missing"))
            .at(&self.place)
            .fix(format!("add {key} = {example} to the problem, or pass --{key} {}", example.trim_matches('"')))
    }

    pub fn keyword<K: Keyword>(&self, key: Key, default: K) -> Result<K> {
        self.get(key).map_or(Ok(default), |value| value.keyword(key.word()))
    }

    pub fn whole(&self, key: Key, least: usize, most: usize) -> Result<Option<usize>> {
        self.get(key).map(|value| value.whole(key.word(), least, most)).transpose()
    }

    pub fn text(&self, key: Key) -> Result<Option<String>> {
        self.get(key).map(|value| value.text().map(str::to_owned)).transpose()
    }
}
