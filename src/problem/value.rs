//! Values as users write them, in TOML, JSON or a flag, each with the place that it came from.

mod loose;
mod pieces;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use serde_json::value::RawValue;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Error, Place, Result};
use crate::geometry::{Number, Point};
use crate::json::FORMAT;
use crate::keyword::{Keyword, normalise, suggest};
use crate::text::characters::{fix_for_disguised, is_blank, is_dash};
use crate::text::elided;
use loose::{Mended, Quoting};
use pieces::Passage;

/// The most bits in a coordinate or a length that a problem gives.
const MAX_NUMBER_BITS: u64 = 256;
const MAX_JSON_DEPTH: usize = 16;
const MAX_QUOTED_CHARACTERS: usize = 80;
const TRY_A_SWEEP: &str = "give one value, or try them all with `gathercheck sweep`";

/// A file's text, or a flag's.
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// Where a script's path starts from. `None` forbids reading scripts from files.
    pub folder: Option<PathBuf>,
    pub is_flag: bool,
}

impl Source {
    pub fn of_text(name: &str, text: String, folder: Option<&Path>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text, folder: folder.map(Path::to_owned), is_flag: false })
    }

    /// For a saved file that says it has this format.
    pub fn check_format(&self, format: u64) -> Result<()> {
        if format == FORMAT {
            return Ok(());
        }
        let error = Error::new(format!("the file has format {format}, and this version reads format {FORMAT}"));
        Err(error.at(&Place::Named(self.name.clone())).fix("install a newer gathercheck"))
    }
}

#[derive(Clone)]
pub(crate) struct Origin {
    pub source: Arc<Source>,
    pub offset: usize,
}

impl Origin {
    pub fn place(&self) -> Place {
        let Source { name, text, is_flag, .. } = &*self.source;
        let Some(before) = text.get(..self.offset) else { return Place::Named(name.clone()) };
        if *is_flag {
            let character = (self.offset > 0).then(|| format!(", character {}", before.chars().count() + 1));
            return Place::Named(format!("{name}{}", character.unwrap_or_default()));
        }
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        Place::line(name, text, before.matches('\n').count() + 1, column)
    }

    /// The one that is there.
    pub fn character(&self) -> Option<char> {
        self.source.text.get(self.offset..)?.chars().next()
    }

    pub fn error(&self, cause: impl Into<String>, fix: impl Into<String>) -> Error {
        Error::new(cause).at(&self.place()).fix(fix)
    }
}

#[derive(Clone)]
pub(crate) enum Kind {
    /// A string, or a number as it was written.
    Text(String),
    List(Vec<Value>),
    Table(Vec<Field>),
}

impl Kind {
    /// `None` for a list or a table.
    fn of_toml_scalar(value: &DeValue<'_>) -> Option<Self> {
        Some(Self::Text(match value {
            DeValue::String(text) => text.to_string(),
            DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
                .map_or_else(|_| integer.to_string(), |value| value.to_string()),
            DeValue::Float(float) => float.as_str().into(),
            DeValue::Boolean(truth) => truth.to_string(),
            DeValue::Datetime(moment) => moment.to_string(),
            DeValue::Array(_) | DeValue::Table(_) => return None,
        }))
    }
}

#[derive(Clone)]
pub(crate) struct Value {
    pub kind: Kind,
    pub origin: Origin,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub name: String,
    pub origin: Origin,
    pub value: Value,
}

impl Value {
    /// The whole text of a flag, or of another argument that `name` stands for.
    pub fn of_flag(name: &str, text: &str) -> Self {
        let source = Arc::new(Source { name: name.into(), text: text.into(), folder: Some(".".into()), is_flag: true });
        Self { kind: Kind::Text(text.into()), origin: Origin { source, offset: 0 } }
    }

    pub fn from_toml_document(source: &Arc<Source>) -> Result<Self> {
        let read = |text: &str| {
            let table = DeTable::parse(text)?;
            Ok(Self::from_toml(source, &Spanned::new(table.span(), DeValue::Table(table.into_inner()))))
        };
        read(&source.text).or_else(|_| {
            let mut mended = Mended::of(source)?;
            let mut document = read(&mended.text).map_err(|error| toml_error(source, &error))?;
            mended.restore(&mut document);
            Ok(document)
        })
    }

    pub fn from_toml_value(source: &Arc<Source>) -> Result<Self> {
        match DeValue::parse(&source.text) {
            Ok(value) => Ok(Self::from_toml(source, &value)),
            Err(_) => Self::loosely(source, Quoting::Optional),
        }
    }

    pub fn from_json_document(source: &Arc<Source>) -> Result<Self> {
        match serde_json::from_str(&source.text) {
            Ok(document) => Self::from_json(source, document),
            Err(error) => match Self::loosely(source, Quoting::Required) {
                Ok(table @ Self { kind: Kind::Table(_), .. }) => Ok(table),
                _ => Err(json_error(source, &error)),
            },
        }
    }

    fn loosely(source: &Arc<Source>, quoting: Quoting) -> Result<Self> {
        Passage::new(&source.text, &Origin { source: source.clone(), offset: 0 }).value(quoting)
    }

