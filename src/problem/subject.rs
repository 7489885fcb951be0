//! What a problem is about: one algorithm, or a class of them.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Key, Problem, Settings, Value};
use crate::algorithms::{
    BuiltIn, Caveat, Cited, Disoriented, LocationTable, Observations, Rendezvous, SeenLocation, TableRow,
};
use crate::error::Result;
use crate::files::{self, MAX_INPUT_BYTES};
use crate::keyword::{Keyword, keywords, suggest};
use crate::model::{Algorithm, MAX_ROBOTS, Multiplicity, Sensing};
use crate::script::Script;

keywords! {
    pub(crate) enum Class {
        /// stays or goes to an observed location, by a `table` of views
        Locations = "locations",
        /// two robots with lights, by a table of `rules`
        Rendezvous = "rendezvous",
        /// the same, with `rules-together` that stay
        RendezvousTogether = "rendezvous-together",
        /// every algorithm without lights or coins, in the whole plane
        Deterministic = "deterministic",
        /// every algorithm without lights, in the whole plane
        Randomized = "randomized",
    }
}

impl Class {
    /// The classes whose members can be written as an `algorithm`.
    pub const WRITTEN: [Self; 2] = [Self::Locations, Self::Rendezvous];

    /// Whether robots may go anywhere in the plane, so that the class is decided by the game on towers.
    pub fn is_every_algorithm(self) -> bool {
        matches!(self, Self::Deterministic | Self::Randomized)
    }
}

#[derive(Clone)]
pub(crate) enum Subject {
    BuiltIn(BuiltIn),
    Rendezvous(Arc<Rendezvous>),
    Locations {
        rows: Vec<TableRow>,
        table: Arc<LocationTable>,
    },
    /// `file` is where the script was read, unless the problem carried its text.
    Script {
        script: Arc<Script>,
        file: Option<PathBuf>,
        adapter: Arc<Disoriented>,
    },
    Rust(Arc<Disoriented>),
    Class(Class),
}

pub(crate) fn algorithm_names() -> Vec<&'static str> {
    BuiltIn::words().into_iter().chain(Cited::names()).chain(Class::WRITTEN.map(Class::word)).collect()
}

impl Subject {
    pub(super) fn read(settings: &Settings, sensing: Sensing, own: Option<Arc<dyn Algorithm>>) -> Result<Self> {
        let algorithm = settings.unless_replaced(Key::Algorithm, Key::Class);
        let subject = match (own, algorithm, settings.unless_replaced(Key::Class, Key::Algorithm)) {
            (Some(own), None, None) => Self::Rust(Arc::new(Disoriented::of_rust(own, sensing))),
            (Some(_), Some(value), _) | (Some(_), _, Some(value)) => {
                return Err(value.error("the algorithm is already given in Rust", "remove this key"));
            }
            (None, Some(_), Some(class)) => {
                return Err(
                    class.error("a problem is about one `algorithm` or a `class`, not both", "remove one of them")
                );
            }
            (None, Some(name), None) => Self::read_algorithm(name, settings, sensing)?,
            (None, None, Some(class)) => Self::Class(class.keyword("class")?),
            (None, None, None) => return Err(settings.missing(Key::Algorithm, "\"nearest\"")),
        };
        if let Some(class) = subject.class().filter(|class| class.is_every_algorithm()) {
            super::every_algorithm::refuse_meaningless(settings, class)?;
        }
        let governor = if algorithm.is_some() { Key::Algorithm } else { Key::Class };
        let needed_by = [
            (Key::Rules, "\"rendezvous\"", matches!(subject, Self::Rendezvous(_))),
            (Key::RulesTogether, "\"rendezvous\"", matches!(subject, Self::Rendezvous(_))),
            (Key::Table, "\"locations\"", matches!(subject, Self::Locations { .. })),
            (Key::Script, "a name that ends in .rhai", matches!(subject, Self::Script { .. })),
        ];
        for (key, algorithm, _) in needed_by.into_iter().filter(|(.., needed)| !needed) {
            let (why, fix) = (format!("with `{}`", subject.name()), format!("set algorithm to {algorithm}"));
            settings.refuse_unused(key, governor, &why, &fix)?;
        }
        if let Some(colors) =
            settings.get(Key::Colors).filter(|_| sensing.colors > 1 && subject.class() == Some(Class::Locations))
        {
            return Err(colors.error("`locations` algorithms have no lights", "remove `colors`"));
        }
        Ok(subject)
    }

