//! The algorithms, one file for each family.

pub(crate) mod canonical_view;
mod castle;
mod circle_target;
mod cited;
mod disoriented;
mod layings;
mod locations;
mod observations;
mod random;
mod rendezvous;
mod simple;

pub(crate) use cited::Cited;
pub(crate) use disoriented::Disoriented;
pub(crate) use locations::{LocationTable, SeenLocation, Sight, TableRow};
pub use observations::Caveat;
pub(crate) use observations::Observations;
pub(crate) use rendezvous::{Motion, Rendezvous, Rule};

use crate::error::{Error, Result};
use crate::keyword::keywords;
use crate::model::{Algorithm, Decision, Frameless, Insight, Multiplicity, Ruler, Unguessable, View};
use castle::Blocking;

keywords! {
    /// The algorithms that need no settings. None of them depends on the robot's frame.
    pub(crate) enum BuiltIn {
        /// never moves
        Stay = "stay",
        /// goes to a nearest other location
        Nearest = "nearest",
        /// goes to a farthest other location
        Farthest = "farthest",
        /// goes to an other location that is nearest to the barycenter
        NearBarycenter = "near-barycenter",
        /// goes to the mean of the locations, weighted by their counts
        Barycenter = "barycenter",
        /// goes to the centre of the smallest enclosing circle
        EnclosingCenter = "enclosing-center",
        /// Algorithm 2: goes to a nearest other top, by a side move if the way is blocked
        Castle = "castle",
        /// castle without the side move
        CastleNaive = "castle-naive",
        /// castle, blocked whenever the closed segment holds twice the largest count
        CastleClosed = "castle-closed",
        /// castle, blocked when the open segment holds twice the largest count
        CastleOpen = "castle-open",
        /// Algorithm 3: castle, but a robot on one of several tops tosses a coin first
        CastleRandom = "castle-random",
        /// Algorithm 1 as printed: each other of v locations with probability 1/v^2
        RandomLocation = "random-location",
        /// Algorithm 1 as analysed: each other of v locations with probability 1/(v(v-1))
        RandomOtherLocation = "random-other-location",
        /// the algorithm of Courtieu, Rieg, Tixeuil and Urbain, certified in Pactole
        CircleTarget = "circle-target",
    }
}

impl BuiltIn {
    pub fn default_multiplicity(self) -> Multiplicity {
        use BuiltIn::*;
        match self {
            Castle | CastleNaive | CastleClosed | CastleOpen | CastleRandom | CircleTarget => Multiplicity::Strong,
            _ => Multiplicity::None,
        }
    }
}

impl Algorithm for BuiltIn {
    fn decide(&self, view: &View) -> Result<Decision> {
        self.decide_with(view, &mut Ruler(None))
    }

    fn insight(&self) -> Option<&dyn Insight> {
        Some(self)
    }

    fn is_randomised(&self) -> bool {
        matches!(self, Self::CastleRandom | Self::RandomLocation | Self::RandomOtherLocation)
    }
}

impl Frameless for BuiltIn {
    fn decide_with(&self, view: &View, ruler: &mut Ruler<'_>) -> Result<Decision> {
        let decision = match self {
            _ if view.valence() == 1 => Ok(Decision::stay(view)),
            Self::Stay => Ok(Decision::stay(view)),
            Self::Nearest => simple::nearest(view, ruler),
            Self::Farthest => simple::farthest(view, ruler),
            Self::NearBarycenter => simple::near_barycenter(view, ruler),
            Self::Barycenter => ruler.barycenter(view).map(Decision::go),
            Self::EnclosingCenter => simple::enclosing_center(view, ruler),
            Self::Castle => castle::deterministic(view, Blocking::Crowded, ruler),
            Self::CastleNaive => castle::deterministic(view, Blocking::Never, ruler),
            Self::CastleClosed => castle::deterministic(view, Blocking::ClosedSegment, ruler),
            Self::CastleOpen => castle::deterministic(view, Blocking::OpenSegment, ruler),
            Self::CastleRandom => castle::randomised(view, ruler),
            Self::RandomLocation => Ok(random::any_location(view)),
            Self::RandomOtherLocation => Ok(random::other_location(view)),
            Self::CircleTarget => circle_target::decide(view, ruler),
        };
        decision.map_err(|Unguessable| Error::new(format!("`{self}` uses geometry that tower patterns cannot guess.")))
    }
}
