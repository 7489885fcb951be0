//! The built-in properties of single steps. They look at true multiplicities and at no role.

use super::{Initial, Towers};
use crate::geometry::{Circle, Number, convex_hull, in_convex_hull};
use crate::keyword::keywords;

keywords! {
    pub(crate) enum StepProperty {
        /// a step changes the number of locations by at most one
        ValenceStep = "valence-step",
        /// a step that ends univalent begins univalent or 1-bivalent
        OneBivalentLast = "one-bivalent-last",
        /// no step lowers the largest multiplicity
        MaxMultiplicity = "max-multiplicity",
        /// no step from a distinct configuration raises the least distance
        ClosestPair = "closest-pair",
        /// every step keeps the robots in the previous convex hull
        ConvexHull = "convex-hull",
        /// no step grows the smallest enclosing circle
        EnclosingRadius = "enclosing-radius",
        /// a step from exactly one castle leads to exactly one, no lower
        UniqueCastle = "unique-castle",
        /// a step adds to existing castles only if the largest multiplicity falls
        CastleCount = "castle-count",
    }
}

impl StepProperty {
    /// The steps that the property speaks of, to follow "a step that", unless it speaks of all.
    pub fn premise(self) -> Option<&'static str> {
        match self {
            Self::OneBivalentLast => Some("brings the robots to one location"),
            Self::ClosestPair => Some("begins in a distinct configuration"),
            Self::UniqueCastle => Some("begins with exactly one castle"),
            Self::CastleCount => Some("begins with a castle"),
            _ => None,
        }
    }

    /// Whether the step meets the [`premise`](Self::premise).
    pub fn applies(self, before: &Towers<'_>, after: &Towers<'_>) -> bool {
        match self {
            Self::OneBivalentLast => after.valence() == 1 && before.valence() > 1,
            Self::ClosestPair => before.max_multiplicity() == 1,
            Self::UniqueCastle => before.castles() == 1,
            Self::CastleCount => before.castles() > 0,
            _ => true,
        }
    }

    pub fn holds(self, before: &Towers<'_>, after: &Towers<'_>) -> bool {
        let lowered = || after.max_multiplicity() < before.max_multiplicity();
        match self {
            _ if !self.applies(before, after) => true,
            Self::ValenceStep => before.valence().abs_diff(after.valence()) <= 1,
            Self::OneBivalentLast => Initial::OneBivalent.admits(&before.heights()),
            Self::MaxMultiplicity => !lowered(),
            Self::ClosestPair => least_gap(after) <= least_gap(before),
            Self::ConvexHull => {
                let hull = convex_hull(before.locations());
                after.locations().all(|point| in_convex_hull(point, &hull))
            }
            Self::EnclosingRadius => radius(after) <= radius(before),
            Self::UniqueCastle => after.castles() == 1 && !lowered(),
            Self::CastleCount => after.castles() <= before.castles() || lowered(),
        }
    }

    /// What a step that breaks the property does, to follow "the step".
    pub fn breach(self, before: &Towers<'_>, after: &Towers<'_>) -> String {
        let change = |what: &str, from: &dyn std::fmt::Display, to: &dyn std::fmt::Display| {
            format!("{what} from {from} to {to}")
        };
        let multiplicity =
            || change("lowers the largest multiplicity", &before.max_multiplicity(), &after.max_multiplicity());
        let castles = || change("takes the number of castles", &before.castles(), &after.castles());
        match self {
            Self::ValenceStep => change("takes the number of locations", &before.valence(), &after.valence()),
            Self::OneBivalentLast => "gathers the robots from a configuration that is not 1-bivalent".into(),
            Self::MaxMultiplicity => multiplicity(),
            Self::ClosestPair => change("raises the least squared distance", &least_gap(before), &least_gap(after)),
            Self::ConvexHull => "takes a robot out of the convex hull".into(),
            Self::EnclosingRadius => {
                change("raises the enclosing circle's squared radius", &radius(before), &radius(after))
            }
            Self::UniqueCastle if after.castles() == 1 => multiplicity(),
            Self::UniqueCastle => castles(),
            Self::CastleCount => format!("{} without lowering the largest multiplicity", castles()),
        }
    }
}

/// The least squared distance between two robots.
fn least_gap(towers: &Towers<'_>) -> Number {
    let gaps = (0..towers.len()).flat_map(|i| (0..i).map(move |j| towers[i].at.distance_squared(towers[j].at)));
    gaps.min().filter(|_| towers.max_multiplicity() == 1).unwrap_or(Number::ZERO)
}

fn radius(towers: &Towers<'_>) -> Number {
    Circle::enclosing(towers.locations()).radius_squared
}