    fn read_algorithm(name: &Value, settings: &Settings, sensing: Sensing) -> Result<Self> {
        let text = name.text()?.trim();
        if files::extension(text.as_ref()) == "rhai" {
            return Self::read_script(name, settings, sensing);
        }
        match (BuiltIn::from_word(text), Class::from_word(text)) {
            (Some(built_in), _) => Ok(Self::BuiltIn(built_in)),
            (_, Some(Class::Rendezvous)) => Ok(Self::Rendezvous(Arc::new(read_rules(settings, sensing)?))),
            (_, Some(Class::Locations)) => {
                let items = settings.get(Key::Table).ok_or_else(|| settings.missing(Key::Table, "[]"))?.items();
                let (mut rows, mut table) = (Vec::new(), LocationTable::default());
                for item in items {
                    let row = read_row(item)?;
                    item.locate(row.read().and_then(|(sight, choice)| table.insert(&sight, choice)))?;
                    rows.push(row);
                }
                Ok(Self::Locations { rows, table: Arc::new(table) })
            }
            (_, Some(class)) => Err(name.error(
                format!("`{class}` is a class of algorithms, not one"),
                format!("run `gathercheck synthesize --class {class}`"),
            )),
            (None, None) => {
                let fix = suggest(text, &algorithm_names());
                Err(name.error(
                    format!("unknown algorithm `{text}`"),
                    if fix.ends_with('?') { fix } else { format!("{fix}, or a .rhai file") },
                ))
            }
        }
    }

    fn read_script(name: &Value, settings: &Settings, sensing: Sensing) -> Result<Self> {
        let path = name.text()?.trim();
        let (source, file) = match (settings.unless_replaced(Key::Script, Key::Algorithm), &name.origin.source.folder) {
            (Some(text), _) => (text.text()?.to_owned(), None),
            (None, Some(folder)) => {
                let file = if folder.as_os_str() == "." { PathBuf::from(path) } else { folder.join(path) };
                (files::read_text(&file, MAX_INPUT_BYTES)?, Some(file))
            }
            (None, None) => {
                return Err(name.error("the file does not carry its script", "save it again from a new run"));
            }
        };
        Self::of_script(path, source, file, sensing)
    }

    pub(super) fn of_script(path: &str, source: String, file: Option<PathBuf>, sensing: Sensing) -> Result<Self> {
        let script = Arc::new(Script::compile(path, source)?);
        Ok(Self::Script { adapter: Arc::new(Disoriented::of_script(script.clone(), sensing)), script, file })
    }

    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(built_in) => built_in.word(),
            Self::Rendezvous(_) => Class::Rendezvous.word(),
            Self::Locations { .. } => Class::Locations.word(),
            Self::Script { script, .. } => &script.path,
            Self::Rust(_) => "own",
            Self::Class(class) => class.word(),
        }
    }

    /// The class that this is, or whose way of writing an algorithm it has.
    pub fn class(&self) -> Option<Class> {
        match self {
            Self::Rendezvous(_) | Self::Class(Class::RendezvousTogether) => Some(Class::Rendezvous),
            Self::Locations { .. } => Some(Class::Locations),
            Self::Class(class) => Some(*class),
            _ => None,
        }
    }

    /// A class has no one algorithm; synthesis puts its candidates in place of `stay`.
    pub fn algorithm(&self) -> Arc<dyn Algorithm> {
        match self {
            Self::BuiltIn(built_in) => Arc::new(*built_in),
            Self::Rendezvous(rules) => rules.clone(),
            Self::Locations { table, .. } => table.clone(),
            Self::Script { adapter, .. } | Self::Rust(adapter) => adapter.clone(),
            Self::Class(_) => Arc::new(BuiltIn::Stay),
        }
    }

    pub(super) fn default_multiplicity(&self) -> Multiplicity {
        match self {
            Self::BuiltIn(built_in) => built_in.default_multiplicity(),
            _ => Multiplicity::None,
        }
    }

    pub fn script(&self) -> Option<&Arc<Script>> {
        match self {
            Self::Script { script, .. } => Some(script),
            _ => None,
        }
    }

    pub fn is_every_algorithm(&self) -> bool {
        self.class().is_some_and(Class::is_every_algorithm)
    }

    /// The same subject, with nothing observed yet.
    pub fn afresh(&self) -> Self {
        let mut subject = self.clone();
        if let Self::Script { adapter, .. } | Self::Rust(adapter) = &mut subject {
            *adapter = Arc::new(adapter.afresh());
        }
        subject
    }

    pub fn observations(&self) -> Observations {
        match self {
            Self::Script { adapter, .. } | Self::Rust(adapter) => adapter.observations(),
            _ => Observations::default(),
        }
    }
}

