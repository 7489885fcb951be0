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
mod side_move;
mod simple;

pub(crate) use cited::Cited;
pub(crate) use disoriented::Disoriented;
pub(crate) use locations::{LocationTable, SeenLocation, Sight, TableRow};
pub use observations::Caveat;
pub(crate) use observations::Observations;
pub(crate) use rendezvous::{Motion, Rendezvous, Rule};

use crate::error::{Error, Result};
use crate::keyword::keywords;
use crate::model::{Algorithm, Decision, Frameless, Guesses, Insight, Multiplicity, View};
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
        if view.valence() == 1 {
            return Ok(Decision::stay(view));
        }
        Ok(match self {
            Self::Stay => Decision::stay(view),
            Self::Nearest => simple::nearest(view),
            Self::Farthest => simple::farthest(view),
            Self::NearBarycenter => simple::near_barycenter(view),
            Self::Barycenter => Decision::go(view.barycenter()),
            Self::EnclosingCenter => simple::enclosing_center(view),
            Self::Castle => castle::deterministic(view, Blocking::Crowded),
            Self::CastleNaive => castle::deterministic(view, Blocking::Never),
            Self::CastleClosed => castle::deterministic(view, Blocking::ClosedSegment),
            Self::CastleOpen => castle::deterministic(view, Blocking::OpenSegment),
            Self::CastleRandom => castle::randomised(view),
            Self::RandomLocation => random::any_location(view),
            Self::RandomOtherLocation => random::other_location(view),
            Self::CircleTarget => circle_target::decide(view),
        })
    }

    fn insight(&self) -> Option<&dyn Insight> {
        Some(self)
    }

    fn is_randomised(&self) -> bool {
        matches!(self, Self::CastleRandom | Self::RandomLocation | Self::RandomOtherLocation)
    }
}

impl Frameless for BuiltIn {
    fn admit_stand_in(&self, view: &View, guesses: &mut Guesses) -> Result<()> {
        use BuiltIn::*;
        match self {
            Stay | RandomLocation | RandomOtherLocation => {}
            Nearest | Farthest | CastleNaive => guesses.note_ties(),
            Castle | CastleClosed | CastleOpen | CastleRandom if castle::is_never_blocked(view) => {}
            CircleTarget if view.tops().count() == 1 => {}
            Castle | CastleClosed | CastleOpen | CastleRandom => {
                let reason = format!("`{self}` tests whether robots are in its way, and may then step aside.");
                return Err(Error::new(reason));
            }
            NearBarycenter | Barycenter | EnclosingCenter | CircleTarget => {
                return Err(Error::new(format!("`{self}` uses geometry beyond `nearest` and `farthest`.")));
            }
        }
        Ok(())
    }
}
