//! The ways in which evaluation stops short, and the limits that make it do so.

use crate::budget::Limit;
use crate::error::Error;
use crate::model::Unguessable;

pub(super) const MAX_OPERATIONS: u64 = 1_000_000;
pub(super) const MAX_CALL_DEPTH: usize = 64;
/// In a list or map, with those of the lists inside it; and the bytes in a text.
pub(super) const MAX_ITEMS: usize = 4096;
/// Of lists, maps and closures inside one another.
pub(super) const MAX_NESTING: usize = 64;
/// In all the variables that closures have captured.
pub(super) const MAX_CAPTURED_ITEMS: usize = 250_000;
/// For a geometric function, since some are cubic.
pub(super) const MAX_POINTS: usize = 128;
pub(super) const MAX_TARGETS: usize = 1024;
pub(super) const MAX_BITS: u64 = 8192;

pub(super) const HANDLE_IT: &str = "change the script so that it handles this case";

pub(crate) type Fallible<T> = Result<T, Stop>;

/// The value of a jump or an `exit` waits in the run.
#[derive(Debug)]
pub(crate) enum Stop {
    /// Wrong whatever the view, or past a limit. No `try` catches it.
    Mistake(Error),
    /// A case that the script does not handle, such as an empty list.
    Failure(Error),
    /// A run on a stand-in view needs the real geometry. No `try` catches it.
    Geometry,
    Jump(Jump),
    Exit,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Jump {
    Break,
    Continue,
    Return,
    Throw,
}

impl Stop {
    #[cold]
    pub fn mistake(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self::Mistake(Error::new(cause).fix(fix))
    }

    /// The script is right, but its value is none of the exact numbers. The search goes on around this view.
    #[cold]
    pub fn unheld(error: Error) -> Self {
        Self::Mistake(error.with_limit(Some(Limit::Numbers)))
    }

    #[cold]
    pub fn failure(cause: impl Into<String>) -> Self {
        Self::Failure(Error::new(cause).fix(HANDLE_IT))
    }

    /// As in "`what` is past the limit of 64 `units`".
    #[cold]
    pub fn limit(what: &str, most: impl std::fmt::Display, units: &str, fix: &str) -> Self {
        Self::Mistake(Error::new(format!("{what} is past the limit of {most} {units}")).fix(fix).past_script_limit())
    }
}

/// For a name that could carry something from one activation to the next.
pub(super) fn top_level_state(name: &str) -> Error {
    Error::new(format!("`{name}` is a variable or closure at the top level, but robots remember nothing"))
        .fix("write `const` for a fixed value, and `fn` for a function")
}

impl From<Unguessable> for Stop {
    fn from(_: Unguessable) -> Self {
        Self::Geometry
    }
}
