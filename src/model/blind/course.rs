//! A robot's target, with all that its run has learnt of the way there.

use itertools::Itertools;

use super::{LocationSet, Recipe};
use crate::model::Color;

/// Where a robot heads. Locations go by their index in its view.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aim {
    Location(usize),
    /// A point that no robot occupies.
    Made(Recipe),
    Aside(SideMove),
    /// A Byzantine robot's jump.
    Anywhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SideMove {
    /// As the robot sees them. They decide how far aside it goes.
    pub tops: LocationSet,
    /// Whether it is made towards a top that is nearest among those other than the robot's own location.
    pub is_to_nearest_top: bool,
    /// Whether every location is on the segment that it leaves.
    pub spans_all: bool,
}

/// An answer about the locations that is the same for every robot.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shared {
    /// A point, and the location that it falls on, if any.
    Made(Recipe, Option<usize>),
    Hull {
        of: LocationSet,
        corners: LocationSet,
    },
}

impl Shared {
    fn contradicts(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Made(recipe, at), Self::Made(theirs, there)) => recipe == theirs && at != there,
            (Self::Hull { of, .. }, Self::Hull { of: theirs, .. }) => of == theirs && self != other,
            _ => false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Course {
    pub aim: Aim,
    /// The colour that the robot takes, if it changes its light.
    pub color: Option<Color>,
    /// The location that it comes nearer to all the way.
    pub toward: Option<usize>,
    /// Other locations that are no nearer to the robot than that one, and farther once it has set off. For a robot that
    /// stays, the locations that are no nearer than any `blocked` one.
    pub rivals: LocationSet,
    /// The locations that can lie strictly on its way.
    pub way: LocationSet,
    /// Locations that the robot has seen another one strictly in front of.
    pub blocked: LocationSet,
    /// Those that its run got.
    pub shared: Vec<Shared>,
}

impl Course {
    /// For a move that is never cut short, and of which only the end matters.
    pub fn bare(aim: Aim, color: Option<Color>) -> Self {
        let none = LocationSet::EMPTY;
        Self { aim, color, toward: None, rivals: none, way: none, blocked: none, shared: Vec::new() }
    }

    pub fn location(&self) -> Option<usize> {
        if let Aim::Location(location) = self.aim { Some(location) } else { None }
    }

    /// Whether this is true of every move that `other` is true of.
    pub fn covers(&self, other: &Self) -> bool {
        (&self.aim, self.color, self.toward) == (&other.aim, other.color, other.toward)
            && self.rivals.is_subset(other.rivals)
            && other.way.is_subset(self.way)
            && self.blocked.is_subset(other.blocked)
            && self.shared.iter().all(|answer| other.shared.contains(answer))
    }

    /// Whether two robots that see the same locations can have these courses.
    pub fn agrees_with(&self, other: &Self) -> bool {
        !self.shared.iter().any(|answer| other.shared.iter().any(|theirs| answer.contradicts(theirs)))
    }

    /// Whether every point of the way is in the convex hull of the locations.
    pub fn is_in_hull(&self) -> bool {
        match &self.aim {
            Aim::Location(_) => true,
            Aim::Made(recipe) => recipe.is_in_hull(),
            Aim::Aside(_) | Aim::Anywhere => false,
        }
    }

    /// Whether every point of the way is within the smallest circle that encloses the locations.
    pub fn is_in_circle(&self) -> bool {
        self.is_in_hull() || matches!(self.aim, Aim::Aside(SideMove { spans_all: true, .. }))
    }

    /// `new` must be a permutation of the view's locations.
    pub(super) fn renamed(&self, new: &impl Fn(usize) -> usize) -> Self {
        let set = |locations: LocationSet| locations.iter().map(new).collect();
        let aim = match &self.aim {
            Aim::Location(location) => Aim::Location(new(*location)),
            Aim::Made(recipe) => Aim::Made(recipe.renamed(new)),
            Aim::Aside(side_move) => Aim::Aside(SideMove { tops: set(side_move.tops), ..*side_move }),
            Aim::Anywhere => Aim::Anywhere,
        };
        let answer = |answer: &Shared| match answer {
            Shared::Made(recipe, at) => Shared::Made(recipe.renamed(new), at.map(new)),
            Shared::Hull { of, corners } => Shared::Hull { of: set(*of), corners: set(*corners) },
        };
        let shared = self.shared.iter().map(answer).sorted().collect();
        let (rivals, way, blocked) = (set(self.rivals), set(self.way), set(self.blocked));
        Self { aim, color: self.color, toward: self.toward.map(new), rivals, way, blocked, shared }
    }
}