    fn from_toml(source: &Arc<Source>, value: &Spanned<DeValue<'_>>) -> Self {
        let origin = |offset| Origin { source: source.clone(), offset };
        let kind = match value.get_ref() {
            DeValue::Array(items) => Kind::List(items.iter().map(|item| Self::from_toml(source, item)).collect()),
            DeValue::Table(table) => {
                let field = |(name, value): (&Spanned<_>, _)| Field {
                    name: format!("{}", name.get_ref()),
                    origin: origin(name.span().start),
                    value: Self::from_toml(source, value),
                };
                Kind::Table(table.iter().map(field).sorted_by_key(|field| field.origin.offset).collect())
            }
            scalar => Kind::of_toml_scalar(scalar).expect("lists and tables are matched above"),
        };
        Self { kind, origin: origin(value.span().start) }
    }

    /// `part` must be a slice of the source's text. Null fields are left out.
    pub fn from_json(source: &Arc<Source>, part: &RawValue) -> Result<Self> {
        Self::from_json_within(source, part, MAX_JSON_DEPTH)
    }

    fn from_json_within(source: &Arc<Source>, part: &RawValue, depth: usize) -> Result<Self> {
        let text = part.get();
        let origin =
            Origin { source: source.clone(), offset: text.as_ptr().addr().saturating_sub(source.text.as_ptr().addr()) };
        let depth = depth
            .checked_sub(1)
            .ok_or_else(|| origin.error("the values are nested too deeply", "check that this is a problem file"))?;
        let invalid = |error: serde_json::Error| origin.error(format!("invalid JSON: {error}"), "correct the value");
        let inner = |part| Self::from_json_within(source, part, depth);
        let kind = match text.as_bytes()[0] {
            b'"' => Kind::Text(serde_json::from_str(text).map_err(invalid)?),
            b'[' => {
                let items: Vec<&RawValue> = serde_json::from_str(text).map_err(invalid)?;
                Kind::List(items.into_iter().map(inner).try_collect()?)
            }
            b'{' => {
                let JsonFields(fields) = serde_json::from_str(text).map_err(invalid)?;
                let field = |(name, part)| inner(part).map(|value| Field { name, origin: value.origin.clone(), value });
                Kind::Table(fields.into_iter().filter(|(_, part)| part.get() != "null").map(field).try_collect()?)
            }
            _ => Kind::Text(text.into()),
        };
        Ok(Self { kind, origin })
    }

    pub fn with_text(&self, text: impl Into<String>) -> Self {
        Self { kind: Kind::Text(text.into()), origin: self.origin.clone() }
    }

    pub fn error(&self, cause: impl Into<String>, fix: impl Into<String>) -> Error {
        self.origin.error(cause, fix)
    }

