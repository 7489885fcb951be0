//! Published algorithms, as scripts inside the binary. `docs/reference/library.md` describes them.

use crate::keyword::normalise;
use crate::model::Multiplicity;

pub(crate) struct Cited {
    pub name: &'static str,
    /// One line for `gathercheck list`.
    pub summary: &'static str,
    pub source: &'static str,
    /// A problem file on whose grid it holds.
    pub problem: &'static str,
    /// The default for problems that run it.
    pub multiplicity: Multiplicity,
}

macro_rules! cited {
    ($name:literal, $multiplicity:ident, $summary:literal) => {
        Cited {
            name: $name,
            summary: $summary,
            source: include_str!(concat!($name, ".rhai")),
            problem: include_str!(concat!("../../../properties/cited/", $name, ".toml")),
            multiplicity: Multiplicity::$multiplicity,
        }
    };
}

/// The line on which a script states how many Byzantine robots it allows for.
const FAULT_BOUND: &str = "const F = 1;";

impl Cited {
    pub const ALL: &[Self] = &[
        cited!("courtieu-line", Strong, "gathers on a line, unless it starts as two equal towers"),
        cited!("cohen-peleg", Strong, "the centre of gravity: gathers if fully synchronous, else comes close"),
        cited!("flocchini-sequential", Weak, "as LCMmodel documents it: fails from five robots if moves are cut"),
        cited!("dieudonne-petit", Strong, "reconstruction: for an odd number of robots, but fails with three"),
        cited!("agmon-peleg-crash", Weak, "reconstruction: for three robots and a crash"),
        cited!("agmon-peleg-byzantine", Strong, "reconstruction: for fully synchronous robots with n > 3f"),
        cited!("trimmed-midpoint", Strong, "reconstruction: to come close on a line despite Byzantine robots"),
        cited!("bouzid-das-tixeuil", Strong, "reconstruction: for robots with chirality and any crashes"),
    ];

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|cited| cited.name == normalise(name))
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::ALL.iter().map(|cited| cited.name)
    }

    /// Whether this is the script as it ships, in a problem with so many Byzantine robots.
    pub fn has_source(&self, source: &str, byzantine: usize) -> bool {
        // A problem that does not name their number gets the text unchanged.
        source == self.source || source == self.source_for(byzantine)
    }

    /// The script, allowing for so many Byzantine robots if it has such a bound.
    pub fn source_for(&self, byzantine: usize) -> String {
        self.source.replace(FAULT_BOUND, &format!("const F = {byzantine};"))
    }
}
