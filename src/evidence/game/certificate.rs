//! What a certificate of the game holds. Robots and towers are numbered from 1.

use serde::{Deserialize, Serialize};

use crate::keyword::keywords;

keywords! {
    /// What a robot that sees two locations can do.
    pub(crate) enum Motion {
        /// stay
        Stay = "stay",
        /// go to the other location
        Other = "other",
        /// go elsewhere
        Elsewhere = "elsewhere",
    }
}

keywords! {
    /// What the adversary is after in a state.
    pub(crate) enum Aim {
        /// a fair execution that does not settle at the goal, with probability 1
        Avoid = "avoid-goal",
        /// a step out of the goal, with positive probability
        Leave = "leave-goal",
    }
}

/// One strategy, and the sets of rules that it defeats.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Case {
    /// A view that is not listed can have any rule.
    pub premises: Vec<Premise>,
    pub start: Towers,
    pub strategy: Vec<Entry>,
}

/// The rule for the view of two locations with these counts is one of `rules`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Premise {
    pub own: usize,
    pub other: usize,
    /// Each rule lists the motions that have positive probability.
    pub rules: Vec<Vec<Motion>>,
}

/// Who shares a location with whom, and who is faulty.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Towers {
    pub towers: Vec<Vec<usize>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub crashed: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub byzantine: Vec<usize>,
}

/// The adversary's move in one state, and in every renaming of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    pub state: Towers,
    /// The robots that a fair or unfair scheduler still owes an activation in this epoch.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub owed: Vec<usize>,
    /// Under a bound, hexadecimal digit j of word i counts the activations of j since the last of i.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub waits: String,
    pub aim: Aim,
    /// Falls with positive probability in each step, until an epoch ends or the goal is left.
    pub rank: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crash: Option<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub activate: Vec<usize>,
    /// The active Byzantine robots that do not stay.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub send: Vec<Jump>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Jump {
    pub robot: usize,
    /// A tower. Numbers past the last tower are new points.
    pub to: usize,
}