    pub fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(&self.origin.place()))
    }

    pub fn text(&self) -> Result<&str> {
        match &self.kind {
            Kind::Text(text) => Ok(text),
            Kind::List(_) => Err(self.error("expected one value, not a list", TRY_A_SWEEP)),
            Kind::Table(_) => Err(self.error("expected one value, not a table", "write it as key = value")),
        }
    }

    /// A single value counts as a list of one.
    pub fn items(&self) -> &[Self] {
        match &self.kind {
            Kind::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn fields(&self, example: &str) -> Result<&[Field]> {
        let Kind::Table(fields) = &self.kind else {
            return Err(self.error("expected a table", format!("write it like {example}")));
        };
        let mut seen = fxhash::FxHashSet::default();
        match fields.iter().find(|field| !seen.insert(normalise(&field.name))) {
            Some(again) => Err(again.origin.error(format!("`{}` is given twice", again.name), "keep one of them")),
            None => Ok(fields),
        }
    }

    /// The values of a table whose only keys are `names`.
    pub fn named<const N: usize>(&self, names: [&str; N], example: &str) -> Result<[Option<&Self>; N]> {
        let mut values = [None; N];
        for field in self.fields(example)? {
            let index = names.iter().position(|name| *name == normalise(&field.name));
            let index = index.ok_or_else(|| {
                field.origin.error(format!("unknown key `{}`", field.name), suggest(&field.name, &names))
            })?;
            values[index] = Some(&field.value);
        }
        Ok(values)
    }

    pub fn keyword<K: Keyword>(&self, what: &str) -> Result<K> {
        K::from_word(self.text()?).ok_or_else(|| self.unknown(what, &K::words()))
    }

    pub fn unknown(&self, what: &str, known: &[&str]) -> Error {
        let word = self.text().unwrap_or_default();
        self.error(format!("unknown {what} `{}`", elided(word, MAX_QUOTED_CHARACTERS)), suggest(word, known))
    }

    pub fn rational(&self) -> Result<Number> {
        let digits = |item: &Self| item.text().ok().filter(|text| text.parse::<u64>().is_ok()).map(str::to_owned);
        if let [whole, fraction] = self.items()
            && let Some((whole, fraction)) = digits(whole).zip(digits(fraction))
            && self.origin.character() != Some('[')
        {
            let fix = format!("for a decimal, write {whole}.{fraction}; to try both, use `gathercheck sweep`");
            return Err(self.error("a comma makes a list, and one number is expected", fix));
        }
        Some(self.number()?).filter(Number::is_rational).ok_or_else(|| {
            self.error("this number must be rational", "write an integer, a decimal, or a fraction such as \"3/2\"")
        })
    }

    fn number(&self) -> Result<Number> {
        let value: Number = self.locate(self.text()?.parse())?;
        if value.bits() > MAX_NUMBER_BITS {
            return Err(
                self.error(format!("a number is past the limit of {MAX_NUMBER_BITS} bits"), "use a simpler one")
            );
        }
        Ok(value)
    }

    /// A whole number from `least` to the limit `most`.
    pub fn whole(&self, what: &str, least: usize, most: usize) -> Result<usize> {
        let text = self.text()?;
        let range = format!("give a whole number from {least} to {most}");
        let number = text.parse::<Number>().ok().filter(Number::is_integer);
        let text = &elided(text, MAX_QUOTED_CHARACTERS);
        let ends = text
            .split_once(is_dash)
            .and_then(|(low, high)| low.trim().parse::<u32>().ok().zip(high.trim().parse::<u32>().ok()));
        let (fault, fix) = match (ends.filter(|(low, high)| low < high), number) {
            (Some((low, high)), _) => {
                ("a range".into(), format!("give one value, or try them all as {low}..{high} with `gathercheck sweep`"))
            }
            (_, None) if text.contains("..") => ("a range".into(), TRY_A_SWEEP.into()),
            (_, None) => (
                "not a whole number".into(),
                fix_for_disguised(text).map_or(range.clone(), |fix| format!("{fix}, and {range}")),
            ),
            (_, Some(value)) if value > Number::from(most as i64) => {
                (format!("past the {what} limit of {most}"), range)
            }
            (_, Some(value)) if value < Number::from(least as i64) => ("too small".into(), range),
            (_, Some(value)) => return Ok(value.to_i64().unwrap_or_default() as usize),
        };
        Err(self.error(format!("{what} = {text} is {fault}"), fix))
    }

    /// `[0, "1/2"]`, or the same as a text, such as `"(0, 1/2)"`.
    pub fn point(&self) -> Result<Point> {
        let point = self.unfolded()?;
        let fix = match (point.items(), &point.kind) {
            ([x, y], _) => return Ok(Point::new(x.number()?, y.number()?)),
            (_, Kind::Text(text)) if text.starts_with('≈') => {
                return self.locate(Err(Number::refusal_of_rounded("the point is")));
            }
            ([Self { kind: Kind::Text(text), .. }], _) => fix_for_disguised(&text.replace(is_blank, "")),
            ([_, _, _, ..], _) => Some("write it like [0, 1.5], with a point in a decimal".into()),
            _ => None,
        };
        let fix = fix.unwrap_or_else(|| "write it like [0, \"1/2\"], with a comma between them".into());
        Err(self.error("a point has two coordinates", fix))
    }
}

fn toml_error(source: &Arc<Source>, error: &toml::de::Error) -> Error {
    let origin = Origin { source: source.clone(), offset: error.span().map_or(0, |span| span.start) };
    let line = if let Place::Line { excerpt, .. } = origin.place() { excerpt } else { String::new() };
    let key = line.split(['=', '#']).next().unwrap_or_default();
    let fix = match fix_for_disguised(&key.replace(is_blank, "")) {
        Some(fix) => fix,
        None if error.message().contains("duplicate") => "keep one of them".into(),
        None if key.trim_start().starts_with('(') => "put a start of several lines in triple quotes: '''".into(),
        None if key.contains(':') => "write `=` after a key, not `:`".into(),
        None => "write key = value, with words in quotes, as in scheduler = \"fair\"".into(),
    };
    origin.error(format!("invalid TOML: {}", error.message()), fix)
}

pub(crate) fn json_error(source: &Source, error: &serde_json::Error) -> Error {
    let cause = error.to_string();
    let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
    // It can quote a word of any length.
    let cause: String = cause.chars().take(500).collect();
    let line = source.text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    // The column counts bytes, and is that of the first byte that does not fit.
    let culprit = line.get(error.column().saturating_sub(1)..).and_then(|rest| rest.chars().next());
    let fix = culprit.filter(|_| error.is_syntax()).and_then(|culprit| match culprit {
        '/' | '#' => Some("remove the comment; JSON has none".into()),
        _ => fix_for_disguised(&culprit.to_string()),
    });
    Error::new(format!("invalid JSON: {cause}"))
        .at(&Place::line(&source.name, &source.text, error.line(), error.column()))
        .fix(fix.unwrap_or_else(|| "check that the file is whole, and is of the kind that this command reads".into()))
}

/// An object's fields in order, repeats included.
struct JsonFields<'a>(Vec<(String, &'a RawValue)>);

impl<'de> serde::Deserialize<'de> for JsonFields<'de> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> serde::de::Visitor<'de> for Visitor {
            type Value = JsonFields<'de>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: serde::de::MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(JsonFields)
            }
        }
        deserializer.deserialize_map(Visitor)
    }
}
