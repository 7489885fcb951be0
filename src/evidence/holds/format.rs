//! What a certificate of `holds` has in it.

use serde::{Deserialize, Serialize};

use super::distances::{PairFooting, Stage};
use super::scene::Layout;
use super::state::State;
use crate::error::Error;
use crate::json::list;
use crate::model::{Condition, Measure, Property};

/// The most states in one proof.
pub(crate) const MAX_STATES: usize = 1_000_000;

/// One `holds`, or one upper bound.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SavedProof {
    pub claim: Heading,
    pub basis: Basis,
    /// The value that stands for one step or epoch, if the claim is a bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<u64>,
    /// States name these by position, from 0.
    #[serde(deserialize_with = "list")]
    pub layouts: Vec<Layout>,
    #[serde(deserialize_with = "list")]
    pub states: Vec<Entry>,
}

/// A claim as a file names it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Heading {
    Holds { property: String, scope: Extent },
    UpperBound { worst: Measure },
}

impl Heading {
    pub fn is_for_the_plane(&self) -> bool {
        matches!(self, Self::Holds { scope: Extent::Plane, .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Extent {
    Grid,
    Plane,
}

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    Holds(Property),
    /// No start takes more steps, or epochs, than its value says.
    UpperBound(Measure),
}

impl Claim {
    pub fn ends_at_goal(&self) -> bool {
        matches!(self, Self::UpperBound(_) | Self::Holds(Property(Condition::Convergence)))
    }

    /// The error for a step that breaks it.
    pub(super) fn broken(&self) -> Error {
        Error::new(format!("a step breaks {}", self.safety().map_or("it", Property::name)))
    }

    /// The property, if single steps are all that can break it.
    pub fn safety(&self) -> Option<&Property> {
        match self {
            Self::Holds(property) if !property.is_liveness() => Some(property),
            _ => None,
        }
    }
}

/// What the states stand for.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Basis {
    pub method: ProofKind,
    /// Whether a bounded scheduler's counters are left out. The proof then covers every bound.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub without_counters: bool,
    /// If set, a configuration counts as small when its squared diameter could double this often and still be
    /// within `delta` and `epsilon`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub small_doublings: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ProofKind {
    /// Real configurations up to symmetry: those of a grid, or of few starts in the plane.
    Configurations,
    TowerPatterns,
    /// Tower patterns whose steps say what becomes of distances.
    TowerDistances,
    Pair,
    GatheredRobotsStay,
}

impl ProofKind {
    /// Whether its places are nowhere in particular.
    pub fn is_on_towers(self) -> bool {
        matches!(self, Self::TowerPatterns | Self::TowerDistances)
    }
}

/// A state, with a rank and an excuse if the claim is about liveness, and with a value if it is a bound.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    pub state: State,
    /// They rule some steps out before the ranks are asked. All states have equally many.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "list")]
    pub stages: Vec<Stage>,
    /// If there are any, they have the excuses.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "list")]
    pub pairs: Vec<PairFooting>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rank: Option<u32>,
    /// The robots, from 1, that are not activated while the rank stays. By default, all that are live.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waiting: Option<Vec<u8>>,
    /// Whether the robots are at the goal for as long as the rank stays.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub keeps_goal: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<u64>,
}