impl Problem {
    /// What the algorithm has read so far that its robots cannot sense.
    pub(crate) fn lacks(&self) -> Vec<Caveat> {
        let Subject::BuiltIn(built_in) = self.subject else { return self.subject.observations().lacks };
        let reads_counts = built_in.default_multiplicity() != Multiplicity::None
            || matches!(built_in, BuiltIn::Barycenter | BuiltIn::NearBarycenter);
        // Two robots that see each other are each alone, so counts would tell them nothing.
        let is_lacking = reads_counts && self.model.sensing.multiplicity == Multiplicity::None && self.model.robots > 2;
        let text = format!(
            "`{built_in}` reads counts, but without `multiplicity` every count is 1. \
             To change that, set `multiplicity` to \"strong\" or \"weak\"."
        );
        is_lacking.then_some(Caveat { line: None, text }).into_iter().collect()
    }
}

fn read_rules(settings: &Settings, sensing: Sensing) -> Result<Rendezvous> {
    let text = settings.get(Key::Rules).ok_or_else(|| settings.missing(Key::Rules, "\"O0\""))?;
    let rules = text.locate(Rendezvous::parse(text.text()?, sensing))?;
    let together = match rules.together_text() {
        // Guards have given them already, so only a later layer can replace them.
        Some(_) if settings.unless_replaced(Key::Rules, Key::RulesTogether).is_some() => {
            let why = "beside guards that end in `s` and `d`";
            settings.refuse_unused(Key::RulesTogether, Key::Rules, why, "write `rules` as a plain list")?;
            None
        }
        _ => settings.get(Key::RulesTogether),
    };
    match together {
        Some(text) => text.locate(rules.with_together(text.text()?)),
        None => Ok(rules),
    }
}

fn read_row(row: &Value) -> Result<TableRow> {
    const EXAMPLE: &str = "{ view = [{ at = [0, 0], count = 1 }, { at = [1, 0], count = 2 }], go = [1, 0] }";
    let incomplete = |value: &Value| {
        value.error("a row needs `view` and `go`, and a location needs `at`", format!("write it like {EXAMPLE}"))
    };
    let location = |value: &Value| {
        let [at, count] = value.named(["at", "count"], EXAMPLE)?;
        let count = count.map_or(Ok(1), |count| count.whole("count", 1, MAX_ROBOTS))? as u8;
        Ok(SeenLocation { at: at.ok_or_else(|| incomplete(value))?.point()?, count })
    };
    let [Some(view), Some(go)] = row.named(["view", "go"], EXAMPLE)? else { return Err(incomplete(row)) };
    let read = TableRow { view: view.items().iter().map(location).collect::<Result<_>>()?, go: go.point()? };
    row.locate(crate::geometry::Point::check_one_field(read.view.iter().map(|seen| &seen.at).chain([&read.go])))?;
    Ok(read)
}
