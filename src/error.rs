//! The one error type: a place, a cause and a fix.

use std::fmt;
use std::path::Path;

use crate::budget::Limit;
use crate::text::printable;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Bad input, a failed algorithm, an I/O failure or a limit that cut work short. It displays as place, cause and fix.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, Default)]
struct Details {
    place: Place,
    cause: String,
    notes: Vec<String>,
    fix: Option<String>,
    limit: Option<Limit>,
    is_of_script: bool,
    is_past_script_limit: bool,
    is_internal: bool,
}

/// Where a piece of input came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Place {
    #[default]
    Unknown,
    /// A flag or a whole file.
    Named(String),
    Line {
        file: String,
        line: usize,
        column: usize,
        excerpt: String,
    },
}

impl Place {
    pub fn file(path: &Path) -> Self {
        Self::Named(path.display().to_string())
    }

    /// The place of a 1-based line and column of `text`.
    pub fn line(file: &str, text: &str, line: usize, column: usize) -> Self {
        let excerpt = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        Self::Line { file: file.into(), line, column, excerpt: excerpt.chars().take(160).collect() }
    }
}

impl Error {
    /// An error with this cause, for an [`Algorithm`](crate::Algorithm) that cannot decide.
    pub fn new(cause: impl Into<String>) -> Self {
        Self(Box::new(Details { cause: cause.into(), ..Details::default() }))
    }

    /// What went wrong, without the place and the fix.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The limit that cut the work short, if that is all that went wrong.
    ///
    /// Such an error says nothing of the input. Pass it on, and never keep it as an answer.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    pub(crate) fn with_limit(mut self, limit: Option<Limit>) -> Self {
        self.0.limit = limit;
        self
    }

    /// Marks the error of a script that was asked about some robots, so that an execution leads to it.
    pub(crate) fn of_script(mut self) -> Self {
        self.0.is_of_script = true;
        self
    }

    pub(crate) fn is_of_script(&self) -> bool {
        self.0.is_of_script && self.0.limit.is_none()
    }

    /// Marks the error of a call that needs more operations, digits or the like than a script may have.
    pub(crate) fn past_script_limit(mut self) -> Self {
        self.0.is_past_script_limit = true;
        self
    }

    pub(crate) fn is_past_script_limit(&self) -> bool {
        self.0.is_past_script_limit
    }

    pub(crate) fn fix(mut self, fix: impl Into<String>) -> Self {
        self.0.fix = Some(fix.into());
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    pub(crate) fn prefixed(mut self, context: impl fmt::Display) -> Self {
        self.0.cause = format!("{context}: {}", self.0.cause);
        self
    }

    /// Sets the place, unless a more exact one is already known.
    pub(crate) fn at(mut self, place: &Place) -> Self {
        if self.0.place == Place::Unknown {
            self.0.place = place.clone();
        }
        self
    }

    /// A broken invariant of the checker itself. No verdict is given after one.
    pub(crate) fn internal(what: impl fmt::Display) -> Self {
        let details = Details { cause: format!("internal error: {what}"), is_internal: true, ..Details::default() };
        Self(Box::new(details)).fix("this is a bug in gathercheck; please report it with the problem")
    }

    pub(crate) fn is_internal(&self) -> bool {
        self.0.is_internal
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        let (cause, fix) = limit.cause_and_fix();
        Self(Box::new(Details { cause: cause.into(), fix: Some(fix.into()), limit: Some(limit), ..Details::default() }))
    }
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = printable(&self.cause);
        match &self.place {
            Place::Unknown => write!(f, "{cause}")?,
            Place::Named(name) => write!(f, "{}: {cause}", printable(name))?,
            Place::Line { file, line, column, excerpt } => {
                write!(f, "{}:{line}:{column}: {cause}", printable(file))?;
                write!(f, "\n  {line} | {}", printable(&excerpt.replace('\t', " ")))?;
            }
        }
        for note in &self.notes {
            write!(f, "\n  note: {}", printable(note))?;
        }
        match &self.fix {
            Some(fix) => write!(f, "\n  help: {}", printable(fix)),
            None => Ok(()),
        }
    }
}
