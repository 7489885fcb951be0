//! Points that a run makes from the locations, described so that they mean the same in every view.

use std::collections::BTreeMap;

use super::LocationSet;
use crate::geometry::Number;

/// A sum of multiples of locations, by index. No factor is zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mix(BTreeMap<usize, Number>);

impl Mix {
    pub fn of(terms: impl IntoIterator<Item = (usize, Number)>) -> Self {
        let mut factors = BTreeMap::new();
        for (location, factor) in terms {
            let sum = factors.entry(location).or_insert(Number::ZERO);
            *sum = &*sum + factor;
        }
        factors.retain(|_, factor| !factor.is_zero());
        Self(factors)
    }

    /// The mean of these locations, each as often as it is listed.
    pub fn mean(locations: &[usize]) -> Self {
        Self::of(locations.iter().map(|&location| (location, Number::new(1, locations.len() as i64))))
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, &Number)> {
        self.0.iter().map(|(&location, factor)| (location, factor))
    }

    /// The sum of its factors: 1 for a point, and 0 for a difference of two.
    pub fn weight(&self) -> Number {
        self.0.values().cloned().sum()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recipe {
    /// Its weight is 1.
    Mix(Mix),
    /// The centre of the smallest circle that encloses three locations or more.
    Center(LocationSet),
}

impl Recipe {
    pub fn ingredients(&self) -> LocationSet {
        match self {
            Self::Mix(mix) => mix.terms().map(|(location, _)| location).collect(),
            Self::Center(locations) => *locations,
        }
    }

    /// Whether the point is in the convex hull of its ingredients.
    pub fn is_in_hull(&self) -> bool {
        match self {
            Self::Mix(mix) => mix.terms().all(|(_, factor)| factor.is_positive()),
            Self::Center(_) => true,
        }
    }

    /// Two points on the line through two locations differ if their factors do.
    pub fn differs_from(&self, other: &Self) -> bool {
        let are_mixes = matches!((self, other), (Self::Mix(_), Self::Mix(_)));
        are_mixes && (self.ingredients() | other.ingredients()).len() <= 2 && self != other
    }

    pub fn renamed(&self, new: &impl Fn(usize) -> usize) -> Self {
        match self {
            Self::Mix(mix) => Self::Mix(Mix::of(mix.terms().map(|(location, factor)| (new(location), factor.clone())))),
            Self::Center(locations) => Self::Center(locations.iter().map(new).collect()),
        }
    }
}
